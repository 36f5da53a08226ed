/**
 * One instruction of a transcript while it runs: what it has printed, and what is typed to it.
 *
 * When the program reads, all that it has printed must match so far, and what stands next is typed.
 * A transcript does not say which text was typed, though, so a program could pass by reading what
 * it ought to print, or by printing the next instruction and its result. A {@link Script} decides
 * what may be typed, and which prompts are Logo's own.
 */
import { characterFrom } from "../data/words.ts";
import { firstDifference, follow, lengthOfPrompt, matchesLine, skipsLines } from "./matching.ts";
import type { Script } from "./script.ts";
import { typedAtPrompt } from "./transcript.ts";

/** Where what came first differs from what was expected. All count from 0. */
export interface Difference {
  readonly expectedLine: number;
  readonly actualLine: number;
  readonly column: number;
}

/** Alone on a line, these stand for Ctrl-D, which DRIBBLE does not record, and for any error. */
const END_OF_INPUT = "^D";
const ANY_ERROR = "<error>";
/** What DRIBBLE records of Ctrl-C. */
const INTERRUPTION = "Stopping...";
/** What the prompt adds to the message of an error: the line that failed, and its callers. */
const IN_PROCEDURE = / {2}in \S+\s*$/;
const WHERE = /^( {2}(at |in |with |called from |\.\.\.)|\[.*\]$|The rest of the paste )/;

export interface TranscriptPlace {
  readonly row: number;
  readonly column: number;
}

/** An error in a procedure is followed by a line of the model, which feedback must not give away. */
function withoutModel(lines: string[]): string[] {
  const at = lines.findIndex((text, at) =>
    IN_PROCEDURE.test(text) && WHERE.test(lines[at + 1] ?? "")
  );
  return at < 0 ? lines : [...lines.slice(0, at), lines[at].replace(IN_PROCEDURE, "")];
}

export class Exchange {
  /** All that was printed and typed after the instruction. */
  shown = "";
  /** Whether the program read where the transcript has nothing to type. */
  wasStarved = false;
  /** Whether Logo itself has prompted for the next line, as it does in a definition. */
  isPrompted = false;
  readonly #script: Script;
  readonly #start: number;
  /** The row after the last that this instruction can have. */
  readonly #end: number;
  /** How far the transcript was matched at the latest read. */
  #place: TranscriptPlace;
  /** What has been shown since the start of that row, and the number of lines before it. */
  #pending = "";
  #linesBefore = 0;
  /** How often the program has asked whether anything is typed, since it last printed. */
  #polls = 0;

  /** `row` is that of the instruction. */
  constructor(script: Script, row: number) {
    this.#script = script;
    this.#place = { row: this.#start = row + 1, column: 0 };
    this.#end = script.nextInstruction(row);
  }

  print(text: string): void {
    this.shown += text;
    this.#pending += text;
    this.#polls = 0;
  }

  readonly #expected = (row: number): string | undefined =>
    row < this.#end ? this.#script.lines[row].text : undefined;

