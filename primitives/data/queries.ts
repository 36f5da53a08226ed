import { badInput, unusableInput } from "../../lib/data/errors.ts";
import { toInteger, toWord } from "../../lib/data/inputs.ts";
import { spendOnText } from "../../lib/data/limits.ts";
import { measuring, shortLength } from "../../lib/data/lists.ts";
import { wordText } from "../../lib/data/numbers.ts";
import {
  isList,
  isWord,
  type List,
  ListBuilder,
  LogoArray,
  Table,
  type Value,
} from "../../lib/data/values.ts";
import { characterCount, plain, withoutStringMarks } from "../../lib/data/words.ts";
import {
  CELL_BYTES,
  changingText,
  isDue,
  STRIDE,
  TEXT_STRIDE,
  type Work,
} from "../../lib/data/work.ts";
import type { Signal } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { parseWord, parsingWord } from "../../lib/syntax/list_reader.ts";
import { BERKELEY, DATA } from "../../lib/syntax/rules.ts";
import { type Family, operation } from "../declare.ts";
import { farRest, nearRest, predicates, toCharacter } from "./predicates.ts";

function count(m: Machine, thing: Value): number | Signal {
  if (isWord(thing)) return characterCount(wordText(thing));
  if (thing instanceof LogoArray) return thing.items.length;
  if (thing instanceof Table) return thing.entries.size;
  return shortLength(m, thing) ?? m.perform(measuring(m, thing));
}

function member(m: Machine, thing: Value, whole: Value): Value | Signal {
  if (whole instanceof LogoArray || whole instanceof Table) throw unusableInput(whole);
  const near = nearRest(m, thing, whole);
  return near === undefined ? m.perform(farRest(m, thing, whole)) : near;
}

function inCase(change: (text: string) => string): (m: Machine, word: Value) => Value | Signal {
  return (m, word) => {
    const text = toWord(word);
    spendOnText(m, text.length);
    return text.length > TEXT_STRIDE ? m.perform(changingText(m, text, change)) : change(text);
  };
}

function parse(m: Machine, input: Value): List | Signal {
  const word = toWord(input);
  return word.length > TEXT_STRIDE
    ? m.perform(parsingWord(m, word, DATA))
    : parseWord(m, word, DATA);
}

function* runparsing(m: Machine, instructions: Value): Work<List> {
  if (instructions instanceof LogoArray || instructions instanceof Table) {
    throw badInput(instructions);
  }
  let rest = isList(instructions)
    ? instructions
    : yield* parsingWord(m, wordText(instructions), BERKELEY);
  const pieces = new ListBuilder();
  for (
    let count = STRIDE;
    (rest = m.parsing.lexicon.operators.runparse(rest, pieces)) !== null;
    count += STRIDE
  ) {
    if (isDue(m, count, CELL_BYTES)) yield;
  }
  return pieces.head;
}

function codeOf(_: Machine, char: Value): number {
  return plain(toCharacter(char)).codePointAt(0) ?? 0;
}

function char(_: Machine, value: Value): string {
  const code = toInteger(value, 0);
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) throw badInput(value);
  return String.fromCodePoint(code);
}

export const queries: Family = {
  title: "Asking about words, lists and arrays",
  ignoresVariables: true,
  primitives: [
    ...predicates,
    operation(
      "count",
      "thing",
      `Outputs the number of members, characters or keys.
      ? show count [a [b c] d]
      3`,
      count,
      { numeric: true },
    ),
    operation(
      "ascii",
      "character",
      `Outputs a character's Unicode number.
      ? show ascii "A
      65`,
      codeOf,
      { numeric: true },
    ),
    operation(
      "rawascii",
      "character",
      `The same as ASCII, since no control character stands for another.
      ? show rawascii "A
      65`,
      codeOf,
      { numeric: true },
    ),
    operation(
      "char",
      "code",
      `Outputs the character with that Unicode number.
      ? show char 65
      A`,
      char,
    ),
    operation(
      "member",
      "thing whole",
      `Outputs the rest of a list or word, from the first member that equals the thing.
      ? show member "c [a b c d]
      [c d]`,
      member,
    ),
    operation(
      "lowercase",
      "word",
      `Outputs the word in small letters.
      ? print lowercase "QUIET
      quiet`,
      inCase((text) => text.toLowerCase()),
    ),
    operation(
      "uppercase",
      "word",
      `Outputs the word in capitals.
      ? print uppercase "loud
      LOUD`,
      inCase((text) => withoutStringMarks(text).toUpperCase()),
    ),
    operation(
      "parse",
      "word",
      `Outputs the list that READLIST would make of the word.
      ? show parse "|one [two three]|
      [one [two three]]`,
      parse,
    ),
    operation(
      "runparse",
      "instructions",
      `Outputs a list or word as RUN sees it, with operators and parentheses as members of their own.
      ? show runparse [print 2+3]
      [print 2 + 3]`,
      (m, instructions) => m.perform(runparsing(m, instructions)),
    ),
  ],
};
