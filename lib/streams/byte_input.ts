/**
 * Lines and characters from a window of bytes, shared by files and pipes. Positions stay exact
 * because bytes are only decoded as they are taken.
 */
import { type Meter, spendOnText } from "../data/limits.ts";
import { claimedLength, decode, decodeAs, type Encoding, sequenceLength } from "./encoding.ts";
import { type Format, type Input, STARVED, type Starved, type Want } from "./input.ts";
import { WindowText } from "./window_text.ts";

const LF = 10;
export const CR = 13;
/** DOS editors end a file with this. */
const CONTROL_Z = 26;
/** A longer line is not taken for a blank one, since it would be looked through again and again. */
const LONGEST_BLANK_LINE = 65536;

export abstract class ByteInput implements Input {
  lineCount = 0;
  lineEnding = "\n";
  format: Format | undefined;
  /** Bytes in a code unit of the encoding. */
  protected unitSize = 1;
  #encoding: Encoding = "utf-8";
  readonly #meter: Meter;
  #bytes = new Uint8Array(0);
  #start = 0;
  /** The end of what may be read. A last Ctrl-Z is held back until something follows it. */
  #end = 0;
  #filled = 0;
  /** Bytes after the start that are known to hold no line ending. */
  #scanned = 0;
  /** Undefined until it is needed. */
  #decoded: WindowText | undefined;
  /** A line ended in CR, and a pipe has yet to tell whether LF follows. */
  #skipsLineFeed = false;

  constructor(meter: Meter) {
    this.#meter = meter;
  }

  /** Adds to the window, and tells whether there was anything to add. */
  protected abstract more(): boolean | Starved;
  abstract fill(want: Want, signal: AbortSignal): Promise<void>;

  /** Bytes that have been added but not taken. */
  protected get buffered(): Uint8Array {
    return this.#bytes.subarray(this.#start, this.#filled);
  }

  protected get bufferedCount(): number {
    return this.#filled - this.#start;
  }

  protected get encoding(): Encoding {
    return this.#encoding;
  }

  protected set encoding(encoding: Encoding) {
    this.#encoding = encoding;
    this.unitSize = encoding.startsWith("utf-16") ? 2 : 1;
    this.#scanned = 0;
    this.#noteWindow();
  }

