/**
 * TURTLE.SPEED: a turtle that can be watched.
 *
 * Each move is made at once, as ever, so the drawing is the same at any speed. It is also noted
 * here, and when the machine next gives way it is played back to whatever shows the drawing. With
 * nothing to show it, nothing is noted and nobody waits.
 */
import type { Machine } from "../machine/machine.ts";
import type { Pen } from "./drawing.ts";
import { type Pose, Turtle } from "./turtle.ts";

/** A move or a turn. The pen is undefined if it leaves no line. */
interface Motion {
  readonly from: Pose;
  readonly x: number;
  readonly y: number;
  readonly degrees: number;
  readonly pen: Pen | undefined;
  readonly duration: number;
}

export interface PenStroke {
  readonly pen: Pen;
  readonly x1: number;
  readonly y1: number;
  readonly x2: number;
  readonly y2: number;
}

/** How far the turtle has got, and the lines to show over the drawing as it was before it set out. */
export interface Moment {
  readonly pose: Pose;
  readonly lines: readonly PenStroke[];
}

/** These are in milliseconds. */
const FRAME = 30;
const LONGEST_MOTION = 10_000;
/** Turning this far takes as long as a step. */
const DEGREES_PER_STEP = 3;

function momentAt(motions: readonly Motion[], time: number): Moment {
  const lines: PenStroke[] = [];
  let [pose, left] = [motions[0].from, time];
  for (const { from, x, y, degrees, pen, duration } of motions) {
    const share = Math.min(left / duration, 1);
    const [x2, y2] = [from.x + (x - from.x) * share, from.y + (y - from.y) * share];
    pose = { ...from, x: x2, y: y2, heading: from.heading + degrees * share };
    if (pen !== undefined) lines.push({ pen, x1: from.x, y1: from.y, x2, y2 });
    if ((left -= duration) <= 0) break;
  }
  return { pose, lines };
}

export class Pace {
  /** Set by whatever shows the drawing. It shows `moment` or, without one, the drawing as it is. */
  show: ((signal: AbortSignal) => unknown) | undefined;
  moment: Moment | undefined;
  readonly #m: Machine;
  #motions: Motion[] = [];
  /** Time for motions that were each too short to play. */
  #owed = 0;
  #isHooked = false;
  #isNewSpeed = false;

  constructor(m: Machine) {
    this.#m = m;
  }

  /** In steps a second. At 0 the turtle takes no time. */
  setSpeed(speed: number): void {
    const m = this.#m;
    const turtle = m.state(Turtle);
    if (this.show === undefined) return;
    turtle.onMotion = speed === 0 ? undefined : (x1, y1, x, y, degrees) => {
      const steps = Math.hypot(x - x1, y - y1) + Math.abs(degrees) / DEGREES_PER_STEP;
      const duration = Math.min(steps / speed * 1000, LONGEST_MOTION);
      const pen = turtle.isDown && degrees === 0 && turtle.pen.mode === "paint"
        ? turtle.pen
        : undefined;
      const from = { ...turtle.pose, x: x1, y: y1 };
      if (duration > 0) this.#motions.push({ from, x, y, degrees, pen, duration });
      m.scheduler.giveWaySoon();
    };
    m.scheduler.giveWaySoon();
    // It comes before the hooks that would show the finished line.
    if (!this.#isHooked) {
      m.scheduler.idleHooks.unshift(() => m.execution && this.play(m.execution.signal));
    }
    this.#isHooked = this.#isNewSpeed = true;
  }

  async play(signal: AbortSignal): Promise<void> {
    const { clock } = this.#m.host;
    const motions = this.#motions.splice(0);
    // The first move must find the drawing on show as it was before.
    if (this.#isNewSpeed) await this.show?.(signal);
    this.#isNewSpeed = false;
    if (motions.length === 0) return;
    const duration = motions.reduce((sum, motion) => sum + motion.duration, 0);
    const time = this.#owed += duration;
    if (time < FRAME) return;
    const start = clock.now();
    try {
      for (let passed = 0; passed < time && !signal.aborted; passed = clock.now() - start) {
        this.moment = momentAt(motions, duration * passed / time);
        await this.show?.(signal);
        await clock.sleep(Math.max(Math.min(FRAME, start + time - clock.now()), 0), signal);
      }
    } finally {
      this.moment = undefined;
    }
    await this.show?.(signal);
    // Time that painting took is made up for by the next motions.
    this.#owed = signal.aborted ? 0 : Math.max(time - (clock.now() - start), -FRAME);
  }
}
