/**
 * Whole numbers with more digits than a double holds, such as account numbers and 64 bits' worth.
 *
 * They stay words, and so keep every digit. Comparisons, bitwise operations and whole-number
 * arithmetic within 64 bits look at those digits. Anything else takes the nearest double.
 */
import type { Value, Word } from "./values.ts";
import { withoutBackslashes } from "./words.ts";

/** So many digits always fit in a double, and are printed in full. */
const SAFE_DIGITS = 15;
const WHOLE = /^-?\d{16,400}$/;

/** The value of a word that spells a whole number beyond 2⁵³. */
export function longInteger(value: Value): bigint | undefined {
  if (typeof value !== "string" || value.length <= SAFE_DIGITS || value.length > 400) {
    return undefined;
  }
  const text = withoutBackslashes(value);
  return WHOLE.test(text) && !Number.isSafeInteger(Number(text)) ? BigInt(text) : undefined;
}

/** The same, if the nearest double is another number. A round one, such as 10³⁰, is taken to be that double. */
export function unrepresentable(value: Value): bigint | undefined {
  const whole = longInteger(value);
  if (whole === undefined || `${whole}`.replace(/^-|0+$/g, "").length <= SAFE_DIGITS) {
    return undefined;
  }
  const nearest = Number(whole);
  return Number.isFinite(nearest) && BigInt(nearest) === whole ? undefined : whole;
}

/**
 * Whether a word has a number's shortest digits, padded with zeros. The first release saved a
 * computed number so, and the two must still be equal.
 */
export function isSavedSpelling(word: Value, number: Value): boolean {
  const whole = typeof number === "number" ? longInteger(word) : undefined;
  return whole !== undefined && `${whole}` === `${number}`;
}

/** A word that prints every digit. */
export function wholeWord(whole: bigint): Word {
  const number = Number(whole);
  return Math.abs(number) < 10 ** SAFE_DIGITS ? number : `${whole}`;
}

export function fitsIn64Bits(whole: bigint): boolean {
  return BigInt.asIntN(64, whole) === whole;
}
