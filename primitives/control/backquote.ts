/** Backquote: a copy of a list, with values in place of the expressions that commas mark. */
import { didNotOutput } from "../../lib/data/errors.ts";
import { toWord } from "../../lib/data/inputs.ts";
import { adding, enlisting } from "../../lib/data/lists.ts";
import { Cons, isList, type List, ListBuilder, type Value } from "../../lib/data/values.ts";
import { isDue } from "../../lib/data/work.ts";
import { type Routine, SIGNAL } from "../../lib/machine/evaluating/frames.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import { constituents } from "../data/selectors.ts";

const SIMPLE_VARIABLE = /^:[\w.]+$/;

interface Substitution {
  /** The lists that are unfinished. */
  readonly built: ListBuilder[];
  /** The results of the next expressions, if compiled code has already run them. */
  readonly known: (Value | undefined)[];
}

export function startSubstitution(caller: Caller, known: Substitution["known"]): Substitution {
  return caller.held = { built: [], known };
}

function markerLength(word: string): number {
  if (word[0] === ",") return word[1] === "@" ? 2 : 1;
  return word[0] === '"' || word[0] === ":" ? 2 : 0;
}

/** The comma, with any sign that goes with it, that a member starts with. */
export function markerOf(member: Value): string | undefined {
  if (typeof member !== "string") return undefined;
  return member[0] === "," || member[1] === ","
    ? member.slice(0, markerLength(member)) || undefined
    : undefined;
}

/** `depth` counts the inner backquotes that commas have yet to get past. */
export function* substitute(
  caller: Caller,
  list: List,
  depth: number,
  state: Substitution,
): Routine<List> {
  const { m } = caller;
  const { built, known } = state;
  const result = new ListBuilder();
  built.push(result);
  let previous: Value = null;
  for (
    let cell = list, count = 1;
    cell !== null;
    previous = cell.first, cell = cell.rest, count++
  ) {
    if (isDue(m, count)) yield undefined;
    const member = cell.first;
    const marker = markerOf(member);
    if (member instanceof Cons) {
      if (--m.fuel < 0) yield undefined;
      result.add(yield* substitute(caller, member, previous === "`" ? depth + 1 : depth, state));
    } else if (marker === undefined || (member === marker && cell.rest === null)) {
      result.add(member);
    } else {
      const attached = `${member}`.slice(marker.length);
      if (attached === "" && cell.rest !== null) cell = cell.rest;
      const operand = attached === "" ? cell.first : new Cons(attached, null);
      if (depth > 0) {
        result.add(marker);
        result.add(
          operand instanceof Cons ? yield* substitute(caller, operand, depth - 1, state) : operand,
        );
        continue;
      }
      // As a word, a variable is the same each time, and so is parsed only once.
      const outcome = known.length > 0
        ? known.shift()
        : caller.run(SIMPLE_VARIABLE.test(attached) ? attached : operand);
      const value = outcome === SIGNAL ? yield outcome : outcome;
      if (value === undefined) throw didNotOutput(operand, caller.name, false);
      if (marker === ",") result.add(value);
      else {
        const parts = isList(value) ? value : new Cons(value, null);
        if (marker !== ",@") result.add(marker[0] + toWord(parts === null ? parts : parts.first));
        yield* adding(m, result, marker === ",@" ? parts : parts?.rest ?? null);
      }
    }
  }
  built.pop();
  return result.head;
}

export function backquote(caller: Caller, list: Value): Routine {
  return isList(list)
    ? substitute(caller, list, 0, startSubstitution(caller, []))
    : ofCharacters(caller, list);
}

function* ofCharacters(caller: Caller, word: Value): Routine {
  const list = yield* enlisting(caller.m, yield* constituents(caller.m, word));
  return yield* substitute(caller, list, 0, startSubstitution(caller, []));
}
