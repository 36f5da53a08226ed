/**
 * The reader: physical lines in, one list out.
 *
 * It finds words, brackets, braces, bars, backslashes, comments and continuations, and nothing
 * else. Operators and parentheses stay inside words until a list is run (see tokens.ts).
 * Lines are fed one at a time, so the caller can prompt or wait between them, and open brackets
 * live on an explicit stack, so nesting has no native limit.
 */
import { Fault } from "../data/errors.ts";
import { type Meter, spendOnMembers, spendOnText } from "../data/limits.ts";
import { compactWord } from "../data/numbers.ts";
import { type Cons, type List, ListBuilder, LogoArray, type Value } from "../data/values.ts";
import { backslashed, barred, unitAt, withoutBackslashes } from "../data/words.ts";
import {
  CELL_BYTES,
  changingText,
  isDue,
  spendOnStride,
  TEXT_STRIDE,
  type Work,
} from "../data/work.ts";
import type { Place as WrittenPlace } from "./places.ts";

/** A place as this reader knows it, with no offsets. */
export function placeAt(line: number, column: number): WrittenPlace {
  return { source: { list: null }, line, column, start: 0, end: 0 };
}

/** Why a line goes on: a tilde, a backslash, or something that is still open. */
export type Continuation = "~" | "\\" | Opener;
export type Opener = "[" | "{" | "(" | "|";

export type Place = Pick<WrittenPlace, "line" | "column">;

/** Where the members of a list and its sublists start. */
export type Places = ReadonlyMap<Cons, WrittenPlace>;

export interface Unclosed extends Place {
  readonly opener: Opener;
}

interface OpenBracket extends Unclosed {
  readonly opener: "[" | "{";
  readonly outer: ListBuilder;
}

const SIGNIFICANT = new Uint8Array(128);
for (const char of " \t\n\r\f[]{}()|\\~;") SIGNIFICANT[char.charCodeAt(0)] = 1;

const SPACE = 32;
const ONLY_BLANKS = /[ \t]*$/y;
const ORIGIN = /@(-?\d{1,15})?/y;
const ENDS_IN_TILDE = /~[ \t]*$/;

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

export class LineReader {
  places: Map<Cons, WrittenPlace> | undefined;
  /** If this is set, a bracket that closes nothing is skipped, and nothing is thrown. */
  onStray: ((fault: Fault, place: Place) => void) | undefined;

  readonly #meter: Meter;
  readonly #isCode: boolean;
  /** The first physical line whose members get places. */
  readonly #placesFrom: number;
  readonly #brackets: OpenBracket[] = [];
  #members = new ListBuilder();
  #word: string | undefined;
  #wordLine = 0;
  #wordColumn = 0;
  #line = -1;
  /** How far the line has been scanned, and the tilde or backslash that it ends with. */
  #index = 0;
  #explicit: "~" | "\\" | undefined;
  #size = 0;
  #count = 0;
  #barLine = -1;
  #barColumn = 0;
  #parentheses = 0;
  #parenthesisLine = 0;
  #parenthesisColumn = 0;

  /**
   * Only code has comments. Errors name no column, so its members get places only on continuation
   * lines, unless it is `located`.
   */
  constructor(meter: Meter, kind: "code" | "located" | "data") {
    this.#meter = meter;
    this.#isCode = kind !== "data";
    this.#placesFrom = kind === "located" ? 0 : kind === "code" ? 1 : Infinity;
  }

