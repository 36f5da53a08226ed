/** Runs the readers and writers of CSV and JSON on the streams, waiting and giving way as need be. */
import { toText } from "../data/inputs.ts";
import { LONG_WORD, spendOnText, stepsForScanning } from "../data/limits.ts";
import { isWord } from "../data/values.ts";
import { spendOnStride, type Work } from "../data/work.ts";
import { type FormatReader, PAUSED, WANTS_LINE } from "../formats/reader.ts";
import type { Outcome } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import { type Input, STARVED } from "../streams/input.ts";
import { takeLine, waitForInput } from "./reading.ts";

/** The read stream's reader of this kind, which lasts from one call to the next. */
export function readerOf<Reader extends FormatReader>(
  m: Machine,
  kind: new (m: Machine, input: Input) => Reader,
): Reader {
  const { input, reader: file } = m.streams;
  if (input.format instanceof kind) return input.format;
  const reader = input.format = new kind(m, input);
  if (file !== undefined && isWord(file.name)) reader.name = toText(file.name);
  return reader;
}

/** Outputs the reader's next row or value. */
export function readRecord(m: Machine, reader: FormatReader): Outcome {
  const { input } = reader;
  do {
    const progress = reader.advance();
    if (progress === PAUSED) {
      spendOnStride(m);
      continue;
    }
    if (progress !== WANTS_LINE) return progress;
    const ending = input.lineEnding ?? "\n";
    const line = takeLine(m, input);
    if (line === null) return reader.finish();
    if (line === STARVED) {
      waitForInput(m, input, "line", () => undefined);
      break;
    }
    if (line.length >= LONG_WORD) {
      spendOnText(m, line.length);
      m.fuel -= stepsForScanning(line.length);
    }
    reader.lineNumber = input.lineCount;
    reader.feed(line, ending);
  } while (--m.fuel >= 0 || !m.poll(0));
  return m.suspendIn({ resume: () => readRecord(m, reader), held: reader });
}

export function* writingPieces(m: Machine, pieces: readonly string[]): Work<void> {
  for (const piece of pieces) {
    m.streams.write(piece);
    if ((m.fuel -= stepsForScanning(piece.length)) < 0) yield;
  }
}
