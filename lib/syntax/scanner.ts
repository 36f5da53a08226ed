/**
 * The scanner: the one place that knows what the characters of Logo text mean.
 *
 * It never fails and drops nothing, so its tokens give back the text. It takes a physical line at a
 * time, and all that it carries to the next is whether bars are open. A token is a kind and two
 * offsets, and none is ever allocated, because READLIST and the loader come through here too.
 *
 * A word is any run of `letters`, parentheses, escapes and bars, which a continuation may carry over
 * a line's end. Operators are letters here: they split a word only when it is run (operators.ts).
 */
import { lengthOf, unitAt } from "../data/words.ts";
import type { SyntaxRules } from "./rules.ts";

/**
 * `barred` is text between bars. An `escape` is one character with no special meaning, and its
 * backslash. A `continuation` is a tilde that ends its line. `}` includes an origin, such as `@0`.
 */
export type TextTokenKind =
  | "space"
  | "comment"
  | "continuation"
  | "letters"
  | "escape"
  | "barred"
  | "|"
  | "("
  | ")"
  | "["
  | "]"
  | "{"
  | "}";

const LETTER = 0;
const BLANK = 1;
const PUNCTUATION = 2;

const CLASSES = new Uint8Array(128);
for (const char of " \t\n\r\f") CLASSES[char.charCodeAt(0)] = BLANK;
for (const char of "[]{}()|\\~;") CLASSES[char.charCodeAt(0)] = PUNCTUATION;

const ONLY_BLANKS = /[ \t]*$/y;
const ORIGIN = /@(?:-?\d{1,15})?/y;

function classAt(text: string, index: number): number {
  const unit = unitAt(text, index);
  return unit < 128 ? CLASSES[unit] : LETTER;
}

/** Where a sticky pattern's match at an index ends, or undefined if there is none. */
function endOfMatch(pattern: RegExp, text: string, index: number): number | undefined {
  pattern.lastIndex = index;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

export class Scanner {
  /** The line, and where in it the latest token is. */
  text = "";
  start = 0;
  end = 0;
  inBars = false;
  #isLast = false;

  constructor(readonly rules: SyntaxRules) {}

  /** Takes a line without its ending. If it `isLast`, nothing continues it. */
  startLine(text: string, isLast: boolean): void {
    this.text = text;
    this.start = this.end = 0;
    this.#isLast = isLast;
  }

  /** Moves on to the next token, which must start before `limit`. A long run is cut short there. */
  next(limit: number): TextTokenKind {
    const { text } = this;
    const start = this.start = this.end;
    if (this.inBars) return this.#barred(limit);
    const first = classAt(text, start);
    if (first === PUNCTUATION) return this.#punctuation();
    if (start === 0 && this.rules.hasComments && text.startsWith("#!")) {
      return this.#token("comment", lengthOf(text));
    }
    let end = start + 1;
    while (end < limit && classAt(text, end) === first) end++;
    return this.#token(first === BLANK ? "space" : "letters", end);
  }

  /** Whether the latest token is a backslash that takes in the end of the line. */
  get escapesLineEnd(): boolean {
    return this.text[this.start] === "\\" && this.start + 1 === this.text.length;
  }

  /** The character that the latest token stands for, if that is an `escape`. */
  get escaped(): string {
    if (this.escapesLineEnd && !this.#isLast) return "\n";
    const char = this.text[this.end - 1];
    return char === "n" && this.rules.escapesNewline && !this.inBars ? "\n" : char;
  }

  #token(kind: TextTokenKind, end: number): TextTokenKind {
    this.end = end;
    return kind;
  }

  #barred(limit: number): TextTokenKind {
    const { text, start } = this;
    let end = start;
    while (end < limit && text[end] !== "|" && text[end] !== "\\") end++;
    return end === start ? this.#punctuation() : this.#token("barred", end);
  }

  #punctuation(): TextTokenKind {
    const { text, start, rules } = this;
    const char = text[start];
    const after = start + 1;
    switch (char) {
      case "[":
        return this.#token("[", after);
      case "]":
        return this.#token("]", after);
      case "(":
        return this.#token("(", after);
      case ")":
        return this.#token(")", after);
      case "{":
        return this.#token("{", after);
      case "}":
        return this.#token("}", endOfMatch(ORIGIN, text, after) ?? after);
      case "\\":
        return this.#token("escape", Math.min(after + 1, text.length));
      case "|":
        if (!rules.hasBars) return this.#token("escape", after);
        this.inBars = !this.inBars;
        return this.#token("|", after);
      case ";": {
        if (!rules.hasComments) break;
        const tilde = text.lastIndexOf("~");
        return this.#token(
          "comment",
          tilde > start && this.#continues(tilde) ? tilde : text.length,
        );
      }
      case "~":
        if (this.#continues(start)) return this.#token("continuation", text.length);
    }
    return this.#token("letters", after);
  }

  #continues(tilde: number): boolean {
    return !this.#isLast && endOfMatch(ONLY_BLANKS, this.text, tilde + 1) !== undefined;
  }
}

/** A line of a text without its ending, and the offset at which it starts. */
export interface PhysicalLine {
  readonly text: string;
  readonly start: number;
}

/** There is always a last one, though it may be empty. */
export function* physicalLinesOf(text: string): Generator<PhysicalLine, void> {
  let start = 0;
  for (const { 0: ending, index } of text.matchAll(/\r\n?|\n/g)) {
    yield { text: text.slice(start, index), start };
    start = index + ending.length;
  }
  yield { text: text.slice(start), start };
}
