/** Turtle commands that Berkeley Logo lacks, and that mean the same in every Logo that has them. */
import { type Color, Palette } from "../../lib/data/color.ts";
import { toNumber, toNumbers } from "../../lib/data/inputs.ts";
import { cosDegrees, sinDegrees } from "../../lib/data/trigonometry.ts";
import { listOf, type Value } from "../../lib/data/values.ts";
import { paintOf } from "../../lib/graphics/drawing.ts";
import { active, Turtle } from "../../lib/graphics/turtle.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { ADDITION, command, type Family, operation, type Primitive } from "../declare.ts";
import { position } from "./motion.ts";
import { background, penColor, setColor, setSize } from "./pen.ts";
import { toSize } from "./turtle.ts";

type Curve = (turtle: Turtle, ...numbers: number[]) => void;

function curve(names: string, inputs: string, help: string, draw: Curve): Primitive {
  return command(names, inputs, help, (m, ...values) => {
    const numbers = values.map(toNumber);
    draw(active(m), ...numbers);
  }, ADDITION);
}

/** Its angles are from behind the turtle. */
export function arcAround(
  turtle: Turtle,
  degrees: number,
  aside: number,
  ahead: number,
  start: number,
): void {
  turtle.arc(start + 180, degrees, ahead, aside);
}

/** Takes the turtle along an ellipse whose middle is on its right, and turns it as far. */
function arcAlong(
  turtle: Turtle,
  degrees: number,
  along: number,
  across: number,
  start: number,
): void {
  const { heading } = turtle;
  const radiusAt = (angle: number): number =>
    Math.hypot(along * sinDegrees(angle), across * cosDegrees(angle));
  const hop = (direction: number, distance: number): void => {
    turtle.setHeading(direction);
    turtle.withPen(false, () => turtle.forward(distance));
  };
  hop(heading + 90, radiusAt(start));
  turtle.setHeading(heading + 90 - start);
  arcAround(turtle, degrees, along, across, start);
  hop(heading + degrees - 90, radiusAt(start + degrees));
  turtle.setHeading(heading + degrees);
}

export function clearTo(m: Machine, color: Color): void {
  const turtle = active(m);
  turtle.clean();
  turtle.drawing.background = color;
}

function block(m: Machine, width: Value, height: Value): void {
  const [across, up] = [Math.round(toSize(width)), Math.round(toSize(height))];
  const turtle = active(m);
  const reach = Math.max(turtle.drawing.world.width, turtle.drawing.world.height);
  // Its sides lie between whole steps, where they are sharp.
  const [left, bottom] = [Math.round(turtle.x) - 0.5, Math.round(turtle.y) - 0.5];
  if (Math.abs(left) > reach + across || Math.abs(bottom) > reach + up) return;
  const [right, top] = [left + across, bottom + up];
  const points = [left, bottom, right, bottom, right, top, left, top];
  turtle.add({ kind: "polygon", paint: paintOf(turtle.floodColor ?? turtle.color), points });
}

