/** Turns data into text, without native recursion, so that depth cannot overflow the stack. */
import { circular, DEFAULT_LIMITS, type Meter, spendOnText } from "./limits.ts";
import { formatNumber } from "./numbers.ts";
import { markedWord, readableMember } from "./quoting.ts";
import { inTurn } from "./tables.ts";
import {
  Cons,
  isList,
  isWord,
  type List,
  LogoArray,
  Table,
  type Value,
  type Word,
} from "./values.ts";
import { offsetOf, plain } from "./words.ts";
import { finish, partsOf, spendOnStride, TEXT_STRIDE, type Work } from "./work.ts";

export interface PrintStyle {
  /** PRINTDEPTHLIMIT, or Infinity. */
  readonly depth: number;
  /** PRINTWIDTHLIMIT, or Infinity. */
  readonly width: number;
  readonly spell: (word: string) => string;
  readonly spellNumber: (number: number) => string;
  readonly showsOrigins: boolean;
  /** Text beyond this length is replaced by an ellipsis. */
  readonly cutAt: number;
}

export const PLAIN: PrintStyle = {
  depth: Infinity,
  width: Infinity,
  spell: plain,
  spellNumber: formatNumber,
  showsOrigins: false,
  cutAt: Infinity,
};

/** FULLPRINTP's style, which reads back as equal data. */
export const READABLE: PrintStyle = { ...PLAIN, spell: readableMember, showsOrigins: true };

/** For data in messages, where even a circular list must come out. */
export const IN_MESSAGE: PrintStyle = { ...READABLE, spell: markedWord, cutAt: 10_000 };

const SHORTEST_CUT_WORD = 10;

/** Ordinary data never gets this long or deep, and so never pays for a search for cycles. */
const SUSPICIOUS_SIZE = 4096;

/** A list, array or table that is part-way printed. */
interface PrintLevel {
  readonly container: Cons | LogoArray | Table;
  readonly close: string;
  /** A table's keys and values, in turn. */
  readonly parts?: Iterator<Value, undefined>;
  rest: List;
  printed: number;
}

function printWord(word: Word, style: PrintStyle): string {
  const text = typeof word === "number" ? style.spellNumber(word) : word;
  const most = Math.min(style.width, style.cutAt);
  if (text.length > most) {
    const length = Math.max(most, SHORTEST_CUT_WORD);
    const end = offsetOf(text.slice(0, length * 2), length);
    if (end < text.length) return `${style.spell(text.slice(0, end))}...`;
  }
  return typeof word === "number" ? text : style.spell(text);
}

function* isRing(meter: Meter, list: List): Work<boolean> {
  let slow = list;
  for (let fast = list?.rest, count = 1; fast && slow; fast = fast.rest?.rest, count++) {
    if (fast === slow) return true;
    slow = slow.rest;
    if (count % SUSPICIOUS_SIZE !== 0) continue;
    spendOnStride(meter);
    yield;
  }
  return false;
}

/** Fails if what is being gone through is inside itself. It looks only at some depths. */
export function checkNesting(levels: readonly { readonly container: Value }[]): void {
  const isPowerOfTwo = (levels.length & (levels.length - 1)) === 0;
  if (isPowerOfTwo && new Set(levels.map((level) => level.container)).size < levels.length) {
    throw circular();
  }
}

function nextMember(level: PrintLevel): Value | undefined {
  if (level.container instanceof LogoArray) return level.container.items[level.printed];
  if (level.parts !== undefined) return level.parts.next().value;
  const cell = level.rest;
  if (cell === null) return undefined;
  level.rest = cell.rest;
  return cell.first;
}

function closerOf(array: LogoArray, style: PrintStyle): string {
  return style.showsOrigins && array.origin !== 1 ? `}@${array.origin}` : "}";
}

