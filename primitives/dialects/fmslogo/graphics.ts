/** FMSLogo's turtle, in two dimensions. */
import { type ColorScheme, fromBytes, Palette, toBytes } from "../../../lib/data/color.ts";
import { badInput } from "../../../lib/data/errors.ts";
import { toBoolean, toList, toNumber, toNumbers } from "../../../lib/data/inputs.ts";
import { cosDegrees, sinDegrees } from "../../../lib/data/trigonometry.ts";
import { Cons, isList, listOf, type Value } from "../../../lib/data/values.ts";
import { characterCount } from "../../../lib/data/words.ts";
import { paintOfPixel } from "../../../lib/graphics/raster/canvas.ts";
import {
  bytesOf,
  LABEL_ADVANCE,
  LABEL_FONT_SIZE,
  paintOf,
  stretchOf,
} from "../../../lib/graphics/drawing.ts";
import { CLIP_DISTANCE } from "../../../lib/graphics/edges.ts";
import { flood, readBack } from "../../../lib/graphics/flood.ts";
import { TurtleGroup } from "../../../lib/graphics/turtle_group.ts";
import { active, Turtle } from "../../../lib/graphics/turtle.ts";
import { DEFAULT_WORLD } from "../../../lib/graphics/world.ts";
import type { Routine } from "../../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../../lib/machine/machine.ts";
import type { Caller } from "../../../lib/machine/evaluating/routines.ts";
import { command, type Family, LIBRARY, operation, predicate, routine } from "../../declare.ts";
import { setSize } from "../../turtle/pen.ts";
import { arcAround } from "../../turtle/shapes.ts";
import { clearScreen, toLabel, toSize } from "../../turtle/turtle.ts";
import { turtlePixel } from "../clipboard.ts";
import { startBlackOnWhite } from "../common.ts";
import { severalTurtles } from "../turtles.ts";

const PAINTS = [
  ...["#000000", "#0000ff", "#00ff00", "#00ffff", "#ff0000", "#ff00ff", "#ffff00", "#ffffff"],
  ...["#9b603b", "#c58812", "#64a240", "#78bbbb", "#ff9577", "#9071d0", "#ffa300", "#b7b7b7"],
];

/** After the face: height, width, orientation, weight, italic, underline, strike-out, and five more. */
const FIRST_FONT = [24, 0, 0, 400, 0, 0, 0, 0, 0, 0, 0, 0];
const BOLD_WEIGHT = 600;
/** How far down a label its underline and its strike-out are. */
const RULE_DEPTHS = [0.9, 0.55];

class GraphicsSettings {
  face: Value = listOf(["Arial"]);
  font: readonly number[] = FIRST_FONT;
  /** Whether the latest colour was given by number. If so, PIXEL tries to answer with one. */
  answersWithNumbers = false;
}

function scheme(settings: GraphicsSettings): ColorScheme {
  return {
    standard: PAINTS.map((paint) => fromBytes(bytesOf(paint))),
    numbersRepeat: true,
    fromList: (list) =>
      fromBytes(toNumbers(list, 3, (level) => level >= 0).map((level) => Math.round(level) % 256)),
    toValue: (color) => color.number ?? listOf(toBytes(color)),
    onTaken: (color) => void (settings.answersWithNumbers = color.number !== undefined),
  };
}

/** A list that stops short leaves the rest of the font as it is. */
function setFont(m: Machine, description: Value): void {
  const [settings, turtle] = [m.state(GraphicsSettings), m.state(Turtle)];
  if (!(description instanceof Cons)) throw badInput(description);
  let rest = toList(description.rest);
  const font = settings.font.map((old) => {
    const number = rest === null ? old : toNumber(rest.first);
    rest = rest?.rest ?? null;
    return number;
  });
  const [height, width, , weight, italic] = font;
  // A negative height is that of the characters, without the room between lines.
  turtle.labelHeight = toSize(height < 0 ? -height / LABEL_FONT_SIZE : height || FIRST_FONT[0]);
  turtle.font = {
    family: toLabel(m, description.first).slice(0, 100),
    isBold: weight >= BOLD_WEIGHT,
    isItalic: italic !== 0,
    ...width > 0 && { stretch: toSize(width) / (turtle.labelHeight * LABEL_ADVANCE) },
  };
  Object.assign(settings, { face: description.first, font });
}

export function prepareTurtle(m: Machine): void {
  const settings = m.state(GraphicsSettings);
  const turtle = startBlackOnWhite(m, scheme(settings), {
    wrapsCurves: true,
    reversesWholly: true,
  });
  if (turtle.drawing.world === DEFAULT_WORLD) turtle.setWorld({ width: 1000, height: 1000 });
  turtle.setColor({ percentages: [0, 0, 0] });
  turtle.floodColor = turtle.color;
  turtle.drawing.background = { percentages: [100, 100, 100] };
  setFont(m, listOf([settings.face]));
  m.state(TurtleGroup);
}

