/**
 * CATCH. It takes a throw, and most errors, as the signal passes it on the native stack. That leaves
 * its callers running as they were, which programs that use errors for control rely on for speed.
 */
import { Fault } from "../../data/errors.ts";
import { isEmpty } from "../../data/values.ts";
import { TailFrame } from "../evaluating/calls.ts";
import { isBlamedOnCaller, raisedAt } from "./handling.ts";
import { type Frame, type Outcome, ScopeFrame } from "../evaluating/frames.ts";
import type { Machine } from "../machine.ts";
import type { Position } from "../evaluating/stack.ts";
import { ResultFrame } from "../evaluating/walker.ts";

/** ERROR says nothing of where, at top level. */
export const AT_TOP_LEVEL: Position = { procedure: undefined, line: { list: null } };

function isInTailCall(frame: Frame): boolean {
  return frame instanceof TailFrame || (frame instanceof ResultFrame && frame.isTailCall);
}

export class CatchFrame extends ScopeFrame {
  /** The scope hides ERRACT. `position` is that of the CATCH, if it is known without the frames below. */
  constructor(
    readonly m: Machine,
    readonly catches: string,
    start: number,
    end: number,
    readonly position: Position | undefined,
  ) {
    super(m.variables, start, end);
  }

  intercept(): Outcome {
    const { m } = this;
    const { event } = m;
    const isThrown = event?.kind === "throw" && event.key === this.catches;
    const isFailure = event?.kind === "failure" && this.catches === "error";
    if (!isThrown && !(isFailure && this.#notesError(event.error))) return m.suspendIn(this);
    m.dismiss();
    return this.resume(isThrown ? event.value : undefined);
  }

  /** Tells whether an error is this CATCH's, with nothing more to it, and if so leaves it for ERROR. */
  #notesError(fault: unknown): boolean {
    const { m } = this;
    const handler = m.special.erract.value;
    if (!(fault instanceof Fault) || fault.isFatal || fault.code <= 2) return false;
    if (m.needsAttention || (handler !== undefined && !isEmpty(handler))) return false;
    const skips = isBlamedOnCaller(fault);
    const positions: Position[] = [];
    let name: string | undefined;
    for (const frame of m.saved) {
      if (frame.catches === "error") return false;
      // Which callers in a chain of tail calls are named is for the stack to say.
      if (skips && isInTailCall(frame)) return false;
      name ??= frame.call?.text;
      const { line } = frame;
      if (line !== undefined && positions.length < 2) {
        positions.push({ procedure: frame.procedure, line });
      }
    }
    if (this.position !== undefined) positions.push(this.position);
    if (name === undefined || positions.length < (skips && positions[0]?.procedure ? 2 : 1)) {
      return false;
    }
    m.control.lastError = raisedAt(m, fault, name, positions);
    return true;
  }
}
