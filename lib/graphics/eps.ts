/** A drawing as Encapsulated PostScript, which has no way to show PENREVERSE. */
import {
  bytesOf,
  type Drawing,
  HEIGHT,
  LABEL_FONT_SIZE,
  type Mark,
  type Paint,
  paintOf,
  WIDTH,
} from "./drawing.ts";
import { rounded } from "./svg.ts";

function setColor(paint: Paint): string {
  return `${bytesOf(paint).map((byte) => (byte / 255).toFixed(3)).join(" ")} setrgbcolor`;
}

function pathThrough(points: readonly number[]): string {
  const steps = ["newpath"];
  for (let index = 0; index < points.length; index += 2) {
    steps.push(
      `${rounded(points[index])} ${rounded(points[index + 1])} ${index ? "lineto" : "moveto"}`,
    );
  }
  return steps.join("\n");
}

/** The standard fonts stop at Latin-1. */
function stringLiteral(text: string): string {
  const spell = (char: string): string => {
    const code = char.codePointAt(0) ?? 0;
    return code > 255 ? "?" : `\\${code.toString(8).padStart(3, "0")}`;
  };
  return `(${text.replace(/[^\w ]/gu, spell)})`;
}

function commands(mark: Mark, background: Paint): string {
  switch (mark.kind) {
    case "line": {
      const { mode, paint, width, dashes } = mark.pen;
      if (mode === "reverse") return "";
      const style = `${width} setlinewidth [${dashes.join(" ")}] 0 setdash`;
      return `${setColor(mode === "erase" ? background : paint)} ${style}\n${
        pathThrough(mark.points)
      } stroke\n`;
    }
    case "polygon":
      return `${setColor(mark.paint)}\n${pathThrough(mark.points)} closepath eofill\n`;
    case "region": {
      let rectangles = "";
      for (let index = 0; index < mark.runs.length; index += 3) {
        const [x, y, length] = mark.runs.slice(index, index + 3);
        rectangles += `${x - 0.5} ${y - 0.5} ${length} 1 rectfill\n`;
      }
      return `${setColor(mark.paint)}\n${rectangles}`;
    }
    case "label": {
      const font = `/Label ${rounded(mark.height * LABEL_FONT_SIZE)} selectfont`;
      const place = `${rounded(mark.x)} ${rounded(mark.y + mark.height * 0.2)} moveto`;
      return `${setColor(mark.paint)} ${font} ${place} ${stringLiteral(mark.text)} show\n`;
    }
  }
}

export function toEps(drawing: Drawing): string {
  const background = paintOf(drawing.background);
  return `%!PS-Adobe-3.0 EPSF-3.0
%%BoundingBox: 0 0 ${WIDTH} ${HEIGHT}
%%Creator: Parley
%%LanguageLevel: 2
%%EndComments
gsave
/Label /Courier findfont dup length dict copy dup /Encoding ISOLatin1Encoding put definefont pop
0 0 ${WIDTH} ${HEIGHT} rectclip
${setColor(background)} 0 0 ${WIDTH} ${HEIGHT} rectfill
${WIDTH / 2} ${HEIGHT / 2} translate 1 setlinecap 1 setlinejoin
${drawing.marks.map((mark) => commands(mark, background)).join("")}grestore
showpage
%%EOF
`;
}
