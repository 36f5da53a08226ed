/** How each Logo that Parley reads spells its programs. */
import { Operators, PRECEDENCE } from "./operators.ts";

export interface SyntaxRules {
  readonly name: string;
  /** Whether `;`, and `#!` at the start of a line, begin a comment. */
  readonly hasComments: boolean;
  /** Whether `|` quotes what follows, up to the next. Otherwise it is an ordinary character. */
  readonly hasBars: boolean;
  /** Whether `\n` is a newline. */
  readonly escapesNewline: boolean;
  /** Whether the end of a line is just a space, so that TO and END may stand anywhere. */
  readonly isFreeForm: boolean;
  /** Where words are split when they are run. */
  readonly operators: Operators;
}

export const BERKELEY: SyntaxRules = {
  name: "berkeley",
  hasComments: true,
  hasBars: true,
  escapesNewline: false,
  isFreeForm: false,
  operators: new Operators({ precedence: PRECEDENCE }),
};

const PRODUCT = PRECEDENCE.get("*") ?? 0;

export const JSLOGO: SyntaxRules = {
  ...BERKELEY,
  name: "jslogo",
  hasBars: false,
  isFreeForm: true,
  operators: new Operators({
    precedence: new Map([...PRECEDENCE, ["%", PRODUCT], ["^", PRODUCT + 0.5]]),
    secondQuote: "'",
    // A number or an arrow.
    needsNoSpace: /^(?:\d+\.?\d*(?:e\d+)?(?=[^\d.])|[\u2190-\u2193](?=.))/is,
  }),
};

export const FMSLOGO: SyntaxRules = { ...BERKELEY, name: "fmslogo", escapesNewline: true };

export const SYNTAXES: readonly SyntaxRules[] = [BERKELEY, JSLOGO, FMSLOGO];

/** For what READLIST and PARSE read, in every dialect. */
export const DATA: SyntaxRules = { ...BERKELEY, name: "data", hasComments: false };

const SYNTAX_LINE = "; syntax: ";

/** The comment that has the rest of a text scanned by these rules, whatever the dialect. */
export function syntaxLine({ name }: SyntaxRules): string {
  return SYNTAX_LINE + name;
}

/** The rules that a line asks for, if it is a {@link syntaxLine}. */
export function rulesNamedBy(line: string): SyntaxRules | undefined {
  if (!line.startsWith(SYNTAX_LINE)) return undefined;
  return SYNTAXES.find((rules) => syntaxLine(rules) === line.trimEnd());
}
