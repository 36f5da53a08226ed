/** jslogo's turtle, which draws on a web page's canvas. */
import { colord } from "npm:colord@2.14.1";
import {
  type Color,
  type ColorScheme,
  fromBytes,
  namedColor,
  Palette,
} from "../../../lib/data/color.ts";
import { badInput } from "../../../lib/data/errors.ts";
import { toNumber, toText } from "../../../lib/data/inputs.ts";
import { asNumber } from "../../../lib/data/numbers.ts";
import { Cons, listOf, type Value } from "../../../lib/data/values.ts";
import { copyOf, paste } from "../../../lib/graphics/bitmaps.ts";
import {
  LABEL_DESCENT,
  LABEL_FONT_SIZE,
  paintOf,
  type PenMode,
} from "../../../lib/graphics/drawing.ts";
import { readBack } from "../../../lib/graphics/flood.ts";
import { TurtleGroup } from "../../../lib/graphics/turtle_group.ts";
import { active, Turtle } from "../../../lib/graphics/turtle.ts";
import { runOnMachine } from "../../../lib/graphics/work.ts";
import type { Routine } from "../../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../../lib/machine/machine.ts";
import type { Caller } from "../../../lib/machine/evaluating/routines.ts";
import {
  command,
  type Family,
  LIBRARY,
  operation,
  type Primitive,
  routine,
  variadicCommand,
} from "../../declare.ts";
import { setSize } from "../../turtle/pen.ts";
import { clearTo } from "../../turtle/shapes.ts";
import { clearScreen, filled, toLabel, toSize } from "../../turtle/turtle.ts";
import { Clipboard, toBitmapSize, turtlePixel } from "../clipboard.ts";
import { startBlackOnWhite } from "../common.ts";
import { severalTurtles } from "../turtles.ts";

const COLOR_NAMES =
  "black blue lime cyan red magenta yellow white brown tan green aquamarine salmon purple orange gray"
    .split(" ");
const STANDARD = COLOR_NAMES.flatMap((name) => namedColor(name) ?? []);
const LONGEST_NAME = 200;

const SCHEME: ColorScheme = {
  standard: STANDARD.map((color) => color.percentages),
  fromList(list) {
    const bytes: number[] = [];
    for (let rest = list; rest instanceof Cons && bytes.length < 3; rest = rest.rest) {
      const level = Math.min(Math.max(Math.floor(toNumber(rest.first)), 0), 99);
      bytes.push(Math.floor(level * 255 / 99));
    }
    if (bytes.length < 3) throw badInput(list);
    return fromBytes(bytes);
  },
  toValue: (color) =>
    color.name ??
      STANDARD.find(({ percentages }) => percentages === color.percentages)?.name ?? paintOf(color),
};

/** Undefined for what is no colour at all. A canvas then goes on with the colour that it has. */
export function toCanvasColor(m: Machine, value: Value): Color | undefined {
  const palette = m.state(Palette);
  if (typeof value === "object") return palette.toColor(value);
  const number = asNumber(value);
  if (number !== undefined) {
    return number in STANDARD || palette.changed.has(number) ? palette.color(number) : undefined;
  }
  const name = toText(value);
  const known = namedColor(name);
  if (known !== undefined || name.length > LONGEST_NAME) return known;
  const color = colord(name);
  if (name.toLowerCase() === "transparent" || color.alpha() < 1) {
    throw badInput(value, "Parley has no see-through colours.");
  }
  const { r, g, b } = color.toRgb();
  return color.isValid() ? { name, percentages: fromBytes([r, g, b]) } : undefined;
}

/** An inner FILLED only adds to the outer one's shape. */
function* fillPath(caller: Caller, color: Value, instructions: Value): Routine {
  const turtle = caller.m.state(Turtle);
  if (turtle.isOutlining) return yield* caller.runCommands(instructions);
  yield* filled(caller, paintOf(toCanvasColor(caller.m, color) ?? turtle.color), instructions);
}

function setFont(m: Machine, family: Value): void {
  const name = toText(family);
  if (name.length > LONGEST_NAME) throw badInput(family);
  m.state(Turtle).font = { family: name, isBold: false, isItalic: false };
}

export function prepareTurtle(m: Machine): void {
  const conventions = {
    wrapsCurves: true,
    fillsAsCanvas: true,
    reversesWholly: true,
    stopsQuietly: true,
  };
  startBlackOnWhite(m, SCHEME, conventions).labelHeight = 14 / LABEL_FONT_SIZE;
  setFont(m, "sans-serif");
  m.state(TurtleGroup);
}

function mode(names: string, mode: PenMode): Primitive {
  return command(names, "", `Makes the pen ${mode}, without putting it down.`, (m) => {
    const turtle = m.state(Turtle);
    turtle.withPen(true, () => turtle.setMode(mode));
  });
}

