/** Breaks an entry into the rows that it takes on a terminal. */
import { characterWidth } from "../../lib/streams/cursor.ts";

export interface Content {
  readonly text: string;
  readonly point: number;
  /** What stands before each line, such as its prompt. */
  readonly leads: readonly string[];
  /** The escape sequence for each offset of the text, if it has one. */
  readonly styles: readonly (string | undefined)[];
  /** The sequence that ends a style. */
  readonly plain: string;
}

export interface Row {
  /** Its characters, with their escape sequences. */
  styled: string;
  /** The columns that it fills. */
  readonly start: number;
  end: number;
  /** Whether the terminal gets here by itself, on filling the row above. */
  readonly isWrapped: boolean;
}

export interface ScreenPlace {
  readonly row: number;
  readonly column: number;
}

export function emptyRow(start: number, isWrapped = false): Row {
  return { styled: "", start, end: start, isWrapped };
}

/** Control characters would move the cursor. */
export function visible(text: string): string {
  return text.replace(/\p{Cc}/gu, (char) => char === "\t" || char === "\n" ? " " : "?");
}

/** `start` is the column at which the first row begins. */
export function layOut(
  { text, point, leads, styles, plain }: Content,
  start: number,
  width: number,
): { rows: Row[]; cursor: ScreenPlace } {
  let row = emptyRow(start);
  const rows = [row];
  let cursor: ScreenPlace = { row: 0, column: start };
  let current: string | undefined;

  function restyle(style: string | undefined): void {
    if (style !== current) row.styled += (current === undefined ? "" : plain) + (style ?? "");
    current = style;
  }
  function startRow(isWrapped: boolean): void {
    restyle(undefined);
    rows.push(row = emptyRow(0, isWrapped));
  }
  function makeRoom(columns: number, offset?: number): void {
    if (row.end + columns > width) startRow(true);
    if (offset === point) cursor = { row: rows.length - 1, column: row.end };
  }
  function put(char: string, offset?: number): void {
    const columns = characterWidth(char);
    makeRoom(columns, offset);
    restyle(offset === undefined ? undefined : styles[offset]);
    row.styled += char;
    row.end += columns;
  }

  let offset = 0;
  for (const [index, line] of text.split("\n").entries()) {
    if (index > 0) startRow(false);
    for (const char of visible(leads[index] ?? "")) put(char);
    for (const char of visible(line)) {
      put(char, offset);
      offset += char.length;
    }
    if (offset++ === point) makeRoom(1, point);
  }
  restyle(undefined);
  return { rows, cursor };
}
