/**
 * A loop is a generator, which yields only when its list suspends. Where one is compiled in place,
 * the same generator takes over if that code has to stop.
 */
import type { Compiler, WalkerContinuation } from "../../lib/compiler/compiler.ts";
import { isNumber, NOTHING, type Operand } from "../../lib/compiler/operand.ts";
import { badInput, unknownProcedure } from "../../lib/data/errors.ts";
import { toInteger, toNumber } from "../../lib/data/inputs.ts";
import { wordText } from "../../lib/data/numbers.ts";
import { Cons, isWord, type Value } from "../../lib/data/values.ts";
import { fold } from "../../lib/data/words.ts";
import { type Outcome, type Routine, SIGNAL } from "../../lib/machine/evaluating/frames.ts";
import type { Node } from "../../lib/machine/evaluating/names.ts";
import { type Caller, startRoutine } from "../../lib/machine/evaluating/routines.ts";
import {
  enterLoop,
  LoopCounter,
  loopEntryOf,
  type LoopTest,
} from "../../lib/machine/tiers/loop_entry.ts";
import { Use } from "../../lib/machine/evaluating/use.ts";
import { choices } from "./choices.ts";
import { type Family, operation, type Options, routine, type RoutineBody } from "../declare.ts";

/** A loop whose rounds each end with a look at the clock. `round` gets the statement that leaves. */
function compileLoop(c: Compiler, round: (leave: string) => void): Operand {
  c.code.labelled("for (;;)", round);
  return NOTHING;
}

/** The list of a loop, and what the walker is to do after it. */
function compileRound(
  c: Compiler,
  list: Operand,
  use: Use,
  next: WalkerContinuation,
  state: Operand[],
): void {
  c.continuing(next, state, () => {
    c.run(list, use);
    c.poll();
  });
}

function* countedRounds(caller: Caller, count: LoopCounter, list: Value): Routine {
  const loop = loopEntryOf(caller, caller.block(list));
  while (count.advance()) if (enterLoop(caller, loop, count) === SIGNAL) yield SIGNAL;
}

