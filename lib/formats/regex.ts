/**
 * Regular expressions, by re2js, which is big and so is loaded on first use.
 *
 * A search takes time in proportion to the text that it passes times the size of the pattern, but
 * cannot be paused. So the engine reads a long text through a meter, which charges for each look
 * and ends a search that would keep a timeout waiting. Between matches the machine can take turns.
 */
import { type Matcher, MatcherInput, RE2JS, RE2JSException } from "npm:re2js@2.10.0";
import { badInput } from "../data/errors.ts";
import { type Meter, outOfSpace, stepsForItems } from "../data/limits.ts";
import { findingPart } from "../data/search.ts";
import { unitAt } from "../data/words.ts";
import { finish } from "../data/work.ts";

/** Compiling cannot be paused either. */
const LONGEST_PATTERN = 10_000;
const LARGEST_PROGRAM = 20_000;
/** Looks at a character in one search, times the pattern's weight. That is under a second's work. */
const MOST_WORK = 100_000_000;
/** The engine looks at each character up to so many times. */
const LOOKS_PER_UNIT = 3;

/** The engine looks at a text through these two methods alone. */
class MeteredText extends String {
  looks = 0;

  constructor(readonly meter: Meter, readonly text: string, readonly mostLooks: number) {
    super(text);
  }

  override charCodeAt(offset: number): number {
    if (++this.looks <= this.mostLooks) return unitAt(this.text, offset);
    const most = Math.floor(this.mostLooks / LOOKS_PER_UNIT);
    throw outOfSpace(
      `This pattern can search about ${most} characters for one match. Take the text a line at a time.`,
    );
  }

  override indexOf(part: string, from = 0): number {
    return finish(findingPart(this.meter, part, this.text, from));
  }
}

/** Finds the matches in one text, from left to right. */
export class Search {
  readonly #meter: Meter;
  readonly #text: MeteredText;
  readonly #weight: number;
  readonly #matcher: Matcher;

  constructor(meter: Meter, pattern: RE2JS, text: string) {
    this.#meter = meter;
    // Each step of the engine copies the places of all the groups.
    this.#weight = pattern.programSize() * (1 + pattern.groupCount() / 8);
    this.#text = new MeteredText(meter, text, MOST_WORK / this.#weight);
    this.#matcher = pattern.matcher(MatcherInput.utf16(this.#text));
  }

  /** Moves to the next match, and tells whether there is one. */
  next(): boolean {
    this.#text.looks = 0;
    const isFound = this.#matcher.find();
    this.#meter.fuel -= 1 + stepsForItems(this.#text.looks * this.#weight / 16);
    return isFound;
  }

  get start(): number {
    return this.#matcher.start();
  }

  get end(): number {
    return this.#matcher.end();
  }

  /** Group 0 is the whole match. One that took no part in it is empty. */
  group(index: number): string {
    this.#text.looks = 0;
    const start = this.#matcher.start(index);
    return start < 0 ? "" : this.#text.text.slice(start, this.#matcher.end(index));
  }
}

export type Pattern = RE2JS;

export function compile(meter: Meter, source: string): Pattern {
  const tooBig = "The pattern is too big.";
  if (source.length > LONGEST_PATTERN) throw badInput(source, tooBig);
  try {
    const pattern = RE2JS.compile(source);
    meter.fuel -= pattern.programSize();
    if (pattern.programSize() > LARGEST_PROGRAM) throw badInput(source, tooBig);
    return pattern;
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    const cause = error.message.replace(/^error parsing regexp: /, "");
    const lack = /\(\?<?[=!]|\\[1-9]/.test(source)
      ? " There is no looking ahead or behind, and no reference back to a group."
      : "";
    throw badInput(source, `The pattern is wrong: ${cause}.${lack}`);
  }
}
