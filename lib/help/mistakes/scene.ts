import { DEFAULT_LIMITS } from "../../data/limits.ts";
import { parseNumber } from "../../data/numbers.ts";
import { listOf, type Value } from "../../data/values.ts";
import { fold } from "../../data/words.ts";
import { LogoDocument } from "../../syntax/document.ts";
import type { Lexeme } from "../../syntax/lexemes.ts";
import { Parser } from "../../syntax/parser.ts";
import { Lexicon } from "../../syntax/tokens.ts";
import type { Callable, Node } from "../../syntax/tree.ts";
import type { KnownNames, KnownProcedure, MistakeFacts } from "./facts.ts";

/** A longer line was not typed by a beginner, and searching it would take time. */
const LONGEST_LINE = 500;

const NO_INPUTS = { least: 0, usual: 0, most: 0 };

/** For the parser, an operand is named by the index of its lexeme. */
interface Indexed {
  readonly name: number;
  readonly variable: never;
  readonly definition: Callable;
  readonly cache: never;
}

/** Lexemes from `start` up to `end`, by their indices. */
export interface LexemeRange {
  readonly start: number;
  readonly end: number;
}

export interface Expression extends LexemeRange {
  /** If it is one call and no more: the procedure, and the inputs that it finds. */
  readonly callee?: KnownProcedure;
  readonly inputs: readonly Expression[];
}

export function isNumber(text: string): boolean {
  return parseNumber(text) !== undefined;
}

export function takesInstructions(procedure: KnownProcedure | undefined, input: number): boolean {
  return procedure?.isOwn === false && /^(instructions|otherwise)$/.test(procedure.inputs[input]);
}

/** A mistake's line, read as far as it can be, however wrong it is. */
export class Scene {
  readonly mistake: MistakeFacts;
  readonly vocabulary: KnownNames;
  /** The line without its comment or the space around it. */
  readonly code: string;
  readonly #line: string;
  readonly #lexemes: readonly Lexeme[];

  constructor(mistake: MistakeFacts, vocabulary: KnownNames, rules = vocabulary.rules) {
    this.mistake = mistake;
    this.vocabulary = vocabulary;
    this.#line = mistake.line.length > LONGEST_LINE ? "" : mistake.line;
    this.#lexemes = LogoDocument.of(this.#line, { rules }).lexemes.filter(({ kind }) =>
      kind !== "comment"
    );
    this.code = this.text({ start: 0, end: this.length });
  }

  get length(): number {
    return this.#lexemes.length;
  }

  /** A lexeme in small letters, or the empty string beyond the line. */
  at(index: number): string {
    return index in this.#lexemes ? fold(this.text({ start: index, end: index + 1 })) : "";
  }

  /** As it was typed. */
  text({ start, end }: LexemeRange): string {
    return start >= end
      ? ""
      : this.#line.slice(this.#lexemes[start].start, this.#lexemes[end - 1].end);
  }

  /** The index of the first lexeme that passes a test, or -1. */
  find(test: (text: string, index: number) => boolean): number {
    return this.#lexemes.findIndex((_, index) => test(this.at(index), index));
  }

  indexOf(name: string): number {
    return this.find((text) => text === fold(name));
  }

  /** Whether no space comes between a lexeme and the one before it. */
  touches(index: number): boolean {
    return index > 0 && this.#lexemes[index]?.start === this.#lexemes[index - 1]?.end;
  }

  procedure(name: string): KnownProcedure | undefined {
    return this.vocabulary.procedures.get(fold(name));
  }

  /** Whether a lexeme is a word that Logo would take for a procedure's name. */
  isBare(index: number): boolean {
    return this.#lexemes[index]?.kind === "name";
  }

  isInfix(index: number): boolean {
    return this.#lexemes[index]?.kind === "infix";
  }

  isOver(index: number): boolean {
    return index >= this.length || "])}".includes(this.at(index));
  }

  /** The index after a lexeme, and after all that it encloses. */
  after(index: number): number {
    const { kind, partner } = this.#lexemes[index];
    if (!"([{".includes(kind)) return index + 1;
    return partner === undefined ? this.length : this.#lexemes.indexOf(partner) + 1;
  }

  /** Where the list or line that holds a lexeme ends. */
  endFrom(index: number): number {
    while (index >= 0 && !this.isOver(index)) index = this.after(index);
    return index;
  }

  expressionAt(start: number): Expression {
    return this.expressionsFrom(start)[0] ?? { start, end: start, inputs: [] };
  }

  /**
   * The expressions from a lexeme to the end of its list or line. The parser is given a word for
   * each operand, a plus sign for each operator, and a zero for whatever is missing.
   */
  expressionsFrom(start: number): Expression[] {
    const words: Value[] = [];
    let wantsOperand = true;
    for (let index = start; index >= 0 && !this.isOver(index); index = this.after(index)) {
      const isInfix: boolean = this.isInfix(index);
      const isSign = this.#lexemes[index].kind === "negation" || (isInfix && wantsOperand);
      words.push(isInfix && !isSign ? "+" : `#${index}`);
      wantsOperand = isInfix || this.#arityAt(index).usual > 0;
    }
    const missing = words.flatMap((word) => new Array(this.#arityAt(indexIn(word)).usual).fill(0));
    const lexicon = new Lexicon<Indexed>(this.vocabulary.rules.operators, {
      nameOf: indexIn,
      variableOf: () => undefined as never,
    });
    const parser = new Parser<Indexed>({ limits: DEFAULT_LIMITS, fuel: Infinity }, lexicon, {
      definitionOf: (index) => ({ arity: this.#arityAt(index), syntax: undefined }),
      accessed: () => undefined,
    });
    parser.start(listOf([...words, ...missing, 0]));
    const expressions: Expression[] = [];
    while (parser.token.kind === "name") {
      expressions.push(this.#toExpression(parser.instruction()) as Expression);
    }
    return expressions;
  }

  /** An operator that starts an operand takes one input. */
  #arityAt(index: number): KnownProcedure["arity"] {
    const kind = this.#lexemes[index]?.kind;
    if (kind === "infix" || kind === "negation") return { least: 1, usual: 1, most: 1 };
    return kind === "name" ? this.procedure(this.at(index))?.arity ?? NO_INPUTS : NO_INPUTS;
  }

  /** Undefined for what stands in for a missing input. */
  #toExpression(node: Node<Indexed>): Expression | undefined {
    if (node.kind !== "call") return undefined;
    const { symbol: at } = node;
    const inputs = node.inputs.flatMap((input) => this.#toExpression(input) ?? []);
    const last = inputs.at(-1);
    if (at < 0) {
      return { start: inputs[0].start, end: (last?.end ?? 0) + 2 - inputs.length, inputs: [] };
    }
    const end = last?.end ?? this.after(at);
    const callee = this.isBare(at) ? this.procedure(this.at(at)) : undefined;
    return { start: at, end, callee, inputs: callee === undefined ? [] : inputs };
  }
}

/** -1 for an operator. */
function indexIn(word: Value): number {
  return word === "+" ? -1 : Number(`${word}`.slice(1));
}
