/**
 * What the readers of CSV and JSON have in common.
 *
 * A reader is given the lines of an input one by one, and keeps its place in fields of its own. So
 * it can stop at the end of a line, or after a stride of work inside one, and never goes over any
 * text twice. lib/io/records.ts drives it. No library is used: @std/csv drops a CR inside
 * quotes and cannot hand back a stream after one row, and JSON.parse rounds long numbers, reorders
 * keys and cannot be paused. docs/performance.md has the times of the streaming ones.
 */
import { Fault } from "../data/errors.ts";
import type { Value } from "../data/values.ts";
import type { Format, Input, Starved } from "../streams/input.ts";

/** The reader has done a stride of work, and has more to do on the same line. */
export const PAUSED: unique symbol = Symbol("paused");
export const WANTS_LINE: unique symbol = Symbol("wants a line");
export type ReadingResult = Value | typeof PAUSED | typeof WANTS_LINE;

export abstract class FormatReader implements Format {
  /** The file's name, for messages. */
  name: string | undefined;
  /** The input's count of lines when the reader last took one. */
  lineNumber = 0;

  constructor(readonly input: Input) {}

  /** The data so far, which count towards the memory limit. */
  abstract readonly held: unknown;
  /** The characters that a line may hold and still count as blank, if blank lines are passed over. */
  protected abstract readonly padding: string | undefined;

  /** Takes the next line. `ending` is that of the line before. */
  abstract feed(line: string, ending: string): void;
  abstract advance(): ReadingResult;
  /** The result if a line is wanted and there is none. */
  abstract finish(): Value;
  abstract forgetLine(): void;

  atEnd(): boolean | Starved {
    const { input, padding } = this;
    // Once something else has read a line, blank ones may matter again.
    const skips = padding !== undefined && input.lineCount === this.lineNumber;
    if (!skips || input.atEndPast === undefined) return input.atEnd();
    const answer = input.atEndPast(padding);
    this.lineNumber = input.lineCount;
    return answer;
  }

  /** Error 18. The cause is in the message, so that a script which catches it can pass it on. */
  protected damaged(format: string, where: string, cause: string): Fault {
    const file = this.name === undefined ? "" : ` in ${this.name}`;
    return new Fault(18, `I can't read the ${format}${file}: ${where}${cause}`);
  }
}

const LONGEST_EXCERPT = 40;

/** Text from a file as a message quotes it: short, on one line, and with no control characters. */
export function excerpt(text: string): string {
  const start = text.slice(0, LONGEST_EXCERPT).toWellFormed();
  const shown = start.replace(/\p{Cc}/gu, (char) => {
    return `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
  return `"${shown}${text.length > LONGEST_EXCERPT ? "..." : ""}"`;
}
