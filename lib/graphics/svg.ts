/** A drawing as SVG. PNG and the terminal's picture are rasterised from this too. */
import {
  type Drawing,
  HEIGHT,
  LABEL_FONT_SIZE,
  type Mark,
  type Paint,
  paintOf,
  type Pen,
  WIDTH,
} from "./drawing.ts";

/** The part of the drawing to show, and the image to show it in. */
export interface View {
  /** The point in the middle of the image. */
  readonly x: number;
  readonly y: number;
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  /** Pixels to a step. */
  readonly scale: number;
  /** The least width of a line, in pixels. By default, 1. */
  readonly thinnest?: number;
}

export const WHOLE_VIEW: View = { x: 0, y: 0, width: WIDTH, height: HEIGHT, scale: 1 };

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
/** XML has no way to write most of these. */
const UNWRITABLE = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

export function rounded(number: number): number {
  return Math.round(number * 100) / 100;
}

function escaped(text: string): string {
  return text.replace(UNWRITABLE, " ").replace(/[&<>"]/g, (char) => ENTITIES[char]);
}

function pathThrough(points: readonly number[]): string {
  let path = `M${rounded(points[0])} ${rounded(-points[1])}L`;
  for (let index = 2; index < points.length; index += 2) {
    path += `${index > 2 ? " " : ""}${rounded(points[index])} ${rounded(-points[index + 1])}`;
  }
  // Reading a character joins the pieces, which otherwise take far more room than the text.
  path.charCodeAt(0);
  return path;
}

function strokeAttributes(pen: Pen, background: Paint, { scale, thinnest = 1 }: View): string {
  const width = rounded(Math.max(pen.width, thinnest / scale));
  let attributes = `stroke="${pen.mode === "erase" ? background : pen.paint}"`;
  // An eraser also has to cover the smoothed edges of the line that it goes over.
  if (pen.mode === "erase") attributes += ` stroke-width="${rounded(width + 1.5 / scale)}"`;
  else if (width !== 1) attributes += ` stroke-width="${width}"`;
  if (pen.dashes.length > 0) attributes += ` stroke-dasharray="${pen.dashes.join(" ")}"`;
  if (pen.dashes.length > 0 || pen.mode === "reverse") attributes += ' stroke-linecap="butt"';
  if (pen.mode !== "reverse") return attributes;
  return `${attributes} shape-rendering="crispEdges" style="mix-blend-mode:difference"`;
}

function element(mark: Mark & { kind: "polygon" | "region" | "label" }): string {
  const fill = `fill="${mark.paint}"`;
  if (mark.kind === "polygon") {
    return `<path ${fill} fill-rule="evenodd" d="${pathThrough(mark.points).replace(/L$/, "")}Z"/>`;
  }
  if (mark.kind === "label") {
    const size = rounded(mark.height * LABEL_FONT_SIZE);
    const baseline = rounded(-mark.y - mark.height * 0.2);
    const place = `x="${rounded(mark.x)}" y="${baseline}" font-size="${size}"`;
    return `<text ${place} ${fill} xml:space="preserve">${escaped(mark.text)}</text>`;
  }
  let path = "";
  for (let index = 0; index < mark.runs.length; index += 3) {
    const length = mark.runs[index + 2];
    path += `M${mark.runs[index] - 0.5} ${-mark.runs[index + 1] - 0.5}h${length}v1h${-length}z`;
  }
  return `<path ${fill} d="${path}"/>`;
}

/** Keeps a path well under the ten megabytes at which common XML parsers give up. */
const LONGEST_PATH = 50_000;

/** `isOpaque` says whether to paint the background. Erasing uses its colour either way. */
export function marksToSvg(
  marks: readonly Mark[],
  background: Paint,
  view: View,
  isOpaque: boolean,
): string {
  const [width, height] = [view.width / view.scale, view.height / view.scale];
  // Half a pixel's shift puts whole coordinates in the middle of pixels, where lines are sharp.
  const left = view.x - width / 2 - 0.5 / view.scale;
  const top = -view.y - height / 2 - 0.5 / view.scale;
  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${view.width}" height="${view.height}" viewBox="${left} ${top} ${width} ${height}">`,
  ];
  if (isOpaque) {
    parts.push(
      `<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="${background}"/>`,
    );
  }
  parts.push(
    '<g fill="none" stroke-linecap="round" stroke-linejoin="round" font-family="DejaVu Sans Mono, monospace">',
  );
  for (let index = 0; index < marks.length; index++) {
    const mark = marks[index];
    if (mark.kind !== "line") {
      parts.push(element(mark));
      continue;
    }
    let path = pathThrough(mark.points);
    while (mark.pen.mode !== "reverse" && path.length < LONGEST_PATH) {
      const next = marks[index + 1];
      if (next?.kind !== "line" || next.pen !== mark.pen) break;
      path += pathThrough(next.points);
      index++;
    }
    parts.push(`<path ${strokeAttributes(mark.pen, background, view)} d="${path}"/>`);
  }
  parts.push("</g>", "</svg>", "");
  return parts.join("\n");
}

export function toSvg(drawing: Drawing): string {
  return marksToSvg(drawing.marks, paintOf(drawing.background), WHOLE_VIEW, true);
}
