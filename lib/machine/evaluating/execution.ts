/** The driver: resumes frames one by one, and acts on the events for which they suspend. */
import { Fault, Halt, LogoError, outsideProcedure, stackOverflow } from "../../data/errors.ts";
import { setRunning } from "../../data/limits.ts";
import type { Value } from "../../data/values.ts";
import type { Work } from "../../data/work.ts";
import { TOP_LEVEL } from "../../workspace/variables.ts";
import { goOn, gotoFault } from "./calls.ts";
import { backtraceOf } from "../errors/backtrace.ts";
import { ErrorHandling, Uncaught } from "../errors/handling.ts";
import { type Event, isActivation, type Outcome, type Routine, SIGNAL } from "./frames.ts";
import type { Machine } from "../machine.ts";
import { asFault, RaisedError } from "../errors/raised.ts";
import { Caller, startRoutine } from "./routines.ts";
import { Stack } from "./stack.ts";

export interface ExecutionOptions {
  readonly signal?: AbortSignal;
  readonly stepLimit?: number;
}

const RETURNS_PER_CHECK = 256;

/** Lists that run lists count towards the depth too, at this many frames to a call. */
const FRAMES_PER_CALL = 8;

export type Task = (caller: Caller) => Routine;

/**
 * Runs a program to its end. Rejects with a {@link RaisedError}, a {@link Halt}, the signal's
 * reason, or a {@link LogoError} for the step limit. Another run may start while this one waits,
 * provided that it ends first, and that any signal of its own follows this one's.
 */
export function execute(
  m: Machine,
  program: Task,
  options: ExecutionOptions = {},
): Promise<Value | undefined> {
  const outer = m.execution;
  const execution = new Execution(
    m,
    options.signal ?? outer?.signal ?? new AbortController().signal,
  );
  const result = execution.run(program, options.stepLimit ?? Infinity);
  if (outer !== undefined) outer.inner = result.then(() => {}, () => {});
  return result;
}

export class Execution {
  readonly stack: Stack;
  readonly errors: ErrorHandling;
  /** The run that this one was started inside. */
  readonly outer: Execution | undefined;
  /** The latest run that was started inside this one. */
  inner: Promise<void> | undefined;
  readonly #m: Machine;
  #cancelWait: (() => void) | undefined;

  constructor(m: Machine, readonly signal: AbortSignal) {
    this.#m = m;
    this.outer = m.execution;
    this.stack = new Stack();
    this.errors = new ErrorHandling(m, this.stack);
  }

  async run(program: Task, stepLimit: number): Promise<Value | undefined> {
    const m = this.#m;
    const { scheduler, variables } = m;
    const outer = { stepLimit: scheduler.stepLimit, top: variables.top };
    const cancel = (): void => {
      scheduler.wake();
      this.#cancelWait?.();
    };
    this.signal.throwIfAborted();
    this.signal.addEventListener("abort", cancel);
    m.execution = this;
    m.control.stoppedAt = [];
    scheduler.limitSteps(Math.min(outer.stepLimit, scheduler.stepsTaken + stepLimit));
    if (this.outer === undefined) scheduler.startSlice();
    try {
      this.#push(program);
      for (;;) {
        setRunning(m);
        const stop = this.#spin();
        setRunning(undefined);
        if (stop.kind === "done") return stop.value;
        await this.#giveWay(stop);
      }
    } catch (error) {
      if (error instanceof Uncaught) throw error.error;
      const isStop = !(error instanceof Halt) || error.reason === "limit" || this.signal.aborted;
      m.control.stoppedAt = isStop ? backtraceOf(m, this.stack) : [];
      throw error;
    } finally {
      setRunning(undefined);
      this.signal.removeEventListener("abort", cancel);
      m.event = m.output = undefined;
      this.stack.adopt(m.saved);
      this.stack.unwind(0);
      variables.unbind(outer.top);
      variables.trim();
      m.execution = this.outer;
      scheduler.limitSteps(outer.stepLimit);
      scheduler.interjections.length = 0;
    }
  }

  /** Makes a program the next thing to run. */
  #push(program: Task): void {
    const caller = new Caller(this.#m, 0, TOP_LEVEL);
    this.stack.push({ resume: () => startRoutine(caller, program(caller)) });
  }

