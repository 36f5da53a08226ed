import { ignoringErrors, isGranted } from "../../lib/host/deno_errors.ts";

const MOST_LINES = 2000;

/** Earlier lines, oldest first. Trouble with the file never gets in the way of typing. */
export class History {
  readonly lines: string[] = [];
  readonly #path: string | undefined;

  /** Without a path, or the permission to use it, the lines last for this run only. */
  constructor(path?: string) {
    if (path === undefined) return;
    if (!isGranted({ name: "read", path }) || !isGranted({ name: "write", path })) return;
    this.#path = path;
    const stored = ignoringErrors(() => Deno.readTextFileSync(path))?.split("\n") ?? [];
    this.lines = stored.filter((line) => line !== "").slice(-MOST_LINES);
    if (stored.length > MOST_LINES * 2) this.#write(this.lines, false);
  }

  add(line: string): void {
    if (line.trim() === "" || line === this.lines.at(-1)) return;
    this.lines.push(line);
    // Appending at once keeps the lines of two Logos that run side by side, or of one that is killed.
    this.#write([line], true);
  }

  #write(lines: readonly string[], append: boolean): void {
    const path = this.#path;
    if (path === undefined) return;
    ignoringErrors(() =>
      Deno.writeTextFileSync(path, `${lines.join("\n")}\n`, { append, mode: 0o600 })
    );
  }

  /** The index of the latest line before `end` that contains the text, or -1. */
  search(text: string, end: number): number {
    const wanted = text.toLowerCase();
    return this.lines.findLastIndex((line, index) =>
      index < end && line.toLowerCase().includes(wanted)
    );
  }
}
