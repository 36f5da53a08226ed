/** Errors that come of a program's having been written for another Logo. */
import { fold } from "../data/words.ts";
import { DIALECT_NAMES, LEFT_OUT } from "./dialect_names.ts";

const LONGEST_EVIDENCE = 500;

/** Everyday words, which say nothing about where a program came from. */
const EVERYDAY =
  /^(up|down|dir|files|light|roll|restore|icon|def|status|yield|machine|zoom|turtle)$/;

/** What the message must say, what the line must have, and the hint. */
const SIGNS: readonly (readonly [RegExp, RegExp, string])[] = [
  [
    /^I don't know how {2}to \S*[%^]|[%^]\S* has no value/,
    /[\w)]\s*[%^]\s*[-\w:(]/,
    "^ and % are operators with --dialect jslogo.",
  ],
  [
    /^not enough inputs to (repeat|forever|if|ifelse|while|until|for|dotimes|filled)$/i,
    /^[^[]*$|^\s*(ifelse|for|dotimes|while|until)\b.*\]\s*$/i,
    "If its [ is on the next line, move that up, or use --dialect jslogo.",
  ],
  [
    /^You don't say what to do with \[/,
    /^\s*\[/,
    "An instruction goes on to the next line only with --dialect jslogo.",
  ],
  [
    /./,
    /(^|\s)to\s+\S.*\send(\s|$)/i,
    "A whole TO ... END fits on one line with --dialect jslogo.",
  ],
  [
    /^I don't know how {2}to end$|^Can't use TO/i,
    /\S\s+(end|to)(\s|$)/i,
    "TO and END may share a line with other things with --dialect jslogo.",
  ],
  [
    /^I don't know how {2}to (true|false)$/,
    /\b(while|until)\b/i,
    "With --dialect jslogo, the test needs no brackets.",
  ],
  [/ has no END$/, /./, "END may share its line with other things only with --dialect jslogo."],
  [
    /^(if|ifelse|test|and|or|not|while|until) doesn't like -?[\d.]+ as input/i,
    /./,
    "A number is a condition with --dialect jslogo.",
  ],
  [
    /^(repeat|random|item) doesn't like -?\d*\.\d+ as input/i,
    /./,
    "With --dialect jslogo, the fraction is dropped.",
  ],
  [
    /^for doesn't like \[\S+ .* [-+*/] /i,
    /./,
    "Put each expression in brackets, or use --dialect jslogo.",
  ],
  [
    /^not enough inputs to (settextcolor|settc)$|^too many inputs to (readword|readlist|label)$/i,
    /./,
    "It takes those inputs with --dialect jslogo.",
  ],
  [/^too many inputs to fill$/i, /./, "FILL takes an input with --dialect fmslogo."],
  [/^You don't say/, /\blabelsize\s+["[:]/i, "LABELSIZE takes an input with --dialect fmslogo."],
  [/^settextfont needs a window/i, /./, "It sets the labels' font with --dialect fmslogo."],
];

function nameHint(typed: string): string | undefined {
  const name = fold(typed);
  const [dialects, subject] = [DIALECT_NAMES.get(name), LEFT_OUT.get(name)];
  // Arrows are escaped: a character beyond ASCII would double the size of the executable's source.
  if (EVERYDAY.test(name) || !/^\w|[\u2190-\u2193]/.test(name)) return undefined;
  if (dialects !== undefined) return `${name.toUpperCase()} works with --dialect ${dialects}.`;
  return subject && `That is one of FMSLogo's commands for ${subject}, which Parley leaves out.`;
}

/** `isSpoken` says that a dialect is in use already. */
export function dialectHint(message: string, line: string, isSpoken: boolean): string | undefined {
  if (message.length > LONGEST_EVIDENCE) return undefined;
  const unknown = /^I don't know how {2}to (\S+)$/.exec(message)?.[1];
  const named = unknown && nameHint(unknown);
  if (named || isSpoken) return named;
  const code = line.slice(0, LONGEST_EVIDENCE).replace(/;.*/, "");
  return SIGNS.find(([wording, sign]) => wording.test(message) && sign.test(code))?.[2];
}
