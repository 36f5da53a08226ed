import { unusableInput } from "../../lib/data/errors.ts";
import { toNumber } from "../../lib/data/inputs.ts";
import { fitsIn64Bits, longInteger, wholeWord } from "../../lib/data/long_integers.ts";
import type { Value } from "../../lib/data/values.ts";
import type { Outcome } from "../../lib/machine/evaluating/frames.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import {
  type Family,
  form,
  operation,
  type Primitive,
  variadicForm,
  variadicOperation,
} from "../declare.ts";

const BITS = 64;

/** A whole number of up to 64 bits, signed or not. Small ones stay JavaScript numbers. */
function toBits(value: Value): number | bigint {
  const number = toNumber(value);
  if ((number | 0) === number) return number;
  const whole = longInteger(value) ?? (Number.isInteger(number) ? BigInt(number) : undefined);
  if (whole === undefined || !(fitsIn64Bits(whole) || BigInt.asUintN(BITS, whole) === whole)) {
    throw unusableInput(value);
  }
  return BigInt.asIntN(BITS, whole);
}

/** `narrow` and `wide` are one operation, for 32 bits and for 64. */
function bitwise(
  name: string,
  help: string,
  start: number,
  narrow: (a: number, b: number) => number,
  wide: (a: bigint, b: bigint) => bigint,
): Primitive {
  const high = (number: number): number => Math.floor(number / 2 ** 32);
  const isPlain = (value: Value): value is number =>
    Number.isInteger(value) && Math.abs(value as number) < 2 ** 48;
  return variadicOperation(name, "integers...", help, (_, integers) => {
    // Hashes work on 32 bits without a sign, which two halves do far faster than a BigInt.
    if (integers.every(isPlain)) {
      return integers.reduce(
        (a, b) => narrow(high(a), high(b)) * 2 ** 32 + (narrow(a, b) >>> 0),
        start,
      );
    }
    return wholeWord(
      integers.reduce(
        (bits: bigint, integer) => wide(bits, BigInt(toBits(integer))),
        BigInt(start),
      ),
    );
  }, { usual: 2 });
}

function shift(_: Machine, integer: Value, places: Value): Value {
  const count = Math.max(-BITS, Math.min(Number(toBits(places)), BITS));
  if (Number.isSafeInteger(integer)) {
    const result = Math.floor(Number(integer) * 2 ** count);
    if (Math.abs(result) < 2 ** 48) return result + 0;
  }
  return wholeWord(BigInt.asIntN(BITS, BigInt(toBits(integer)) << BigInt(count)));
}

/** A shift that would lose every bit is a multiplication. */
function arithmeticShift(m: Machine, integer: Value, places: Value): Value {
  const count = Number(toBits(places));
  if (count < BITS) return shift(m, integer, places);
  if (toBits(integer) === 0) return 0;
  const result = toNumber(integer) * 2 ** count;
  if (!Number.isFinite(result)) throw unusableInput(places);
  return result;
}

/** Zeros come in from the top of 32 bits, or of 64 if the number needs them. */
function logicalShift(m: Machine, integer: Value, places: Value): Value {
  if (
    toNumber(integer) >= 0 && typeof integer === "number" && integer < 2 ** 63 ||
    toNumber(places) >= 0
  ) return shift(m, integer, places);
  const bits = toBits(integer);
  const unsigned = BigInt.asUintN(typeof bits === "number" ? 32 : BITS, BigInt(bits));
  return wholeWord(unsigned >> BigInt(Math.min(-Number(toBits(places)), BITS)));
}

export type Truth = "true" | "false";

function opposite(truth: Value | undefined): Truth {
  return truth === "true" ? "false" : "true";
}

/** AND and OR, which run an input that is a list only while the answer is still `start`. */
export function junction(
  caller: Caller,
  start: Truth,
  inputs: readonly Value[],
  from: number,
): Outcome {
  for (let index = from; index < inputs.length; index++) {
    const outcome = inputs[index] === start ? start : caller.condition(inputs[index]);
    if (outcome === start) continue;
    const next = index + 1;
    return caller.after(
      outcome,
      (truth) => truth === start ? junction(caller, start, inputs, next) : truth,
    );
  }
  return start;
}

function connective(name: string, help: string, start: Truth): Primitive {
  return variadicForm(
    name,
    "conditions...",
    help,
    (caller, inputs) => junction(caller, start, inputs, 0),
    {
      usual: 2,
      gives: "value",
      outputsKeyword: true,
    },
  );
}

export const logic: Family = {
  title: "Logic and bits",
  ignoresVariables: true,
  primitives: [
    connective(
      "and",
      `Outputs TRUE if every input is TRUE. An input may be a list, which is run only if it is needed.
      ? show and 1 < 2 2 < 1
      false`,
      "true",
    ),
    connective(
      "or",
      `Outputs TRUE if any input is TRUE. An input may be a list, which is run only if it is needed.
      ? show or 1 < 2 2 < 1
      true`,
      "false",
    ),
    form(
      "not",
      "condition",
      `Outputs TRUE for FALSE, and FALSE for TRUE. A list is run first.
      ? show not 1 < 2
      false`,
      (caller, condition) => caller.after(caller.condition(condition), opposite),
      { gives: "value", outputsKeyword: true },
    ),
    bitwise(
      "bitand",
      `Outputs the bits that are set in every input.
      ? print bitand 12 10
      8`,
      -1,
      (a, b) => a & b,
      (a, b) => a & b,
    ),
    bitwise(
      "bitor",
      `Outputs the bits that are set in any input.
      ? print bitor 12 10
      14`,
      0,
      (a, b) => a | b,
      (a, b) => a | b,
    ),
    bitwise(
      "bitxor",
      `Outputs the bits that are set in an odd number of inputs.
      ? print bitxor 12 10
      6`,
      0,
      (a, b) => a ^ b,
      (a, b) => a ^ b,
    ),
    operation(
      "bitnot",
      "integer",
      `Flips every bit.
      ? print bitnot 0
      -1`,
      (_, integer) => wholeWord(~BigInt(toBits(integer))),
    ),
    operation(
      "ashift",
      "integer places",
      `Shifts bits left or, for negative places, right, keeping the sign.
      ? print ashift -8 -1
      -4`,
      arithmeticShift,
    ),
    operation(
      "lshift",
      "integer places",
      `Like ASHIFT, but a shift to the right brings in zeros.
      ? print lshift 1 4
      16`,
      logicalShift,
    ),
  ],
};
