/** Taking text apart, putting it together and tidying it. Every match here is exact. */
import { badInput } from "../../lib/data/errors.ts";
import { toInteger, toList, toText, toWordOrList } from "../../lib/data/inputs.ts";
import { spendOnMembers, spendOnText } from "../../lib/data/limits.ts";
import { measuring, seeking } from "../../lib/data/lists.ts";
import { PLAIN, textOf } from "../../lib/data/printer.ts";
import { findingPart, findNearPart } from "../../lib/data/search.ts";
import { TextBuilder } from "../../lib/data/text_builder.ts";
import { isWord, type List, ListBuilder, type Value } from "../../lib/data/values.ts";
import {
  characterCount,
  isCharacter,
  offsetOf,
  withoutStandout,
  withoutStringMarks,
} from "../../lib/data/words.ts";
import { CELL_BYTES, isDue, partsOf, type Work } from "../../lib/data/work.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import { characterWidth } from "../../lib/streams/cursor.ts";
import { ADDITION, type Family, operation, routine } from "../declare.ts";

/** Fields taken between looks at the fuel. */
const BATCH = 64;

function* split({ m }: Caller, separator: Value, word: Value): Routine {
  const [mark, text] = [toText(separator), toText(word)];
  if (mark === "") throw badInput(separator, "The separator is empty.");
  spendOnText(m, text.length);
  const fields = new ListBuilder();
  for (let start = 0, count = 1; text !== "" && start <= text.length; count++) {
    const found = findNearPart(m, mark, text, start) ?? (yield* findingPart(m, mark, text, start));
    const end = found < 0 ? text.length : found;
    fields.add(text.slice(start, end));
    start = end + mark.length;
    if (count > m.limits.listLength) spendOnMembers(m, count);
    if (count % BATCH === 0) yield undefined;
  }
  return fields.head;
}

function* joining(m: Machine, separator: string, list: List): Work<string> {
  const joined = new TextBuilder(m);
  for (let cell = list, count = 1; cell !== null; cell = cell.rest, count++) {
    const member = cell.first;
    if (count > 1) joined.add(separator);
    joined.add(isWord(member) ? toText(member) : yield* textOf(m, member, PLAIN, false));
    if (isDue(m, count) || m.fuel < 0) yield;
  }
  return joined.text;
}

/** A word as it is, or else a list with a line for each member, as PRINT would write it. */
export function* linesAsText(m: Machine, value: Value): Work<string> {
  if (value === null) return "";
  const text = isWord(value) ? toText(value) : `${yield* joining(m, "\n", toList(value))}\n`;
  return withoutStandout(text);
}

function* trimming(m: Machine, text: string, characters: string): Work<string> {
  const unwanted = new Set<string>();
  for (const part of partsOf(m, characters)) {
    for (const character of part) unwanted.add(character);
    if (m.fuel < 0) yield;
  }
  let [start, end, offset] = [-1, 0, 0];
  for (const part of partsOf(m, text)) {
    for (const character of part) {
      offset += character.length;
      if (unwanted.has(character)) continue;
      if (start < 0) start = offset - character.length;
      end = offset;
    }
    if (m.fuel < 0) yield;
  }
  return text.slice(Math.max(start, 0), end);
}

function* replacing(m: Machine, old: Value, substitute: Value, word: Value): Work<string> {
  const [part, replacement, text] = [toText(old), toText(substitute), toText(word)];
  if (part === "") throw badInput(old, "The text to replace is empty.");
  const result = new TextBuilder(m);
  for (let start = 0, count = 1;; count++) {
    const found = findNearPart(m, part, text, start) ?? (yield* findingPart(m, part, text, start));
    result.add(text.slice(start, found < 0 ? text.length : found));
    if (found < 0) return result.text;
    result.add(replacement);
    start = found + part.length;
    if (count % BATCH === 0) m.fuel--;
    if (m.fuel < 0) yield;
  }
}

