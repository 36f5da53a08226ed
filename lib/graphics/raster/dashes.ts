import type { Canvas } from "./canvas.ts";
import { sharesWithin } from "../edges.ts";
import { Stroke } from "./strokes.ts";
import type { DrawingWork } from "../work.ts";

/** A dash that goes round a corner overlaps itself by this many pixels, which hides the seam. */
const OVERLAP = 0.75;

/** Draws the segments of one dashed line, in order. The pattern runs on around corners. */
export class DashedStroke {
  readonly #canvas: Canvas;
  readonly #width: number;
  readonly #stroke: Stroke;
  /** Where each dash and gap ends, from the start of the pattern. */
  readonly #ends: number[];
  #travelled = 0;
  #direction: [number, number] | undefined;

  constructor(canvas: Canvas, width: number, lengths: readonly number[]) {
    this.#canvas = canvas;
    this.#width = width;
    this.#stroke = new Stroke(canvas, width);
    let end = 0;
    // An odd pattern is used twice, with dashes and gaps changing places.
    this.#ends = (lengths.length % 2 ? [...lengths, ...lengths] : lengths).map((one) => end += one);
    canvas.cost += lengths.length;
  }

  *segment(x1: number, y1: number, x2: number, y2: number): DrawingWork {
    const [canvas, ends] = [this.#canvas, this.#ends];
    const length = Math.hypot(x2 - x1, y2 - y1);
    const [origin, earlier] = [this.#travelled, this.#direction];
    const clipDistance = Math.max(canvas.width, canvas.height) + this.#width;
    const shares = sharesWithin(x1, y1, x2 - x1, y2 - y1, clipDistance);
    canvas.cost += 20 + ends.length;
    if (length === 0) return;
    const [dx, dy] = this.#direction = [(x2 - x1) / length, (y2 - y1) / length];
    const period = ends[ends.length - 1];
    this.#travelled = (origin + length) % period;
    if (shares === undefined) return;

    const phase = (origin + shares[0] * length) % period;
    let index = ends.findIndex((end) => end > phase);
    // Distances are from the segment's start.
    let start = shares[0] * length - phase + (ends[index - 1] ?? 0);
    if (index % 2 === 0 && start < 0 && earlier !== undefined) {
      const gap = Math.hypot(dx - earlier[0], dy - earlier[1]) * this.#width / 2;
      if (gap > 2 * OVERLAP) this.#stroke.round(x1, y1, x1, y1);
    }
    for (; start < shares[1] * length; index = (index + 1) % ends.length) {
      const end = start + ends[index] - (ends[index - 1] ?? 0);
      if (index % 2 === 0) {
        const [from, to] = [Math.max(start, -OVERLAP), Math.min(end, length + OVERLAP)];
        this.#stroke.flat(x1 + dx * from, y1 + dy * from, x1 + dx * to, y1 + dy * to);
        // A dash of a very wide line may touch no pixel at all.
        canvas.cost += 10;
        if (canvas.needsPause()) yield;
      }
      start = end;
    }
  }
}
