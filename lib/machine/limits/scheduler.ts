/** Decides when running code gives way to the event loop, and counts its steps. */
import { STRIDE } from "../../data/work.ts";
import type { Routine } from "../evaluating/frames.ts";
import type { Machine } from "../machine.ts";
import type { MemoryWatch } from "./memory_watch.ts";
import type { Caller } from "../evaluating/routines.ts";
import { stepsForItems } from "../../data/limits.ts";

/** Work that cuts in on the running program, such as KEYACT or a pause from the keyboard. */
export type Interjection = (caller: Caller) => Routine;

export class Scheduler {
  /** Steps between looks at the clock. */
  budget = 256;
  /** Milliseconds between turns of the event loop. Each turn costs V8 some optimised code. */
  slice = 10;
  /** Nodes that the walker has run since {@link chargeForWalking}. */
  nodesWalked = 0;
  /** Called whenever the machine is about to give way. */
  readonly idleHooks: (() => void | Promise<void>)[] = [];
  readonly interjections: Interjection[] = [];

  readonly #m: Machine;
  /** Steps taken before the current grant of fuel. */
  #steps = 0;
  #stepLimit = Infinity;
  #granted = 0;
  #deadline = 0;
  #stepsWhenCharged = 0;
  #wake: AbortController | undefined;

  constructor(m: Machine, readonly memory: MemoryWatch) {
    this.#m = m;
  }

  /** Grants more fuel, and tells whether the code must suspend first. */
  refuel(): boolean {
    this.limitSteps(this.#stepLimit);
    return this.isOverLimit || this.#m.host.clock.now() >= this.#deadline;
  }

  /**
   * Called for each stride of nodes. Code with no call or loop can be of any length, and then counts
   * as work in bulk. Other code must not, since which tier runs it depends on the clock.
   */
  chargeForWalking(): void {
    const strides = this.nodesWalked / STRIDE | 0;
    if (this.stepsTaken - this.#stepsWhenCharged < strides) {
      this.#m.fuel -= stepsForItems(this.nodesWalked);
    }
    this.nodesWalked = 0;
    this.#stepsWhenCharged = this.stepsTaken;
  }

  get stepsTaken(): number {
    return this.#steps + this.#granted - this.#m.fuel;
  }

  get stepLimit(): number {
    return this.#stepLimit;
  }

  /** Sets the count of steps at which code must stop. */
  limitSteps(limit: number): void {
    this.#steps = this.stepsTaken;
    this.#stepLimit = limit;
    // `| 0` keeps the field a small integer, which compiled code decrements fastest.
    this.#m.fuel = this.#granted = Math.min(this.budget, limit - this.#steps) | 0;
  }

  get isOverLimit(): boolean {
    return this.stepsTaken > this.#stepLimit;
  }

  startSlice(): void {
    const now = this.#m.host.clock.now();
    this.#deadline = now + Math.min(this.slice, this.memory.longestSlice);
    this.memory.startSlice(now);
  }

  /** Has running code give way at its next look at the clock. */
  endSlice(): void {
    this.#deadline = 0;
  }

  /** Has it give way at its next step, without that counting as more of them. */
  giveWaySoon(): void {
    this.#steps = this.stepsTaken;
    this.#m.fuel = this.#granted = -1;
    this.endSlice();
  }

  /** Aborts when a wait should end early. Whoever waits must then check, and wait again. */
  get wakeSignal(): AbortSignal {
    return (this.#wake ??= new AbortController()).signal;
  }

  wake(): void {
    const wake = this.#wake;
    this.#wake = undefined;
    wake?.abort();
  }

  interject(interjection: Interjection): void {
    this.interjections.push(interjection);
    this.wake();
  }
}