function repeatAfter(caller: Caller, done: number, limit: number, list: Value): Routine {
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

function compileRepeat(c: Compiler, limit: Operand, list: Operand): Operand {
  const { code } = c;
  const round = code.keep("0");
  const next: WalkerContinuation = (caller, _, [done, most, body]) =>
    startRoutine(caller, repeatAfter(caller, Number(done), Number(most), body));
  return c.scoped(
    () => code.line("variables.push(m.control.repcount, 0);"),
    () =>
      compileLoop(c, (leave) => {
        code.line(`if (${round} >= ${limit}) ${leave}`);
        code.line(`m.control.repcount.value = ++${round};`);
        compileRound(c, list, Use.COMMAND, next, [round, limit, list]);
      }),
  );
}

/** Goes round from the test or, unless it `startsWithTest`, from the list. */
function* testedRounds(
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

function conditionalLoop(
  tests: "first" | "last",
  endsWhen: "true" | "false",
): [RoutineBody, Options] {
  const inOrder = <Input>([a, b]: readonly Input[]): Input[] => tests === "first" ? [a, b] : [b, a];
  const goOn = (caller: Caller, [test, list]: Value[], startsWithTest: boolean): Routine =>
    testedRounds(caller, test, list, endsWhen, startsWithTest);
  const afterList: WalkerContinuation = (caller, _, lists) =>
    startRoutine(caller, goOn(caller, lists, true));
  const afterTest: WalkerContinuation = (caller, result, lists) =>
    caller.after(
      caller.truthOf(result),
      (truth) => truth === endsWhen ? undefined : startRoutine(caller, goOn(caller, lists, false)),
    );

  function compile(c: Compiler, inputs: readonly Operand[], use: Use): Operand | undefined {
    const lists = inOrder(inputs);
    const [test, list] = lists;
    if (test.literal === undefined) return undefined;
    return compileLoop(c, (leave) => {
      if (tests === "last") compileRound(c, list, use.before, afterList, lists);
      const truth = c.continuing(afterTest, lists, () => c.truth(c.run(test, c.resultUse)));
      c.code.line(`if (${truth} === ${endsWhen}) ${leave}`);
      if (tests === "first") compileRound(c, list, use.before, afterList, lists);
    });
  }
  return [
    (caller, ...inputs) => {
      checkTest(caller, inOrder(inputs)[0], inOrder(caller.node.inputs)[0]);
      return goOn(caller, inOrder(inputs), tests === "first");
    },
    { library: true, isControl: true, gives: "nothing", compile },
  ];
}

/** FOR's first input as a name and its two or three expressions, if it is well formed. */
function parseControl(control: Value | undefined): [string, Value[]] | undefined {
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
function* forLoop(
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

function compileFor(c: Compiler, inputs: readonly Operand[]): Operand | undefined {
  const { code } = c;
  const [control, list] = inputs;
  const parts = parseControl(control.literal);
  if (parts === undefined || !(control.literal instanceof Cons)) return undefined;
  c.membersOf(control.literal);
  const [name, expressions] = parts;
  const afterValue: WalkerContinuation = (caller, result, [control, list, ...known]) =>
    startRoutine(caller, forLoop(caller, control, list, [...known, result]));
  const numbers: Operand[] = [];
  for (const expression of expressions) {
    numbers.push(c.continuing(afterValue, [...inputs, ...numbers], () => {
      const value = c.run(code.literal(expression), c.resultUse);
      if (value.type !== "number") c.stopIf(`typeof ${value} !== "number"`, value);
      return value;
    }));
  }
  const [start, limit] = numbers;
  const step = numbers[2] ?? code.keep(`${start} > ${limit} ? -1 : 1`);
  const current = code.keep(`${start}`);
  const cell = c.m.variables.intern(name);
  const next: WalkerContinuation = (caller, _, [done, last, by, body]) =>
    startRoutine(
      caller,
      countedRounds(
        caller,
        new LoopCounter(cell, Number(done) + Number(by), Number(last), Number(by)),
        body,
      ),
    );
  return c.scoped(
    () => code.line(`variables.push(${c.cell(name)}, ${current});`),
    () =>
      compileLoop(c, (leave) => {
        code.line(`if (${step} < 0 ? ${current} < ${limit} : ${current} > ${limit}) ${leave}`);
        code.line(`${c.cell(name)}.value = ${current};`);
        compileRound(c, list, Use.COMMAND, next, [current, limit, step, list]);
        code.line(`${current} += ${step};`);
      }),
  );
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
      {
        gives: "nothing",
        isControl: true,
        compile(c, [count, list]): Operand {
          c.giveUpIf(`!(${isNumber(count)} && Number.isInteger(${count}) && ${count} >= 0)`);
          return compileRepeat(c, count, list);
        },
      },
    ),
    routine(
      "forever",
      "instructions",
      `Runs the instructions again and again, until STOP, OUTPUT or THROW.
      ? catch "done [forever [print repcount if repcount = 2 [throw "done]]]
      1
      2`,
      (caller, list) => repeat(caller, Infinity, list),
      {
        gives: "never",
        isControl: true,
        compile: (c, [list]) => compileRepeat(c, c.code.literal(Infinity), list),
      },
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
      {
        numeric: true,
        inline: () => ({ when: [], value: "m.control.repcount.value" }),
      },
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
      { gives: "nothing", library: true, isControl: true, compile: compileFor },
    ),
    routine(
      "while",
      "test instructions",
      `Runs the instructions as long as the test, a list, gives TRUE.
      ? make "n 1 while [:n < 100] [make "n :n * 2] print :n
      128`,
      ...conditionalLoop("first", "false"),
    ),
    routine(
      "until",
      "test instructions",
      `Runs the instructions as long as the test, a list, gives FALSE.
      ? make "n 1 until [:n > 100] [make "n :n * 3] print :n
      243`,
      ...conditionalLoop("first", "true"),
    ),
    routine(
      "do.while",
      "instructions test",
      `Like WHILE, but tests after each round.
      ? do.while [print "once] [1 > 2]
      once`,
      ...conditionalLoop("last", "false"),
    ),
    routine(
      "do.until",
      "instructions test",
      `Like UNTIL, but tests after each round.
      ? do.until [print "once] [1 < 2]
      once`,
      ...conditionalLoop("last", "true"),
    ),
    ...choices,
  ],
};
