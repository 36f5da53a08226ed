/** Labels on a canvas. The font is monospaced, so a label is a row of outlines that can be reused. */
import { cosDegrees, sinDegrees } from "../../data/trigonometry.ts";
import type { Host } from "../../host/host.ts";
import type { PolygonFiller } from "./polygons.ts";
import type { Canvas } from "./canvas.ts";
import {
  type Label,
  LABEL_ADVANCE,
  LABEL_DESCENT,
  LABEL_FONT_SIZE,
  stretchOf,
} from "../drawing.ts";
import { type GlyphOutline, loadFont, type Typeface } from "./glyphs.ts";
import { printable } from "../formats/text_writer.ts";
import { columnOf, rowOf, type View } from "../view.ts";
import type { DrawingWork } from "../work.ts";

/** A character with its accents or, since its letters join and run leftwards, a run of Arabic. */
const PIECE = /\p{sc=Arabic}(?:[\p{sc=Arabic}\p{M} ]{0,98}\p{sc=Arabic})?|.\p{M}{0,4}/gsu;
const PIECES_AT_ONCE = 32;
const MOST_CACHED = 2000;

/** These are shares of the font's size. */
const ADVANCE = LABEL_ADVANCE / LABEL_FONT_SIZE;
const SLANT = 0.2;
const BOLD_SHIFT = 0.05;

export class LabelRenderer {
  readonly #host: Host;
  readonly #outlines = new Map<string, GlyphOutline>();
  #font: Typeface | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Reading the font is slow, so this also reads for the pieces that come next. */
  *#cacheOutlines(pieces: readonly string[]): DrawingWork {
    while (this.#font === undefined) yield loadFont(this.#host).then((font) => this.#font = font);
    if (this.#outlines.size > MOST_CACHED) this.#outlines.clear();
    const unknown = [...new Set(pieces)].filter((piece) => !this.#outlines.has(piece));
    this.#font(unknown).forEach((outline, index) => this.#outlines.set(unknown[index], outline));
    yield;
  }

  *write(label: Label, view: View, canvas: Canvas, filler: PolygonFiller): DrawingWork {
    const { height, angle = 0, font } = label;
    const size = height * LABEL_FONT_SIZE * view.scale;
    const [cos, sin] = [size * cosDegrees(angle), size * sinDegrees(angle)];
    const [left, bottom] = [columnOf(view, label.x), rowOf(view, label.y)];
    const slant = font?.isItalic ? SLANT : 0;
    const stretch = stretchOf(font);
    const rise = LABEL_DESCENT / LABEL_FONT_SIZE;
    const place = (along: number, down: number): [number, number] => {
      const [u, v] = [(along - down * slant) * stretch, down - rise];
      return [left + u * cos - v * sin, bottom + u * sin + v * cos];
    };
    const trace = (loop: readonly number[], start: number): void => {
      let [x1, y1] = place(start + loop[loop.length - 2], loop[loop.length - 1]);
      for (let index = 0; index < loop.length; index += 2) {
        const [x2, y2] = place(start + loop[index], loop[index + 1]);
        filler.addEdge(x1, y1, x2, y2);
        [x1, y1] = [x2, y2];
      }
    };

    const pieces = printable(label.text).match(PIECE) ?? [];
    canvas.cost += 10 * label.text.length;
    let end = 0;
    for (const [index, piece] of pieces.entries()) {
      const start = end;
      end += ADVANCE * (piece.length === 1 ? 1 : piece.match(/\P{M}/gu)?.length ?? 1);
      const [x, y] = place(start, 0);
      const reach = size * Math.max(stretch, 1) * (end - start + 1.5);
      if (x < -reach || y < -reach || x > view.width + reach || y > view.height + reach) continue;
      if (!this.#outlines.has(piece)) {
        yield* this.#cacheOutlines(pieces.slice(index, index + PIECES_AT_ONCE));
      }
      for (const loop of this.#outlines.get(piece) ?? []) {
        trace(loop, start);
        if (font?.isBold) trace(loop, start + BOLD_SHIFT);
      }
      filler.fill("nonzero");
      if (canvas.needsPause()) yield;
    }
  }
}
