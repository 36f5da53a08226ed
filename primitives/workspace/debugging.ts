/** Breakpoints, moves, backtraces and the profiler. lib/debugging/ does the work. */
import { badInput, unusableInput } from "../../lib/data/errors.ts";
import { toInteger, toWord, toWordOrList } from "../../lib/data/inputs.ts";
import { describe } from "../../lib/data/printer.ts";
import { isList, type Value } from "../../lib/data/values.ts";
import { fold, plain } from "../../lib/data/words.ts";
import {
  type Breakpoint,
  Debugger,
  type Move,
  pauseStart,
  stackOf,
} from "../../lib/debugging/debugger.ts";
import { rowsOf } from "../../lib/debugging/excerpt.ts";
import { Profiler } from "../../lib/debugging/profiler.ts";
import { foldedCalls, toShownCall, whereShown } from "../../lib/help/calls.ts";
import { showLines } from "../../lib/loading/interaction.ts";
import { backtraceOf, runningCalls } from "../../lib/machine/errors/backtrace.ts";
import { TailFrame } from "../../lib/machine/evaluating/calls.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { ADDITION, command, type Family, type Primitive, routine } from "../declare.ts";

function listBreakpoints(m: Machine): void {
  const lines = m.state(Debugger).breakpoints.map(({ key, line, condition }) =>
    `${plain(key)}${line === undefined ? "" : `, line ${line}`}${
      condition === null ? "" : `, if ${describe(condition)}`
    }`
  );
  showLines(m, lines.length > 0 ? lines : ["No breakpoints"]);
}

