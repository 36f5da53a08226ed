/**
 * Work on data in bulk, which must not keep a timeout, a signal or the memory limit waiting.
 *
 * Such work is a generator that yields every {@link STRIDE} items. The machine may then take a turn,
 * and goes on with it afterwards. A primitive that is mostly given small data tries a plain loop
 * first, which gives up after one stride.
 */
import { type Meter, spendOnMembers, stepsForItems } from "./limits.ts";
import { unitAt } from "./words.ts";

export type Work<Result> = Generator<undefined, Result, unknown>;

/** The most items that are dealt with in one go. A power of two. */
export const STRIDE = 4096;

/** The same for the UTF-16 units of a word. */
export const TEXT_STRIDE = 16 * STRIDE;

/** The sizes in V8 of a list's cell, and of a place in an array. */
export const CELL_BYTES = 40;
export const SLOT_BYTES = 8;

/**
 * Whether work on its `count`th item, from 1, should yield. It accounts for the stride, and fails
 * once there are more items than a list may have, as there are in a circular one. The work has kept
 * `bytesEach` for each item so far.
 */
export function isDue(meter: Meter, count: number, bytesEach = 0): boolean {
  if (count > meter.limits.listLength) spendOnMembers(meter, count);
  if ((count & (STRIDE - 1)) !== 0) return false;
  spendOnStride(meter, count * bytesEach);
  return true;
}

/** Accounts for one stride, after which work that has built so many bytes yields. */
export function spendOnStride(meter: Meter, bytes = 0): void {
  meter.fuel -= stepsForItems(STRIDE);
  meter.bytesInProgress = bytes;
}

/** Does work in one go. Only for data that is known to be small, such as a message's. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export function* andThen<First, Result>(
  work: Work<First>,
  next: (first: First) => Result,
): Work<Result> {
  return next(yield* work);
}

export function* mapping<Item, Result>(
  meter: Meter,
  items: readonly Item[],
  change: (item: Item) => Result,
): Work<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    if (isDue(meter, results.push(change(item)), SLOT_BYTES)) yield;
  }
  return results;
}

const CAPITAL_SIGMA = 0x3a3;

/** A long text in parts that split no character, and no sigma from the letters that decide its form. */
export function* partsOf(meter: Meter, text: string): Generator<string, void, unknown> {
  const isTied = (at: number): boolean =>
    (unitAt(text, at - 1) & 0xfc00) === 0xd800 || unitAt(text, at - 1) === CAPITAL_SIGMA ||
    unitAt(text, at) === CAPITAL_SIGMA;
  for (let start = 0; start < text.length;) {
    let end = start + TEXT_STRIDE;
    for (const last = Math.min(end + 8, text.length); end < last && isTied(end);) end++;
    if (text.length > TEXT_STRIDE) spendOnStride(meter);
    yield text.slice(start, start = end);
  }
}

/** Changes a word of any length in a way that can be done a part at a time. */
export function* changingText(
  meter: Meter,
  text: string,
  change: (part: string) => string,
): Work<string> {
  let result = "";
  for (const part of partsOf(meter, text)) {
    meter.bytesInProgress = (result += change(part)).length;
    if (text.length > TEXT_STRIDE) yield;
  }
  return result;
}

/** Items in the order of their keys, which differ. */
export function* sorting<Item extends { readonly key: string }>(
  meter: Meter,
  items: readonly Item[],
): Work<Item[]> {
  if (items.length <= STRIDE) return items.toSorted((a, b) => a.key < b.key ? -1 : 1);
  const left = yield* sorting(meter, items.slice(0, items.length >> 1));
  spendOnStride(meter);
  yield;
  const right = yield* sorting(meter, items.slice(items.length >> 1));
  const merged: Item[] = [];
  for (let [a, b] = [0, 0]; merged.length < items.length;) {
    const takesLeft = b === right.length || (a < left.length && left[a].key < right[b].key);
    if (isDue(meter, merged.push(takesLeft ? left[a++] : right[b++]))) yield;
  }
  return merged;
}
