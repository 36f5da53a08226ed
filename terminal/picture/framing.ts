import { cosDegrees, sinDegrees } from "../../lib/data/trigonometry.ts";
import { type Label, LABEL_ADVANCE, type ReadonlyDrawing } from "../../lib/graphics/drawing.ts";
import { clamp } from "../../lib/graphics/edges.ts";
import { DrawingReader } from "../../lib/graphics/drawing_reader.ts";
import type { Turtle } from "../../lib/graphics/turtle.ts";
import type { View } from "../../lib/graphics/view.ts";
import { DEFAULT_WORLD } from "../../lib/graphics/world.ts";

/** The manual promises that this much around the centre is always in sight. */
const LEAST_REACH = 100;
const ROOM_TO_GROW = 1.15;
const MOST_LABELS = 500;
/** More than can be rendered in a frame, but few enough not to put off an interrupt. */
const MOST_NUMBERS_AT_ONCE = 1_000_000;

/**
 * Chooses the part of the drawing to show. A terminal has few dots, so the view starts close to the
 * centre, and draws back as the turtle goes further.
 */
export class Framing {
  /** The latest labels, which can be shown as real text. */
  labels: Label[] = [];
  /** Whether the view has taken in everything that is drawn. */
  isSettled = true;
  #world = DEFAULT_WORLD;
  readonly #reader = new DrawingReader();
  #bounds = { left: 0, right: 0, bottom: 0, top: 0 };
  #view: View | undefined;

  #include(anyX: number, anyY: number): void {
    const bounds = this.#bounds;
    const x = clamp(anyX, this.#world.width / 2), y = clamp(anyY, this.#world.height / 2);
    bounds.left = Math.min(bounds.left, x);
    bounds.right = Math.max(bounds.right, x);
    bounds.bottom = Math.min(bounds.bottom, y);
    bounds.top = Math.max(bounds.top, y);
  }

  #includeLabel({ x, y, text, height, angle = 0 }: Label): void {
    const length = text.length * height * LABEL_ADVANCE;
    const [sin, cos] = [sinDegrees(angle), cosDegrees(angle)];
    this.#include(x, y);
    this.#include(x + length * cos + height * sin, y - length * sin + height * cos);
  }

  /** A flood that has got to the world's edge is a background, and no reason to draw back. */
  #includeRegion(runs: readonly number[]): void {
    const edge = -(this.#world.width >> 1);
    if (runs.some((x, index) => index % 3 === 0 && x <= edge)) return;
    for (let index = 0; index < runs.length; index += 3) {
      this.#include(runs[index], runs[index + 1]);
      this.#include(runs[index] + runs[index + 2], runs[index + 1]);
    }
  }

  #survey(drawing: ReadonlyDrawing): void {
    if (this.#reader.restarts(drawing)) {
      [this.#view, this.labels, this.#world] = [undefined, [], drawing.world];
      this.#bounds = {
        left: -LEAST_REACH,
        right: LEAST_REACH,
        bottom: -LEAST_REACH,
        top: LEAST_REACH,
      };
    }
    let numbers = 0;
    for (let piece; numbers < MOST_NUMBERS_AT_ONCE && (piece = this.#reader.next());) {
      const { mark, from, to } = piece;
      numbers += 10 + (mark.kind === "region" ? mark.runs.length : to - from);
      if (mark.kind === "label") {
        this.labels.push(mark);
        this.#includeLabel(mark);
      } else if (mark.kind === "region") this.#includeRegion(mark.runs);
      else {
        // A polygon comes whole, and its outline follows unless the pen was up.
        const end = mark.kind === "line" ? to : Math.min(mark.points.length, MOST_NUMBERS_AT_ONCE);
        numbers += end - to;
        for (let index = from; index < end; index += 2) {
          this.#include(mark.points[index], mark.points[index + 1]);
        }
      }
    }
    this.isSettled = numbers < MOST_NUMBERS_AT_ONCE;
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
      width / spanOf(right - left, this.#world.width),
      height / spanOf(top - bottom, this.#world.height),
    );
    return this.#view = { x: (left + right) / 2, y: (bottom + top) / 2, width, height, scale };
  }
}
