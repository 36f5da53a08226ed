/**
 * Matches what was printed against the lines that a transcript expects.
 *
 * Spaces at the end of a line do not count. `<...>` stands for any text within a line, or for any
 * number of lines if it is alone on its own. That makes the place in the transcript uncertain, so
 * all the rows that could come next are followed together, and nothing is ever tried twice.
 */

export const SKIP = "<...>";

export function skipsLines(pattern: string | undefined): boolean {
  return pattern?.trim() === SKIP;
}

function fits(pattern: string, text: string): boolean {
  const [first, ...pieces] = pattern.split(SKIP);
  const last = pieces.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const piece of pieces) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

export function matchesLine(pattern: string, text: string): boolean {
  return fits(pattern.trimEnd(), text.trimEnd()) || fits(pattern, text);
}

/** How much of a line a prompt accounts for, not counting spaces at its end. Undefined if none. */
export function lengthOfPrompt(pattern: string, prompt: string): number | undefined {
  const text = prompt.trimEnd();
  const skip = pattern.lastIndexOf(SKIP);
  if (skip < 0) return pattern.startsWith(text) ? text.length : undefined;
  for (let end = pattern.length; end >= skip + SKIP.length; end--) {
    if (fits(pattern.slice(0, end), text)) return end;
  }
}

/** The offset at which two lines part. It is never inside a character. */
export function firstDifference(pattern: string, text: string): number {
  let offset = 0;
  for (const char of pattern.split(SKIP, 1)[0]) {
    if (!text.startsWith(char, offset)) break;
    offset += char.length;
  }
  return offset;
}

export interface MatchState {
  /** The rows that could come next, furthest first. There is always one. */
  readonly rows: readonly number[];
  /** How many of the lines were matched on the way to them. */
  readonly matched: number;
}

/** `expected` gives the text of a row, or undefined where nothing more may be printed. */
export function follow(
  expected: (row: number) => string | undefined,
  start: number,
  lines: readonly string[],
): MatchState {
  const reachedFrom = (rows: number[]): number[] => {
    const all = new Set(rows);
    for (const row of all) if (skipsLines(expected(row))) all.add(row + 1);
    return [...all].sort((a, b) => b - a);
  };
  let rows = reachedFrom([start]);
  for (const [matched, line] of lines.entries()) {
    const next = rows.flatMap((row) => {
      const pattern = expected(row);
      if (skipsLines(pattern)) return row;
      return pattern !== undefined && matchesLine(pattern, line) ? row + 1 : [];
    });
    if (next.length === 0) return { rows, matched };
    rows = reachedFrom(next);
  }
  return { rows, matched: lines.length };
}
