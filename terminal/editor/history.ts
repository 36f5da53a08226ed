import { ignoringErrors, isGranted } from "../../lib/host/deno/errors.ts";

const MOST_ENTRIES = 2000;
/** The file has an entry on each line, with Unicode's line separator for the breaks within one. */
const INNER_BREAK = "\u2028";

/** Earlier entries, oldest first. Trouble with the file never gets in the way of typing. */
export class History {
  readonly entries: string[] = [];
  readonly #path: string | undefined;

  /** Without a path, or the permission to use it, the entries last for this run only. */
  constructor(path?: string) {
    if (path === undefined) return;
    if (!isGranted({ name: "read", path }) || !isGranted({ name: "write", path })) return;
    this.#path = path;
    const stored = ignoringErrors(() => Deno.readTextFileSync(path))?.split(/\r?\n/) ?? [];
    this.entries = stored.filter((line) => line !== "").slice(-MOST_ENTRIES)
      .map((line) => line.replaceAll(INNER_BREAK, "\n"));
    if (stored.length > MOST_ENTRIES * 2) this.#write(this.entries, false);
  }

  add(entry: string): void {
    if (entry.trim() === "" || entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    // Appending at once keeps the entries of two Logos side by side, or of one that is killed.
    this.#write([entry], true);
  }

  #write(entries: readonly string[], append: boolean): void {
    const path = this.#path;
    if (path === undefined) return;
    const text = entries.map((entry) => `${entry.replaceAll("\n", INNER_BREAK)}\n`).join("");
    ignoringErrors(() => Deno.writeTextFileSync(path, text, { append, mode: 0o600 }));
  }
}
