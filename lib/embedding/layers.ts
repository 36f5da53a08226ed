/** Shows an embedder the drawing as it grows, at a cost in proportion to what is new. */
import { paintOf, type ReadonlyDrawing } from "../graphics/drawing.ts";
import { type DrawingPiece, DrawingReader } from "../graphics/drawing_reader.ts";
import { Svg } from "../graphics/formats/svg.ts";
import type { Turtle } from "../graphics/turtle.ts";
import { untilAborted } from "../streams/input.ts";
import { hostFailed } from "./streams.ts";

/**
 * What has been drawn since the last layer. It is empty if the turtle has only moved or turned.
 *
 * @example
 * ```ts
 * import { type DrawingLayer, Logo } from "../../mod.ts";
 *
 * const layers: DrawingLayer[] = [];
 * await using logo = new Logo({ onDraw: (layer) => void layers.push(layer) });
 * await logo.run("forward 50 wait 1 right 90 forward 50");
 * console.log(layers.map(({ blend }) => blend)); // ["copy", "source-over"]
 * ```
 */
export interface DrawingLayer {
  /** An SVG document, the size of the whole picture. */
  readonly svg: string;
  /**
   * How it goes with the layers before it, as a canvas's `globalCompositeOperation`: `copy`
   * replaces them, `source-over` lies over them, and `difference` is for PENREVERSE.
   */
  readonly blend: "copy" | "source-over" | "difference";
}

/** A browser takes long over a big layer, and cannot be interrupted meanwhile. */
const LONGEST_LAYER = 8000;

function reverses({ mark }: DrawingPiece): boolean {
  return mark.kind === "line" && mark.pen.mode === "reverse";
}

export class Layers {
  readonly #show: (layer: DrawingLayer) => unknown;
  #reader = new DrawingReader();
  /** A piece that did not belong in the last layer. */
  #held: DrawingPiece | undefined;
  #background = "";
  #changes = 0;
  #showing: Promise<unknown> | undefined;

  constructor(show: (layer: DrawingLayer) => unknown) {
    this.#show = show;
  }

  /** Shows what is new, waiting for each layer before the next. */
  async catchUp(turtle: Turtle, signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      if (this.#showing === undefined) {
        const layer = this.#next(turtle);
        if (layer === undefined) return;
        this.#showing = Promise.resolve(layer).then(this.#show).catch(hostFailed)
          .finally(() => this.#showing = undefined);
      }
      await untilAborted(this.#showing, signal);
    }
  }

  #next({ drawing, changes }: Turtle): DrawingLayer | undefined {
    if (changes === 0) return undefined;
    const isFirst = this.#restarts(drawing);
    let piece = this.#held ?? this.#reader.next();
    if (!isFirst && piece === undefined && changes === this.#changes) return undefined;
    this.#changes = changes;
    const isReversing = !isFirst && piece !== undefined && reverses(piece);
    const format = new Svg(isFirst);
    let svg = format.head(drawing);
    while (piece !== undefined && reverses(piece) === isReversing && svg.length < LONGEST_LAYER) {
      for (const text of format.serialize(piece)) svg += text;
      piece = this.#reader.next();
    }
    this.#held = piece;
    const blend = isFirst ? "copy" : isReversing ? "difference" : "source-over";
    return { svg: svg + format.tail(), blend };
  }

  /** Erasing takes the background's colour, so a new background means starting again. */
  #restarts(drawing: ReadonlyDrawing): boolean {
    const background = paintOf(drawing.background);
    if (background !== this.#background) this.#reader = new DrawingReader();
    this.#background = background;
    if (!this.#reader.restarts(drawing)) return false;
    this.#held = undefined;
    return true;
  }
}
