/**
 * A drawing as plain geometry: where there is ink, with nothing of how it got there.
 *
 * A figure has layers, each of which is a set of segments and is compared with the layer of the same
 * name. The strokes are one. Filled areas are another, as hatching a step apart. Each text that was
 * labelled is one more, with a point for each place that it stands in.
 */
import type { Work } from "../../data/work.ts";
import {
  type Line,
  paintOf,
  type Polygon,
  type ReadonlyDrawing,
  type Region,
} from "../../graphics/drawing.ts";
import {
  apartFrom,
  boundsOf,
  keyOf,
  lengthOf,
  type Segment,
  SEGMENTS_AT_ONCE,
} from "./segments.ts";

export interface Layer {
  readonly kind: "strokes" | "fills" | "label";
  /** For a label. */
  readonly text?: string;
  readonly segments: readonly Segment[];
  /** How far from its true edge a fill may end: the hatching's own spacing, and a wide pen. */
  readonly slack: number;
}

/** By name. No layer is empty. */
export type Figure = ReadonlyMap<string, Layer>;

/** How near a reversing pen must pass to take a line away. */
const SAME_LINE = 0.01;

function segmentsOf({ points }: Line): Segment[] {
  const segments: Segment[] = [];
  for (let end = 2; end < points.length; end += 2) {
    segments.push([points[end - 2], points[end - 1], points[end], points[end + 1]]);
  }
  return segments;
}

function hatchRegion({ runs }: Region): Segment[] {
  const segments: Segment[] = [];
  for (let at = 0; at < runs.length; at += 3) {
    segments.push([runs[at], runs[at + 1], runs[at] + runs[at + 2] - 1, runs[at + 1]]);
  }
  return segments;
}

function* hatchPolygon({ points, rule }: Polygon): Work<Segment[]> {
  const rows = new Map<number, { x: number; turn: number }[]>();
  for (let at = 0; at < points.length; at += 2) {
    const next = (at + 2) % points.length;
    const [x1, y1, x2, y2] = [points[at], points[at + 1], points[next], points[next + 1]];
    // Half steps keep clear of the corners, which are mostly at whole ones.
    for (let y = Math.ceil(Math.min(y1, y2) - 0.5) + 0.5; y < Math.max(y1, y2); y++) {
      const row = rows.get(y) ?? [];
      row.push({ x: x1 + (x2 - x1) * (y - y1) / (y2 - y1), turn: Math.sign(y2 - y1) });
      rows.set(y, row);
    }
    if (at % SEGMENTS_AT_ONCE === 0) yield;
  }
  const segments: Segment[] = [];
  for (const [y, row] of rows) {
    let winding = 0;
    for (const [index, { x, turn }] of row.sort((a, b) => a.x - b.x).entries()) {
      const isInside = rule === "nonzero" ? winding !== 0 : winding % 2 !== 0;
      if (isInside && x - row[index - 1].x > SAME_LINE) segments.push([row[index - 1].x, y, x, y]);
      winding += turn;
    }
  }
  return segments;
}

/** Segments, of which each is kept once however often it is drawn. */
class Ink {
  readonly #segments = new Map<string, Segment>();

  get segments(): Segment[] {
    return [...this.#segments.values()];
  }

  get size(): number {
    return this.#segments.size;
  }

  add(segments: readonly Segment[]): void {
    for (const segment of segments) this.#segments.set(keyOf(segment), segment);
  }

  *erase(eraser: readonly Segment[], reach: number): Work<void> {
    const [left, bottom, right, top] = boundsOf(eraser);
    const touched = this.#takeOut(([x1, y1, x2, y2]) =>
      Math.max(x1, x2) >= left - reach && Math.min(x1, x2) <= right + reach &&
      Math.max(y1, y2) >= bottom - reach && Math.min(y1, y2) <= top + reach
    );
    this.add(yield* apartFrom(touched, eraser, reach));
  }

  /** A reversing pen takes away what it goes along, and draws where there was nothing. */
  *reverse(stroke: Segment): Work<void> {
    const [x, y, dx, dy] = [stroke[0], stroke[1], stroke[2] - stroke[0], stroke[3] - stroke[1]];
    const most = SAME_LINE * lengthOf(stroke);
    const isInLine = (pointX: number, pointY: number): boolean =>
      Math.abs((pointX - x) * dy - (pointY - y) * dx) <= most;
    const inLine = this.#takeOut((one) => isInLine(one[0], one[1]) && isInLine(one[2], one[3]));
    this.add(yield* apartFrom(inLine, [stroke], SAME_LINE));
    this.add(yield* apartFrom([stroke], inLine, SAME_LINE));
  }

  #takeOut(isWanted: (segment: Segment) => boolean): Segment[] {
    const taken: Segment[] = [];
    this.#segments.forEach((segment, key) => {
      if (!isWanted(segment)) return;
      taken.push(segment);
      this.#segments.delete(key);
    });
    return taken;
  }
}

/** HOME with the pen down leaves a dot if the turtle is there already, which nobody means. */
function withoutHomeDot(segments: Segment[]): Segment[] {
  const dots = segments.filter((segment) => lengthOf(segment) === 0);
  const isStray = dots.length === 1 && Math.hypot(...dots[0]) < SAME_LINE;
  return isStray ? segments.filter((segment) => segment !== dots[0]) : segments;
}

export function* figureOf({ marks, background }: ReadonlyDrawing): Work<Figure> {
  const [strokes, fills] = [new Ink(), new Ink()];
  const labels = new Map<string, Ink>();
  let [widestPen, floodSlack] = [1, 0];
  for (const mark of marks) {
    if (mark.kind === "polygon") fills.add(yield* hatchPolygon(mark));
    else if (mark.kind === "region") {
      fills.add(hatchRegion(mark));
      floodSlack = widestPen / 2;
    } else if (mark.kind === "label") {
      const text = mark.text.trim();
      const ink = labels.get(text) ?? new Ink();
      const point: Segment = [mark.x, mark.y, mark.x, mark.y];
      // A label is erased by writing it again in the background's colour.
      const count = ink.size;
      if (mark.paint === paintOf(background)) yield* ink.erase([point], SAME_LINE);
      if (ink.size === count) ink.add([point]);
      if (text !== "") labels.set(text, ink);
    } else if (mark.pen.mode === "paint") {
      strokes.add(segmentsOf(mark));
      widestPen = Math.max(widestPen, mark.pen.width);
    } else if (mark.pen.mode === "reverse") {
      for (const stroke of segmentsOf(mark)) yield* strokes.reverse(stroke);
    } else {
      const reach = Math.max(mark.pen.width, 1) / 2;
      for (const ink of [strokes, fills]) yield* ink.erase(segmentsOf(mark), reach);
    }
    yield;
  }
  const layers: Layer[] = [
    { kind: "strokes", segments: withoutHomeDot(strokes.segments), slack: 0 },
    { kind: "fills", segments: fills.segments, slack: 1 + floodSlack },
    ...[...labels].map(([text, { segments }]): Layer => ({
      kind: "label",
      text,
      segments,
      slack: 0,
    })),
  ];
  return new Map(
    layers.filter(({ segments }) => segments.length > 0)
      .map((layer) => [`${layer.kind} ${layer.text ?? ""}`, layer]),
  );
}
