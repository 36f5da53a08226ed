/**
 * Numbers as spreadsheets show them: `+2`, `$1,250.00`, `1.250,5 €`, `(100)`, `100-`.
 *
 * `1.250` and `1,250` mean different things in different places. So the decimal mark is learnt from
 * the numbers that can be read in only one way, and where it is not known yet, nothing is guessed.
 */
import { decimalWord } from "./decimals.ts";
import type { Word } from "../data/values.ts";
import { unitAt } from "../data/words.ts";

export type DecimalMark = "." | ",";

/** Why a cell is no number, to follow the cell's text in a message. */
export class Unreadable {
  constructor(readonly cause: string) {}
}

const NO_NUMBER = new Unreadable("is not a number");
const LONGEST_AMOUNT = 200;
const NAMES = { ".": "point", ",": "comma" } as const;

const CURRENCY = /[A-Z]{0,3}\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč/u.source;
const AMOUNT = new RegExp(
  String.raw`^([-+(]?) ?(${CURRENCY})? ?([-+(]?)([\d.,](?:[\d.,' ]*[\d.,])?)` +
    String.raw`(?:[eE]([-+]?\d{1,3}))?(\)?) ?(${CURRENCY})?([-)]?)$`,
  "u",
);
/** The signs before the digits and after them, run together. */
const NEGATIVE = /^(-|\(\))$/;
/** In threes or, as in India, in twos and then a three. */
const GROUPED = /^[1-9]\d{0,2}([.,' ])(?:(?:\d{3}\1)*|(?:\d{2}\1)+)\d{3}$/;
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;

let currencyCodes: Set<string> | undefined;

function isCurrency(sign: string): boolean {
  return !/^[A-Z]{3}$/.test(sign) ||
    (currencyCodes ??= new Set(Intl.supportedValuesOf("currency"))).has(sign);
}

function otherThan(mark: string): DecimalMark {
  return mark === "." ? "," : ".";
}

/** The decimal mark that some digits call for, if they can be read in only one way. */
function markShownBy(digits: string): DecimalMark | undefined {
  const last = Math.max(digits.lastIndexOf("."), digits.lastIndexOf(","));
  if (last < 0 || EITHER_WAY.test(digits)) return undefined;
  const mark = digits[last] as DecimalMark;
  return digits.indexOf(mark) < last ? otherThan(mark) : mark;
}

/** Reads the cells of one column. */
export class Amounts {
  #mark: DecimalMark | undefined;
  #currency: string | undefined;
  readonly #isGiven: boolean;
  readonly #presumesPoint: boolean;

  /** Where commas separate the fields, a point that nothing contradicts is a decimal point. */
  constructor(mark: DecimalMark | undefined, separator: string) {
    this.#mark = mark;
    this.#isGiven = mark !== undefined;
    this.#presumesPoint = separator === ",";
  }

  /** For a cell that has no spaces around it. */
  read(cell: string): Word | Unreadable {
    return this.#plain(cell) ?? this.#decorated(cell);
  }

  /** Nearly every cell is a few digits, with the mark that is known. Undefined for any other. */
  #plain(cell: string): number | undefined {
    const { length } = cell;
    if (length > 15) return undefined;
    const start = unitAt(cell, 0) === 0x2d ? 1 : 0;
    let whole = 0;
    let scale = 0;
    for (let at = start; at < length; at++) {
      const digit = unitAt(cell, at) - 0x30;
      if (digit >= 0 && digit <= 9) {
        whole = whole * 10 + digit;
        scale *= 10;
      } else if (scale === 0 && cell[at] === this.#mark) scale = 1;
      else return undefined;
    }
    if (length === start || scale === 1 || scale > 1e4) return undefined;
    return (start === 1 ? 0 - whole : whole) / (scale || 1);
  }

  #decorated(cell: string): Word | Unreadable {
    if (cell.length > LONGEST_AMOUNT) return NO_NUMBER;
    const text = cell.replace(/[\u00a0\u2009\u202f]/g, " ").replace(/[−–－]/g, "-")
      .replaceAll("’", "'").replaceAll("．", ".").replaceAll("，", ",");
    const match = AMOUNT.exec(text);
    if (match === null) return NO_NUMBER;
    const [, first, before, second, digits, exponent = "0", third, after, fourth] = match;
    const signs = first + second + third + fourth;
    const currency: string | undefined = before ?? after;
    if (signs !== "" && signs !== "+" && !NEGATIVE.test(signs)) return NO_NUMBER;
    if (currency !== undefined && ((before && after) || !isCurrency(currency))) return NO_NUMBER;
    const number = this.#digits(digits, NEGATIVE.test(signs), Number(exponent));
    if (number instanceof Unreadable || currency === undefined) return number;
    this.#currency ??= currency;
    if (currency === this.#currency) return number;
    return new Unreadable(`is in another currency than the ${this.#currency} above it`);
  }

  #digits(digits: string, isNegative: boolean, exponent: number): Word | Unreadable {
    const isOpen = EITHER_WAY.test(digits);
    const presumed = isOpen && this.#presumesPoint && digits.includes(".") ? "." : undefined;
    const mark = markShownBy(digits) ?? this.#mark ?? presumed;
    if (isOpen && mark === undefined) {
      const [whole, decimal] = [digits.replace(/\D/, ""), Number(digits.replace(",", "."))];
      return new Unreadable(`could be ${whole} or ${decimal}, unless the decimal mark is given`);
    }
    const [whole, fraction = "", extra] = digits.split(mark ?? ".");
    const isWhole = /^\d*$/.test(whole) || GROUPED.test(whole);
    const figures = whole.replace(/\D/g, "") + fraction;
    if (!isWhole || extra !== undefined || !/^\d+$/.test(figures)) return NO_NUMBER;
    if (this.#mark !== undefined && mark !== this.#mark) {
      const source = this.#isGiven ? "that was given" : "of the rows above it";
      return new Unreadable(`does not fit the decimal ${NAMES[this.#mark]} ${source}`);
    }
    if (!Number.isFinite(Number(`${figures}e${exponent - fraction.length}`))) return NO_NUMBER;
    this.#mark = mark;
    const units = BigInt(figures);
    return decimalWord({ units: isNegative ? -units : units, places: fraction.length - exponent });
  }
}
