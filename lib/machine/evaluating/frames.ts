/** What suspended code leaves on the heap, and the reasons for which it suspends. */
import type { Fault } from "../../data/errors.ts";
import type { Value } from "../../data/values.ts";
import type { Place, SourceLine } from "../../syntax/places.ts";
import type { Variables } from "../../workspace/variables.ts";
import type { Procedure } from "../procedure.ts";
import type { RaisedError } from "../errors/raised.ts";

/** Returned in place of a result: the callee has saved its frame, and the caller must do so too. */
export const SIGNAL: unique symbol = Symbol("signal");
export type Signal = typeof SIGNAL;
export type Outcome = Value | undefined | Signal;

/**
 * Whatever runs Logo code passes on two numbers. `depth` estimates the native stack in use, in
 * units of a small compiled function's frame. `base` is the height of the variable stack at which
 * the running procedure's own bindings start.
 *
 * This much depth leaves over a third of V8's stack for the parser and the compilers.
 */
export const MOST_NATIVE_DEPTH = 2400;

/** The depth that the walker takes for one call, and that a routine or form adds to it. */
export const CALL_DEPTH = 4;
export const ROUTINE_DEPTH = 6;

/** Work written as a generator. It yields the outcome of a call, and is given the result. */
export type Routine<Result = Value | undefined | void> = Generator<
  Outcome,
  Result,
  Value | undefined
>;

/** A name where it was typed. */
export interface Mention {
  readonly text: string;
  readonly place: Place | undefined;
}

/** What is left to do once the frames above have given their result. */
export interface Frame {
  resume(result: Value | undefined, depth: number): Outcome;
  /** Used in place of saving the frame, by one that may deal with the event by itself. */
  intercept?(depth: number): Outcome;
  /** Called when a throw or an error passes through. */
  abandon?(): void;
  /** Makes throws with this folded tag stop here. The frame is then resumed. */
  readonly catches?: string;
  /** For a catcher of errors that wants the whole error, and not just what ERROR outputs. */
  takeError?(error: RaisedError): void;
  /** How to go on, if this frame failed and ERRACT's value mends that. */
  repair?(fault: Fault, value: Value): Frame | undefined;
  /** The call that is under way. */
  readonly call?: Mention | undefined;
  /** The line that is running, at top level or in `procedure`. */
  readonly line?: SourceLine | undefined;
  readonly procedure?: Procedure;
  readonly base?: number;
  /** Data that only this frame may be keeping alive. */
  readonly held?: unknown;
}

/** The frame of a procedure, in the line with this index. It is -1 before the first. */
export interface Activation extends Frame {
  readonly procedure: Procedure;
  readonly index: number;
  readonly base: number;
  /** The values of any inputs that it left unbound, first in this array. */
  readonly unboundInputs?: readonly unknown[] | undefined;
  /** Those that it was called with, if they are known, for reports after a tail call has ended them. */
  inputs?: readonly unknown[] | undefined;
  /** Binds any inputs that it left unbound while its callee's hid them. The result undoes that. */
  expose?(): (() => void) | undefined;
}

export function isActivation(frame: Frame): frame is Activation {
  return frame.procedure !== undefined;
}

/** Undoes the bindings from `start` up to `end`. */
export class ScopeFrame implements Frame {
  constructor(readonly variables: Variables, readonly start: number, readonly end: number) {}

  resume(result: Value | undefined): Outcome {
    this.abandon();
    return result;
  }

  abandon(): void {
    this.variables.closeScope(this.start, this.end);
  }
}

export type Event =
  /** Only the native stack needed emptying. */
  | { readonly kind: "unwind" }
  /** The time slice is over. */
  | { readonly kind: "tick" }
  | { readonly kind: "wait"; readonly promise: Promise<void> }
  | { readonly kind: "failure"; readonly error: unknown }
  /** `key` is the tag, folded. */
  | {
    readonly kind: "throw";
    readonly tag: string;
    readonly key: string;
    readonly value: Value | undefined;
  }
  /** OUTPUT or STOP. The value is in the machine's `output`. */
  | { readonly kind: "exit" }
  | { readonly kind: "goto"; readonly tag: string; readonly calledName: string };

/** Frames that have nothing to undo need not be saved for this, since they are never resumed. */
export const EXIT: Event = { kind: "exit" };
