/** The text of a window of bytes, decoded once. Cutting lines from it is far quicker than decoding each. */
import { decodeAs, type Encoding } from "./encoding.ts";

/** V8 keeps all of a text for a slice of it. So lines are cut from copies of about this much. */
const PAGE_LENGTH = 512;

export class WindowText {
  readonly isAscii: boolean;
  /** Whether it is ASCII with no CR, so that {@link nextLineFeed} finds the end of a line. */
  readonly hasPlainLines: boolean;
  readonly #bytes: Uint8Array;
  readonly #text: string;
  /** The text is only right before this offset in it. */
  readonly #firstDoubt: number;
  /** So many bytes have been found to make so many UTF-16 units. */
  #bytesCounted = 0;
  #unitsCounted = 0;
  /** A space, and then a copy of the text from `#pageStart` up to `#pageEnd`. */
  #page = "";
  #pageStart = 0;
  #pageEnd = 0;

  constructor(encoding: Encoding, bytes: Uint8Array) {
    // UTF-16 counts as damaged from its start, so that all of it is left to the caller to decode.
    const text = this.#text = encoding.startsWith("utf-16") ? "\ufffd" : decodeAs("utf-8", bytes);
    const damage = text.indexOf("\ufffd");
    this.#bytes = bytes;
    this.isAscii = damage < 0 && text.length === bytes.length;
    this.hasPlainLines = this.isAscii && !text.includes("\r");
    const suits = this.isAscii || encoding === "utf-8";
    this.#firstDoubt = !suits ? 0 : damage < 0 ? text.length + 1 : damage;
  }

  nextLineFeed(start: number): number {
    return this.#text.indexOf("\n", start);
  }

  /** The text of some bytes, unless they need decoding with more care. Calls must go forwards. */
  between(startByte: number, endByte: number): string | undefined {
    if (this.#unitsCounted >= this.#firstDoubt) return undefined;
    const start = this.isAscii ? startByte : this.#unitsBefore(startByte);
    const end = this.isAscii ? endByte : this.#unitsBefore(endByte);
    if (end >= this.#firstDoubt) return undefined;
    if (this.#text.length <= PAGE_LENGTH) return this.#text.slice(start, end);
    if (end >= this.#pageEnd) {
      this.#pageStart = start;
      this.#pageEnd = Math.max(end, start + PAGE_LENGTH);
      this.#page = ` ${this.#text.slice(start, this.#pageEnd)}`;
    }
    return this.#page.slice(1 + start - this.#pageStart, 1 + end - this.#pageStart);
  }

  #unitsBefore(offset: number): number {
    const bytes = this.#bytes;
    let units = this.#unitsCounted + offset - this.#bytesCounted;
    for (let index = this.#bytesCounted; index < offset; index++) {
      const byte = bytes[index];
      // A continuation adds no unit, and the lead of four bytes stands for a surrogate pair.
      if (byte >= 0x80) units += byte < 0xc0 ? -1 : byte >= 0xf0 ? 1 : 0;
    }
    this.#bytesCounted = offset;
    return this.#unitsCounted = units;
  }
}
