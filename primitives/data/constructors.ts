import { badInput } from "../../lib/data/errors.ts";
import { toArray, toInteger, toList, toWord, toWordOrList } from "../../lib/data/inputs.ts";
import { spendOnMembers, spendOnText, stepsForItems } from "../../lib/data/limits.ts";
import { adding, append, appending, enlisting, gathering } from "../../lib/data/lists.ts";
import {
  Cons,
  isList,
  isWord,
  type List,
  ListBuilder,
  listOf,
  LogoArray,
  roomFor,
  type Value,
} from "../../lib/data/values.ts";
import { isCharacter, joinWords } from "../../lib/data/words.ts";
import {
  andThen,
  CELL_BYTES,
  isDue,
  mapping,
  partsOf,
  SLOT_BYTES,
  spendOnStride,
  STRIDE,
  TEXT_STRIDE,
  type Work,
} from "../../lib/data/work.ts";
import type { Signal } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { type Family, LIBRARY, operation, variadicOperation } from "../declare.ts";
import { constituents, perLevel } from "./selectors.ts";

export function concatenate(m: Machine, left: string, right: string): string {
  spendOnText(m, left.length + right.length);
  return joinWords(left, right);
}

function* joining(m: Machine, words: readonly Value[]): Work<string> {
  let result = "";
  for (const [index, part] of words.entries()) {
    result = concatenate(m, result, toWord(part));
    if (isDue(m, index + 1)) yield;
  }
  return result;
}

function word(m: Machine, words: Value[]): string | Signal {
  if (words.length > STRIDE) return m.perform(joining(m, words));
  let result = "";
  for (const part of words) result = concatenate(m, result, toWord(part));
  return result;
}

function list(m: Machine, things: readonly Value[]): List | Signal {
  if (things.length > STRIDE) return m.perform(enlisting(m, things));
  m.fuel -= stepsForItems(things.length);
  return listOf(things);
}

/** The result shares the cells of a last input that is a list. */
function sentence(m: Machine, things: Value[]): List | Signal {
  if (things.length === 0) return null;
  const first = things[0];
  const last = things[things.length - 1];
  if (things.length === 2 && first instanceof Cons && !isList(last)) {
    return lputInList(m, last, first);
  }
  const builder = new ListBuilder();
  let length = 0;
  for (let index = 0; index < things.length - 1; index++) {
    const thing = things[index];
    if (!isList(thing)) builder.add(thing);
    else {for (let cell = thing; cell !== null && ++length <= STRIDE; cell = cell.rest) {
        builder.add(cell.first);
      }}
    if (length + index > STRIDE) return m.perform(longSentence(m, things));
  }
  spendOnMembers(m, length);
  return builder.endWith(isList(last) ? last : new Cons(last, null));
}

function* longSentence(m: Machine, things: Value[]): Work<List> {
  const builder = new ListBuilder();
  let length = 0;
  const asList = (thing: Value): List => isList(thing) ? thing : new Cons(thing, null);
  for (const thing of things.slice(0, -1)) {
    length = yield* adding(m, builder, asList(thing), length);
  }
  return builder.endWith(asList(things[things.length - 1]));
}

function lputInList(m: Machine, thing: Value, list: List): List | Signal {
  return append(m, list, thing) ?? m.perform(appending(m, list, thing));
}

/** For adding a letter to a word, where Berkeley Logo blames the word for any mismatch. */
function letterAndWord(letter: Value, whole: Value): [string, string] {
  if (!isWord(letter) || !isCharacter(toWord(letter))) throw badInput(whole);
  return [toWord(letter), toWord(whole)];
}

export function fput(m: Machine, thing: Value, list: Value): Value {
  return isList(list) ? new Cons(thing, list) : concatenate(m, ...letterAndWord(thing, list));
}

export function lput(m: Machine, thing: Value, list: Value): Value | Signal {
  if (isList(list)) return lputInList(m, thing, list);
  const [letter, whole] = letterAndWord(thing, list);
  return concatenate(m, whole, letter);
}

function newArray(m: Machine, size: number, origin: number): LogoArray {
  spendOnMembers(m, size);
  return new LogoArray(roomFor(size), origin);
}

