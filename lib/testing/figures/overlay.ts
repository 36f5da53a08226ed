/** A picture of a comparison: the program's figure over the model's, with the differences marked. */
import type { Mark, Paint, Pen, ReadonlyDrawing } from "../../graphics/drawing.ts";
import { Svg } from "../../graphics/formats/svg.ts";
import type { Comparison } from "./comparison.ts";
import type { Figure } from "./figure.ts";
import { placeSegment, type Placing } from "./placing.ts";
import { boundsOf } from "./segments.ts";

export interface Style {
  readonly part: "model" | "drawn" | "missing" | "extra";
  readonly caption: string;
  readonly pen: Pen;
  /** For filled areas, which are pale so that strokes show on them. */
  readonly tint: Paint;
}

function pen(paint: Paint, width: number, dashes: number[] = []): Pen {
  return { paint, width, dashes, mode: "paint" };
}

/** From the bottom up. They differ in more than colour. */
export const STYLES: readonly Style[] = [
  { part: "model", caption: "the model", pen: pen("#d4d7dd", 8), tint: "#eef0f3" },
  { part: "drawn", caption: "your drawing", pen: pen("#1c2430", 1.5), tint: "#d5dae2" },
  { part: "missing", caption: "missing", pen: pen("#d1242f", 3, [6, 3]), tint: "#f8c9cc" },
  { part: "extra", caption: "extra", pen: pen("#0969da", 3.5), tint: "#bcd9fb" },
];

const WORLD = { width: 440, height: 330 };
const MARGIN = 30;
const LABEL_HEIGHT = 14;
const LARGEST_SCALE = 4;
/** Of a layer with more, only some are shown, to keep a page small. */
const MOST_SEGMENTS = 10_000;

function fitting(figures: readonly Figure[]): Placing {
  const [left, bottom, right, top] = boundsOf(
    figures.flatMap((figure) => [...figure.values()].flatMap(({ segments }) => segments)),
  );
  const scale = Math.min(
    (WORLD.width - 2 * MARGIN) / (right - left),
    (WORLD.height - 2 * MARGIN) / (top - bottom),
    LARGEST_SCALE,
  );
  return { from: [(left + right) / 2, (bottom + top) / 2], to: [0, 0], scale, angle: 0 };
}

function marksOf(
  figure: Figure,
  { part, pen, tint }: Style,
  placing: Placing,
  fills: boolean,
): Mark[] {
  const layers = [...figure.values()].filter(({ kind }) => (kind === "fills") === fills);
  return layers.flatMap(({ text, segments, slack }) => {
    const stride = Math.ceil(segments.length / MOST_SEGMENTS);
    const width = Math.min(slack, 2) * placing.scale + 0.5;
    const own = fills ? { ...pen, paint: tint, width, dashes: [] } : pen;
    const marks: Mark[] = [];
    let points: number[] = [];
    for (let index = 0; index < segments.length; index += stride) {
      const [x, y, ...end] = placeSegment(placing, segments[index]);
      if (text !== undefined) {
        // A wrong label stands where the right one should, and both have to be read.
        const lift = part === "missing" ? LABEL_HEIGHT : 0;
        marks.push({ kind: "label", paint: pen.paint, x, y: y + lift, height: LABEL_HEIGHT, text });
      } else if (points.at(-2) === x && points.at(-1) === y) points.push(...end);
      else marks.push({ kind: "line", pen: own, points: points = [x, y, ...end] });
    }
    return marks;
  });
}

export function overlaySvg(comparison: Comparison): string {
  const placing = fitting([comparison.model, comparison.drawn]);
  const marks = [true, false].flatMap((fills) =>
    STYLES.flatMap((style) => marksOf(comparison[style.part], style, placing, fills))
  );
  const background = { percentages: [100, 100, 100] } as const;
  const drawing: ReadonlyDrawing = { marks, background, world: WORLD };
  const svg = new Svg();
  const body = marks.flatMap((mark) => [
    ...svg.serialize({ mark, from: 0, to: mark.kind === "line" ? mark.points.length : 0 }),
  ]);
  return svg.head(drawing) + body.join("") + svg.tail();
}
