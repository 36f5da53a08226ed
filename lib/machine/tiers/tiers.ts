/** When code moves from the walker to the compiler, and back. The machine works without one. */
import type { Block } from "../evaluating/blocks.ts";
import type { Outcome } from "../evaluating/frames.ts";
import type { Machine } from "../machine.ts";
import type { Procedure } from "../procedure.ts";
import type { LoopEntry } from "./loop_entry.ts";

/** What a unit is made from. */
export type UnitSource = Procedure | Block | LoopEntry;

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
  backOff: number;
  unit: Unit | undefined;
}

/** Gives undefined for code that it leaves to the walker. */
export type CompileUnit = (m: Machine, code: UnitSource) => Unit | undefined;

/** At first, when the walker itself has yet to be optimised, compiling pays this soon. */
const RUNS_UNTIL_HOT = 16;

/** Each time that some code is refused or goes stale, it waits this many times as long. */
const BACK_OFF_FACTOR = 4;

/**
 * A program that keeps making code may run each piece only a few times. So all code waits longer as
 * more units are made: twice as long after this many, and so on with the square, up to a limit.
 */
const UNITS_BEFORE_BACK_OFF = 128;
const MOST_GLOBAL_BACK_OFF = 128;

export class Tiers {
  runsUntilHot = RUNS_UNTIL_HOT;
  readonly #m: Machine;
  #unitsMade = 0;
  #globalBackOff = 1;

  constructor(m: Machine, public compile: CompileUnit | undefined) {
    this.#m = m;
  }

  /** Counts a run, and gives the unit to use for it if there is one. */
  unitOf(code: UnitSource): Unit | undefined {
    const { unit } = code;
    if (unit === undefined) {
      const wait = this.runsUntilHot * Math.max(code.backOff, this.#globalBackOff);
      return ++code.runs > wait ? this.#compile(code) : undefined;
    }
    if (unit.generation === this.#m.registry.generation || unit.isCurrent()) return unit;
    return code.unit = backOff(code);
  }

  #compile(code: UnitSource): Unit | undefined {
    const wanted = 1 + (++this.#unitsMade / UNITS_BEFORE_BACK_OFF) ** 2;
    this.#globalBackOff = Math.min(wanted, MOST_GLOBAL_BACK_OFF) | 0;
    return code.unit = this.compile?.(this.#m, code) ?? backOff(code);
  }
}

function backOff(code: Compilable): undefined {
  code.runs = 0;
  code.backOff *= BACK_OFF_FACTOR;
  return undefined;
}
