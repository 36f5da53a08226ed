/**
 * The characters of words.
 *
 * Logo remembers that a delimiter was typed between bars or after a backslash. Such a character is
 * stored as a lone low surrogate whose low bits are its ASCII code. Well-formed text has no lone
 * surrogates, so marks cannot collide with it, and `isWellFormed` finds unmarked words quickly.
 * Text from outside must be made well-formed before it becomes a word.
 *
 * A JSON string such as "12" or "true" has a backslash's mark on its first digit or letter, which
 * no reader makes. So it is an ordinary word that remembers, wherever it goes, that it is a string.
 */

import { LONG_WORD, noteScan } from "./limits.ts";

const BARRED = 0xdc00;
const BACKSLASHED = 0xdc80;

/** The two ends of a word made by STANDOUT. Only a terminal's screen acts on them. */
export const STANDOUT_ON = "\udd00";
export const STANDOUT_OFF = "\udd01";

// With the `u` flag, these ranges do not match the second half of a real surrogate pair.
const ANY_MARK = /[\udc00-\udcff]/gu;
const BARRED_MARK = /[\udc00-\udc7f]/u;
const BACKSLASHED_MARK = /[\udc80-\udcff]/gu;
const STRING_MARK = /[\udcb0-\udcb9\udce6\udcee\udcf4]/gu;
const STANDOUT_MARK = /[\udd00\udd01]/gu;
const SURROGATE_PAIR = /[\ud800-\udbff]/;

const SHORT_WORD = 24;

const SPECIAL = new Set(' \t\n()[]{}+-*/=<>":;\\~?|');

/**
 * For hot code. V8 stores strings in many ways, and where it has seen them all it looks up
 * `charCodeAt` and `length` afresh each time. So call this and {@link lengthOf}.
 */
export function unitAt(text: string, offset: number): number {
  // Spelled out, because bundling would make a variable of a constant that held it.
  return String.prototype.charCodeAt.call(text, offset);
}

export function lengthOf(text: string): number {
  // V8 knows that a sum like this is a string.
  return ("" + text).length;
}

export function barred(char: string): string {
  return SPECIAL.has(char) ? String.fromCharCode(BARRED + char.charCodeAt(0)) : char;
}

export function backslashed(char: string): string {
  return SPECIAL.has(char) ? String.fromCharCode(BACKSLASHED + char.charCodeAt(0)) : char;
}

/** Marks a numeral, or JSON's `true`, `false` or `null`, as a string. */
export function markedAsString(text: string): string {
  const at = text[0] === "-" ? 1 : 0;
  const mark = String.fromCharCode(BACKSLASHED + unitAt(text, at));
  return text.slice(0, at) + mark + text.slice(at + 1);
}

export function hasStringMark(word: string): boolean {
  return !isUnmarked(word) && word.search(STRING_MARK) >= 0;
}

export function withoutStringMarks(word: string): string {
  return isUnmarked(word) ? word : word.replace(STRING_MARK, unmark);
}

function isUnmarked(word: string): boolean {
  // For a short word, a loop is quicker than the call.
  const length = lengthOf(word);
  if (length > SHORT_WORD) {
    noteScan(length);
    return word.isWellFormed();
  }
  for (let index = 0; index < length; index++) {
    if (unitAt(word, index) >= BARRED) return word.isWellFormed();
  }
  return true;
}

/** The UTF-16 unit at an offset, without its mark. */
export function plainUnit(word: string, offset: number): number {
  const unit = unitAt(word, offset);
  if (unit >> 8 !== BARRED >> 8 || (offset > 0 && startsPair(word, offset - 1))) return unit;
  return unit & 0x7f;
}

export function hasBarred(word: string): boolean {
  return !isUnmarked(word) && BARRED_MARK.test(word);
}

function unmark(mark: string): string {
  return String.fromCharCode(mark.charCodeAt(0) & 0x7f);
}

/** Takes off the marks from `least` up. For a short word, a loop is far quicker than the pattern. */
function unmarked(word: string, least: number, pattern: RegExp): string {
  const length = lengthOf(word);
  if (length >= LONG_WORD) return word.replace(pattern, unmark);
  const units = new Array<number>(length);
  for (let index = 0, previous = 0; index < length; index++) {
    const unit = unitAt(word, index);
    const isMark = unit >= least && unit <= BACKSLASHED + 0x7f && (previous & 0xfc00) !== 0xd800;
    units[index] = isMark ? unit & 0x7f : unit;
    previous = unit;
  }
  return String.fromCharCode.apply(null, units);
}

/** The word as PRINT shows it. */
export function plain(word: string): string {
  return isUnmarked(word) ? word : unmarked(word, BARRED, ANY_MARK);
}

/** Gives backslashed characters their usual meaning again. Barred ones keep their marks. */
export function withoutBackslashes(word: string): string {
  return isUnmarked(word) ? word : unmarked(word, BACKSLASHED, BACKSLASHED_MARK);
}

export function withoutStandout(text: string): string {
  return isUnmarked(text) ? text : text.replace(STANDOUT_MARK, "");
}

