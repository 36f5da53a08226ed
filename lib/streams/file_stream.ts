import type { Meter } from "../data/limits.ts";
import { withoutStandout } from "../data/words.ts";
import { HostError, type OpenMode, type RandomAccessFile } from "../host/host.ts";
import type { Allowance } from "./allowance.ts";
import { ByteInput } from "./byte_input.ts";
import {
  decodeAs,
  detect,
  encode,
  endOfLastLine,
  guessByteEncoding,
  startOfCharacter,
} from "./encoding.ts";
import type { Output } from "./input.ts";
import { WriteBuffer } from "./write_buffer.ts";

const NEAR_BYTES = 128;
const SMALLEST_READ = 256;
const LARGEST_READ = 65536;
const WRITE_BUFFER_BYTES = 65536;
/** A file that is ASCII for this long is taken to be UTF-8, since searching cannot be interrupted. */
const LONGEST_SEARCH = 1 << 25;
/** An appended line is kept until it is finished, unless it grows longer than this. */
const LONGEST_KEPT_LINE = 1 << 24;

const BEYOND_ASCII = /[^\0-\x7f]/;

const scratch = new Uint8Array(LARGEST_READ);

/**
 * An open file, buffered both ways, with one position in bytes. Text added to an old file follows
 * that file's encoding and line endings.
 *
 * Until it is moved, an appender adds whole lines at the end, wherever that is by then, so that
 * several can share a log.
 */
export class FileStream extends ByteInput implements Output {
  readonly #file: RandomAccessFile;
  /** The position just after the read buffer, or just before the unwritten text. */
  #offset = 0;
  readonly #unwritten: WriteBuffer;
  #flushAt = WRITE_BUFFER_BYTES;
  #readSize = LARGEST_READ;
  #markLength = 0;
  #knowsEncoding = true;
  /** Whether the start of the file has a NUL character. */
  looksBinary = false;
  #isAppending: boolean;
  /** Whether the file ended in a Ctrl-Z that has yet to be written over. */
  #hasEndMark = false;
  /** Whether a move may have left a hole between the end of the file and the position. */
  #mayLeaveHole = false;
  /** Whether what is written may cover the start of an old character and not its end. */
  #mayOverwrite = false;
  readonly #allowance: Allowance;

  constructor(
    meter: Meter,
    file: RandomAccessFile,
    mode: OpenMode,
    isExact: boolean,
    allowance: Allowance,
  ) {
    super(meter);
    this.#file = file;
    this.#allowance = allowance;
    this.#unwritten = new WriteBuffer(WRITE_BUFFER_BYTES, () => this.flushLines());
    this.#unwritten.takesUnicode = mode === "write" && !isExact;
    this.#isAppending = mode === "append";
    if (isExact) this.encoding = "bytes";
    if (isExact && mode !== "read") this.#offset = file.size();
    if (isExact || mode === "write") return;
    this.#studySample();
    if (mode === "read") this.#offset = this.#markLength;
    else {
      const size = file.size();
      this.#offset = this.#endOfText(size);
      this.#hasEndMark = this.#isAppending && this.#offset < size;
    }
  }

