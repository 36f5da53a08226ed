import { badInput, unusableInput } from "../../lib/data/errors.ts";
import { toInteger, toNumber } from "../../lib/data/inputs.ts";
import { building } from "../../lib/data/lists.ts";
import {
  fitsIn64Bits,
  isSavedSpelling,
  longInteger,
  unrepresentable,
  wholeWord,
} from "../../lib/data/long_integers.ts";
import { asNumber } from "../../lib/data/numbers.ts";
import { formatWith } from "../../lib/data/printf.ts";
import { cosDegrees, DEGREE, sinDegrees } from "../../lib/data/trigonometry.ts";
import type { List, Value } from "../../lib/data/values.ts";
import { SIGNAL, type Signal } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import {
  type Family,
  LIBRARY,
  operation,
  predicate,
  type Primitive,
  type Traits,
  variadicOperation,
} from "../declare.ts";
import { stepsForItems } from "../../lib/data/limits.ts";

const NUMERIC: Traits = { numeric: true };

/** Overflow, and results that are not numbers, are blamed on the last input. */
function finite(result: number, blamed: Value): number {
  if (!Number.isFinite(result)) {
    throw unusableInput(typeof blamed === "string" ? toNumber(blamed) : blamed);
  }
  return result;
}

type Exact = (a: bigint, b: bigint) => bigint | undefined;

/** The result in all its digits, if one input is a long whole number and 64 bits are enough. */
function exactly(a: Value, b: Value, compute: Exact): Value | undefined {
  if ((longInteger(a) ?? longInteger(b)) === undefined) return undefined;
  const [left, right] = [a, b].map((value) => {
    const number = toNumber(value);
    return longInteger(value) ?? (Number.isSafeInteger(number) ? BigInt(number) : undefined);
  });
  const result = left === undefined || right === undefined ? undefined : compute(left, right);
  return result !== undefined && fitsIn64Bits(result) ? wholeWord(result) : undefined;
}

/** An error here is often caught and so should be quick, which throwing it is not. */
function binary(compute: (a: number, b: number) => number, exact?: Exact) {
  return (m: Machine, a: Value, b: Value): Value | Signal => {
    const left = asNumber(a);
    const right = asNumber(b);
    if (left === undefined || right === undefined) {
      return m.fail(badInput(left === undefined ? a : b));
    }
    const isLong = exact !== undefined && (typeof a === "string" || typeof b === "string");
    const result = (isLong ? exactly(a, b, exact) : undefined) ?? compute(left, right);
    return typeof result !== "number" || Number.isFinite(result)
      ? result
      : m.fail(unusableInput(right));
  };
}

function fold(m: Machine, start: number, step: typeof add, numbers: Value[]): Value | Signal {
  let total: Value | Signal = start;
  for (let index = 0; index < numbers.length && total !== SIGNAL; index++) {
    total = step(m, total, numbers[index]);
  }
  m.fuel -= stepsForItems(numbers.length);
  return total;
}

const anySum = binary((a, b) => a + b, (a, b) => a + b);
const anyDifference = binary((a, b) => a - b, (a, b) => a - b);
const anyProduct = binary((a, b) => a * b, (a, b) => a * b);
const divide = binary((a, b) => a / b, (a, b) => b !== 0n && a % b === 0n ? a / b : undefined);

// The commonest three have bodies of their own, which V8 then tunes to plain numbers.
function add(m: Machine, a: Value, b: Value): Value | Signal {
  return typeof a === "number" && typeof b === "number" && Number.isFinite(a + b)
    ? a + b
    : anySum(m, a, b);
}

function subtract(m: Machine, a: Value, b: Value): Value | Signal {
  return typeof a === "number" && typeof b === "number" && Number.isFinite(a - b)
    ? a - b
    : anyDifference(m, a, b);
}

function multiply(m: Machine, a: Value, b: Value): Value | Signal {
  return typeof a === "number" && typeof b === "number" && Number.isFinite(a * b)
    ? a * b
    : anyProduct(m, a, b);
}

function unary(
  name: string,
  input: string,
  help: string,
  compute: (n: number) => number,
): Primitive {
  return operation(name, input, help, (_, number) => {
    const result = compute(toNumber(number));
    if (!Number.isFinite(result)) throw badInput(number);
    return result;
  }, NUMERIC);
}

function rounding(
  name: string,
  help: string,
  round: (n: number) => number,
): Primitive {
  return operation(
    name,
    "number",
    help,
    (_, number) =>
      typeof number === "number"
        ? round(number)
        : exactly(number, 0, (whole) => whole) ?? round(toNumber(number)),
  );
}

function comparedWith(value: Value, other: Value): number | bigint {
  const whole = unrepresentable(value);
  return whole === undefined || isSavedSpelling(value, other) ? toNumber(value) : whole;
}

function comparison(
  names: string,
  relation: string,
  test: (a: number | bigint, b: number | bigint) => boolean,
): Primitive {
  const operator = names.slice(names.lastIndexOf(" ") + 1);
  return predicate(
    names,
    "number1 number2",
    `Outputs TRUE if the first number is ${relation} the second.
    ? print 2 ${operator} 3
    ${test(2, 3)}`,
    (_, a, b) => test(comparedWith(a, b), comparedWith(b, a)),
  );
}

function modulo(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder;
}

function radarctan(_: Machine, x: Value, y?: Value): number {
  if (y === undefined) return Math.atan(toNumber(x));
  // Adding 0 turns a negative zero, which would pick the other side of the axis, into zero.
  const across = toNumber(x) + 0;
  return Math.atan2(toNumber(y) + 0, across);
}