/** The form in which names, and words under CASEIGNOREDP, are compared. */
export function fold(word: string): string {
  const length = lengthOf(word);
  let index = 0;
  for (const end = Math.min(length, LONG_WORD); index < end; index++) {
    const unit = unitAt(word, index);
    if (unit > 0x7f || (unit >= 0x41 && unit <= 0x5a)) break;
  }
  if (index === length) return word;
  const lower = plain(word).toLowerCase();
  return lower.includes("ς") ? lower.replaceAll("ς", "σ") : lower;
}

/**
 * What is known of a long word's characters. Counting them would scan the word, and flatten one that
 * is being built. So the latest few words are remembered, and a word that is made from one of them
 * takes its place. That keeps loops linear which index, grow or shrink a few words, and count them.
 */
interface Measure {
  word: string;
  count: number;
  uses: number;
  /** The offset of every {@link LANDMARK_SPACING}th character, as far as has been needed. */
  landmarks: number[] | undefined;
}

const LANDMARK_SPACING = 32;
const MOST_MEASURES = 32;
/** More text than this is not kept alive, beyond the latest two words. */
const MOST_MEASURED_UNITS = 1 << 24;
const USES_UNTIL_INTERNED = 64;
const NO_PROPERTIES: Record<string, undefined> = Object.create(null);

/** Newest first. */
let measures: Measure[] = [];

export function forgetMeasures(): void {
  measures = [];
}

function knownMeasure(word: string): Measure | undefined {
  if (lengthOf(word) < LONG_WORD) return undefined;
  for (let index = 0; index < measures.length; index++) {
    if (measures[index].word === word) return measures[index];
  }
  return undefined;
}

function measureOf(word: string): Measure {
  const known = knownMeasure(word);
  // V8 compares words of one length by their contents, until they have been used as keys.
  if (known !== undefined && ++known.uses > USES_UNTIL_INTERNED) void NO_PROPERTIES[word];
  if (known !== undefined) return known;
  noteScan(word.length);
  const measure = { word, count: countAfresh(word), uses: 0, landmarks: undefined };
  let units = 0;
  measures = [measure, ...measures].filter((one, index) =>
    ((units += one.word.length) <= MOST_MEASURED_UNITS || index < 2) && index < MOST_MEASURES
  );
  return measure;
}

/** Passes a measure on to a word that has so many characters more. */
function inherit(measure: Measure | undefined, word: string, more: number): string {
  if (measure === undefined) return word;
  measure.word = word;
  measure.count += more;
  measure.uses = 0;
  measure.landmarks = undefined;
  return word;
}

function countAfresh(word: string): number {
  let count = word.length;
  if (SURROGATE_PAIR.test(word)) {
    for (let index = 0, end = word.length; index < end; index++) {
      if (startsPair(word, index)) count--;
    }
  }
  return count;
}

/** The number of code points. */
export function characterCount(word: string): number {
  return lengthOf(word) < LONG_WORD ? countAfresh(word) : measureOf(word).count;
}

export function joinWords(left: string, right: string): string {
  const isAppending = lengthOf(left) >= lengthOf(right);
  const measure = knownMeasure(isAppending ? left : right);
  if (measure === undefined) return left + right;
  return inherit(measure, left + right, characterCount(isAppending ? right : left));
}

function startsPair(word: string, index: number): boolean {
  return (unitAt(word, index) & 0xfc00) === 0xd800;
}

function lastSize(word: string): number {
  return word.length > 1 && startsPair(word, word.length - 2) ? 2 : 1;
}

/** The character that starts at a UTF-16 offset. */
export function characterFrom(word: string, offset: number): string {
  return startsPair(word, offset) ? word.slice(offset, offset + 2) : word[offset];
}

export function lastCharacter(word: string): string {
  return word.slice(word.length - lastSize(word));
}

export function withoutFirst(word: string): string {
  return inherit(knownMeasure(word), word.slice(startsPair(word, 0) ? 2 : 1), -1);
}

export function withoutLast(word: string): string {
  return inherit(knownMeasure(word), word.slice(0, word.length - lastSize(word)), -1);
}

function offsetAfter(word: string, start: number, count: number): number {
  let offset = start;
  for (let left = count; left > 0; left--) offset += startsPair(word, offset) ? 2 : 1;
  return offset;
}

/** The UTF-16 offset of the character with this index from 0, or the length if there is none. */
export function offsetOf(word: string, index: number): number {
  const measure = lengthOf(word) < LONG_WORD ? undefined : measureOf(word);
  const count = measure?.count ?? countAfresh(word);
  if (index >= count) return word.length;
  if (count === word.length) return index;
  if (measure === undefined) return offsetAfter(word, 0, index);
  const landmarks = measure.landmarks ??= [0];
  const nearest = Math.floor(index / LANDMARK_SPACING);
  noteScan(Math.max(nearest - landmarks.length, 0) * LANDMARK_SPACING);
  for (let last = landmarks.length - 1; last < nearest; last++) {
    landmarks.push(offsetAfter(word, landmarks[last], LANDMARK_SPACING));
  }
  return offsetAfter(word, landmarks[nearest], index % LANDMARK_SPACING);
}

export function isCharacter(word: string): boolean {
  const length = lengthOf(word);
  return length === 1 || (length === 2 && startsPair(word, 0));
}
