/**
 * The reader: the tokens of some physical lines in, one list out.
 *
 * It joins tokens into words and nests them by their brackets. Lines are fed one at a time, so the
 * caller can prompt or wait between them, and open brackets live on an explicit stack, so nesting
 * has no native limit. This is the only count of brackets: a document observes it (document.ts).
 */
import { Fault } from "../data/errors.ts";
import { type Meter, spendOnMembers, spendOnText } from "../data/limits.ts";
import { compactWord } from "../data/numbers.ts";
import { Cons, type List, LogoArray, type Value } from "../data/values.ts";
import { backslashed, barred, lengthOf, withoutBackslashes } from "../data/words.ts";
import {
  CELL_BYTES,
  changingText,
  isDue,
  spendOnStride,
  TEXT_STRIDE,
  type Work,
} from "../data/work.ts";
import type { LineDivider } from "./line_divider.ts";
import { type Place, PlacedCell, type SourceLine, type TextSpan, type WordPart } from "./places.ts";
import type { SyntaxRules } from "./rules.ts";
import { Scanner, type TextTokenKind } from "./scanner.ts";

/** Why a line goes on: a tilde, a backslash, or something that is still open. */
export type Continuation = "~" | "\\" | Opener;
export type Opener = "[" | "{" | "(" | "|";

export const CLOSERS: Readonly<Record<Opener, string>> = { "[": "]", "{": "}", "(": ")", "|": "|" };

export interface Unclosed {
  readonly opener: Opener;
  /** Physical lines from the first that was fed, and the offset. */
  readonly line: number;
  readonly start: number;
}

/** With the list that was being built when it opened. */
interface OpenBracket extends Unclosed {
  readonly head: List;
  readonly tail: List;
  readonly outer: OpenBracket | undefined;
}

/** Is told of all that the reader meets, but for spaces and continuations. */
export interface ReadingObserver {
  word(word: string, place: Place): void;
  comment(span: TextSpan): void;
  open(opener: "[" | "{", span: TextSpan): void;
  close(closer: "]" | "}", span: TextSpan): void;
  /** Of a bracket that closes nothing. It is skipped, where otherwise the fault is thrown. */
  stray(closer: "]" | "}", span: TextSpan, fault: Fault): void;
}

/** What the reader needs for an instruction line, beyond what it needs for data. */
export interface ReadingContext {
  /** Has each member know its place in this. */
  readonly source: SourceLine;
  /** Is asked before each member outside brackets whether the line ends, if the text is free-form. */
  readonly divider: LineDivider | undefined;
  readonly observer: ReadingObserver | undefined;
}

export class ListReader {
  /** How many brackets and braces are open. */
  depth = 0;
  /** Where in the latest physical line the divider ended the instruction line, if it did. */
  cut: number | undefined;

  readonly #meter: Meter;
  readonly #scanner: Scanner;
  readonly #context: ReadingContext | undefined;
  /** The innermost list so far. */
  #head: List = null;
  #tail: List = null;
  #bracket: OpenBracket | undefined;
  #bar: Unclosed | undefined;
  /** How many parentheses are open outside any brackets, and the outermost. */
  #parentheses = 0;
  #parenthesis: Unclosed | undefined;
  /** The word so far and, with a context, how it was written. */
  #word: string | undefined;
  #wordLine = 0;
  #parts: WordPart[] | undefined;
  #endsInLetters = false;
  /** The physical line: its index, its offset, and the tilde or backslash that it ends with. */
  #line = -1;
  #offset = 0;
  #joiner: "~" | "\\" | undefined;
  /** Characters and members so far, for the limits. */
  #size = 0;
  #count = 0;

  constructor(meter: Meter, rules: SyntaxRules, context?: ReadingContext) {
    this.#meter = meter;
    this.#scanner = new Scanner(rules);
    this.#context = context;
  }

  /**
   * Takes a line without its ending, and tells whether another is needed. If it `isLast`, a tilde
   * or backslash at its end is an ordinary character. Places count from its `offset`.
   */
  feed(text: string, isLast = false, offset: number = this.#size): Continuation | undefined {
    this.#startLine(text, isLast, offset);
    this.#readTo(lengthOf(text));
    return this.#endLine(isLast);
  }

