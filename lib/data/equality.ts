/** EQUALP and MEMBERP, for words and for lists of any depth. */
import {
  circular,
  ITEMS_PER_STEP,
  LONG_WORD,
  type Meter,
  stepsForItems,
  stepsForScanning,
} from "./limits.ts";
import { isSavedSpelling } from "./long_integers.ts";
import { formatNumber, numberKey, startsNumeral } from "./numbers.ts";
import { Cons, type List, type Value } from "./values.ts";
import { fold, lengthOf, plain, plainUnit, unitAt } from "./words.ts";
import {
  changingText,
  isDue,
  partsOf,
  spendOnStride,
  STRIDE,
  TEXT_STRIDE,
  type Work,
} from "./work.ts";

export interface Comparer extends Meter {
  /** The current value of CASEIGNOREDP. */
  readonly ignoresCase: boolean;
}

/** The answer or, after a stride of work, the pairs that are still to be compared. */
export type Verdict = boolean | Value[];

/** Both words have this length. */
function sameSpelling(comparer: Comparer, left: string, right: string, length: number): boolean {
  let differsInCase = false;
  for (let index = 0; index < length; index++) {
    const a = plainUnit(left, index);
    const b = plainUnit(right, index);
    if (a === b) continue;
    if ((a | b) > 0x7f) {
      return comparer.ignoresCase ? fold(left) === fold(right) : plain(left) === plain(right);
    }
    const lower = a | 0x20;
    if (lower !== (b | 0x20) || lower < 0x61 || lower > 0x7a) return false;
    differsInCase = true;
  }
  return !differsInCase || comparer.ignoresCase;
}

function wordsEqual(comparer: Comparer, left: string, right: string): Verdict {
  // Looking at the shorter word first leaves a long one that is being built unflattened.
  const leftLength = lengthOf(left);
  const rightLength = lengthOf(right);
  const shorter = leftLength < rightLength ? left : right;
  if (leftLength === 0 || rightLength === 0) return false;
  if (startsNumeral(unitAt(shorter, 0))) {
    const number = numberKey(left);
    if (number !== undefined && number === numberKey(right)) return true;
  }
  if (leftLength !== rightLength) return false;
  return leftLength > TEXT_STRIDE ? [left, right] : sameSpelling(comparer, left, right, leftLength);
}

function numberEqualsWord(number: number, word: string): boolean {
  if (number < 0 && !word.isWellFormed()) return formatNumber(number) === plain(word);
  return number === numberKey(word) || isSavedSpelling(word, number);
}

function listsEqual(comparer: Comparer, left: Value, right: Value, unfinished?: Value[]): Verdict {
  let pending = unfinished;
  for (let compared = 0; compared < STRIDE; compared++) {
    if (left === right) {
      if (pending === undefined || pending.length === 0) {
        comparer.fuel -= stepsForItems(compared);
        return true;
      }
      right = pending.pop() ?? null;
      left = pending.pop() ?? null;
      continue;
    }
    if (!(left instanceof Cons && right instanceof Cons)) {
      if (typeof left === "string") break;
      return false;
    }
    const a: Value = left.first;
    const b: Value = right.first;
    const verdict = a instanceof Cons && b instanceof Cons ? undefined : equal(comparer, a, b);
    if (verdict === false) {
      comparer.fuel -= stepsForItems(compared);
      return false;
    }
    if (verdict === true) {
      if (typeof a === "string") compared += a.length >> 4;
      left = left.rest;
      right = right.rest;
    } else {
      if (left.rest !== right.rest) (pending ??= []).push(left.rest, right.rest);
      left = a;
      right = b;
    }
  }
  (pending ??= []).push(left, right);
  return pending;
}

/** A word as it is compared. */
export function comparable(comparer: Comparer, word: string): Work<string> {
  return changingText(comparer, word, comparer.ignoresCase ? fold : plain);
}

/** Takes a comparison to its end. */
export function* settling(comparer: Comparer, first: Verdict): Work<boolean> {
  const limit = comparer.limits.listLength;
  let verdict = first;
  for (let compared = 0; typeof verdict !== "boolean"; compared += STRIDE) {
    // Sublists count too, so a total of a few times the length limit is let through.
    if (compared > limit * 4 || verdict.length > limit * 2) throw circular();
    spendOnStride(comparer);
    yield;
    const [left, right] = verdict.splice(-2);
    if (typeof left !== "string" || typeof right !== "string") {
      verdict = listsEqual(comparer, left, right, verdict);
    } else if ((yield* comparable(comparer, left)) !== (yield* comparable(comparer, right))) {
      return false;
    } else verdict = listsEqual(comparer, null, null, verdict);
  }
  return verdict;
}

