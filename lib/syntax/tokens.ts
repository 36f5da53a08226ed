/**
 * Splits the words of a list at operators and parentheses, as RUNPARSE does, ready for parsing.
 *
 * Programs use the same few words again and again, so a {@link Lexicon} splits each word once. Its
 * tokens are linked in a chain, are shared by every list that has the word, and already hold what
 * their names stand for.
 */
import { unrepresentable } from "../data/long_integers.ts";
import { compactWord, numberKey } from "../data/numbers.ts";
import type { List, ListBuilder, Value, Word } from "../data/values.ts";
import { lengthOf, unitAt, withoutBackslashes } from "../data/words.ts";
import { STRIDE } from "../data/work.ts";
import type { Place } from "./reader.ts";

/** What names and variables are resolved to. The machine and the checker each have their own. */
export interface Symbols {
  readonly name: unknown;
  readonly variable: unknown;
}

interface Link<S extends Symbols> {
  /** Undefined if the reader kept no place for it. */
  readonly place: Place | undefined;
  /** The next token of the same word. */
  readonly next: Token<S> | undefined;
}

export interface Constant<S extends Symbols> extends Link<S> {
  readonly kind: "constant";
  readonly value: Value;
}

export interface Variable<S extends Symbols> extends Link<S> {
  readonly kind: "variable";
  /** As it was typed, without the colon. */
  readonly text: string;
  readonly symbol: S["variable"];
}

export interface Name<S extends Symbols> extends Link<S> {
  /** A semicolon in a word is an `end`, as is the end of the list. */
  readonly kind: "name" | "infix" | "(" | ")" | "end";
  readonly text: string;
  readonly symbol: S["name"];
  /** How tightly an infix operator binds. */
  readonly strength: number;
}

export type Token<S extends Symbols> = Constant<S> | Variable<S> | Name<S>;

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
const LONGEST_REMEMBERED_WORD = 100;

/** Whether a word is short, starts with a quotation mark, and is all one token. */
export function isPlainlyQuoted(word: string): boolean {
  const length = lengthOf(word);
  return length > 0 && length <= LONGEST_REMEMBERED_WORD && unitAt(word, 0) === QUOTE &&
    quotationEnd(word, 0, length) === length;
}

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

/** The infix operators of a language, and so the places at which its words split. */
export class Operators {
  readonly #delimiters = new Uint8Array(128);
  readonly #splits = new Map<string, Split>();

  constructor(readonly precedence: ReadonlyMap<string, number>) {
    for (const delimiter of [..."();", ...precedence.keys()]) {
      this.#delimiters[delimiter.charCodeAt(0)] = 1;
    }
  }

  /** Calls `add` with each piece and its offset. Tells whether a comment starts in the word. */
  split(member: string, add: (piece: Word, offset: number) => void): boolean {
    if (member === "") return false;
    const word = unitAt(member, 0) === QUOTE ? member : withoutBackslashes(member);
    const { length } = word;
    let start = 0;
    if (length > 1 && unitAt(word, 0) === MINUS) {
      const end = this.#pieceEnd(word, 1);
      const number = numberKey(word.slice(0, end));
      if (number === undefined && word !== NEGATION) add(0, 0);
      add(number ?? NEGATION, 0);
      start = number === undefined && word !== NEGATION ? 1 : end;
    }
    while (start < length) {
      const unit = unitAt(word, start);
      if (unit === SEMICOLON) return true;
      const end = this.#pieceEnd(word, start);
      const piece = end - start === length ? word : word.slice(start, end);
      if (unit === QUESTION && DIGITS.test(piece.slice(1))) {
        for (const part of ["(", "?", Number(piece.slice(1)), ")"]) add(part, start);
      } else add(numberKey(piece) ?? piece, start);
      start = end;
    }
    return false;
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

export const BERKELEY_OPERATORS: Operators = new Operators(PRECEDENCE);

export interface Resolver<S extends Symbols> {
  nameOf(text: string): S["name"];
  variableOf(text: string): S["variable"];
}

const MOST_REMEMBERED_WORDS = 20_000;
const MISSES_PER_ENTRY = 31;

export function constant<S extends Symbols>(
  value: Value,
  place?: Place,
  next?: Token<S>,
): Constant<S> {
  return { kind: "constant", place, next, value };
}

export class Lexicon<S extends Symbols> {
  readonly end: Name<S>;
  readonly #resolver: Resolver<S>;
  readonly #chains = new Map<string, Token<S>>();
  readonly #symbols = new Map<string, S["name"]>();
  #misses = 0;

  constructor(readonly operators: Operators, resolver: Resolver<S>) {
    this.#resolver = resolver;
    this.end = this.name("end", "", undefined, undefined);
  }

  /** The first of a word's tokens. The empty word has none. */
  tokensOf(word: string, place: Place | undefined): Token<S> | undefined {
    if (place !== undefined) return this.#split(word, place);
    let chain = this.#chains.get(word);
    if (chain !== undefined) return chain;
    chain = this.#split(word, undefined);
    if (chain === undefined || word.length > LONGEST_REMEMBERED_WORD) return chain;
    // Once a program has made that many words, most new ones will not come again.
    if (++this.#misses > MOST_REMEMBERED_WORDS && this.#misses % MISSES_PER_ENTRY !== 0) {
      return chain;
    }
    if (this.#chains.size >= MOST_REMEMBERED_WORDS) this.#chains.clear();
    this.#chains.set(word, chain);
    return chain;
  }

  /** What a word stands for as a procedure's name, whatever its characters. */
  symbolOf(word: string): S["name"] {
    let symbol = this.#symbols.get(word);
    if (symbol === undefined) this.#symbols.set(word, symbol = this.#resolver.nameOf(word));
    return symbol;
  }

  name(kind: Name<S>["kind"], text: string, place?: Place, next?: Token<S>): Name<S> {
    const strength = kind === "infix" ? this.operators.precedence.get(text) ?? 0 : 0;
    const symbol = this.symbolOf(text === NEGATION ? "-" : text);
    return { kind, place, next, text, symbol, strength };
  }

  #split(word: string, place: Place | undefined): Token<S> | undefined {
    const pieces: Word[] = [];
    const offsets: number[] = [];
    const hasComment = this.operators.split(word, (piece, offset) => {
      pieces.push(piece);
      if (place !== undefined) offsets.push(offset);
    });
    let chain: Token<S> | undefined = hasComment ? this.end : undefined;
    for (let index = pieces.length - 1; index >= 0; index--) {
      chain = this.#token(
        pieces[index],
        place && { line: place.line, column: place.column + offsets[index] },
        chain,
      );
    }
    return chain;
  }

  #token(piece: Word, place: Place | undefined, next: Token<S> | undefined): Token<S> {
    if (typeof piece === "number" || unrepresentable(piece) !== undefined) {
      return constant(piece, place, next);
    }
    if (piece[0] === '"') return constant(compactWord(piece.slice(1)), place, next);
    if (piece[0] === ":") {
      const text = piece.slice(1);
      return { kind: "variable", place, next, text, symbol: this.#resolver.variableOf(text) };
    }
    if (piece === "(" || piece === ")") return this.name(piece, piece, place, next);
    return this.name(this.operators.precedence.has(piece) ? "infix" : "name", piece, place, next);
  }
}
