/** Names that Berkeley Logo lacks, and that mean the same in every Logo that has them. */
import { badInput, Halt } from "../../lib/data/errors.ts";
import { toBoolean, toNumber, toWord } from "../../lib/data/inputs.ts";
import { longInteger, wholeWord } from "../../lib/data/long_integers.ts";
import { cosDegrees, DEGREE, sinDegrees } from "../../lib/data/trigonometry.ts";
import { Cons, type Value } from "../../lib/data/values.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import {
  ADDITION,
  command,
  type Family,
  operation,
  type Primitive,
  routine,
  variadicOperation,
} from "../declare.ts";

function calculation(name: string, help: string, compute: (n: number) => number): Primitive {
  return operation(name, "number", help, (_, number) => {
    const result = compute(toNumber(number));
    if (!Number.isFinite(result)) throw badInput(number);
    return result + 0;
  }, { ...ADDITION, numeric: true });
}

function abs(_: Machine, number: Value): Value {
  const whole = longInteger(number);
  return whole === undefined ? Math.abs(toNumber(number)) : wholeWord(whole < 0n ? -whole : whole);
}

function constant(name: string, help: string, value: Value): Primitive {
  return operation(name, "", help, () => value, ADDITION);
}

function* doTimes(caller: Caller, control: Value, list: Value): Routine {
  if (!(control instanceof Cons) || control.rest === null) throw badInput(control);
  const cell = caller.m.variables.intern(toWord(control.first));
  const times = toNumber(yield* caller.evaluate(control.rest));
  const body = caller.block(list);
  caller.bind(cell, 0);
  for (let round = 1; round <= times; round++) {
    cell.value = round;
    yield caller.round(body);
  }
}

export const borrowed: Family = {
  title: "From other Logos",
  primitives: [
    constant(
      "true",
      `Outputs the word TRUE.
      ? if true [print "yes]
      yes`,
      "true",
    ),
    constant(
      "false",
      `Outputs the word FALSE.
      ? print not false
      true`,
      "false",
    ),
    variadicOperation(
      "xor",
      "conditions...",
      `Outputs TRUE if an odd number of the inputs are TRUE.
      ? print xor 1 < 2 3 < 4
      false`,
      (_, conditions) => `${conditions.filter(toBoolean).length % 2 === 1}`,
      { ...ADDITION, usual: 2 },
    ),
    constant(
      "pi",
      `Outputs a circle's circumference divided by its diameter.
      ? print pi
      3.14159265358979`,
      Math.PI,
    ),
    constant(
      "goldenratio",
      `Outputs the number that is 1 more than its reciprocal.
      ? print goldenratio
      1.61803398874989`,
      (1 + Math.sqrt(5)) / 2,
    ),
    operation(
      "abs",
      "number",
      `Outputs the number without its sign.
      ? print abs -3
      3`,
      abs,
      ADDITION,
    ),
    calculation(
      "sign",
      `Outputs -1, 0 or 1, for a number that is negative, zero or positive.
      ? print sign -3
      -1`,
      Math.sign,
    ),
    calculation(
      "tan",
      `Outputs the tangent of an angle in degrees.
      ? print tan 45
      1`,
      (degrees) => sinDegrees(degrees) / cosDegrees(degrees),
    ),
    calculation(
      "arcsin",
      `Outputs the angle with that sine, from -90 to 90 degrees.
      ? print arcsin 0.5
      30`,
      (sine) => Math.asin(sine) / DEGREE,
    ),
    calculation(
      "arccos",
      `Outputs the angle with that cosine, from 0 to 180 degrees.
      ? print arccos 0
      90`,
      (cosine) => Math.acos(cosine) / DEGREE,
    ),
    calculation(
      "radtan",
      `Like TAN, in radians.
      ? print radtan pi / 4
      1`,
      Math.tan,
    ),
    calculation(
      "radarcsin",
      `Like ARCSIN, in radians.
      ? print radarcsin 1
      1.5707963267949`,
      Math.asin,
    ),
    calculation(
      "radarccos",
      `Like ARCCOS, in radians.
      ? print radarccos -1
      3.14159265358979`,
      Math.acos,
    ),
    routine(
      "dotimes",
      "control instructions",
      `Given [variable count], runs the instructions with a local variable going from 1 to the count.
      ? dotimes [i 1 + 1] [print :i * 10]
      10
      20`,
      doTimes,
      { ...ADDITION, gives: "nothing", isControl: true },
    ),
    operation(
      "timemilli",
      "",
      `Outputs a count of milliseconds, for timing things.
      ? make "start timemilli wait 6
      ? print timemilli - :start > 90
      true`,
      (m) => Math.floor(m.host.clock.now()),
      ADDITION,
    ),
    command(
      "halt",
      "",
      `Stops every procedure, as THROW "TOPLEVEL does.
      ? print 1 halt print 2
      1`,
      () => {
        throw new Halt("toplevel");
      },
      ADDITION,
    ),
  ],
};
