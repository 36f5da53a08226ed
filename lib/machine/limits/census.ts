/**
 * Estimates the memory that one machine's data take, by going through all that it can reach. That is
 * the only way to tell them from the rest of a heap that is shared.
 *
 * Shared lists are counted once, by remembering where lists start and a cell every so often. Words
 * cannot be told apart by identity, and a long one may share its characters with others, so long
 * words are counted at each use, but never as more than the characters of all that were ever made.
 */
import { LONG_WORD } from "../../data/limits.ts";
import { anatomyOf } from "../../data/lists.ts";
import { Cons, type List, ListBuilder, LogoArray, Table } from "../../data/values.ts";
import { CELL_BYTES, SLOT_BYTES, STRIDE, type Work } from "../../data/work.ts";
import type { Machine } from "../machine.ts";

/** The sizes in V8 of other things, about. */
const WORD_BYTES = 16;
const ARRAY_BYTES = 88;
const TABLE_BYTES = 200;
const ENTRY_BYTES = 40;
const NAME_BYTES = 200;
const PROPERTY_BYTES = 130;
const PROCEDURE_BYTES = 600;
const LINE_BYTES = 200;
const FRAME_BYTES = 70;

const CELLS_PER_LANDMARK = 16;
/** Beyond this, only some lists are remembered, and short ones that are shared may be counted again. */
const MOST_LANDMARKS = 2_000_000;
const MOST_REMEMBERED_WORDS = 50_000;

class Census {
  #bytes = 0;
  #longWords = 0;
  #steps = 0;
  readonly #textMade: number;
  readonly #seen = new Set<object>();
  readonly #words = new Set<string>();
  readonly #pending: object[] = [];

  constructor(textMade: number) {
    this.#textMade = textMade;
  }

  get total(): number {
    return this.#bytes + Math.min(this.#longWords, this.#textMade);
  }

  /** Counts something, and leaves its parts for {@link drain}. */
  add(thing: unknown, bytes = 0): void {
    this.#bytes += bytes;
    if (typeof thing === "object") {
      if (thing !== null) this.#pending.push(thing);
    } else if (typeof thing === "number") {
      if ((thing | 0) !== thing) this.#bytes += WORD_BYTES;
    } else if (typeof thing === "string") this.#addWord(thing);
  }

  #addWord(word: string): void {
    const { length } = word;
    if (length >= LONG_WORD) this.#longWords += length;
    else if (length > 1 && !this.#words.has(word)) {
      if (this.#words.size < MOST_REMEMBERED_WORDS) this.#words.add(word);
      this.#bytes += WORD_BYTES + length;
    }
  }

  get #isDue(): boolean {
    return ++this.#steps % STRIDE === 0;
  }

  *drain(): Work<void> {
    if (this.#isDue) yield;
    for (let thing = this.#pending.pop(); thing !== undefined; thing = this.#pending.pop()) {
      if (thing instanceof Cons) yield* this.#list(thing);
      else if (!this.#seen.has(thing)) {
        if (this.#seen.size < MOST_LANDMARKS * 2) this.#seen.add(thing);
        yield* this.#parts(thing);
      }
    }
  }

  *#list(list: Cons): Work<void> {
    const seen = this.#seen;
    let untilLandmark = seen.size < MOST_LANDMARKS ? 0 : this.#steps % CELLS_PER_LANDMARK;
    for (let cell: List = list; cell !== null && !seen.has(cell);) {
      if (untilLandmark-- === 0) {
        seen.add(cell);
        untilLandmark = CELLS_PER_LANDMARK;
      }
      const stored = anatomyOf(cell);
      this.add(
        stored === undefined ? cell.first : stored.items,
        stored === undefined ? CELL_BYTES : 2 * CELL_BYTES,
      );
      if (stored !== undefined && typeof cell.first === "object") this.add(cell.first);
      cell = stored === undefined ? cell.rest : stored.rest;
      if (this.#isDue) yield;
    }
  }

  *#table({ entries }: Table): Work<void> {
    this.#bytes += TABLE_BYTES;
    for (const [key, value] of entries) {
      this.add(key, ENTRY_BYTES);
      this.add(value);
      if (this.#isDue) yield;
    }
  }

  /** Besides Logo's data, a frame may hold arrays, plain objects, and objects that say what they hold. */
  *#parts(thing: object): Work<void> {
    if (thing instanceof LogoArray) this.add(thing.items);
    else if (thing instanceof Table) yield* this.#table(thing);
    else if (thing instanceof ListBuilder) this.add(thing.head);
    else if ("held" in thing) this.add(thing.held);
    else if (Array.isArray(thing)) {
      this.#bytes += ARRAY_BYTES + thing.length * SLOT_BYTES;
      for (let index = 0; index < thing.length; index++) {
        this.add(thing[index]);
        if (this.#isDue) yield;
      }
    } else if (Object.getPrototypeOf(thing) === Object.prototype) this.add(Object.values(thing));
  }
}

function* roots(m: Machine): Generator<[thing: unknown, bytes: number]> {
  yield [m.variables.hidden, m.bytesInProgress + m.bytesInStates];
  for (const cell of [m.control.slots, m.control.progress]) yield [cell.value, 0];
  for (const cell of m.variables.all()) yield [cell.value, NAME_BYTES + cell.key.length];
  for (const list of m.propertyLists.all()) {
    yield [undefined, 3 * NAME_BYTES];
    for (const { name, value } of list.properties()) {
      yield [name, PROPERTY_BYTES];
      yield [value, 0];
    }
  }
  for (const { key, procedure } of m.registry.all()) {
    yield [undefined, NAME_BYTES + key.length + (procedure === undefined ? 0 : PROCEDURE_BYTES)];
    for (const { list, text } of procedure?.lines ?? []) {
      yield [list, LINE_BYTES + (text?.length ?? 0)];
    }
  }
  for (let run = m.execution; run !== undefined; run = run.outer) {
    for (const frame of run.stack.frames) yield [frame.held, FRAME_BYTES];
  }
}

/** Gives up counting once the total is beyond `most`. The machine must not run meanwhile. */
export function* census(m: Machine, most: number): Work<number> {
  const tally = new Census(m.textMade);
  for (const [thing, bytes] of roots(m)) {
    tally.add(thing, bytes);
    for (const _ of tally.drain()) {
      if (tally.total > most) return tally.total;
      yield;
    }
  }
  return tally.total;
}
