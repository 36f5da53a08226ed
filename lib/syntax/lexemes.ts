/** A text as a flat row of what the parser would see in it, with its brackets and comments. */
import type { Fault } from "../data/errors.ts";
import { unrepresentable } from "../data/long_integers.ts";
import type { Word } from "../data/values.ts";
import type { ReadingObserver } from "./list_reader.ts";
import { NEGATION, type Operators } from "./operators.ts";
import { type Place, placeWithin, type TextSpan } from "./places.ts";

/** `negation` is a minus sign that starts a word, and so starts a new input. */
export type LexemeKind =
  | "comment"
  | "quoted"
  | "variable"
  | "number"
  | "name"
  | "infix"
  | "negation"
  | "("
  | ")"
  | "["
  | "]"
  | "{"
  | "}";

export interface Lexeme extends TextSpan {
  readonly kind: LexemeKind;
  /** As it is read, with its `"` or `:` and without bars or backslashes. Empty for a comment. */
  readonly word: string;
  /** The bracket, brace or parenthesis that pairs with this one. */
  partner: Lexeme | undefined;
}

function lexeme(kind: LexemeKind, word: string, { start, end }: TextSpan): Lexeme {
  return { kind, word, start, end, partner: undefined };
}

function pair(opener: Lexeme | undefined, closer: Lexeme): void {
  if (opener === undefined) return;
  opener.partner = closer;
  closer.partner = opener;
}

/** Gathers lexemes as the reader goes. Parentheses pair only within one list, as when it is run. */
export class LexemeGatherer implements ReadingObserver {
  /** In the order in which they start. */
  readonly lexemes: Lexeme[] = [];
  readonly #operators: Operators;
  readonly #onStray: (closer: Lexeme, fault: Fault) => void;
  #open: Lexeme[] = [];

  constructor(operators: Operators, onStray: (closer: Lexeme, fault: Fault) => void) {
    this.#operators = operators;
    this.#onStray = onStray;
  }

  /** What is still open stays without a partner. */
  endInstruction(): void {
    this.#open = [];
  }

  word(word: string, place: Place): void {
    if (word === "") this.#add(lexeme("name", word, place));
    this.#operators.split(word, (piece, from, to) => {
      // The other pieces are those that `-x` and `?1` are short for.
      if (from === to) return;
      const text = typeof piece === "string" && piece[0] === '"' ? piece : word.slice(from, to);
      const added = this.#add(lexeme(this.#kindOf(piece), text, placeWithin(place, from, to)));
      if (piece === "(") this.#open.push(added);
      else if (piece === ")" && this.#open.at(-1)?.kind === "(") pair(this.#open.pop(), added);
    });
  }

  comment(span: TextSpan): void {
    this.#add(lexeme("comment", "", span));
  }

  open(opener: "[" | "{", span: TextSpan): void {
    this.#open.push(this.#add(lexeme(opener, opener, span)));
  }

  close(closer: "]" | "}", span: TextSpan): void {
    while (this.#open.at(-1)?.kind === "(") this.#open.pop();
    pair(this.#open.pop(), this.#add(lexeme(closer, closer, span)));
  }

  stray(closer: "]" | "}", span: TextSpan, fault: Fault): void {
    this.#onStray(this.#add(lexeme(closer, closer, span)), fault);
  }

  #kindOf(piece: Word): LexemeKind {
    if (typeof piece === "number" || unrepresentable(piece) !== undefined) return "number";
    if (piece === "(" || piece === ")") return piece;
    if (piece === NEGATION) return "negation";
    if (piece[0] === '"') return "quoted";
    if (piece[0] === ":") return "variable";
    return this.#operators.precedence.has(piece) ? "infix" : "name";
  }

  /** A word that a tilde carries past a comment is only known after that comment. */
  #add(added: Lexeme): Lexeme {
    const { lexemes } = this;
    let index = lexemes.length;
    for (; index > 0 && lexemes[index - 1].start > added.start; index--) {
      lexemes[index] = lexemes[index - 1];
    }
    return lexemes[index] = added;
  }
}
