/** BURY, TRACE and STEP, which each set a flag on things in the workspace. */
import { unusableInput } from "../../lib/data/errors.ts";
import type { Value } from "../../lib/data/values.ts";
import type { Work } from "../../lib/data/work.ts";
import { Stepper } from "../../lib/debugging/stepper.ts";
import { forRecords, namedContents, select } from "../../lib/loading/contents.ts";
import type { Signal } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import type { Fixed, Primitive } from "../../lib/machine/primitive.ts";
import { Entry } from "../../lib/machine/registry.ts";
import type { Named } from "../../lib/workspace/name_table.ts";
import { command, LIBRARY, predicate } from "../declare.ts";
import { acting, type Action, onInput, onNames, onUnburied, REDEFINES } from "./actions.ts";

export type WorkspaceFlag = "buried" | "traced" | "stepped";

export function mark(m: Machine, record: Named, flag: WorkspaceFlag, isOn: boolean): void {
  if (flag === "buried") record.buried = isOn;
  else if (!(record instanceof Entry)) m.tracing.watch(record, flag, isOn);
  else if (flag === "stepped") m.state(Stepper).mark(record, isOn);
  else {
    record.traced = isOn;
    m.registry.setWrapper(record, isOn ? m.tracing : undefined);
  }
}

function marking(flag: WorkspaceFlag, isOn: boolean): Action {
  return (m, contents) => forRecords(m, contents, (record) => mark(m, record, flag, isOn));
}

function isMarked(flag: WorkspaceFlag): Fixed<boolean | Signal> {
  function* lookUp(m: Machine, contents: Value): Work<boolean> {
    let first: Named | undefined;
    yield* forRecords(m, yield* namedContents(m, contents), (record) => first ??= record);
    if (first === undefined) throw unusableInput(contents);
    return first[flag];
  }
  return (m, contents) => m.perform(lookUp(m, contents));
}

const bury = marking("buried", true);
const unbury = marking("buried", false);

export const marks: readonly Primitive[] = [
  command(
    "bury",
    "contents",
    `Hides things from CONTENTS, and so from POALL, ERALL and SAVE. They still work.
      ? define "hi [[] [print "hi]] bury "hi show procedures
      []`,
    onInput(marking("buried", true)),
    { onProcedure: "uses" },
  ),
  command(
    "buryall",
    "",
    `Buries everything.
      ? make "age 9 buryall erall print :age
      9`,
    onUnburied(bury),
    LIBRARY,
  ),
  command(
    "buryname",
    "names",
    `Buries the named variables.
      ? make "age 9 buryname "age show names
      [[] []]`,
    onNames("variables", bury),
    LIBRARY,
  ),
  command(
    "unbury",
    "contents",
    `Brings buried things back into view.
      ? define "hi [[] [print "hi]] bury "hi unbury "hi show procedures
      [hi]`,
    onInput(marking("buried", false)),
    { onProcedure: "uses" },
  ),
  command(
    "unburyall",
    "",
    `Unburies everything.
      ? define "hi [[] [print "hi]] buryall unburyall show procedures
      [hi]`,
    (m) => m.perform(acting(m, unbury, select(m, (thing) => thing.buried))),
    LIBRARY,
  ),
  command(
    "unburyname",
    "names",
    `Unburies the named variables.
      ? make "age 9 buryall unburyname "age show names
      [[] [age]]`,
    onNames("variables", unbury),
    LIBRARY,
  ),
  predicate(
    "buriedp buried?",
    "contents",
    `Outputs TRUE if the first thing named is buried.
      ? define "hi [[] [print "hi]] bury "hi show buriedp "hi
      true`,
    isMarked("buried"),
    { onProcedure: "uses" },
  ),
  command(
    "trace",
    "contents",
    `Reports each call and result of a procedure, and each change to a variable or property list.
      ? define "double [[n] [output 2 * :n]]
      ? trace "double print double 4
      ( double 4 )
      double outputs 8
      8`,
    onInput(marking("traced", true)),
    { ...REDEFINES, onProcedure: "uses" },
  ),
  command(
    "untrace",
    "contents",
    `Stops tracing.
      ? define "hi [[] [print "hi]] trace "hi untrace "hi show traced
      [[] [] []]`,
    onInput(marking("traced", false)),
    { ...REDEFINES, onProcedure: "uses" },
  ),
  predicate(
    "tracedp traced?",
    "contents",
    `Outputs TRUE if the first thing named is traced.
      ? define "hi [[] [print "hi]] trace "hi show tracedp "hi
      true`,
    isMarked("traced"),
    { onProcedure: "uses" },
  ),
  command(
    "step",
    "contents",
    `Shows each line of a procedure and waits for Enter before running it. At a terminal it offers the debugger's moves too. Reports when a variable is hidden by a local one.
      ? define "hi [[] [print "hi]] step "hi show stepped
      [[hi] [] []]`,
    onInput(marking("stepped", true)),
    { ...REDEFINES, onProcedure: "uses" },
  ),
  command(
    "unstep",
    "contents",
    `Stops stepping.
      ? define "hi [[] [print "hi]] step "hi unstep "hi show stepped
      [[] [] []]`,
    onInput(marking("stepped", false)),
    { ...REDEFINES, onProcedure: "uses" },
  ),
  predicate(
    "steppedp stepped?",
    "contents",
    `Outputs TRUE if the first thing named is stepped.
      ? define "hi [[] [print "hi]] step "hi show steppedp "hi
      true`,
    isMarked("stepped"),
    { onProcedure: "uses" },
  ),
];
