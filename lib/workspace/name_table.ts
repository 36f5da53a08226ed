import { ITEMS_PER_STEP, LONG_WORD, type Meter } from "../data/limits.ts";
import { fold } from "../data/words.ts";
import { sorting, type Work } from "../data/work.ts";

/** What procedures, variables and property lists have in common. */
export class Named {
  buried = false;
  traced = false;
  stepped = false;

  /** `key` is the name in lower case. */
  constructor(readonly key: string) {}
}

/** Finds things by name, ignoring case. An entry lasts for good, so compiled code can hold it. */
export class NameTable<Entry extends Named> {
  readonly #byKey = new Map<string, Entry>();
  /** Saves folding a name each time it is looked up. */
  readonly #bySpelling = new Map<string, Entry>();
  readonly #create: (key: string) => Entry;

  constructor(create: (key: string) => Entry) {
    this.#create = create;
  }

  find(name: string): Entry | undefined {
    let entry = this.#bySpelling.get(name);
    if (entry === undefined) {
      entry = this.#byKey.get(fold(name));
      if (entry !== undefined && name.length < LONG_WORD) this.#bySpelling.set(name, entry);
    }
    return entry;
  }

  intern(name: string): Entry {
    let entry = this.find(name);
    if (entry === undefined) {
      entry = this.#create(fold(name));
      this.#byKey.set(entry.key, entry);
    }
    return entry;
  }

  get size(): number {
    return this.#byKey.size;
  }

  all(): Iterable<Entry> {
    return this.#byKey.values();
  }

  /** Like {@link select}, for a table of any size. */
  *selecting(meter: Meter, test: (entry: Entry) => boolean): Work<Entry[]> {
    const passed: Entry[] = [];
    let count = 0;
    for (const entry of this.all()) {
      if (test(entry)) passed.push(entry);
      if (++count % ITEMS_PER_STEP === 0 && --meter.fuel < 0) yield;
    }
    return yield* sorting(meter, passed);
  }

  /** The entries that pass a test, in alphabetical order. */
  select(test: (entry: Entry) => boolean): Entry[] {
    return [...this.#byKey.values()].filter(test).sort((a, b) => a.key < b.key ? -1 : 1);
  }
}