  /** Where what has been printed ends in the transcript. Undefined if it does not match. */
  #locate(): TranscriptPlace | undefined {
    // Between one key and the next, a space is a key too.
    if (this.#place.column > 0 && this.#pending.length === this.#place.column) return this.#place;
    const lines = this.#pending.split("\n");
    const prompt = lines.pop() as string;
    const { rows, matched } = follow(this.#expected, this.#place.row, lines);
    if (matched < lines.length) return undefined;
    for (const row of rows) {
      const text = this.#expected(row);
      if (prompt === "" && !skipsLines(text)) return { row, column: 0 };
      const length = text === undefined ? undefined : lengthOfPrompt(text, prompt);
      if (length === undefined) continue;
      const keysEnd = row === this.#place.row ? this.#place.column : 0;
      const spaces = prompt.length - prompt.trimEnd().length;
      return { row, column: Math.max(this.#script.startOfAnswer(row, length, spaces), keysEnd) };
    }
  }

  /** What would be typed, null at the end of the input, or undefined if the program must stop. */
  #next(want: "line" | "character"): { place: TranscriptPlace; typed: string | null } | undefined {
    const place = this.#locate();
    if (place === undefined) return undefined;
    const rest = this.#expected(place.row)?.slice(place.column);
    if (rest === undefined || rest.trim() === END_OF_INPUT) return { place, typed: null };
    if (rest.trimEnd() === INTERRUPTION && place.row === this.#interruption()) return undefined;
    const typed = want === "line" || rest === "" ? `${rest}\n` : characterFrom(rest, 0);
    const mayType = this.isPrompted || this.#script.mayType(place, typed, this.shown);
    return { place, typed: mayType ? typed : null };
  }

  peek(want: "line" | "character"): string | null | undefined {
    return this.#next(want)?.typed;
  }

  /** What follows the latest key, which may be the rest of an arrow's escape sequence. */
  ahead(): string {
    return this.#expected(this.#place.row)?.slice(this.#place.column) ?? "";
  }

  /** KEYP and LINEP. Nobody types until the program has stopped printing, and has asked again. */
  isReady(want: "line" | "character"): boolean {
    return ++this.#polls > 1 && typeof this.peek(want) === "string";
  }

  /** Types a character, or a line with its newline. */
  take(want: "line" | "character"): string | null | undefined {
    const next = this.#next(want);
    if (next === undefined) return undefined;
    const { place: { row, column }, typed } = next;
    this.isPrompted = false;
    const text = this.#expected(row) ?? "";
    const isMarkedEnd = typed === null && text.slice(column).trim() === END_OF_INPUT;
    if (typed === null && !isMarkedEnd) {
      this.wasStarved = true;
      return null;
    }
    const echo = typed ?? `${END_OF_INPUT}\n`;
    if (typed !== null) this.#script.noteTyped(next.place, typed);
    this.#linesBefore += `${this.#pending}${echo}`.split("\n").length - 1;
    this.shown += echo;
    const endsLine = echo.endsWith("\n");
    this.#place = endsLine ? { row: row + 1, column: 0 } : { row, column: column + echo.length };
    this.#pending = endsLine ? "" : text.slice(0, this.#place.column);
    return typed;
  }

  get #pendingLines(): string[] {
    return this.#pending === "" ? [] : this.#pending.replace(/\n$/, "").split("\n");
  }

  /** The rows that could follow all that has been shown. */
  #rowsReached(): readonly number[] {
    const lines = this.#pendingLines;
    const { rows, matched } = follow(this.#expected, this.#place.row, lines);
    return matched < lines.length ? [] : rows;
  }

  /** The first row from this one that has a prompt, or else the end. */
  #nextPrompt(row: number): number {
    while (row < this.#end && typedAtPrompt(this.#script.lines[row].text) === undefined) row++;
    return row;
  }

  #between(start: number, end: number): string[] {
    return this.#script.lines.slice(start, end).map(({ text }) => text);
  }

  /** If the instruction may end here, gives the row of the next. */
  finish(): number | undefined {
    const row = this.#rowsReached().find((row) => this.#script.mayEndAt(row));
    return row === undefined ? undefined : this.#nextPrompt(row);
  }

  /** The same for an error. The transcript need have none of what the prompt adds to its message. */
  finishWithError(message: string, mayHaveHints: boolean): number | undefined {
    const messageLines = message.split("\n");
    for (const row of this.#rowsReached()) {
      const end = this.#nextPrompt(row);
      const lines = this.#between(row, end);
      const isAny = lines[0]?.trim() === ANY_ERROR;
      const isSame = (text: string, at: number): boolean =>
        at < lines.length && !skipsLines(lines[at]) &&
        [lines[at], lines[at].replace(IN_PROCEDURE, "")].some((one) => matchesLine(one, text));
      if (!isAny && !messageLines.every(isSame)) continue;
      const isAdded = (text: string): boolean =>
        mayHaveHints || text.trim() === "" || skipsLines(text) || WHERE.test(text.trimEnd());
      if (isAny || lines.slice(messageLines.length).every(isAdded)) return end;
    }
  }

  /** The row that shows Ctrl-C, if nothing follows that but where the program was. */
  #interruption(): number | undefined {
    const { row } = this.#place;
    const lines = this.#between(row, this.#nextPrompt(row + 1));
    const last = lines.findLastIndex((text) => text.trim() !== "" && !WHERE.test(text));
    return lines[last]?.trimEnd().endsWith(INTERRUPTION) ? row + last : undefined;
  }

  /** The same as `finish`, for a program that had to be stopped, as one was by Ctrl-C. */
  finishStopped(): number | undefined {
    const row = this.#interruption();
    if (row === undefined || row >= this.#end) return undefined;
    // The last line before it may have been cut short.
    const whole = Math.max(row - this.#place.row - 1, 0);
    const { matched } = follow(this.#expected, this.#place.row, this.#pendingLines.slice(0, whole));
    return matched === whole ? this.#nextPrompt(row + 1) : undefined;
  }

  /** What the transcript has for this instruction, and where what was shown departs from it. */
  mismatch(): { expected: string[]; actual: string[]; difference: Difference } {
    const lines = this.#pendingLines;
    const { rows: [row], matched } = follow(this.#expected, this.#place.row, lines);
    const expected = withoutModel(this.#between(this.#start, this.#nextPrompt(row)));
    while (expected.at(-1)?.trim() === "" && this.#end === this.#script.lines.length) {
      expected.pop();
    }
    const actual = this.shown === "" ? [] : this.shown.replace(/\n$/, "").split("\n");
    const expectedLine = Math.min(row - this.#start, expected.length);
    const actualLine = this.#linesBefore + matched;
    const column = firstDifference(expected[expectedLine] ?? "", actual[actualLine] ?? "");
    return { expected, actual, difference: { expectedLine, actualLine, column } };
  }
}
