/** SORT: a merge sort that can stop between any two comparisons. */
import { badInput } from "../../lib/data/errors.ts";
import { toList } from "../../lib/data/inputs.ts";
import { circular, spendOnMembers, spendOnText } from "../../lib/data/limits.ts";
import { unrepresentable } from "../../lib/data/long_integers.ts";
import { asNumber } from "../../lib/data/numbers.ts";
import { type List, ListBuilder, LogoArray, Table, type Value } from "../../lib/data/values.ts";
import { fold, plain } from "../../lib/data/words.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import { templateOf } from "../../lib/machine/evaluating/templates.ts";
import { ADDITION, type Family, routine } from "../declare.ts";

/** What a member is compared by. */
type SortKey = number | bigint | string | List;

/** Whether one member, given by its index, has to come before another. */
type Precedes = (one: number, other: number) => boolean | Routine<boolean>;

/** Members handled between looks at the fuel. */
const BATCH = 64;
const HIGH_UNIT = /[\ud800-\uffff]/g;

/** JavaScript compares units, which puts emoji before the last of the BMP. BEFOREP does not. */
function inCodePointOrder(unit: string): string {
  const code = unit.charCodeAt(0);
  return String.fromCharCode(code < 0xe000 ? code + 0x2000 : code - 0x800);
}

function keyOf(m: Machine, value: Value): SortKey {
  if (value instanceof LogoArray) throw badInput(value, "Sorting arrays needs a predicate.");
  if (value instanceof Table) throw badInput(value, "Sorting tables needs a predicate.");
  if (typeof value !== "string") return value;
  spendOnText(m, value.length);
  return unrepresentable(value) ?? asNumber(value) ??
    (m.ignoresCase ? fold(value) : plain(value)).replace(HIGH_UNIT, inCodePointOrder);
}

function rank(key: SortKey): number {
  return typeof key === "object" ? 2 : typeof key === "string" ? 1 : 0;
}

/** Negative if the first comes first. They are not both lists. */
function compareKeys(m: Machine, a: SortKey, b: SortKey): number {
  if (typeof a === "object" || typeof b === "object" || rank(a) !== rank(b)) {
    return rank(a) - rank(b);
  }
  if (typeof a === "string") spendOnText(m, a.length);
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Member by member, to any depth. */
function* listPrecedes(m: Machine, left: List, right: List): Routine<boolean> {
  const pending: [List, List][] = [[left, right]];
  for (let count = 1, pair = pending.pop(); pair !== undefined; count++, pair = pending.pop()) {
    const [a, b] = pair;
    if (a === b) continue;
    if (a === null || b === null) return a === null;
    if (count > m.limits.listLength * 4) throw circular();
    if (count % BATCH === 0 || m.fuel < 0) yield undefined;
    pending.push([a.rest, b.rest]);
    const [x, y] = [keyOf(m, a.first), keyOf(m, b.first)];
    if (typeof x === "object" && typeof y === "object") pending.push([x, y]);
    else if (x !== y) return compareKeys(m, x, y) < 0;
  }
  return false;
}

function* naturalOrder(m: Machine, items: readonly Value[]): Routine<Precedes> {
  const keys: SortKey[] = [];
  for (const item of items) {
    if (keys.push(keyOf(m, item)) % BATCH === 0 || m.fuel < 0) yield undefined;
  }
  return (one, other) => {
    const [a, b] = [keys[one], keys[other]];
    return typeof a === "object" && typeof b === "object"
      ? listPrecedes(m, a, b)
      : compareKeys(m, a, b) < 0;
  };
}

function orderBy(caller: Caller, source: Value, items: readonly Value[]): Precedes {
  const template = templateOf(caller, source, caller.resultUse);
  return function* (one, other): Routine<boolean> {
    return (yield caller.truthOf(template.apply(caller, [items[one], items[other]]))) === "true";
  };
}

/** Gives the indices in order. */
function* mergeSort(m: Machine, count: number, precedes: Precedes): Routine<Uint32Array> {
  let [from, to] = [new Uint32Array(count), new Uint32Array(count)];
  for (let index = 0; index < count; index++) from[index] = index;
  for (let width = 1; width < count; width *= 2, [from, to] = [to, from]) {
    for (let next = 0; next < count;) {
      const middle = Math.min(next + width, count);
      const end = Math.min(middle + width, count);
      for (let left = next, right = middle; next < end; next++) {
        // The earlier of two equal members stays first.
        const answer = left === middle || (right < end && precedes(from[right], from[left]));
        to[next] = from[(typeof answer === "boolean" ? answer : yield* answer) ? right++ : left++];
        if (next % BATCH === 0 || m.fuel < 0) yield undefined;
      }
    }
  }
  return from;
}

function* sort(caller: Caller, data: Value, template?: Value): Routine {
  const { m } = caller;
  const items: Value[] = [];
  for (let cell = toList(data); cell !== null; cell = cell.rest) {
    if (items.push(cell.first) > m.limits.listLength) spendOnMembers(m, items.length);
    if (items.length % BATCH === 0) yield undefined;
  }
  const precedes = template === undefined
    ? yield* naturalOrder(m, items)
    : orderBy(caller, template, items);
  const order = yield* mergeSort(m, items.length, precedes);
  const sorted = new ListBuilder();
  for (let place = 0; place < order.length; place++) {
    sorted.add(items[order[place]]);
    if (place % BATCH === 0) yield undefined;
  }
  return sorted.head;
}

export const sorting: Family = {
  title: "Sorting",
  primitives: [
    routine(
      "sort",
      "list predicate?",
      `Outputs the members in order: numbers by value, then words as BEFOREP has them, then lists member by member. Or else a template tells whether its first input must come before its second. Equal members keep their order.
      ? show sort [pear 10 Apple 9]
      [9 10 Apple pear]
      ? show (sort [pear fig kiwi] [(count ?1) < count ?2])
      [fig pear kiwi]`,
      sort,
      { ...ADDITION, gives: "value" },
    ),
  ],
};