function lengthOf({ labelHeight, font }: Turtle, text: string): number {
  return characterCount(text) * labelHeight * LABEL_ADVANCE * stretchOf(font);
}

function label(m: Machine, thing: Value): void {
  const [turtle, text] = [active(m), toLabel(m, thing)];
  const { x, y, heading, labelHeight } = turtle;
  turtle.label(text, heading - 90, labelHeight);
  if (Math.max(Math.abs(x), Math.abs(y)) > CLIP_DISTANCE) return;
  const [sin, cos] = [sinDegrees(heading), cosDegrees(heading)];
  const length = Math.min(lengthOf(turtle, text), CLIP_DISTANCE);
  for (const [index, depth] of RULE_DEPTHS.entries()) {
    if (m.state(GraphicsSettings).font[5 + index] === 0) continue;
    const [startX, startY] = [x + depth * labelHeight * cos, y - depth * labelHeight * sin];
    const pen = { paint: turtle.ink, width: labelHeight / 20, mode: "paint", dashes: [] } as const;
    const points = [startX, startY, startX + length * sin, startY + length * cos];
    turtle.add({ kind: "line", pen, points });
  }
}

function* pixel({ m }: Caller): Routine {
  const raster = yield* readBack(m);
  const index = raster.indexAt(...turtlePixel(m));
  const paint = index === undefined ? undefined : paintOfPixel(raster.pixelAt(index));
  const number = paint === undefined ? -1 : PAINTS.indexOf(paint);
  if (m.state(GraphicsSettings).answersWithNumbers && number >= 0) return number;
  return listOf(paint === undefined ? [-1, -1, -1] : bytesOf(paint));
}

function setPixel(m: Machine, color: Value): void {
  const paint = paintOf(m.state(Palette).toColor(color));
  const [x, y] = turtlePixel(m);
  if (Math.max(Math.abs(x), Math.abs(y)) > CLIP_DISTANCE) return;
  active(m).add({ kind: "region", paint, runs: [x, y, 1] });
}

function* fill({ m }: Caller, stopsAtPen: Value = "false"): Routine {
  yield* flood(m, toBoolean(stopsAtPen));
  active(m);
}

export const graphics: Family = {
  title: "FMSLogo's turtle",
  primitives: [
    ...severalTurtles(0),
    predicate(
      "hasownpenp hasownpen?",
      "",
      "Outputs TRUE if this turtle does not share its pen.",
      (m) => m.state(TurtleGroup).hasOwnPen,
      LIBRARY,
    ),
    command("clearscreen cs", "", "Erases the drawing, and leaves only turtle 0, at home.", (m) => {
      m.state(TurtleGroup).select(0);
      m.state(TurtleGroup).removeOthers();
      clearScreen(m);
    }),
    command(
      "arc",
      "degrees radius",
      "Draws part of a circle around the turtle, clockwise from behind it.",
      (m, degrees, radius) => {
        const [sweep, size] = [toNumber(degrees), toNumber(radius)];
        arcAround(active(m), sweep, size, size, 0);
      },
    ),
    routine(
      "fill",
      "topen?",
      "Floods the area of one colour around the turtle with the flood colour. Given TRUE, only the pen's colour stops it.",
      fill,
      { gives: "nothing" },
    ),
    routine(
      "pixel",
      "",
      "Outputs the colour under the turtle, or [-1 -1 -1] outside its world.",
      pixel,
      { ...LIBRARY, gives: "value" },
    ),
    command(
      "setpensize",
      "size",
      "Sets the width of lines. Of a list of two numbers, the second is used.",
      (m, size) => setSize(m, isList(size) ? toNumbers(size, 2)[1] : size),
    ),
    command("setpixel", "color", "Colours the one step under the turtle.", setPixel, LIBRARY),
    command(
      "label",
      "text",
      "Writes on the drawing the way that the turtle faces, with the turtle at the top left.",
      label,
    ),
    operation(
      "labelsize",
      "text",
      "Outputs the size that the text would have as a label, as [width height].",
      (m, text) => {
        const turtle = m.state(Turtle);
        return listOf([lengthOf(turtle, toLabel(m, text)), turtle.labelHeight].map(Math.round));
      },
    ),
    command(
      "setlabelfont settextfont",
      "description",
      "Takes [[face] height width orientation weight italic underline strikeout ...].",
      setFont,
      LIBRARY,
    ),
    operation(
      "fontfacenames",
      "",
      "Outputs the fonts that are sure to be there.",
      () => listOf([listOf(["DejaVu", "Sans", "Mono"])]),
      LIBRARY,
    ),
    operation(
      "labelfont textfont",
      "",
      "Outputs the labels' font, as SETLABELFONT takes it.",
      (m) => listOf([m.state(GraphicsSettings).face, ...m.state(GraphicsSettings).font]),
      LIBRARY,
    ),
  ],
};
