import { comparable, equal, findingMember, settling } from "../../lib/data/equality.ts";
import { badInput, unusableInput } from "../../lib/data/errors.ts";
import { toInteger, toList, toWord, toWordOrList } from "../../lib/data/inputs.ts";
import { ITEMS_PER_STEP, spendOnMembers, spendOnText } from "../../lib/data/limits.ts";
import {
  enlisting,
  gathering,
  measuring,
  nearLastMember,
  nearMember,
  seeking,
  storing,
  withoutLastMember,
} from "../../lib/data/lists.ts";
import { numberKey } from "../../lib/data/numbers.ts";
import { lookUp } from "../../lib/data/tables.ts";
import {
  Cons,
  isEmpty,
  isWord,
  type List,
  ListBuilder,
  LogoArray,
  Table,
  type Value,
} from "../../lib/data/values.ts";
import {
  characterCount,
  characterFrom,
  lastCharacter,
  offsetOf,
  withoutFirst,
  withoutLast,
} from "../../lib/data/words.ts";
import {
  andThen,
  CELL_BYTES,
  isDue,
  partsOf,
  SLOT_BYTES,
  spendOnStride,
  STRIDE,
  TEXT_STRIDE,
  type Work,
} from "../../lib/data/work.ts";
import type { Signal } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { type Family, LIBRARY, operation } from "../declare.ts";
import { randomBelow } from "../numbers/random.ts";

function toNonemptyWord(thing: Value): string {
  if (thing === "") throw badInput(thing);
  return toWord(thing);
}

export function first(_: Machine, thing: Value): Value {
  if (thing instanceof Cons) return thing.first;
  return thing instanceof LogoArray ? thing.origin : characterFrom(toNonemptyWord(thing), 0);
}

export function butfirst(_: Machine, thing: Value): Value {
  return thing instanceof Cons ? thing.rest : withoutFirst(toNonemptyWord(thing));
}

/** Undefined for a member of a list that is far along, or not there. */
function nearItem(m: Machine, index: Value, thing: Value): Value | undefined {
  if (thing instanceof Table) return lookUp(thing, index);
  const place = toInteger(index);
  if (thing instanceof Cons && place >= 1) return nearMember(m, thing, place - 1);
  if (isEmpty(thing)) throw badInput(thing);
  let member: Value | undefined;
  if (thing instanceof LogoArray) member = thing.items[place - thing.origin];
  else if (place >= 1) {
    const word = toWord(thing);
    member = characterFrom(word, offsetOf(word, place - 1));
  }
  if (member === undefined) throw unusableInput(index);
  return member;
}

function* farItem(m: Machine, index: Value, thing: Value): Work<Value> {
  const near = nearItem(m, index, thing);
  if (near !== undefined) return near;
  const wanted = toInteger(index) - 1;
  const found = yield* seeking(m, thing as Cons, wanted);
  if (found.index < wanted) throw unusableInput(index);
  return found.cell.first;
}

function item(m: Machine, index: Value, thing: Value): Value | Signal {
  const near = nearItem(m, index, thing);
  if (near !== undefined) return near;
  return toInteger(index) <= STRIDE
    ? m.fail(unusableInput(index))
    : m.perform(farItem(m, index, thing));
}

/** Goes into nested arrays, taking one index for each level. */
export function* nestedItem(m: Machine, indices: readonly Value[], whole: Value): Work<Value> {
  let inner = whole;
  for (let level = 0; level < indices.length;) {
    const near = nearItem(m, indices[level], inner);
    inner = near === undefined ? yield* farItem(m, indices[level], inner) : near;
    if (isDue(m, ++level)) yield;
  }
  return inner;
}

function* mditem(m: Machine, indices: Value, array: Value): Work<Value> {
  return yield* nestedItem(m, yield* perLevel(m, indices), array);
}

function last(m: Machine, thing: Value): Value | Signal {
  if (!(thing instanceof Cons)) return lastCharacter(toNonemptyWord(thing));
  const near = nearLastMember(m, thing);
  return near === undefined
    ? m.perform(andThen(seeking(m, thing), ({ cell }) => cell.first))
    : near;
}

function butlast(m: Machine, thing: Value): Value | Signal {
  if (!(thing instanceof Cons)) return withoutLast(toNonemptyWord(thing));
  const short = withoutLastMember(m, thing);
  return short === undefined ? m.perform(longButlast(m, thing)) : short;
}

function* longButlast(m: Machine, list: Cons): Work<Value> {
  return withoutLastMember(m, yield* storing(m, list)) ?? null;
}

function* ofEach(m: Machine, list: Value, select: typeof first): Work<Value> {
  const result = new ListBuilder();
  for (let cell = toList(list), count = 1; cell !== null; cell = cell.rest, count++) {
    result.add(select(m, cell.first));
    if (isDue(m, count, CELL_BYTES)) yield;
  }
  return result.head;
}

function* pick(m: Machine, thing: Value): Work<Value> {
  if (thing instanceof Table) throw badInput(thing);
  const size = isWord(thing)
    ? characterCount(toWord(thing))
    : thing instanceof LogoArray
    ? thing.items.length
    : yield* measuring(m, thing);
  if (size === 0) throw badInput(thing);
  return yield* farItem(
    m,
    randomBelow(m, size) + (thing instanceof LogoArray ? thing.origin : 1),
    thing,
  );
}

