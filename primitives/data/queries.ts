import type { Compiler } from "../../lib/compiler/compiler.ts";
import {
  isList as testsForList,
  isNumber,
  isString,
  lengthOf,
  type Operand,
  type Shortcut,
} from "../../lib/compiler/operand.ts";
import {
  comparable,
  type Comparer,
  equal,
  fallsThrough,
  findCharacter,
  findingCharacter,
  findingMember,
  findNearMember,
  settling,
  sieveOf,
} from "../../lib/data/equality.ts";
import { badInput, unusableInput } from "../../lib/data/errors.ts";
import { toInteger, toWord } from "../../lib/data/inputs.ts";
import { spendOnText, stepsForCopying } from "../../lib/data/limits.ts";
import { measuring, shortLength } from "../../lib/data/lists.ts";
import { asNumber, wordText } from "../../lib/data/numbers.ts";
import {
  isEmpty,
  isList,
  isWord,
  type List,
  ListBuilder,
  LogoArray,
  type Value,
  type Word,
} from "../../lib/data/values.ts";
import { characterCount, fold, hasBarred, isCharacter, plain } from "../../lib/data/words.ts";
import {
  andThen,
  CELL_BYTES,
  changingText,
  isDue,
  STRIDE,
  TEXT_STRIDE,
  type Work,
} from "../../lib/data/work.ts";
import type { Signal } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { plainParse } from "../../lib/streams/plain_list.ts";
import { LineReader } from "../../lib/syntax/reader.ts";
import { type Family, LIBRARY, operation, predicate } from "../declare.ts";

const MOST_SIEVED = 200;

function count(m: Machine, thing: Value): number | Signal {
  if (isWord(thing)) return characterCount(wordText(thing));
  if (thing instanceof LogoArray) return thing.items.length;
  return shortLength(m, thing) ?? m.perform(measuring(m, thing));
}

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

function* farRest(comparer: Comparer, thing: Value, whole: Word | List): Work<Value> {
  if (isList(whole)) return yield* findingMember(comparer, thing, whole);
  const word = wordText(whole);
  return restFrom(word, yield* findingCharacter(comparer, toWord(thing), word));
}

export function* hasMember(comparer: Comparer, thing: Value, whole: Value): Work<boolean> {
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
  return near === undefined ? m.perform(hasMember(m, thing, whole)) : !isEmpty(near);
}

