/**
 * The short cut of READLIST, PARSE and RUN, for the usual line: ASCII words, blanks and balanced
 * brackets. It works on the bytes, and shares the strings of words that keep coming back. Any other
 * line is left to the reader, which would give the same result for these.
 */
import type { Limits } from "../data/limits.ts";
import { compactWord, startsNumeral } from "../data/numbers.ts";
import { Cons, type List, type Word } from "../data/values.ts";
import { unitAt, unitWithoutBackslash } from "../data/words.ts";

const TAB = 0x09;
const SPACE = 0x20;
const ZERO = 0x30;
const OPEN = 0x5b;
const CLOSE = 0x5d;

const IN_WORD = new Uint8Array(256).fill(1, SPACE + 1, 0x7f);
for (const char of "[]{}()|\\~") IN_WORD[char.charCodeAt(0)] = 0;

/** To PARSE, which has no next line to wait for, a parenthesis is like any letter. */
const IN_PARSED_WORD = IN_WORD.slice();
for (const char of "()") IN_PARSED_WORD[char.charCodeAt(0)] = 1;

/** Code may have a comment, after `;` or `#!`. */
const IN_CODE_WORD = IN_PARSED_WORD.slice();
for (const char of ";!") IN_CODE_WORD[char.charCodeAt(0)] = 0;

const LONGEST_WORD = 100;
const MOST_DIGITS = 9;

const SLOT_BITS = 13;
/** By hash. A newer word takes the place of an older. */
const recentWords: string[] = new Array(1 << SLOT_BITS).fill("");
/** For each slot, the first 8 bytes in two halves, padded with zeros. They settle a shorter word. */
const recentStarts = new Int32Array(2 << SLOT_BITS);
const PACKED_LENGTH = 8;

/** Bytes with room after them, so that the start of any word can be read in two steps. */
export class PaddedBytes {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly view: DataView;

  constructor(length: number) {
    const buffer = new ArrayBuffer(length + PACKED_LENGTH);
    this.bytes = new Uint8Array(buffer, 0, length);
    this.view = new DataView(buffer);
  }
}

function textOf(bytes: Uint8Array, start: number, end: number): string {
  const units = new Array<number>(end - start);
  for (let index = start; index < end; index++) units[index - start] = bytes[index];
  return String.fromCharCode.apply(null, units);
}

function numberOrWord(bytes: Uint8Array, start: number, end: number): Word {
  let value = 0;
  let index = start;
  if (bytes[start] !== ZERO && end - start <= MOST_DIGITS) {
    for (; index < end && bytes[index] >= ZERO && bytes[index] <= ZERO + 9; index++) {
      value = value * 10 + bytes[index] - ZERO;
    }
  }
  return index === end ? value : compactWord(textOf(bytes, start, end));
}

function sharedWord(bytes: Uint8Array, view: DataView, start: number, end: number): string {
  const length = end - start;
  let low = view.getInt32(start, true);
  let high = 0;
  if (length < 4) low &= (1 << 8 * length) - 1;
  else high = view.getInt32(start + 4, true) & (length < 8 ? (1 << 8 * (length - 4)) - 1 : -1);
  const slot = Math.imul(Math.imul(high, 31) + low + length, 0x9e3779b1) >>> 32 - SLOT_BITS;
  if (recentStarts[slot * 2] === low && recentStarts[slot * 2 + 1] === high) {
    const word = recentWords[slot];
    if (length < PACKED_LENGTH || endsAlike(word, bytes, start, length)) return word;
  }
  recentStarts[slot * 2] = low;
  recentStarts[slot * 2 + 1] = high;
  return recentWords[slot] = textOf(bytes, start, end);
}

function endsAlike(word: string, bytes: Uint8Array, start: number, length: number): boolean {
  if (word.length !== length) return false;
  let index = PACKED_LENGTH;
  while (index < length && unitAt(word, index) === bytes[start + index]) index++;
  return index === length;
}

/** Undefined if the line is not of that kind. It is read backwards, since lists grow in front. */
export function plainList(
  { bytes, view }: PaddedBytes,
  start: number,
  end: number,
  inWord: Uint8Array = IN_WORD,
): List | undefined {
  let list: List = null;
  // The lists that are waiting for this one to be opened.
  let outer: List = null;
  for (let index = end; index > start;) {
    const wordEnd = index;
    while (index > start && inWord[bytes[index - 1]] !== 0) index--;
    if (index < wordEnd) {
      if (wordEnd - index > LONGEST_WORD) return undefined;
      const word = startsNumeral(bytes[index])
        ? numberOrWord(bytes, index, wordEnd)
        : sharedWord(bytes, view, index, wordEnd);
      list = new Cons(word, list);
      if (index === start) break;
    }
    const byte = bytes[--index];
    if (byte === CLOSE) {
      outer = new Cons(list, outer);
      list = null;
    } else if (byte === OPEN && outer !== null) {
      list = new Cons(list, outer.first as List);
      outer = outer.rest;
    } else if (byte !== SPACE && byte !== TAB) return undefined;
  }
  return outer === null ? list : undefined;
}

/** Whether a line is too short to pass any of the limits that the reader enforces. */
export function isWithinLimits(length: number, { listLength, wordLength }: Limits): boolean {
  return length * 4 <= listLength && length < wordLength;
}

const parsed = new PaddedBytes(1024);

/** The same for a word. */
export function plainParse(word: string, kind: "code" | "data"): List | undefined {
  const { length } = word;
  const { bytes } = parsed;
  if (length > bytes.length) return undefined;
  for (let index = 0; index < length; index++) {
    const unit = unitWithoutBackslash(word, index);
    if (unit > 0x7f) return undefined;
    bytes[index] = unit;
  }
  return plainList(parsed, 0, length, kind === "code" ? IN_CODE_WORD : IN_PARSED_WORD);
}
