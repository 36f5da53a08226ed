/**
 * How a built-in procedure is declared. Evaluation, HELP, completion and the reference page all
 * come from the one declaration:
 *
 *     operation("butfirst bf", "thing", "Outputs all but the first member.", (m, thing) => ...)
 *
 * The second string names the inputs and gives the arity. `origin?` is optional, and is given only
 * in parentheses. `things...` is any number, and needs a variadic body; option `usual` says how many
 * without parentheses.
 *
 * The help ends with an example: lines that start with `? `, each followed by what it prints.
 *
 * The checker goes by these names for what a routine or form runs: `instructions`, `otherwise`,
 * `condition`, `test`, `template`, `predicate`, `end`, `control` and `clauses`. The options of
 * `Semantics` tell it the rest, such as whether one outputs.
 */
import type { Value } from "../lib/data/values.ts";
import type { Outcome, Routine, Signal } from "../lib/machine/evaluating/frames.ts";
import {
  type Body,
  type Fixed,
  type FormBody,
  Primitive,
  type Result,
  type RoutineBody,
  type Traits,
  type Variadic,
  type VariadicForm,
  type Yield,
} from "../lib/machine/primitive.ts";
import { type Caller, startRoutine } from "../lib/machine/evaluating/routines.ts";

export type {
  Family,
  Fixed,
  FormBody,
  Primitive,
  RoutineBody,
  Traits,
  Variadic,
} from "../lib/machine/primitive.ts";

type Declare<Run> = (
  names: string,
  inputs: string,
  help: string,
  run: Run,
  options?: Traits,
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

// Each of these may also return the signal: from `m.perform` for work in bulk, or from `m.fail`.
export const operation: Declare<Fixed<Value | Signal>> = fixed("value");
export const command: Declare<Fixed<void | Signal>> = fixed("nothing");
export const predicate: Declare<Fixed<boolean | Signal>> = fixed("boolean");
export const variadicOperation: Declare<Variadic<Value | Signal>> = variadic("value");
export const variadicCommand: Declare<Variadic<void | Signal>> = variadic("nothing");

/** May or may not output, or waits with `m.wait`. */
export const suspending: Declare<Fixed<Outcome>> = fixed("outcome");
export const variadicSuspending: Declare<Variadic<Outcome>> = variadic("outcome");

/** A generator, which can run Logo code and wait in the middle of its work. */
export const routine: Declare<RoutineBody> = declarer((run) => ({
  kind: "routine",
  yields: "outcome",
  run,
}));

/** A plain function that is given its caller, and so can run a list as the last thing that it does. */
export const form: Declare<FormBody> = declarer((run) => ({
  kind: "form",
  yields: "outcome",
  run,
}));

export const variadicForm: Declare<VariadicForm> = declarer((run) => ({
  kind: "variadic form",
  yields: "outcome",
  run,
}));

export type VariadicRoutine = (caller: Caller, inputs: readonly Value[]) => Routine;

export const variadicRoutine: Declare<VariadicRoutine> = declarer((run) => ({
  kind: "variadic form",
  yields: "outcome",
  run: (caller, inputs) => startRoutine(caller, run(caller, inputs)),
}));

export const LIBRARY: Traits = { library: true };

/** For a name that Berkeley Logo lacks, which yields to whatever a program means by it. */
export const ADDITION: Traits = { library: true, isAddition: true };
