/** jslogo's primitives, other than the turtle's, where Berkeley Logo lacks them or differs. */
import { Palette } from "../../../lib/data/color.ts";
import { equal, settling } from "../../../lib/data/equality.ts";
import { badInput, unknownProcedure } from "../../../lib/data/errors.ts";
import { toNumber, toWord } from "../../../lib/data/inputs.ts";
import { enlisting, members, shortLength } from "../../../lib/data/lists.ts";
import { printText } from "../../../lib/data/printer.ts";
import { DEGREE } from "../../../lib/data/trigonometry.ts";
import {
  Cons,
  isEmpty,
  isList,
  ListBuilder,
  listOf,
  Table,
  type Value,
} from "../../../lib/data/values.ts";
import { fold } from "../../../lib/data/words.ts";
import { titleOf } from "../../../lib/loading/listing.ts";
import type { Outcome, Routine } from "../../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../../lib/machine/machine.ts";
import { Primitive } from "../../../lib/machine/primitive.ts";
import type { Caller } from "../../../lib/machine/evaluating/routines.ts";
import { templateOf } from "../../../lib/machine/evaluating/templates.ts";
import { TOP_LEVEL } from "../../../lib/workspace/variables.ts";
import {
  command,
  type Family,
  form,
  LIBRARY,
  operation,
  routine,
  variadicOperation,
} from "../../declare.ts";
import { randomBelow } from "../../numbers/random.ts";
import { constituents } from "../../data/selectors.ts";
import { valueOf } from "../../control/templates.ts";
import { toLabel } from "../../turtle/turtle.ts";
import { asInBerkeley, berkeley, joining } from "../common.ts";
import { toTruth, TRUTH } from "./conditions.ts";
import { toCanvasColor } from "./graphics.ts";

/** What a program has asked of the text's looks. A terminal can follow only the colour. */
class TextStyle {
  color: Value = "black";
  size = 13;
  font: Value = "monospace";
}

const FONT_STEP = 1.25;

/** The variable stays local to the procedure, and keeps its last value, after the loop. */
function* count(
  caller: Caller,
  control: Value,
  list: Value,
  range: (numbers: number[]) => number[] | undefined,
): Routine {
  const { m, base } = caller;
  if (!(control instanceof Cons)) throw badInput(control);
  const cell = m.variables.intern(toWord(control.first));
  if (shortLength(m, control) === undefined) throw badInput(control);
  const expression = listOf(["(", "list", ...members(m, control.rest), ")"]);
  const values = yield* constituents(m, yield* caller.evaluate(expression));
  const [start, limit, step] = range(values.map(toNumber)) ?? [];
  if (step === undefined) throw badInput(control);
  const body = caller.block(list);
  for (let value = start; Math.sign(value - limit) !== Math.sign(step); value += step) {
    if (value === start && base !== TOP_LEVEL) m.variables.bind(cell, value, base);
    cell.value = value;
    yield caller.round(body);
  }
}

function* split(caller: Caller, separator: Value, whole: Value): Routine {
  const { m } = caller;
  const items = caller.held = yield* constituents(m, whole);
  const parts = new ListBuilder();
  for (let start = 0, end = 0; end <= items.length; end++) {
    if (end === items.length || (yield* settling(m, equal(m, items[end], separator)))) {
      const part = items.slice(start, end);
      if (end > start) parts.add(yield* (isList(whole) ? enlisting(m, part) : joining(m, part)));
      start = end + 1;
    }
    if (--m.fuel < 0) yield undefined;
  }
  return parts.head;
}

function* reduce(caller: Caller, source: Value, data: Value, initial?: Value): Routine {
  const items = caller.held = yield* constituents(caller.m, data);
  const template = templateOf(caller, source, caller.resultUse);
  let result: Value | undefined = initial === undefined ? items.shift() : initial;
  if (result === undefined) throw badInput(data);
  for (const item of items) result = yield valueOf(caller, template, [result ?? null, item]);
  return result;
}

function definition(m: Machine, name: Value): Value {
  const procedure = m.registry.find(toWord(name))?.procedure;
  if (procedure === undefined) throw unknownProcedure(toWord(name), 24);
  const body = procedure.lines.map(({ list }) => printText(m, list)).join(" ");
  return `${titleOf(m, procedure)}\n  ${body}\nend`;
}

function prompted(names: string, what: string): Primitive {
  const [name] = names.split(" ");
  return form(
    names,
    "prompt?",
    `Shows the prompt, and outputs a typed line as ${what}.`,
    (caller, prompt?: Value) => {
      const { m } = caller;
      if (prompt !== undefined) m.streams.screen.write(`${toLabel(m, prompt)} `);
      return asInBerkeley(caller, name);
    },
    { gives: "value" },
  );
}

/** Berkeley Logo's primitive, with other treatment for some inputs. `special` gives undefined for the rest. */
function except(
  name: string,
  help: string,
  special: (caller: Caller, ...inputs: Value[]) => Outcome,
): Primitive {
  const { names, inputs, library, arity: { usual } } = berkeley(name);
  return form(names.join(" "), inputs, help, (caller, ...values) => {
    const outcome = special(caller, ...values);
    return outcome === undefined ? asInBerkeley(caller, name, ...values) : outcome;
  }, { library, usual, gives: "value" });
}

