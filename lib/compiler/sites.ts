/**
 * The places at which compiled code can stop, and the way back from them to the walker.
 *
 * As the compiler goes into a tree, it keeps a chain of {@link FrameState}s: one for each frame that the
 * walker would save at that point. When compiled code stops, the steps of its site turn its
 * temporaries into those frames. If a check failed, they are resumed on the spot, and the walker
 * deals with whatever is unusual. If the code is suspending, they are saved.
 */
import {
  CALL_DEPTH,
  type Frame,
  type Mention,
  type Outcome,
  SIGNAL,
} from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import type { Call } from "../machine/evaluating/names.ts";
import type { Code } from "../machine/tiers/tiers.ts";
import type { Use } from "../machine/evaluating/use.ts";
import type { ReentryPoint } from "./listing.ts";

export type Temps = readonly unknown[];

export interface FrameState {
  readonly frame: (temps: Temps, base: number) => Frame;
  readonly outer: FrameState | undefined;
  /** Whether this or an outer step has bindings to undo. */
  readonly hasScope: boolean;
}

/** A call that runs other Logo code, and so may be part of a deep recursion. */
export class Awaited {
  /** Just after it, if a reentry can start there. */
  mark: ReentryPoint | undefined;
  resumptions = 0;
  reentry: Code | undefined;

  /** `procedureCall` is given for the call of a procedure, and not for that of a list or form. */
  constructor(readonly procedureCall?: { readonly node: Call; readonly use: Use }) {}
}

/** A place at which compiled code can stop. */
export interface Site {
  readonly frames: FrameState | undefined;
  /** The index of the procedure's line. */
  readonly index: number;
  /** The innermost call, with the innermost place. */
  readonly call: Mention | undefined;
  /** Whether the procedure's inputs are only in the first temporaries (see inputs.ts). */
  readonly isUnbound: boolean;
  /** Whether they are there, though a tail call may have ended them as variables. */
  readonly holdsInputs: boolean;
  readonly awaits?: Awaited;
  /** Whether compiling again may do without this stop. */
  readonly isProvisional?: boolean;
}

/** Passes an outcome out through the steps of a site. */
export function follow(
  m: Machine,
  site: Site,
  temps: Temps,
  first: Outcome,
  depth: number,
  base: number,
): Outcome {
  let outcome = first;
  for (let step = site.frames; step !== undefined; step = step.outer) {
    const frame = step.frame(temps, base);
    if (outcome !== SIGNAL) outcome = frame.resume(outcome, depth + CALL_DEPTH);
    else {outcome = frame.intercept === undefined
        ? m.suspendIn(frame)
        : frame.intercept(depth + CALL_DEPTH);}
  }
  return outcome;
}
