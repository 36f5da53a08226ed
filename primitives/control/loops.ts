/** A loop is a generator, which yields only when its list suspends. */
import { badInput, unknownProcedure } from "../../lib/data/errors.ts";
import { toInteger, toNumber } from "../../lib/data/inputs.ts";
import { wordText } from "../../lib/data/numbers.ts";
import { Cons, isWord, type Value } from "../../lib/data/values.ts";
import { fold } from "../../lib/data/words.ts";
import { type Outcome, type Routine, SIGNAL } from "../../lib/machine/evaluating/frames.ts";
import type { Node } from "../../lib/machine/evaluating/names.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import {
  enterLoop,
  LoopCounter,
  loopEntryOf,
  type LoopTest,
} from "../../lib/machine/tiers/loop_entry.ts";
import { type Family, operation, routine, type RoutineBody, type Traits } from "../declare.ts";
import { choices } from "./choices.ts";

export function* countedRounds(caller: Caller, count: LoopCounter, list: Value): Routine {
  const loop = loopEntryOf(caller, caller.block(list));
  while (count.advance()) if (enterLoop(caller, loop, count) === SIGNAL) yield SIGNAL;
}

export function repeatAfter(caller: Caller, done: number, limit: number, list: Value): Routine {
  return countedRounds(
    caller,
    new LoopCounter(caller.m.control.repcount, done + 1, limit, 1),
    list,
  );
}

function repeat(caller: Caller, limit: number, list: Value): Routine {
  caller.bind(caller.m.control.repcount, 0);
  return repeatAfter(caller, 0, limit, list);
}

/** Goes round from the test or, unless it `startsWithTest`, from the list. */
export function* testedRounds(
  caller: Caller,
  test: Value,
  list: Value,
  endsWhen: LoopTest["endsWhen"],
  startsWithTest: boolean,
): Routine {
  const condition = caller.block(test, caller.resultUse);
  const body = caller.block(list, caller.use.before);
  const loop = loopEntryOf(caller, body, { block: condition, endsWhen });
  // The result of the latest test, which a round makes undefined.
  for (let truth: Outcome = startsWithTest ? undefined : "";;) {
    if (truth === undefined) truth = caller.truthOf(caller.runBlock(condition));
    else if (truth === endsWhen) return;
    else truth = enterLoop(caller, loop);
    if (truth === SIGNAL) truth = yield truth;
  }
}

/** A test that was worked out beforehand could never change. Berkeley Logo has no TRUE to run. */
function checkTest({ m }: Caller, test: Value, written: Node | undefined): void {
  if ((test !== "true" && test !== "false") || m.registry.find(test)?.procedure) return;
  if (written?.kind === "constant" || (written?.kind === "call" && fold(written.text) === test)) {
    return;
  }
  throw unknownProcedure(test, 13);
}

function conditionalLoop(tests: "first" | "last", endsWhen: LoopTest["endsWhen"]): RoutineBody {
  const [testAt, listAt] = tests === "first" ? [0, 1] : [1, 0];
  return (caller, ...inputs) => {
    checkTest(caller, inputs[testAt], caller.node.inputs[testAt]);
    return testedRounds(caller, inputs[testAt], inputs[listAt], endsWhen, tests === "first");
  };
}

const LOOP: Traits = { library: true, isControl: true, gives: "nothing" };

/** FOR's first input as a name and its two or three expressions, if it is well formed. */
export function parseControl(control: Value | undefined): [string, Value[]] | undefined {
  if (!(control instanceof Cons) || !isWord(control.first)) return undefined;
  const expressions: Value[] = [];
  for (let cell = control.rest; cell !== null && expressions.length < 4; cell = cell.rest) {
    expressions.push(cell.first);
  }
  return expressions.length === 2 || expressions.length === 3
    ? [wordText(control.first), expressions]
    : undefined;
}

/** `known` are the values of the first of the expressions, which may yet have to be made numbers. */
export function* forLoop(
  caller: Caller,
  control: Value,
  list: Value,
  known: (Value | undefined)[] = [],
): Routine {
  const parts = parseControl(control);
  if (parts === undefined) throw badInput(control);
  const [name, expressions] = parts;
  const numbers: number[] = [];
  for (const [index, expression] of expressions.entries()) {
    const value = index < known.length
      ? known[index]
      : typeof expression === "number"
      ? expression
      : yield caller.run(expression, caller.resultUse);
    numbers.push(typeof value === "number" ? value : Number(yield caller.convert(value, toNumber)));
  }
  const [start, limit, step = start > limit ? -1 : 1] = numbers;
  const cell = caller.m.variables.intern(name);
  caller.bind(cell, start);
  yield* countedRounds(caller, new LoopCounter(cell, start, limit, step), list);
}

export const loops: Family = {
  title: "Loops and choices",
  primitives: [
    routine(
      "repeat",
      "count instructions",
      `Runs the instructions that many times.
      ? repeat 2 [print "hip] print "hooray
      hip
      hip
      hooray`,
      (caller, count, list) => repeat(caller, toInteger(count, 0), list),
      { gives: "nothing", isControl: true },
    ),
    routine(
      "forever",
      "instructions",
      `Runs the instructions again and again, until STOP, OUTPUT or THROW.
      ? catch "done [forever [print repcount if repcount = 2 [throw "done]]]
      1
      2`,
      (caller, list) => repeat(caller, Infinity, list),
      { gives: "never", isControl: true },
    ),
    operation(
      "repcount",
      "",
      `Outputs the round, from 1, of the innermost REPEAT or FOREVER. Outside one, outputs -1.
      ? repeat 3 [print repcount * 10]
      10
      20
      30`,
      (m) => m.control.repcount.value,
      { numeric: true },
    ),
    routine(
      "for",
      "control instructions",
      `Given [variable start limit step], runs the instructions for each value of a local variable. The step may be left out.
      ? for [n 10 30 10] [print :n]
      10
      20
      30`,
      (caller, control, list) => forLoop(caller, control, list),
      { gives: "nothing", library: true, isControl: true, effect: "runsEachMember" },
    ),
    routine(
      "while",
      "test instructions",
      `Runs the instructions as long as the test, a list, gives TRUE.
      ? make "n 1 while [:n < 100] [make "n :n * 2] print :n
      128`,
      conditionalLoop("first", "false"),
      LOOP,
    ),
    routine(
      "until",
      "test instructions",
      `Runs the instructions as long as the test, a list, gives FALSE.
      ? make "n 1 until [:n > 100] [make "n :n * 3] print :n
      243`,
      conditionalLoop("first", "true"),
      LOOP,
    ),
    routine(
      "do.while",
      "instructions test",
      `Like WHILE, but tests after each round.
      ? do.while [print "once] [1 > 2]
      once`,
      conditionalLoop("last", "false"),
      LOOP,
    ),
    routine(
      "do.until",
      "instructions test",
      `Like UNTIL, but tests after each round.
      ? do.until [print "once] [1 < 2]
      once`,
      conditionalLoop("last", "true"),
      LOOP,
    ),
    ...choices,
  ],
};
