/** What ITEM, SETITEM and MEMBERP do with a table. */
import { badInput, unusableInput } from "./errors.ts";
import { toText } from "./inputs.ts";
import { type Meter, outOfSpace } from "./limits.ts";
import { isWord, type Table, type Value } from "./values.ts";

export function keyOf(word: Value): string {
  if (!isWord(word)) throw badInput(word, "The key of a table is a word.");
  return toText(word);
}

export function hasKey(table: Table, thing: Value): boolean {
  return isWord(thing) && table.entries.has(toText(thing));
}

export function lookUp(table: Table, key: Value): Value {
  const value = table.entries.get(keyOf(key));
  if (value !== undefined) return value;
  throw unusableInput(key, "The table has no such key. MEMBERP tells whether it has one.");
}

/**
 * Unlike an array, a table is allowed to contain itself. Looking through each value would make it
 * quadratic to gather a growing list under a key, which is half of what tables are for.
 */
export function store(meter: Meter, table: Table, key: Value, value: Value): void {
  storeText(meter, table, keyOf(key), value);
}

/** The same, for a key that is known to have no marks. */
export function storeText(meter: Meter, { entries }: Table, key: string, value: Value): void {
  const limit = meter.limits.listLength;
  if (entries.size >= limit && !entries.has(key)) {
    throw outOfSpace(`A table has more than ${limit} keys.`);
  }
  entries.set(key, value);
}

/** Each key, followed by its value. */
export function* inTurn({ entries }: Table): Generator<Value, undefined> {
  for (const [key, value] of entries) {
    yield key;
    yield value;
  }
}
