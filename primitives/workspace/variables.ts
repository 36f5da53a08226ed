import { badInput, noValue } from "../../lib/data/errors.ts";
import { toWord } from "../../lib/data/inputs.ts";
import { gathering } from "../../lib/data/lists.ts";
import { isList, isWord, type Value, type Word } from "../../lib/data/values.ts";
import { isDue, mapping, STRIDE, type Work } from "../../lib/data/work.ts";
import type { Outcome, Signal } from "../../lib/machine/evaluating/frames.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { type Cell, TOP_LEVEL } from "../../lib/workspace/variables.ts";
import {
  command,
  type Family,
  form,
  operation,
  predicate,
  variadicCommand,
  variadicForm,
} from "../declare.ts";

function assign(m: Machine, name: Value, value: Value): void {
  m.assign(m.variables.obtain(toWord(name)), value);
}

/** Does what {@link makeLocal} does, for inputs that are names or lists of them. */
function* declaring(
  m: Machine,
  inputs: readonly Value[],
  base: number,
  cellOf: (name: string) => Cell,
): Work<void> {
  const names: Value[] = [];
  for (const input of inputs) {
    for (const name of isList(input) ? yield* gathering(m, input) : [input]) names.push(name);
    if (m.fuel < 0) yield;
  }
  const words = yield* mapping(m, names, toWord);
  for (let start = 0; start < words.length; start += STRIDE) {
    makeLocal(m, words.slice(start, start + STRIDE).map(cellOf), base);
    if (isDue(m, Math.min(start + STRIDE, words.length))) yield;
  }
}

/** Must be told of a cell before it is bound. */
export function markedLocal(m: Machine, cell: Cell): Cell {
  cell.wasLocal = true;
  if (cell.stepped) m.tracing.noteShadowing(cell);
  return cell;
}

function localCell(m: Machine, name: string): Cell {
  return markedLocal(m, m.variables.obtain(name));
}

/** Outside a procedure there is nothing to be local to, so the variable is global. */
function local({ m, base }: Caller, inputs: readonly Value[]): Outcome {
  if (inputs.length !== 1 || typeof inputs[0] !== "string") {
    return m.perform(declaring(m, inputs, base, (name) => localCell(m, name))) as Outcome;
  }
  return void makeLocal(m, [localCell(m, inputs[0])], base);
}

function makeLocal(m: Machine, cells: readonly Cell[], base: number): void {
  if (base !== TOP_LEVEL) m.variables.bindEmpty(cells, base);
  else for (const cell of cells) cell.declared = true;
}

function localmake({ m, base }: Caller, name: Value, value: Value): undefined {
  const cell = localCell(m, toWord(name));
  if (base !== TOP_LEVEL) m.variables.bind(cell, value, base);
  m.assign(cell, value);
}

function valueOf(m: Machine, name: Value): Value | undefined {
  return m.variables.find(toWord(name))?.value;
}

function thing(m: Machine, name: Value): Value | Signal {
  const value = valueOf(m, name);
  return value === undefined ? m.fail(noValue(name, true)) : value;
}

function toPropertyName(name: Value): Word {
  if (!isWord(name)) throw badInput(name);
  return name;
}

export const variables: Family = {
  title: "Variables and property lists",
  primitives: [
    command(
      "make",
      "name value",
      `Gives a variable a value. If there is none of that name, makes a global one.
      ? make "age 9 print :age + 1
      10`,
      assign,
      { onVariable: "sets" },
    ),
    command(
      "name",
      "value name",
      `MAKE with the inputs the other way round.
      ? name 9 "age print :age
      9`,
      (m, value, name) => assign(m, name, value),
      { library: true, onVariable: "sets" },
    ),
    variadicForm(
      "local",
      "names more...",
      `Makes variables, with no value yet, that last as long as the running procedure. Takes words, or a list of them.
      ? to try
      >   local "n make "n 2
      > end
      try defined
      ? make "n 1 try print :n
      1`,
      local,
      { gives: "nothing", onVariable: "makesLocal" },
    ),
    form(
      "localmake",
      "name value",
      `LOCAL and MAKE in one.
      ? to try
      >   localmake "n 2 print :n
      > end
      try defined
      ? make "n 1 try print :n
      2
      1`,
      localmake,
      { gives: "nothing", library: true, onVariable: "makesLocal" },
    ),
    operation(
      "thing",
      "name",
      `Outputs a variable's value. :x is short for thing "x.
      ? make "pet "cat make "cat "Tom print thing :pet
      Tom`,
      thing,
      { onVariable: "uses" },
    ),
    variadicCommand(
      "global",
      "names more...",
      `Makes global variables exist without values, so that setters such as SETX work on them.
      ? global "score
      ? setscore 3 print score
      3`,
      (m, inputs) => m.perform(declaring(m, inputs, TOP_LEVEL, (name) => m.variables.obtain(name))),
      { onVariable: "sets" },
    ),
    predicate(
      "namep name?",
      "name",
      `Outputs TRUE if a variable of that name has a value.
      ? make "age 9 show list namep "age namep "height
      [true false]`,
      (m, name) => valueOf(m, name) !== undefined,
      { onVariable: "tests" },
    ),
    command(
      "pprop",
      "list property value",
      `Sets a property in the named property list.
      ? pprop "cat "legs 4 show plist "cat
      [legs 4]`,
      (m, name, property, value) => {
        const list = m.propertyLists.obtain(toWord(name));
        list.put(toPropertyName(property), value, m.ignoresCase);
        if (list.traced) m.tracing.noteProperty([name, property, value]);
      },
      { ignoresVariables: true },
    ),
    operation(
      "gprop",
      "list property",
      `Outputs a property's value, or [] if it has none.
      ? pprop "cat "legs 4 print gprop "cat "legs
      4`,
      (m, name, property) => {
        const list = m.propertyLists.find(toWord(name));
        const key = toPropertyName(property);
        return list === undefined ? null : list.get(key, m.ignoresCase);
      },
      { ignoresVariables: true },
    ),
    command(
      "remprop",
      "list property",
      `Removes a property.
      ? pprop "cat "legs 4 remprop "cat "legs show plist "cat
      []`,
      (m, name, property) => {
        m.propertyLists.find(toWord(name))?.remove(toPropertyName(property), m.ignoresCase);
      },
    ),
    operation(
      "plist",
      "list",
      `Outputs the names and values of the properties in turn, newest first.
      ? pprop "cat "legs 4 pprop "cat "says "miaow show plist "cat
      [says miaow legs 4]`,
      (m, name) => {
        const list = m.propertyLists.find(toWord(name));
        return list === undefined ? null : m.perform(list.toList(m));
      },
    ),
    predicate(
      "plistp plist?",
      "list",
      `Outputs TRUE if the named property list has any properties.
      ? pprop "cat "legs 4 show plistp "cat
      true`,
      (m, name) => m.propertyLists.find(toWord(name))?.isEmpty === false,
    ),
  ],
};
