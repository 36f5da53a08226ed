/** Takes named columns from the rows under a CSV file's headings, and checks that each row fits. */
import { counted } from "../data/errors.ts";
import { asNumber } from "../data/numbers.ts";
import { Cons, type List, type Value } from "../data/values.ts";
import { fold } from "../data/words.ts";
import { Amounts, type DecimalMark, Unreadable } from "./amounts.ts";
import { excerpt } from "./reader.ts";

/** What a program asks for. */
export interface WantedColumns {
  readonly texts: readonly string[];
  readonly numbers: readonly string[];
  readonly mark: DecimalMark | undefined;
}

interface Column {
  readonly index: number;
  /** Present for a column of numbers. */
  readonly amounts: Amounts | undefined;
  /** Of the numbers so far, by which a row of totals is known. */
  sum: number;
}

/** NUL, escape, and whatever is beyond the plain Latin letters. */
const UNUSUAL = /[^\x01-\x1a\x1c-\u02ff]/;
const INVISIBLE = /\x1b\[[\d;]*m|[\0\u200b\ufeff]/g;
const FULL_WIDTH = /[０-９Ａ-Ｚａ-ｚ]/g;
const UNIT = /^(?:\p{Sc}|%|°[CF]?|[cmk]?[mgl]|EUR|USD|GBP|[[(].{1,12}[)\]])$/u;
const TOTAL = /^(?:(?:grand |sub-? ?)?totals?|sum|summe|gesamt|totaal|totale):?$/i;

/** A cell without what cannot be seen: spaces around it, and other ways to store the same letters. */
export function tidy(cell: string): string {
  if (!UNUSUAL.test(cell)) return cell.trim();
  const text = cell.replace(INVISIBLE, "").trim();
  return text.normalize().replace(FULL_WIDTH, (char) => char.normalize("NFKC"));
}

export function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

export function headingKey(heading: string): string {
  return fold(tidy(heading));
}

function looksLikeUnits(fields: readonly string[]): boolean {
  return fields.some(isBlank) && fields.every((field) => isBlank(field) || UNIT.test(field.trim()));
}

export class Columns {
  readonly #headings: readonly string[];
  readonly #keys: readonly string[];
  /** The first heading that is not empty. */
  readonly #label: string | undefined;
  /** The headings, less any empty ones at the end. */
  readonly #width: number;
  readonly #separator: string;
  /** Last first, which is how a list is built. */
  #chosen: Column[] = [];
  #rowCount = 0;

  constructor(headings: readonly string[], separator: string) {
    this.#headings = headings.map(tidy);
    this.#keys = headings.map(headingKey);
    this.#label = this.#headings.find((heading) => heading !== "");
    this.#width = this.#keys.findLastIndex((key) => key !== "") + 1;
    this.#separator = separator;
  }

  /** The first of the names that is not a heading, if any. */
  lacking({ texts, numbers }: WantedColumns): string | undefined {
    return [...texts, ...numbers].find((name) => !this.#keys.includes(headingKey(name)));
  }

  /** As a message lists them. */
  toString(): string {
    const shown = this.#headings.slice(0, Math.min(this.#width, 20)).map(excerpt);
    return shown.join(", ") + (shown.length < this.#width ? ", ..." : "");
  }

  /** Gives the reason, if these columns cannot be had. */
  choose(wanted: WantedColumns): string | undefined {
    const lacking = this.lacking(wanted);
    if (lacking !== undefined) return `there is no column ${excerpt(lacking)} among ${this}`;
    const chosen: Column[] = [];
    for (const [place, name] of [...wanted.texts, ...wanted.numbers].entries()) {
      const [index, ...others] = this.#indicesOf(name);
      if (others.length > 0) return `more than one column is called ${excerpt(name)}`;
      const isText = place < wanted.texts.length;
      const amounts = isText ? undefined : new Amounts(wanted.mark, this.#separator);
      chosen.push({ index, amounts, sum: 0 });
    }
    this.#chosen = chosen.reverse();
    return undefined;
  }

  /** Case matters only where it tells two headings apart. */
  #indicesOf(name: string): number[] {
    const key = headingKey(name);
    const alike = this.#keys.flatMap((one, index) => one === key ? [index] : []);
    const exact = alike.filter((index) => this.#headings[index] === tidy(name));
    return exact.length > 0 ? exact : alike;
  }

  /** The chosen cells, or the reason why the row does not fit. Undefined for a row to pass over. */
  pick(fields: readonly string[]): List | string | undefined {
    let label = "";
    for (let index = 0; label === "" && index < fields.length; index++) {
      label = fields[index].trim();
    }
    if (label === "" || (label === this.#label && this.#repeatsHeadings(fields))) return undefined;
    if (fields.length !== this.#width && !this.#fits(fields)) {
      const row = counted(fields.length, "field");
      return `there ${fields.length > 1 ? "are" : "is"} ${row} under ${
        counted(this.#width, "heading")
      }`;
    }
    const isFirst = this.#rowCount++ === 0;
    if (isFirst && looksLikeUnits(fields.slice(0, this.#width))) {
      return "the row seems to hold units, and would be counted as data";
    }
    let cells: List = null;
    let isSum = !isFirst;
    for (const column of this.#chosen) {
      const text = tidy(fields[column.index]);
      const cell: Value | Unreadable = text === "" ? text : column.amounts?.read(text) ?? text;
      if (cell instanceof Unreadable) {
        return `${excerpt(text)} under ${excerpt(this.#headings[column.index])} ${cell.cause}`;
      }
      if (column.amounts !== undefined) {
        const number = asNumber(cell) ?? 0;
        isSum &&= Math.abs(column.sum - number) < 1;
        column.sum += number;
      }
      cells = new Cons(cell, cells);
    }
    if (!TOTAL.test(label) || !this.#looksLikeTotals(fields, isSum)) return cells;
    return `the row ${excerpt(label)} seems to add up others, and would be counted as data`;
  }

  /** Files that were joined end to end have their headings again. */
  #repeatsHeadings(fields: readonly string[]): boolean {
    const headings = this.#headings;
    return headings.length > 1 && fields.length === headings.length &&
      fields.every((field, index) => field.trim() === headings[index]);
  }

  /** Empty fields at the end are only a separator too many. */
  #fits(fields: readonly string[]): boolean {
    return fields.length > this.#width && fields.slice(this.#width).every(isBlank);
  }

  /** A firm may be called Total, so the row must have only figures, and gaps or the right sums. */
  #looksLikeTotals(fields: readonly string[], isSum: boolean): boolean {
    const others = fields.slice(0, this.#width).filter((field) => !TOTAL.test(field.trim()));
    const hasWords = others.some((field) => /\p{L}/u.test(field) && !/\d/.test(field));
    return others.length > 0 && !hasWords && (isSum || others.some(isBlank));
  }
}
