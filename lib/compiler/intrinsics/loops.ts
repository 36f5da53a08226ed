/** Loops, compiled in place. If that code bails out, the primitive's own generator takes over. */
import {
  countedRounds,
  forLoop,
  parseControl,
  repeatAfter,
  testedRounds,
} from "../../../primitives/control/loops.ts";
import { Cons, type Value } from "../../data/values.ts";
import type { Outcome } from "../../machine/evaluating/frames.ts";
import { type Caller, startRoutine } from "../../machine/evaluating/routines.ts";
import { Use } from "../../machine/evaluating/use.ts";
import { LoopCounter, type LoopTest } from "../../machine/tiers/loop_entry.ts";
import type { Compiler, WalkerContinuation } from "../compiler.ts";
import { isNumber, NOTHING, type Operand } from "../operand.ts";
import type { CompileCall, Intrinsic, Intrinsics } from "./intrinsic.ts";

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

function conditionalLoop(tests: "first" | "last", endsWhen: LoopTest["endsWhen"]): Intrinsic {
  const goOn = (caller: Caller, [test, list]: Value[], startsWithTest: boolean): Outcome =>
    startRoutine(caller, testedRounds(caller, test, list, endsWhen, startsWithTest));
  const afterList: WalkerContinuation = (caller, _, lists) => goOn(caller, lists, true);
  const afterTest: WalkerContinuation = (caller, result, lists) =>
    caller.after(
      caller.truthOf(result),
      (truth) => truth === endsWhen ? undefined : goOn(caller, lists, false),
    );
  const compile: CompileCall = (c, inputs, use) => {
    const lists = tests === "first" ? [...inputs] : inputs.toReversed();
    const [test, list] = lists;
    if (test.literal === undefined) return undefined;
    return compileLoop(c, (leave) => {
      if (tests === "last") compileRound(c, list, use.before, afterList, lists);
      const truth = c.continuing(afterTest, lists, () => c.truth(c.run(test, c.resultUse)));
      c.code.line(`if (${truth} === ${endsWhen}) ${leave}`);
      if (tests === "first") compileRound(c, list, use.before, afterList, lists);
    });
  };
  return { compile };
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
      if (value.type !== "number") c.deoptimiseIf(`typeof ${value} !== "number"`, value);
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

export const LOOPS: Intrinsics = {
  repeat: {
    compile(c, [count, list]): Operand {
      c.walkCallIf(`!(${isNumber(count)} && Number.isInteger(${count}) && ${count} >= 0)`);
      return compileRepeat(c, count, list);
    },
  },
  forever: { compile: (c, [list]) => compileRepeat(c, c.code.literal(Infinity), list) },
  repcount: { inline: () => ({ when: [], value: "m.control.repcount.value" }) },
  for: { compile: compileFor },
  while: conditionalLoop("first", "false"),
  until: conditionalLoop("first", "true"),
  "do.while": conditionalLoop("last", "false"),
  "do.until": conditionalLoop("last", "true"),
};
