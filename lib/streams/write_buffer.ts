import type { Value } from "../data/values.ts";
import { FAILED, type Phrase, putValue, ROOM_FOR_A_WORD, type Target } from "./plain_text.ts";

const LINE_FEED = 0x0a;
const SPACE = 0x20;
const ROOM_FOR_A_LINE = 2 * ROOM_FOR_A_WORD;

/** Bytes on their way to a file or pipe. Ordinary data can be printed straight into it. */
export class WriteBuffer implements Target {
  count = 0;
  takesNewlines = true;
  takesUnicode = true;
  spell: Target["spell"];
  bytes: Uint8Array = new Uint8Array();
  #view: DataView | undefined;
  readonly #size: number;
  /** The end of what has been begun. */
  #end = 0;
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
    this.#view = undefined;
  }

  #makeRoom(): boolean {
    if (this.bytes.length < this.#size) this.#grow(this.count);
    else this.#send();
    return this.count <= this.bytes.length - ROOM_FOR_A_LINE;
  }

  /**
   * Starts on what one instruction prints. This and {@link add} tell whether all is of the ordinary
   * kind so far, and nothing counts as added until {@link commit}.
   */
  begin(makesLine: boolean, spell?: Target["spell"]): boolean {
    if (this.count > this.bytes.length - ROOM_FOR_A_LINE && !this.#makeRoom()) return false;
    this.#end = this.count;
    this.spell = spell;
    return this.takesNewlines || !makesLine;
  }

  /** As PRINT or, with brackets, SHOW would give it with no limits. */
  add(value: Value, followsSpace: boolean, brackets: boolean): boolean {
    if (followsSpace) this.bytes[this.#end++] = SPACE;
    const end = this.#end = putValue(this, this.#end, value, brackets);
    return end !== FAILED && end <= this.bytes.length - ROOM_FOR_A_WORD;
  }

  /** The same for a constant. */
  addPhrase({ fours, length }: Phrase, followsSpace: boolean): boolean {
    const { bytes } = this;
    const view = this.#view ??= new DataView(bytes.buffer);
    let at = this.#end;
    if (followsSpace) bytes[at++] = SPACE;
    for (let index = 0; index < fours.length; index++) {
      view.setInt32(at + index * 4, fours[index], true);
    }
    return (this.#end = at + length) <= bytes.length - ROOM_FOR_A_WORD;
  }

  commit(makesLine: boolean): void {
    if (makesLine) this.bytes[this.#end++] = LINE_FEED;
    this.count = this.#end;
  }

  /** All three, for one word. */
  addText(text: string): boolean {
    const isAdded = this.begin(false) && this.add(text, false, false);
    if (isAdded) this.commit(false);
    return isAdded;
  }
}
