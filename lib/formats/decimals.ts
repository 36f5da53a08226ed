/** Numbers by their decimal digits, for sums of money, which binary fractions get slightly wrong. */
import { badInput } from "../data/errors.ts";
import { toNumber, toText } from "../data/inputs.ts";
import { compactWord } from "../data/numbers.ts";
import type { Value, Word } from "../data/values.ts";

/** `units` divided by ten to the power of `places`. */
export interface Decimal {
  readonly units: bigint;
  readonly places: number;
}

const MOST_DIGITS = 2000;
/** Up to fifteen digits, with so many places, are printed in full from a double. */
const SCALES = [1e2, 1e4];
const MOST_UNITS = 1e15;

function decimalOf(value: Value): Decimal {
  toNumber(value);
  const [digits, exponent = "0"] = toText(value).split(/e/i);
  const [whole, fraction = ""] = digits.split(".");
  const places = fraction.length - Number(exponent);
  if (digits.length > MOST_DIGITS || Math.abs(places) > MOST_DIGITS) {
    throw badInput(value, `It has more than ${MOST_DIGITS} digits.`);
  }
  return { units: BigInt(whole + fraction), places };
}

function unitsAt({ units, places }: Decimal, wanted: number): bigint {
  return units * 10n ** BigInt(wanted - places);
}

/** A word that prints every digit, with no exponent and no zeros at the end of its fraction. */
export function decimalWord(decimal: Decimal): Word {
  const places = Math.max(decimal.places, 0);
  const units = unitsAt(decimal, places);
  const digits = `${units < 0n ? -units : units}`.padStart(places + 1, "0");
  const point = digits.length - places;
  let end = digits.length;
  while (end > point && digits[end - 1] === "0") end--;
  const fraction = end > point ? `.${digits.slice(point, end)}` : "";
  return compactWord(`${units < 0n ? "-" : ""}${digits.slice(0, point)}${fraction}`);
}

/** The same as {@link decimalSum} for ordinary amounts, without any text. Otherwise undefined. */
function quickSum(a: number, b: number): number | undefined {
  for (const scale of SCALES) {
    const [left, right] = [Math.round(a * scale), Math.round(b * scale)];
    const isExact = left / scale === a && right / scale === b;
    if (isExact && Math.abs(left) + Math.abs(right) < MOST_UNITS) return (left + right) / scale;
  }
  return undefined;
}

function isShort(value: Value): boolean {
  return typeof value !== "string" || (value.length <= 15 && !/e/i.test(value));
}

/** The exact sum of two numbers as they print. */
export function decimalSum(a: Value, b: Value): Word {
  const quick = isShort(a) && isShort(b) ? quickSum(toNumber(a), toNumber(b)) : undefined;
  if (quick !== undefined) return quick;
  const [left, right] = [decimalOf(a), decimalOf(b)];
  const places = Math.max(left.places, right.places);
  return decimalWord({ units: unitsAt(left, places) + unitsAt(right, places), places });
}
