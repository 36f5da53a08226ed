/** What FILLED gathers as it runs, in place of the lines that the turtle would draw. */
import { BYTES_PER_NUMBER, Drawing, type Paint, type Pen } from "./drawing.ts";
import { clamp, CLIP_DISTANCE } from "./edges.ts";

export class FilledShape {
  /** Labels and arcs made on the way, which go on top. */
  readonly overlay = new Drawing();
  readonly #corners: number[] = [];

  /** `x` and `y` are where the turtle would be if it did not wrap. */
  constructor(public x: number, public y: number, readonly isAsCanvas: boolean) {
    if (!isAsCanvas) this.addCorner(x, y);
  }

  get bytes(): number {
    return this.overlay.bytes + this.#corners.length * BYTES_PER_NUMBER;
  }

  addCorner(x: number, y: number): void {
    this.#corners.push(clamp(x, CLIP_DISTANCE) || 0, clamp(y, CLIP_DISTANCE) || 0);
  }

  move(dx: number, dy: number, isDown: boolean): void {
    const { x, y } = this;
    [this.x, this.y] = [x + dx, y + dy];
    if (this.isAsCanvas) {
      if (!isDown) return;
      if (this.#corners.at(-2) !== x || this.#corners.at(-1) !== y) this.addCorner(x, y);
    }
    this.addCorner(this.x, this.y);
  }

  /** Fills the shape, and outlines it with the pen. */
  addTo(drawing: Drawing, paint: Paint, pen: Pen, isDown: boolean): void {
    const [points, { isAsCanvas }] = [this.#corners, this];
    if (points.length > 0) {
      points.push(points[0], points[1]);
      drawing.add({ kind: "polygon", paint, points, ...isAsCanvas && { rule: "nonzero" } });
      if (isDown || !isAsCanvas) {
        drawing.add({ kind: "line", pen: { ...pen, mode: "paint" }, points });
      }
    }
    for (const mark of this.overlay.marks) drawing.add(mark);
  }
}
