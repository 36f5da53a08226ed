/** Picks keys out of what a terminal sends. */
import { characterFrom } from "../../lib/data/words.ts";
import { type KeySequence, keySequenceAt } from "../../lib/streams/keys.ts";

export type Key =
  | { readonly kind: "text" | "paste"; readonly text: string }
  /** Named as in Emacs, such as `C-a` or `M-f`. Arrows and the like get their Emacs twins' names. */
  | { readonly kind: "command"; readonly name: string };

const PASTE_START = "\x1b[200~";
const PASTE_END = "\x1b[201~";

const UNFINISHED_SEQUENCE = /^\x1b(?:\[[ -?]*|O)?$/;
const TEXT = /^\P{Cc}+/u;

const EMACS_TWINS: Record<string, string> = {
  up: "C-p",
  down: "C-n",
  right: "C-f",
  left: "C-b",
  home: "C-a",
  end: "C-e",
  pageup: "M-p",
  pagedown: "M-n",
};
const WITH_MODIFIER: Record<string, string> = {
  "C-f": "M-f",
  "C-b": "M-b",
  "C-a": "M-<",
  "C-e": "M->",
  "delete": "M-d",
};

function nameOfCharacter(char: string): string {
  if (char === "\x7f") return "C-h";
  return char < " "
    ? `C-${String.fromCharCode(char.charCodeAt(0) + 64).toLowerCase()}`
    : char.toLowerCase();
}

function nameOfSequence({ name: key, isModified }: KeySequence): string {
  const name = EMACS_TWINS[key] ?? key;
  return isModified ? WITH_MODIFIER[name] ?? name : name;
}

/** The first key and its length, or undefined if the input stops part-way through it. */
export function firstKey(input: string): [Key, number] | undefined {
  if (input === "" || UNFINISHED_SEQUENCE.test(input)) return undefined;
  if (input.startsWith(PASTE_START)) {
    const end = input.indexOf(PASTE_END);
    if (end < 0) return undefined;
    return [{ kind: "paste", text: input.slice(PASTE_START.length, end) }, end + PASTE_END.length];
  }
  const text = TEXT.exec(input)?.[0];
  if (text !== undefined) return [{ kind: "text", text }, text.length];
  const sequence = keySequenceAt(input);
  if (sequence) return [{ kind: "command", name: nameOfSequence(sequence) }, sequence.length];
  if (input[0] !== "\x1b") return [{ kind: "command", name: nameOfCharacter(input[0]) }, 1];
  const char = characterFrom(input, 1);
  if (char === "\x1b") return [{ kind: "command", name: "unknown" }, 1];
  return [{ kind: "command", name: `M-${nameOfCharacter(char)}` }, 1 + char.length];
}
