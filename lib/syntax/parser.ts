/**
 * Groups tokens into a tree, one instruction at a time, since running one instruction may change
 * the number of inputs of a procedure in the next. It reads straight from a list's cells, and
 * between instructions its whole state is `token` and `rest`.
 */
import {
  crowdedParentheses,
  Fault,
  notEnoughInputs,
  strayParenthesis,
  tooManyInputs,
} from "../data/errors.ts";
import { type Meter, spendOnMembers } from "../data/limits.ts";
import { isList, type List } from "../data/values.ts";
import { NEGATION } from "./operators.ts";
import { type Place, placeOf } from "./places.ts";
import { constant, type Lexicon, type Name, type Token } from "./tokens.ts";
import { callOf, type Language, type Node, type Unknown, type Vocabulary } from "./tree.ts";

export const IFELSE_WARNING = "Assuming you mean IFELSE, not IF";

const GLUED_NUMBER = /^(.*\D)(\d+)$/s;

/** So many members are read between looks at the limit, which a circular list would pass. */
const MEMBERS_PER_CHECK = 1024;

class Rejection {
  constructor(readonly fault: Fault, readonly culprit: Place | undefined) {}
}

function unclosed(opener: { readonly place: Place | undefined }): Rejection {
  return new Rejection(new Fault(10, "too many ('s"), opener.place);
}

function spelling<L extends Language>({ text }: Name<L>): string {
  return text === NEGATION ? "-" : text;
}

export class Parser<L extends Language> {
  /** The first token that has not been used, and the members after the word that it is from. */
  token: Token<L>;
  rest: List = null;
  /** The first name in the latest instruction that stands for nothing. */
  unknown: Unknown<L> | undefined;
  /** The number of calls, variables and constants in it, apart from operators. */
  size = 0;

  readonly #meter: Meter;
  readonly #lexicon: Lexicon<L>;
  readonly #vocabulary: Vocabulary<L>;
  #count = 0;

  constructor(meter: Meter, lexicon: Lexicon<L>, vocabulary: Vocabulary<L>) {
    this.#meter = meter;
    this.#lexicon = lexicon;
    this.#vocabulary = vocabulary;
    this.token = lexicon.end;
  }

  /** Goes to the start of a list or, given an earlier `rest` and `token`, back to that place. */
  start(list: List, token?: Token<L>): void {
    this.rest = list;
    this.#count = 0;
    this.unknown = undefined;
    if (token === undefined) this.#nextMember();
    else this.token = token;
  }

  get isAtEnd(): boolean {
    return this.token.kind === "end";
  }

  /** Moves on by one token. */
  advance(): void {
    const { next } = this.token;
    if (next === undefined) this.#nextMember();
    else this.token = next;
  }

  #nextMember(): void {
    for (let cell = this.rest; cell !== null; cell = cell.rest) {
      if (++this.#count % MEMBERS_PER_CHECK === 0) this.#checkLength();
      const member = cell.first;
      const place = placeOf(cell);
      const token = typeof member === "string"
        ? this.#lexicon.tokensOf(member, place)
        : constant<L>(member, place);
      if (token === undefined) continue;
      this.token = token;
      this.rest = cell.rest;
      return;
    }
    this.token = this.#lexicon.end;
  }

  #checkLength(): void {
    const meter = this.#meter;
    spendOnMembers(meter, this.#count > meter.limits.listLength ? this.#count : MEMBERS_PER_CHECK);
  }

  /** Parses the next instruction. There must be one. After a mistake, `token` is where it showed. */
  instruction(): Node<L> {
    const first = this.token;
    this.unknown = undefined;
    this.size = 0;
    try {
      return this.#operators(this.#operand(undefined, first), 0);
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      // Without the arity of an unknown procedure, any other complaint is a guess.
      const { fault, culprit } = error;
      return this.unknown ?? { kind: "mistake", place: first.place, fault, culprit };
    }
  }

