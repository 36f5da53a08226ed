/** A program's marks as text for the terminal, and as data for --json. */
import type { LogoError } from "../../data/errors.ts";
import type { Note } from "../../testing/loading.ts";
import type { Marks, TestVerdict } from "../../testing/marking.ts";
import type { Mismatch } from "../../testing/replay.ts";
import { formatFindings, harmless, widthOf } from "../check/report.ts";
import { formatError } from "../../help/report.ts";
import { excerptsOf, hasText, shortened, type ShownLine } from "./excerpt.ts";

const MOST_FINDINGS = 20;
const MOST_ERROR_LINES = 20;
/** Of what a program printed, --json has this much beyond the first difference. */
const LINES_IN_DATA = 100;
const CHARACTERS_IN_DATA = 10_000;

export function scoreOf({ passed, verdicts }: Marks): string {
  return `passed ${passed} of ${verdicts.length}`;
}

export function errorLines(error: LogoError): string[] {
  const lines = formatError(error).trimEnd().split("\n", MOST_ERROR_LINES);
  return lines.map((line) => shortened(line).text);
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function labelled(label: string, lines: readonly ShownLine[]): string[] {
  return lines.flatMap(({ text, mark }, index) => {
    const margin = (index === 0 ? label : "").padEnd(10);
    if (mark === undefined) return [margin + text];
    return [margin + text, `${" ".repeat(10 + widthOf([...harmless(text.slice(0, mark))]))}^`];
  });
}

function mismatchLines(mismatch: Mismatch): string[] {
  const { expected, actual } = excerptsOf(mismatch);
  return [
    `? ${shortened(mismatch.instruction).text}`,
    mismatch.message,
    ...hasText(mismatch) ? [...labelled("expected:", expected), ...labelled("got:", actual)] : [],
    ...mismatch.error
      ? labelled("error:", errorLines(mismatch.error).map((text) => ({ text })))
      : [],
  ];
}

export function verdictLines({ test, failure }: TestVerdict): string[] {
  if (failure === undefined) return [`pass  ${test.name}`];
  const details = failure.kind === "drawing" ? [failure.message] : mismatchLines(failure);
  return [`FAIL  ${test.name}`, ...indented(indented(indented(details)))].map(harmless);
}

function noteLines({ line, text, message, error }: Note): string[] {
  return [
    `line ${line}: ${shortened(text).text}`,
    ...indented(error ? errorLines(error) : [message]),
  ];
}

export function findingLines({ findings }: Marks): string[] {
  const lines = [...formatFindings(findings.slice(0, MOST_FINDINGS))].join("").split("\n");
  const more = findings.length - MOST_FINDINGS;
  return [...lines.slice(0, -1), ...more > 0 ? [`(${more} more)`] : []];
}

export function headline(marks: Marks): string {
  return `${harmless(`${marks.file}: ${scoreOf(marks)}`)}\n`;
}

/** All that comes from a program is indented, so that it cannot pass for a headline. */
export function formatMarks(marks: Marks): string {
  const section = (title: string, lines: string[]): string[] =>
    lines.length === 0 ? [] : [title, ...indented(lines)];
  const lines = [
    ...marks.verdicts.flatMap(verdictLines),
    ...section("While loading, these were passed over:", marks.notes.flatMap(noteLines)),
    ...section("The checker found:", findingLines(marks)),
  ];
  const problem = marks.problem === undefined ? [] : [marks.problem];
  return headline(marks) +
    indented([...problem, ...lines]).map((line) => `${harmless(line).trimEnd()}\n`).join("");
}

function errorData(error: LogoError | undefined): object | undefined {
  return error &&
    { code: error.code, message: error.message, hints: error.hints, trace: error.trace };
}

function failureData(failure: TestVerdict["failure"]): object | undefined {
  if (failure === undefined || failure.kind === "drawing") return failure;
  const { actualLine = 0, column = 0 } = failure.difference ?? {};
  const actual = failure.actual.slice(0, actualLine + LINES_IN_DATA)
    .map((line) => line.slice(0, column + CHARACTERS_IN_DATA).toWellFormed());
  return { ...failure, actual, error: errorData(failure.error) };
}

export function marksData({ file, problem, passed, verdicts, notes, findings }: Marks): object {
  return {
    file,
    problem,
    passed,
    total: verdicts.length,
    tests: verdicts.map(({ test: { name, line }, failure }) => ({
      name,
      line,
      passed: failure === undefined,
      failure: failureData(failure),
    })),
    notes: notes.map((note) => ({ ...note, error: errorData(note.error) })),
    findings,
  };
}