/** The members of a list, or the characters of a word. */
export function* constituents(m: Machine, thing: Value): Work<Value[]> {
  const source = toWordOrList(thing);
  if (typeof source !== "string") return yield* gathering(m, source);
  const characters: Value[] = [];
  for (const part of partsOf(m, source)) {
    for (const character of part) characters.push(character);
    // A word may have a few times as many characters as a list has members.
    if (characters.length >> 2 > m.limits.listLength) spendOnMembers(m, Infinity);
    m.bytesInProgress = characters.length * SLOT_BYTES;
    if (source.length > TEXT_STRIDE) yield;
  }
  return characters;
}

/** A number for each level of a multi-dimensional array. With one level, it needs no list. */
export function* perLevel(m: Machine, numbers: Value): Work<Value[]> {
  return isWord(numbers) ? [numbers] : yield* gathering(m, toList(numbers));
}

/** Puts constituents together again, as the same kind of thing that they came from. */
function* reassemble(m: Machine, original: Value, parts: Value[]): Work<Value> {
  if (!isWord(original)) return yield* enlisting(m, parts);
  let word = "";
  for (let start = 0; start < parts.length; start += STRIDE) {
    word += parts.slice(start, start + STRIDE).join("");
    if (parts.length <= STRIDE) break;
    spendOnStride(m);
    yield;
  }
  spendOnText(m, word.length);
  return word;
}

function* remove(m: Machine, thing: Value, whole: Value): Work<Value> {
  const parts = yield* constituents(m, whole);
  const kept: Value[] = [];
  for (let index = 0; index < parts.length; index++) {
    const verdict = equal(m, thing, parts[index]);
    if (verdict === false || !(yield* settling(m, verdict))) kept.push(parts[index]);
    if ((index + 1) % ITEMS_PER_STEP === 0) m.fuel--;
    if (m.fuel < 0) yield;
  }
  return yield* reassemble(m, whole, kept);
}

function* remdup(m: Machine, whole: Value): Work<Value> {
  const parts = yield* constituents(m, whole);
  const seenWords = new Set<Value>();
  let seenLists: List = null;
  const kept: Value[] = [];
  for (let index = parts.length - 1; index >= 0; index--) {
    const part = parts[index];
    if (part instanceof Cons) {
      if ((yield* findingMember(m, part, seenLists)) === null) {
        seenLists = new Cons(kept[kept.length] = part, seenLists);
      }
    } else {
      const key = typeof part === "string" ? numberKey(part) ?? (yield* comparable(m, part)) : part;
      if (!seenWords.has(key)) kept.push(part);
      seenWords.add(key);
    }
    if (index % 16 === 15) m.fuel--;
    if (m.fuel < 0) yield;
  }
  return yield* reassemble(m, whole, kept.reverse());
}

export const selectors: Family = {
  title: "Taking words, lists and arrays apart",
  ignoresVariables: true,
  primitives: [
    operation(
      "first",
      "thing",
      `Outputs a list's first member, a word's first character, or an array's origin.
      ? show first [red green blue]
      red`,
      (m, thing) => isEmpty(thing) ? m.fail(badInput(thing)) : first(m, thing),
    ),
    operation(
      "firsts",
      "list",
      `Outputs a list of the FIRST of each member.
      ? show firsts [[a b] [c d]]
      [a c]`,
      (m, list) => m.perform(ofEach(m, list, first)),
    ),
    operation(
      "last",
      "thing",
      `Outputs a list's last member, or a word's last character.
      ? show last [red green blue]
      blue`,
      last,
    ),
    operation(
      "butfirst bf",
      "thing",
      `Outputs all of a list or word but its first member or character.
      ? show butfirst [red green blue]
      [green blue]`,
      (m, thing) => isEmpty(thing) ? m.fail(badInput(thing)) : butfirst(m, thing),
    ),
    operation(
      "butfirsts bfs",
      "list",
      `Outputs a list of the BUTFIRST of each member.
      ? show butfirsts [[a b] [c d]]
      [[b] [d]]`,
      (m, list) => m.perform(ofEach(m, list, butfirst)),
    ),
    operation(
      "butlast bl",
      "thing",
      `Outputs all of a list or word but its last member or character.
      ? show butlast "plant
      plan`,
      butlast,
    ),
    operation(
      "item",
      "index thing",
      `Outputs one member or character. Lists and words count from 1, and arrays from their origin. A table gives the value of a key.
      ? show item 2 [red green blue]
      green`,
      item,
    ),
    operation(
      "mditem",
      "indices array",
      `Outputs a member of nested arrays, lists or tables, taking one index from the list for each level.
      ? show mditem [2 1] {{a b} {c d}}
      c`,
      (m, indices, array) => m.perform(mditem(m, indices, array)),
      LIBRARY,
    ),
    operation(
      "pick",
      "list",
      `Outputs a member or character chosen at random.
      ? rerandom print pick [heads tails]
      tails`,
      (m, list) => m.perform(pick(m, list)),
      LIBRARY,
    ),
    operation(
      "remove",
      "thing list",
      `Outputs a list or word without the members that equal the thing.
      ? show remove "a [a b a c]
      [b c]`,
      (m, thing, list) => m.perform(remove(m, thing, list)),
      LIBRARY,
    ),
    operation(
      "remdup",
      "list",
      `Outputs a list or word with only the last of any equal members.
      ? show remdup [a b a c]
      [b a c]`,
      (m, list) => m.perform(remdup(m, list)),
      LIBRARY,
    ),
    operation(
      "quoted",
      "thing",
      `Outputs a word with a quotation mark in front. Anything else is output as it is.
      ? show quoted "cat
      "cat`,
      (_, thing) => isWord(thing) ? `"${toWord(thing)}` : thing,
      LIBRARY,
    ),
  ],
};
