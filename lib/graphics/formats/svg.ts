/** A drawing as SVG. Its `color` is the background's, which is what an eraser draws in. */
import {
  type Font,
  isDot,
  type Label,
  LABEL_ADVANCE,
  LABEL_DESCENT,
  LABEL_FONT_SIZE,
  type Line,
  paintOf,
  type Pen,
  type ReadonlyDrawing,
  strokeWidth,
} from "../drawing.ts";
import type { DrawingPiece } from "../drawing_reader.ts";
import { inBatches, printable, rounded, type TextFormat } from "./text_writer.ts";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const FONTS = "DejaVu Sans Mono, monospace";
const GENERIC_FAMILY = /^(serif|sans-serif|monospace|cursive|fantasy)$/i;

/** Keeps a path well under the ten megabytes at which common XML parsers give up. */
const LONGEST_PATH = 50_000;

export function escaped(text: string): string {
  return printable(text).replace(/[&<>"]/g, (char) => ENTITIES[char]);
}

/** A point of the path that starts at index `start`. */
function pathStep(points: readonly number[], index: number, start = 0): string {
  const step = index === start ? "M" : index === start + 2 ? "L" : " ";
  return `${step}${rounded(points[index])} ${rounded(-points[index + 1])}`;
}

function rectangle(runs: readonly number[], index: number): string {
  const length = runs[index + 2];
  return `M${runs[index] - 0.5} ${-runs[index + 1] - 0.5}h${length}v1h${-length}z`;
}

function strokeAttributes({ pen, points }: Line): string {
  const width = strokeWidth(pen);
  let attributes = `stroke="${pen.mode === "erase" ? "currentColor" : pen.paint}"`;
  if (width !== 1) attributes += ` stroke-width="${rounded(width)}"`;
  if (pen.dashes.length > 0) attributes += ` stroke-dasharray="${pen.dashes.join(" ")}"`;
  if (pen.dashes.length > 0 || (pen.mode === "reverse" && !isDot(points))) {
    attributes += ' stroke-linecap="butt"';
  }
  if (pen.mode !== "reverse") return attributes;
  return `${attributes} shape-rendering="crispEdges" style="mix-blend-mode:difference"`;
}

function fontAttributes({ family, isBold, isItalic }: Font): string {
  const name = GENERIC_FAMILY.test(family) ? family : `'${family.replace(/['\\]/g, "")}'`;
  return ` font-family="${escaped(name)}, ${FONTS}"${isBold ? ' font-weight="bold"' : ""}${
    isItalic ? ' font-style="italic"' : ""
  }`;
}

function textElement({ x, y, height, paint, text, angle, font }: Label): string {
  const baseline = rounded(-y - height * LABEL_DESCENT);
  let style = `font-size="${rounded(height * LABEL_FONT_SIZE)}" fill="${paint}"`;
  if (angle) style += ` transform="rotate(${rounded(angle)} ${rounded(x)} ${rounded(-y)})"`;
  if (font?.stretch) {
    const length = [...text].length * height * LABEL_ADVANCE * font.stretch;
    style += ` textLength="${rounded(length)}" lengthAdjust="spacingAndGlyphs"`;
  }
  if (font) style += fontAttributes(font);
  const place = `x="${rounded(x)}" y="${baseline}"`;
  return `<text ${place} ${style} xml:space="preserve">${escaped(text)}</text>\n`;
}

export class Svg implements TextFormat {
  /** The pen of the path that is still open, which later lines may join. */
  #pen: Pen | undefined;
  #pathLength = 0;
  #lineStart = 0;

  /** `isOpaque` says whether to paint the background. */
  constructor(readonly isOpaque = true) {}

  head({ world: { width, height }, background }: ReadonlyDrawing): string {
    // Half a pixel's shift puts whole coordinates in the middle of pixels, where lines are sharp.
    const [left, top] = [-(width >> 1) - 0.5, -(height >> 1) - 0.5];
    const size = `width="${width}" height="${height}"`;
    const paint = paintOf(background);
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="${left} ${top} ${width} ${height}">`,
      ...this.isOpaque ? [`<rect x="${left}" y="${top}" ${size} fill="${paint}"/>`] : [],
      `<g color="${paint}" fill="none" stroke-linecap="round" stroke-linejoin="round" font-family="${FONTS}">\n`,
    ].join("\n");
  }

  *serialize({ mark, from, to }: DrawingPiece): Iterable<string> {
    if (mark.kind === "line") return yield this.#line(mark, from, to);
    yield this.#closePath();
    if (mark.kind === "label") return yield textElement(mark);
    if (mark.kind === "polygon") {
      yield `<path fill="${mark.paint}" fill-rule="${mark.rule ?? "evenodd"}" d="`;
      yield* inBatches(mark.points, 2, (index) => pathStep(mark.points, index));
      return yield 'Z"/>\n';
    }
    yield `<path fill="${mark.paint}" d="`;
    yield* inBatches(mark.runs, 3, (index) => rectangle(mark.runs, index));
    yield '"/>\n';
  }

  tail(): string {
    return `${this.#closePath()}</g>\n</svg>\n`;
  }

  #line(line: Line, from: number, to: number): string {
    const { pen, points } = line;
    const joins = pen === this.#pen && pen.mode !== "reverse" && this.#pathLength < LONGEST_PATH;
    const opening = joins ? "" : `${this.#closePath()}<path ${strokeAttributes(line)} d="`;
    const goesOn = joins && from > 0;
    if (!goesOn) this.#lineStart = from;
    const step = (index: number): string => pathStep(points, index, this.#lineStart);
    const path = [...inBatches(points, 2, step, [goesOn ? from + 2 : from, to])].join("");
    this.#pen = pen;
    this.#pathLength += path.length;
    return opening + path;
  }

  #closePath(): string {
    const closing = this.#pen === undefined ? "" : '"/>\n';
    [this.#pen, this.#pathLength] = [undefined, 0];
    return closing;
  }
}
