/** The part of a long text that feedback shows, which is what stands around the first difference. */
import { counted } from "../../data/errors.ts";
import type { Mismatch } from "../../testing/replay.ts";

/** `mark` is the offset of the first difference, in the line that has it. */
export interface ShownLine {
  readonly text: string;
  readonly mark?: number;
}

const LINES_AROUND = 6;
const CHARACTERS_AROUND = 100;

export function shortened(text: string, mark?: number): ShownLine {
  const start = Math.max((mark ?? 0) - CHARACTERS_AROUND, 0);
  const end = start + 2 * CHARACTERS_AROUND;
  const lead = start > 0 ? "..." : "";
  return {
    text: `${lead}${text.slice(start, end).toWellFormed()}${text.length > end ? "..." : ""}`,
    mark: mark === undefined ? undefined : mark - start + lead.length,
  };
}

function excerpt(lines: readonly string[], marked?: number, column?: number): ShownLine[] {
  const start = Math.max((marked ?? 0) - LINES_AROUND, 0);
  const end = start + 2 * LINES_AROUND + 1;
  const omitted = (count: number, where: string): ShownLine[] =>
    count > 0 ? [{ text: `(${counted(count, `${where} line`)})` }] : [];
  const isPastEnd = marked === lines.length;
  return [
    ...omitted(start, "earlier"),
    ...lines.slice(start, end).map((text, index) =>
      shortened(text, start + index === marked ? column : undefined)
    ),
    ...omitted(lines.length - end, "more"),
    ...lines.length === 0 ? [{ text: "(nothing)" }] : [],
    ...isPastEnd && lines.length > 0 ? [{ text: "(nothing more)" }] : [],
  ];
}

/** A procedure that only draws has nothing to compare. */
export function hasText({ expected, actual }: Mismatch): boolean {
  return expected.length + actual.length > 0;
}

export function excerptsOf(
  { expected, actual, difference }: Mismatch,
): { expected: ShownLine[]; actual: ShownLine[] } {
  return {
    expected: excerpt(expected, difference?.expectedLine, difference?.column),
    actual: excerpt(actual, difference?.actualLine, difference?.column),
  };
}
