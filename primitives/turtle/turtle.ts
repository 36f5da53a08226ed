import { Palette } from "../../lib/data/color.ts";
import { badInput, CALLED_NAME, Fault } from "../../lib/data/errors.ts";
import { toNumber, toNumbers } from "../../lib/data/inputs.ts";
import { spendOnMembers } from "../../lib/data/limits.ts";
import { PLAIN, printText } from "../../lib/data/printer.ts";
import { DEGREE } from "../../lib/data/trigonometry.ts";
import { listOf, type Value } from "../../lib/data/values.ts";
import { offsetOf, withoutStandout } from "../../lib/data/words.ts";
import { LABEL_ADVANCE, LONGEST_LABEL } from "../../lib/graphics/drawing.ts";
import type * as Flooding from "../../lib/graphics/flood.ts";
import { type Edge, type ScreenMode, Turtle } from "../../lib/graphics/turtle.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { type Caller, until } from "../../lib/machine/evaluating/routines.ts";
import {
  command,
  type Family,
  LIBRARY,
  operation,
  predicate,
  type Primitive,
  routine,
} from "../declare.ts";

/** Bounds pen sizes, label heights and dashes, far above what fits on the drawing. */
export const LARGEST_SIZE = 10_000;

/** The turtle, for a command that changes what is to be seen. */
export function active(m: Machine): Turtle {
  const turtle = m.state(Turtle);
  turtle.changes++;
  if (turtle.screenMode === "textscreen") turtle.screenMode = "splitscreen";
  return turtle;
}

export function toSize(value: Value): number {
  const size = toNumber(value);
  if (size < 0 || size > LARGEST_SIZE) throw badInput(value);
  return size;
}

/** Drops the rounding errors that moves gather, so that a turtle back home is at [0 0]. */
function tidy(number: number): number {
  return Math.abs(number) < 1e9 ? Math.round(number * 1e6) / 1e6 + 0 : number;
}

export function position(m: Machine): [number, number] {
  const { x, y, scrunch } = m.state(Turtle);
  return [tidy(x / scrunch[0]), tidy(y / scrunch[1])];
}

function moveTo(m: Machine, x: number | undefined, y: number | undefined): void {
  const turtle = active(m);
  const [across, up] = turtle.scrunch;
  turtle.goTo(x === undefined ? x : x * across, y === undefined ? y : y * up);
}

function turn(m: Machine, degrees: number): void {
  const turtle = active(m);
  turtle.setHeading(turtle.heading + degrees % 360);
}

function home(m: Machine): void {
  const turtle = active(m);
  turtle.moveTo(0, 0);
  turtle.heading = 0;
}

function towards(m: Machine, point: Value): number {
  const [[x, y], [fromX, fromY]] = [toNumbers(point, 2), position(m)];
  return tidy(Math.atan2(x - fromX + 0, y - fromY + 0) / DEGREE + 360) % 360;
}

export function clearScreen(m: Machine): void {
  home(m);
  active(m).clean();
}

export function* filled(caller: Caller, fill: Value, instructions: Value): Routine {
  const { m } = caller;
  const color = m.state(Palette).toColor(fill);
  const turtle = active(m);
  if (turtle.isOutlining) {
    throw new Fault(4, ["Can't use ", CALLED_NAME, " inside FILLED"]);
  }
  turtle.startOutline();
  try {
    yield* caller.runCommands(instructions);
  } finally {
    active(m).fillOutline(color);
  }
}

let flooding: typeof Flooding | undefined;

function* fill({ m }: Caller): Routine {
  flooding ??= yield* until(m, import("../../lib/graphics/flood.ts"));
  yield* flooding.flood(m);
  active(m);
}

/** A label's text, as PRINT would print it. What is cut off is too far along to be seen. */
export function toLabel(m: Machine, thing: Value): string {
  const shown = typeof thing === "string" ? thing.slice(0, offsetOf(thing, LONGEST_LABEL)) : thing;
  const text = printText(m, shown, { ...PLAIN, width: LONGEST_LABEL, cutAt: LONGEST_LABEL });
  spendOnMembers(m, Math.min(text.length, m.limits.listLength));
  return withoutStandout(text.slice(0, offsetOf(text, LONGEST_LABEL)));
}

function toScale(value: Value): number {
  const scale = toNumber(value);
  if (Math.abs(scale) < 1e-9) throw badInput(value);
  return scale;
}

