/**
 * A list that is just a name and constants, as `run (list :operator :a :b)` makes, means the same as
 * APPLY. It is the commonest kind that programs build, and so is run with no tree of its own,
 * unless it is one of those that are to be remembered (see blocks.ts).
 */
import { compactWord } from "../../data/numbers.ts";
import { type Cons, LogoArray, roomFor, type Value } from "../../data/values.ts";
import type { Places } from "../../syntax/reader.ts";
import { isPlainlyQuoted } from "../../syntax/operators.ts";
import { callOf } from "../../syntax/tree.ts";
import type { Machine } from "../machine.ts";
import type { Call, Running } from "./names.ts";

const MOST_INPUTS = 8;

/** The call that a list starts with, if its name needs nothing more of the parser than counting. */
export function flatCall(m: Machine, { first }: Cons): Call | undefined {
  const token = typeof first === "string"
    ? m.parsing.lexicon.tokensOf(first, undefined)
    : undefined;
  if (token?.kind !== "name" || token.next !== undefined || m.parsing.names.adapt !== undefined) {
    return undefined;
  }
  const { symbol } = token;
  const { definition } = symbol.entry;
  if (symbol.flatCall?.definition === definition) return symbol.flatCall;
  const isPlain = definition !== undefined && definition.syntax === undefined &&
    definition.outputs === undefined && !("isAddition" in definition && definition.isAddition) &&
    definition.arity.usual <= MOST_INPUTS;
  return symbol.flatCall = isPlain ? callOf<Running>(token, definition, []) : undefined;
}

/** What a word gives, if it is a constant. */
function constantOf(m: Machine, word: string): Value | undefined {
  // A quoted word has usually just been made, and is quicker to read than to look up.
  if (isPlainlyQuoted(word)) return compactWord(word.slice(1));
  const token = m.parsing.lexicon.tokensOf(word, undefined);
  return token?.kind === "constant" && token.next === undefined ? token.value : undefined;
}

/**
 * The rest of the list, if that is constants and there are as many as the call takes. A flat call
 * has no places for an error to name, so a list that may hold one of `places` is left to the parser.
 */
export function flatInputs(
  m: Machine,
  { definition }: Call,
  list: Cons,
  places: Places | undefined,
): Value[] | undefined {
  if (places?.has(list)) return undefined;
  const { usual } = definition.arity;
  let count = 0;
  for (let cell = list.rest; cell !== null && count <= usual; cell = cell.rest) count++;
  if (count !== usual) return undefined;
  const inputs = roomFor(count);
  for (let index = 0, cell = list.rest; cell !== null; index++, cell = cell.rest) {
    const member = cell.first;
    const value = typeof member === "string" ? constantOf(m, member) : member;
    if (value === undefined) return undefined;
    if (typeof value === "object" && value !== null) {
      if (places !== undefined || value instanceof LogoArray) return undefined;
    }
    inputs[index] = value;
  }
  return inputs;
}
