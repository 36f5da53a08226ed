/** FMSLogo's primitives, other than the turtle's, where Berkeley Logo lacks them or differs. */
import { badInput, CALLED_NAME, Fault } from "../../../lib/data/errors.ts";
import { toList, toNumber } from "../../../lib/data/inputs.ts";
import { enlisting, gathering } from "../../../lib/data/lists.ts";
import { isList, listOf, LogoArray, type Value } from "../../../lib/data/values.ts";
import { isDue } from "../../../lib/data/work.ts";
import { Turtle } from "../../../lib/graphics/turtle.ts";
import { LEFT_OUT } from "../../../lib/help/dialect_names.ts";
import type { Outcome, Routine } from "../../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../../lib/machine/machine.ts";
import type { Caller } from "../../../lib/machine/evaluating/routines.ts";
import {
  ADDITION,
  command,
  type Family,
  form,
  LIBRARY,
  operation,
  type Primitive,
  routine,
  variadicCommand,
} from "../../declare.ts";
import { constituents } from "../../data/selectors.ts";
import { asInBerkeley, joining } from "../common.ts";

const TICKS_PER_MILLISECOND = 60 / 1000;

function* sort(caller: Caller, data: Value, ...order: Value[]): Routine {
  const { m } = caller;
  if (isList(data)) return yield asInBerkeley(caller, "sort", data, ...order);
  const list = yield* enlisting(
    m,
    data instanceof LogoArray ? data.items : yield* constituents(m, data),
  );
  const items = yield* gathering(
    m,
    toList((yield asInBerkeley(caller, "sort", list, ...order)) ?? null),
  );
  return data instanceof LogoArray ? new LogoArray(items, data.origin) : yield* joining(m, items);
}

function localTime(m: Machine): Value {
  const [weekday, month, day, year, time] = `${new Date(m.host.clock.now())}`.split(" ");
  return listOf([weekday, month, day, time, year]);
}

function rest(caller: Caller, milliseconds: number): Outcome {
  return asInBerkeley(caller, "wait", Math.round(milliseconds * TICKS_PER_MILLISECOND));
}

function* sound(caller: Caller, notes: Value): Routine {
  let length = 0;
  for (let cell = toList(notes), count = 1; cell !== null; cell = cell.rest.rest, count++) {
    if (cell.rest === null) throw badInput(notes);
    length += toNumber(cell.rest.first);
    if (isDue(caller.m, count)) yield;
  }
  yield rest(caller, length);
}

function harmless(names: string, inputs: string, help: string): Primitive {
  return command(names, inputs, help, (_, ...numbers) => numbers.forEach(toNumber), LIBRARY);
}

export const language: Family = {
  title: "FMSLogo's language",
  primitives: [
    routine(
      "sort",
      "data predicate?",
      "Outputs a list, array or word with its members in order.",
      sort,
      { ...LIBRARY, gives: "value" },
    ),
    form(
      "erall",
      "ask?",
      "Erases everything that is not buried, without asking.",
      (caller) => asInBerkeley(caller, "erall"),
      { ...LIBRARY, gives: "nothing", onProcedure: "erases" },
    ),
    operation("time", "", "Outputs the local time, as [Sat Jan 31 14:05:09 2026].", localTime),
    form(
      "proplistp proplist?",
      "name",
      "The same as PLISTP.",
      (caller, name) => asInBerkeley(caller, "plistp", name),
      { ...LIBRARY, gives: "value" },
    ),
    operation(
      "logoversion",
      "",
      "Outputs the name of this Logo, the FMSLogo that it follows, the system and the locale.",
      (m) => listOf(["Parley", "7.7.0", m.variables.intern("logoplatform").value ?? "", 1033]),
      LIBRARY,
    ),
    operation(
      "machine",
      "",
      "Outputs facts about the display. The third and fourth are the size of the turtle's world.",
      (m) => {
        const { width, height } = m.state(Turtle).drawing.world;
        return listOf([0, 64, width, height, 0, width, height, width, height]);
      },
      LIBRARY,
    ),
    form(
      "tone",
      "frequency milliseconds",
      "Waits for as long as the tone would last, in silence.",
      (caller, _, duration) => rest(caller, toNumber(duration)),
      { ...LIBRARY, gives: "nothing" },
    ),
    routine("sound", "notes", "Like TONE, for a list of frequencies and lengths in turn.", sound, {
      ...LIBRARY,
      gives: "nothing",
    }),
    harmless("soundon", "frequency", "Does nothing: Parley makes no sound."),
    harmless(
      "soundoff yield noyield eventcheck status nostatus setcursorwait setcursornowait clearpalette nobitmapturtle",
      "",
      "Does nothing: it would change neither the drawing nor the text.",
    ),
    harmless(
      "zoom scrollx scrolly slowdraw",
      "amount",
      "Does nothing: Parley chooses the view and the speed.",
    ),
  ],
};

function refusal(subject: string): Primitive {
  const names = [...LEFT_OUT].filter(([, group]) => group === subject).map(([name]) => name);
  const reason = `FMSLogo's commands for ${subject} are left out of Parley`;
  return variadicCommand(names.join(" "), "inputs...", `An error: ${reason}.`, () => {
    throw new Fault(28, ["Can't use ", CALLED_NAME, `: ${reason}`]);
  }, { ...ADDITION, gives: "error" });
}

export const leftOut: Family = {
  title: "Left out of FMSLogo",
  primitives: [...new Set(LEFT_OUT.values())].map(refusal),
};
