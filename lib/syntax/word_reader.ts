/** Reads a line as READWORD does: backslashes take effect, while bars and tildes stay. */
import { type Meter, spendOnText } from "../data/limits.ts";
import { barred } from "../data/words.ts";
import type { Continuation } from "./list_reader.ts";
import { DATA, type SyntaxRules } from "./rules.ts";
import { Scanner } from "./scanner.ts";

const WITHOUT_BARS: SyntaxRules = { ...DATA, hasBars: false };

export class WordReader {
  readonly #meter: Meter;
  #word = "";

  constructor(meter: Meter) {
    this.#meter = meter;
  }

  /** Takes a line as a `ListReader` does. */
  feed(text: string, isLast = false): Continuation | undefined {
    spendOnText(this.#meter, this.#word.length + text.length);
    let continuation: Continuation | undefined;
    let copied = 0;
    if (text.includes("\\") || text.includes("~")) {
      const scanner = new Scanner(WITHOUT_BARS);
      for (scanner.startLine(text, isLast); scanner.end < text.length;) {
        const kind = scanner.next(text.length);
        if (kind === "continuation") continuation = "~";
        if (kind !== "escape" || text[scanner.start] !== "\\") continue;
        if (scanner.escapesLineEnd) continuation = "\\";
        this.#word += text.slice(copied, scanner.start) + barred(scanner.escaped);
        copied = scanner.end;
      }
    }
    this.#word += copied === 0 ? text : text.slice(copied);
    if (continuation === "~") this.#word += "\n";
    return continuation;
  }

  finish(): string {
    return this.#word;
  }
}
