/** Making tables. ITEM, SETITEM, MEMBERP and COUNT do the rest. */
import { badInput } from "../../lib/data/errors.ts";
import { toList, toTable } from "../../lib/data/inputs.ts";
import { keyOf, store } from "../../lib/data/tables.ts";
import { type List, ListBuilder, Table, type Value } from "../../lib/data/values.ts";
import { CELL_BYTES, isDue, type Work } from "../../lib/data/work.ts";
import type { Signal } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { ADDITION, command, type Family, operation, predicate } from "../declare.ts";

function* fromPairs(m: Machine, pairs: List): Work<Table> {
  const table = new Table();
  for (let cell = pairs, count = 1; cell !== null; cell = cell.rest.rest, count++) {
    if (cell.rest === null) throw badInput(pairs, "Each key must be followed by its value.");
    store(m, table, cell.first, cell.rest.first);
    if (isDue(m, count, CELL_BYTES)) yield;
  }
  return table;
}

function* fromColumns(m: Machine, keys: List, values: List): Work<Table> {
  const table = new Table();
  let [key, value] = [keys, values];
  for (let count = 1; key !== null && value !== null; key = key.rest, value = value.rest, count++) {
    store(m, table, key.first, value.first);
    if (isDue(m, count, CELL_BYTES)) yield;
  }
  if (key !== value) throw badInput(values, "There must be as many values as keys.");
  return table;
}

function newTable(m: Machine, keys?: Value, values?: Value): Table | Signal {
  if (keys === undefined) return new Table();
  return m.perform(
    values === undefined
      ? fromPairs(m, toList(keys))
      : fromColumns(m, toList(keys), toList(values)),
  );
}

function* listingKeys(m: Machine, { entries }: Table): Work<List> {
  const keys = new ListBuilder();
  let count = 0;
  for (const key of entries.keys()) {
    keys.add(key);
    if (isDue(m, ++count, CELL_BYTES)) yield;
  }
  return keys.head;
}

export const tables: Family = {
  title: "Tables",
  ignoresVariables: true,
  primitives: [
    operation(
      "new.table",
      "keys? values?",
      `Outputs a table, which holds values by exact keys: a, A, 7 and 007 all differ. It is empty, or is made from one list of keys and values in turn, or from a list of each. ITEM, SETITEM, MEMBERP and COUNT take tables.
      ? make "ages (new.table [Ada 36 Alan 41])
      ? setitem "ada :ages 7 show :ages
      #{Ada: 36, Alan: 41, ada: 7}
      ? show list item "Alan :ages memberp "ALAN :ages
      [41 false]`,
      newTable,
      ADDITION,
    ),
    predicate(
      "tablep",
      "thing",
      `Outputs TRUE for a table.
      ? show tablep new.table
      true`,
      (_, thing) => thing instanceof Table,
      ADDITION,
    ),
    operation(
      "table.keys",
      "table",
      `Outputs a list of a table's keys, in the order in which they were added.
      ? show table.keys (new.table [b a] [1 2])
      [b a]`,
      (m, table) => m.perform(listingKeys(m, toTable(table))),
      ADDITION,
    ),
    command(
      "table.remove",
      "key table",
      `Takes a key and its value out of a table, if it is there.
      ? make "stock (new.table [nails 9 screws 0])
      ? table.remove "screws :stock show :stock
      #{nails: 9}`,
      (_, key, table) => void toTable(table).entries.delete(keyOf(key)),
      ADDITION,
    ),
  ],
};