function arrow(name: string, steps: number, degrees: number): Primitive {
  return command(name, "", steps ? `FORWARD ${steps}.` : `RIGHT ${degrees}.`, (m) => {
    const turtle = active(m);
    if (steps !== 0) turtle.forward(steps);
    turtle.setHeading(turtle.heading + degrees);
  });
}

function* cut({ m }: Caller, width: Value, height: Value): Routine {
  const size = toBitmapSize(m, width, height);
  m.state(Clipboard).keep(copyOf(yield* readBack(m), turtlePixel(m), size));
}

function* pasteBitmap({ m }: Caller): Routine {
  const { bitmap } = m.state(Clipboard);
  if (bitmap !== undefined) yield* runOnMachine(m, paste(active(m), bitmap, ...turtlePixel(m)));
  active(m);
}

export const graphics: Family = {
  title: "jslogo's turtle",
  primitives: [
    ...severalTurtles(1),
    command("clearturtles", "", "Removes every other turtle, and makes this one number 1.", (m) => {
      active(m);
      m.state(TurtleGroup).removeOthers();
    }),
    command("clearscreen cs", "", "Erases the drawing, and leaves one turtle, at home.", (m) => {
      clearScreen(m);
      m.state(TurtleGroup).removeOthers();
    }),
    arrow("↑", 10, 0),
    arrow("↓", -10, 0),
    arrow("←", 0, -15),
    arrow("→", 0, 15),
    command(
      "arc",
      "degrees radius",
      "Draws part of a circle around the turtle, even if the pen is up.",
      (m, degrees, radius) => {
        const [turtle, sweep, size] = [active(m), toNumber(degrees), toNumber(radius)];
        turtle.withPen(true, () => turtle.arc(0, sweep, size, size));
      },
    ),
    routine(
      "filled",
      "color instructions",
      "Fills the shape that the instructions trace with the pen down, arcs included.",
      fillPath,
      { gives: "nothing" },
    ),
    variadicCommand(
      "label",
      "things...",
      "Writes on the drawing, the way that the turtle faces.",
      (m, things) => {
        const turtle = active(m);
        const text = toLabel(
          m,
          things.length === 1 ? things[0] : listOf(things.map((thing) => toLabel(m, thing))),
        );
        turtle.label(text, turtle.heading - 90, turtle.labelHeight * LABEL_DESCENT);
      },
      { usual: 1 },
    ),
    command("setlabelheight", "size", "Sets the size of the labels' font.", (m, size) => {
      m.state(Turtle).labelHeight = toSize(Math.max(toNumber(size), 0)) / LABEL_FONT_SIZE;
    }),
    operation("labelsize", "", "Outputs the size of the labels' font, twice, in a list.", (m) => {
      const size = Math.round(m.state(Turtle).labelHeight * LABEL_FONT_SIZE * 1e6) / 1e6;
      return listOf([size, size]);
    }),
    command("setlabelfont", "name", "Names the labels' font, for SVG.", setFont),
    operation(
      "labelfont",
      "",
      "Outputs the name of the labels' font.",
      (m) => m.state(Turtle).font?.family ?? "",
    ),
    operation(
      "turtlemode",
      "",
      "Outputs WRAP, WINDOW or FENCE.",
      (m) => m.state(Turtle).edge.toUpperCase(),
    ),
    operation(
      "penmode",
      "",
      "Outputs PAINT, ERASE or REVERSE.",
      (m) => m.state(Turtle).pen.mode.toUpperCase(),
    ),
    mode("penpaint ppt", "paint"),
    mode("penerase pe", "erase"),
    mode("penreverse px", "reverse"),
    command(
      "setpencolor setpc setcolor",
      "color",
      "Takes a number from 0 to 15, any CSS colour, or [red green blue] from 0 to 99.",
      (m, color) => {
        const turtle = m.state(Turtle);
        turtle.setColor(toCanvasColor(m, color) ?? turtle.color);
      },
    ),
    command(
      "setbackground setbg setscreencolor setsc",
      "color",
      "Erases the drawing, and sets the colour behind it.",
      (m, color) => clearTo(m, toCanvasColor(m, color) ?? m.state(Turtle).color),
    ),
    command(
      "setpensize setwidth setpw",
      "size",
      "Sets the width of lines. One that is not above 0 changes nothing.",
      (m, size) => {
        const width = toNumber(size instanceof Cons ? size.first : size);
        if (width > 0) setSize(m, width);
      },
    ),
    routine(
      "bitcut",
      "width height",
      "Copies the part of the drawing below and to the right of the turtle.",
      cut,
      { gives: "nothing" },
    ),
    routine(
      "bitpaste",
      "",
      "Pastes what BITCUT copied, below and to the right of the turtle.",
      pasteBitmap,
      { gives: "nothing" },
    ),
    operation(
      "touches",
      "",
      "Outputs [], since a terminal has no touch screen.",
      () => null,
      LIBRARY,
    ),
  ],
};
