/** What the turtle has drawn, as a list of marks. Coordinates are in steps, with y upwards. */
import { type Color, toBytes } from "../data/color.ts";
import { DEFAULT_WORLD, type World } from "./world.ts";

/** `#rrggbb`. */
export type Paint = string;
export type PenMode = "paint" | "erase" | "reverse";

export interface Pen {
  readonly paint: Paint;
  readonly width: number;
  readonly mode: PenMode;
  /** Lengths drawn and skipped in turn. Empty for a solid line. */
  readonly dashes: readonly number[];
}

export interface Font {
  readonly family: string;
  readonly isBold: boolean;
  readonly isItalic: boolean;
  /** The factor by which it is widened. */
  readonly stretch?: number;
}

export interface Line {
  readonly kind: "line";
  readonly pen: Pen;
  /** x and y in turn. */
  readonly points: number[];
}

export interface Polygon {
  readonly kind: "polygon";
  readonly paint: Paint;
  readonly points: readonly number[];
  /** Without it, an area that the outline goes round twice is left empty. */
  readonly rule?: "nonzero";
}

export interface Region {
  readonly kind: "region";
  readonly paint: Paint;
  /** x, y and length in turn, in whole steps. */
  readonly runs: readonly number[];
}

export interface Label {
  readonly kind: "label";
  readonly paint: Paint;
  /** The bottom left corner. */
  readonly x: number;
  readonly y: number;
  readonly height: number;
  readonly text: string;
  /** Degrees clockwise about the corner. */
  readonly angle?: number;
  readonly font?: Font;
}

export type Mark = Line | Polygon | Region | Label;

/** Label text is DejaVu Sans Mono, whose size, advance and descent are these shares of its height. */
export const LABEL_FONT_SIZE = 0.86;
export const LABEL_ADVANCE = 0.518;
export const LABEL_DESCENT = 0.2;

/** About how wide text in a proportional font is, beside the same in a monospaced one. */
const PROPORTIONAL_WIDTH = 0.82;

/** How much to widen the monospaced font, so that it takes the room that another would. */
export function stretchOf(font: Font | undefined): number {
  if (font === undefined) return 1;
  return font.stretch ?? (/mono|courier|consol|fixed/i.test(font.family) ? 1 : PROPORTIONAL_WIDTH);
}

/** Renderers take a label or a pen pattern in one go, so neither may be huge. */
export const LONGEST_LABEL = 10_000;
export const MOST_DASHES = 1000;

/** An array that keeps growing is copied again and again, so a long line starts a new one. */
const LONGEST_LINE = 2000;

const BYTES_PER_MARK = 200;
/** Eight, and the room that a growing array keeps spare. */
export const BYTES_PER_NUMBER = 10;

export function paintOfRgb(rgb: number): Paint {
  return `#${(1 << 24 | rgb).toString(16).slice(1)}`;
}

export function paintOf(color: Color): Paint {
  const [red, green, blue] = toBytes(color);
  return paintOfRgb(red << 16 | green << 8 | blue);
}

export function bytesOf(paint: Paint): number[] {
  return [1, 3, 5].map((start) => parseInt(paint.slice(start, start + 2), 16));
}

/** In pixels. An eraser also has to cover the smoothed edges of the line that it goes over. */
export function strokeWidth({ width, mode }: Pen, scale = 1): number {
  return Math.max(width * scale, 1) + (mode === "erase" ? 1.5 : 0);
}

/** A reversing line has flat ends, so that the next can start there, unless this leaves nothing. */
export function isDot(points: readonly number[]): boolean {
  return points.length === 4 && points[0] === points[2] && points[1] === points[3];
}

/** What marks share is counted for each, since an image file repeats it for each. */
function sizeOf(mark: Mark): number {
  if (mark.kind === "label") return BYTES_PER_MARK + 2 * mark.text.length;
  const numbers = mark.kind === "region" ? mark.runs : mark.points;
  const dashes = mark.kind === "line" ? mark.pen.dashes.length : 0;
  return BYTES_PER_MARK + BYTES_PER_NUMBER * (numbers.length + dashes);
}

/** A drawing, as renderers see it. */
export interface ReadonlyDrawing {
  /** Marks are only added, and only the last may grow. Clearing makes a new array. */
  readonly marks: readonly Mark[];
  readonly background: Color;
  readonly world: World;
}

export class Drawing implements ReadonlyDrawing {
  marks: Mark[] = [];
  background: Color = { number: 0, percentages: [0, 0, 0] };
  world = DEFAULT_WORLD;
  /** An estimate of the memory that the marks take. */
  bytes = 0;
  #growing: Line | undefined;

  clear(): void {
    this.marks = [];
    this.bytes = 0;
    this.#growing = undefined;
  }

  /** The drawing as it is now, whatever is drawn later. */
  snapshot(): ReadonlyDrawing {
    const marks = this.marks.slice();
    const growing = this.#growing;
    if (growing !== undefined) {
      marks[marks.length - 1] = { ...growing, points: [...growing.points] };
    }
    return { marks, background: this.background, world: this.world };
  }

  /** Takes over the marks and background of another drawing, in place of its own. */
  replace({ marks, bytes, background }: Drawing): void {
    this.clear();
    Object.assign(this, { marks, bytes, background });
  }

  add(mark: Mark): void {
    this.marks.push(mark);
    this.bytes += sizeOf(mark);
    this.#growing = undefined;
  }

  addSegment(pen: Pen, x1: number, y1: number, x2: number, y2: number): void {
    const points = this.#growing?.pen === pen ? this.#growing.points : undefined;
    if (points !== undefined && points.length < LONGEST_LINE) {
      if (points[points.length - 2] === x1 && points[points.length - 1] === y1) {
        points.push(x2, y2);
        this.bytes += 2 * BYTES_PER_NUMBER;
        return;
      }
    }
    const line: Line = { kind: "line", pen, points: [x1, y1, x2, y2] };
    this.add(line);
    // Reversing segments stay apart, so that going over one again undoes it.
    if (pen.mode !== "reverse") this.#growing = line;
  }
}
