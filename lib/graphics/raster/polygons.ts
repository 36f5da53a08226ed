/**
 * Filled outlines on a canvas, in pixels. Each edge adds, to the pixels that it passes through, the
 * change that it makes to the winding number. A running sum along each row then tells how much of
 * every pixel is inside. Nothing is sorted, so the time is that of the edges' length and the area.
 */
import type { Canvas } from "./canvas.ts";

export class PolygonFiller {
  readonly #canvas: Canvas;
  /** A row has a spare cell at its end. All are 0 between outlines. */
  readonly #changes: Float64Array;
  #left = Infinity;
  #right = 0;
  #top = Infinity;
  #bottom = 0;

  constructor(canvas: Canvas) {
    this.#canvas = canvas;
    this.#changes = new Float64Array((canvas.width + 1) * canvas.height);
  }

  get bytes(): number {
    return this.#changes.byteLength;
  }

  /** The edges must make closed loops by the time of {@link fill}. */
  addEdge(x1: number, y1: number, x2: number, y2: number): void {
    const canvas = this.#canvas;
    // From here on, a pixel lies between its number and the next.
    const top = Math.max(Math.min(y1, y2) + 0.5, 0);
    const bottom = Math.min(Math.max(y1, y2) + 0.5, canvas.height);
    canvas.cost += 4;
    if (top >= bottom) return;
    const slope = (x2 - x1) / (y2 - y1);
    const sign = y2 > y1 ? 1 : -1;
    this.#top = Math.min(this.#top, Math.floor(top));
    this.#bottom = Math.max(this.#bottom, Math.ceil(bottom));
    this.#left = Math.min(this.#left, Math.max(Math.floor(Math.min(x1, x2)) - 1, 0));
    this.#right = Math.max(this.#right, Math.min(Math.ceil(Math.max(x1, x2)) + 2, canvas.width));
    for (let row = top | 0; row < bottom; row++) {
      const enter = Math.max(row, top), leave = Math.min(row + 1, bottom);
      const a = x1 + 0.5 + (enter - 0.5 - y1) * slope, b = a + (leave - enter) * slope;
      this.#addToRow(row, Math.min(a, b), Math.max(a, b), sign * (leave - enter));
    }
  }

  /** Spreads a change of winding evenly from one x to another. */
  #addToRow(row: number, from: number, to: number, change: number): void {
    const changes = this.#changes;
    const { width } = this.#canvas;
    const rowStart = row * (width + 1);
    if (to - from < 1e-6) to = from + 1e-6;
    const density = change / (to - from);
    if (from < 0) changes[rowStart] += density * (Math.min(to, 0) - from);
    const end = Math.min(to, width);
    let start = Math.max(from, 0);
    for (let column = start | 0; start < end; start = ++column) {
      const stop = Math.min(column + 1, end);
      const part = density * (stop - start);
      const passed = part * ((start + stop) / 2 - column);
      changes[rowStart + column] += part - passed;
      changes[rowStart + column + 1] += passed;
      this.#canvas.cost += 2;
    }
  }

  /** Inks what is inside the edges, and forgets them. */
  fill(rule: "evenodd" | "nonzero"): void {
    const [canvas, changes] = [this.#canvas, this.#changes];
    const [left, right] = [this.#left, this.#right];
    for (let row = this.#top; row < this.#bottom; row++) {
      const rowStart = row * (canvas.width + 1);
      let winding = 0;
      for (let column = left; column < right; column++) {
        const turns = Math.abs(winding += changes[rowStart + column]);
        const share = rule === "nonzero" || turns <= 1
          ? Math.min(turns, 1)
          : Math.abs(turns - 2 * Math.round(turns / 2));
        if (share > 1e-3) canvas.cover(row * canvas.width + column, share);
      }
      changes.fill(0, rowStart + left, rowStart + right + 1);
      canvas.cost += Math.max(right - left, 1);
    }
    [this.#left, this.#right, this.#top, this.#bottom] = [Infinity, 0, Infinity, 0];
  }
}
