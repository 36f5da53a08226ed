/** A procedure's physical lines, numbered as in its file or else from 1, for breakpoints and pauses. */
import { describe, READABLE } from "../data/printer.ts";
import type { Position } from "../machine/evaluating/stack.ts";
import type { Procedure } from "../machine/procedure.ts";
import type { WatchedLine } from "../machine/watching.ts";
import { titleOf } from "../loading/listing.ts";
import type { Machine } from "../machine/machine.ts";
import type { SourceLine } from "../syntax/places.ts";

export interface NumberedLine extends Pick<WatchedLine, "source" | "offset"> {
  readonly number: number;
  readonly text: string;
}

/** So many rows are shown on each side of the one that is running. */
const CONTEXT = 2;

export function rowsOf(lines: readonly SourceLine[]): NumberedLine[] {
  let count = 0;
  return lines.flatMap((source) =>
    (source.text ?? describe(source.list, false, READABLE)).split("\n").map((text, offset) => {
      count++;
      return {
        source,
        offset,
        text,
        number: source.number === undefined ? count : source.number + offset,
      };
    })
  );
}

function isOwnLine(procedure: Procedure | undefined, source: SourceLine): procedure is Procedure {
  return procedure?.lines.includes(source) ?? false;
}

/** The lines around a position, with an arrow at it. */
export function excerptAt(m: Machine, { procedure, line, place }: Position): string[] {
  const source = place?.source ?? line;
  const rows = rowsOf(isOwnLine(procedure, source) ? procedure.lines : [source]);
  const at = rows.findIndex((row) => row.source === source && row.offset === (place?.line ?? 0));
  const shown = rows.slice(Math.max(at - CONTEXT, 0), at + CONTEXT + 1);
  const width = `${shown.at(-1)?.number}`.length;
  const title = isOwnLine(procedure, source) && at < CONTEXT
    ? [`${" ".repeat(width + 4)}${titleOf(m, procedure)}`]
    : [];
  return [
    ...title,
    ...shown.map((row) =>
      `${row === rows[at] ? "->" : "  "} ${`${row.number}`.padStart(width)} ${row.text}`
    ),
  ];
}