/** The text that SHOW gives or, without brackets, PRINT, in pieces of moderate length. */
export function* rendering(
  meter: Meter,
  whole: Value,
  style: PrintStyle,
  brackets: boolean,
): Work<string[]> {
  const bare = !brackets && isList(whole);
  if (bare && whole === null) return [];
  const levels: PrintLevel[] = [];
  // Brackets that are not printed do not count as a level.
  const depthLimit = bare ? style.depth + 1 : style.depth;
  const mustEnd = style.cutAt === Infinity;
  const pieces: string[] = [];
  let length = 0;
  let text = "";
  let value: Value | undefined = whole;
  for (;;) {
    if (value === undefined) {
      text += levels[levels.length - 1].close;
      levels.pop();
    } else if (levels.length >= depthLimit) text += "...";
    else if (typeof value === "string" && value.length > TEXT_STRIDE && style === PLAIN) {
      for (const part of partsOf(meter, value)) {
        length += (text += plain(part)).length;
        pieces.push(text);
        text = "";
        yield;
      }
      spendOnText(meter, length);
    } else if (isWord(value)) text += printWord(value, style);
    else if (value === null) text += "[]";
    else if (value instanceof Cons) {
      const bracketed = !bare || levels.length > 0;
      if (bracketed) text += "[";
      levels.push({ container: value, close: bracketed ? "]" : "", rest: value, printed: 0 });
    } else if (value instanceof Table) {
      text += "#{";
      levels.push({ container: value, close: "}", parts: inTurn(value), rest: null, printed: 0 });
    } else {
      text += "{";
      levels.push({ container: value, close: closerOf(value, style), rest: null, printed: 0 });
    }

    if (text.length > SUSPICIOUS_SIZE) {
      // Reading a character joins the pieces, which otherwise take far more room than the text.
      text.charCodeAt(0);
      pieces.push(text);
      length += text.length;
      text = "";
      if (length > style.cutAt) {
        const all = pieces.join("");
        return [`${all.slice(0, offsetOf(all, style.cutAt))}...`];
      }
      if (length > meter.limits.wordLength) spendOnText(meter, length);
      spendOnStride(meter, length);
      yield;
    }
    if (levels.length === 0) return [...pieces, text];

    const level = levels[levels.length - 1];
    if (mustEnd && level.printed === SUSPICIOUS_SIZE && style.width === Infinity) {
      if (yield* isRing(meter, level.rest)) throw circular();
    }
    if (mustEnd && levels.length >= SUSPICIOUS_SIZE && style.depth === Infinity) {
      if (level.printed === 0) checkNesting(levels);
    }
    value = nextMember(level);
    if (value === undefined) continue;
    if (level.parts !== undefined && level.printed > 0) text += level.printed % 2 ? ":" : ",";
    if (level.printed > 0) text += " ";
    if (level.printed++ >= style.width) {
      text += "...";
      value = undefined;
    }
  }
}

/** The same, as one word. */
export function* textOf(
  meter: Meter,
  value: Value,
  style: PrintStyle,
  brackets: boolean,
): Work<string> {
  let text = "";
  for (const piece of yield* rendering(meter, value, style, brackets)) text += piece;
  spendOnText(meter, text.length);
  return text;
}

/** The text that SHOW gives, in one go. For what is short, or is cut short by its style. */
export function showText(meter: Meter, value: Value, style: PrintStyle = PLAIN): string {
  if (isWord(value) && style.depth > 0) return printWord(value, style);
  return finish(textOf(meter, value, style, true));
}

/** The same for PRINT: a list has no outer brackets. */
export function printText(meter: Meter, value: Value, style: PrintStyle = PLAIN): string {
  if (!isList(value)) return showText(meter, value, style);
  return finish(textOf(meter, value, style, false));
}

/** A datum as messages show it. This cannot fail. */
export function describe(value: Value, brackets = true, style: PrintStyle = IN_MESSAGE): string {
  if (isWord(value) && style.depth > 0) return printWord(value, style);
  const unmetered = { limits: DEFAULT_LIMITS, fuel: 0 };
  return brackets ? showText(unmetered, value, style) : printText(unmetered, value, style);
}
