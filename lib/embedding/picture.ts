/** The turtle and its drawing, as data that an embedder may keep. */
import type { ReadonlyDrawing } from "../graphics/drawing.ts";
import { tidy, type Turtle } from "../graphics/turtle.ts";

/**
 * The turtle at one moment. Places are in steps from the middle of the picture, with y upwards.
 *
 * @example
 * ```ts
 * import { Logo, type TurtleState } from "../../mod.ts";
 *
 * await using logo = new Logo();
 * await logo.run("right 90 forward 50");
 * const { x, y, heading }: TurtleState = logo.turtle();
 * console.log(x, y, heading); // 50 0 90
 * ```
 */
export interface TurtleState {
  /** As XCOR, unless SETSCRUNCH has changed the scale. */
  readonly x: number;
  /** As YCOR, unless SETSCRUNCH has changed the scale. */
  readonly y: number;
  /** Degrees clockwise from straight up. */
  readonly heading: number;
  /** False after HIDETURTLE. */
  readonly isShown: boolean;
  /** False after PENUP. */
  readonly isPenDown: boolean;
  /** The pen's colour, as `#rrggbb`. */
  readonly color: string;
  /** The pen's width, in steps. */
  readonly width: number;
  /** Set by PENPAINT, PENERASE and PENREVERSE. */
  readonly mode: "paint" | "erase" | "reverse";
}

/**
 * One straight stroke of the pen, with the pen as {@link TurtleState} describes it.
 *
 * @example
 * ```ts
 * import { type DrawnLine, Logo } from "../../mod.ts";
 *
 * await using logo = new Logo();
 * await logo.run("repeat 4 [forward 50 right 90]");
 * const lengthOf = ({ x1, y1, x2, y2 }: DrawnLine) => Math.hypot(x2 - x1, y2 - y1);
 * console.log(logo.lines().map(lengthOf)); // [50, 50, 50, 50]
 * ```
 */
export interface DrawnLine extends Pick<TurtleState, "color" | "width" | "mode"> {
  /** The x of its start. */
  readonly x1: number;
  /** The y of its start. */
  readonly y1: number;
  /** The x of its end. */
  readonly x2: number;
  /** The y of its end. */
  readonly y2: number;
}

export function stateOf({ x, y, heading, isShown, isDown, pen }: Turtle): TurtleState {
  return {
    x: tidy(x),
    y: tidy(y),
    heading: tidy(heading) % 360,
    isShown,
    isPenDown: isDown,
    color: pen.paint,
    width: pen.width,
    mode: pen.mode,
  };
}

export function linesOf({ marks }: ReadonlyDrawing): DrawnLine[] {
  const lines: DrawnLine[] = [];
  for (const mark of marks) {
    if (mark.kind !== "line") continue;
    const { paint: color, width, mode } = mark.pen;
    const points = mark.points.map(tidy);
    for (let end = 2; end < points.length; end += 2) {
      const [x1, y1, x2, y2] = points.slice(end - 2, end + 2);
      lines.push({ x1, y1, x2, y2, color, width, mode });
    }
  }
  return lines;
}
