import { byteSource } from "../lib/host/deno/files.ts";
import type { Screen } from "../lib/streams/screen.ts";
import type { LineSource } from "./keyboard.ts";
import type { Tty } from "./tty.ts";

/** Lines as the terminal itself echoes and edits them, for when escape sequences will not do. */
export class PlainLines implements LineSource {
  readonly #tty: Tty;
  readonly #screen: Screen;
  // Node's stream would end for good at the first Ctrl-D.
  readonly #stdin = byteSource(Deno.stdin);
  /** A read cannot be taken back, so one that was given up serves the next line. */
  #pending: Promise<boolean> | undefined;
  #attempt = 0;

  constructor(tty: Tty, screen: Screen) {
    this.#tty = tty;
    this.#screen = screen;
  }

  async read(): Promise<string | null | undefined> {
    const tty = this.#tty;
    const attempt = ++this.#attempt;
    tty.stopListening();
    for (let hasMore = true; hasMore && !tty.typed.includes("\n");) {
      hasMore = await (this.#pending ??= this.#receive());
      if (attempt !== this.#attempt) return undefined;
      if (!hasMore && tty.typed === "") return null;
    }
    const [text] = tty.typed.split("\n", 1);
    tty.typed = tty.typed.slice(text.length + 1);
    this.#screen.cursor.advance(`${text}\n`);
    return text;
  }

  async #receive(): Promise<boolean> {
    const bytes = await this.#stdin.read().catch(() => null);
    this.#pending = undefined;
    if (bytes !== null) this.#tty.receive(bytes);
    return bytes !== null;
  }

  cancel(): string {
    this.#attempt++;
    return "";
  }
}