export function equal(comparer: Comparer, left: Value, right: Value): Verdict {
  // Each `===` sees one type, which lets V8 compile it inline.
  if (typeof left === "string") {
    if (typeof right === "string") return left === right || wordsEqual(comparer, left, right);
    return typeof right === "number" && numberEqualsWord(right, left);
  }
  if (typeof left === "number") {
    return typeof right === "number"
      ? left === right
      : typeof right === "string" && numberEqualsWord(left, right);
  }
  if (typeof right !== "object") return false;
  return left === right ||
    (left instanceof Cons && right instanceof Cons && listsEqual(comparer, left, right));
}

/** Most members can be passed by their length or last letter, as the word is short and no numeral. */
function findPlainWord(
  comparer: Comparer,
  word: string,
  length: number,
  list: List,
): List | undefined {
  const final = unitAt(word, length - 1) | 0x20;
  let cell = list;
  let passed = 0;
  for (; cell !== null; cell = cell.rest) {
    if (++passed > STRIDE) return undefined;
    const member = cell.first;
    if (typeof member !== "string" || lengthOf(member) !== length) continue;
    const last = unitAt(member, length - 1);
    if ((last | final) < 0x80 && (last | 0x20) !== final) continue;
    if (sameSpelling(comparer, word, member, length)) break;
  }
  comparer.fuel -= stepsForItems(passed);
  return cell;
}

/** The part of a list that starts with the first member equal to `thing`. Undefined if that takes long. */
export function findNearMember(comparer: Comparer, thing: Value, list: List): List | undefined {
  if (typeof thing === "string") {
    const length = lengthOf(thing);
    const isPlain = length > 0 && length < LONG_WORD && !startsNumeral(plainUnit(thing, 0));
    if (isPlain) return findPlainWord(comparer, thing, length, list);
  }
  let cell = list;
  const before = comparer.fuel;
  for (let passed = 0; cell !== null; cell = cell.rest) {
    const verdict = equal(comparer, thing, cell.first);
    if (verdict === true) break;
    if (
      verdict !== false ||
      ++passed % ITEMS_PER_STEP === 0 && --comparer.fuel < before - stepsForItems(STRIDE)
    ) {
      return undefined;
    }
  }
  return cell;
}

export function* findingMember(comparer: Comparer, thing: Value, list: List): Work<List> {
  for (let cell = list, count = 1; cell !== null; cell = cell.rest, count++) {
    const verdict = equal(comparer, thing, cell.first);
    if (verdict !== false && (yield* settling(comparer, verdict))) return cell;
    if (isDue(comparer, count) || comparer.fuel < 0) yield;
  }
  return null;
}

export function* findingCharacter(
  comparer: Comparer,
  character: string,
  word: string,
): Work<number> {
  let start = 0;
  for (const part of partsOf(comparer, word)) {
    const offset = findCharacter(comparer, character, part);
    if (offset >= 0) return start + offset;
    start += part.length;
    yield;
  }
  return -1;
}

/** The UTF-16 offset of the first character of `word` that equals `character`, or -1. */
export function findCharacter(comparer: Comparer, character: string, word: string): number {
  const size = character.length;
  comparer.fuel -= stepsForScanning(word.length);
  const wanted = plainUnit(character, 0);
  for (let offset = 0, last = word.length - size; offset <= last; offset++) {
    const unit = unitAt(word, offset);
    // ASCII characters that differ in more than the bit for case cannot be equal.
    if ((unit | wanted) < 0x80 && (unit | 0x20) !== (wanted | 0x20)) continue;
    const inPair = (unit & 0xfc00) === 0xd800;
    if (inPair === (size === 2)) {
      const candidate = size === 1 ? word[offset] : word.slice(offset, offset + 2);
      if (candidate === character || sameSpelling(comparer, candidate, character, size)) {
        return offset;
      }
    }
    if (inPair) offset++;
  }
  return -1;
}
