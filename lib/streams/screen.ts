import type { Color } from "../data/color.ts";
import { withoutStandout } from "../data/words.ts";
import type { Sink } from "../host/host.ts";
import { Allowance } from "./allowance.ts";
import { Cursor } from "./cursor.ts";
import { decodeAs, encode, endOfLastLine } from "./encoding.ts";
import { type Output, WRITE_BUFFER_LENGTH } from "./input.ts";
import { WriteBuffer } from "./write_buffer.ts";

export type { Sink };

function sendExact(sink: Sink, bytes: Uint8Array): void {
  if (sink.bytes === undefined) sink(decodeAs("bytes", bytes));
  else sink.bytes(bytes);
}

/**
 * Standard output, with no escape sequences: a pipe, a dumb terminal or an embedder's callback.
 * The cursor is tracked all the same. A real terminal's screen extends this.
 */
export class Screen implements Output {
  /** The dribble file. */
  transcript: Output | undefined;
  readonly cursor: Cursor = new Cursor();
  margins: readonly [number, number] = [0, 0];
  allowance: Allowance = new Allowance(Infinity);
  /** Called when the program ought to wait for `drained`. */
  onBacklog: (() => void) | undefined;
  readonly #sink: Sink;
  readonly #errorSink: Sink;
  readonly #flushesLines: boolean;
  #unsent = "";
  /** What was printed after the unsent text. */
  readonly #bytes = new WriteBuffer(WRITE_BUFFER_LENGTH, () => this.#sendBytes());
  /** Bytes that are not text. While any wait here, no text does. */
  readonly #exact = new WriteBuffer(0, () => {});

  constructor(sink: Sink, errorSink: Sink, buffering: "line" | "block") {
    this.#sink = sink;
    this.#errorSink = errorSink;
    this.#flushesLines = buffering === "line";
  }

  get showsStandout(): boolean {
    return false;
  }

  get directBuffer(): WriteBuffer | undefined {
    const isPlain = !this.#flushesLines && this.transcript === undefined && this.margins[0] === 0;
    return isPlain && !this.allowance.isLimited && this.#exact.count === 0
      ? this.#bytes
      : undefined;
  }

  /** Saves turning the bytes into text and back, where the sink can take them. */
  #sendBytes(): void {
    const { bytes: send } = this.#sink;
    if (send === undefined || this.#unsent !== "") return this.flush();
    // Stopping at the end of a line lets several programs append their output to one file.
    const end = endOfLastLine("utf-8", this.#bytes.contents) || this.#bytes.count;
    this.#bytes.take((bytes) => {
      this.cursor.advanceOver(bytes);
      if (send(bytes)) this.onBacklog?.();
    }, end);
  }

  #takeBytes(): void {
    if (this.#bytes.count === 0) return;
    this.#bytes.take((bytes) => this.#unsent += decodeAs("utf-8", bytes));
  }

  write(text: string): void {
    if (this.directBuffer?.addText(text)) return;
    if (this.#exact.count > 0) this.flush();
    this.#takeBytes();
    const [left] = this.margins;
    const indented = left === 0 ? text : text.replaceAll("\n", `\n${" ".repeat(left)}`);
    this.allowance.writeText(indented, (part) => this.#unsent += part);
    this.transcript?.write(text);
    if (this.#unsent.length >= WRITE_BUFFER_LENGTH || (this.#flushesLines && text.includes("\n"))) {
      this.flush();
    }
  }

  writeError(text: string): void {
    this.flush();
    this.allowance.writeText(withoutStandout(text), (part) => this.#send(this.#errorSink, part));
  }

  /** Each character stands for a byte. Margins, the cursor and the dribble know nothing of them. */
  writeExact(text: string, stream: "output" | "error"): void {
    if (stream === "error" || this.#exact.count === 0) this.flush();
    this.allowance.writeBytes(encode("bytes", withoutStandout(text)), "bytes", (bytes) => {
      if (stream === "error") sendExact(this.#errorSink, bytes);
      else this.#exact.addBytes(bytes);
    });
    if (this.#exact.count >= WRITE_BUFFER_LENGTH || (this.#flushesLines && text.includes("\n"))) {
      this.flush();
    }
  }

  /** Settles when the reader has taken all that was flushed. Undefined if it has already. */
  drained(): Promise<void> | undefined {
    return this.#sink.drained?.();
  }

  flush(): void {
    this.#exact.take((bytes) => sendExact(this.#sink, bytes));
    this.#takeBytes();
    const text = this.#unsent;
    if (text === "") return;
    this.#unsent = "";
    this.cursor.advance(text);
    this.#send(this.#sink, this.render(text));
  }

  #send(sink: Sink, text: string): void {
    if (sink.queue === undefined) sink(text);
    else if (sink.queue(text)) this.onBacklog?.();
  }

  /** What to send for a piece of printed text. */
  protected render(text: string): string {
    return withoutStandout(text);
  }

  /** Coordinates are relative to the margins. */
  moveTo(x: number, y: number): void {
    this.flush();
    this.cursor.column = Math.min(x + this.margins[0], this.cursor.width - 1);
    this.cursor.row = Math.min(y + this.margins[1], this.cursor.height - 1);
  }

  clear(): void {
    this.moveTo(0, 0);
  }

  /** Brings `cursor` up to date. There is a promise if that means asking the terminal. */
  locate(): Promise<void> | undefined {
    this.flush();
    return undefined;
  }

  /** The columns and rows that text may use. */
  get size(): readonly [number, number] {
    return [80, 24];
  }

  // The rest mean nothing on a screen without escape sequences.

  /** Null is the terminal's own colour. */
  setColors(_foreground: Color | null, _background?: Color | null): void {}

  showCursor(_isShown: boolean): void {}

  /** Shows a frame that has been held back until it is whole. */
  present(): void {}

  /** Has a picture leave room for this text, until it is called with none. */
  makeRoomFor(_text: string): void {}
}
