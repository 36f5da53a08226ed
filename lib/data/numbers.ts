/** Reading and writing numbers as C does, since Berkeley Logo programs depend on its digits. */
import { unrepresentable } from "./long_integers.ts";
import type { Value, Word } from "./values.ts";
import { unitAt, withoutBackslashes } from "./words.ts";

const NUMERAL = /^-?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

const [POINT, ZERO] = [0x2e, 0x30];

/** Those that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const HUNDREDTHS = Array.from({ length: 100 }, (_, cents) => `${cents / 100}`.slice(1));

/** Whether a numeral can begin with this UTF-16 unit: a digit, a point, or a minus sign. */
export function startsNumeral(unit: number): boolean {
  if (unit <= 0x39) return unit >= 0x2d && unit !== 0x2f;
  // The same, with the mark of a backslash.
  return unit >= 0xdcad && (unit === 0xdcad || (unit >= 0xdcb0 && unit <= 0xdcb9));
}

/** The value of a word of up to nine digits and nothing else, or -1. */
function smallInteger(word: string): number {
  if (word.length > 9) return -1;
  let value = 0;
  for (let index = 0, end = word.length; index < end; index++) {
    const digit = unitAt(word, index) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

export function parseNumber(word: string): number | undefined {
  if (word === "" || !startsNumeral(unitAt(word, 0))) return undefined;
  const integer = smallInteger(word);
  if (integer >= 0) return integer;
  // A minus sign or a point by itself is common in code.
  if (word === "-" || word === ".") return undefined;
  const text = withoutBackslashes(word);
  if (!NUMERAL.test(text)) return undefined;
  const number = Number(text);
  return Number.isFinite(number) ? number : undefined;
}

export function asNumber(value: Value | undefined): number | undefined {
  if (typeof value === "number") return value;
  return typeof value === "string" ? parseNumber(value) : undefined;
}

/** What a word has in common with just those that are equal to it, if it is a number. */
export function numberKey(word: string): Word | undefined {
  const number = parseNumber(word);
  return number === undefined ? undefined : unrepresentable(word)?.toString() ?? number;
}

/** Stores a word as a number when that loses nothing of its spelling. */
export function compactWord(word: string): Word {
  const number = parseNumber(word);
  if (number === undefined) return word;
  const isCanonical = (word[0] !== "0" && smallInteger(word) > 0) || formatNumber(number) === word;
  return isCanonical ? number : word;
}

export function wordText(word: Word): string {
  return typeof word === "string" ? word : formatNumber(word);
}

/** C's `%.15g`, without a negative zero. */
export function formatNumber(number: number): string {
  if ((number | 0) === number) return `${number}`;
  const size = Math.abs(number);
  // Amounts with a place or two are common, and are spelled far faster as integers.
  const cents = Math.round(size * 100);
  if (size < 1e7 && cents / 100 === size) {
    return (number < 0 ? "-" : "") + (cents / 100 | 0) + HUNDREDTHS[cents % 100];
  }
  let text: string;
  if (size >= 1e-4 && size < 999_999_999_999_999) {
    let places = size < 1 ? 18 : 14;
    while (size * POWERS_OF_TEN[places] >= 1e15) places--;
    text = spell(roundedProduct(size, POWERS_OF_TEN[places]), places, true);
  } else text = general(size, 15);
  return number < 0 ? `-${text}` : text;
}

/** `a * b`, which is below 2⁵², rounded half to even. Dekker's product gives what a double drops of it. */
function roundedProduct(a: number, b: number): number {
  const [aSpread, bSpread] = [a * (2 ** 27 + 1), b * (2 ** 27 + 1)];
  const aHigh = aSpread - (aSpread - a);
  const bHigh = bSpread - (bSpread - b);
  const product = a * b;
  const dropped = aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh +
    (a - aHigh) * (b - bHigh);
  const whole = Math.floor(product);
  const overHalf = product - whole - 0.5;
  return overHalf > -dropped || (overHalf === -dropped && whole % 2 === 1) ? whole + 1 : whole;
}

/** A whole number below 2⁵², with a point before its last so many digits. V8's own ways are far slower. */
function spell(whole: number, places: number, dropsZeros: boolean): string {
  let high = Math.floor(whole / 1e8) | 0;
  let low = whole - high * 1e8 | 0;
  const units: number[] = [];
  for (let place = 0; place <= places || low > 0 || high > 0; place++) {
    if (place === places && units.length > 0) units.push(POINT);
    const rest = low / 10 | 0;
    const digit = low - rest * 10;
    if (digit > 0 || units.length > 0 || place >= places || !dropsZeros) units.push(ZERO + digit);
    low = rest;
    if (place !== 7) continue;
    low = high;
    high = 0;
  }
  return String.fromCharCode.apply(null, units.reverse());
}

/** A number that is not negative, as the exact fraction `numerator / denominator`. */
function exactFraction(size: number): [bigint, bigint] {
  let denominator = 1n;
  for (; !Number.isInteger(size); size *= 2) denominator *= 2n;
  return [BigInt(size), denominator];
}

/** `size * 10 ** places`, rounded half to even. JavaScript's own methods round ties up. */
function scaled(size: number, places: number): bigint {
  let [numerator, denominator] = exactFraction(size);
  if (places >= 0) numerator *= 10n ** BigInt(places);
  else denominator *= 10n ** BigInt(-places);
  const whole = numerator / denominator;
  const twiceRest = (numerator % denominator) * 2n;
  const roundsUp = twiceRest > denominator || (twiceRest === denominator && whole % 2n === 1n);
  return roundsUp ? whole + 1n : whole;
}

/** The first `count` significant digits, and the power of ten of the first. */
function significantDigits(size: number, count: number): [string, number] {
  const text = size.toExponential(Math.min(count - 1, 100));
  const mark = text.lastIndexOf("e");
  const power = Number(text.slice(mark + 1));
  const places = count - 1 - power;
  const mayBeTie = places >= 0
    ? Number.isInteger(size * 2 ** Math.min(places + 2, 1000))
    : size % 5 === 0;
  // Only a tie is rounded differently, and then JavaScript's last digit is odd.
  const isRight = !mayBeTie || unitAt(text, mark - 1) % 2 === 0;
  if (count <= 100 && isRight) return [text[0] + text.slice(2, mark), power];
  const exponent = Number(size.toExponential(Math.min(count, 100)).split("e")[1]);
  const digits = `${scaled(size, count - 1 - exponent)}`.padEnd(count, "0");
  return [digits.slice(0, count), exponent + digits.length - count];
}

function withPoint(whole: string, fraction: string): string {
  return fraction === "" ? whole : `${whole}.${fraction}`;
}

function withExponent(digits: string, power: number): string {
  const exponent = `${Math.abs(power)}`.padStart(2, "0");
  return `${withPoint(digits[0], digits.slice(1))}e${power < 0 ? "-" : "+"}${exponent}`;
}

/** C's `%.Nf` of a number that is not negative. */
export function fixed(size: number, places: number): string {
  if (size * POWERS_OF_TEN[places] < 1e15) {
    return spell(roundedProduct(size, POWERS_OF_TEN[places]), places, false);
  }
  const digits = `${scaled(size, places)}`.padStart(places + 1, "0");
  return withPoint(digits.slice(0, digits.length - places), digits.slice(digits.length - places));
}

/** C's `%.Ne` of a number that is not negative. */
export function exponential(size: number, places: number): string {
  return withExponent(...significantDigits(size, places + 1));
}

/** C's `%.Ng` of a number that is not negative. */
export function general(size: number, precision: number): string {
  const count = Math.max(precision, 1);
  const [allDigits, power] = significantDigits(size, count);
  let end = allDigits.length;
  while (end > 1 && unitAt(allDigits, end - 1) === ZERO) end--;
  const digits = allDigits.slice(0, end);
  if (power < -4 || power >= count) return withExponent(digits, power);
  if (power < 0) return `0.${"0".repeat(-power - 1)}${digits}`;
  return withPoint(allDigits.slice(0, power + 1), digits.slice(power + 1));
}
