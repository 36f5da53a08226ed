import { type Meter, spendOnText } from "./limits.ts";
import { unitAt } from "./words.ts";

const PIECE_LENGTH = 4096;

/** Gathers a long text from short parts, within the limits on words and on memory. */
export class TextBuilder {
  readonly #meter: Meter;
  readonly #pieces: string[] = [];
  #length = 0;
  #last = "";

  constructor(meter: Meter) {
    this.#meter = meter;
  }

  add(text: string): void {
    const last = this.#last += text;
    if (last.length < PIECE_LENGTH) return;
    this.#meter.bytesInProgress = this.#length += last.length;
    const isTooLong = this.#length > this.#meter.limits.wordLength;
    spendOnText(this.#meter, isTooLong ? this.#length : last.length);
    // Reading a character joins the parts, which otherwise take far more room than the text.
    unitAt(last, 0);
    this.#pieces.push(last);
    this.#last = "";
  }

  /** The text so far, in pieces that split none of its parts. */
  get pieces(): string[] {
    return [...this.#pieces, this.#last];
  }

  get text(): string {
    const length = this.#length + this.#last.length;
    spendOnText(this.#meter, length);
    return this.#length === 0 ? this.#last : this.pieces.join("");
  }
}
