/**
 * Shares a program's time among its stretches, without reading the clock after each, which would
 * cost more than most of them take. There is no timer that could interrupt, so one is imitated.
 *
 * Each line has an estimate of what one of its stretches takes, from timing one now and then. A slow
 * line is always timed. For the others the estimates are added up, and the stretch that takes the sum
 * past a random mark is charged with all their real time. So each is picked in proportion to its cost.
 */

export interface Estimated {
  /** In whole nanoseconds, which are quicker to add than fractions. */
  estimate: number;
}

const NANOSECONDS_PER_MILLISECOND = 1e6;
const LEAST_ESTIMATE = 4;
const SLOW = 4000;
/** A new line starts here, and so is timed until it has proved quick. */
export const MOST_ESTIMATE = 2 * SLOW;
/** How far an estimate moves towards each new timing. */
const SMOOTHING = 1 / 6;
const FURTHEST_MARK = 64_000;
/** Stretches between one timing and the next. */
const MOST_UNTIMED = 500;

export class Sampler {
  /** Nobody has been charged with the time after this. */
  #chargedUpTo = performance.now();
  #estimatedSince = 0;
  #mark = 0;
  #untimed = 0;
  #isTiming = false;
  #startedAt = 0;
  /** What one reading of the clock takes. */
  #overhead = 0;

  start(line: Estimated): void {
    if (--this.#untimed < 0 || line.estimate > SLOW) this.#startTiming();
  }

  /** Gives the milliseconds to charge to the stretch. It `seemsLong` if it did much work, or waited. */
  end(line: Estimated, seemsLong: boolean): number {
    if (this.#isTiming) return this.#endTiming(line);
    if (seemsLong) {
      return this.#takeSince(
        this.#chargedUpTo + this.#estimatedSince / NANOSECONDS_PER_MILLISECOND,
      );
    }
    return (this.#estimatedSince += line.estimate) > this.#mark ? this.takeRest() : 0;
  }

  /** Gives all the time that has not been charged. */
  takeRest(): number {
    this.#estimatedSince = 0;
    this.#mark = Math.random() * FURTHEST_MARK | 0;
    return this.#takeSince(this.#chargedUpTo);
  }

  #takeSince(start: number): number {
    const time = Math.max(performance.now() - start, 0);
    this.#chargedUpTo += time;
    return time;
  }

  #startTiming(): void {
    const before = this.#untimed < 0 ? performance.now() : undefined;
    this.#startedAt = performance.now();
    this.#isTiming = true;
    if (before === undefined) return;
    this.#overhead = this.#startedAt - before;
    this.#untimed = Math.random() * MOST_UNTIMED | 0;
  }

  #endTiming(line: Estimated): number {
    const time = this.#takeSince(this.#startedAt);
    const taken = Math.min((time - this.#overhead) * NANOSECONDS_PER_MILLISECOND, MOST_ESTIMATE);
    const estimate = line.estimate + (taken - line.estimate) * SMOOTHING;
    line.estimate = Math.max(estimate, LEAST_ESTIMATE) | 0;
    this.#isTiming = false;
    return time;
  }
}
