import { toInteger } from "../../lib/data/inputs.ts";
import { enlisting } from "../../lib/data/lists.ts";
import { listOf, type Value } from "../../lib/data/values.ts";
import { CELL_BYTES, isDue, partsOf, TEXT_STRIDE, type Work } from "../../lib/data/work.ts";
import {
  type Contents,
  contentsToList,
  type Kind,
  namedOfKind,
  select,
  unburiedContents,
} from "../../lib/loading/contents.ts";
import { changeableEntry } from "../../lib/loading/definitions.ts";
import { listingOf, type Purpose } from "../../lib/loading/listing.ts";
import type { Signal } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { command, type Family, type Fixed, LIBRARY, operation } from "../declare.ts";
import { type Action, onInput, onNames, onUnburied, REDEFINES } from "./actions.ts";
import { marks, type WorkspaceFlag } from "./marks.ts";

function printing(purpose: Purpose): Action {
  return function* (m, contents): Work<void> {
    const text = yield* listingOf(m, contents, purpose);
    if (text.length <= TEXT_STRIDE) return m.streams.write(text);
    for (const part of partsOf(m, text)) {
      m.streams.write(part);
      if (m.fuel < 0) yield;
    }
  };
}

const printOut = printing("showing");
const printTitles = printing("titles");

function* erase(m: Machine, { procedures, variables, propertyLists }: Contents): Work<void> {
  let count = 0;
  // If any name is a primitive's, nothing is erased.
  for (const name of procedures) {
    changeableEntry(m, name);
    if (isDue(m, ++count)) yield;
  }
  for (const name of procedures) {
    const entry = m.registry.obtain(name);
    if (entry.definition !== entry.library) m.registry.define(entry, entry.library);
    if (isDue(m, count--)) yield;
  }
  for (const name of variables) {
    m.variables.erase(name);
    if (isDue(m, ++count)) yield;
  }
  for (const name of propertyLists) {
    m.propertyLists.find(name)?.clear();
    if (isDue(m, ++count)) yield;
  }
}

function eraseVariables(m: Machine, names: Value): void | Signal {
  if (typeof names === "string") return m.variables.erase(names);
  return onNames("variables", erase)(m, names);
}

function listed(
  find: (m: Machine, input: Value) => Work<Contents>,
  last?: Kind,
): Fixed<Value | Signal> {
  return (m, input) => m.perform(contentsToList(m, find(m, input), last));
}

function allMarked(flag: WorkspaceFlag): Fixed<Value | Signal> {
  return listed((m) => select(m, (thing) => thing[flag]));
}

function* procedureNames(m: Machine): Work<Value> {
  return yield* enlisting(m, (yield* unburiedContents(m, "procedures")).procedures);
}

class NodeCount {
  most = 0;
}

function nodes(m: Machine): Value {
  const count = m.state(NodeCount);
  const used = Math.round((m.host.memory.used() ?? 0) / CELL_BYTES);
  const most = Math.max(count.most, used);
  count.most = used;
  return listOf([used, most]);
}

