/**
 * The byte printer, for ordinary data: short words and shallow lists go straight into bytes of
 * UTF-8, several times faster than making a string and encoding that. Anything else is left to the
 * printer, which would give the same result for these.
 *
 * Each function gives the position after what it wrote, or {@link FAILED}. A word is written without
 * looking at the room left, so the caller sees to it that there is {@link ROOM_FOR_A_WORD}.
 */
import { formatNumber } from "../data/numbers.ts";
import { Cons, type List, type Value } from "../data/values.ts";
import { plainUnit, unitAt } from "../data/words.ts";

const LINE_FEED = 0x0a;
const SPACE = 0x20;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const OPEN = 0x5b;
const CLOSE = 0x5d;

/** Deeper lists, and so also those that contain themselves, are left to the printer. */
const DEEPEST_LIST = 20;
const SHORT_TEXT = 200;

/** Room for any word, and the brackets and spaces that may come before the next check. */
export const ROOM_FOR_A_WORD: number = 3 * SHORT_TEXT + 2 * DEEPEST_LIST + 4;
export const FAILED = -1;

export interface Target {
  readonly bytes: Uint8Array;
  /** False if a line ends with more than a line feed. */
  readonly takesNewlines: boolean;
  /** False if only ASCII is sure to suit the encoding. */
  readonly takesUnicode: boolean;
}

/** STANDOUT's marks, and characters that take two units, are left to the printer. */
function putUnusualText(target: Target, at: number, text: string, from: number): number {
  const { bytes } = target;
  for (let index = from, end = text.length; index < end; index++) {
    const unit = plainUnit(text, index);
    if (unit === LINE_FEED && !target.takesNewlines) return FAILED;
    if (unit < 0x80) {
      bytes[at++] = unit;
      continue;
    }
    if (!target.takesUnicode || (unit & 0xf800) === 0xd800) return FAILED;
    if (unit < 0x800) bytes[at++] = 0xc0 | unit >> 6;
    else {
      bytes[at++] = 0xe0 | unit >> 12;
      bytes[at++] = 0x80 | unit >> 6 & 0x3f;
    }
    bytes[at++] = 0x80 | unit & 0x3f;
  }
  return at;
}

function putText(target: Target, bytes: Uint8Array, at: number, text: string): number {
  const { length } = text;
  if (length > SHORT_TEXT) return FAILED;
  for (let index = 0; index < length; index++) {
    const unit = unitAt(text, index);
    if (unit > 0x7f || unit === LINE_FEED) return putUnusualText(target, at + index, text, index);
    bytes[at + index] = unit;
  }
  return at + length;
}

function digitCount(whole: number): number {
  if (whole < 1e4) return whole < 100 ? whole < 10 ? 1 : 2 : whole < 1e3 ? 3 : 4;
  if (whole < 1e7) return whole < 1e5 ? 5 : whole < 1e6 ? 6 : 7;
  return whole < 1e8 ? 8 : whole < 1e9 ? 9 : 10;
}

/** For a whole number from 0 to 2 ** 31 - 1. */
function putDigits(bytes: Uint8Array, at: number, whole: number): number {
  const end = at + digitCount(whole);
  for (let index = end - 1, rest = whole | 0; index >= at; index--) {
    const higher = rest / 10 | 0;
    bytes[index] = ZERO + rest - higher * 10;
    rest = higher;
  }
  return end;
}

/** Whole numbers, and amounts with a place or two, need no string. */
function putNumber(target: Target, bytes: Uint8Array, at: number, number: number): number {
  if ((number | 0) === number && number >= 0) return putDigits(bytes, at, number | 0);
  const size = Math.abs(number);
  const cents = size * 100 + 0.5 | 0;
  if (!(size < 1e7 && cents / 100 === size)) {
    return putText(target, bytes, at, formatNumber(number));
  }
  if (number < 0) bytes[at++] = MINUS;
  const whole = cents / 100 | 0;
  const places = cents - whole * 100;
  at = putDigits(bytes, at, whole);
  if (places === 0) return at;
  const tenths = places / 10 | 0;
  bytes[at++] = POINT;
  bytes[at++] = ZERO + tenths;
  if (places > tenths * 10) bytes[at++] = ZERO + places - tenths * 10;
  return at;
}

function putMembers(target: Target, at: number, list: List, depth: number): number {
  const { bytes } = target;
  const last = bytes.length - ROOM_FOR_A_WORD;
  if (depth > DEEPEST_LIST) return FAILED;
  if (depth > 0) bytes[at++] = OPEN;
  for (let cell = list; cell !== null;) {
    if (at > last) return FAILED;
    const member = cell.first;
    if (typeof member === "string") at = putText(target, bytes, at, member);
    else if (typeof member === "number") at = putNumber(target, bytes, at, member);
    else if (member !== null && !(member instanceof Cons)) return FAILED;
    else at = putMembers(target, at, member, depth + 1);
    if (at === FAILED) return FAILED;
    cell = cell.rest;
    if (cell !== null) bytes[at++] = SPACE;
  }
  if (depth > 0) bytes[at++] = CLOSE;
  return at;
}

/** As PRINT or, with brackets, SHOW would give it in the plain style. */
export function putValue(target: Target, at: number, value: Value, brackets: boolean): number {
  if (typeof value === "string") return putText(target, target.bytes, at, value);
  if (typeof value === "number") return putNumber(target, target.bytes, at, value);
  if (value !== null && !(value instanceof Cons)) return FAILED;
  return putMembers(target, at, value, brackets ? 1 : 0);
}
