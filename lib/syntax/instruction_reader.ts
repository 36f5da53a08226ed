/** Reads one instruction line of a program, for the loader and for a document alike. */
import type { Meter } from "../data/limits.ts";
import type { List } from "../data/values.ts";
import { isEnd, type KeywordSpellings, type LineDivider } from "./line_divider.ts";
import {
  type Continuation,
  ListReader,
  type ReadingObserver,
  type Unclosed,
} from "./list_reader.ts";
import type { TypedLine } from "./places.ts";
import { rulesNamedBy } from "./rules.ts";

export class InstructionReader {
  /** How many physical lines, or parts of them, it has taken. */
  lineCount = 0;
  /** Why the latest goes on. In a free-form text it needs no reason. */
  continuation: Continuation | undefined;

  readonly #meter: Meter;
  readonly #divider: LineDivider;
  readonly #isDefining: boolean;
  readonly #observer: ReadingObserver | undefined;
  /** Places refer to it before it is whole. */
  readonly #line: TypedLine & { list: List; text: string };
  #reader: ListReader;
  #hasPlaces: boolean;

  /** `number` is that of the first physical line. `isDefining` says that it is in a body. */
  constructor(
    meter: Meter,
    divider: LineDivider,
    file: string | undefined,
    number: number | undefined,
    isDefining: boolean,
    observer?: ReadingObserver,
  ) {
    const { rules } = divider;
    this.#meter = meter;
    this.#divider = divider;
    this.#isDefining = isDefining;
    this.#observer = observer;
    this.#line = { list: null, text: "", file, number };
    this.#hasPlaces = observer !== undefined || rules.isFreeForm;
    this.#reader = this.#newReader();
  }

  get unclosed(): Unclosed | undefined {
    return this.#reader.unclosed;
  }

  /** How many brackets and braces are open. */
  get depth(): number {
    return this.#reader.depth;
  }

  /** Whether a physical line is an END that comes while something is open, and so must not be fed. */
  isBrokenOffBy(text: string, translation: KeywordSpellings | undefined): boolean {
    const opener = this.unclosed?.opener;
    if (opener === undefined || this.continuation === "~" || this.continuation === "\\") {
      return false;
    }
    // A free-form body ends there as it should, and the parser complains of the parenthesis.
    return !(opener === "(" && this.#divider.isInFreeFormBody) && isEnd(text, translation);
  }

  /**
   * Takes a physical line, or the divider's `rest` if it has one, and tells whether the instruction
   * line is whole. What belongs to the next one is left in `rest`.
   */
  feed(text: string, offset?: number): boolean {
    const divider = this.#divider;
    divider.rest = undefined;
    const maySwitch = this.continuation === undefined && !this.#isDefining &&
      !divider.isTyped;
    const rules = maySwitch ? rulesNamedBy(text) : undefined;
    // In a free-form body, not even a tilde joins END to the word before it.
    const endsBody = divider.isInFreeFormBody && this.depth === 0 && isEnd(text);
    if (this.lineCount > 0 && (rules !== undefined || endsBody)) return this.#endAt(text, 0);

    this.continuation = this.#reader.feed(text, false, offset);
    const { cut, depth } = this.#reader;
    if (cut !== undefined) return this.#endAt(text, cut);
    this.#addText(text);
    if (rules !== undefined) divider.rules = rules;
    if (rules !== undefined || divider.endsWithLine(this.continuation !== undefined, depth > 0)) {
      return true;
    }
    // Only now is it known that the line is one of several, whose members need places.
    if (!this.#hasPlaces) {
      this.#hasPlaces = true;
      this.#reader = this.#newReader();
      this.#reader.feed(text);
    }
    return false;
  }

  /** Anything still open is closed. */
  finish(): TypedLine {
    this.#line.list = this.#reader.finish();
    return this.#line;
  }

  #newReader(): ListReader {
    const source = this.#line;
    const { rules } = this.#divider;
    if (!this.#hasPlaces) return new ListReader(this.#meter, rules);
    const divider = rules.isFreeForm ? this.#divider : undefined;
    const observer = this.#observer;
    return new ListReader(this.#meter, rules, { source, divider, observer });
  }

  #addText(text: string): void {
    this.#line.text = this.lineCount++ === 0 ? text : `${this.#line.text}\n${text}`;
  }

  #endAt(text: string, cut: number): true {
    if (cut > 0) this.#addText(text.slice(0, cut));
    const rest = text.slice(cut);
    if (rest.trim() !== "") this.#divider.rest = rest;
    return true;
  }
}