function iseq(m: Machine, from: Value, to: Value): List | Signal {
  const start = toNumber(from);
  const span = toNumber(to) - start;
  const step = span < 0 ? -1 : 1;
  return m.perform(building(m, Math.floor(Math.abs(span)) + 1, (index) => start + index * step));
}

function rseq(m: Machine, from: Value, to: Value, count: Value): List | Signal {
  const [start, end, length] = [toNumber(from), toNumber(to), toInteger(count, 1)];
  const gaps = Math.max(length - 1, 1);
  return m.perform(
    building(m, length, (index) => finite(start + (end - start) * index / gaps, to)),
  );
}

export const arithmetic: Family = {
  title: "Arithmetic",
  ignoresVariables: true,
  primitives: [
    variadicOperation(
      "sum +",
      "numbers...",
      `Adds numbers.
      ? print sum 2 3
      5
      ? print (sum 1 2 3 4)
      10`,
      (m, numbers) =>
        numbers.length === 2 ? add(m, numbers[0], numbers[1]) : fold(m, 0, add, numbers),
      { usual: 2 },
    ),
    operation(
      "difference -",
      "number1 number2",
      `Subtracts the second number from the first.
      ? print difference 10 3
      7`,
      subtract,
    ),
    operation(
      "minus",
      "number",
      `Outputs the number with the opposite sign.
      ? print minus 5
      -5`,
      (m, number) => subtract(m, 0, number),
    ),
    variadicOperation(
      "product *",
      "numbers...",
      `Multiplies numbers.
      ? print product 6 7
      42`,
      (m, numbers) =>
        numbers.length === 2 ? multiply(m, numbers[0], numbers[1]) : fold(m, 1, multiply, numbers),
      { usual: 2 },
    ),
    operation(
      "quotient /",
      "number1 number2?",
      `Divides the first number by the second. With one input, divides 1 by it.
      ? print quotient 7 2
      3.5`,
      (m, a, b?: Value) => b === undefined ? divide(m, 1, a) : divide(m, a, b),
      { usual: 2 },
    ),
    operation(
      "remainder",
      "number1 number2",
      `Outputs what is left over by division, with the sign of the first number.
      ? print remainder -7 2
      -1`,
      binary((a, b) => a % b, (a, b) => b === 0n ? undefined : a % b),
    ),
    operation(
      "modulo",
      "number1 number2",
      `Outputs what is left over by division, with the sign of the second number.
      ? print modulo -7 2
      1`,
      binary(modulo, (a, b) => b === 0n ? undefined : (a % b + b) % b),
    ),
    rounding(
      "int",
      `Drops the fraction.
      ? print int 3.9
      3`,
      Math.trunc,
    ),
    rounding(
      "round",
      `Outputs the nearest integer. Halves go away from zero.
      ? print round 3.5
      4`,
      (n) => n < 0 ? -Math.round(-n) : Math.round(n),
    ),
    unary(
      "sqrt",
      "number",
      `Outputs the square root.
      ? print sqrt 49
      7`,
      Math.sqrt,
    ),
    operation(
      "power",
      "base exponent",
      `Raises a number to a power.
      ? print power 2 10
      1024`,
      binary(Math.pow),
      NUMERIC,
    ),
    unary(
      "exp",
      "number",
      `Raises e to a power.
      ? print exp 1
      2.71828182845905`,
      Math.exp,
    ),
    unary(
      "log10",
      "number",
      `Outputs the logarithm to base 10.
      ? print log10 1000
      3`,
      Math.log10,
    ),
    unary(
      "ln",
      "number",
      `Outputs the logarithm to base e.
      ? print ln exp 2
      2`,
      Math.log,
    ),
    unary(
      "sin",
      "degrees",
      `Outputs the sine of an angle in degrees.
      ? print sin 30
      0.5`,
      sinDegrees,
    ),
    unary(
      "radsin",
      "radians",
      `Outputs the sine of an angle in radians.
      ? print radsin 1
      0.841470984807897`,
      Math.sin,
    ),
    unary(
      "cos",
      "degrees",
      `Outputs the cosine of an angle in degrees.
      ? print cos 60
      0.5`,
      cosDegrees,
    ),
    unary(
      "radcos",
      "radians",
      `Outputs the cosine of an angle in radians.
      ? print radcos 0
      1`,
      Math.cos,
    ),
    operation(
      "arctan",
      "x y?",
      `Outputs the angle in degrees whose tangent is x or, with two inputs, the direction of the point (x, y).
      ? print arctan 1
      45`,
      (m, x, y?: Value) => radarctan(m, x, y) / DEGREE,
      NUMERIC,
    ),
    operation(
      "radarctan",
      "x y?",
      `Like ARCTAN, in radians.
      ? print 4 * radarctan 1
      3.14159265358979`,
      radarctan,
      NUMERIC,
    ),
    operation(
      "iseq",
      "from to",
      `Outputs a list that counts up or down from one integer to another.
      ? show iseq 3 7
      [3 4 5 6 7]`,
      iseq,
      LIBRARY,
    ),
    operation(
      "rseq",
      "from to count",
      `Outputs a list of evenly spaced numbers, with both ends included.
      ? show rseq 0 1 5
      [0 0.25 0.5 0.75 1]`,
      rseq,
      LIBRARY,
    ),
    comparison("lessp less? <", "less than", (a, b) => a < b),
    comparison("greaterp greater? >", "greater than", (a, b) => a > b),
    comparison("lessequalp lessequal? <=", "at most", (a, b) => a <= b),
    comparison("greaterequalp greaterequal? >=", "at least", (a, b) => a >= b),
    operation(
      "form",
      "number width places",
      `Outputs the number with that many decimal places, padded on the left to the width. With width -1, the third input is a printf format.
      ? print form 2 / 3 4 2
      0.67`,
      formatWith,
    ),
  ],
};
