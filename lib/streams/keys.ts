/** The names of the keys for which a terminal sends something other than a character. */

/** A control sequence, the short form that begins ESC O, or a function key of Linux's console. */
const SEQUENCE = /^\x1b(?:\[\[([A-E])|\[([0-?]*)[ -/]*([@-~])|O(.))/s;

const BY_CHARACTER: Readonly<Record<string, string>> = {
  "\n": "enter",
  "\r": "enter",
  "\t": "tab",
  "\b": "backspace",
  "\x7f": "backspace",
  "\x1b": "escape",
};

const BY_FINAL: Readonly<Record<string, string>> = {
  ...{ A: "up", B: "down", C: "right", D: "left", H: "home", F: "end" },
  ...{ P: "f1", Q: "f2", R: "f3", S: "f4", M: "enter", Z: "backtab" },
};

/** For ESC [ number ~. The gaps are the VT220's. */
const BY_NUMBER = `- home insert delete end pageup pagedown home end - -
  f1 f2 f3 f4 f5 - f6 f7 f8 f9 f10 - f11 f12`.split(/\s+/);

export interface KeySequence {
  readonly name: string;
  readonly length: number;
  /** Whether Shift, Alt or Ctrl was held. */
  readonly isModified: boolean;
}

/** The escape sequence that a text starts with, if it has a whole one. */
export function keySequenceAt(text: string): KeySequence | undefined {
  const [sequence, letter, parameters = "", final, shortFinal] = SEQUENCE.exec(text) ?? [];
  if (sequence === undefined) return undefined;
  const [number, modifier] = parameters.split(";");
  const name = letter !== undefined
    ? `f${"ABCDE".indexOf(letter) + 1}`
    : final === "~"
    ? BY_NUMBER[Number(number)]
    : BY_FINAL[final ?? shortFinal];
  const isKnown = name !== undefined && name !== "-";
  return {
    name: isKnown ? name : "unknown",
    length: sequence.length,
    isModified: modifier !== undefined,
  };
}

/** The character itself, unless its key has a name. */
export function keyOfCharacter(char: string): string {
  return BY_CHARACTER[char] ?? char;
}
