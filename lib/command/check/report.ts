/** Findings as a compiler prints them. */
import type { Finding } from "../../analysis/findings.ts";
import { counted } from "../../data/errors.ts";
import { characterWidth } from "../../streams/cursor.ts";

/** Of a long line, this many characters are shown on each side of where a finding starts. */
const CONTEXT = 80;

/** A program's text must not command the terminal, nor start a line of the report. */
export function harmless(text: string): string {
  return text.replace(/[\t\n]/g, " ").replace(/\p{Cc}/gu, "\ufffd");
}

export function widthOf(chars: readonly string[]): number {
  return chars.reduce((width, char) => width + characterWidth(char), 0);
}

function excerpt({ column, endColumn }: Finding, line: readonly string[]): string[] {
  const at = column - 1;
  const before = at > CONTEXT ? [..."...", ...line.slice(at - CONTEXT, at)] : line.slice(0, at);
  const after = line.slice(at, at + CONTEXT);
  const tail = "~".repeat(Math.max(widthOf(after.slice(0, endColumn - column)) - 1, 0));
  return [
    [...before, ...after, line.length > at + CONTEXT ? "..." : ""].join(""),
    `${" ".repeat(widthOf(before))}^${tail}`,
  ];
}

export function* formatFindings(findings: readonly Finding[]): Generator<string> {
  let [text, characters]: [string, string[]] = ["", []];
  for (const finding of findings) {
    const { file, line, column, severity, message, hints } = finding;
    if (finding.text !== text) characters = [...harmless(text = finding.text)];
    const details = [...excerpt(finding, characters), ...hints.map(harmless)];
    yield `${harmless(`${file}:${line}:${column}: ${severity}: ${message}`)}\n` +
      details.map((detail) => `  ${detail}\n`).join("");
  }
}

export function summary(findings: readonly Finding[]): string {
  const counts = (["error", "warning"] as const).map((kind) => {
    const count = findings.filter(({ severity }) => severity === kind).length;
    return count === 0 ? `no ${kind}s` : counted(count, kind);
  });
  return `Found ${counts.join(" and ")}.\n`;
}
