/** Which words are JSON's numbers and literals, and which are its strings. */
import { markedAsString, unitAt } from "../data/words.ts";

const BARE = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.+-])/y;

/** The end of the number as JSON spells it, or the true, false or null, that starts here. Or -1. */
export function endOfBare(text: string, start: number): number {
  BARE.lastIndex = start;
  return BARE.test(text) ? BARE.lastIndex : -1;
}

/** Whether JSON has this text without quotes. */
export function isBare(text: string): boolean {
  const first = unitAt(text, 0);
  const mayBe = first <= 0x39 ? first >= 0x2d : text.length === 4 || text.length === 5;
  return mayBe && endOfBare(text, 0) === text.length;
}

/** The word for a string, whose text has no marks. */
export function stringWord(text: string): string {
  return isBare(text) ? markedAsString(text) : text;
}
