import type { Screen } from "../lib/streams/screen.ts";
import type { LineSource } from "./keyboard.ts";
import type { Tty } from "./tty.ts";

/** Lines as the terminal itself echoes and edits them, for when escape sequences will not do. */
export class PlainLines implements LineSource {
  readonly #tty: Tty;
  readonly #screen: Screen;
  #cancelled: AbortController | undefined;

  constructor(tty: Tty, screen: Screen) {
    this.#tty = tty;
    this.#screen = screen;
  }

  async read(): Promise<string | null | undefined> {
    const tty = this.#tty;
    const { signal } = this.#cancelled = new AbortController();
    tty.isListening = false;
    while (!tty.typed.includes("\n") && !tty.hasHungUp) {
      const before = tty.typed;
      await tty.arrivalOfLine(signal);
      if (signal.aborted) return undefined;
      if (tty.typed === before) break;
    }
    if (tty.typed === "") return null;
    const [text] = tty.typed.split("\n", 1);
    tty.typed = tty.typed.slice(text.length + 1);
    this.#screen.cursor.advance(`${text}\n`);
    return text;
  }

  cancel(): string {
    this.#cancelled?.abort();
    return "";
  }
}
