import type { Point } from "../data/trigonometry.ts";

/** What a program knows of the mouse, in turtle coordinates. Without a terminal, it never moves. */
export class Mouse {
  place: Point = [0, 0];
  clickPlace: Point = [0, 0];
  /** The button last pressed, from 1 to 3, until BUTTON has output it. */
  button = 0;
  isDown = false;
  /** Whether a top-level line began the asking, so that more of them may follow at the prompt. */
  wasAskedAtTopLevel = false;
  /** Has the terminal report the mouse. There is a promise if it was not doing so. */
  request: (() => Promise<void> | undefined) | undefined;
}
