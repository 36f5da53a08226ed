/**
 * How a built-in procedure is declared. Evaluation, HELP, completion and the reference page all
 * come from the one declaration:
 *
 *     operation("butfirst bf", "thing", "Outputs all but the first member.", (m, thing) => ...)
 *
 * The second string names the inputs and gives the arity. `origin?` is optional, and is given only
 * in parentheses. `things...` is any number; option `usual` says how many without parentheses.
 */
import type { Compiler, Use } from "./compiler/compiler.ts";
import type { Operand, Shortcut } from "./compiler/operand.ts";
import type { Call } from "./compiler/parser.ts";
import type { Outcome, Routine } from "./machine/frames.ts";
import type { Machine } from "./machine/machine.ts";
import type { Caller } from "./machine/routines.ts";
import type { Value } from "./values.ts";

export interface Arity {
  readonly least: number;
  readonly usual: number;
  /** Infinity if there is no limit. */
  readonly most: number;
}

export interface Options {
  /** The number of inputs without parentheses, if that is not the least. */
  readonly usual?: number;
  /** A library procedure: programs may define their own of the same name. */
  readonly library?: boolean;
  /** The input may be left out at the end of a line, as with EDIT. */
  readonly bare?: boolean;
  /** It may change how the rest of its line parses, as DEFINE does. */
  readonly redefines?: boolean;
  /** For a form: it runs no lists, so a line gains little from being compiled just for it. */
  readonly runsNoLists?: boolean;
  /** Special treatment by the parser or the compiler. */
  readonly syntax?: "title" | "if" | "stop" | "tag";
  /** It always outputs a JavaScript number, so generated code need not check. */
  readonly numeric?: boolean;
  /** JavaScript for the common case, tried before the body when there are at least the usual inputs. */
  readonly inline?: (...inputs: Operand[]) => Shortcut;
}

export type Fixed<Result> = (m: Machine, ...inputs: Value[]) => Result;
/** Inputs come in an array, since APPLY may bring more than the native stack can hold. */
export type Variadic<Result> = (m: Machine, inputs: Value[]) => Result;
export type RoutineBody = (caller: Caller, ...inputs: Value[]) => Routine;
export type FormBody = (compiler: Compiler, call: Call, use: Use) => Operand;

/** What calling a plain function gives: a value, nothing, a boolean, or perhaps a suspension. */
export type Yield = "value" | "nothing" | "boolean" | "outcome";
type Result = Outcome | boolean | void;

type Body =
  | { readonly kind: "fixed"; readonly yields: Yield; readonly run: Fixed<Result> }
  | { readonly kind: "variadic"; readonly yields: Yield; readonly run: Variadic<Result> }
  | { readonly kind: "routine"; readonly run: RoutineBody }
  | { readonly kind: "form"; readonly compile: FormBody };

export class Primitive {
  readonly names: readonly string[];
  readonly library: boolean;
  #arity: Arity | undefined;

  constructor(
    names: string,
    readonly inputs: string,
    readonly help: string,
    readonly body: Body,
    readonly options: Options,
  ) {
    this.names = names.split(" ");
    this.library = options.library ?? false;
  }

  // Worked out on first use, to keep start-up short.
  get arity(): Arity {
    if (this.#arity !== undefined) return this.#arity;
    const inputs = this.inputs.split(" ").filter((input) => input !== "");
    const least = inputs.filter((input) => !/(\?|\.\.\.)$/.test(input)).length;
    const most = this.inputs.includes("...") ? Infinity : inputs.length;
    return this.#arity = { least, usual: this.options.usual ?? least, most };
  }
}

/** A section of the manual. */
export interface Family {
  readonly title: string;
  readonly primitives: readonly Primitive[];
}

type Declare<Run> = (
  names: string,
  inputs: string,
  help: string,
  run: Run,
  options?: Options,
) => Primitive;

function declarer<Run>(makeBody: (run: Run) => Body): Declare<Run> {
  return (names, inputs, help, run, options = {}) =>
    new Primitive(names, inputs, help, makeBody(run), options);
}

function fixed<Returned extends Result>(yields: Yield): Declare<Fixed<Returned>> {
  return declarer((run) => ({ kind: "fixed", yields, run }));
}

function variadic<Returned extends Result>(yields: Yield): Declare<Variadic<Returned>> {
  return declarer((run) => ({ kind: "variadic", yields, run }));
}

export const operation: Declare<Fixed<Value>> = fixed("value");
export const command: Declare<Fixed<void>> = fixed("nothing");
export const predicate: Declare<Fixed<boolean>> = fixed("boolean");
export const variadicOperation: Declare<Variadic<Value>> = variadic("value");
export const variadicCommand: Declare<Variadic<void>> = variadic("nothing");

/** May return the machine's suspension signal, from `m.wait` for example. */
export const suspending: Declare<Fixed<Outcome>> = fixed("outcome");
export const variadicSuspending: Declare<Variadic<Outcome>> = variadic("outcome");

/** A generator, which can run Logo code and wait in the middle of its work. */
export const routine: Declare<RoutineBody> = declarer((run) => ({ kind: "routine", run }));

/** A control structure, which writes its own JavaScript so that literal lists run inline. */
export const form: Declare<FormBody> = declarer((compile) => ({ kind: "form", compile }));

export const LIBRARY: Options = { library: true };
