import { fold } from "../../data/words.ts";
import type { KnownNames, MistakeFacts } from "./facts.ts";

/** What word processors and web pages put in place of Logo's punctuation. */
const LOOK_ALIKES: readonly (readonly [RegExp, string, string])[] = [
  [/[\u201c-\u201f\u2033\u00ab\u00bb]/, "a curly quotation mark", 'a straight "'],
  [/(?<![\p{L}\d])[\u2018\u2019]/u, "a curly apostrophe", 'a straight "'],
  [/[\u00a0\u202f]/, "a non-breaking space", "an ordinary space"],
  [/[\u2000-\u200a\u3000]/, "a typographic space", "an ordinary space"],
  [/[\u200b\u2060\ufeff\u00ad]/, "an invisible character", "the line again without it"],
  [/\x1b/, "a terminal's colour code", "the line again without it"],
  [/\u2212/, "a typographic minus sign", "a hyphen, -"],
  [/[\u2010-\u2014]/, "a typographic dash", "a hyphen, -"],
  [/\u00d7/, "a multiplication sign", "*"],
  [/\u00f7/, "a division sign", "/"],
];

export function lookAlikes({ line, lineNumber }: MistakeFacts, unknownName = ""): string[] {
  const code = line.replace(/(?<!\\);.*/, "");
  return LOOK_ALIKES.flatMap(([pattern, name, replacement]) => {
    // The name may come from a list that was typed on another line.
    const char = pattern.exec(code + unknownName)?.[0];
    if (char === undefined) return [];
    const where = !code.includes(char)
      ? "That name"
      : lineNumber === undefined
      ? "This line"
      : `Line ${lineNumber}`;
    const number = char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    const shown = /[\p{P}\p{S}]/u.test(char) ? ` ${char}` : "";
    return [`${where} has ${name}${shown} (U+${number}). Type ${replacement} instead.`];
  });
}

/** An accent may be part of its letter or a character of its own, and the two look the same. */
export function otherAccents(
  typed: string,
  { procedures, variables }: KnownNames,
): string | undefined {
  const name = fold(typed);
  const twin = [...procedures.keys(), ...variables]
    .find((key) => key !== name && key.normalize() === name.normalize());
  if (twin === undefined) return undefined;
  const where = name === name.normalize() ? "where it was defined" : "here";
  return `It looks like ${twin}, but its accents are separate characters ${where}. Type both the same way.`;
}
