/** Backquote: a copy of a list, with values in place of the expressions that commas mark. */
import type { Compiler, WalkerContinuation } from "../../lib/compiler/compiler.ts";
import type { Operand } from "../../lib/compiler/operand.ts";
import { didNotOutput } from "../../lib/data/errors.ts";
import { toWord } from "../../lib/data/inputs.ts";
import { adding, enlisting } from "../../lib/data/lists.ts";
import { Cons, isList, type List, ListBuilder, type Value } from "../../lib/data/values.ts";
import { isDue } from "../../lib/data/work.ts";
import { type Routine, SIGNAL } from "../../lib/machine/evaluating/frames.ts";
import { type Caller, startRoutine } from "../../lib/machine/evaluating/routines.ts";
import { Use } from "../../lib/machine/evaluating/use.ts";
import { constituents } from "../data/selectors.ts";

const SIMPLE_VARIABLE = /^:[\w.]+$/;
const MOST_COMPILED_MEMBERS = 64;

interface Substitution {
  /** The lists that are unfinished. */
  readonly built: ListBuilder[];
  /** The results of the next expressions, if compiled code has already run them. */
  readonly known: (Value | undefined)[];
}

function start(caller: Caller, known: Substitution["known"]): Substitution {
  return caller.held = { built: [], known };
}

function markerLength(word: string): number {
  if (word[0] === ",") return word[1] === "@" ? 2 : 1;
  return word[0] === '"' || word[0] === ":" ? 2 : 0;
}

/** The comma, with any sign that goes with it, that a member starts with. */
function markerOf(member: Value): string | undefined {
  if (typeof member !== "string") return undefined;
  return member[0] === "," || member[1] === ","
    ? member.slice(0, markerLength(member)) || undefined
    : undefined;
}

/** `depth` counts the inner backquotes that commas have yet to get past. */
function* substitute(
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
  return isList(list) ? substitute(caller, list, 0, start(caller, [])) : ofCharacters(caller, list);
}

function* ofCharacters(caller: Caller, word: Value): Routine {
  const list = yield* enlisting(caller.m, yield* constituents(caller.m, word));
  return yield* substitute(caller, list, 0, start(caller, []));
}

/** Whether a list is small, and its only marks are plain commas. */
function isSimple(list: List): boolean {
  const pending = [list];
  let room = MOST_COMPILED_MEMBERS;
  while (pending.length > 0) {
    for (let cell = pending.pop() ?? null; cell !== null; cell = cell.rest) {
      if (--room < 0 || cell.first === "`" || (markerOf(cell.first) ?? ",") !== ",") return false;
      if (cell.first instanceof Cons) pending.push(cell.first);
    }
  }
  return true;
}

export function compileBackquote(c: Compiler, [input]: readonly Operand[]): Operand | undefined {
  const { code } = c;
  const { literal } = input;
  if (!isList(literal) || !isSimple(literal)) return undefined;
  const values: Operand[] = [];
  const goOn: WalkerContinuation = (caller, result, known) =>
    startRoutine(caller, substitute(caller, literal, 0, start(caller, [...known, result])));
  const evaluate = (expression: Value): Operand =>
    c.continuing(goOn, [...values], () => {
      const value = c.run(code.literal(expression), Use.EITHER);
      if (value.type === "maybe" || value.type === "nothing") {
        c.stopIf(`${value} === undefined`, value);
      }
      values.push(value);
      return value;
    });

  function copy(list: List): string {
    const parts: string[] = [];
    for (let members = c.membersOf(list), index = 0; index < members.length; index++) {
      const member = members[index];
      if (member instanceof Cons) parts.push(copy(member));
      else if (markerOf(member) === undefined || (member === "," && index + 1 === members.length)) {
        parts.push(`${code.literal(member)}`);
      } else if (member === ",") parts.push(`${evaluate(members[++index])}`);
      else parts.push(`${evaluate(new Cons(`${member}`.slice(1), null))}`);
    }
    return parts.reduceRight((rest, first) => `new Cons(${first}, ${rest})`, "null");
  }
  return code.keep(copy(literal), "list");
}
