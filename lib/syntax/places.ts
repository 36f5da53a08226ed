/**
 * Where things were written.
 *
 * An error names the instruction line that was running. Where that takes several physical lines,
 * the reader builds its lists from cells that know their own place, and the parser passes those on
 * to the tree. So a list names its own line, wherever it is run. Other cells cost nothing extra.
 */
import { Cons, type List, type Value } from "../data/values.ts";

/** Offsets in a text, in UTF-16 units: from `start` up to `end`. */
export interface TextSpan {
  readonly start: number;
  readonly end: number;
}

/** An instruction line, with what is known of where it was typed. */
export interface SourceLine {
  readonly list: List;
  /** The physical lines as typed, joined by newlines. DEFINE gives no text. */
  readonly text?: string;
  readonly file?: string;
  /** The number of the first physical line. */
  readonly number?: number;
}

/** One that the reader made. */
export interface TypedLine extends SourceLine {
  readonly text: string;
}

/** One of the physical lines of an instruction line, by its index, for a report. */
export function physicalLineOf(
  { list, text, file, number }: SourceLine,
  index: number,
): SourceLine {
  return {
    list,
    text: text?.split("\n", index + 1)[index],
    file,
    number: number && number + index,
  };
}

/** A stretch of a word that was written in one way: plainly, between bars, or as an escape. */
export interface WordPart {
  /** Where it is in the word as that was read, and how long it is there. */
  readonly index: number;
  length: number;
  readonly start: number;
  end: number;
}

/**
 * Of a member of a list, or of one token of a word. Offsets are in the document, if it is from one,
 * and otherwise in the text of `source`. A list's place takes in both its brackets.
 */
export interface Place extends TextSpan {
  readonly source: SourceLine;
  /** Physical lines from the start of `source` to that of the member. */
  readonly line: number;
  /** Only for a word that is not written just as it reads. */
  readonly parts?: readonly WordPart[] | undefined;
}

export class PlacedCell extends Cons {
  constructor(first: Value, readonly place: Place) {
    super(first, null);
  }
}

/** Where a cell's member was written, if the reader noted that. */
export function placeOf(cell: Cons): Place | undefined {
  // The parser asks this of every cell, and `instanceof` is slower.
  return (cell as Partial<PlacedCell>).place;
}

/** The index of the last item whose key is no more than `most`, or 0. The keys must be in order. */
export function lastIndexUpTo<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => number,
  most: number,
): number {
  let low = 0;
  for (let high = items.length - 1; low < high;) {
    const middle = low + high + 1 >> 1;
    if (keyOf(items[middle]) <= most) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The place of a word's characters `from` up to `to`, with the bars and backslashes that spell them. */
export function placeWithin(place: Place, from: number, to: number): Place {
  const { source, line, start, parts } = place;
  if (parts === undefined) return { source, line, start: start + from, end: start + to };
  const first = parts[lastIndexUpTo(parts, (part) => part.index, from)];
  let index = lastIndexUpTo(parts, (part) => part.index, to);
  // A part that starts at `to` is the next token's, unless it is a pair of empty bars.
  if (index > 0 && parts[index].index === to && parts[index].length > 0) index--;
  const last = parts[index];
  return {
    source,
    line,
    start: from === 0 ? start : first.start + from - first.index,
    end: to === last.index + last.length ? last.end : last.start + to - last.index,
  };
}
