/**
 * Logo's data.
 *
 * A word is a JavaScript string or number. The two are interchangeable: a number stands for the
 * word that it prints as, so `007` in a list stays a string while `7` is stored as a number.
 * A list is a chain of shared cells that ends in `null`, the empty list. `undefined` is never
 * data: it means that there is no value.
 */

export type Word = string | number;
export type List = Cons | null;
export type Value = Word | List | LogoArray | Table;

// `declare` keeps V8 from running a field initialiser for every cell.
export class Cons {
  declare first: Value;
  declare rest: List;

  constructor(first: Value, rest: List) {
    this.first = first;
    this.rest = rest;
  }
}

export class LogoArray {
  constructor(readonly items: Value[], readonly origin: number) {}
}

/** Values by exact keys, in the order of insertion. A key is a word's text, without marks. */
export class Table {
  constructor(readonly entries: Map<string, Value> = new Map()) {}
}

export function isWord(value: Value | undefined): value is Word {
  return typeof value === "string" || typeof value === "number";
}

export function isList(value: Value | undefined): value is List {
  return value === null || value instanceof Cons;
}

export function isEmpty(value: Value): value is "" | null {
  // A `===` that sees both words and lists is a call, where this is compiled inline.
  return typeof value === "string" ? value === "" : value === null;
}

export function listOf(items: readonly Value[], rest: List = null): List {
  let list = rest;
  for (let index = items.length - 1; index >= 0; index--) list = new Cons(items[index], list);
  return list;
}

const MOST_COPIED = 1024;
let empties: Value[] | undefined;

/** An array of empty lists. V8 converts a `new Array` for each new kind of value, and fills slowly. */
export function roomFor(count: number, empty: null = null): Value[] {
  // A literal of constants would be shared, and copied at the first store.
  if (count === 1) return [empty];
  if (count === 2) return [empty, empty];
  if (count === 3) return [empty, empty, empty];
  if (count === 0) return [];
  if (count > MOST_COPIED) return new Array<Value>(count).fill(null);
  return (empties ??= Array.from({ length: MOST_COPIED }, () => null)).slice(0, count);
}

/** Builds a list from front to back. */
export class ListBuilder {
  head: List = null;
  #tail: List = null;

  add(value: Value): Cons {
    const cell = new Cons(value, null);
    if (this.#tail === null) this.head = cell;
    else this.#tail.rest = cell;
    return this.#tail = cell;
  }

  /** The list so far, continued by the cells of `rest`. */
  endWith(rest: List): List {
    if (this.#tail === null) return rest;
    this.#tail.rest = rest;
    return this.head;
  }
}
