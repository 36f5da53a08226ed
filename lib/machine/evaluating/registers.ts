/**
 * How running code suspends, and the fields that it reads and writes at every step.
 *
 * The walker and compiled code call each other directly. When a call cannot go on, because the
 * native stack is deep, a promise must be awaited, the time slice is over or something is thrown, it
 * records an {@link Event} and returns {@link SIGNAL}. Each caller in turn saves its frame and
 * returns the signal too, until it reaches the driver (see execution.ts). That acts on the event with
 * every frame on the heap, and then resumes them one by one. OUTPUT, GOTO and THROW start the same
 * way, but are stopped short by a procedure or CATCH that they meet on the native stack.
 */
import type { Limits, Meter } from "../../data/limits.ts";
import type { Value } from "../../data/values.ts";
import type { Scheduler } from "../limits/scheduler.ts";
import {
  type Event,
  EXIT,
  type Frame,
  MOST_NATIVE_DEPTH,
  type Outcome,
  SIGNAL,
  type Signal,
} from "./frames.ts";

const UNWIND: Event = { kind: "unwind" };
export const TICK: Event = { kind: "tick" };

/** The depth limit is checked when frames go to the heap. This is little enough for any limit. */
const LEAST_NATIVE_DEPTH = 500;

/** The machine extends this, and does not hold it, so that each register is one load away. */
export abstract class Registers implements Meter {
  /** Steps until the scheduler is next consulted. */
  fuel = 0;
  textMade = 0;
  bytesInProgress = 0;
  /** Why the code is suspending, and the frames that it has saved so far. */
  event: Event | undefined;
  readonly saved: Frame[] = [];
  /** The value of the latest OUTPUT. */
  output: Value | undefined;
  /** Whether code must suspend soon, because some has gone stale or TRACE has something to say. */
  needsAttention = false;
  /** The `depth` beyond which frames go to the heap. */
  readonly mostDepth: number;
  abstract readonly scheduler: Scheduler;

  constructor(readonly limits: Limits) {
    this.mostDepth = Math.min(Math.max(limits.depth, LEAST_NATIVE_DEPTH), MOST_NATIVE_DEPTH) | 0;
  }

  /** Called when the fuel runs out or the native stack is deep. Tells whether to suspend. */
  poll(depth: number): boolean {
    if (this.fuel < 0 && this.scheduler.refuel()) this.event = TICK;
    else if (depth > this.mostDepth) this.event = UNWIND;
    return this.event !== undefined;
  }

  signal(event: Event): Signal {
    this.event = event;
    return SIGNAL;
  }

  /** Suspends only to move the frames to the heap. */
  unwind(): Signal {
    return this.signal(UNWIND);
  }

  /** Suspends until a promise settles, and then goes on with `then`. */
  wait<Result>(promise: Promise<Result>, then: (result: Result) => Outcome): Signal {
    let result: Result;
    this.suspendIn({ resume: () => then(result) });
    return this.signal({ kind: "wait", promise: promise.then((value) => void (result = value)) });
  }

  suspendIn(frame: Frame): Signal {
    this.saved.push(frame);
    return SIGNAL;
  }

  /** Saves a result that is ready, for when the machine goes on. */
  postpone(result: Value | undefined): Signal {
    return this.suspendIn({ resume: () => result, held: result });
  }

  /** Raises an error. This is several times quicker than having JavaScript throw it. */
  fail(error: unknown): Signal {
    return this.signal({ kind: "failure", error });
  }

  /** Ends the running procedure. */
  exit(value: Value | undefined): Signal {
    this.output = value;
    return this.signal(EXIT);
  }

  /** For what takes an event on the native stack: drops the frames that have been saved for it. */
  dismiss(): void {
    const { saved } = this;
    this.event = undefined;
    for (let index = 0; index < saved.length; index++) saved[index].abandon?.();
    while (saved.length > 0) saved.pop();
  }

  /** Suspends for {@link needsAttention}, and then goes on with a result. */
  attend(result: Value | undefined): Signal {
    this.postpone(result);
    return this.unwind();
  }
}
