/** Paints a drawing's marks on a browser's canvas. */
import {
  isDot,
  type Label,
  LABEL_ADVANCE,
  LABEL_DESCENT,
  LABEL_FONT_SIZE,
  type Line,
  type Paint,
  strokeWidth,
} from "../../lib/graphics/drawing.ts";
import type { DrawingPiece } from "../../lib/graphics/drawing_reader.ts";

/** Its units are steps, from the middle, with y downwards. */
type Context = OffscreenCanvasRenderingContext2D;

export interface Surface {
  readonly background: Paint;
  /** The width in steps of one of the screen's pixels. A thinner line could vanish between them. */
  readonly thinnest: number;
}

/** A path that crosses itself often is slow to stroke, so a long line is stroked so many numbers at a time. */
const LONGEST_PATH = 16;

function trace(context: Context, points: readonly number[], from: number, to: number): void {
  context.beginPath();
  for (let index = from; index < to; index += 2) context.lineTo(points[index], -points[index + 1]);
}

function paintLine(
  context: Context,
  { pen, points }: Line,
  from: number,
  to: number,
  { background, thinnest }: Surface,
): void {
  const isReversing = pen.mode === "reverse";
  context.strokeStyle = pen.mode === "erase" ? background : pen.paint;
  context.lineWidth = Math.max(strokeWidth(pen), thinnest);
  context.lineCap = pen.dashes.length > 0 || (isReversing && !isDot(points)) ? "butt" : "round";
  context.lineJoin = "round";
  context.globalCompositeOperation = isReversing ? "difference" : "source-over";
  context.setLineDash(pen.dashes);
  const stride = pen.dashes.length > 0 ? to : isReversing ? 2 : LONGEST_PATH;
  for (let start = from; start + 2 < to; start += stride) {
    trace(context, points, start, Math.min(start + stride + 2, to));
    // A canvas draws nothing for a path with no length.
    if (isDot(points)) context.lineTo(points[0] + 0.01, -points[1]);
    context.stroke();
  }
  context.globalCompositeOperation = "source-over";
}

function paintLabel(context: Context, { x, y, height, text, angle = 0, font }: Label): void {
  const family = font
    ? `${/^[\w-]+$/.test(font.family) ? font.family : JSON.stringify(font.family)}, `
    : "";
  context.save();
  context.font = `${font?.isItalic ? "italic " : ""}${font?.isBold ? "bold " : ""}${
    height * LABEL_FONT_SIZE
  }px ${family}"DejaVu Sans Mono", monospace`;
  context.translate(x, -y);
  context.rotate(angle * Math.PI / 180);
  if (font?.stretch) {
    context.scale(
      [...text].length * height * LABEL_ADVANCE * font.stretch / context.measureText(text).width,
      1,
    );
  }
  context.fillText(text, 0, -height * LABEL_DESCENT);
  context.restore();
}

export function paintPiece(
  context: Context,
  { mark, from, to }: DrawingPiece,
  surface: Surface,
): void {
  if (mark.kind === "line") return paintLine(context, mark, from, to, surface);
  context.fillStyle = mark.paint;
  if (mark.kind === "label") return paintLabel(context, mark);
  if (mark.kind === "polygon") {
    trace(context, mark.points, 0, mark.points.length);
    return context.fill(mark.rule ?? "evenodd");
  }
  const { runs } = mark;
  for (let index = 0; index < runs.length; index += 3) {
    context.fillRect(runs[index] - 0.5, -runs[index + 1] - 0.5, runs[index + 2], 1);
  }
}
