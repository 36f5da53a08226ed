/**
 * Holds back what a program draws with the cursor, so that nobody sees half of a frame.
 *
 * A frame starts when the cursor is moved or the text is cleared, and ends when the program waits.
 * It goes out in one piece, marked for synchronised output (mode 2026). So the terminal is never left
 * in that mode, and one that lacks it still gets a single write.
 */
import { ignoringErrors, type Sink } from "../lib/host/host.ts";
import { decodeAs } from "../lib/streams/encoding.ts";

const BEGIN_UPDATE = "\x1b[?2026h";
const END_UPDATE = "\x1b[?2026l";

/** These are in milliseconds. A program that never waits has its frames end as it clears the text. */
const SHORTEST_FRAME = 15;
const LONGEST_HOLD = 100;
const MOST_HELD = 1 << 20;

export class FrameBuffer {
  /** Takes the place of the terminal's own. */
  readonly sink: Sink;
  readonly #output: Sink;
  #held: string | undefined;
  #startedAt = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(output: Sink) {
    this.#output = output;
    this.sink = Object.assign((text: string) => void (this.#hold(text) || output(text)), {
      queue: (text: string) => !this.#hold(text) && this.#send(text),
      bytes: (bytes: Uint8Array) => {
        this.present();
        return output.bytes ? output.bytes(bytes) : output(decodeAs("bytes", bytes));
      },
      drained: () => output.drained?.(),
    });
  }

  /** `isFresh` says that all that came before is a whole frame. */
  begin(isFresh: boolean): void {
    if (isFresh && Date.now() - this.#startedAt >= SHORTEST_FRAME) this.present();
    if (this.#held !== undefined) return;
    [this.#held, this.#startedAt] = ["", Date.now()];
    // A terminal that has gone away is noticed by whatever next prints or reads.
    this.#timer = setTimeout(() => ignoringErrors(() => this.present()), LONGEST_HOLD);
  }

  present(): void {
    const held = this.#held;
    if (held === undefined) return;
    this.#held = undefined;
    clearTimeout(this.#timer);
    if (held !== "") this.#send(BEGIN_UPDATE + held + END_UPDATE);
  }

  #hold(text: string): boolean {
    if (this.#held === undefined) return false;
    if ((this.#held += text).length > MOST_HELD) this.present();
    return true;
  }

  /** Tells whether the reader has fallen behind. */
  #send(text: string): boolean {
    return this.#output.queue?.(text) ?? (this.#output(text), false);
  }
}
