/**
 * In jslogo the end of a line is just a space, and TO ... END may stand anywhere. So the text is cut
 * afresh: a title, a whole body, an END, and all that lies between definitions are each made one
 * instruction line. The rest of Parley then reads them as it reads Berkeley Logo.
 */
import { parseNumber } from "../../../lib/data/numbers.ts";
import type { Word } from "../../../lib/data/values.ts";
import type { Fragment, Splitter } from "../../../lib/machine/dialect.ts";
import { Operators, PRECEDENCE } from "../../../lib/syntax/tokens.ts";

/** A comment, a bracket, or a word with its escapes. */
const LEXEME = /;.*|[[\]{}]|(?:[^\s;[\]{}\\]|\\.?)+/gs;
/** What may follow TO: a name, inputs, optional inputs, and their usual number. */
const TITLE =
  /\s*[^\s;[\]{}]*(?:\s*:[^\s;[\]{}]+)*(?:\s*\[\s*:(?:[^[\]]|\[[^[\]]*\])*\])*(?:\s+\d+(?=[\s;]|$))?(?:\s*;.*)?/ys;

export function splitter(isTyped: boolean): Splitter {
  let depth = 0;
  let isDefining = false;
  return (typed) => {
    // A vertical bar is an ordinary character.
    const line = typed.replace(/\\.|\|/gs, (found) => found === "|" ? "\\|" : found);
    const fragments: Fragment[] = [];
    let start = 0;
    const cut = (end: number, ends: boolean): void => {
      fragments.push({ text: line.slice(start, end), ends });
      start = end;
    };
    LEXEME.lastIndex = 0;
    for (let found; (found = LEXEME.exec(line)) !== null;) {
      const [lexeme] = found;
      if (lexeme === "[" || lexeme === "{") depth++;
      else if (lexeme === "]" || lexeme === "}") depth = Math.max(depth - 1, 0);
      else if (depth === 0 && lexeme.toLowerCase() === (isDefining ? "end" : "to")) {
        cut(line.slice(start, found.index).trim() === "" ? start : found.index, true);
        TITLE.lastIndex = LEXEME.lastIndex;
        if (!isDefining && TITLE.test(line)) LEXEME.lastIndex = TITLE.lastIndex;
        isDefining = !isDefining;
        cut(LEXEME.lastIndex, true);
      }
    }
    if (fragments.length > 0 && line.slice(start).trim() === "") return fragments;
    if (isTyped && !isDefining) return [...fragments, { text: line.slice(start) }];
    cut(line.length, false);
    return fragments;
  };
}

/** A number or an arrow needs no space after it. */
// Arrows are escaped: a character beyond ASCII would double the size of the executable's source.
const GLUED = /^(\d+\.?\d*(?:e\d+)?(?=[^\d.])|[\u2190-\u2193](?=.))(.+)$/is;
const LONGEST_GLUED = 200;

class JsOperators extends Operators {
  override split(member: string, add: (piece: Word, offset: number) => void): boolean {
    const addParts = (piece: Word, offset: number): void => {
      if (typeof piece === "number") return add(piece, offset);
      if (piece[0] === "'") return add(`"${piece.slice(1)}`, offset);
      const isGlued = piece.length <= LONGEST_GLUED && parseNumber(piece) === undefined;
      const [, first, rest] = isGlued && GLUED.exec(piece) || [];
      if (first === undefined) return add(piece, offset);
      add(parseNumber(first) ?? first, offset);
      addParts(parseNumber(rest) ?? rest, offset + first.length);
    };
    return super.split(member, addParts);
  }
}

const PRODUCT = PRECEDENCE.get("*") ?? 0;

export const operators: Operators = new JsOperators(
  new Map([...PRECEDENCE, ["%", PRODUCT], ["^", PRODUCT + 0.5]]),
);
