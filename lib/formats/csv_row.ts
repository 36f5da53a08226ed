/** Divides one row of CSV into its fields. A quoted field may take any number of lines. */
import { type Meter, spendOnMembers, spendOnText } from "../data/limits.ts";
import { unitAt } from "../data/words.ts";
import { STRIDE } from "../data/work.ts";

const [SPACE, QUOTE] = [0x20, 0x22];

/**
 * `open`: the line ended inside quotes. `stray`: something other than a separator follows a closing
 * quote. `paused`: a stride of work is done, and there is more to do.
 */
export type RowState = "whole" | "open" | "stray" | "paused";

interface RowOptions {
  /** Spreadsheets allow spaces around a quoted field. RFC 4180 does not. */
  readonly allowsSpaces?: boolean;
  readonly notesBareQuotes?: boolean;
}

export class CsvRow {
  separator = ",";
  fields: string[] = [];
  /** The lines that the open or latest quoted field has taken, less one. */
  linesQuoted = 0;
  /** Whether a plain field has had a quote in it. Looking costs time, so it must be asked for. */
  hasBareQuote = false;
  readonly #meter: Meter;
  readonly #allowsSpaces: boolean;
  readonly #notesBareQuotes: boolean;
  /** What has been read of a quoted field, while it is open: lately, and before that. */
  #quoted: string | undefined;
  #earlier = "";
  #line = "";
  #at = 0;

  constructor(meter: Meter, { allowsSpaces = false, notesBareQuotes = false }: RowOptions) {
    this.#meter = meter;
    this.#allowsSpaces = allowsSpaces;
    this.#notesBareQuotes = notesBareQuotes;
  }

  /** The open field so far. */
  get openText(): string {
    return this.#earlier + (this.#quoted ?? "");
  }

  start(line: string, separator: string): void {
    this.fields = [];
    this.#quoted = undefined;
    this.#earlier = "";
    this.hasBareQuote = false;
    this.separator = separator;
    this.#line = line;
    this.#at = 0;
  }

  /** For a row that is `open`. */
  continueWith(ending: string, line: string): void {
    this.#quoted += ending;
    this.linesQuoted++;
    this.#line = line;
    this.#at = 0;
  }

  /** For a row that is `stray`: takes the quote as a character of the field after all. */
  keepQuote(): void {
    this.#quoted += '"';
  }

  advance(): RowState {
    const { fields } = this;
    const line = this.#line;
    const separator = this.separator;
    for (let steps = 0; steps < STRIDE; steps++) {
      if (fields.length >= this.#meter.limits.listLength) {
        spendOnMembers(this.#meter, fields.length + 1);
      }
      if (this.#quoted !== undefined) {
        const state = this.#inQuotes(this.#quoted);
        if (state !== undefined) return state;
        continue;
      }
      const start = this.#at;
      const opening = this.#pastSpaces(start);
      if (opening < line.length && unitAt(line, opening) === QUOTE) {
        this.#quoted = "";
        this.linesQuoted = 0;
        this.#at = opening + 1;
        continue;
      }
      // A quote inside a plain field, as in `5" nail`, is common and can mean only itself.
      const end = line.indexOf(separator, start);
      const field = line.slice(start, end < 0 ? line.length : end);
      if (this.#notesBareQuotes) this.hasBareQuote ||= field.includes('"');
      fields.push(field);
      if (end < 0) return "whole";
      this.#at = end + separator.length;
    }
    return "paused";
  }

  #pastSpaces(start: number): number {
    const line = this.#line;
    let at = start;
    if (!this.#allowsSpaces || this.separator === " ") return at;
    while (at < line.length && unitAt(line, at) === SPACE) at++;
    return at;
  }

  /** Reads up to the next quote. Undefined if the row goes on. */
  #inQuotes(before: string): RowState | undefined {
    const line = this.#line;
    const quote = line.indexOf('"', this.#at);
    this.#quoted = before + line.slice(this.#at, quote < 0 ? line.length : quote);
    if (this.#quoted.length > STRIDE) {
      // Reading a character joins the parts, which otherwise take far more room than the text.
      unitAt(this.#quoted, 0);
      this.#earlier += this.#quoted;
      this.#quoted = "";
    }
    if (quote < 0) return "open";
    this.#at = quote + 1;
    if (line[quote + 1] === '"') {
      this.#quoted += '"';
      this.#at++;
      return undefined;
    }
    const end = this.#pastSpaces(quote + 1);
    if (end < line.length && !line.startsWith(this.separator, end)) return "stray";
    const text = this.openText;
    if (this.linesQuoted > 0) spendOnText(this.#meter, text.length);
    this.fields.push(text);
    this.#quoted = undefined;
    this.#earlier = "";
    this.#at = end + this.separator.length;
    return end === line.length ? "whole" : undefined;
  }
}
