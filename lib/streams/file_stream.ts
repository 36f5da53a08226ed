import type { Meter } from "../data/limits.ts";
import { withoutStandout } from "../data/words.ts";
import { HostError, type OpenMode, type RandomAccessFile } from "../host/host.ts";
import type { Allowance } from "./allowance.ts";
import { ByteInput, CR, LF } from "./byte_input.ts";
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
/** As much as it takes to tell UTF-16. */
const HEAD_BYTES = 1024;
const WRITE_BUFFER_BYTES = 65536;
/** A file that is ASCII for this long is taken to be UTF-8, since searching cannot be interrupted. */
const LONGEST_SEARCH = 1 << 25;
/** An appended line is kept until it is finished, unless it grows longer than this. */
const LONGEST_KEPT_LINE = 1 << 24;
/** Reading much of a file takes as long as so many looks at a single place. */
const LOOKS_PER_SURVEY = 64;

const BEYOND_ASCII = /[^\0-\x7f]/;

const scratch = new Uint8Array(LARGEST_READ);

function asciiLength(bytes: Uint8Array): number {
  let length = 0;
  while (length < bytes.length && bytes[length] < 0x80) length++;
  return length;
}

/** Whether bytes are ASCII text that has no CR. */
function isPlain(bytes: Uint8Array): boolean {
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index];
    if (byte === 0 || byte === CR || byte > 0x7f) return false;
  }
  return true;
}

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
  /** Whether only the head has been looked at, which is enough for a log or a first line. */
  #owesSample = false;
  #hasNul = false;
  readonly #onlyReads: boolean;
  #isAppending: boolean;
  /** Whether the file ended in a Ctrl-Z that has yet to be written over. */
  #hasEndMark = false;
  /** Whether a move may have left a hole between the end of the file and the position. */
  #mayLeaveHole = false;
  /** Whether what is written may cover the start of an old character and not its end. */
  #mayOverwrite = false;
  /** Positions between which the file was last seen to be ASCII, which saves looking again. */
  #asciiRun = [0, 0];
  /** The same for so many bytes at the start. */
  #asciiStart = 0;
  #looksUntilSurvey = LOOKS_PER_SURVEY;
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
    this.#onlyReads = mode === "read";
    this.#isAppending = mode === "append";
    if (isExact) this.encoding = "bytes";
    if (isExact && mode !== "read") this.#offset = file.size();
    if (isExact || mode === "write") return;
    const head = this.#bytesAt(0, HEAD_BYTES);
    const isWhole = head.length < HEAD_BYTES;
    this.#readSize = isWhole ? Math.max(head.length, SMALLEST_READ) : HEAD_BYTES;
    if (!isPlain(head) || !(isWhole || head.includes(LF))) this.#studySample();
    else if (!isWhole) [this.#knowsEncoding, this.#owesSample] = [false, true];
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
    const detected = detect(sample, isWhole);
    this.encoding = detected?.encoding ?? "utf-8";
    this.#knowsEncoding = detected !== undefined || isWhole;
    this.#markLength = detected?.markLength ?? 0;
    const text = decodeAs(this.encoding, sample);
    this.#hasNul = text.includes("\0");
    const otherEnding = isWhole ? /(?<!\r)\n|\r(?!\n)/ : /(?<!\r)\n|\r[^\n]/;
    this.#unwritten.takesNewlines = !text.includes("\r\n") || otherEnding.test(text);
  }

  /** The head has settled all but which encoding of single bytes this is. */
  #catchUpOnSample(): void {
    if (this.#owesSample && !this.#knowsEncoding) this.#guessEncodingAt(0);
    this.#owesSample = false;
  }

  /** Whether the start of the file has a NUL character. */
  get looksBinary(): boolean {
    return this.#owesSample ? this.#bytesAt(0, LARGEST_READ).includes(0) : this.#hasNul;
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
    this.flushLines();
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
    this.#mayLeaveHole = this.#allowance.isLimited;
    this.#mayOverwrite = true;
  }

  #checkStartsCharacter(offset: number): void {
    const start = this.#startOfCharacterAt(offset);
    if (start === offset) return;
    const reason = `position ${offset} is inside the character that starts at ${start}`;
    throw new HostError("failed", reason);
  }

  /**
   * A file of records is moved in so often that it pays to learn, a piece at a time, that it is ASCII.
   * Another process may change that. A reader finds out when it reads, and a writer always looks.
   */
  #followsAscii(offset: number): boolean {
    if (offset >= this.#asciiStart && --this.#looksUntilSurvey <= 0) {
      const length = asciiLength(this.#bytesAt(this.#asciiStart, LARGEST_READ));
      this.#asciiStart += length;
      const goesOn = length === LARGEST_READ && this.#asciiStart < LONGEST_SEARCH;
      this.#looksUntilSurvey = goesOn ? 0 : LOOKS_PER_SURVEY;
    }
    // Looking no further than where the reader is to go on spares a seek.
    return offset < this.#asciiStart || this.#bytesAt(offset - 1, 1)[0] < 0x80;
  }

  #startOfCharacterAt(offset: number): number {
    if (offset === 0 || this.encoding === "bytes") return offset;
    if (this.#onlyReads && this.unitSize === 1 && this.#followsAscii(offset)) return offset;
    const from = Math.max(offset - offset % this.unitSize - 4, 0);
    const near = this.#bytesAt(from, NEAR_BYTES);
    const start = from + startOfCharacter(this.encoding, near, offset - from);
    if (start !== offset && !this.#knowsEncoding) {
      this.#settleEncoding();
      return this.#startOfCharacterAt(offset);
    }
    let end = offset - from;
    while (this.unitSize === 1 && near[end] < 0x80) end++;
    this.#asciiRun = [offset, from + end];
    return start;
  }

  /** The bytes that are left of a character which is covered only up to here would not be text. */
  #blanksAfter(end: number): string {
    if (!this.#mayOverwrite || (end >= this.#asciiRun[0] && end < this.#asciiRun[1])) return "";
    let blanks = "";
    while (this.#startOfCharacterAt(end + blanks.length * this.unitSize) < end) blanks += " ";
    return blanks;
  }

  protected more(): boolean {
    this.flush();
    if (this.#offset + this.#readSize > HEAD_BYTES) this.#catchUpOnSample();
    const count = this.extend(this.#readSize, (into) => this.#readOn(into));
    this.#offset += count;
    if (count === this.#readSize) this.#readSize = Math.min(count * 4, LARGEST_READ);
    return count > 0;
  }

  #readOn(into: Uint8Array): number {
    const offset = this.#offset;
    const count = this.#file.read(into, offset);
    if (offset < this.#asciiStart && count > 0 && into[0] >= 0x80 && this.bufferedCount === 0) {
      this.#asciiStart = 0;
      this.#checkStartsCharacter(offset);
    }
    return count;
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
    this.#asciiRun = [0, 0];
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