  #input(consumer: Name<L>, precedence = 0): Node<L> {
    const operand = this.#operand(consumer, consumer);
    return this.token.kind === "infix" ? this.#operators(operand, precedence) : operand;
  }

  /** Applies the following operators that bind tighter than `precedence`. */
  #operators(left: Node<L>, precedence: number): Node<L> {
    for (let { token } = this; token.kind === "infix"; { token } = this) {
      if (token.strength <= precedence) break;
      this.advance();
      left = this.#operator(token, [left, this.#input(token, token.strength)]);
    }
    return left;
  }

  #operator(token: Name<L>, inputs: Node<L>[]): Node<L> {
    const name = token.text === NEGATION ? { ...token, text: "-" } : token;
    const definition = this.#vocabulary.definitionOf(name.symbol);
    return definition === undefined
      ? this.#unknown(name, [])
      : this.#made(name, definition, inputs);
  }

  #made(name: Name<L>, definition: L["definition"], inputs: Node<L>[], warning?: string): Node<L> {
    const call = callOf<L>(name, definition, inputs, warning);
    const { adapt } = this.#vocabulary;
    return adapt === undefined ? call : adapt(call);
  }

  /** `wanter` is the name or parenthesis to blame if the list ends here. */
  #operand(consumer: Name<L> | undefined, wanter: Token<L>): Node<L> {
    const { token } = this;
    this.size++;
    switch (token.kind) {
      case "constant":
      case "variable":
        this.advance();
        return token;
      case "name":
        return this.#call(token, undefined);
      case "(":
        return this.#parenthesized(token);
      case ")":
        throw new Rejection(strayParenthesis(), token.place);
      case "end":
        throw consumer === undefined ? unclosed(wanter) : this.#lacking(consumer);
      case "infix": {
        if (token.text !== "-") throw this.#lacking(consumer ?? token);
        this.advance();
        const strength = this.#lexicon.operators.precedence.get(NEGATION);
        return this.#operator(token, [constant(0, token.place), this.#input(token, strength)]);
      }
    }
  }

  #lacking(name: Name<L>): Rejection {
    return new Rejection(notEnoughInputs(spelling(name)), name.place);
  }

  #parenthesized(opener: Name<L>): Node<L> {
    this.advance();
    const { token } = this;
    const first = token.kind === "name"
      ? this.#call(token, opener)
      : this.#operand(undefined, opener);
    const inner = this.#operators(first, 0);
    const closer = this.token;
    if (closer.kind === "end") throw unclosed(opener);
    if (closer.kind !== ")") {
      throw new Rejection(crowdedParentheses(), closer.place);
    }
    this.advance();
    return inner;
  }

  /** `opener` is the parenthesis just before the name, if there is one. */
  #call(name: Name<L>, opener: Name<L> | undefined): Node<L> {
    const definition = this.#vocabulary.definitionOf(name.symbol);
    const { rest } = this;
    this.advance();
    if (definition === undefined) return this.#undefinedName(name, opener);
    const { arity, syntax } = definition;
    if (syntax === "title") {
      this.token = this.#lexicon.end;
      return this.#made(name, definition, [constant(rest, name.place)]);
    }
    if (opener !== undefined) {
      const inputs = this.#inputsToParenthesis(name, opener, arity.usual > 0);
      if (inputs.length < arity.least) throw this.#lacking(name);
      if (inputs.length > arity.most) throw new Rejection(tooManyInputs(name.text), name.place);
      return this.#made(name, definition, inputs);
    }
    const inputs = this.#inputs(name, syntax === "bare" && this.isAtEnd ? 0 : arity.usual);
    const { token } = this;
    if (syntax === "if" && token.kind === "constant" && isList(token.value)) {
      this.advance();
      return this.#made(name, definition, [...inputs, token], IFELSE_WARNING);
    }
    return this.#made(name, definition, inputs);
  }

  #inputs(name: Name<L>, count: number): Node<L>[] {
    // An array that grows by `push` makes room for 17.
    if (count === 1) return [this.#input(name)];
    if (count === 2) return [this.#input(name), this.#input(name)];
    const inputs: Node<L>[] = [];
    while (inputs.length < count) inputs.push(this.#input(name));
    return inputs;
  }

  /** An operator straight after the name applies to the output, as in `(xcor + 1)`. */
  #inputsToParenthesis(name: Name<L>, opener: Name<L>, minusIsUnary: boolean): Node<L>[] {
    const inputs: Node<L>[] = [];
    for (let { token } = this; token.kind !== ")"; { token } = this) {
      if (token.kind === "end") throw unclosed(opener);
      if (token.kind === "infix" && !(token.text === "-" && minusIsUnary)) break;
      inputs.push(this.#input(name));
    }
    return inputs;
  }

  #undefinedName(name: Name<L>, opener: Name<L> | undefined): Node<L> {
    const { text, symbol, place } = name;
    const hasInput = !this.isAtEnd && this.token.kind !== ")";
    let variable = hasInput ? this.#vocabulary.accessed(symbol, "setter") : undefined;
    if (variable !== undefined) {
      return { kind: "setter", place, text, symbol, inputs: [this.#input(name)], variable };
    }
    variable = this.#vocabulary.accessed(symbol, "getter");
    if (variable !== undefined) {
      return { kind: "getter", place, text, symbol, inputs: [], variable };
    }
    const glued = this.#gluedCall(name);
    if (glued !== undefined) return glued;
    const inputs: Node<L>[] = [];
    const unknown = this.#unknown(name, inputs);
    for (const input of opener ? this.#inputsToParenthesis(name, opener, true) : []) {
      inputs.push(input);
    }
    return unknown;
  }

  #unknown({ text, symbol, place }: Name<L>, inputs: Node<L>[]): Node<L> {
    const node: Unknown<L> = { kind: "unknown", place, text, symbol, inputs };
    this.unknown ??= node;
    return node;
  }

  /** Takes FD100 for FD 100. */
  #gluedCall({ text: typed, place }: Name<L>): Node<L> | undefined {
    const [, text, digits] = GLUED_NUMBER.exec(typed) ?? [];
    if (text === undefined) return undefined;
    const name = this.#lexicon.name("name", text, place);
    const definition = this.#vocabulary.definitionOf(name.symbol);
    if (definition === undefined || definition.arity.usual === 0) return undefined;
    if (definition.syntax === "title") return undefined;
    const first = this.#operators(constant(Number(digits), place), 0);
    const inputs = [first, ...this.#inputs(name, definition.arity.usual - 1)];
    return this.#made(
      name,
      definition,
      inputs,
      `Assuming you meant '${text} ${digits}', not ${typed}`,
    );
  }
}
