import type { Meter } from "../data/limits.ts";
import { asNumber, numberKey } from "../data/numbers.ts";
import { Cons, type List, type Value, type Word } from "../data/values.ts";
import { fold, plain } from "../data/words.ts";
import { CELL_BYTES, isDue, type Work } from "../data/work.ts";
import { Named } from "./name_table.ts";

interface Property {
  readonly name: Word;
  value: Value;
  /** An older property whose name differs only in case. */
  homonym: Property | undefined;
  older: Property | undefined;
  newer: Property | undefined;
}

const MOST_REMEMBERED_KEYS = 5000;

/** Folding makes a new string, which a Map would have to hash afresh each time. */
const foldedKeys = new Map<string, Word>();

function keyOf(name: Word): Word {
  if (typeof name === "number") return name;
  let key = foldedKeys.get(name);
  if (key !== undefined) return key;
  key = numberKey(name) ?? fold(name);
  if (name.length < 100) {
    if (foldedKeys.size >= MOST_REMEMBERED_KEYS) foldedKeys.clear();
    foldedKeys.set(name, key);
  }
  return key;
}

function spelledAlike(left: Word, right: Word): boolean {
  if (typeof left === "number" || typeof right === "number") return true;
  return plain(left) === plain(right) || asNumber(left) !== undefined;
}

/** A hash table that remembers the order in which properties were added. */
export class PropertyList extends Named {
  readonly #byKey = new Map<Word, Property>();
  #oldest: Property | undefined;
  #newest: Property | undefined;

  get isEmpty(): boolean {
    return this.#oldest === undefined;
  }

  #find(name: Word, ignoresCase: boolean): Property | undefined {
    // Most names are their own keys, and then there is no need to fold them.
    let property = this.#byKey.get(name);
    const key = property === undefined ? keyOf(name) : name;
    if (key !== name) property = this.#byKey.get(key);
    if (ignoresCase) return property;
    while (property !== undefined && !spelledAlike(property.name, name)) {
      property = property.homonym;
    }
    return property;
  }

  get(name: Word, ignoresCase: boolean): Value {
    return this.#find(name, ignoresCase)?.value ?? null;
  }

  put(name: Word, value: Value, ignoresCase: boolean): void {
    const existing = this.#find(name, ignoresCase);
    if (existing !== undefined) {
      existing.value = value;
      return;
    }
    const key = keyOf(name);
    const older = this.#newest;
    const homonym = ignoresCase ? undefined : this.#byKey.get(key);
    const property = this.#newest = { name, value, homonym, older, newer: undefined };
    this.#byKey.set(key, property);
    if (older === undefined) this.#oldest = property;
    else older.newer = property;
  }

  remove(name: Word, ignoresCase: boolean): void {
    const property = this.#find(name, ignoresCase);
    if (property === undefined) return;
    this.#unlink(property);
    const key = keyOf(name);
    let newer = this.#byKey.get(key);
    if (newer === property) {
      if (property.homonym === undefined) this.#byKey.delete(key);
      else this.#byKey.set(key, property.homonym);
      return;
    }
    while (newer !== undefined && newer.homonym !== property) newer = newer.homonym;
    if (newer !== undefined) newer.homonym = property.homonym;
  }

  /** It keeps its own links, for whatever is part-way through the list. */
  #unlink({ older, newer }: Property): void {
    if (older === undefined) this.#oldest = newer;
    else older.newer = newer;
    if (newer === undefined) this.#newest = older;
    else newer.older = older;
  }

  clear(): void {
    this.#byKey.clear();
    this.#oldest = this.#newest = undefined;
  }

  /** Oldest first. */
  *properties(): Iterable<{ readonly name: Word; readonly value: Value }> {
    for (let one = this.#oldest; one !== undefined; one = one.newer) yield one;
  }

  /** Names and values in turn, newest first, as PLIST outputs them. */
  *toList(meter: Meter): Work<List> {
    let list: List = null;
    let length = 0;
    for (let one = this.#oldest; one !== undefined; one = one.newer) {
      list = new Cons(one.name, new Cons(one.value, list));
      if (isDue(meter, length += 2, CELL_BYTES)) yield;
    }
    return list;
  }
}