  #noteWindow(): void {
    const size = this.unitSize;
    const end = this.#filled - this.bufferedCount % size;
    const endsText = this.#encoding !== "bytes" && end > this.#start &&
      this.#unitAt(end - size) === CONTROL_Z;
    this.#end = endsText ? end - size : end;
    this.#decoded = undefined;
  }

  /** Has `read` put up to `most` bytes at the end of the window. Gives how many it did. */
  protected extend(most: number, read: (into: Uint8Array) => number): number {
    const kept = this.bufferedCount;
    if (kept + most > this.#bytes.length) {
      const grown = new Uint8Array(kept * 2 + most);
      grown.set(this.buffered);
      this.#bytes = grown;
    } else if (this.#start > 0) this.#bytes.copyWithin(0, this.#start, this.#filled);
    this.#start = 0;
    this.#filled = kept;
    this.#noteWindow();
    const count = read(this.#bytes.subarray(kept, kept + most));
    this.#filled += count;
    this.#noteWindow();
    if (this.#skipsLineFeed && this.#end > 0) {
      this.#skipsLineFeed = false;
      this.#skipLineFeed();
    }
    return count;
  }

  /** Just after a CR. */
  #skipLineFeed(): void {
    if (this.#start >= this.#end || this.#unitAt(this.#start) !== LF) return;
    this.#start += this.unitSize;
    this.lineEnding = "\r\n";
  }

  protected discard(): void {
    this.#start =
      this.#end =
      this.#filled =
      this.#scanned =
        0;
    this.#noteWindow();
  }

  #unitAt(index: number): number {
    const bytes = this.#bytes;
    if (this.unitSize === 1) return bytes[index];
    const [low, high] = this.#encoding === "utf-16le" ? [index, index + 1] : [index + 1, index];
    return bytes[low] | bytes[high] << 8;
  }

  /** Where the first line ending is, or else the end of the window. */
  #findLineEnd(): number {
    const bytes = this.#bytes;
    const end = this.#end;
    let index = this.#start + this.#scanned;
    if (this.#encoding === "bytes") { while (index < end && bytes[index] !== LF) index++; }
    else if (this.unitSize === 1) {
      for (; index < end; index++) {
        const byte = bytes[index];
        if (byte <= CR && (byte === LF || byte === CR)) break;
      }
    } else while (index < end && ![LF, CR].includes(this.#unitAt(index))) index += 2;
    this.#scanned = index - this.#start;
    return index;
  }

  #text(): WindowText {
    return this.#decoded ??= new WindowText(this.#encoding, this.#bytes.subarray(0, this.#end));
  }

  /** The same as `#findLineEnd` for the usual file, and far quicker. Otherwise -1. */
  #findLineFeed(): number {
    // A long line comes in many parts, and decoding it afresh for each would take too long.
    const text = this.#scanned === 0 ? this.#text() : this.#decoded;
    return text?.hasPlainLines ? text.nextLineFeed(this.#start) : -1;
  }

  #take(end: number): string {
    const start = this.#start;
    this.#start = end;
    this.#scanned = 0;
    return this.#text().between(start, end) ??
      decode(this.encoding, this.#bytes.subarray(start, end));
  }

  readLine(): string | null | Starved {
    const feed = this.#findLineFeed();
    if (feed < 0) return this.#readAnyLine();
    const line = this.#take(feed);
    this.#start++;
    this.lineCount++;
    this.lineEnding = "\n";
    return line;
  }

  #readAnyLine(): string | null | Starved {
    for (;;) {
      const stop = this.#findLineEnd();
      const size = this.unitSize;
      const ending = stop < this.#end ? this.#unitAt(stop) : undefined;
      if (ending === undefined || (ending === CR && stop + size === this.#end)) {
        const length = this.#scanned / size;
        if (length > this.#meter.limits.wordLength) this.discard();
        spendOnText(this.#meter, length);
        const more = this.more();
        if (more === true) continue;
        if (ending === undefined && more === STARVED) return STARVED;
        if (ending === undefined && this.#start === this.#end) return null;
        this.#skipsLineFeed = more === STARVED;
      }
      const line = this.#take(this.#start + this.#scanned);
      if (ending !== undefined) this.#start += size;
      this.lineEnding = ending === CR ? "\r" : "\n";
      if (ending === CR) this.#skipLineFeed();
      this.lineCount++;
      return line;
    }
  }

  /** Tries to have `count` bytes ready, and tells whether there are. */
  #ensure(count: number): boolean | Starved {
    while (this.#end - this.#start < count) {
      const more = this.more();
      if (more !== true) return more;
    }
    return true;
  }

  readRun(most: number): string {
    if (!this.#text().isAscii && this.#encoding !== "bytes") return "";
    const run = this.#take(Math.min(this.#start + most, this.#end));
    for (let at = run.indexOf("\n"); at >= 0; at = run.indexOf("\n", at + 1)) this.lineCount++;
    return run;
  }

  peek(): string {
    return decodeAs(this.unitSize === 1 ? "bytes" : this.encoding, this.buffered.subarray(0, 32));
  }

  readCharacter(): string | null | Starved {
    if (this.#start >= this.#end || this.unitSize !== 1) return this.#readAnyCharacter();
    const byte = this.#bytes[this.#start];
    if (byte > 0x7f || byte === LF) return this.#readAnyCharacter();
    this.#start++;
    this.#scanned = 0;
    return String.fromCharCode(byte);
  }

  #readAnyCharacter(): string | null | Starved {
    const ready = this.#start < this.#end || this.#ensure(1);
    if (ready !== true) return ready === STARVED ? STARVED : null;
    const unit = this.#unitAt(this.#start);
    const size = this.unitSize;
    if (unit < 0x80 || this.#encoding === "bytes") {
      this.#start += size;
      this.#scanned = 0;
      if (unit === LF) this.lineCount++;
      return String.fromCharCode(unit);
    }
    let length = size;
    if (this.encoding === "utf-8") {
      if (this.#ensure(claimedLength(unit)) === STARVED) return STARVED;
      length = sequenceLength(this.#bytes, this.#start, this.#end) || 1;
    } else if ((unit & 0xfc00) === 0xd800) {
      const paired = this.#ensure(4);
      if (paired === STARVED) return STARVED;
      if (paired && (this.#unitAt(this.#start + 2) & 0xfc00) === 0xdc00) length = 4;
    }
    return this.#take(this.#start + length);
  }

  atEnd(): boolean | Starved {
    const ready = this.#start < this.#end || this.#ensure(1);
    return ready === STARVED ? STARVED : !ready;
  }

  atEndPast(padding: string): boolean | Starved {
    for (let offset = 0; offset < LONGEST_BLANK_LINE;) {
      const ready = this.#ensure(offset + 1);
      if (ready !== true) return ready === STARVED ? STARVED : true;
      const unit = this.#unitAt(this.#start + offset);
      if (unit === LF || unit === CR) {
        this.readLine();
        offset = 0;
      } else if (padding.includes(String.fromCharCode(unit))) offset += this.unitSize;
      else break;
    }
    return false;
  }

  lookAhead(most: number): string {
    this.#ensure(most);
    const end = Math.min(this.#start + most, this.#end);
    return decode(this.encoding, this.#bytes.subarray(this.#start, end));
  }

  isReady(): boolean | Starved {
    return this.#ensure(1);
  }
}
