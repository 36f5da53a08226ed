/** Moving and turning the turtle, and asking where it is. */
import { toNumber, toNumbers } from "../../lib/data/inputs.ts";
import { DEGREE } from "../../lib/data/trigonometry.ts";
import { listOf, type Value } from "../../lib/data/values.ts";
import { active, tidy, Turtle } from "../../lib/graphics/turtle.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { command, LIBRARY, operation, type Primitive } from "../declare.ts";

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

export function home(m: Machine): void {
  const turtle = active(m);
  turtle.moveTo(0, 0);
  turtle.heading = 0;
}

function towards(m: Machine, point: Value): number {
  const [[x, y], [fromX, fromY]] = [toNumbers(point, 2), position(m)];
  return tidy(Math.atan2(x - fromX + 0, y - fromY + 0) / DEGREE + 360) % 360;
}

export const motion: readonly Primitive[] = [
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
];
