import { Halt, LogoError } from "../data/errors.ts";
import { withoutStandout } from "../data/words.ts";
import { decodeAs, encode, type Encoding, startOfCharacter } from "./encoding.ts";

const BEYOND_ASCII = /[^\0-\x7f]/;

/**
 * What is left of the output limit, which the screen and all files share. Bytes are counted as they
 * are printed, not as buffers are sent, so a program stops at the very instruction that passes it.
 */
export class Allowance {
  readonly isLimited: boolean;
  readonly #limit: number;
  #left: number;

  constructor(limit: number) {
    this.isLimited = limit !== Infinity;
    this.#left = this.#limit = Math.floor(limit);
  }

  /** Forgets what has been written so far. */
  renew(): void {
    this.#left = this.#limit;
  }

  /** For what is no use unless it is whole. */
  claim(count: number): void {
    if (count <= this.#left) return void (this.#left -= count);
    this.#left = 0;
    throw new Halt("limit", new LogoError(16, "Stopped: the output limit was reached"));
  }

  /** Writes as many whole characters as there is room for, and stops the program if not all. */
  writeBytes(bytes: Uint8Array, encoding: Encoding, write: (bytes: Uint8Array) => void): void {
    const fits = bytes.length <= this.#left;
    write(fits ? bytes : bytes.subarray(0, startOfCharacter(encoding, bytes, this.#left)));
    this.claim(bytes.length);
  }

  writeText(text: string, write: (text: string) => void): void {
    if (!this.isLimited) return write(text);
    if (text.length <= this.#left && !BEYOND_ASCII.test(text)) {
      this.#left -= text.length;
      return write(text);
    }
    const whole = encode("utf-8", withoutStandout(text));
    this.writeBytes(
      whole,
      "utf-8",
      (part) => write(part === whole ? text : decodeAs("utf-8", part)),
    );
  }
}
