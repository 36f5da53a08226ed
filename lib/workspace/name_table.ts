import { ITEMS_PER_STEP, LONG_WORD, type Meter } from "../data/limits.ts";
import { fold } from "../data/words.ts";
import { sorting, type Work } from "../data/work.ts";

/** What procedures, variables and property lists have in common. */
export class Named {
  buried = false;
  traced = false;
  stepped = false;
  /** Whether something may hold it for good, and whether its table has let it go. */
  isPinned = false;
  isDropped = false;

  /** `key` is the name in lower case. */
  constructor(readonly key: string) {}
}

const LEAST_SWEPT_SIZE = 4096;

/** Finds things by name, ignoring case. */
export class NameTable<Entry extends Named> {
  readonly #byKey = new Map<string, Entry>();
  /** Saves folding a name each time it is looked up. */
  readonly #bySpelling = new Map<string, Entry>();
  readonly #create: (key: string) => Entry;
  #sweptSize = LEAST_SWEPT_SIZE;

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

  /** An entry that lasts for good, so that parsed and compiled code can hold it. */
  intern(name: string): Entry {
    const entry = this.obtain(name);
    entry.isPinned = true;
    return entry;
  }

  /** An entry for use at once. If it is unused when the machine next gives way, it may be dropped. */
  obtain(name: string): Entry {
    let entry = this.find(name);
    if (entry === undefined) {
      entry = this.#create(fold(name));
      this.#byKey.set(entry.key, entry);
    }
    return entry;
  }

  /** Frees the names that stand for nothing any more, once the table has doubled. */
  sweep(isInUse: (entry: Entry) => boolean): void {
    if (this.size < 2 * this.#sweptSize) return;
    for (const entry of this.all()) {
      if (entry.isPinned || entry.buried || entry.traced || entry.stepped || isInUse(entry)) {
        continue;
      }
      entry.isDropped = true;
      this.#byKey.delete(entry.key);
    }
    this.#bySpelling.clear();
    this.#sweptSize = Math.max(this.size, LEAST_SWEPT_SIZE);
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