function toLine(m: Machine, key: string, input: Value): number {
  const line = toInteger(input, 1);
  const lines = m.registry.find(key)?.procedure?.lines;
  const numbers = lines &&
    rowsOf(lines).filter(({ text }) => /^[\s[(]*[^\s;\])[(]/.test(text)).map(({ number }) =>
      number
    );
  if (numbers === undefined || numbers.includes(line)) return line;
  throw badInput(
    input,
    `The instructions of ${plain(key)} are on lines ${numbers[0]} to ${numbers.at(-1)}.`,
  );
}

/** The line may be left out before a condition. */
function setBreakpoint(m: Machine, name?: Value, second?: Value, third?: Value): void {
  if (name === undefined) return listBreakpoints(m);
  const key = fold(toWord(name));
  const entry = m.registry.find(key);
  if (entry?.isPrimitive) {
    throw unusableInput(name, "Only a procedure written in Logo can have a breakpoint.");
  }
  const hasLine = second !== undefined && !isList(second);
  const line = hasLine ? toLine(m, key, second) : undefined;
  const condition = third ?? (hasLine ? null : second ?? null);
  if (!isList(condition)) throw badInput(condition, "A condition goes in brackets.");
  if (entry?.procedure === undefined) showLines(m, [`${plain(key)} is not defined yet.`]);
  const state = m.state(Debugger);
  const others = state.breakpoints.filter((one) => one.key !== key || one.line !== line);
  state.breakpoints = [...others, { key, line, condition }];
}

function removeBreakpoints(m: Machine, name?: Value, line?: Value): void {
  const state = m.state(Debugger);
  const isMeant = (one: Breakpoint): boolean =>
    name === undefined ||
    (one.key === fold(toWord(name)) && (line === undefined || one.line === toInteger(line, 1)));
  if (name !== undefined && !state.breakpoints.some(isMeant)) {
    throw unusableInput(line ?? name, "There is no such breakpoint.");
  }
  state.breakpoints = state.breakpoints.filter((one) => !isMeant(one));
}

function* backtrace({ m }: Caller): Routine {
  yield m.unwind();
  const calls = backtraceOf(m, stackOf(m), pauseStart(m)).map(toShownCall);
  showLines(
    m,
    foldedCalls(
      calls,
      (call) => `${call.number} ${call.procedure ?? "top level"}${whereShown(call)}`,
    ),
  );
}

function* inCall(caller: Caller, input: Value, instructions: Value): Routine {
  const { m } = caller;
  const number = toInteger(input, 0);
  yield m.unwind();
  const [call, hidden] =
    runningCalls(m, stackOf(m), pauseStart(m), (each) => each === number).next().value ?? [];
  if (call === undefined || hidden === undefined) {
    throw badInput(input, "BACKTRACE shows the number of each call.");
  }
  const frame = stackOf(m).frames[call.index];
  const { variables } = m;
  variables.exchange(hidden);
  const start = variables.top;
  // Such a call has no variables of its own, only the values of its inputs.
  if (frame instanceof TailFrame || ("unboundInputs" in frame && frame.unboundInputs)) {
    for (const cell of call.procedure?.signature.cellsIn(variables) ?? []) {
      variables.push(cell, call.inputs.find(([known]) => known === cell)?.[1]);
    }
  }
  const end = variables.top;
  try {
    return yield caller.run(instructions);
  } finally {
    variables.closeScope(start, end);
    variables.exchange(hidden);
  }
}

function* profile(caller: Caller, instructions: Value): Routine {
  const { m } = caller;
  const list = toWordOrList(instructions);
  const profiler = new Profiler(m);
  try {
    yield m.unwind();
    return yield caller.run(list);
  } finally {
    showLines(m, [profiler.finish().trimEnd()]);
  }
}

function moving(move: Move, meaning: string): Primitive {
  const help = `${meaning} Enter alone then repeats the move.
    ? step.${move} ; outside a pause
    Can only use step.${move} in a pause`;
  return routine(`step.${move}`, "", help, function* ({ m }): Routine {
    yield m.unwind();
    yield m.state(Debugger).moveFromPause(move);
  }, { ...ADDITION, gives: "never" });
}

export const debugging: Family = {
  title: "Debugging and profiling",
  primitives: [
    command(
      "breakpoint",
      "name? line? condition?",
      `Pauses whenever the procedure is called or, given a line's number, before that line. A condition in brackets may follow either. With no input, lists the breakpoints.
      ? define "half [[n] [output :n / 2]] (breakpoint "half [:n < 0])
      ? breakpoint
      half, if [:n < 0]`,
      setBreakpoint,
      { ...ADDITION, usual: 1, bare: true, redefines: true, onProcedure: "uses" },
    ),
    command(
      "unbreak",
      "name? line?",
      `Removes a procedure's breakpoints, or just the one at a line. With no input, removes them all.
      ? define "hi [[] [print "hi]] breakpoint "hi unbreak "hi breakpoint
      No breakpoints`,
      removeBreakpoints,
      { ...ADDITION, usual: 1, bare: true, redefines: true, onProcedure: "uses" },
    ),
    moving(
      "over",
      "Goes on from a pause to the next line of the same procedure, or of its caller.",
    ),
    moving("in", "Goes on from a pause to the very next line, even inside a call."),
    moving("out", "Goes on from a pause until the procedure ends, and shows what it outputs."),
    routine(
      "backtrace",
      "",
      `Shows the calls that are under way, innermost first, each with its number, line and inputs.
      ? define "look [[n] [backtrace]] look 3
      0 look: backtrace  ; :n = 3
      1 top level: define "look [[n] [backtrace]] look 3`,
      backtrace,
      { ...ADDITION, gives: "nothing" },
    ),
    routine(
      "incall",
      "number instructions",
      `Runs instructions with the variables of the call that BACKTRACE gives that number, even those that a later call hides.
      ? make "n 1 define "look [[n] [print incall 1 [:n]]] look 2
      1`,
      inCall,
      { ...ADDITION, gives: "result" },
    ),
    routine(
      "profile",
      "instructions",
      `Runs the instructions, and then shows the calls and the time of each procedure, slowest first, and the slowest lines.
      ? if "false [profile [repeat 1000 [ignore iseq 1 1000]]] ; try it with "true`,
      profile,
      { ...ADDITION, gives: "result" },
    ),
  ],
};
