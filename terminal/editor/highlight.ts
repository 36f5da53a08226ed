/** Colours an instruction as it is typed, and marks the bracket that matches the one at the cursor. */
import { documentOptionsOf } from "../../lib/machine/dialect.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { LogoDocument } from "../../lib/syntax/document.ts";
import type { Lexeme } from "../../lib/syntax/lexemes.ts";
import { isEnd } from "../../lib/syntax/line_divider.ts";

const STYLES: Partial<Record<string, string>> = {
  comment: "\x1b[90m",
  quoted: "\x1b[32m",
  variable: "\x1b[36m",
  number: "\x1b[33m",
  builtIn: "\x1b[1;34m",
  procedure: "\x1b[35m",
  match: "\x1b[1;4m",
  mismatch: "\x1b[1;31m",
};

function styleOf(m: Machine, { kind, word }: Lexeme): string | undefined {
  if (kind !== "name") return STYLES[kind];
  const entry = m.registry.find(word);
  if (entry?.procedure !== undefined) return STYLES.procedure;
  return entry?.definition !== undefined || isEnd(word, m.wording) ? STYLES.builtIn : undefined;
}

/** The style at each offset of the text. With no `point`, no brackets are marked. */
export function highlight(
  m: Machine,
  text: string,
  point: number | undefined,
  hasColor: boolean,
): (string | undefined)[] {
  const styles = new Array<string | undefined>(text.length);
  const { lexemes } = LogoDocument.of(text, { ...documentOptionsOf(m), isTyped: true });
  for (const lexeme of hasColor ? lexemes : []) {
    styles.fill(styleOf(m, lexeme), lexeme.start, lexeme.end);
  }
  const bracket = lexemes.find(({ kind, start, end, partner }) =>
    (end === point || start === point) && (partner !== undefined || "])}".includes(kind))
  );
  if (bracket?.partner !== undefined) {
    styles[bracket.start] = styles[bracket.partner.start] = STYLES.match;
  } else if (bracket !== undefined && hasColor) styles[bracket.start] = STYLES.mismatch;
  return styles;
}
