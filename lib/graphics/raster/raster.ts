/**
 * A drawing as pixels. A {@link Raster} keeps up with the drawing by painting only what is new, and
 * can be left off at any pause and taken up again.
 */
import type { Host } from "../../host/host.ts";
import { PolygonFiller } from "./polygons.ts";
import { Canvas, inFrontOf, pixelOf } from "./canvas.ts";
import { DashedStroke } from "./dashes.ts";
import type { Line, Polygon, ReadonlyDrawing, Region } from "../drawing.ts";
import { isDot, paintOf, strokeWidth } from "../drawing.ts";
import { type DrawingPiece, DrawingReader } from "../drawing_reader.ts";
import { LabelRenderer } from "./labels.ts";
import { Stroke } from "./strokes.ts";
import { columnOf, rowOf, type View, wholeView } from "../view.ts";
import type { DrawingWork } from "../work.ts";
import type { World } from "../world.ts";

/** Dashes any finer, in pixels, could not be told from a line. */
const FINEST_PATTERN = 0.01;
const COST_PER_MARK = 50;

export interface RasterStyle {
  /** No smoothing, so that every pixel has the colour of some mark. */
  readonly isCrisp: boolean;
  readonly hasLabels: boolean;
}

export class Raster {
  readonly #canvas: Canvas;
  readonly #labels: LabelRenderer | undefined;
  #reader = new DrawingReader();
  #filler: PolygonFiller | undefined;
  #stroke: Stroke | DashedStroke | undefined;
  /** Painting that has been started and has paused. */
  #painting: DrawingWork | undefined;
  /** Whether the background has got into the pixels, by way of a reversing pen. */
  #hasReversed = false;

  constructor(host: Host, readonly view: View, { isCrisp, hasLabels }: RasterStyle) {
    this.#canvas = new Canvas(view.width, view.height, isCrisp);
    this.#labels = hasLabels ? new LabelRenderer(host) : undefined;
  }

  /** A raster of the whole world, which is `old` unless that has another size. */
  static ofWorld(host: Host, world: World, isCrisp: boolean, old?: Raster): Raster {
    if (old?.view.width === world.width && old.view.height === world.height) return old;
    return new Raster(host, wholeView(world), { isCrisp, hasLabels: true });
  }

