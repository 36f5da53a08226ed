/**
 * In jslogo the end of a line is just a space, and TO ... END may stand anywhere. So the text is cut
 * afresh: a title, a whole body, an END, and all that lies between definitions are each made one
 * instruction line. The rest of Parley then reads them as it reads Berkeley Logo.
 */
import type { Fragment, Splitter } from "../../../lib/machine/dialect.ts";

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