export const shapes: Family = {
  title: "Shapes and colours from other Logos",
  primitives: [
    curve(
      "circle",
      "radius",
      `Draws a circle around the turtle, which stays put.
      ? circle 50 show pos
      [0 0]`,
      (turtle, radius) => arcAround(turtle, 360, radius, radius, 0),
    ),
    curve(
      "ellipse",
      "aside ahead",
      `Draws an ellipse around the turtle, which reaches so far to its sides and so far ahead.
      ? ellipse 80 40 show pos
      [0 0]`,
      (turtle, aside, ahead) => arcAround(turtle, 360, aside, ahead, 0),
    ),
    curve(
      "ellipsearc",
      "degrees aside ahead start",
      `Draws part of an ELLIPSE clockwise, from an angle that is measured from behind the turtle.
      ? ellipsearc 180 80 40 90 show pos
      [0 0]`,
      arcAround,
    ),
    curve(
      "arc2",
      "degrees radius",
      `Moves the turtle along part of a circle, curving to the right.
      ? arc2 90 50 show list pos heading
      [[50 50] 90]`,
      (turtle, degrees, radius) => arcAlong(turtle, degrees, radius, radius, 0),
    ),
    curve(
      "circle2",
      "radius",
      `Moves the turtle all the way round a circle on its right.
      ? circle2 50 show pos
      [0 0]`,
      (turtle, radius) => arcAlong(turtle, 360, radius, radius, 0),
    ),
    curve(
      "ellipse2",
      "ahead aside",
      `Moves the turtle all the way round an ellipse on its right.
      ? ellipse2 80 40 show pos
      [0 0]`,
      (turtle, ahead, aside) => arcAlong(turtle, 360, ahead, aside, 0),
    ),
    curve(
      "ellipsearc2 ellipsa2",
      "degrees ahead aside start",
      `Moves the turtle along part of an ELLIPSE2, taking it to be \`start\` degrees round already.
      ? ellipsearc2 90 80 40 0 show pos
      [40 80]`,
      arcAlong,
    ),
    command(
      "bitblock",
      "width height",
      `Draws a rectangle in the flood colour, above and to the right of the turtle.
      ? setfloodcolor "gold bitblock 60 20 show pos
      [0 0]`,
      block,
      ADDITION,
    ),
    operation(
      "distance",
      "point",
      `Outputs how far it is from the turtle to [x y].
      ? print distance [30 40]
      50`,
      (m, point) => {
        const [[x, y], [fromX, fromY]] = [toNumbers(point, 2), position(m)];
        return Math.min(Math.hypot(x - fromX, y - fromY), Number.MAX_VALUE);
      },
      ADDITION,
    ),
    operation(
      "bounds",
      "",
      `Outputs the edges of the turtle's world, as [left right bottom top].
      ? show bounds
      [-400 400 -300 300]`,
      (m) => {
        const { scrunch, drawing: { world } } = m.state(Turtle);
        const [right, top] = [world.width / 2 / scrunch[0], world.height / 2 / scrunch[1]];
        return listOf([-right, right, -top, top]);
      },
      ADDITION,
    ),
    command(
      "setcolor setpencolour",
      "color",
      `The same as SETPENCOLOR.
      ? setcolor "teal print pencolor
      teal`,
      setColor,
      ADDITION,
    ),
    operation(
      "pencolour",
      "",
      `The same as PENCOLOR.
      ? print pencolour
      7`,
      penColor,
      ADDITION,
    ),
    command(
      "setpenwidth setwidth setpw",
      "size",
      `The same as SETPENSIZE.
      ? setpenwidth 3 show pensize
      [3 3]`,
      setSize,
      ADDITION,
    ),
    command(
      "pennormal",
      "",
      `The same as PENPAINT.
      ? penerase pennormal print penmode
      paint`,
      (m) => m.state(Turtle).setMode("paint"),
      ADDITION,
    ),
    command(
      "setscreencolor setscreencolour setsc",
      "color",
      `Erases the drawing, and sets the colour behind it. SETBACKGROUND keeps the drawing.
      ? setscreencolor "navy print background
      navy`,
      (m, color) => clearTo(m, m.state(Palette).toColor(color)),
      ADDITION,
    ),
    operation(
      "screencolor screencolour getscreencolor getsc",
      "",
      `The same as BACKGROUND.
      ? print screencolor
      0`,
      background,
      ADDITION,
    ),
    command(
      "setfloodcolor setfloodcolour setfc",
      "color",
      `Makes FILL and BITBLOCK use this colour, and no longer the pen's.
      ? circle 50 setfloodcolor "red fill print floodcolor
      red`,
      (m, color) => void (m.state(Turtle).floodColor = m.state(Palette).toColor(color)),
      ADDITION,
    ),
    operation(
      "floodcolor floodcolour",
      "",
      `Outputs the colour that FILL uses.
      ? setpencolor 4 print floodcolor
      4`,
      (m) => m.state(Palette).toValue(m.state(Turtle).floodColor ?? m.state(Turtle).color),
      ADDITION,
    ),
  ],
};
