/** When code moves from the walker to the compiler, and back. The machine works without one. */
import type { Block } from "../evaluating/blocks.ts";
import type { Outcome } from "../evaluating/frames.ts";
import type { Machine } from "../machine.ts";
import type { Procedure } from "../procedure.ts";
import type { Stretch } from "./loop_entry.ts";

/** What a unit is made from. */
export type Source = Procedure | Block | Stretch;

export type Code = (depth: number, base: number, ...inputs: unknown[]) => Outcome;

export interface Unit {
  /** A procedure's takes all its inputs or, once those are bound, the index of the line to start at. */
  readonly code: Code;
  readonly takesInputs: boolean;
  /** The registry's generation when this was last found to be current. */
  readonly generation: number;
  /** Whether what it was compiled against still holds. */
  isCurrent(): boolean;
}

export interface Compilable {
  /** Times that it has been walked since it was last compiled. */
  runs: number;
  /** How many times the usual number of runs it must wait. */
  patience: number;
  unit: Unit | undefined;
}

/** Gives undefined for code that it leaves to the walker. */
export type Compile = (m: Machine, code: Source) => Unit | undefined;

/** At first, when the walker itself has yet to be optimised, compiling pays this soon. */
export const RUNS_UNTIL_HOT = 16;

/**
 * A program that keeps making code may run each piece only a few times. So the wait grows with the
 * units made so far, until walking has surely cost as much as compiling would.
 */
const UNITS_AT_EASE = 128;
const MOST_CAUTION = 128;

/** Code that keeps going stale is compiled ever less often. */
const BACK_OFF = 4;

/** Counts a run, and gives the unit to use for it if there is one. */
export function unitOf(m: Machine, code: Source): Unit | undefined {
  const { unit } = code;
  if (unit === undefined) {
    const wait = m.runsUntilHot * Math.max(code.patience, m.caution);
    return ++code.runs > wait ? compile(m, code) : undefined;
  }
  if (unit.generation === m.registry.generation || unit.isCurrent()) return unit;
  return code.unit = backOff(code);
}

function compile(m: Machine, code: Source): Unit | undefined {
  m.caution = Math.min(1 + (++m.unitsMade / UNITS_AT_EASE) ** 2, MOST_CAUTION) | 0;
  return code.unit = m.compile?.(m, code) ?? backOff(code);
}

function backOff(code: Compilable): undefined {
  code.runs = 0;
  code.patience *= BACK_OFF;
  return undefined;
}
