/**
 * Reads JSON values, as RFC 8259 has them, straight into Logo's data.
 *
 * No token of JSON can span lines, so the state between lines is only the open arrays and objects,
 * and what may come next. Values may follow each other, on one line or on many.
 */
import type { Fault } from "../data/errors.ts";
import { type Meter, spendOnMembers } from "../data/limits.ts";
import { compactWord } from "../data/numbers.ts";
import { storeText } from "../data/tables.ts";
import { ListBuilder, Table, type Value } from "../data/values.ts";
import { characterCount, unitAt } from "../data/words.ts";
import { STRIDE, TEXT_STRIDE } from "../data/work.ts";
import type { Input, Starved } from "../streams/input.ts";
import { endOfBare, stringWord } from "./json_words.ts";
import { excerpt, FormatReader, PAUSED, type ReadingResult, WANTS_LINE } from "./reader.ts";

const [TAB, SPACE, QUOTE, COMMA, COLON, BACKSLASH] = [0x09, 0x20, 0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/** What may come next, in the words of a message. */
type Expected =
  | ("a value" | "a value or ]" | "a comma or ]")
  | ("a key in quotes" | "a key in quotes or }" | "a colon" | "a comma or }");

const REMEMBERED_KEYS = 64;

const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const STARTS_VALUE = /["[{\dtfn-]/;

/** An array or object that is not closed yet. */
class JsonLevel {
  count = 0;
  /** The key whose value is being read. */
  key = "";

  constructor(readonly held: ListBuilder | Table, readonly outer: JsonLevel | undefined) {}
}

export class JsonReader extends FormatReader {
  protected readonly padding = " \t";
  readonly #meter: Meter;
  #line = "";
  #at = 0;
  #level: JsonLevel | undefined;
  #depth = 0;
  #expected: Expected = "a value";
  /** The line on which the value that is being read began. */
  #firstLine = 0;
  /** Records tend to have the same keys in the same order, and sharing those saves hashing them. */
  readonly #keys: string[] = new Array(REMEMBERED_KEYS).fill("");
  #keyCount = 0;

  constructor(meter: Meter, input: Input) {
    super(input);
    this.#meter = meter;
  }

  get held(): unknown {
    const parts: unknown[] = [];
    for (let level = this.#level; level !== undefined; level = level.outer) parts.push(level.held);
    return parts;
  }

  /** Starts on a value. Any that was interrupted is given up. */
  begin(): this {
    if (this.#level !== undefined) this.forgetLine();
    return this;
  }

  forgetLine(): void {
    this.feed("");
    this.#level = undefined;
    this.#depth = 0;
    this.#expected = "a value";
  }

  feed(line: string): void {
    this.#line = line;
    this.#at = 0;
  }

  override atEnd(): boolean | Starved {
    return this.#at < this.#line.length ? false : super.atEnd();
  }

  finish(): Value {
    if (this.#level === undefined) throw this.damaged("JSON", "", "there is no value left to read");
    const opener = this.#level.held instanceof Table ? "{" : "[";
    throw this.#fail(`the text ends before a ${opener} is closed`);
  }

  advance(): ReadingResult {
    const line = this.#line;
    for (let tokens = 0; tokens < STRIDE; tokens++) {
      if (!this.#skipSpace()) return WANTS_LINE;
      const value = this.#token(unitAt(line, this.#at));
      if (value === undefined) continue;
      const level = this.#level;
      if (level === undefined) return this.#whole(value);
      this.#add(level, value);
    }
    return PAUSED;
  }

  /** Tells whether the line has anything more. */
  #skipSpace(): boolean {
    const line = this.#line;
    for (let at = this.#at; at < line.length; at++) {
      const unit = unitAt(line, at);
      if (unit === SPACE || unit === TAB) continue;
      this.#at = at;
      return true;
    }
    this.#at = line.length;
    return false;
  }

  /** Takes one token, and gives the value that it completes, if any. */
  #token(unit: number): Value | undefined {
    const level = this.#level;
    if (level === undefined) return this.#value(unit);
    switch (this.#expected) {
      case "a value":
        return this.#value(unit);
      case "a colon":
        return this.#mark(unit, COLON, "a value");
      case "a comma or }":
        if (unit === CLOSE_OBJECT) return this.#close(level);
        return this.#mark(unit, COMMA, "a key in quotes");
      case "a key in quotes":
        return this.#key(unit, level);
      case "a comma or ]":
        return unit === CLOSE_ARRAY ? this.#close(level) : this.#mark(unit, COMMA, "a value");
      case "a key in quotes or }":
        return unit === CLOSE_OBJECT ? this.#close(level) : this.#key(unit, level);
      case "a value or ]":
        return unit === CLOSE_ARRAY ? this.#close(level) : this.#value(unit);
    }
  }

  #mark(unit: number, wanted: number, next: Expected): undefined {
    if (unit !== wanted) throw this.#unexpected();
    this.#at++;
    this.#expected = next;
  }

  #key(unit: number, level: JsonLevel): undefined {
    if (unit !== QUOTE) throw this.#unexpected();
    const place = this.#keyCount++ % REMEMBERED_KEYS;
    const [known, start] = [this.#keys[place], this.#at + 1];
    const end = start + known.length;
    if (unitAt(this.#line, end) === QUOTE && this.#line.slice(start, end) === known) {
      level.key = known;
      this.#at = end + 1;
    } else {
      level.key = this.#string();
      const hasNoEscape = level.key.length === this.#at - start - 1;
      // V8 keeps all of a line for a slice of it.
      if (hasNoEscape && this.#line.length <= TEXT_STRIDE) this.#keys[place] = level.key;
    }
    this.#expected = "a colon";
  }

  #value(unit: number): Value | undefined {
    if (unit === QUOTE) return stringWord(this.#string());
    if (unit !== OPEN_OBJECT && unit !== OPEN_ARRAY) return this.#bare();
    if (this.#level === undefined) {
      this.#firstLine = this.lineNumber;
      this.#keyCount = 0;
    }
    if (++this.#depth > this.#meter.limits.listLength) spendOnMembers(this.#meter, this.#depth);
    this.#level = new JsonLevel(
      unit === OPEN_OBJECT ? new Table() : new ListBuilder(),
      this.#level,
    );
    this.#expected = unit === OPEN_OBJECT ? "a key in quotes or }" : "a value or ]";
    this.#at++;
    return undefined;
  }

  #close({ held, outer }: JsonLevel): Value {
    this.#at++;
    this.#depth--;
    this.#level = outer;
    return held instanceof Table ? held : held.head;
  }

  #add(level: JsonLevel, value: Value): void {
    const { held } = level;
    if (held instanceof Table) {
      storeText(this.#meter, held, level.key, value);
      this.#expected = "a comma or }";
      return;
    }
    if (++level.count > this.#meter.limits.listLength) spendOnMembers(this.#meter, level.count);
    held.add(value);
    this.#expected = "a comma or ]";
  }

  /** A program that reads only one value should still hear of a stray bracket or comma after it. */
  #whole(value: Value): Value {
    this.#expected = "a value";
    if (!this.#skipSpace() || STARTS_VALUE.test(this.#line[this.#at])) return value;
    throw this.#fail(`${this.#found()} comes after the end of the value`);
  }

  /** A number keeps its spelling, and so all its digits. */
  #bare(): Value {
    const start = this.#at;
    const end = endOfBare(this.#line, start);
    if (end < 0) throw this.#unexpected();
    return compactWord(this.#line.slice(start, this.#at = end));
  }

  #string(): string {
    const line = this.#line;
    const start = this.#at;
    let hasEscapes = false;
    for (let at = start + 1; at < line.length; at++) {
      const unit = unitAt(line, at);
      if (unit === QUOTE) {
        this.#at = at + 1;
        if (!hasEscapes) return line.slice(start + 1, at);
        // Half of a surrogate pair is no character, and could be taken for a mark.
        return (JSON.parse(line.slice(start, at + 1)) as string).toWellFormed();
      }
      if (unit === BACKSLASH) {
        hasEscapes = true;
        at = this.#endOfEscape(at) - 1;
      } else if (unit < SPACE) {
        this.#at = at;
        throw this.#fail(`the control character ${excerpt(line[at])} is not escaped`);
      }
    }
    throw this.#fail("the string is not closed on its line");
  }

  #endOfEscape(at: number): number {
    ESCAPE.lastIndex = at;
    if (ESCAPE.test(this.#line)) return ESCAPE.lastIndex;
    this.#at = at;
    const [text] = /^\\(?:u\w{0,4}|.?)/u.exec(this.#line.slice(at, at + 6)) ?? [""];
    throw this.#fail(`${excerpt(text)} is no escape`);
  }

  #found(): string {
    if (unitAt(this.#line, this.#at) === QUOTE) return "a string";
    return excerpt(/^[\w.+-]+|^./su.exec(this.#line.slice(this.#at))?.[0] ?? "");
  }

  #unexpected(): Fault {
    const line = this.#line;
    // After a line of JSON Lines that was cut short, this one may well be whole.
    const startsAnother = this.#at === 0 && this.#level !== undefined && /^[[{]/.test(line);
    const fault = this.#fail(`there is ${this.#found()} where ${this.#expected} should be`);
    if (startsAnother) this.feed(line);
    return fault;
  }

  /** Drops the rest of the line, so that a script which catches the error goes on with the next. */
  #fail(cause: string): Fault {
    const column = characterCount(this.#line.slice(0, this.#at)) + 1;
    const isLater = this.#level !== undefined && this.#firstLine < this.lineNumber;
    const start = isLater ? `, in the value that starts on line ${this.#firstLine}` : "";
    this.forgetLine();
    return this.damaged("JSON", `line ${this.lineNumber}, column ${column}: `, cause + start);
  }
}
