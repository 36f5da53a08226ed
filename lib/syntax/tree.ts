/** What the parser makes of an instruction, and all that it needs to know to do so. */
import type { Fault } from "../data/errors.ts";
import type { Place } from "./places.ts";
import type { Constant, Symbols, Variable } from "./tokens.ts";

export interface Arity {
  readonly least: number;
  readonly usual: number;
  /** Infinity if there is no limit. */
  readonly most: number;
}

/**
 * `title`: the rest of the line is its input, as a list. `if`: a list that follows is one more
 * input. `bare`: the input may be left out at the end of a line, as with EDIT. The parser makes
 * nothing of `stop` and `tag`, which are for what runs the tree.
 */
export type Syntax = "title" | "if" | "bare" | "stop" | "tag";

/** A procedure, as far as the parser is concerned. */
export interface Callable {
  readonly arity: Arity;
  readonly syntax: Syntax | undefined;
}

export interface Language extends Symbols {
  readonly definition: Callable;
  /** What whoever runs a tree likes to keep with a call. */
  readonly cache: unknown;
}

/** A getter `x` reads the variable `x`, and a setter `setx` assigns it. */
export type Access = "getter" | "setter";

export interface Vocabulary<L extends Language> {
  definitionOf(name: L["name"]): L["definition"] | undefined;
  /** The variable that a name with no definition would read or assign, if that exists. */
  accessed(name: L["name"], access: Access): L["variable"] | undefined;
  /** Lets a dialect replace each call as it is made. */
  readonly adapt?: ((call: Call<L>) => Node<L>) | undefined;
}

interface NamedNode<L extends Language> {
  readonly place: Place | undefined;
  /** As it was typed. */
  readonly text: string;
  readonly symbol: L["name"];
  readonly inputs: readonly Node<L>[];
}

export interface Call<L extends Language> extends NamedNode<L> {
  readonly kind: "call";
  readonly definition: L["definition"];
  /** What to tell the user about a liberty that the parser took. */
  readonly warning: string | undefined;
  cache: L["cache"] | undefined;
}

export interface Accessor<L extends Language> extends NamedNode<L> {
  readonly kind: Access;
  readonly variable: L["variable"];
}

/** A name that stands for nothing. It has inputs only in parentheses. */
export interface Unknown<L extends Language> extends NamedNode<L> {
  readonly kind: "unknown";
}

/** An instruction that could not be parsed. */
export interface Mistake {
  readonly kind: "mistake";
  /** Where the instruction starts. */
  readonly place: Place | undefined;
  readonly fault: Fault;
  /** The name or parenthesis that the fault is about. */
  readonly culprit: Place | undefined;
}

export type Node<L extends Language> =
  | Constant<L>
  | Variable<L>
  | Call<L>
  | Accessor<L>
  | Unknown<L>
  | Mistake;

export function callOf<L extends Language>(
  { text, symbol, place }: Pick<NamedNode<L>, "text" | "symbol" | "place">,
  definition: L["definition"],
  inputs: readonly Node<L>[],
  warning?: string,
): Call<L> {
  return { kind: "call", place, text, symbol, inputs, definition, warning, cache: undefined };
}
