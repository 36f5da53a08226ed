import { badInput, noValue } from "../../lib/data/errors.ts";
import { toArray, toInteger, toList, toWord } from "../../lib/data/inputs.ts";
import { ITEMS_PER_STEP } from "../../lib/data/limits.ts";
import { noteChange } from "../../lib/data/lists.ts";
import { store } from "../../lib/data/tables.ts";
import { Cons, LogoArray, Table, type Value } from "../../lib/data/values.ts";
import type { Work } from "../../lib/data/work.ts";
import { SIGNAL, type Signal } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import type { Cell } from "../../lib/workspace/variables.ts";
import { command, type Family, LIBRARY, operation } from "../declare.ts";
import { fput, lput } from "./constructors.ts";
import { butfirst, first, nestedItem, perLevel } from "./selectors.ts";

/** Only after this many steps is it worth remembering what has been seen, in case of a cycle. */
const UNREMEMBERED_STEPS = 100_000;

/** A list with more parts than this is slower to look through than to look up. */
const FEW_PARTS = 32;

/** Long lists that held no array at the given count of changes, which moves when any cell does. */
class ListsWithoutArrays {
  readonly since = new WeakMap<Cons, number>();
}

/** Whether a value is a word, or a list that {@link contains} has found to hold no array at all. */
function holdsNoArray(m: Machine, value: Value): boolean {
  return value instanceof Cons
    ? m.state(ListsWithoutArrays).since.get(value) === m.registry.changes
    : !(value instanceof LogoArray);
}

function* contains(m: Machine, whole: Value, array: LogoArray): Work<boolean> {
  const { changes } = m.registry;
  const pending = [whole];
  let seen: Set<Value> | undefined;
  let steps = 0;
  let hasArrays = false;
  while (pending.length > 0) {
    let value = pending.pop();
    if (value === array) return true;
    // Tables are not searched, since they may contain themselves anyway.
    while ((value instanceof Cons || value instanceof LogoArray) && !seen?.has(value)) {
      if (steps > UNREMEMBERED_STEPS) (seen ??= new Set()).add(value);
      const items: Value[] | undefined = value instanceof LogoArray ? value.items : undefined;
      hasArrays ||= items !== undefined;
      for (let index = 0, count = items?.length ?? 1; index < count; index++) {
        const part: Value = items === undefined ? (value as Cons).first : items[index];
        if (typeof part === "object" && part !== null) pending.push(part);
        if (++steps % ITEMS_PER_STEP === 0 && --m.fuel < 0) yield;
      }
      value = items === undefined ? (value as Cons).rest : null;
    }
  }
  if (!hasArrays && steps > FEW_PARTS) {
    m.state(ListsWithoutArrays).since.set(whole as Cons, changes);
  }
  return false;
}

function offsetIn(array: LogoArray, index: Value): number {
  const offset = toInteger(index) - array.origin;
  if (offset < 0 || offset >= array.items.length) throw badInput(index);
  return offset;
}

function setItem(m: Machine, index: Value, holder: Value, value: Value): void | Signal {
  if (holder instanceof Table) return store(m, holder, index, value);
  toInteger(index);
  const array = toArray(holder);
  const offset = offsetIn(array, index);
  if (!holdsNoArray(m, value)) return m.perform(storeData(m, index, array, value));
  array.items[offset] = value;
}

function* storeData(m: Machine, index: Value, array: LogoArray, value: Value): Work<void> {
  const offset = offsetIn(array, index);
  if (yield* contains(m, value, array)) throw badInput(value);
  array.items[offset] = value;
}

function* mdsetitem(m: Machine, indices: Value, array: Value, value: Value): Work<void> {
  const path = yield* perLevel(m, indices);
  const last = path.pop();
  if (last === undefined) throw badInput(indices);
  const inner = yield* nestedItem(m, path, array);
  if (inner instanceof Table) return store(m, inner, last, value);
  toInteger(last);
  yield* storeData(m, last, toArray(inner), value);
}

