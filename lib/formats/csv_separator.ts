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

/** The number of fields in each row that can be read with a separator. */
function widthsOf(meter: Meter, lines: readonly string[], separator: string): number[] {
  const row = new CsvRow(meter, true);
  const widths: number[] = [];
  let state = "whole";
  for (const line of lines) {
    if (state === "open") row.continueWith("\n", line);
    else row.start(line, separator);
    do state = row.advance(); while (state === "paused");
    // A row that the sample cuts short still shows which separator its quote followed.
    const isCut = state === "open" && widths.length === 0 && line === lines.at(-1);
    if (state === "whole" || isCut) widths.push(row.fields.length + Number(isCut));
  }
  return widths;
}

/** How many rows agree on a width of more than one field. */
function agreement(widths: readonly number[]): number {
  const counts = widths.map((width) =>
    width > 1 ? widths.filter((one) => one === width).length : 0
  );
  // One semicolon, somewhere down a single column, is only text.
  return Math.max(0, ...counts.filter((count, index) => count > 1 || index === 0));
}

/**
 * The separator by which most rows come out equally wide, so that a title or a decimal comma does
 * not mislead. `ahead` is the text after the line. Undefined if no separator shows.
 */
export function guessSeparator(meter: Meter, line: string, ahead: string): string | undefined {
  const lines = [line.slice(0, SAMPLE_LENGTH), ...ahead.split(/\r\n?|\n/, SAMPLE_LINES)];
  // The limit on lists is for the program's data, and a wrong guess is none.
  const unlimited = { limits: { ...meter.limits, listLength: Infinity }, fuel: 0 };
  const scores = SEPARATORS.map((separator) => agreement(widthsOf(unlimited, lines, separator)));
  const best = Math.max(...scores);
  return best > 0 ? SEPARATORS[scores.indexOf(best)] : undefined;
}
