/**
 * The calls that are under way, with the values of their inputs.
 *
 * Scope is by shallow binding, so a caller's variables are found by going down the variable stack
 * alongside the frames, and noting what each callee hid. A procedure that has made a tail call may
 * have none left, and is shown with the inputs that it was called with, where those are known.
 */
import type { Value } from "../../data/values.ts";
import type { Cell } from "../../workspace/variables.ts";
import { TailFrame } from "../evaluating/calls.ts";
import type { Activation } from "../evaluating/frames.ts";
import type { Position, Stack } from "../evaluating/stack.ts";
import type { Machine } from "../machine.ts";

export interface RunningCall extends Position {
  /** Its frame's index in the stack. */
  readonly index: number;
  /** How many calls are inside it, not counting tail calls that were dropped. */
  readonly number: number;
  /** Those whose values are known. */
  readonly inputs: readonly (readonly [Cell, Value])[];
  /** Between this and the next that is listed: tail calls that were dropped, and calls left out. */
  tailCalls: number;
  omitted: number;
}

/** Of a longer backtrace, only so many calls at each end are listed. */
const INNERMOST = 20;
const OUTERMOST = 5;

function inputsOf(m: Machine, frame: Activation, hidden: Map<Cell, number>): RunningCall["inputs"] {
  const given = frame instanceof TailFrame ? frame.inputs ?? [] : frame.unboundInputs;
  return frame.procedure.signature.cellsIn(m.variables).flatMap((cell, index) => {
    const at = hidden.get(cell);
    const kept = given ? given[index] : at === undefined ? cell.value : m.variables.hidden[at];
    const isRest = frame instanceof TailFrame && index >= frame.procedure.signature.fixedCount;
    const value = kept instanceof WeakRef ? kept.deref() : kept;
    return value === undefined || isRest ? [] : [[cell, value as Value] as const];
  });
}

/** Gives each call below the index `end`, innermost first, and what its callees hide from it. */
export function* runningCalls(
  m: Machine,
  stack: Stack,
  end?: number,
  isWanted: (number: number) => boolean = () => true,
): Generator<[RunningCall, ReadonlyMap<Cell, number>], void> {
  const hidden = new Map<Cell, number>();
  let [top, number] = [m.variables.top, 0];
  let latest: RunningCall | undefined;
  for (const { procedure, line: running, place, index, activation, isLoop } of stack.levels(end)) {
    const dropped = activation instanceof TailFrame ? activation.dropped : 0;
    // One that has only just been called is about to run its first line.
    const line = running ?? (number === 0 ? procedure?.lineAt(0) : undefined);
    if (line !== undefined && !isLoop && isWanted(number++)) {
      const inputs = activation ? inputsOf(m, activation, hidden) : [];
      latest = {
        procedure,
        line,
        place,
        index,
        number: number - 1,
        inputs,
        tailCalls: dropped,
        omitted: 0,
      };
      yield [latest, hidden];
    } else if (latest !== undefined && line !== undefined) {
      latest.tailCalls += dropped + Number(isLoop);
      latest.omitted += Number(!isLoop);
    }
    if (activation === undefined) continue;
    m.variables.noteHidden(activation.base, top, hidden);
    top = Math.min(top, activation.base);
  }
}

export function backtraceOf(m: Machine, stack: Stack, end?: number): RunningCall[] {
  let count = 0;
  for (const { line, isLoop } of stack.levels(end)) if (line !== undefined && !isLoop) count++;
  const isWanted = (number: number): boolean => number < INNERMOST || number >= count - OUTERMOST;
  return Array.from(runningCalls(m, stack, end, isWanted), ([call]) => call);
}
