/**
 * The tokens that the parser takes: the pieces of a list's words (see operators.ts).
 *
 * Programs use the same few words again and again, so a {@link Lexicon} splits each word once. Its
 * tokens are linked in a chain, are shared by every list that has the word, and already hold what
 * their names stand for.
 */
import { unrepresentable } from "../data/long_integers.ts";
import { compactWord } from "../data/numbers.ts";
import type { Value, Word } from "../data/values.ts";
import { LONGEST_REMEMBERED_WORD, NEGATION, type Operators } from "./operators.ts";
import { type Place, placeWithin } from "./places.ts";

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
    if (symbol !== undefined) return symbol;
    if (this.#symbols.size >= MOST_REMEMBERED_WORDS) this.#symbols.clear();
    this.#symbols.set(word, symbol = this.#resolver.nameOf(word));
    return symbol;
  }

  name(kind: Name<S>["kind"], text: string, place?: Place, next?: Token<S>): Name<S> {
    const strength = kind === "infix" ? this.operators.precedence.get(text) ?? 0 : 0;
    const symbol = this.symbolOf(text === NEGATION ? "-" : text);
    return { kind, place, next, text, symbol, strength };
  }

  #split(word: string, place: Place | undefined): Token<S> | undefined {
    const pieces: Word[] = [];
    const places: Place[] = [];
    const hasComment = this.operators.split(word, (piece, from, to) => {
      pieces.push(piece);
      if (place !== undefined) places.push(placeWithin(place, from, to));
    });
    let chain: Token<S> | undefined = hasComment ? this.end : undefined;
    for (let index = pieces.length - 1; index >= 0; index--) {
      chain = this.#token(pieces[index], place && places[index], chain);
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