export const workspace: Family = {
  title: "The workspace",
  primitives: [
    operation(
      "contents",
      "",
      `Outputs [[procedures] [variables] [property lists]] for all that is not buried. Commands that take such a list also take procedure names.
      ? define "hi [[] [print "hi]] make "age 9 show contents
      [[hi] [age] []]`,
      listed((m) => unburiedContents(m)),
    ),
    operation(
      "buried",
      "",
      `Outputs a contents list of what is buried.
      ? define "hi [[] [print "hi]] bury "hi show first buried
      [hi]`,
      allMarked("buried"),
    ),
    operation(
      "traced",
      "",
      `Outputs a contents list of what is traced.
      ? define "hi [[] [print "hi]] trace "hi show traced
      [[hi] [] []]`,
      allMarked("traced"),
    ),
    operation(
      "stepped",
      "",
      `Outputs a contents list of what is stepped.
      ? define "hi [[] [print "hi]] step "hi show stepped
      [[hi] [] []]`,
      allMarked("stepped"),
    ),
    operation(
      "procedures",
      "",
      `Outputs the names of the unburied procedures.
      ? define "hi [[] [print "hi]] show procedures
      [hi]`,
      (m) => m.perform(procedureNames(m)),
    ),
    operation(
      "primitives",
      "",
      `Outputs the names of the primitives.
      ? show memberp "print primitives
      true`,
      (m) => listOf(m.registry.select((entry) => entry.isPrimitive).map((entry) => entry.key)),
    ),
    operation(
      "names",
      "",
      `Outputs a contents list of the unburied variables.
      ? make "age 9 show names
      [[] [age]]`,
      listed((m) => unburiedContents(m, "variables"), "variables"),
    ),
    operation(
      "plists",
      "",
      `Outputs a contents list of the unburied property lists.
      ? pprop "cat "legs 4 show plists
      [[] [] [cat]]`,
      listed((m) => unburiedContents(m, "propertyLists")),
    ),
    operation(
      "namelist",
      "names",
      `Outputs a contents list of the named variables.
      ? show namelist [age height]
      [[] [age height]]`,
      listed((m, names) => namedOfKind(m, "variables", names), "variables"),
      LIBRARY,
    ),
    operation(
      "pllist",
      "names",
      `Outputs a contents list of the named property lists.
      ? show pllist "cat
      [[] [] [cat]]`,
      listed((m, names) => namedOfKind(m, "propertyLists", names)),
      LIBRARY,
    ),
    command(
      "po printout",
      "contents",
      `Prints definitions, in a form that could be typed in again.
      ? define "hi [[] [print "hi]] po "hi
      to hi
      print "hi
      end
      `,
      onInput(printOut),
      { onProcedure: "uses" },
    ),
    command(
      "poall",
      "",
      `Prints everything that is not buried.
      ? make "age 9 pprop "cat "legs 4 poall
      Make "age 9
      Pprop "cat "legs 4`,
      onUnburied(printOut),
      LIBRARY,
    ),
    command(
      "pops",
      "",
      `Prints the unburied procedures.
      ? define "hi [[] [print "hi]] pops
      to hi
      print "hi
      end
      `,
      onUnburied(printOut, "procedures"),
      LIBRARY,
    ),
    command(
      "pons",
      "",
      `Prints the unburied variables.
      ? make "age 9 pons
      Make "age 9`,
      onUnburied(printOut, "variables"),
      LIBRARY,
    ),
    command(
      "popls",
      "",
      `Prints the unburied property lists.
      ? pprop "cat "legs 4 popls
      Pprop "cat "legs 4`,
      onUnburied(printOut, "propertyLists"),
      LIBRARY,
    ),
    command(
      "pon",
      "names",
      `Prints the named variables.
      ? make "age 9 pon "age
      Make "age 9`,
      onNames("variables", printOut),
      { ...LIBRARY, onVariable: "uses" },
    ),
    command(
      "popl",
      "names",
      `Prints the named property lists.
      ? pprop "cat "legs 4 popl "cat
      Pprop "cat "legs 4`,
      onNames("propertyLists", printOut),
      LIBRARY,
    ),
    command(
      "pot",
      "contents",
      `Like PO, but with only the title of a procedure, and a property list on one line.
      ? define "double [[n] [output 2 * :n]] pot "double
      to double :n`,
      onInput(printTitles),
      { onProcedure: "uses" },
    ),
    command(
      "pots",
      "",
      `Prints the titles of the unburied procedures.
      ? define "double [[n] [output 2 * :n]] pots
      to double :n`,
      onUnburied(printTitles, "procedures"),
      LIBRARY,
    ),
    command(
      "erase er",
      "contents",
      `Erases procedures, variables and property lists.
      ? define "hi [[] [print "hi]] erase "hi show procedures
      []`,
      onInput(erase),
      { ...REDEFINES, onProcedure: "erases" },
    ),
    command(
      "erall",
      "",
      `Erases everything that is not buried.
      ? define "hi [[] [print "hi]] make "age 9 erall show contents
      [[] [] []]`,
      onUnburied(erase),
      { ...REDEFINES, onProcedure: "erases" },
    ),
    command(
      "erps",
      "",
      `Erases the unburied procedures.
      ? define "hi [[] [print "hi]] make "age 9 erps show contents
      [[] [age] []]`,
      onUnburied(erase, "procedures"),
      { ...REDEFINES, onProcedure: "erases" },
    ),
    command(
      "erns",
      "",
      `Erases the unburied variables.
      ? define "hi [[] [print "hi]] make "age 9 erns show contents
      [[hi] [] []]`,
      onUnburied(erase, "variables"),
    ),
    command(
      "erpls",
      "",
      `Erases the unburied property lists.
      ? pprop "cat "legs 4 erpls show plist "cat
      []`,
      onUnburied(erase, "propertyLists"),
    ),
    command(
      "ern",
      "names",
      `Erases the named variables.
      ? make "age 9 ern "age show namep "age
      false`,
      eraseVariables,
      { ...LIBRARY, onVariable: "uses" },
    ),
    command(
      "erpl",
      "names",
      `Erases the named property lists.
      ? pprop "cat "legs 4 erpl "cat show plist "cat
      []`,
      onNames("propertyLists", erase),
      LIBRARY,
    ),
    ...marks,
    operation(
      "nodes",
      "",
      `Outputs the memory in use, in list cells, and the greater of that and the previous reading.
      ? show count nodes
      2`,
      nodes,
    ),
    command(
      "gc",
      "full?",
      `Accepted for old programs. Memory is reclaimed without it.
      ? make "age 9 gc print :age
      9`,
      () => {},
    ),
    command(
      ".setsegmentsize",
      "size",
      `Accepted for old programs. It has no effect.
      ? .setsegmentsize 16000`,
      (_, size) => void toInteger(size, 1),
    ),
  ],
};
