/** Reads the rows of a CSV file: each just as it is, or the cells under some of its headings. */
import type { Fault } from "../data/errors.ts";
import { type Meter, stepsForItems } from "../data/limits.ts";
import { listOf, type Value } from "../data/values.ts";
import type { Input } from "../streams/input.ts";
import { Columns, isBlank, type WantedColumns } from "./csv_columns.ts";
import { CsvRow } from "./csv_row.ts";
import { declaredSeparator, guessSeparator, SAMPLE_LENGTH, SEPARATORS } from "./csv_separator.ts";
import { FormatReader, PAUSED, type ReadingResult, WANTS_LINE } from "./reader.ts";

/** A title, and notes on the export, may take so many rows above the headings. */
const MOST_ROWS_ABOVE = 50;
/** As many as a spreadsheet has. Each heading is tidied, in one go. */
const MOST_HEADINGS = 16_384;

/** The row that is likeliest to be the headings, for saying which column is missing. */
interface Candidate {
  readonly columns: Columns;
  readonly width: number;
  readonly line: number;
}

export class CsvReader extends FormatReader {
  protected padding: string | undefined;
  readonly #meter: Meter;
  readonly #row: CsvRow;
  /** Undefined until a line shows it. */
  #separator: string | undefined;
  #state: "between" | "dividing" | "open" = "between";
  #hasRows = false;
  /** The first line of the row, and its number. */
  #line = "";
  #firstLine = 0;
  #wanted: WantedColumns | undefined;
  #columns: Columns | undefined;
  /** What {@link #columns} has been asked for. */
  #chosen: WantedColumns | undefined;
  #candidate: Candidate | undefined;
  #rowsAbove = 0;
  /** Separators still to try on this line, since a title may have led to the wrong one. */
  #untried: string[] = [];
  #isGuessed = true;

  constructor(meter: Meter, input: Input) {
    super(input);
    this.#meter = meter;
    this.#row = new CsvRow(meter, { allowsSpaces: true });
  }

  get held(): unknown {
    return [this.#row.fields, this.#row.openText];
  }

  /** Starts on a row. Any that was interrupted is given up. */
  begin(separator: string | undefined, wanted: WantedColumns | undefined): this {
    if (separator !== undefined) this.#settle(separator);
    this.#state = "between";
    this.#wanted = wanted;
    if (wanted === undefined) this.padding = "";
    else if (wanted !== this.#chosen && this.#columns !== undefined) {
      this.#choose(this.#columns, wanted);
    }
    return this;
  }

  forgetLine(): void {
    this.#state = "between";
  }

  #settle(separator: string): void {
    this.#separator = separator;
    this.#isGuessed = false;
  }

  feed(line: string, ending: string): void {
    if (this.#state === "open") {
      // If the first field is still open, the separator is what follows it.
      if (this.#separator === undefined && line.includes('"')) {
        this.#row.separator = (this.#separator = this.#guess(`"${line}`)) ?? ",";
      }
      this.#row.continueWith(ending, line);
      this.#state = "dividing";
      return;
    }
    if (line === "" || (!this.#hasRows && this.#isPreamble(line))) return;
    this.#separator ??= this.#guess(line);
    if (this.#wanted !== undefined && this.#columns === undefined && this.#isGuessed) {
      this.#untried = [...SEPARATORS, "|"].filter((one) => one !== this.#separator);
    }
    this.#hasRows = true;
    this.#line = line;
    this.#firstLine = this.lineNumber;
    this.#start(this.#separator ?? ",");
  }

  #guess(line: string): string | undefined {
    this.#meter.fuel -= stepsForItems(SAMPLE_LENGTH);
    return guessSeparator(this.#meter, line, this.input.lookAhead?.(SAMPLE_LENGTH) ?? "");
  }

  #isPreamble(line: string): boolean {
    const declared = declaredSeparator(line);
    if (declared !== undefined && this.#isGuessed) this.#settle(declared);
    return declared !== undefined;
  }

  #start(separator: string): void {
    this.#row.start(this.#line, separator);
    this.#state = "dividing";
  }

  advance(): ReadingResult {
    if (this.#state !== "dividing") return WANTS_LINE;
    const row = this.#row;
    const state = row.advance();
    if (state === "paused") return PAUSED;
    if (state === "open") return this.#stayOpen();
    this.#state = "between";
    const wanted = this.#wanted;
    if (wanted !== undefined && this.#columns === undefined) {
      return this.#seekHeadings(wanted, state === "whole" ? row.fields : []);
    }
    if (state === "stray") throw this.#strayQuote();
    if (wanted === undefined) return listOf(row.fields);
    const cells = this.#columns?.pick(row.fields);
    if (typeof cells === "string") throw this.#fail(this.#firstLine, cells);
    return cells === undefined ? WANTS_LINE : cells;
  }

  #stayOpen(): ReadingResult {
    const quoted = this.#row.openText;
    const limit = this.#meter.limits.wordLength;
    if (quoted.length > limit) throw this.#unclosed(`is not closed within ${limit} characters`);
    this.#meter.bytesInProgress = quoted.length;
    this.#state = "open";
    return WANTS_LINE;
  }

  finish(): Value {
    if (this.#state === "open") throw this.#unclosed("is never closed");
    if (this.#wanted !== undefined && this.#candidate !== undefined) {
      this.#giveUpSeeking(this.#candidate, this.#wanted);
    }
    return "";
  }

  #seekHeadings(wanted: WantedColumns, fields: readonly string[]): ReadingResult {
    const { separator } = this.#row;
    const columns = new Columns(fields.slice(0, MOST_HEADINGS), separator);
    if (columns.lacking(wanted) === undefined) {
      this.#settle(separator);
      this.#candidate = undefined;
      this.#choose(this.#columns = columns, wanted);
      return WANTS_LINE;
    }
    const width = fields.filter((field) => !isBlank(field)).length;
    if (width > (this.#candidate?.width ?? 0)) {
      this.#candidate = { columns, width, line: this.#firstLine };
    }
    const other = this.#firstLine === this.lineNumber ? this.#untried.pop() : undefined;
    if (other !== undefined) {
      this.#start(other);
      return PAUSED;
    }
    if (++this.#rowsAbove > MOST_ROWS_ABOVE && this.#candidate !== undefined) {
      this.#giveUpSeeking(this.#candidate, wanted);
    }
    return WANTS_LINE;
  }

  #giveUpSeeking({ columns, line }: Candidate, wanted: WantedColumns): void {
    const cause = columns.choose(wanted);
    if (cause !== undefined) throw this.#fail(line, cause);
  }

  #choose(columns: Columns, wanted: WantedColumns): void {
    const cause = columns.choose(wanted);
    if (cause !== undefined) throw this.#fail(this.#firstLine, cause);
    this.#chosen = wanted;
    this.padding = ` \t${this.#separator}`;
  }

  get #quoteLine(): number {
    return this.lineNumber - this.#row.linesQuoted;
  }

  #unclosed(cause: string): Fault {
    return this.#fail(this.#quoteLine, `the quote that opens ${this.#field} ${cause}`);
  }

  #strayQuote(): Fault {
    if (this.#quoteLine < this.lineNumber) {
      return this.#unclosed(`is not closed, or text follows it on line ${this.lineNumber}`);
    }
    return this.#fail(this.lineNumber, `text follows the quote that closes ${this.#field}`);
  }

  get #field(): string {
    return `field ${this.#row.fields.length + 1}`;
  }

  #fail(line: number, cause: string): Fault {
    this.#state = "between";
    this.#row.start("", ",");
    return this.damaged("CSV", `line ${line}: `, cause);
  }
}