  /** Learns the encoding and the line endings from the start of the file. */
  #studySample(): void {
    const sample = this.#bytesAt(0, LARGEST_READ);
    const isWhole = sample.length < LARGEST_READ;
    if (isWhole) this.#readSize = Math.max(sample.length, SMALLEST_READ);
    const detected = detect(sample, isWhole);
    this.encoding = detected?.encoding ?? "utf-8";
    this.#knowsEncoding = detected !== undefined || isWhole;
    this.#markLength = detected?.markLength ?? 0;
    const text = decodeAs(this.encoding, sample);
    this.looksBinary = text.includes("\0");
    const otherEnding = isWhole ? /(?<!\r)\n|\r(?!\n)/ : /(?<!\r)\n|\r[^\n]/;
    this.#unwritten.takesNewlines = !text.includes("\r\n") || otherEnding.test(text);
  }

  /** The result lasts until the next call. */
  #bytesAt(position: number, most: number): Uint8Array {
    const bytes = scratch.subarray(0, most);
    const count = this.#file.read(bytes, position);
    return count === most ? bytes : bytes.subarray(0, count);
  }

  /** Before a closing Ctrl-Z, if there is one. */
  #endOfText(size = this.#file.size()): number {
    const last = size - this.unitSize;
    const hasMark = last >= 0 && decodeAs(this.encoding, this.#bytesAt(last, 2)) === "\x1a";
    return hasMark ? last : size;
  }

  /** The start of the text counts as 0, even after a byte-order mark. */
  get position(): number {
    // Another reader may be told this position, and must then find the text before it.
    this.flush();
    if (this.#isAppending && !this.#hasEndMark) this.#offset = this.#file.size();
    const position = this.#offset + this.#unwritten.count - this.bufferedCount;
    return position === this.#markLength ? 0 : position;
  }

  set position(position: number) {
    this.flush();
    const offset = position === 0 ? this.#markLength : position;
    this.#checkStartsCharacter(offset);
    this.discard();
    this.#offset = offset;
    this.#readSize = SMALLEST_READ;
    this.#isAppending = false;
    this.format?.forgetLine();
    if (position === 0) [this.format, this.lineCount] = [undefined, 0];
    this.#mayLeaveHole = this.#allowance.isLimited;
    this.#mayOverwrite = true;
  }

  #checkStartsCharacter(offset: number): void {
    const start = this.#startOfCharacterAt(offset);
    if (start === offset) return;
    const reason = `position ${offset} is inside the character that starts at ${start}`;
    throw new HostError("failed", reason);
  }

  #startOfCharacterAt(offset: number): number {
    if (offset === 0 || this.encoding === "bytes") return offset;
    const from = Math.max(offset - offset % this.unitSize - 4, 0);
    const near = this.#bytesAt(from, NEAR_BYTES);
    const start = from + startOfCharacter(this.encoding, near, offset - from);
    if (start !== offset && !this.#knowsEncoding) {
      this.#settleEncoding();
      return this.#startOfCharacterAt(offset);
    }
    return start;
  }

  /** The bytes that are left of a character which is covered only up to here would not be text. */
  #blanksAfter(end: number): string {
    if (!this.#mayOverwrite) return "";
    let blanks = "";
    while (this.#startOfCharacterAt(end + blanks.length * this.unitSize) < end) blanks += " ";
    return blanks;
  }

  protected more(): boolean {
    this.flush();
    const count = this.extend(this.#readSize, (into) => this.#file.read(into, this.#offset));
    this.#offset += count;
    if (count === this.#readSize) this.#readSize = Math.min(count * 4, LARGEST_READ);
    return count > 0;
  }

  fill(): Promise<void> {
    return Promise.resolve();
  }

  get directBuffer(): WriteBuffer | undefined {
    const isDirect = this.unitSize === 1 && this.bufferedCount === 0 && !this.#allowance.isLimited;
    return isDirect ? this.#unwritten : undefined;
  }

  write(text: string): void {
    if (this.bufferedCount > 0) {
      this.#offset -= this.bufferedCount;
      this.discard();
      this.#mayOverwrite = true;
    }
    if (this.directBuffer?.addText(text)) return;
    if (!this.#knowsEncoding && BEYOND_ASCII.test(text)) this.#settleEncoding();
    const buffer = this.#unwritten;
    buffer.takesUnicode = this.#knowsEncoding && this.encoding === "utf-8";
    const stripped = withoutStandout(text);
    const bytes = encode(
      this.encoding,
      buffer.takesNewlines ? stripped : stripped.replace(/\r?\n/g, "\r\n"),
    );
    // A hole reads back as zeros, so it counts as written.
    if (this.#mayLeaveHole) this.#allowance.claim(Math.max(this.#offset - this.#file.size(), 0));
    this.#mayLeaveHole = false;
    this.#allowance.writeBytes(bytes, this.encoding, (part) => buffer.addBytes(part));
    if (buffer.count >= this.#flushAt) this.flushLines();
  }

  #guessEncodingAt(position: number): void {
    const bytes = this.#bytesAt(position, LARGEST_READ);
    const isLast = bytes.length < LARGEST_READ;
    const guess = guessByteEncoding(bytes, isLast);
    if (guess === "windows-1252") this.encoding = guess;
    this.#knowsEncoding = isLast || guess !== undefined || position > LONGEST_SEARCH;
  }

  /** Searches a file that starts out as ASCII for the first text that is not. */
  #settleEncoding(): void {
    for (let position = 0; !this.#knowsEncoding; position += LARGEST_READ - 3) {
      this.#guessEncodingAt(position);
    }
  }

  flush(): void {
    this.#flushAt = WRITE_BUFFER_BYTES;
    this.#unwritten.take((bytes) => this.#writeOut(bytes));
  }

  /** Like `flush`, except that an appender keeps back an unfinished line. */
  flushLines(): void {
    const buffer = this.#unwritten;
    if (!this.#isAppending || buffer.count > LONGEST_KEPT_LINE) return this.flush();
    const end = endOfLastLine(this.encoding, buffer.contents);
    buffer.take((bytes) => this.#writeOut(bytes), end);
    this.#flushAt = WRITE_BUFFER_BYTES + buffer.count * 2;
  }

  #writeOut(bytes: Uint8Array): void {
    if (this.#isAppending) return this.#append(bytes);
    const end = this.#offset + bytes.length;
    const blanks = this.#blanksAfter(end);
    this.#file.write(bytes, this.#offset);
    this.#offset = end;
    if (blanks !== "") this.#file.write(encode(this.encoding, blanks), end);
  }

  #append(bytes: Uint8Array): void {
    // An append cannot cover the Ctrl-Z, so the first unit is put there by itself.
    const end = this.#hasEndMark ? this.#endOfText() : undefined;
    const covering = end !== undefined && end < this.#file.size() ? this.unitSize : 0;
    if (covering > 0) this.#file.write(bytes.subarray(0, covering), end ?? 0);
    this.#hasEndMark = false;
    this.#file.append(bytes.subarray(covering));
  }

  close(): void {
    try {
      this.flush();
    } finally {
      this.#file.close();
    }
  }
}
