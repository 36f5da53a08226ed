/** Splits a word at operators and parentheses, as happens when it is run, and as RUNPARSE shows. */
import { numberKey, parseNumber } from "../data/numbers.ts";
import type { List, ListBuilder, Word } from "../data/values.ts";
import { unitAt, withoutBackslashes } from "../data/words.ts";
import { STRIDE } from "../data/work.ts";

/** Berkeley Logo spells a minus sign that touches its operand as `0 --`, which binds tightest. */
export const NEGATION = "--";

export const PRECEDENCE: ReadonlyMap<string, number> = new Map([
  ...["=", "<", ">", "<=", ">=", "<>"].map((name): [string, number] => [name, 1]),
  ["+", 2],
  ["-", 2],
  ["*", 3],
  ["/", 3],
  [NEGATION, 4],
]);

const [QUOTE, OPEN, CLOSE, PLUS, MINUS, SEMICOLON, LESS, EQUALS, GREATER, QUESTION, SMALL_E] = [
  ...'"()+-;<=>?e',
].map((char) => char.charCodeAt(0));

const MANTISSA = /^(?:\d+\.?\d*|\.\d+)[eE]$/;
const DIGITS = /^\d+$/;

const MOST_REMEMBERED_SPLITS = 1000;
export const LONGEST_REMEMBERED_WORD = 100;
const LONGEST_UNSPACED_WORD = 200;

function quotationEnd(word: string, start: number, length: number): number {
  let end = start + 1;
  for (; end < length; end++) {
    const unit = unitAt(word, end);
    if (unit === OPEN || unit === CLOSE || unit === SEMICOLON) break;
  }
  return end;
}

interface Split {
  readonly pieces: readonly Word[];
  readonly hasComment: boolean;
}

/** Takes a piece of a word, and its offsets in that. One that was only implied has no length. */
type AddPiece = (piece: Word, from: number, to: number) => void;

export interface OperatorRules {
  /** How tightly each infix operator binds. It calls the primitive of its name. */
  readonly precedence: ReadonlyMap<string, number>;
  /** A character that quotes what follows it, as `"` does, but only up to an operator. */
  readonly secondQuote?: string;
  /** Matches the start of a name, if that is a token by itself. */
  readonly needsNoSpace?: RegExp;
}

/** The infix operators of a language, and so the places at which its words split. */
export class Operators {
  readonly precedence: ReadonlyMap<string, number>;
  readonly #rules: OperatorRules;
  readonly #delimiters = new Uint8Array(128);
  readonly #splits = new Map<string, Split>();

  constructor(rules: OperatorRules) {
    this.#rules = rules;
    this.precedence = rules.precedence;
    for (const delimiter of [..."();", ...rules.precedence.keys()]) {
      this.#delimiters[delimiter.charCodeAt(0)] = 1;
    }
  }

  /** Calls `add` with each piece. Tells whether a comment starts in the word. */
  split(member: string, add: AddPiece): boolean {
    if (member === "") return false;
    const word = unitAt(member, 0) === QUOTE ? member : withoutBackslashes(member);
    const { length } = word;
    let start = 0;
    if (length > 1 && unitAt(word, 0) === MINUS) {
      const end = this.#pieceEnd(word, 1);
      const number = numberKey(word.slice(0, end));
      const negates = number === undefined && word !== NEGATION;
      if (negates) add(0, 0, 0);
      start = negates ? 1 : end;
      add(number ?? NEGATION, 0, start);
    }
    while (start < length) {
      const unit = unitAt(word, start);
      if (unit === SEMICOLON) return true;
      const end = this.#pieceEnd(word, start);
      const piece = end - start === length ? word : word.slice(start, end);
      if (unit === QUESTION && DIGITS.test(piece.slice(1))) {
        add("(", start, start);
        add("?", start, end);
        add(Number(piece.slice(1)), end, end);
        add(")", end, end);
      } else this.#addPiece(piece, start, end, add);
      start = end;
    }
    return false;
  }

  #addPiece(piece: string, from: number, to: number, add: AddPiece): void {
    const number = numberKey(piece);
    if (number !== undefined) return add(number, from, to);
    const { secondQuote, needsNoSpace } = this.#rules;
    if (secondQuote !== undefined && piece[0] === secondQuote) {
      return add(`"${piece.slice(1)}`, from, to);
    }
    const first = piece.length > LONGEST_UNSPACED_WORD ? undefined : needsNoSpace?.exec(piece)?.[0];
    if (first === undefined) return add(piece, from, to);
    add(parseNumber(first) ?? first, from, from + first.length);
    this.#addPiece(piece.slice(first.length), from + first.length, to, add);
  }

  #pieceEnd(word: string, start: number): number {
    const first = unitAt(word, start);
    const { length } = word;
    if (first === QUOTE) return quotationEnd(word, start, length);
    let end = start + 1;
    if (first < 128 && this.#delimiters[first] === 1) {
      if (end === length || (first !== LESS && first !== GREATER)) return end;
      const second = unitAt(word, end);
      return second === EQUALS || (first === LESS && second === GREATER) ? end + 1 : end;
    }
    end = this.#nextDelimiter(word, end);
    if (end === length || first > 0x39) return end;
    // The sign of an exponent is no operator.
    const sign = unitAt(word, end);
    const followsE = (unitAt(word, end - 1) | 0x20) === SMALL_E;
    if (!followsE || (sign !== PLUS && sign !== MINUS) || !MANTISSA.test(word.slice(start, end))) {
      return end;
    }
    const beyond = this.#nextDelimiter(word, end + 1);
    return DIGITS.test(word.slice(end + 1, beyond)) ? beyond : end;
  }

  #nextDelimiter(word: string, from: number): number {
    const { length } = word;
    let index = from;
    for (; index < length; index++) {
      const unit = unitAt(word, index);
      if (unit < 128 && this.#delimiters[unit] === 1) break;
    }
    return index;
  }

  /** Adds what RUNPARSE makes of a stride of members, and gives those that are left. */
  runparse(list: List, into: ListBuilder): List {
    let cell = list;
    for (let count = 0; cell !== null && count < STRIDE; cell = cell.rest, count++) {
      const member = cell.first;
      if (typeof member !== "string") into.add(member);
      else {
        const { pieces, hasComment } = this.#splits.get(member) ?? this.#splitAnew(member);
        for (let index = 0; index < pieces.length; index++) into.add(pieces[index]);
        if (hasComment) return null;
      }
    }
    return cell;
  }

  #splitAnew(word: string): Split {
    const pieces: Word[] = [];
    const split = { pieces, hasComment: this.split(word, (piece) => pieces.push(piece)) };
    if (this.#splits.size >= MOST_REMEMBERED_SPLITS) this.#splits.clear();
    if (word.length <= LONGEST_REMEMBERED_WORD) this.#splits.set(word, split);
    return split;
  }
}