  #pushFailure(error: unknown): void {
    this.stack.push({ resume: () => this.#m.fail(error) });
  }

  /** Runs until the program ends or has to wait. */
  #spin(): { kind: "done"; value: Value | undefined } | Event & { kind: "tick" | "wait" } {
    const m = this.#m;
    const { stack } = this;
    let outcome: Outcome = undefined;
    let returns = 0;
    for (;;) {
      try {
        if (outcome === SIGNAL) {
          const event = m.event ?? { kind: "unwind" };
          m.event = undefined;
          stack.adopt(m.saved);
          if (m.needsAttention) m.settle();
          if (event.kind === "tick" || event.kind === "wait") return event;
          outcome = this.#handle(event);
          continue;
        }
        const frame = stack.pop();
        if (frame === undefined) return { kind: "done", value: outcome };
        outcome = frame.resume(outcome, 0);
        // The way back out of a deep recursion has no calls, and must still be interruptible.
        if (outcome !== SIGNAL && ++returns % RETURNS_PER_CHECK === 0 && m.scheduler.refuel()) {
          m.postpone(outcome);
          outcome = m.signal({ kind: "tick" });
        }
      } catch (error) {
        if (error instanceof Uncaught || error instanceof Halt) throw error;
        outcome = m.fail(error);
      }
    }
  }

  async #giveWay(event: Event & { kind: "tick" | "wait" }): Promise<void> {
    const { scheduler, host, variables } = this.#m;
    if (event.kind === "tick") {
      scheduler.memory.endSlice(host.clock.now());
      const hideInputs = this.stack.exposeInputs(variables.top);
      if (hideInputs !== undefined) this.stack.push({ resume: () => void hideInputs() });
    }
    let failure: { error: unknown } | undefined;
    const fail = (error: unknown): void => void (failure ??= { error });
    const waiting = event.kind === "wait" ? event.promise.catch(fail) : undefined;
    try {
      for (const hook of scheduler.idleHooks) await hook();
    } catch (error) {
      fail(error);
    }
    if (!this.signal.aborted) {
      await new Promise<void>((resolve) => {
        this.#cancelWait = resolve;
        (waiting ?? host.clock.nextTurn()).then(resolve);
      });
    }
    await this.inner;
    this.signal.throwIfAborted();
    if (scheduler.isOverLimit) throw new LogoError(16, "Stopped: the step limit was reached");
    if (event.kind === "tick") {
      const fault = this.#checkDepth() ??
        await scheduler.memory.check(this.stack.frames.length, (work) => this.#conduct(work));
      if (fault !== undefined) fail(fault);
      scheduler.startSlice();
    }
    if (failure !== undefined) return this.#pushFailure(failure.error);
    for (const interjection of scheduler.interjections.splice(0).reverse()) {
      this.#push(interjection);
    }
  }

  /** Does the machine's own work in time slices, while the program waits. */
  async #conduct<Result>(work: Work<Result>): Promise<Result> {
    const { scheduler, host: { clock } } = this.#m;
    for (let deadline = clock.now() + scheduler.slice;;) {
      const step = work.next();
      if (step.done) return step.value;
      if (clock.now() < deadline) continue;
      await clock.nextTurn();
      this.signal.throwIfAborted();
      deadline = clock.now() + scheduler.slice;
    }
  }

  #checkDepth(): Fault | undefined {
    const { depth } = this.#m.limits;
    const { calls, frames } = this.stack;
    if (calls <= depth && frames.length <= depth * FRAMES_PER_CALL) return undefined;
    return stackOverflow(`More than ${depth} calls are unfinished. Is a stop rule missing?`);
  }

  #handle(event: Event): Outcome {
    switch (event.kind) {
      case "failure":
        if (event.error instanceof Halt) throw event.error;
        if (event.error instanceof RaisedError) return this.errors.propagate(event.error);
        return this.errors.raise(asFault(event.error));
      case "throw":
        return this.#throw(event);
      case "exit":
      case "goto":
        return this.#leave(event);
      default: {
        const fault = this.#checkDepth();
        return fault && this.errors.raise(fault);
      }
    }
  }

  #throw({ tag, key, value }: Event & { kind: "throw" }): Outcome {
    const catcher = this.stack.findCatcher(key);
    if (catcher < 0) {
      if (key === "toplevel") throw new Halt("toplevel");
      throw new Fault(14, ["Can't find catch tag for ", { print: tag }]);
    }
    this.stack.unwind(catcher + 1);
    return value;
  }

  /** Leaves whatever the innermost procedure is running, to end it or go to one of its lines. */
  #leave(event: Event & { kind: "exit" | "goto" }): Outcome {
    const m = this.#m;
    const { stack } = this;
    const index = stack.frames.findLastIndex(isActivation);
    const frame = stack.frames[index];
    if (index < 0 || !isActivation(frame)) throw outsideProcedure();
    const fault = event.kind === "goto" ? gotoFault(m, frame.procedure, event) : undefined;
    if (fault !== undefined) throw fault;
    stack.unwind(index + 1);
    stack.pop();
    return goOn(m, frame.procedure, frame.index, m.signal(event), 0, frame.base);
  }
}