  /**
   * Takes a line without its ending, and tells whether another is needed. If it `isLast`, a tilde
   * or backslash at its end is an ordinary character.
   */
  feed(text: string, isLast = false): Continuation | undefined {
    if (this.#startLine(text)) this.#scan(text, text.length, isLast);
    return this.#endLine(isLast);
  }

  /** The same, for a line of any length. */
  *feeding(text: string, isLast = false): Work<Continuation | undefined> {
    for (let goesOn = this.#startLine(text); goesOn;) {
      this.#scan(text, Math.min(this.#index + TEXT_STRIDE, text.length), isLast);
      goesOn = this.#index < text.length;
      if (!goesOn) break;
      spendOnStride(this.#meter, this.#count * CELL_BYTES);
      yield;
    }
    return this.#endLine(isLast);
  }

  /** Tells whether there is anything to scan. */
  #startLine(text: string): boolean {
    this.#line++;
    this.#index = 0;
    this.#explicit = undefined;
    const meter = this.#meter;
    spendOnText(
      meter,
      (this.#size += text.length + 1) > meter.limits.wordLength ? this.#size : text.length,
    );
    return !(this.#isCode && this.#barLine < 0 && text.startsWith("#!"));
  }

  #endLine(isLast: boolean): Continuation | undefined {
    if (this.#explicit !== undefined || isLast) return this.#explicit;
    if (this.#barLine >= 0) this.#extendWord(barred("\n"));
    else this.#endWord();
    return this.unclosed?.opener;
  }

  /** The innermost thing still open, and where it was opened. */
  get unclosed(): Unclosed | undefined {
    if (this.#barLine >= 0) return { opener: "|", line: this.#barLine, column: this.#barColumn };
    if (this.#brackets.length > 0) return this.#brackets[this.#brackets.length - 1];
    if (this.#parentheses <= 0) return undefined;
    return { opener: "(", line: this.#parenthesisLine, column: this.#parenthesisColumn };
  }

  /** The list that was read. Anything still open is closed. */
  finish(): List {
    this.#endWord();
    while (this.#brackets.length > 0) this.#close(1);
    spendOnMembers(this.#meter, this.#count);
    return this.#members.head;
  }

  /** Reads a word that may hold several lines, as PARSE does. */
  static *parsing(meter: Meter, word: string, kind: "code" | "data"): Work<List> {
    const reader = new LineReader(meter, kind);
    const isLong = word.length > TEXT_STRIDE;
    const text = isLong
      ? yield* changingText(meter, word, withoutBackslashes)
      : withoutBackslashes(word);
    for (let start = 0, count = 1; start >= 0; count++) {
      const end = text.indexOf("\n", start);
      const line = end < 0 ? text.slice(start) : text.slice(start, end);
      if (isLong) yield* reader.feeding(line, end < 0);
      else reader.feed(line, end < 0);
      if (isLong && isDue(meter, count) || meter.fuel < 0) yield;
      start = end < 0 ? end : end + 1;
    }
    return reader.finish();
  }

  /** Scans on to `end`, or a little beyond. */
  #scan(text: string, end: number, isLast: boolean): void {
    const { length } = text;
    let index = this.#index;
    while (index < end) {
      const start = index;
      const inBars = this.#barLine >= 0;
      let unit = 0;
      for (; index < end; index++) {
        unit = unitAt(text, index);
        if (unit < 128 && (SIGNIFICANT[unit] === 1 || inBars)) break;
      }
      if (unit === SPACE && !inBars && this.#word === undefined) {
        if (index > start) this.#add(compactWord(text.slice(start, index)), this.#line, start);
        index++;
        continue;
      }
      if (this.#word === undefined) {
        this.#wordLine = this.#line;
        this.#wordColumn = start;
      }
      if (index > start) this.#extendWord(text.slice(start, index));
      if (index === end) break;

      const char = text[index++];
      if (char === "\\") {
        if (index === length) this.#explicit = char;
        this.#escape(index === length ? (isLast ? "\\" : "\n") : text[index++]);
      } else if (char === "|") {
        this.#barLine = this.#barLine < 0 ? this.#line : -1;
        this.#barColumn = index - 1;
        this.#extendWord("");
      } else if (this.#barLine >= 0) this.#extendWord(barred(char));
      else if (
        char === ";" && this.#isCode || char === "~" && !isLast && matchAt(ONLY_BLANKS, text, index)
      ) {
        if (ENDS_IN_TILDE.test(text)) this.#explicit = "~";
        index = length;
      } else index += this.#punctuate(char, text, index);
    }
    this.#index = index;
  }

  /** Acts on a delimiter, and tells how many of the following characters it used up. */
  #punctuate(char: string, text: string, next: number): number {
    if (char === "(" || char === ")") {
      if (this.#brackets.length === 0) {
        if (this.#parentheses <= 0) {
          this.#parenthesisLine = this.#line;
          this.#parenthesisColumn = next - 1;
        }
        this.#parentheses += char === "(" ? 1 : -1;
      }
      this.#extendWord(char);
      return 0;
    }
    if (char === ";" || char === "~") {
      this.#extendWord(char);
      return 0;
    }
    this.#endWord();
    if (char === "[" || char === "{") {
      this.#brackets.push({
        opener: char,
        line: this.#line,
        column: next - 1,
        outer: this.#members,
      });
      this.#members = new ListBuilder();
      if (this.#brackets.length > this.#meter.limits.listLength / 4) {
        spendOnMembers(this.#meter, Infinity);
      }
    } else if (char === "]" || char === "}") {
      if (this.#brackets.at(-1)?.opener !== (char === "]" ? "[" : "{")) {
        const fault = new Fault(char === "]" ? 26 : 27, `unexpected '${char}'`);
        if (this.onStray === undefined) throw fault;
        this.onStray(fault, { line: this.#line, column: next - 1 });
        return 0;
      }
      const origin = char === "}" ? matchAt(ORIGIN, text, next) : null;
      this.#close(Number(origin?.[1] ?? 1));
      return origin?.[0].length ?? 0;
    }
    return 0;
  }

  /** A backslash wears off when a quoted word is run. Anywhere else it is as lasting as bars. */
  #escape(char: string): void {
    const wearsOff = this.#barLine < 0 && this.#word?.[0] === '"';
    this.#extendWord(wearsOff ? backslashed(char) : barred(char));
  }

  #extendWord(text: string): void {
    this.#word = this.#word === undefined ? text : this.#word + text;
  }

  #endWord(): void {
    if (this.#word === undefined) return;
    this.#add(compactWord(this.#word), this.#wordLine, this.#wordColumn);
    this.#word = undefined;
  }

  #close(origin: number): void {
    const bracket = this.#brackets.pop();
    if (bracket === undefined) return;
    const list = this.#members.head;
    this.#members = bracket.outer;
    if (bracket.opener === "[") return this.#add(list, bracket.line, bracket.column);
    const items: Value[] = [];
    for (let cell = list; cell !== null; cell = cell.rest) items.push(cell.first);
    this.#add(new LogoArray(items, origin), bracket.line, bracket.column);
  }

  #add(value: Value, line: number, column: number): void {
    if (++this.#count > this.#meter.limits.listLength) spendOnMembers(this.#meter, this.#count);
    const cell = this.#members.add(value);
    if (line >= this.#placesFrom) (this.places ??= new Map()).set(cell, placeAt(line, column));
  }
}

/** Reads a line as READWORD does: backslashes take effect, while bars and tildes stay. */
export class WordReader {
  readonly #meter: Meter;
  #word = "";

  constructor(meter: Meter) {
    this.#meter = meter;
  }

  feed(text: string, isLast = false): Continuation | undefined {
    spendOnText(this.#meter, this.#word.length + text.length);
    let continuation: Continuation | undefined;
    if (text.includes("\\")) {
      text = text.replace(/\\(.?)/gs, (_, char: string) => {
        if (char === "") continuation = "\\";
        return barred(char || (isLast ? "\\" : "\n"));
      });
    }
    if (!isLast && text.includes("~") && ENDS_IN_TILDE.test(text)) continuation = "~";
    this.#word += continuation === "~" ? `${text}\n` : text;
    return continuation;
  }

  finish(): string {
    return this.#word;
  }
}

/** An instruction line, with what is known of where it was typed. */
export interface SourceLine {
  readonly list: List;
  /** The physical lines as typed, joined by newlines. DEFINE gives no text. */
  readonly text?: string;
  readonly file?: string;
  /** The number of the first physical line. */
  readonly number?: number;
  readonly places?: Places;
}
