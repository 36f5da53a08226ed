/** A built-in procedure, as the machine sees it. primitives/declare.ts makes them. */
import type { Value } from "../data/values.ts";
import type { Arity, Callable, Syntax } from "../syntax/tree.ts";
import type { Outcome, Routine } from "./evaluating/frames.ts";
import type { Machine } from "./machine.ts";
import type { Caller } from "./evaluating/routines.ts";

export interface Traits extends Semantics {
  /** The number of inputs without parentheses, if that is not the least. */
  readonly usual?: number;
  /** A library procedure: programs may define their own of the same name. */
  readonly library?: boolean;
  /** A name that Berkeley Logo lacks. It also gives way to a `name.lg`, a getter and a setter. */
  readonly isAddition?: boolean;
  /** The input may be left out at the end of a line, as with EDIT. */
  readonly bare?: boolean;
  /** A control structure, which TRACE does not report. */
  readonly isControl?: boolean;
  /** It outputs a keyword, such as TRUE or WRAP, which USEALTERNATENAMES translates. Predicates do. */
  readonly outputsKeyword?: boolean;
  readonly syntax?: Exclude<Syntax, "bare">;
  /** Its input is the result of the running procedure, and this is what it wants of that. */
  readonly outputs?: "value" | "either";
  /** It always outputs a JavaScript number, so compiled code need not check. */
  readonly numeric?: boolean;
  /** It never looks up a user's variable, so callers may keep their inputs in JavaScript locals. */
  readonly ignoresVariables?: boolean;
  /** A command that may change a definition, or a list that has been compiled. */
  readonly redefines?: boolean;
}

/** What the checker, hints and completion know of a primitive. Running it needs none of this. */
export interface Semantics {
  /** Only needed where the kind of body does not tell. */
  readonly gives?: Gives;
  /** What it does to the variables that its inputs name. An input called `value` names none. */
  readonly onVariable?: "sets" | "makesLocal" | "uses" | "tests";
  /** What it does to the procedures that its first input names. */
  readonly onProcedure?: "defines" | "definesMacro" | "copies" | "erases" | "uses" | "tests";
  /** What its template is given: one for each other input, the members of a list, or so many. */
  readonly slots?: "inputs" | "members" | number;
  readonly effect?: Effect;
}

export function definesProcedure({ onProcedure }: Semantics): boolean {
  return onProcedure === "defines" || onProcedure === "definesMacro" || onProcedure === "copies";
}

/** What else a call does that bears on the rest of a program. */
export type Effect =
  | ("loads" | "loadsBook" | "edits" | "opensBuffer" | "setsPrefix" | "setsLibrary" | "setsBooks")
  | ("catches" | "throws" | "jumps" | "exits" | "runsIfTrue" | "runsIfFalse")
  // FOR runs each member of its control list by itself, and WORD is how names are computed.
  | ("runsEachMember" | "joinsWords");

/**
 * What comes of a call. `result`: that of the list or template that it runs. `choice`: that of the
 * one that it chooses, if any. `never`: the next instruction is not reached. `error`: it stands
 * for something that Parley leaves out, and always fails.
 */
export type Gives = "value" | "nothing" | "result" | "choice" | "never" | "error";

export type Fixed<Result> = (m: Machine, ...inputs: Value[]) => Result;
/** Inputs come in an array, since APPLY may bring more than the native stack can hold. */
export type Variadic<Result> = (m: Machine, inputs: Value[]) => Result;
export type RoutineBody = (caller: Caller, ...inputs: Value[]) => Routine;
export type FormBody = (caller: Caller, ...inputs: Value[]) => Outcome;
export type VariadicForm = (caller: Caller, inputs: readonly Value[]) => Outcome;

/** What a plain function gives, unless it suspends: a value, nothing, a boolean, or any of them. */
export type Yield = "value" | "nothing" | "boolean" | "outcome";
export type Result = Outcome | boolean | void;

export type Body =
  | { readonly kind: "fixed"; readonly yields: Yield; readonly run: Fixed<Result> }
  | { readonly kind: "variadic"; readonly yields: Yield; readonly run: Variadic<Result> }
  | { readonly kind: "routine"; readonly yields: "outcome"; readonly run: RoutineBody }
  | { readonly kind: "form"; readonly yields: "outcome"; readonly run: FormBody }
  | { readonly kind: "variadic form"; readonly yields: "outcome"; readonly run: VariadicForm };

export class Primitive implements Callable {
  readonly names: readonly string[];
  // Options come in many shapes, so those that the walker reads often are copied.
  readonly library: boolean;
  readonly isAddition: boolean;
  readonly syntax: Syntax | undefined;
  readonly outputs: "value" | "either" | undefined;
  #arity: Arity | undefined;

  constructor(
    names: string,
    readonly inputs: string,
    readonly help: string,
    readonly body: Body,
    readonly options: Traits,
  ) {
    this.names = names.split(" ");
    this.library = options.library ?? false;
    this.isAddition = options.isAddition ?? false;
    this.syntax = options.bare ? "bare" : options.syntax;
    this.outputs = options.outputs;
  }

  get outputsKeyword(): boolean {
    return this.options.outputsKeyword ?? this.body.yields === "boolean";
  }

  // Worked out on first use, to keep start-up short.
  get arity(): Arity {
    return this.#arity ??= arityOf(this.inputs, this.options.usual);
  }
}

function arityOf(declared: string, usual: number | undefined): Arity {
  const inputs = declared.split(" ").filter((input) => input !== "");
  const least = inputs.filter((input) => !/(\?|\.\.\.)$/.test(input)).length;
  return {
    least,
    usual: usual ?? least,
    most: declared.includes("...") ? Infinity : inputs.length,
  };
}

/** A section of the manual. */
export interface Family {
  readonly title: string;
  /** Whether each of them has the trait of this name. */
  readonly ignoresVariables?: boolean;
  readonly primitives: readonly Primitive[];
}
