/** What the picture formats that are text have in common. */
import type { ReadonlyDrawing } from "../drawing.ts";
import type { ImageWriter } from "./export.ts";
import { type DrawingPiece, DrawingReader } from "../drawing_reader.ts";
import type { DrawingWork } from "../work.ts";

/** A format. An instance writes one drawing, and may remember what it has written. */
export interface TextFormat {
  /** It is asked for last, so it is where the background belongs. */
  head(drawing: ReadonlyDrawing): string;
  /** Gives text a few thousand numbers at a time. */
  serialize(piece: DrawingPiece): Iterable<string>;
  tail(): string;
}

/** Numbers to write at a time: whole points, and whole runs. */
const BATCH = 3000;
const CHUNK_LENGTH = 1 << 16;

/** XML has no way to write most of these. */
const UNWRITABLE = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

export function printable(text: string): string {
  return text.replace(UNWRITABLE, " ");
}

/** To two decimal places. Whole numbers turn into text far more quickly than fractions do. */
export function rounded(number: number): string {
  const hundredths = Math.round(number * 100);
  const size = Math.abs(hundredths);
  const fraction = size % 100;
  const whole = `${hundredths < 0 ? "-" : ""}${(size - fraction) / 100}`;
  if (fraction === 0) return whole;
  if (fraction % 10 === 0) return `${whole}.${fraction / 10}`;
  return `${whole}${fraction < 10 ? ".0" : "."}${fraction}`;
}

/** Writes a long array of numbers in groups, each of which `serialize` gets the index of. */
export function* inBatches(
  numbers: readonly number[],
  groupSize: number,
  serialize: (index: number) => string,
  [from, to] = [0, numbers.length],
): Iterable<string> {
  for (let index = from; index < to;) {
    let text = "";
    for (const end = Math.min(index + BATCH, to); index < end; index += groupSize) {
      text += serialize(index);
    }
    yield text;
  }
}

/** Gathers text as UTF-8, since a picture can be longer than a string may be. */
export class TextChunks {
  readonly #encoder = new TextEncoder();
  readonly #chunks: Uint8Array[] = [];
  #pending = "";

  /** Tells whether a chunk was filled, which is a good time for a pause. */
  add(text: string): boolean {
    if ((this.#pending += text).length < CHUNK_LENGTH) return false;
    this.#chunks.push(this.#encoder.encode(this.#pending));
    this.#pending = "";
    return true;
  }

  between(head: string, tail: string): Uint8Array[] {
    const encoder = this.#encoder;
    return [encoder.encode(head), ...this.#chunks, encoder.encode(this.#pending + tail)];
  }
}

const PIECES_PER_PAUSE = 5000;

export class TextWriter implements ImageWriter {
  readonly #reader = new DrawingReader();
  readonly #start: () => TextFormat;
  #format: TextFormat;
  #text = new TextChunks();
  /** What is left of the piece that is being written. */
  #rest: Iterator<string> | undefined;

  constructor(start: () => TextFormat) {
    this.#start = start;
    this.#format = start();
  }

  *catchUp(drawing: ReadonlyDrawing): DrawingWork {
    for (let count = 1;; count++) {
      if (this.#reader.restarts(drawing)) {
        [this.#format, this.#text, this.#rest] = [this.#start(), new TextChunks(), undefined];
      }
      const step = this.#rest?.next();
      if (step?.done === false) {
        if (this.#text.add(step.value)) yield;
        continue;
      }
      const piece = this.#reader.next();
      if (piece === undefined) return;
      this.#rest = this.#format.serialize(piece)[Symbol.iterator]();
      if (count % PIECES_PER_PAUSE === 0) yield;
    }
  }

  *finish(drawing: ReadonlyDrawing): DrawingWork<Uint8Array[]> {
    for (let step = this.#rest?.next(); step?.done === false; step = this.#rest?.next()) {
      if (this.#text.add(step.value)) yield;
    }
    return this.#text.between(this.#format.head(drawing), this.#format.tail());
  }
}
