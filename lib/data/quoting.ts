/** Spells words with the bars and backslashes that the reader needs to get them back. */
import {
  backslashed,
  hasBarred,
  lengthOf,
  plain,
  unitAt,
  withoutStandout,
  withoutStringMarks,
} from "./words.ts";

/** Ordinary characters that would end a word in a list, or change its meaning. */
const BREAKS_MEMBER = /[ \t\n[\]{};|\\]|~$|^#!/;
const LONGEST_NAME = 40;
const MOST_SPELLINGS = 256;
const BACKSLASHED_MARK = /[\udc80-\udcff]/gu;

/** Stretches of a word between the parentheses and operators that RUN would split it at. */
const BETWEEN_OPERATORS = /[^()+\-*/=<>]+/g;
const BETWEEN_PARENTHESES = /[^()]+/g;

/** Whether a word is a few ASCII letters, digits and points. A loop is quicker than a pattern. */
function isPlainName(word: string): boolean {
  const length = lengthOf(word);
  if (length === 0 || length > LONGEST_NAME) return false;
  for (let index = 0; index < length; index++) {
    const unit = unitAt(word, index);
    const isLetter = (unit | 0x20) >= 0x61 && (unit | 0x20) <= 0x7a;
    if (!isLetter && !(unit >= 0x30 && unit <= 0x39) && unit !== 0x2e) return false;
  }
  return true;
}

function inBars(text: string): string {
  return `|${plain(text).replace(/[|\\]/g, "\\$&")}|`;
}

function withBackslashes(text: string): string {
  return withoutStringMarks(text).replace(BACKSLASHED_MARK, (mark) => `\\${plain(mark)}`);
}

/** Puts bars only around the pieces that need them, so that a word runs as it did before. */
function spell(word: string, needsBars: (piece: string) => boolean): string {
  if (word === "") return "||";
  return word.replace(word[0] === '"' ? BETWEEN_PARENTHESES : BETWEEN_OPERATORS, (piece) => {
    if (!needsBars(piece)) return withBackslashes(piece);
    const prefix = /^[":]*/.exec(piece)?.[0] ?? "";
    return prefix + inBars(piece.slice(prefix.length));
  });
}

/** Shows the bars and backslashes that a word was typed with, as error messages do. */
export function markedWord(word: string): string {
  return word !== "" && word.isWellFormed() ? word : spell(word, hasBarred);
}

/** Spelling a word takes ten times as long as looking it up. */
const spellings = new Map<string, string>();

/** Spells a word so that it reads back, inside a list, as one equal word. */
export function readableMember(word: string): string {
  if (isPlainName(word)) return word;
  const isShort = word.length <= LONGEST_NAME;
  const known = isShort ? spellings.get(word) : undefined;
  if (known !== undefined) return known;
  if (word !== "" && word.isWellFormed() && !BREAKS_MEMBER.test(word)) return word;
  const spelled = spell(word, (piece) => hasBarred(piece) || BREAKS_MEMBER.test(piece));
  if (spellings.size >= MOST_SPELLINGS) spellings.clear();
  if (isShort) spellings.set(word, spelled);
  return spelled;
}

/** Spells an expression for the word, quotation mark included. */
export function quotedWord(word: string): string {
  if (isPlainName(word)) return `"${word}`;
  const text = withoutStandout(word);
  if (text === "" || hasBarred(text)) return `"${inBars(text)}`;
  return `"${withBackslashes(text.replace(/[ \t\n()[\]{};|\\]|~$/g, backslashed))}`;
}
