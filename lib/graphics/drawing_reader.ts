import type { Mark, ReadonlyDrawing } from "./drawing.ts";
import { DEFAULT_WORLD } from "./world.ts";

/** Of a line, the points from one index up to another. Any other mark comes whole. */
export interface DrawingPiece {
  readonly mark: Mark;
  /** Above 0, this is the last point of the line's previous piece. */
  readonly from: number;
  readonly to: number;
}

const LONGEST_PIECE = 2000;

/** Goes through a drawing that may still be growing, and gives each part of it once. */
export class DrawingReader {
  #marks: readonly Mark[] | undefined;
  #world = DEFAULT_WORLD;
  #index = 0;
  /** How much has been given of the line at that index. */
  #given = 0;

  /** Goes back to the start if the drawing is new, cleared or resized, and tells whether it did. */
  restarts({ marks, world }: ReadonlyDrawing): boolean {
    const isResized = world.width !== this.#world.width || world.height !== this.#world.height;
    if (marks === this.#marks && !isResized) return false;
    [this.#marks, this.#world, this.#index, this.#given] = [marks, world, 0, 0];
    return true;
  }

  /** Undefined when it has caught up with the drawing last shown to {@link restarts}. */
  next(): DrawingPiece | undefined {
    for (const marks = this.#marks ?? []; this.#index < marks.length;) {
      const mark = marks[this.#index];
      if (mark.kind !== "line") {
        this.#index++;
        return { mark, from: 0, to: 0 };
      }
      if (this.#given < mark.points.length) {
        const from = Math.max(this.#given - 2, 0);
        this.#given = Math.min(from + LONGEST_PIECE, mark.points.length);
        return { mark, from, to: this.#given };
      }
      if (this.#index === marks.length - 1) break;
      this.#index++;
      this.#given = 0;
    }
    return undefined;
  }
}
