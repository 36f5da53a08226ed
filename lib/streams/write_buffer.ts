import type { Value } from "../data/values.ts";
import { FAILED, putValue, ROOM_FOR_A_WORD, type Target } from "./plain_text.ts";

const LINE_FEED = 0x0a;
const SPACE = 0x20;
const ROOM_FOR_A_LINE = 2 * ROOM_FOR_A_WORD;

/** How PRINT, TYPE or SHOW sets out its inputs. */
export interface Layout {
  /** Whether spaces come between them, and a newline after. */
  readonly makesLine: boolean;
  /** Whether a list keeps its outer brackets. */
  readonly brackets: boolean;
}

const AS_TYPE: Layout = { makesLine: false, brackets: false };

/** Bytes on their way to a file or pipe. Ordinary data can be printed straight into it. */
export class WriteBuffer implements Target {
  count = 0;
  takesNewlines = true;
  takesUnicode = true;
  bytes: Uint8Array = new Uint8Array();
  readonly #size: number;
  readonly #send: () => void;

  /** The buffer grows as it is used. `send` is called when it has that size, and is nearly full. */
  constructor(size: number, send: () => void) {
    this.#size = size;
    this.#send = send;
  }

  get contents(): Uint8Array {
    return this.bytes.subarray(0, this.count);
  }

  /** Takes out the bytes up to `end`. They last until `send` returns, and if it throws all go. */
  take(send: (bytes: Uint8Array) => void, end = this.count): void {
    const { bytes, count } = this;
    if (end === 0) return;
    this.count = 0;
    send(bytes.subarray(0, end));
    bytes.copyWithin(0, end, count);
    this.count = count - end;
  }

  /** Makes the buffer bigger if need be. */
  addBytes(more: Uint8Array): void {
    const count = this.count + more.length;
    if (count > this.bytes.length - ROOM_FOR_A_LINE) this.#grow(count);
    this.bytes.set(more, this.count);
    this.count = count;
  }

  #grow(count: number): void {
    const grown = new Uint8Array((count + ROOM_FOR_A_LINE) * 2);
    grown.set(this.contents);
    this.bytes = grown;
  }

  #makeRoom(): boolean {
    if (this.bytes.length < this.#size) this.#grow(this.count);
    else this.#send();
    return this.count <= this.bytes.length - ROOM_FOR_A_LINE;
  }

  /** Adds all that one instruction prints, or nothing if any of it is not for the byte printer. */
  print(things: readonly Value[], { makesLine, brackets }: Layout): boolean {
    if (makesLine && !this.takesNewlines) return false;
    if (this.count > this.bytes.length - ROOM_FOR_A_LINE && !this.#makeRoom()) return false;
    const { bytes } = this;
    let end = this.count;
    for (let index = 0; index < things.length; index++) {
      if (makesLine && index > 0) bytes[end++] = SPACE;
      end = putValue(this, end, things[index], brackets);
      if (end === FAILED || end > bytes.length - ROOM_FOR_A_WORD) return false;
    }
    if (makesLine) bytes[end++] = LINE_FEED;
    this.count = end;
    return true;
  }

  addText(text: string): boolean {
    return this.print([text], AS_TYPE);
  }
}
