import {
  type Drawing,
  HEIGHT,
  LABEL_ADVANCE,
  type Mark,
  WIDTH,
} from "../../lib/graphics/drawing.ts";
import type { View } from "../../lib/graphics/svg.ts";
import type { Turtle } from "../../lib/graphics/turtle.ts";

/** The manual promises that this much around the centre is always in sight. */
const LEAST_REACH = 100;
const ROOM_TO_GROW = 1.15;
const MOST_LABELS = 500;
/** More than can be rendered in a frame, but few enough not to put off an interrupt. */
const MOST_POINTS_AT_ONCE = 100_000;

/**
 * Chooses the part of the drawing to show. A terminal has few dots, so the view starts close to the
 * centre, and draws back as the turtle goes further.
 */
export class Framing {
  /** The latest labels, which can be shown as real text. */
  labels: (Mark & { kind: "label" })[] = [];
  #marks: readonly Mark[] | undefined;
  #seen = 0;
  #bounds = { left: 0, right: 0, bottom: 0, top: 0 };
  #view: View | undefined;

  #include(x: number, y: number): void {
    const bounds = this.#bounds;
    bounds.left = Math.max(Math.min(bounds.left, x), -WIDTH / 2);
    bounds.right = Math.min(Math.max(bounds.right, x), WIDTH / 2);
    bounds.bottom = Math.max(Math.min(bounds.bottom, y), -HEIGHT / 2);
    bounds.top = Math.min(Math.max(bounds.top, y), HEIGHT / 2);
  }

  #survey(drawing: Drawing): void {
    drawing.seal();
    if (drawing.marks !== this.#marks) {
      [this.#marks, this.#seen, this.#view, this.labels] = [drawing.marks, 0, undefined, []];
      this.#bounds = {
        left: -LEAST_REACH,
        right: LEAST_REACH,
        bottom: -LEAST_REACH,
        top: LEAST_REACH,
      };
    }
    for (let points = 0; this.#seen < drawing.marks.length && points < MOST_POINTS_AT_ONCE;) {
      const mark = drawing.marks[this.#seen++];
      points += "points" in mark ? mark.points.length / 2 : 1;
      if (mark.kind === "label") {
        this.labels.push(mark);
        this.#include(mark.x, mark.y);
        this.#include(
          mark.x + mark.text.length * mark.height * LABEL_ADVANCE,
          mark.y + mark.height,
        );
      } else if (mark.kind !== "region") {
        for (let index = 0; index < mark.points.length; index += 2) {
          this.#include(mark.points[index], mark.points[index + 1]);
        }
      }
    }
    this.labels = this.labels.slice(-MOST_LABELS);
  }

  /** Gives the same object for as long as everything fits in it. */
  viewFor(turtle: Turtle, width: number, height: number): View {
    this.#survey(turtle.drawing);
    this.#include(turtle.x, turtle.y);
    const { left, right, bottom, top } = this.#bounds;
    const view = this.#view;
    if (view?.width === width && view.height === height) {
      const [across, up] = [width / view.scale / 2, height / view.scale / 2];
      const fits = left >= view.x - across && right <= view.x + across && bottom >= view.y - up &&
        top <= view.y + up;
      if (fits) return view;
    }
    const spanOf = (size: number, whole: number): number =>
      Math.min(size * ROOM_TO_GROW, whole * 1.04);
    const scale = Math.min(
      width / spanOf(right - left, WIDTH),
      height / spanOf(top - bottom, HEIGHT),
    );
    return this.#view = { x: (left + right) / 2, y: (bottom + top) / 2, width, height, scale };
  }
}
