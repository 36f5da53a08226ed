/**
 * Holds a machine to its memory limit, between time slices.
 *
 * A machine that has the heap to itself is charged for the heap's growth, once garbage is collected.
 * One that shares it is charged by a census of its own data, which is taken only when the heap has
 * grown enough, while that machine ran, for it to be over its limit.
 */
import { Fault, stackOverflow } from "../../data/errors.ts";
import { outOfSpace } from "../../data/limits.ts";
import { forgetMeasures } from "../../data/words.ts";
import type { Work } from "../../data/work.ts";
import type { Machine } from "../machine.ts";

/** With this many frames, a full heap is put down to recursion. */
const DEEP_STACK = 100_000;

/** V8 needs room to collect in, and a program may pass its limit by half before it is ended. */
const USABLE_SHARE = 0.45;
/** A heap that is smaller than this fits anywhere, so the system is not asked for its limits. */
const SMALL_HEAP = 24e6;
/** With less than this share of its capacity left, the process is about to run out. */
const LAST_RESERVE = 0.2;

/** Bytes a millisecond that a slice is taken to have kept, if the heap's size is unknown or has dropped. */
const FASTEST_GROWTH = 1e6;
const LEAST_GROWTH = 1e5;
/** New arrays come this much faster, until so many bytes of them have to be moved by a collection. */
const BURST_SPEED = 4;
const BURST_BYTES = 64e6;
const SHORTEST_SLICE = 2;

export class MemoryWatch {
  readonly #m: Machine;
  readonly #ownsHeap: boolean;
  #baseline = Infinity;
  #capacity: number | undefined;
  /** The charge at the latest memory error, which a handler must be allowed to work beside. */
  #reported = 0;
  /** The latest census, and the most that the heap can have grown by since, in this machine's slices. */
  #counted = 0;
  #growth = 0;
  #sliceStart = { time: 0, used: 0 };

  constructor(m: Machine, ownsHeap: boolean) {
    this.#m = m;
    this.#ownsHeap = ownsHeap;
  }

  /** Milliseconds in which a program passes its limit by about a quarter, or a third if that is tiny. */
  get longestSlice(): number {
    const room = this.#m.limits.memory / 4;
    const burst = Math.min(room, BURST_BYTES);
    return Math.max((burst / BURST_SPEED + room - burst) / FASTEST_GROWTH, SHORTEST_SLICE);
  }

  startSlice(time: number): void {
    const { variables, propertyLists, registry, host: { memory } } = this.#m;
    variables.sweepUnused();
    propertyLists.sweep((list) => !list.isEmpty);
    registry.sweep((entry) => entry.definition !== undefined || entry.wasParsed);
    if (!this.#ownsHeap) this.#sliceStart = { time, used: memory.used() ?? 0 };
    // One slice is enough to make tens of megabytes.
    else if (this.#baseline === Infinity) this.#baseline = memory.used() ?? Infinity;
  }

  endSlice(time: number): void {
    if (this.#ownsHeap) return;
    const used = this.#m.host.memory.used();
    const elapsed = Math.max(time - this.#sliceStart.time, 1);
    this.#growth += used === undefined
      ? elapsed * FASTEST_GROWTH
      : Math.max(used - this.#sliceStart.used, elapsed * LEAST_GROWTH);
  }

  /** Gives the error to raise, if there is one. `conduct` does work without holding others up. */
  async check(
    frames: number,
    conduct: (work: Work<number>) => Promise<number>,
  ): Promise<Fault | undefined> {
    const m = this.#m;
    const used = m.host.memory.used() ?? Infinity;
    if (used > SMALL_HEAP && used < Infinity) {
      this.#capacity ??= used + (m.host.memory.available?.() ?? Infinity);
    }
    const limit = Math.min(m.limits.memory, (this.#capacity ?? Infinity) * USABLE_SHARE);
    const allowed = Math.max(limit, this.#reported + limit / 16);
    const charge = this.#ownsHeap
      ? this.#heapGrowth(used, limit, allowed)
      : await this.#ownShare(used, limit, conduct);
    m.bytesInProgress = 0;
    if (charge === undefined) return this.#ownsHeap ? undefined : this.#exhaustion(used);
    if (charge <= limit) this.#reported = 0;
    if (charge <= allowed) return undefined;
    this.#reported = charge;
    const detail = `The program uses more than ${
      Number((limit / 1e6).toPrecision(3))
    } MB of memory.`;
    // The first error can always be caught, however far one step has overshot.
    if (charge > limit * 1.5 && allowed > limit) return new Fault(34, "out of memory", { detail });
    return frames > DEEP_STACK ? stackOverflow(detail) : outOfSpace(detail);
  }

  #heapGrowth(used: number, limit: number, allowed: number): number {
    const { variables, host: { memory } } = this.#m;
    this.#baseline = Math.min(this.#baseline, used);
    if (used - this.#baseline <= allowed) return used - this.#baseline;
    variables.trim();
    forgetMeasures();
    memory.collect();
    // Raising the error a little early saves collecting again and again near the limit.
    return (memory.used() ?? 0) - this.#baseline + limit / 32;
  }

  async #ownShare(
    used: number,
    limit: number,
    conduct: (work: Work<number>) => Promise<number>,
  ): Promise<number | undefined> {
    if (used <= limit) return used;
    if (this.#growth < Math.max(limit - this.#counted, limit / 8)) return undefined;
    const { census } = await import("./census.ts");
    this.#m.variables.trim();
    this.#growth = 0;
    return this.#counted = Math.min(await conduct(census(this.#m, limit * 2)), used);
  }

  /** Machines that are each within their limits can fill the process. The larger ones then give way. */
  #exhaustion(used: number): Fault | undefined {
    const { memory } = this.#m.host;
    const most = (this.#capacity ?? Infinity) * (1 - LAST_RESERVE);
    if (used <= most || this.#counted + this.#growth < most / 16) return undefined;
    memory.collect();
    return (memory.used() ?? 0) > most * 0.9
      ? outOfSpace("The process is running out of memory.")
      : undefined;
  }
}