  get #polygons(): PolygonFiller {
    return this.#filler ??= new PolygonFiller(this.#canvas);
  }

  get bytes(): number {
    return this.#canvas.pixels.byteLength + (this.#filler?.bytes ?? 0);
  }

  /** The index of the pixel at a point, counted row by row from the top. Undefined outside. */
  indexAt(x: number, y: number): number | undefined {
    const { view, view: { width, height } } = this;
    const [column, row] = [columnOf(view, Math.round(x)), rowOf(view, Math.round(y))];
    const isInside = column >= 0 && column < width && row >= 0 && row < height;
    return isInside ? row * width + column : undefined;
  }

  /** The opaque pixel at an index. */
  pixelAt(index: number): number {
    return inFrontOf(this.#canvas.pixels[index], this.#canvas.background);
  }

  /** Every opaque pixel. Seen as bytes, they are RGBA. */
  copyPixels(): Int32Array {
    const { pixels, background } = this.#canvas;
    const copy = new Int32Array(pixels.length);
    for (let index = 0; index < copy.length; index++) {
      copy[index] = inFrontOf(pixels[index], background);
    }
    return copy;
  }

  /** Paints until there is nothing left, whatever happens to the drawing during pauses. */
  *catchUp(drawing: ReadonlyDrawing): DrawingWork {
    for (;;) {
      this.#prepare(drawing);
      const step = (this.#painting ??= this.#paintPieces()).next();
      if (step.done) return void (this.#painting = undefined);
      yield step.value;
    }
  }

  #prepare(drawing: ReadonlyDrawing): void {
    const canvas = this.#canvas;
    const background = pixelOf(paintOf(drawing.background));
    if (background !== canvas.background && this.#hasReversed) this.#reader = new DrawingReader();
    canvas.background = background;
    if (!this.#reader.restarts(drawing)) return;
    canvas.pixels.fill(0);
    canvas.cost += canvas.pixels.length >> 3;
    // An outline may have been left half traced.
    if (this.#painting !== undefined) this.#filler = undefined;
    this.#painting = undefined;
    this.#hasReversed = false;
  }

  *#paintPieces(): DrawingWork {
    const canvas = this.#canvas;
    for (let piece; (piece = this.#reader.next()) !== undefined;) {
      const { mark } = piece;
      if (mark.kind === "line") yield* this.#paintLine(mark, piece);
      else {
        canvas.setInk(mark.paint);
        if (mark.kind === "polygon") yield* this.#paintPolygon(mark);
        else if (mark.kind === "region") yield* this.#paintRegion(mark);
        else if (this.#labels !== undefined) {
          yield* this.#labels.write(mark, this.view, canvas, this.#polygons);
        }
      }
      canvas.cost += COST_PER_MARK;
      if (canvas.needsPause()) yield;
    }
  }

  #startLine({ pen }: Line): Stroke | DashedStroke {
    const { scale } = this.view;
    const width = strokeWidth(pen, scale);
    this.#canvas.setInk(pen.paint, pen.mode);
    this.#hasReversed ||= pen.mode === "reverse";
    return pen.dashes.some((length) => length * scale > FINEST_PATTERN)
      ? new DashedStroke(this.#canvas, width, pen.dashes.map((length) => length * scale))
      : new Stroke(this.#canvas, width);
  }

  *#paintLine(line: Line, { from, to }: DrawingPiece): DrawingWork {
    const { view } = this;
    const { points, pen } = line;
    const stroke = this.#stroke = from > 0 && this.#stroke || this.#startLine(line);
    for (let index = from; index + 2 < to; index += 2) {
      const x1 = columnOf(view, points[index]), y1 = rowOf(view, points[index + 1]);
      const x2 = columnOf(view, points[index + 2]), y2 = rowOf(view, points[index + 3]);
      if (stroke instanceof DashedStroke) yield* stroke.segment(x1, y1, x2, y2);
      else if (pen.mode === "reverse" && !isDot(points)) stroke.flat(x1, y1, x2, y2);
      else stroke.round(x1, y1, x2, y2);
      if (this.#canvas.needsPause()) yield;
    }
  }

  *#paintPolygon({ points, rule }: Polygon): DrawingWork {
    const [view, filler] = [this.view, this.#polygons];
    for (let index = 0; index < points.length; index += 2) {
      const next = (index + 2) % points.length;
      filler.addEdge(
        columnOf(view, points[index]),
        rowOf(view, points[index + 1]),
        columnOf(view, points[next]),
        rowOf(view, points[next + 1]),
      );
      if (this.#canvas.needsPause()) yield;
    }
    filler.fill(rule ?? "evenodd");
  }

  /** Takes the pixels whose middles are in the region, so that its runs meet without seams. */
  *#paintRegion({ runs }: Region): DrawingWork {
    const [view, canvas] = [this.view, this.#canvas];
    for (let index = 0; index < runs.length; index += 3) {
      const x = runs[index] - 0.5, y = runs[index + 1];
      const left = Math.max(Math.ceil(columnOf(view, x)), 0);
      const right = Math.min(Math.ceil(columnOf(view, x + runs[index + 2])), view.width);
      const bottom = Math.min(Math.ceil(rowOf(view, y - 0.5)), view.height);
      for (let row = Math.max(Math.ceil(rowOf(view, y + 0.5)), 0); row < bottom; row++) {
        canvas.fill(row * view.width + left, row * view.width + right);
      }
      canvas.cost += 4;
      if (canvas.needsPause()) yield;
    }
  }
}