function changeCell(m: Machine, list: Value): Cons {
  if (!(list instanceof Cons)) throw badInput(list);
  noteChange(list);
  m.registry.noteChange(list);
  return list;
}

function variableWithValue(m: Machine, name: Value): Cell<Value> {
  const cell = m.variables.find(toWord(name));
  if (cell?.value === undefined) throw noValue(name);
  return cell as Cell<Value>;
}

function push(m: Machine, name: Value, thing: Value): void {
  const cell = variableWithValue(m, name);
  m.assign(cell, fput(m, thing, cell.value));
}

function queue(m: Machine, name: Value, thing: Value): void | Signal {
  const cell = variableWithValue(m, name);
  const longer = lput(m, thing, cell.value);
  if (longer !== SIGNAL) return m.assign(cell, longer);
  return m.suspendIn({ resume: (list) => void m.assign(cell, list ?? null) });
}

function takeFirst(m: Machine, name: Value): Value {
  const cell = variableWithValue(m, name);
  const old = cell.value;
  m.assign(cell, butfirst(m, old));
  return first(m, old);
}

export const mutators: Family = {
  title: "Changing lists and arrays",
  primitives: [
    command(
      "setitem",
      "index array value",
      `Replaces a member of an array. It refuses to make the array contain itself. In a table, it gives a key a value.
      ? make "row {a b c} setitem 2 :row "x show :row
      {a x c}`,
      setItem,
      { ignoresVariables: true },
    ),
    command(
      "mdsetitem",
      "indices array value",
      `Replaces the member that MDITEM would output.
      ? make "grid {{a b} {c d}} mdsetitem [2 1] :grid "x show :grid
      {{a b} {x d}}`,
      (m, indices, array, value) => m.perform(mdsetitem(m, indices, array, value)),
      LIBRARY,
    ),
    command(
      ".setfirst",
      "list value",
      `Replaces a list's first member in place, for every list that shares it.
      ? make "pair list "a "b .setfirst :pair "x show :pair
      [x b]`,
      (m, list, value) => {
        changeCell(m, list).first = value;
      },
      { redefines: true },
    ),
    command(
      ".setbf",
      "list rest",
      `Replaces the rest of a list in place, for every list that shares it.
      ? make "pair list "a "b .setbf :pair [y z] show :pair
      [a y z]`,
      (m, list, rest) => {
        changeCell(m, list).rest = toList(rest);
      },
      { redefines: true },
    ),
    command(
      ".setitem",
      "index array value",
      `Like SETITEM, but lets an array contain itself.
      ? make "row {a b c} .setitem 1 :row "x show :row
      {x b c}`,
      (m, index, holder, value) => {
        if (holder instanceof Table) return store(m, holder, index, value);
        const array = toArray(holder);
        array.items[offsetIn(array, index)] = value;
      },
      { ignoresVariables: true },
    ),
    command(
      "push",
      "variable thing",
      `Adds the thing to the front of the list in the named variable.
      ? make "pile [b c] push "pile "a show :pile
      [a b c]`,
      push,
      { ...LIBRARY, onVariable: "uses" },
    ),
    operation(
      "pop",
      "variable",
      `Removes and outputs the first member of the list in the named variable.
      ? make "pile [a b c] show pop "pile show :pile
      a
      [b c]`,
      takeFirst,
      { ...LIBRARY, onVariable: "uses" },
    ),
    command(
      "queue",
      "variable thing",
      `Adds the thing to the end of the list in the named variable.
      ? make "line [a b] queue "line "c show :line
      [a b c]`,
      queue,
      { ...LIBRARY, onVariable: "uses" },
    ),
    operation(
      "dequeue",
      "variable",
      `Removes and outputs the member that has waited longest in the named variable's list.
      ? make "line [a b c] show dequeue "line show :line
      a
      [b c]`,
      takeFirst,
      { ...LIBRARY, onVariable: "uses" },
    ),
  ],
};
