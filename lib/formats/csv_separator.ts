/** Works out what separates the fields of a CSV file. */
import type { Meter } from "../data/limits.ts";
import { CsvRow } from "./csv_row.ts";

/** In the order that settles a tie: text has more commas in it than semicolons, and few tabs. */
export const SEPARATORS = ["\t", ";", ","] as const;

export const SAMPLE_LENGTH = 8192;
const SAMPLE_LINES = 30;

/** The separator that a line such as `sep=;` gives. Excel may have added quotes and empty fields. */
export function declaredSeparator(line: string): string | undefined {
  return /^"?sep=([^"])"?[,;\t]*$/i.exec(line)?.[1];
}

/** A row as one separator divides it. */
interface Shape {
  readonly width: number;
  /** Whether its quotes are in odd places, as they are if the separator is inside them. */
  readonly isDoubtful: boolean;
}

function shapesOf(meter: Meter, lines: readonly string[], separator: string): Shape[] {
  const row = new CsvRow(meter, { allowsSpaces: true, notesBareQuotes: true });
  const shapes: Shape[] = [];
  let state = "whole";
  for (const line of lines) {
    if (state === "open") row.continueWith("\n", line);
    else row.start(line, separator);
    do state = row.advance(); while (state === "paused");
    if (state === "whole") shapes.push({ width: row.fields.length, isDoubtful: row.hasBareQuote });
  }
  // A row that the sample cuts short still shows which separator its quote followed.
  if (state === "open") shapes.push({ width: row.fields.length + 1, isDoubtful: row.hasBareQuote });
  return shapes;
}

/** How many rows agree on a width of more than one field. Doubtful ones only settle a tie. */
function agreement(shapes: readonly Shape[]): number {
  const scores = shapes.map(({ width }, index) => {
    const alike = shapes.filter((one) => one.width === width);
    // One semicolon, somewhere down a single column, is only text.
    if (width === 1 || (alike.length === 1 && index > 0)) return 0;
    return alike.filter((one) => !one.isDoubtful).length * SAMPLE_LINES + alike.length;
  });
  return Math.max(0, ...scores);
}

/**
 * The separator by which most rows come out equally wide, so that a title or a decimal comma does
 * not mislead. `ahead` is the text after the line. Undefined if there is too little to go by.
 */
export function guessSeparator(meter: Meter, line: string, ahead: string): string | undefined {
  // What follows the last line ending may be only part of a line.
  const later = ahead.split(/\r\n?|\n/, SAMPLE_LINES).slice(0, -1).filter((one) => one !== "");
  const lines = [line.slice(0, SAMPLE_LENGTH), ...later];
  // The limit on lists is for the program's data, and a wrong guess is none.
  const unlimited = { limits: { ...meter.limits, listLength: Infinity }, fuel: 0 };
  const shapes = SEPARATORS.map((separator) => shapesOf(unlimited, lines, separator));
  const scores = shapes.map(agreement);
  const best = Math.max(...scores);
  if (best > 0) return SEPARATORS[scores.indexOf(best)];
  const isOneColumn = shapes.every(({ length }) => length > 2);
  return isOneColumn ? "," : undefined;
}
