/** CASE and COND, which run the rest of the first clause that is chosen. */
import type { Comparer } from "../../lib/data/equality.ts";
import { badInput } from "../../lib/data/errors.ts";
import { toList } from "../../lib/data/inputs.ts";
import { Cons, type List, type Value } from "../../lib/data/values.ts";
import { fold } from "../../lib/data/words.ts";
import { isDue, type Work } from "../../lib/data/work.ts";
import type { Outcome, Routine } from "../../lib/machine/evaluating/frames.ts";
import { type Caller, startRoutine } from "../../lib/machine/evaluating/routines.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { hasMember } from "../data/predicates.ts";
import { form, LIBRARY, operation, type Primitive } from "../declare.ts";

export function isElse(selector: Value): boolean {
  return typeof selector === "string" && fold(selector) === "else";
}

export function toClause(clause: Value): Cons {
  if (!(clause instanceof Cons)) throw badInput(clause);
  return clause;
}

/** CASE ignores case whatever CASEIGNOREDP says. */
export function ignoringCase(m: Machine): Comparer {
  if (m.ignoresCase) return m;
  return {
    limits: m.limits,
    ignoresCase: true,
    get fuel(): number {
      return m.fuel;
    },
    set fuel(fuel) {
      m.fuel = fuel;
    },
  };
}

function* chooseByValue(comparer: Comparer, value: Value, clauses: Value): Work<List> {
  for (let cell = toList(clauses), count = 1; cell !== null; cell = cell.rest, count++) {
    const { first, rest } = toClause(cell.first);
    if (isElse(first) || (yield* hasMember(comparer, value, first))) return rest;
    if (isDue(comparer, count)) yield;
  }
  return null;
}

export function* chooseByTest(caller: Caller, clauses: List): Routine<List> {
  for (let cell = clauses; cell !== null; cell = cell.rest) {
    const { first, rest } = toClause(cell.first);
    if (isElse(first)) return rest;
    if ((yield caller.truthOf(caller.run(first, caller.resultUse))) === "true") return rest;
  }
  return null;
}

export function runChosen(caller: Caller, choosing: Routine<List>): Outcome {
  return caller.after(startRoutine(caller, choosing), (list) => caller.runInPlace(list ?? null));
}

export const choices: readonly Primitive[] = [
  form(
    "case",
    "value clauses",
    `Runs the rest of the first clause that starts with ELSE, or with a list that has the value as a member.
    ? print case "e [[[a e i o u] "vowel] [else "consonant]]
    vowel`,
    (caller, value, clauses) =>
      runChosen(caller, chooseByValue(ignoringCase(caller.m), value, clauses)),
    { gives: "choice", library: true, isControl: true },
  ),
  operation(
    "case.helper",
    "value clauses",
    `Outputs the instructions that CASE would run, but heeds CASEIGNOREDP. Programs that define their own CASE borrow this name from UCBLogo's library.
    ? show case.helper 2 [[[1] print "one] [[2] print "two]]
    [print "two]`,
    (m, value, clauses) => m.perform(chooseByValue(m, value, clauses)),
    LIBRARY,
  ),
  form(
    "cond",
    "clauses",
    `Runs the rest of the first clause that starts with ELSE, or with an expression that gives TRUE.
    ? print cond [[[2 > 3] "more] [[2 < 3] "less] [else "same]]
    less`,
    (caller, clauses) => runChosen(caller, chooseByTest(caller, toList(clauses))),
    { gives: "choice", library: true, isControl: true },
  ),
];
