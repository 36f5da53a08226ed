/**
 * Whole-list operations, all bounded so that a circular list ends in an error. Those that give
 * undefined have given up on a long list, and each has a counterpart that is {@link Work}.
 *
 * Adding to the end of a list must copy it, which would make LPUT and QUEUE loops quadratic. So a
 * long list is copied once into a growable store, and its cells are made only when someone walks
 * them. A {@link StoredCell} sees the store up to a fixed end, so a later append does not change
 * it, and no two results share a cell: programs cannot tell this from copying.
 */
import { type Meter, spendOnMembers, stepsForItems } from "./limits.ts";
import { Cons, type List, ListBuilder, type Value } from "./values.ts";
import { CELL_BYTES, isDue, SLOT_BYTES, STRIDE, type Work } from "./work.ts";

/** Shorter lists are copied, which keeps most programs to a single kind of cell. */
const STORED_LENGTH = 48;

class Store {
  /** Once a cell is changed, the items no longer tell what the list holds. */
  changed = false;

  constructor(readonly items: Value[]) {}
}

class StoredCell {
  first: Value;
  #rest: List | undefined;

  constructor(readonly store: Store, readonly index: number, readonly end: number) {
    this.first = store.items[index];
  }

  get rest(): List {
    if (this.#rest !== undefined) return this.#rest;
    const next = this.index + 1;
    return this.#rest = next < this.end ? new StoredCell(this.store, next, this.end) : null;
  }

  set rest(rest: List) {
    this.#rest = rest;
  }

  get restIfMade(): List {
    return this.#rest ?? null;
  }
}
Object.setPrototypeOf(StoredCell.prototype, Cons.prototype);

function isIntactStore(list: List): list is StoredCell {
  return list instanceof StoredCell && !list.store.changed;
}

/** Must be called for a cell that .SETFIRST or .SETBF changes. */
export function noteChange(cell: Cons): void {
  if (cell instanceof StoredCell) cell.store.changed = true;
}

/** What a cell keeps alive besides its first member, found without making more cells. */
export function anatomyOf(cell: Cons): { rest: List; items: readonly Value[] } | undefined {
  return cell instanceof StoredCell
    ? { rest: cell.restIfMade, items: cell.store.items }
    : undefined;
}

export function shortLength(meter: Meter, list: List): number | undefined {
  if (isIntactStore(list)) return list.end - list.index;
  let length = 0;
  for (let cell = list; cell !== null; cell = cell.rest) {
    if (++length > STRIDE) return undefined;
  }
  spendOnMembers(meter, length);
  return length;
}

/** Goes along a list to the cell with this index from 0, or to the last if it is shorter. */
export function* seeking(
  meter: Meter,
  list: Cons,
  index = Infinity,
): Work<{ cell: Cons; index: number }> {
  let cell = list;
  let passed = 0;
  while (passed < index && cell.rest !== null) {
    const end = Math.min(passed + STRIDE, index);
    for (let next: List = cell.rest; next !== null && passed < end; next = next.rest, passed++) {
      cell = next;
    }
    if (isDue(meter, passed)) yield;
  }
  return { cell, index: passed };
}

export function* measuring(meter: Meter, list: List): Work<number> {
  return shortLength(meter, list) ?? (yield* seeking(meter, list as Cons)).index + 1;
}

/** In one go, for a list that is code or is known to be short. */
export function members(meter: Meter, list: List): Value[] {
  if (isIntactStore(list)) return list.store.items.slice(list.index, list.end);
  const limit = meter.limits.listLength;
  const items: Value[] = [];
  for (let cell = list; cell !== null && items.length <= limit; cell = cell.rest) {
    items.push(cell.first);
  }
  spendOnMembers(meter, items.length);
  return items;
}

export function* gathering(meter: Meter, list: List): Work<Value[]> {
  if (isIntactStore(list)) {
    spendOnMembers(meter, list.end - list.index);
    return members(meter, list);
  }
  const items: Value[] = [];
  for (let cell = list; cell !== null; cell = cell.rest) {
    if (isDue(meter, items.push(cell.first), SLOT_BYTES)) yield;
  }
  meter.fuel -= stepsForItems(items.length % STRIDE);
  return items;
}

/** Makes a list of so many members, from the last to the first, in front of `rest`. */
export function* building(
  meter: Meter,
  length: number,
  memberAt: (index: number) => Value,
  rest: List = null,
): Work<List> {
  spendOnMembers(meter, length > meter.limits.listLength ? length : length % STRIDE);
  let list = rest;
  for (let made = 1; made <= length; made++) {
    list = new Cons(memberAt(length - made), list);
    if (isDue(meter, made, CELL_BYTES)) yield;
  }
  return list;
}

export function enlisting(meter: Meter, items: readonly Value[], rest: List = null): Work<List> {
  return building(meter, items.length, (index) => items[index], rest);
}

/** Adds the members of a list to a builder that has `count` already, and gives the new count. */
export function* adding(
  meter: Meter,
  builder: { add(value: Value): unknown },
  list: List,
  count = 0,
): Work<number> {
  for (let cell = list; cell !== null; cell = cell.rest) {
    builder.add(cell.first);
    if (isDue(meter, ++count, CELL_BYTES)) yield;
  }
  return count;
}

/** In one go, for a line of code. */
export function copyOf(meter: Meter, list: List): List {
  const builder = new ListBuilder();
  let length = 0;
  for (
    let cell = list;
    cell !== null && length <= meter.limits.listLength;
    cell = cell.rest, length++
  ) builder.add(cell.first);
  spendOnMembers(meter, length);
  return builder.head;
}

/** The member with this index from 0. Undefined if there is none, or it is far along. */
export function nearMember(meter: Meter, list: Cons, index: number): Value | undefined {
  if (isIntactStore(list)) {
    return list.index + index < list.end ? list.store.items[list.index + index] : undefined;
  }
  if (index > STRIDE) return undefined;
  let cell: List = list;
  let passed = 0;
  for (; cell !== null && passed < index; passed++) cell = cell.rest;
  meter.fuel -= stepsForItems(passed);
  return cell?.first;
}

export function nearLastMember(meter: Meter, list: Cons): Value | undefined {
  if (isIntactStore(list)) return list.store.items[list.end - 1];
  let cell = list;
  let length = 1;
  for (; cell.rest !== null; cell = cell.rest) if (++length > STRIDE) return undefined;
  spendOnMembers(meter, length);
  return cell.first;
}

function storeOf(items: Value[]): StoredCell {
  return new StoredCell(new Store(items), 0, items.length);
}

/** A copy of a long list, on which {@link append} and {@link withoutLastMember} never give up. */
export function* storing(meter: Meter, list: Cons): Work<Cons> {
  return storeOf(yield* gathering(meter, list));
}

/** A copy with one more member or, given none, one less. Undefined if it is long enough to store. */
function shortCopy(meter: Meter, list: Cons, added?: Value): List | undefined {
  if (isIntactStore(list) && list.end - list.index >= STORED_LENGTH) return undefined;
  const start = new Cons(null, null);
  let tail = start;
  let cell = list;
  let length = 1;
  for (; cell.rest !== null; cell = cell.rest) {
    if (++length >= STORED_LENGTH) return undefined;
    tail = tail.rest = new Cons(cell.first, null);
  }
  spendOnMembers(meter, length);
  if (added !== undefined) tail.rest = new Cons(cell.first, new Cons(added, null));
  return start.rest;
}

export function withoutLastMember(meter: Meter, list: Cons): List | undefined {
  const copy = shortCopy(meter, list);
  if (copy !== undefined || shortLength(meter, list) === undefined) return copy;
  const stored = isIntactStore(list) ? list : storeOf(members(meter, list));
  return new StoredCell(stored.store, stored.index, stored.end - 1);
}

/** A store is left behind once most of it has been dequeued, so that the items can be freed. */
function canGrow(list: List): list is StoredCell {
  return isIntactStore(list) && list.end === list.store.items.length && list.index * 2 < list.end;
}

export function append(meter: Meter, list: List, value: Value): Cons | undefined {
  if (list === null) return new Cons(value, null);
  if (canGrow(list)) {
    const length = list.end - list.index + 1;
    if (length > meter.limits.listLength) spendOnMembers(meter, length);
    return new StoredCell(list.store, list.index, list.store.items.push(value));
  }
  const copy = shortCopy(meter, list, value);
  if (copy) return copy;
  const isNear = (shortLength(meter, list) ?? Infinity) <= STRIDE;
  return isNear ? append(meter, storeOf(members(meter, list)), value) : undefined;
}

export function* appending(meter: Meter, list: List, value: Value): Work<List> {
  return append(meter, list, value) ?? append(meter, yield* storing(meter, list as Cons), value) ??
    null;
}
