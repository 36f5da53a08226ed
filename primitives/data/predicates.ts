/** What kind of thing a datum is, and how two compare. */
import {
  comparable,
  type Comparer,
  equal,
  findCharacter,
  findingCharacter,
  findingMember,
  findNearMember,
  settling,
} from "../../lib/data/equality.ts";
import { badInput } from "../../lib/data/errors.ts";
import { toWord } from "../../lib/data/inputs.ts";
import { stepsForCopying } from "../../lib/data/limits.ts";
import { asNumber, wordText } from "../../lib/data/numbers.ts";
import { findingPart, findNearPart } from "../../lib/data/search.ts";
import { hasKey } from "../../lib/data/tables.ts";
import {
  isEmpty,
  isList,
  isWord,
  type List,
  LogoArray,
  Table,
  type Value,
  type Word,
} from "../../lib/data/values.ts";
import { fold, hasBarred, isCharacter, plain } from "../../lib/data/words.ts";
import { andThen, isDue, TEXT_STRIDE, type Work } from "../../lib/data/work.ts";
import type { Signal } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import type { Primitive } from "../../lib/machine/primitive.ts";
import { LIBRARY, predicate } from "../declare.ts";

function isEqual(m: Machine, left: Value, right: Value): boolean | Signal {
  const verdict = equal(m, left, right);
  return typeof verdict === "boolean" ? verdict : m.perform(settling(m, verdict));
}

function isUnequal(m: Machine, left: Value, right: Value): boolean | Signal {
  const verdict = equal(m, left, right);
  return typeof verdict === "boolean"
    ? !verdict
    : m.perform(andThen(settling(m, verdict), (same) => !same));
}

/** The rest of a list or word from the first member that equals the thing, unless finding it takes long. */
export function nearRest(comparer: Comparer, thing: Value, whole: Value): Value | undefined {
  if (isList(whole)) return findNearMember(comparer, thing, whole);
  if (!isWord(whole)) return undefined;
  const [character, word] = [isWord(thing) ? wordText(thing) : "", wordText(whole)];
  if (!isCharacter(character)) return "";
  return word.length > TEXT_STRIDE
    ? undefined
    : restFrom(word, findCharacter(comparer, character, word));
}

function restFrom(word: string, offset: number): string {
  return offset < 0 ? "" : word.slice(offset);
}

export function* farRest(comparer: Comparer, thing: Value, whole: Word | List): Work<Value> {
  if (isList(whole)) return yield* findingMember(comparer, thing, whole);
  const word = wordText(whole);
  return restFrom(word, yield* findingCharacter(comparer, toWord(thing), word));
}

export function* hasMember(comparer: Comparer, thing: Value, whole: Value): Work<boolean> {
  if (whole instanceof Table) return hasKey(whole, thing);
  if (!(whole instanceof LogoArray)) {
    const near = nearRest(comparer, thing, whole);
    return !isEmpty(near === undefined ? yield* farRest(comparer, thing, whole) : near);
  }
  for (let index = 0; index < whole.items.length;) {
    const verdict = equal(comparer, thing, whole.items[index]);
    if (verdict !== false && (yield* settling(comparer, verdict))) return true;
    if (isDue(comparer, ++index) || comparer.fuel < 0) yield;
  }
  return false;
}

function isMember(m: Machine, thing: Value, whole: Value): boolean | Signal {
  const near = nearRest(m, thing, whole);
  if (near !== undefined) return !isEmpty(near);
  return whole instanceof Table ? hasKey(whole, thing) : m.perform(hasMember(m, thing, whole));
}

