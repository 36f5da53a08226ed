/** The course of an error: ERRACT first, then CATCH "ERROR, and otherwise out of the run. */
import { Fault, THROWN_WITH_MESSAGE } from "../../data/errors.ts";
import { IN_MESSAGE } from "../../data/printer.ts";
import { isEmpty, type Value } from "../../data/values.ts";
import type { Mention, Outcome, Routine } from "../evaluating/frames.ts";
import type { Machine } from "../machine.ts";
import { backtraceOf, type RunningCall } from "./backtrace.ts";
import { MOST_POSITIONS, RaisedError } from "./raised.ts";
import { Caller, startRoutine } from "../evaluating/routines.ts";
import type { Position, Stack } from "../evaluating/stack.ts";

/** The error that ERRACT is running for. PAUSE prints it, and notes that a person took part. */
export interface Erract {
  readonly error: RaisedError;
  hasPaused: boolean;
}

/** A procedure that throws its own message is blamed as a primitive would be: at its call. */
export function isBlamedOnCaller(fault: Fault): boolean {
  return fault.code === THROWN_WITH_MESSAGE && !("cause" in fault.details);
}

export function raisedAt(
  m: Machine,
  fault: Fault,
  calledName: string,
  positions: Position[],
): RaisedError {
  if (isBlamedOnCaller(fault) && positions[0]?.procedure) positions.shift();
  const { depth, width } = m.printStyle;
  const style = depth === Infinity && width === Infinity
    ? IN_MESSAGE
    : { ...IN_MESSAGE, depth, width };
  return new RaisedError(fault, calledName, positions, style, m.wording);
}

export class ErrorHandling {
  erract: Erract | undefined;
  readonly #m: Machine;
  readonly #stack: Stack;
  #repair: Erract & { readonly value: Value; readonly call: Mention | undefined } | undefined;

  constructor(m: Machine, stack: Stack) {
    this.#m = m;
    this.#stack = stack;
  }

  #locate(fault: Fault, most = MOST_POSITIONS): RaisedError {
    return raisedAt(this.#m, fault, this.#stack.calledName, this.#stack.positions(most));
  }

  /** Throws the error, as {@link Uncaught}, if nothing takes it. */
  raise(fault: Fault): Outcome {
    const m = this.#m;
    const stack = this.#stack;
    const handler = m.special.erract.value;
    if (handler === undefined || isEmpty(handler) || fault.isFatal) {
      const catcher = this.#catcherOf(fault);
      // ERROR names one place.
      const isBrief = catcher >= 0 && stack.frames[catcher].takeError === undefined;
      const error = this.#locate(fault, isBrief ? 2 : MOST_POSITIONS);
      const visit = catcher < 0 && !fault.isFatal ? m.watching.visitAtError(error) : undefined;
      if (visit === undefined) return this.#deliver(error, catcher);
      const caller = new Caller(m, 0, stack.base);
      return startRoutine(
        caller,
        (function* (): Routine {
          yield* visit(caller);
          throw error;
        })(),
      );
    }
    const error = this.#locate(fault);
    if (this.#failedAgain(fault)) {
      const loop = new Fault(fault.code, "Erract loop", { detail: error.message });
      return this.propagate(this.#locate(loop));
    }
    m.control.lastError = error;
    const caller = new Caller(m, 0, stack.base);
    return startRoutine(caller, this.#runErract(caller, handler, error));
  }

  #addBacktrace(error: RaisedError): void {
    const calls = backtraceOf(this.#m, this.#stack);
    const isBlamed = ({ line }: RunningCall): boolean => line === error.positions[0]?.line;
    error.backtrace = calls.slice(Math.max(calls.findIndex(isBlamed), 0));
  }

  #failedAgain(fault: Fault): boolean {
    const repair = this.#repair;
    this.#repair = undefined;
    return repair !== undefined && !repair.hasPaused && fault.details.datum === repair.value &&
      this.#stack.top?.call === repair.call;
  }

  *#runErract(caller: Caller, handler: Value, error: RaisedError): Routine {
    const { variables, special } = this.#m;
    const stack = this.#stack;
    const failed = stack.top;
    const outer = this.erract;
    const erract = this.erract = { error, hasPaused: false };
    const hideInputs = stack.exposeInputs(variables.top);
    const start = variables.top;
    variables.push(special.erract, undefined);
    const end = variables.top;
    let value: Value | undefined;
    try {
      value = yield caller.run(handler);
    } finally {
      variables.closeScope(start, end);
      hideInputs?.();
      this.erract = outer;
    }
    const { fault } = error;
    const mayRepair = fault.code === 7 || fault.details.lacksValue;
    const repaired = value !== undefined && mayRepair ? failed?.repair?.(fault, value) : undefined;
    if (value === undefined || repaired === undefined) throw error;
    this.#repair = { ...erract, value, call: failed?.call };
    stack.pop();
    stack.push(repaired);
  }

  /** Unwinds to whatever takes errors. Throws the error if nothing does. */
  propagate(error: RaisedError): undefined {
    return this.#deliver(error, this.#catcherOf(error.fault));
  }

  #catcherOf(fault: Fault): number {
    return fault.isFatal ? -1 : this.#stack.findCatcher("error");
  }

  #deliver(error: RaisedError, catcher: number): undefined {
    const isReported = this.#stack.frames[catcher]?.takeError !== undefined || catcher < 0;
    if (isReported && error.backtrace.length === 0) this.#addBacktrace(error);
    if (catcher < 0) throw new Uncaught(error);
    this.#stack.unwind(catcher + 1);
    const frame = this.#stack.frames[catcher];
    if (frame.takeError === undefined) this.#m.control.lastError = error;
    else frame.takeError(error);
    if (error.fault.code <= 2) this.#m.variables.trim();
    return undefined;
  }
}

/** Carries an error out of the run, past the code that would otherwise raise it again. */
export class Uncaught {
  constructor(readonly error: RaisedError) {}
}
