import { formatNumber } from "../numbers.ts";
import { type List, LogoArray, type Value } from "../values.ts";
import { unitAt } from "../words.ts";

const [LINE_FEED, SPACE, ZERO, OPEN, CLOSE] = [..."\n 0[]"].map((char) => char.charCodeAt(0));

/** Deeper lists, and so also those that contain themselves, are left to the printer. */
const DEEPEST_LIST = 20;
const SHORT_TEXT = 200;

/**
 * Bytes on their way to a file. Ordinary ASCII data is printed straight into them, several times
 * faster than making a string and encoding it. Each `add` method tells whether it could do that,
 * and otherwise adds nothing.
 */
export class WriteBuffer {
  count = 0;
  /** False if a line ends with more than a line feed. */
  takesNewlines = true;
  readonly bytes: Uint8Array;

  constructor(size: number) {
    this.bytes = new Uint8Array(size);
  }

  addText(text: string): boolean {
    const { bytes, count } = this;
    const { length } = text;
    if (length > SHORT_TEXT || count + length > bytes.length) return false;
    for (let index = 0; index < length; index++) {
      const unit = unitAt(text, index);
      if (unit > 0x7f || (unit === LINE_FEED && !this.takesNewlines)) return false;
      bytes[count + index] = unit;
    }
    this.count = count + length;
    return true;
  }

  addUnit(unit: number): boolean {
    if (this.count === this.bytes.length || (unit === LINE_FEED && !this.takesNewlines)) {
      return false;
    }
    this.bytes[this.count++] = unit;
    return true;
  }

  /** As PRINT or, with brackets, SHOW would give it in the plain style. */
  addValue(value: Value, brackets: boolean, depth = 0): boolean {
    if (typeof value === "string") return this.addText(value);
    if (typeof value === "number") return this.#addNumber(value);
    if (value instanceof LogoArray || depth > DEEPEST_LIST) return false;
    const start = this.count;
    let fits = !brackets || this.addUnit(OPEN);
    for (let cell: List = value; fits && cell !== null; cell = cell.rest) {
      fits = this.addValue(cell.first, true, depth + 1) &&
        (cell.rest === null || this.addUnit(SPACE));
    }
    if (fits && (!brackets || this.addUnit(CLOSE))) return true;
    this.count = start;
    return false;
  }

  #addNumber(number: number): boolean {
    let rest = number | 0;
    if (rest !== number || rest < 0) return this.addText(formatNumber(number));
    let end = this.count + 1;
    for (let power = 10; power <= rest; power *= 10) end++;
    if (end > this.bytes.length) return false;
    for (let index = end - 1; index >= this.count; index--, rest = rest / 10 | 0) {
      this.bytes[index] = ZERO + rest % 10;
    }
    this.count = end;
    return true;
  }
}
