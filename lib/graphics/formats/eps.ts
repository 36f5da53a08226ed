/** A drawing as Encapsulated PostScript, which has no way to show PENREVERSE. */
import {
  bytesOf,
  type Label,
  LABEL_DESCENT,
  LABEL_FONT_SIZE,
  type Paint,
  paintOf,
  type Pen,
  type ReadonlyDrawing,
  stretchOf,
} from "../drawing.ts";
import type { DrawingPiece } from "../drawing_reader.ts";
import { inBatches, printable, rounded, type TextFormat } from "./text_writer.ts";

const FACES = ["", "-Bold", "-Oblique", "-BoldOblique"];
/** PostScript's own has curly quotes and a minus sign in the places of ' ` and -. */
const LATIN_1 =
  "ISOLatin1Encoding 256 array copy dup 39 /quotesingle put dup 96 /grave put dup 45 /hyphen put";

function setColor(paint: Paint): string {
  return `${bytesOf(paint).map((byte) => (byte / 255).toFixed(3)).join(" ")} setrgbcolor`;
}

function setPen({ mode, paint, width, dashes }: Pen): string {
  const color = mode === "erase" ? "setbackground" : setColor(paint);
  // Round ends would close the gaps between dashes.
  const ends = `${dashes.length > 0 ? 0 : 1} setlinecap`;
  return `${color} ${width} setlinewidth ${ends} [${dashes.join(" ")}] 0 setdash\n`;
}

function* pathThrough(points: readonly number[], from = 0, to = points.length): Iterable<string> {
  const step = (at: number): string =>
    `${rounded(points[at])} ${rounded(points[at + 1])} ${at === from ? "moveto" : "lineto"}\n`;
  yield* inBatches(points, 2, step, [from, to]);
}

function rectangle(runs: readonly number[], index: number): string {
  return `${runs[index] - 0.5} ${runs[index + 1] - 0.5} ${runs[index + 2]} 1 rectfill\n`;
}

/** The standard fonts stop at Latin-1. */
function stringLiteral(text: string): string {
  const escape = (char: string): string =>
    char > "\xff" ? "?" : `\\${char.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `(${printable(text).normalize().replace(/[^\w ]/gu, escape)})`;
}

function show({ x, y, height, text, angle = 0, font }: Label): string {
  const face = FACES[(font?.isBold ? 1 : 0) + (font?.isItalic ? 2 : 0)];
  return `gsave ${rounded(x)} ${rounded(y)} translate ${rounded(-angle)} rotate ${
    stretchOf(font)
  } 1 scale
/Label${face} ${rounded(height * LABEL_FONT_SIZE)} selectfont
0 ${rounded(height * LABEL_DESCENT)} moveto ${stringLiteral(text)} show
grestore\n`;
}

function defineFont(face: string): string {
  return `/Label${face} /Courier${face} findfont dup length dict copy dup /Encoding latin1 put definefont pop`;
}

export class Eps implements TextFormat {
  /** The pen that PostScript is set to draw with. */
  #pen: Pen | undefined;

  head({ world: { width, height }, background }: ReadonlyDrawing): string {
    return `%!PS-Adobe-3.0 EPSF-3.0
%%BoundingBox: 0 0 ${width} ${height}
%%Creator: Parley
%%LanguageLevel: 2
%%EndComments
gsave 2 dict begin
/latin1 ${LATIN_1} def
${FACES.map(defineFont).join("\n")}
/setbackground { ${setColor(paintOf(background))} } def
0 0 ${width} ${height} rectclip
setbackground 0 0 ${width} ${height} rectfill
${width / 2} ${height / 2} translate 1 setlinejoin
`;
  }

  *serialize({ mark, from, to }: DrawingPiece): Iterable<string> {
    if (mark.kind === "line") {
      if (mark.pen.mode === "reverse") return;
      if (mark.pen !== this.#pen) yield setPen(this.#pen = mark.pen);
      yield* pathThrough(mark.points, from, to);
      return yield "stroke\n";
    }
    this.#pen = undefined;
    yield `${setColor(mark.paint)}\n`;
    if (mark.kind === "label") yield show(mark);
    else if (mark.kind === "region") {
      yield* inBatches(mark.runs, 3, (index) => rectangle(mark.runs, index));
    } else {
      yield* pathThrough(mark.points);
      yield `closepath ${mark.rule === "nonzero" ? "fill" : "eofill"}\n`;
    }
  }

  tail(): string {
    return "end grestore\nshowpage\n%%EOF\n";
  }
}