function* mdarray(m: Machine, sizeList: Value, start: Value = 1): Work<LogoArray> {
  const origin = toInteger(start);
  const sizes = yield* mapping(m, yield* perLevel(m, sizeList), (size) => toInteger(size, 0));
  if (sizes.length === 0) throw badInput(sizeList);
  spendOnMembers(m, sizes.reduce((total, size) => total * Math.max(size, 1)));
  const whole = newArray(m, sizes[0], origin);
  let level = [whole];
  let made = 0;
  for (const size of sizes.slice(1)) {
    const inner: LogoArray[] = [];
    for (const { items } of level) {
      for (let index = 0; index < items.length; index++) {
        inner.push(items[index] = newArray(m, size, origin));
        if (++made % STRIDE !== 0 && m.fuel >= 0) continue;
        spendOnStride(m, inner.length * (2 * CELL_BYTES + size * SLOT_BYTES));
        yield;
      }
    }
    level = inner;
  }
  return whole;
}

function* reversing(m: Machine, thing: Value, tail?: Value): Work<Value> {
  const source = toWordOrList(thing);
  if (typeof source !== "string") {
    let result = tail ?? null;
    for (let cell = source, count = 1; cell !== null; cell = cell.rest, count++) {
      result = combine(m, cell.first, result);
      if (isDue(m, count, CELL_BYTES)) yield;
    }
    return result;
  }
  if (isList(tail)) return yield* enlisting(m, (yield* constituents(m, source)).reverse(), tail);
  let result = "";
  for (const part of partsOf(m, source)) {
    result = [...part].reverse().join("") + result;
    if (source.length > TEXT_STRIDE) yield;
  }
  return concatenate(m, result, toWord(tail ?? ""));
}

function combine(m: Machine, thing: Value, rest: Value): Value {
  return isList(rest) ? new Cons(thing, rest) : concatenate(m, toWord(thing), toWord(rest));
}

class GensymCounter {
  count = 0;
}

export const constructors: Family = {
  title: "Making words, lists and arrays",
  ignoresVariables: true,
  primitives: [
    variadicOperation(
      "word",
      "words...",
      `Joins words into one.
      ? print word "sun "flower
      sunflower`,
      word,
      { usual: 2, effect: "joinsWords" },
    ),
    variadicOperation(
      "list",
      "things...",
      `Outputs a list with the inputs as its members.
      ? show list "a [b c]
      [a [b c]]`,
      list,
      { usual: 2 },
    ),
    variadicOperation(
      "sentence se",
      "things...",
      `Like LIST, but an input that is a list gives its members instead of itself.
      ? show sentence "a [b c]
      [a b c]`,
      sentence,
      { usual: 2 },
    ),
    operation(
      "fput",
      "thing list",
      `Outputs the list with one more member in front, or a word with one more letter.
      ? show fput "a [b c]
      [a b c]`,
      fput,
    ),
    operation(
      "lput",
      "thing list",
      `Like FPUT, but adds at the end.
      ? show lput "c [a b]
      [a b c]`,
      lput,
    ),
    operation(
      "array",
      "size origin?",
      `Outputs a new array of empty lists. Its first index is the origin, or 1.
      ? show array 3
      {[] [] []}`,
      (m, size, origin = 1) => newArray(m, toInteger(size, 0), toInteger(origin)),
    ),
    operation(
      "mdarray",
      "sizes origin?",
      `Outputs an array of arrays, with a level for each size in the list.
      ? show mdarray [2 2]
      {{[] []} {[] []}}`,
      (m, sizes, origin?: Value) => m.perform(mdarray(m, sizes, origin)),
      LIBRARY,
    ),
    operation(
      "listtoarray",
      "list origin?",
      `Outputs a new array with the list's members.
      ? show listtoarray [a b c]
      {a b c}`,
      (m, list, origin = 1) =>
        m.perform(
          andThen(gathering(m, toList(list)), (items) => new LogoArray(items, toInteger(origin))),
        ),
    ),
    operation(
      "arraytolist",
      "array",
      `Outputs a list of the array's members.
      ? show arraytolist {a b c}
      [a b c]`,
      (m, array) => list(m, toArray(array).items),
    ),
    operation(
      "combine",
      "thing rest",
      `Acts as FPUT if the second input is a list, and as WORD if not.
      ? show list combine "a [b c] combine "a "bc
      [[a b c] abc]`,
      combine,
      LIBRARY,
    ),
    operation(
      "reverse",
      "list tail?",
      `Outputs a list or word backwards, followed by the tail if one is given.
      ? show reverse [a b c]
      [c b a]`,
      (m, thing, tail?: Value) => m.perform(reversing(m, thing, tail)),
      LIBRARY,
    ),
    operation(
      "gensym",
      "",
      `Outputs a new word each time: g1, g2 and so on.
      ? show list gensym gensym
      [g1 g2]`,
      (m) => `g${++m.state(GensymCounter).count}`,
      LIBRARY,
    ),
  ],
};
