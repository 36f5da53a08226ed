/**
 * Read streams. Reading never blocks: with nothing to give yet it returns {@link STARVED}, and the
 * caller waits on `fill` and tries again. So a file, or a pipe with data buffered, costs no promise.
 */

import type { WriteBuffer } from "./write_buffer.ts";

export const STARVED: unique symbol = Symbol("starved");
export type Starved = typeof STARVED;

/** What the reader is waiting for. A terminal edits lines, and keeps a history of instructions. */
export type Want = "character" | "line" | "instruction";

/** What reads an input as CSV or JSON, and so knows better than it whether any more is to come. */
export interface Format {
  atEnd(): boolean | Starved;
  /** The position has been set, so what was kept of the last line no longer applies. */
  forgetLine(): void;
}

export interface Input {
  /** The number of lines that have been read. */
  readonly lineCount: number;
  /** The characters that ended the last of them, if that is known. */
  readonly lineEnding?: string;
  format?: Format | undefined;
  /** The text that comes next, as far as it is at hand, from up to so many bytes. It stays unread. */
  lookAhead?(most: number): string;
  /** Like `atEnd`, after passing over lines that have none but these ASCII characters. */
  atEndPast?(padding: string): boolean | Starved;
  /** Gives null at the end. */
  readLine(): string | null | Starved;
  /** Chooses between text and a character for each byte, where the two can take turns. */
  readExactBytes?(isExact: boolean): void;
  /** Up to so many characters, as far as they are at hand and one byte each. Perhaps none. */
  readRun?(most: number): string;
  readCharacter(): string | null | Starved;
  /** The first few characters that are at hand, which stay to be read. */
  peek(): string;
  atEnd(): boolean | Starved;
  /** KEYP or LINEP. */
  isReady(want: Want): boolean | Starved;
  /** Resolves when it is worth trying again, or when the signal aborts. */
  fill(want: Want, signal: AbortSignal): Promise<void>;
}

export interface Keyboard extends Input {
  /** Whether a person is typing, and so needs prompts. */
  readonly isInteractive: boolean;
  /** Whether TO may replace a procedure, as it may where definitions are recalled and mended. */
  readonly replacesDefinitions?: boolean;
  /** Shows the prompt for an instruction line, unless the line is on the screen already. */
  prompt?(text: string): void;
  /** Gives up what was entered along with an instruction that failed. May say what that was. */
  abandonEntry?(): string | undefined;
}

/** Text for a pipe or the screen is gathered until there is this much. */
export const WRITE_BUFFER_LENGTH = 16384;

export interface Output {
  /** Present while data may be added to it in place of calling `write`. */
  readonly directBuffer?: WriteBuffer;
  write(text: string): void;
}

/** Resolves when the promise does, or when the signal aborts. */
export function untilAborted(promise: Promise<unknown>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const finish = (): void => resolve();
    signal.addEventListener("abort", finish);
    if (signal.aborted) finish();
    promise.then(finish, reject).finally(() => signal.removeEventListener("abort", finish));
  });
}
