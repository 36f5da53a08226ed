/** The common cases of the primitives that make, take apart and compare data. */
import { asNumber } from "../../data/numbers.ts";
import { plain } from "../../data/words.ts";
import {
  field,
  isArray,
  isNumber,
  isString,
  lengthOf,
  type Operand,
  type Shortcut,
  testIsList,
} from "../operand.ts";
import type { Intrinsics } from "./intrinsic.ts";

/** Words up to this long are joined with no look at the limit. */
const SHORT_WORD = 200;

/** Codes up to this are characters of one UTF-16 unit. */
const SMALL_CODES = 0x7fff;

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
    const mayEqual = `typeof ${other} === "string" && ${
      lengthOf(other)
    } === ${known.literal.length}`;
    return { when: [`(!(r = ${mayEqual}) || ${a} === ${b})`], value: `r ${operator} true` };
  };
}

/** Taking the origin away may round an index that is not quite whole, so that is looked at first. */
function isIndexInto(index: Operand, array: Operand): (string | boolean)[] {
  return [isNumber(index), `(${index} | 0) === ${index}`, isArray(array)];
}

/** A word cannot contain the array, so it needs no search. */
function storeInline([index, array, value]: readonly Operand[]): Shortcut {
  const place = `${array}.items[${index} - ${array}.origin]`;
  return {
    when: [
      ...isIndexInto(index, array),
      `typeof ${value} !== "object"`,
      `${place} !== undefined`,
    ],
    value: `${place} = ${value}`,
  };
}

export const DATA: Intrinsics = {
  word: {
    inline: (words) => ({
      when: [...words.map(isString), `${words.map(lengthOf).join(" + ")} < ${SHORT_WORD}`],
      value: words.join(" + "),
    }),
  },
  list: {
    inline: (things) => ({
      when: [],
      value: things.reduceRight((rest, first) => `new Cons(${first}, ${rest})`, "null"),
    }),
  },
  fput: {
    inline: ([thing, list]) => ({ when: [testIsList(list)], value: `new Cons(${thing}, ${list})` }),
  },
  first: { inline: ([thing]) => field(thing, "first") },
  butfirst: { inline: ([thing]) => field(thing, "rest") },
  item: {
    inline: ([index, thing]) => ({
      when: [
        ...isIndexInto(index, thing),
        `(r = ${thing}.items[${index} - ${thing}.origin]) !== undefined`,
      ],
      value: "r",
    }),
  },
  setitem: { inline: storeInline },
  ".setitem": { inline: storeInline },
  wordp: { inline: ([thing]) => ({ when: [], value: `typeof ${thing} !== "object"` }) },
  listp: { inline: ([thing]) => ({ when: [], value: `${testIsList(thing)}` }) },
  emptyp: {
    inline: ([thing]) => ({
      when: [],
      value: `${thing} === null || (typeof ${thing} === "string" && ${thing} === "")`,
    }),
  },
  equalp: { inline: compareInline("===") },
  notequalp: { inline: compareInline("!==") },
  char: {
    compile: (c, [{ literal }]) =>
      typeof literal === "number" && (literal & SMALL_CODES) === literal
        ? c.code.literal(String.fromCharCode(literal))
        : undefined,
    inline: ([code]) => ({
      when: [isNumber(code), `(${code} & ${SMALL_CODES}) === ${code}`],
      value: `String.fromCharCode(${code})`,
    }),
  },
};