function member(m: Machine, thing: Value, whole: Value): Value | Signal {
  if (whole instanceof LogoArray) throw unusableInput(whole);
  const near = nearRest(m, thing, whole);
  return near === undefined ? m.perform(farRest(m, thing, whole)) : near;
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

/** Applies a test to two words as they are compared. */
function comparing(
  m: Machine,
  left: string,
  right: string,
  test: (a: string, b: string) => boolean,
): boolean | Signal {
  if (left.length + right.length > TEXT_STRIDE) {
    return m.perform(comparingLong(m, left, right, test));
  }
  m.fuel -= stepsForCopying(left.length + right.length);
  return m.ignoresCase ? test(fold(left), fold(right)) : test(plain(left), plain(right));
}

function* comparingLong(
  m: Machine,
  left: string,
  right: string,
  test: (a: string, b: string) => boolean,
): Work<boolean> {
  return test(yield* comparable(m, left), yield* comparable(m, right));
}

function isPartOf(part: string, whole: string): boolean {
  return whole.includes(part);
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
  const list = plainParse(word, "data");
  return list === undefined ? m.perform(LineReader.parsing(m, word, "data")) : list;
}

function runparse(m: Machine, instructions: Value): List | Signal {
  if (instructions instanceof LogoArray) throw badInput(instructions);
  if (!isList(instructions) || (shortLength(m, instructions) ?? Infinity) > STRIDE) {
    return m.perform(runparsing(m, instructions));
  }
  const pieces = new ListBuilder();
  m.parsing.lexicon.operators.runparse(instructions, pieces);
  return pieces.head;
}

function* runparsing(m: Machine, instructions: Word | List): Work<List> {
  let rest = isList(instructions)
    ? instructions
    : yield* LineReader.parsing(m, wordText(instructions), "code");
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

function toCharacter(value: Value): string {
  const word = toWord(value);
  if (!isCharacter(word)) throw badInput(value);
  return word;
}

function codeOf(_: Machine, char: Value): number {
  return plain(toCharacter(char)).codePointAt(0) ?? 0;
}

function char(_: Machine, value: Value): string {
  const code = toInteger(value, 0);
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) throw badInput(value);
  return String.fromCodePoint(code);
}

function isBarred(_: Machine, char: Value): boolean {
  return hasBarred(toCharacter(char));
}

/** Case and bars leave the low bits of an ASCII character. K alone has a capital beyond ASCII. */
function startsAlike(word: Operand, text: string): string[] {
  if (!/^(?!k)[\0-\x7f]+$/i.test(text)) return [];
  return [`(String.prototype.charCodeAt.call(${word}, 0) & 31) === ${text.charCodeAt(0) & 31}`];
}

function compareInline(operator: "===" | "!=="): (inputs: readonly Operand[]) => Shortcut {
  return ([a, b]) => {
    // Nothing else equals the empty word or the empty list.
    const hasEmpty = [a, b].some(({ literal }) => literal === null || literal === "");
    if (hasEmpty) return { when: [], value: `${a} ${operator} ${b}` };
    const [other, known] = typeof b.literal === "string" ? [a, b] : [b, a];
    if (typeof known.literal !== "string" || asNumber(plain(known.literal)) !== undefined) {
      return { when: [isNumber(a), isNumber(b)], value: `${a} ${operator} ${b}` };
    }
    // Only a word of the same length can equal one that is no number.
    const mayEqual = [
      `typeof ${other} === "string"`,
      `${lengthOf(other)} === ${known.literal.length}`,
      ...startsAlike(other, plain(known.literal)),
    ].join(" && ");
    return { when: [`(!(r = ${mayEqual}) || ${a} === ${b})`], value: `r ${operator} true` };
  };
}

/** Most words that are tested against a list that is written in the call are not in it. */
function memberInline([thing, { literal }]: readonly Operand[], c: Compiler): Shortcut {
  const isShort = isList(literal) && (shortLength(c.m, literal) ?? Infinity) <= MOST_SIEVED;
  const sieve = isShort ? sieveOf(c.membersOf(literal)) : undefined;
  if (sieve === undefined) return { when: [false], value: "" };
  const [test, table] = [c.code.constant(fallsThrough, "falls"), c.code.constant(sieve, "sieve")];
  return { when: [isString(thing), `${test}(${table}, ${thing})`], value: "false" };
}

export const queries: Family = {
  title: "Asking about words, lists and arrays",
  ignoresVariables: true,
  primitives: [
    predicate(
      "wordp word?",
      "thing",
      `Outputs TRUE for a word. Numbers are words.
      ? show wordp "cat
      true`,
      (_, thing) => isWord(thing),
      {
        inline: ([thing]) => ({ when: [], value: `typeof ${thing} !== "object"` }),
      },
    ),
    predicate(
      "listp list?",
      "thing",
      `Outputs TRUE for a list.
      ? show listp "cat
      false`,
      (_, thing) => isList(thing),
      {
        inline: ([thing]) => ({ when: [], value: `${testsForList(thing)}` }),
      },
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
      {
        inline: ([thing]) => ({
          when: [],
          value: `${thing} === null || (typeof ${thing} === "string" && ${thing} === "")`,
        }),
      },
    ),
    predicate(
      "equalp equal? =",
      "thing1 thing2",
      `Outputs TRUE for numbers of one value, words of the same letters, lists of equal members, or one array given twice.
      ? show equalp "Cat "cat
      true`,
      isEqual,
      { inline: compareInline("===") },
    ),
    predicate(
      "notequalp notequal? <>",
      "thing1 thing2",
      `Outputs the opposite of EQUALP.
      ? show notequalp [a b] [b a]
      true`,
      isUnequal,
      {
        inline: compareInline("!=="),
      },
    ),
    predicate(
      "beforep before?",
      "word1 word2",
      `Outputs TRUE if the first word sorts before the second.
      ? show beforep "apple "pear
      true`,
      (m, a, b) => comparing(m, toWord(a), toWord(b), isBefore),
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
      `Outputs TRUE if the thing equals a member of a list or array, or a character of a word.
      ? show memberp "e [a e i o u]
      true`,
      isMember,
      { inline: memberInline },
    ),
    predicate(
      "substringp substring?",
      "part whole",
      `Outputs TRUE if both inputs are words, and the first occurs in the second.
      ? show substringp "urt "turtle
      true`,
      (m, part, whole) =>
        isWord(part) && isWord(whole) && comparing(m, wordText(part), wordText(whole), isPartOf),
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
    operation(
      "count",
      "thing",
      `Outputs the number of members or characters.
      ? show count [a [b c] d]
      3`,
      count,
      {
        numeric: true,
      },
    ),
    operation(
      "ascii",
      "character",
      `Outputs a character's Unicode number.
      ? show ascii "A
      65`,
      codeOf,
      {
        numeric: true,
      },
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
      {
        compile: (c, [{ literal }]) =>
          typeof literal === "number" && (literal & 0x7fff) === literal
            ? c.code.literal(char(c.m, literal))
            : undefined,
        inline: ([code]) => ({
          when: [isNumber(code), `(${code} & 0x7fff) === ${code}`],
          value: `String.fromCharCode(${code})`,
        }),
      },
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
      inCase((text) => text.toUpperCase()),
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
      runparse,
    ),
  ],
};