  /** The same, for a line of any length. */
  *feeding(text: string, isLast = false): Work<Continuation | undefined> {
    this.#startLine(text, isLast, this.#size);
    for (const scanner = this.#scanner;;) {
      this.#readTo(Math.min(scanner.end + TEXT_STRIDE, text.length));
      if (scanner.end === text.length) return this.#endLine(isLast);
      spendOnStride(this.#meter, this.#count * CELL_BYTES);
      yield;
    }
  }

  /** The innermost thing still open, and where it was opened. */
  get unclosed(): Unclosed | undefined {
    return this.#bar ?? this.#bracket ?? (this.#parentheses > 0 ? this.#parenthesis : undefined);
  }

  /** The list that was read. Anything still open is closed. */
  finish(): List {
    this.#endWord(false);
    while (this.#bracket !== undefined) this.#close(this.#bracket, 1);
    spendOnMembers(this.#meter, this.#count);
    return this.#head;
  }

  #startLine(text: string, isLast: boolean, offset: number): void {
    const meter = this.#meter;
    const length = lengthOf(text);
    this.#size += length + 1;
    spendOnText(meter, this.#size > meter.limits.wordLength ? this.#size : length);
    this.#line++;
    this.#offset = offset;
    this.#joiner = undefined;
    this.#scanner.startLine(text, isLast);
  }

  #endLine(isLast: boolean): Continuation | undefined {
    // Nothing continues a free-form title, so its last word may yet be the body's first.
    if (this.#context?.divider?.isInFreeFormTitle && this.depth === 0) this.#endWord();
    if (this.#joiner !== undefined || isLast) return this.#joiner;
    if (this.#bar === undefined) this.#endWord();
    else this.#extendWord("barred", barred("\n"));
    return this.unclosed?.opener;
  }

  /** Reads the tokens that start before `limit`. */
  #readTo(limit: number): void {
    const scanner = this.#scanner;
    while (scanner.end < limit && this.cut === undefined) {
      const kind = scanner.next(limit);
      if (kind === "letters") {
        this.#extendWord(kind, scanner.text.slice(scanner.start, scanner.end));
      } else if (kind === "space") this.#endWord();
      else if (kind === "[" || kind === "{") this.#readOpener(kind);
      else if (kind === "]" || kind === "}") this.#readCloser(kind);
      else this.#readOther(kind);
    }
  }

  #readOther(kind: TextTokenKind): void {
    const scanner = this.#scanner;
    switch (kind) {
      case "(":
      case ")":
        if (this.#bracket === undefined) {
          if (this.#parentheses <= 0) this.#parenthesis = this.#opening("(");
          this.#parentheses += kind === "(" ? 1 : -1;
        }
        return this.#extendWord("letters", kind);
      case "|":
        this.#extendWord(kind, "");
        this.#bar = scanner.inBars ? this.#opening("|") : undefined;
        return;
      case "barred": {
        const text = scanner.text.slice(scanner.start, scanner.end);
        return this.#extendWord(kind, text.replace(/\W/g, barred));
      }
      case "escape": {
        if (scanner.escapesLineEnd) this.#joiner = "\\";
        // A backslash wears off when a quoted word is run. Anywhere else it is as lasting as bars.
        const wearsOff = this.#bar === undefined && this.#word?.[0] === '"';
        return this.#extendWord(kind, (wearsOff ? backslashed : barred)(scanner.escaped));
      }
      case "continuation":
        this.#joiner = "~";
        return;
      case "comment":
        // A word goes on past a comment that a tilde follows.
        if (scanner.end === scanner.text.length) this.#endWord();
        if (this.cut === undefined) this.#context?.observer?.comment(this.#span);
    }
  }

  /** Of the latest token. */
  get #span(): TextSpan {
    return { start: this.#offset + this.#scanner.start, end: this.#offset + this.#scanner.end };
  }

  #opening(opener: Opener): Unclosed {
    return { opener, line: this.#line, start: this.#offset + this.#scanner.start };
  }

  #extendWord(kind: TextTokenKind, text: string): void {
    if (this.#context !== undefined) this.#notePart(kind, text.length);
    this.#word = this.#word === undefined ? text : this.#word + text;
  }

  #notePart(kind: TextTokenKind, length: number): void {
    const { start, end } = this.#span;
    const parts = this.#parts;
    const last = parts?.at(-1);
    const part = { index: this.#word?.length ?? 0, length, start, end };
    const goesOn = kind === "letters" && this.#endsInLetters && last?.end === start;
    this.#endsInLetters = kind === "letters";
    if (parts === undefined || last === undefined) {
      this.#parts = [part];
      this.#wordLine = this.#line;
    } else if (goesOn || this.#bar !== undefined) {
      last.length += length;
      last.end = end;
    } else parts.push(part);
  }

  #endWord(mayCut = true): void {
    const word = this.#word;
    if (word === undefined) return;
    this.#word = undefined;
    const context = this.#context;
    if (context === undefined) return this.#append(new Cons(compactWord(word), null));
    const parts = this.#parts as WordPart[];
    this.#parts = undefined;
    const { start } = parts[0];
    const { end } = parts[parts.length - 1];
    if (mayCut && this.#wordLine === this.#line && this.#isCutBefore(start, end)) return;
    const place: Place = {
      source: context.source,
      line: this.#wordLine,
      start,
      end,
      parts: parts.length === 1 && this.#endsInLetters ? undefined : parts,
    };
    context.observer?.word(word, place);
    this.#append(new PlacedCell(compactWord(word), place));
  }

  /** Whether the member that starts with this span belongs to the next instruction line. */
  #isCutBefore(start: number, end: number): boolean {
    const divider = this.#context?.divider;
    if (divider === undefined || this.#bracket !== undefined) return false;
    const offset = this.#offset;
    const isFirst = this.#line === 0 && this.#count === 0;
    this.cut = divider.cutAt(this.#scanner.text, start - offset, end - offset, isFirst);
    return this.cut !== undefined && this.cut <= start - offset;
  }

  #readOpener(opener: "[" | "{"): void {
    this.#endWord();
    const start = this.#offset + this.#scanner.start;
    if (this.cut !== undefined || this.#isCutBefore(start, start + 1)) return;
    this.#context?.observer?.open(opener, this.#span);
    const head = this.#head;
    const tail = this.#tail;
    this.#bracket = { opener, line: this.#line, start, head, tail, outer: this.#bracket };
    this.#head = this.#tail = null;
    if (++this.depth > this.#meter.limits.listLength / 4) spendOnMembers(this.#meter, Infinity);
  }

  #readCloser(closer: "]" | "}"): void {
    this.#endWord();
    if (this.cut !== undefined) return;
    const bracket = this.#bracket;
    const observer = this.#context?.observer;
    if (bracket === undefined || bracket.opener !== (closer === "]" ? "[" : "{")) {
      const fault = new Fault(closer === "]" ? 26 : 27, `unexpected '${closer}'`);
      if (observer === undefined) throw fault;
      return observer.stray(closer, this.#span, fault);
    }
    observer?.close(closer, this.#span);
    const { text, start, end } = this.#scanner;
    const originStart = start + "}@".length;
    this.#close(bracket, end > originStart ? Number(text.slice(originStart, end)) : 1);
  }

  #close({ opener, line, start, head, tail, outer }: OpenBracket, origin: number): void {
    const value = opener === "[" ? this.#head : arrayOf(this.#head, origin);
    this.#head = head;
    this.#tail = tail;
    this.#bracket = outer;
    this.depth--;
    const source = this.#context?.source;
    if (source === undefined) return this.#append(new Cons(value, null));
    const { end } = this.#span;
    this.#append(new PlacedCell(value, { source, line, start, end, parts: undefined }));
  }

  #append(cell: Cons): void {
    if (++this.#count > this.#meter.limits.listLength) spendOnMembers(this.#meter, this.#count);
    if (this.#tail === null) this.#head = cell;
    else this.#tail.rest = cell;
    this.#tail = cell;
  }
}

function arrayOf(list: List, origin: number): LogoArray {
  const items: Value[] = [];
  for (let cell = list; cell !== null; cell = cell.rest) items.push(cell.first);
  return new LogoArray(items, origin);
}

/** Reads a word that may hold several lines, as PARSE does, in one go. */
export function parseWord(meter: Meter, word: string, rules: SyntaxRules): List {
  const reader = new ListReader(meter, rules);
  const text = withoutBackslashes(word);
  let start = 0;
  for (let end; (end = text.indexOf("\n", start)) >= 0; start = end + 1) {
    reader.feed(text.slice(start, end));
  }
  reader.feed(text.slice(start), true);
  return reader.finish();
}

/** The same for a word of any length. */
export function* parsingWord(meter: Meter, word: string, rules: SyntaxRules): Work<List> {
  const reader = new ListReader(meter, rules);
  const text = yield* changingText(meter, word, withoutBackslashes);
  let start = 0;
  for (let end, count = 1; (end = text.indexOf("\n", start)) >= 0; start = end + 1, count++) {
    yield* reader.feeding(text.slice(start, end));
    if (isDue(meter, count) || meter.fuel < 0) yield;
  }
  yield* reader.feeding(text.slice(start), true);
  return reader.finish();
}
