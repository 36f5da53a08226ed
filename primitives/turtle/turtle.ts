import { Palette } from "../../lib/data/color.ts";
import { badInput, CALLED_NAME, Fault } from "../../lib/data/errors.ts";
import { toNumber } from "../../lib/data/inputs.ts";
import { outOfSpace, spendOnMembers } from "../../lib/data/limits.ts";
import { PLAIN, printText } from "../../lib/data/printer.ts";
import { listOf, type Value } from "../../lib/data/values.ts";
import { offsetOf, withoutStandout } from "../../lib/data/words.ts";
import { LABEL_ADVANCE, LONGEST_LABEL } from "../../lib/graphics/drawing.ts";
import type * as Flooding from "../../lib/graphics/flood.ts";
import { Pace } from "../../lib/graphics/pace.ts";
import { active, type Edge, type ScreenMode, Turtle } from "../../lib/graphics/turtle.ts";
import { isWorld, type World, WORLD_SIZES } from "../../lib/graphics/world.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { type Caller, until } from "../../lib/machine/evaluating/routines.ts";
import {
  ADDITION,
  command,
  type Family,
  LIBRARY,
  operation,
  predicate,
  type Primitive,
  routine,
} from "../declare.ts";
import { home, motion } from "./motion.ts";

/** Bounds pen sizes, label heights and dashes, far above what fits on the drawing. */
export const LARGEST_SIZE = 10_000;

export function toSize(value: Value): number {
  const size = toNumber(value);
  if (size < 0 || size > LARGEST_SIZE) throw badInput(value);
  return size;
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

/** FILL and the image files need four bytes for each step of the world. */
export function resizeWorld(m: Machine, world: World): void {
  const [turtle, { width, height }] = [m.state(Turtle), m.state(Turtle).drawing.world];
  if (world.width * world.height > Math.max(m.limits.memory / 4, width * height)) {
    throw outOfSpace("A world of that size needs more memory than the limit allows.");
  }
  turtle.setWorld(world);
  turtle.changes++;
}

function setWorld(m: Machine, width: Value, height: Value): void {
  const world = { width: toNumber(width), height: toNumber(height) };
  if (!isWorld(world)) throw badInput(listOf([width, height]), `The sides are ${WORLD_SIZES}.`);
  resizeWorld(m, world);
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
    ...motion,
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
    command(
      "turtle.speed",
      "steps",
      `Slows the turtle down to a speed of so many steps a second, so that you can watch it draw. With 0 it takes no time, as at first. Image files are the same at any speed.
      ? turtle.speed 200 forward 50 show pos
      [0 50]`,
      (m, steps) => {
        if (toNumber(steps) < 0) throw badInput(steps, "A speed is 0 or more.");
        active(m);
        m.state(Pace).setSpeed(toNumber(steps));
      },
      ADDITION,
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
    command(
      "setworld",
      "width height",
      `Sets the size of the turtle's world, and so of image files. The drawing stays as it is.
      ? setworld 1400 900 show bounds
      [-700 700 -450 450]`,
      setWorld,
      ADDITION,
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