/** By code point. JavaScript's own order puts emoji before the last of the BMP. */
function isBefore(a: string, b: string): boolean {
  let index = 0;
  while (
    index + TEXT_STRIDE < a.length &&
    a.slice(index, index + TEXT_STRIDE) === b.slice(index, index + TEXT_STRIDE)
  ) index += TEXT_STRIDE;
  while (index < a.length && a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return (a.codePointAt(index) ?? -1) < (b.codePointAt(index) ?? -1);
}

/** A short word, in the form in which it is compared. */
function nearComparable(m: Machine, word: string): string {
  m.fuel -= stepsForCopying(word.length);
  return m.ignoresCase ? fold(word) : plain(word);
}

function comesBefore(m: Machine, a: string, b: string): boolean | Signal {
  return a.length + b.length > TEXT_STRIDE
    ? m.perform(comingBefore(m, a, b))
    : isBefore(nearComparable(m, a), nearComparable(m, b));
}

function* comingBefore(m: Machine, a: string, b: string): Work<boolean> {
  return isBefore(yield* comparable(m, a), yield* comparable(m, b));
}

function isPartOf(m: Machine, part: string, whole: string): boolean | Signal {
  const offset = part.length + whole.length > TEXT_STRIDE
    ? undefined
    : findNearPart(m, nearComparable(m, part), nearComparable(m, whole));
  return offset === undefined ? m.perform(beingPartOf(m, part, whole)) : offset >= 0;
}

function* beingPartOf(m: Machine, part: string, whole: string): Work<boolean> {
  return (yield* findingPart(m, yield* comparable(m, part), yield* comparable(m, whole))) >= 0;
}

export function toCharacter(value: Value): string {
  const word = toWord(value);
  if (!isCharacter(word)) throw badInput(value);
  return word;
}

function isBarred(_: Machine, char: Value): boolean {
  return hasBarred(toCharacter(char));
}

export const predicates: readonly Primitive[] = [
  predicate(
    "wordp word?",
    "thing",
    `Outputs TRUE for a word. Numbers are words.
      ? show wordp "cat
      true`,
    (_, thing) => isWord(thing),
  ),
  predicate(
    "listp list?",
    "thing",
    `Outputs TRUE for a list.
      ? show listp "cat
      false`,
    (_, thing) => isList(thing),
  ),
  predicate(
    "arrayp array?",
    "thing",
    `Outputs TRUE for an array.
      ? show arrayp {a b}
      true`,
    (_, thing) => thing instanceof LogoArray,
  ),
  predicate(
    "emptyp empty?",
    "thing",
    `Outputs TRUE for the empty word and the empty list.
      ? show emptyp butfirst [only]
      true`,
    (_, thing) => isEmpty(thing),
  ),
  predicate(
    "equalp equal? =",
    "thing1 thing2",
    `Outputs TRUE for numbers of one value, words of the same letters, lists of equal members, or one array or table given twice.
      ? show equalp "Cat "cat
      true`,
    isEqual,
  ),
  predicate(
    "notequalp notequal? <>",
    "thing1 thing2",
    `Outputs the opposite of EQUALP.
      ? show notequalp [a b] [b a]
      true`,
    isUnequal,
  ),
  predicate(
    "beforep before?",
    "word1 word2",
    `Outputs TRUE if the first word sorts before the second.
      ? show beforep "apple "pear
      true`,
    (m, a, b) => comesBefore(m, toWord(a), toWord(b)),
  ),
  predicate(
    ".eq",
    "thing1 thing2",
    `Outputs TRUE if the inputs are one and the same datum.
      ? make "pair [a b] show list .eq :pair :pair .eq :pair [a b]
      [true false]`,
    (_, a, b) => a === b,
  ),
  predicate(
    "memberp member?",
    "thing whole",
    `Outputs TRUE if the thing equals a member of a list or array, or a character of a word, or is a key of a table.
      ? show memberp "e [a e i o u]
      true`,
    isMember,
  ),
  predicate(
    "substringp substring?",
    "part whole",
    `Outputs TRUE if both inputs are words, and the first occurs in the second.
      ? show substringp "urt "turtle
      true`,
    (m, part, whole) =>
      isWord(part) && isWord(whole) && isPartOf(m, wordText(part), wordText(whole)),
  ),
  predicate(
    "numberp number?",
    "thing",
    `Outputs TRUE for a number.
      ? show list numberp 3.5 numberp "three
      [true false]`,
    (_, thing) => asNumber(thing) !== undefined,
  ),
  predicate(
    "vbarredp vbarred?",
    "character",
    `Outputs TRUE for a delimiter that was typed between vertical bars.
      ? show vbarredp first "|(|
      true`,
    isBarred,
  ),
  predicate(
    "backslashedp backslashed?",
    "character",
    `An older name for VBARREDP.
      ? show backslashedp first "|(|
      true`,
    isBarred,
    LIBRARY,
  ),
];