/** Words that differ in case are unequal, but name the same property. */
function ignoringCase(name: string): Primitive {
  const { inputs, help } = berkeley(name);
  return form(
    name,
    inputs,
    help,
    (caller, list, property, ...value) =>
      asInBerkeley(caller, name, list, fold(toWord(property)), ...value),
    { gives: name === "gprop" ? "value" : "nothing" },
  );
}

function infix(symbol: string, name: string): Primitive {
  const { inputs, body, options } = berkeley(name);
  return new Primitive(symbol, inputs, `The infix form of ${name.toUpperCase()}.`, body, options);
}

function setTextColor(m: Machine, value: Value): void {
  const color = toCanvasColor(m, value);
  if (color === undefined) return;
  m.state(TextStyle).color = m.state(Palette).toValue(color);
  m.streams.screen.setColors(color);
}

function resize(name: string, factor: number): Primitive {
  return command(name, "", "Changes TEXTSIZE by a step.", (m) => {
    m.state(TextStyle).size = Math.round(m.state(TextStyle).size * factor);
  });
}

export const language: Family = {
  title: "jslogo's language",
  primitives: [
    TRUTH,
    operation("true", "", "Outputs 1.", () => 1),
    operation("false", "", "Outputs 0.", () => 0),
    variadicOperation(
      "xor",
      "conditions...",
      "Outputs 1 if an odd number of the inputs are not 0.",
      (_, conditions) => conditions.filter((one) => toTruth(one) === "true").length % 2,
      { usual: 2 },
    ),
    infix("^", "power"),
    infix("%", "remainder"),
    operation(
      "tan",
      "degrees",
      "Outputs the tangent, which for a right angle is merely huge.",
      (_, degrees) => Math.tan(toNumber(degrees) * DEGREE),
    ),
    operation(
      "random",
      "limit last?",
      "Outputs a random integer from 0 up to any number. With two inputs, one from the first to the last.",
      (m, first, last?: Value) => {
        const start = last === undefined ? 0 : toNumber(first);
        const range = last === undefined ? toNumber(first) : toNumber(last) - start + 1;
        if (!Number.isFinite(range)) throw badInput(first);
        return start + randomBelow(m, range);
      },
    ),
    except(
      "item",
      "Outputs a member. A fraction in the index is dropped.",
      (caller, index, thing) => {
        if (thing instanceof Table) return undefined;
        const number = toNumber(index);
        return Number.isInteger(number)
          ? undefined
          : asInBerkeley(caller, "item", Math.trunc(number), thing);
      },
    ),
    ...["butfirst", "butlast"].map((name) =>
      except(
        name,
        `${berkeley(name).help.split("\n")[0]} It may be empty.`,
        (_, thing) => isEmpty(thing) ? thing : undefined,
      )
    ),
    routine(
      "split",
      "thing whole",
      "Outputs the parts of a word or list that lie between members equal to the thing.",
      split,
      { gives: "value" },
    ),
    routine(
      "reduce",
      "template data initial?",
      "Combines the members two at a time, from the left.",
      reduce,
      { gives: "value", isControl: true, slots: 2 },
    ),
    routine(
      "for",
      "control instructions",
      "Given [variable start limit step], where each number may be an expression, runs the instructions for each value.",
      (caller, control, list) =>
        count(
          caller,
          control,
          list,
          ([start, limit, step = limit < start ? -1 : 1]) =>
            limit === undefined ? undefined : [start, limit, step],
        ),
      { gives: "nothing", isControl: true },
    ),
    routine(
      "dotimes",
      "control instructions",
      "Given [variable count], runs the instructions with the variable going from 1 to the count.",
      (caller, control, list) =>
        count(caller, control, list, ([times]) => times === undefined ? undefined : [1, times, 1]),
      { gives: "nothing", isControl: true },
    ),
    ...["pprop", "gprop", "remprop"].map(ignoringCase),
    operation(
      "round",
      "number",
      "Outputs the nearest integer. A half goes up.",
      (_, number) => Math.round(toNumber(number)) + 0,
    ),
    operation("def", "name", "Outputs the text of a procedure's definition.", definition),
    form(
      "globals",
      "",
      "Outputs the names of the variables.",
      (caller) =>
        caller.after(
          asInBerkeley(caller, "names"),
          (names) => asInBerkeley(caller, "last", names ?? null),
        ),
      { gives: "value" },
    ),
    form(
      "epl",
      "names",
      "The same as ERPL.",
      (caller, names) => asInBerkeley(caller, "erpl", names),
      { ...LIBRARY, gives: "nothing" },
    ),
    prompted("readword rw", "a word"),
    prompted("readlist rl", "a list"),
    command("settextcolor", "color", "Colours later text.", setTextColor),
    operation("textcolor", "", "Outputs the colour of text.", (m) => m.state(TextStyle).color),
    resize("increasefont", FONT_STEP),
    resize("decreasefont", 1 / FONT_STEP),
    command(
      "settextsize",
      "size",
      "Sets TEXTSIZE. The terminal keeps its own font.",
      (m, size) => void (m.state(TextStyle).size = toNumber(size)),
    ),
    operation(
      "textsize",
      "",
      "Outputs the size of text that was asked for.",
      (m) => m.state(TextStyle).size,
    ),
    command(
      "setfont",
      "name",
      "Sets FONT. The terminal keeps its own font.",
      (m, name) => void (m.state(TextStyle).font = toWord(name)),
    ),
    operation("font", "", "Outputs the font that was asked for.", (m) => m.state(TextStyle).font),
  ],
};
