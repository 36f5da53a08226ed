/** The checks that primitives make on their inputs. Each converts, or throws "doesn't like". */
import { badInput } from "./errors.ts";
import { asNumber, formatNumber } from "./numbers.ts";
import { Cons, isList, type List, LogoArray, Table, type Value } from "./values.ts";
import { plain } from "./words.ts";

export function toNumber(value: Value): number {
  if (typeof value === "number") return value;
  const number = asNumber(value);
  if (number === undefined) throw badInput(value);
  return number;
}

export function toInteger(value: Value, least = -Infinity): number {
  const number = toNumber(value);
  if (!Number.isInteger(number) || number < least) throw badInput(value);
  return number;
}

/** The word's characters, with their marks. */
export function toWord(value: Value): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return formatNumber(value);
  throw badInput(value);
}

/** The word as the outside world should see it, such as a file's name. */
export function toText(value: Value): string {
  return plain(toWord(value));
}

export function toList(value: Value): List {
  if (!isList(value)) throw badInput(value);
  return value;
}

export function toArray(value: Value): LogoArray {
  if (!(value instanceof LogoArray)) throw badInput(value);
  return value;
}

export function toTable(value: Value): Table {
  if (!(value instanceof Table)) throw badInput(value);
  return value;
}

export function toWordOrList(value: Value): string | List {
  return isList(value) ? value : toWord(value);
}

export function toBoolean(value: Value): boolean {
  if (value === "true") return true;
  if (value === "false") return false;
  const lower = typeof value === "string" ? value.toLowerCase() : "";
  if (lower !== "true" && lower !== "false") throw badInput(value);
  return lower === "true";
}

/** A list of exactly `count` numbers, each of which passes `accepts`. */
export function toNumbers(
  value: Value,
  count: number,
  accepts: (number: number) => boolean = () => true,
): number[] {
  const numbers: number[] = [];
  let rest = value;
  for (; rest instanceof Cons && numbers.length < count; rest = rest.rest) {
    const number = asNumber(rest.first);
    if (number === undefined || !accepts(number)) throw badInput(value);
    numbers.push(number);
  }
  if (rest !== null || numbers.length < count) throw badInput(value);
  return numbers;
}