function* slicing(m: Machine, from: Value, to: Value, thing: Value): Work<Value> {
  const [first, last, whole] = [toInteger(from), toInteger(to), toWordOrList(thing)];
  const isText = typeof whole === "string";
  // Counting a list takes time, and only places from its end need that.
  const length = isText
    ? characterCount(whole)
    : first < 0 || last < 0
    ? yield* measuring(m, whole)
    : Infinity;
  const start = Math.max(first < 0 ? length + first : first - 1, 0);
  const end = Math.max(last < 0 ? length + last + 1 : last, start);
  if (isText) return withoutStringMarks(whole.slice(offsetOf(whole, start), offsetOf(whole, end)));
  if (whole === null) return null;
  const found = yield* seeking(m, whole, start);
  const part = new ListBuilder();
  let cell: List = found.index < start ? null : found.cell;
  for (let count = 1; cell !== null && count <= end - start; cell = cell.rest, count++) {
    part.add(cell.first);
    if (isDue(m, count, CELL_BYTES)) yield;
  }
  return part.head;
}

function* padding(m: Machine, word: Value, width: Value, filler: Value): Work<string> {
  const [text, wanted, fill] = [toText(word), toInteger(width), toText(filler)];
  if (!isCharacter(fill) || characterWidth(fill) !== 1) {
    throw badInput(filler, "The filler is one character, which takes one column.");
  }
  let missing = Math.abs(wanted);
  for (const part of partsOf(m, text)) {
    for (const character of part) missing -= characterWidth(character);
    if (missing <= 0) return text;
    if (m.fuel < 0) yield;
  }
  spendOnText(m, text.length + missing * fill.length);
  return wanted < 0 ? text + fill.repeat(missing) : fill.repeat(missing) + text;
}

export const text: Family = {
  title: "Text",
  primitives: [
    routine(
      "split",
      "separator word",
      `Outputs the parts of a word between exact matches of the separator, empty ones included. The empty word has no parts.
      ? show split ": "root:x:0
      [root x 0]`,
      split,
      { ...ADDITION, gives: "value" },
    ),
    operation(
      "join",
      "separator list",
      `Outputs one word: the members of a list as PRINT would write each, with the separator between them.
      ? print join "|, | [red green blue]
      red, green, blue`,
      (m, separator, list) => m.perform(joining(m, toText(separator), toList(list))),
      ADDITION,
    ),
    operation(
      "trim",
      "word characters?",
      `Outputs a word without the white space at its ends, or without any of the characters of a second input there.
      ? print count trim "|  two words |
      9
      ? print (trim "/home/ada/ "/)
      home/ada`,
      (m, word, characters?: Value) =>
        characters === undefined
          ? toText(word).trim()
          : m.perform(trimming(m, toText(word), toText(characters))),
      ADDITION,
    ),
    operation(
      "replace",
      "old new word",
      `Outputs a word with the new text in place of each exact match of the old.
      ? print replace "an "AN "banana
      bANANa`,
      (m, old, substitute, word) => m.perform(replacing(m, old, substitute, word)),
      ADDITION,
    ),
    operation(
      "slice",
      "from to thing",
      `Outputs the part of a word or list from one place to another, both included, as far as it goes. The first place is 1, and the last is -1.
      ? show list slice 2 4 "turtle slice -2 -1 [a b c]
      [urt [b c]]`,
      (m, from, to, thing) => m.perform(slicing(m, from, to, thing)),
      ADDITION,
    ),
    operation(
      "pad",
      "word width filler?",
      `Outputs a word with spaces or a filler before it, so that it takes that many columns. With a negative width, they go after it.
      ? print word (pad "tea -8 ".) (pad 7 3 0)
      tea.....007`,
      (m, word, width, filler = " ") => m.perform(padding(m, word, width, filler)),
      ADDITION,
    ),
  ],
};