function edge(name: Edge, help: string): Primitive {
  return command(name, "", help, (m) => active(m).setEdge(name));
}

function screen(mode: ScreenMode, abbreviation: string, help: string): Primitive {
  return command(`${mode} ${abbreviation}`, "", help, (m) => void (active(m).screenMode = mode));
}

export const turtle: Family = {
  title: "The turtle",
  ignoresVariables: true,
  primitives: [
    command(
      "forward fd",
      "steps",
      `Moves the turtle the way it faces.
      ? forward 50 show pos
      [0 50]`,
      (m, steps) => active(m).forward(toNumber(steps)),
    ),
    command(
      "back bk",
      "steps",
      `Moves the turtle backwards.
      ? back 50 show pos
      [0 -50]`,
      (m, steps) => active(m).forward(-toNumber(steps)),
    ),
    command(
      "left lt",
      "degrees",
      `Turns the turtle anticlockwise.
      ? left 90 show heading
      270`,
      (m, degrees) => turn(m, -toNumber(degrees)),
    ),
    command(
      "right rt",
      "degrees",
      `Turns the turtle clockwise.
      ? right 90 forward 50 show pos
      [50 0]`,
      (m, degrees) => turn(m, toNumber(degrees)),
    ),
    command(
      "setpos",
      "point",
      `Moves the turtle to [x y].
      ? setpos [30 40] show pos
      [30 40]`,
      (m, point) => {
        const [x, y] = toNumbers(point, 2);
        moveTo(m, x, y);
      },
    ),
    command(
      "setxy",
      "x y",
      `Moves the turtle to a point.
      ? setxy 30 -40 show pos
      [30 -40]`,
      (m, x, y) => moveTo(m, toNumber(x), toNumber(y)),
    ),
    command(
      "setx",
      "x",
      `Moves the turtle sideways to that x.
      ? setx 30 show pos
      [30 0]`,
      (m, x) => moveTo(m, toNumber(x), undefined),
    ),
    command(
      "sety",
      "y",
      `Moves the turtle up or down to that y.
      ? sety 40 show pos
      [0 40]`,
      (m, y) => moveTo(m, undefined, toNumber(y)),
    ),
    command(
      "setheading seth",
      "degrees",
      `Turns the turtle to an angle, measured clockwise from straight up.
      ? setheading 180 forward 50 show pos
      [0 -50]`,
      (m, degrees) => active(m).setHeading(toNumber(degrees)),
    ),
    command(
      "home",
      "",
      `Moves the turtle to [0 0], facing up.
      ? right 45 forward 50 home show list pos heading
      [[0 0] 0]`,
      home,
    ),
    command(
      "arc",
      "degrees radius",
      `Draws part of a circle around the turtle, clockwise from the way it faces. The turtle stays put.
      ? arc 360 50 show pos ; a circle
      [0 0]`,
      (m, degrees, radius) => {
        const [sweep, size] = [toNumber(degrees), toNumber(radius)];
        active(m).arc(0, sweep, size, size);
      },
    ),
    operation(
      "pos",
      "",
      `Outputs the turtle's place, as [x y].
      ? forward 50 show pos
      [0 50]`,
      (m) => listOf(position(m)),
    ),
    operation(
      "xcor",
      "",
      `Outputs the turtle's x.
      ? setpos [30 40] show xcor
      30`,
      (m) => position(m)[0],
      LIBRARY,
    ),
    operation(
      "ycor",
      "",
      `Outputs the turtle's y.
      ? setpos [30 40] show ycor
      40`,
      (m) => position(m)[1],
      LIBRARY,
    ),
    operation(
      "heading",
      "",
      `Outputs the way the turtle faces, in degrees.
      ? right 100 left 10 show heading
      90`,
      (m) => tidy(m.state(Turtle).heading) % 360,
    ),
    operation(
      "towards",
      "point",
      `Outputs the heading from the turtle to [x y].
      ? show towards [50 50]
      45`,
      towards,
    ),
    command(
      "showturtle st",
      "",
      `Shows the turtle on the screen. Picture files never have it.
      ? hideturtle showturtle show shownp
      true`,
      (m) => void (active(m).isShown = true),
    ),
    command(
      "hideturtle ht",
      "",
      `Hides the turtle.
      ? hideturtle show shownp
      false`,
      (m) => void (active(m).isShown = false),
    ),
    predicate(
      "shownp shown?",
      "",
      `Outputs TRUE unless the turtle is hidden.
      ? show shownp
      true`,
      (m) => m.state(Turtle).isShown,
    ),
    command(
      "clean",
      "",
      `Erases the drawing, and leaves the turtle as it is.
      ? forward 50 clean show pos
      [0 50]`,
      (m) => active(m).clean(),
    ),
    command(
      "clearscreen cs",
      "",
      `Erases the drawing, and sends the turtle home.
      ? forward 50 clearscreen show pos
      [0 0]`,
      clearScreen,
    ),
    edge(
      "wrap",
      `Makes a turtle that leaves at one edge come back at the opposite one. It starts this way.
      ? wrap forward 5000 show ycor < 5000
      true`,
    ),
    edge(
      "window",
      `Lets the turtle go beyond the edges.
      ? window forward 5000 show pos
      [0 5000]`,
    ),
    edge(
      "fence",
      `Makes the turtle stop at an edge, with an error.
      ? fence forward 5000
      turtle out of bounds`,
    ),
    operation(
      "turtlemode",
      "",
      `Outputs WRAP, WINDOW or FENCE.
      ? show turtlemode
      wrap`,
      (m) => m.state(Turtle).edge,
      { outputsKeyword: true },
    ),
    routine(
      "fill",
      "",
      `Floods the area of one colour around the turtle with the pen's colour, or the flood colour if one is set.
      ? arc 360 50 setpencolor 4 fill ; a red disc`,
      fill,
      { gives: "nothing" },
    ),
    routine(
      "filled",
      "color instructions",
      `Runs the instructions, and fills the shape that the turtle traced with the colour.
      ? filled 4 [repeat 4 [forward 50 right 90]] ; a red square`,
      filled,
      { ...LIBRARY, gives: "nothing" },
    ),
    command(
      "label",
      "text",
      `Writes a word or list on the drawing, above and to the right of the turtle.
      ? label [You are here] ; beside the turtle`,
      (m, text) => active(m).label(toLabel(m, text)),
    ),
    command(
      "setlabelheight",
      "steps",
      `Sets the height of later labels.
      ? setlabelheight 40 show last labelsize
      40`,
      (m, steps) => {
        if (toSize(steps) === 0) throw badInput(steps);
        m.state(Turtle).labelHeight = toSize(steps);
      },
      LIBRARY,
    ),
    operation(
      "labelsize",
      "",
      `Outputs the size of a label's characters, as [width height].
      ? show last labelsize
      16`,
      (m) => {
        const { labelHeight } = m.state(Turtle);
        return listOf([Math.max(Math.round(labelHeight * LABEL_ADVANCE), 1), labelHeight]);
      },
      LIBRARY,
    ),
    screen(
      "textscreen",
      "ts",
      `Gives the whole terminal to text, until the turtle next does something.
      ? forward 50 textscreen show screenmode
      textscreen`,
    ),
    screen(
      "fullscreen",
      "fs",
      `Gives the terminal to the drawing, but for two lines of text.
      ? fullscreen show screenmode
      fullscreen`,
    ),
    screen(
      "splitscreen",
      "ss",
      `Shows the drawing above the text.
      ? splitscreen show screenmode
      splitscreen`,
    ),
    operation(
      "screenmode",
      "",
      `Outputs TEXTSCREEN, SPLITSCREEN or FULLSCREEN.
      ? forward 50 show screenmode
      splitscreen`,
      (m) => m.state(Turtle).screenMode,
      { outputsKeyword: true },
    ),
    command(
      "setscrunch",
      "xscale yscale",
      `Stretches later moves by these factors.
      ? setscrunch 2 1 arc 360 50 show scrunch ; an ellipse
      [2 1]`,
      (m, across, up) => {
        m.state(Turtle).scrunch = [toScale(across), toScale(up)];
      },
    ),
    operation(
      "scrunch",
      "",
      `Outputs the factors set by SETSCRUNCH, as a list.
      ? show scrunch
      [1 1]`,
      (m) => listOf(m.state(Turtle).scrunch),
    ),
    command(
      "refresh norefresh",
      "",
      `Accepted for old programs. The drawing is always remembered.
      ? refresh`,
      () => {},
    ),
  ],
};
