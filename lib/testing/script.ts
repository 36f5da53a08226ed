/**
 * Who plays which part of a transcript: what is typed, what is printed, and what is an error.
 *
 * A replay of the model is trusted to show that, and other programs are then held to the same parts.
 * With no model, the parts are judged from the text.
 */
import type { TranscriptPlace } from "./exchange.ts";
import { lexemesOf, type TranscriptLine, typedAtPrompt } from "./transcript.ts";

/** `interrupted` is as by Ctrl-C. */
export type Finish = "finished" | "error" | "interrupted";

/** What one replay did. Rows are indexes of the test's lines. */
export class Parts {
  /** The instructions, and how each ended. The one that is running counts as finished. */
  readonly instructions = new Map<number, Finish>();
  /** By row, the columns that were typed. That after the last character is Enter. */
  readonly typed = new Map<number, Set<number>>();
}

/** `trusted` lets a program read wherever it likes, and `unknown` only where that is plausible. */
export type Casting = Parts | "trusted" | "unknown";

/** How text ends that asks for an answer. */
const QUESTION = /[?:>)\]=]\s*$|\.\.\.\s*$/;
/** The prompt of PAUSE, which at top level is just like the usual one, comes after this. */
const PAUSING = "Pausing...";
const READS = /^(read(list|word|rawline|chars?|key)|r[lwc]|rcs)$/i;

export class Script {
  readonly parts = new Parts();
  readonly #casting: Casting;
  readonly #isProcedure: (name: string) => boolean;
  readonly #lastRow: number;

  constructor(
    readonly lines: readonly TranscriptLine[],
    casting: Casting,
    isProcedure: (name: string) => boolean,
  ) {
    this.#casting = casting;
    this.#isProcedure = isProcedure;
    this.#lastRow = lines.findLastIndex(({ text }) => text.trim() !== "");
  }

  /** The first row after this one that no program may print or read. */
  nextInstruction(row: number): number {
    let isPaused = false;
    for (row++; row < this.lines.length; row++) {
      const { text } = this.lines[row];
      isPaused ||= text.trimEnd() === PAUSING;
      if (this.#casting instanceof Parts) {
        if (this.#casting.instructions.has(row)) break;
      } else if (!isPaused && this.#looksLikeInstruction(text)) break;
    }
    return row;
  }

  /** A program may have `? ` for a prompt of its own, but the answer to that is seldom a call. */
  #looksLikeInstruction(text: string): boolean {
    const typed = typedAtPrompt(text);
    const first = typed && lexemesOf(typed).find(({ kind }) => kind !== "(");
    return !!first && first.kind === "name" && this.#isProcedure(first.word);
  }

  /** Whether nothing is left to print. Blank lines at the end of a test only set it apart. */
  mayEndAt(row: number): boolean {
    while (row < this.lines.length && this.#isSpacing(row)) row++;
    if (row === this.lines.length) return true;
    if (this.#casting instanceof Parts) return this.#casting.instructions.has(row);
    return typedAtPrompt(this.lines[row].text) !== undefined;
  }

  #isSpacing(row: number): boolean {
    const { text, number } = this.lines[row];
    if (text.trim() !== "") return false;
    const next = this.lines.at(row + 1);
    // A gap in the numbers is where a comment stood.
    return next?.number !== number + 1 || this.#isSpacing(row + 1);
  }

  /** How the instruction must end. Undefined if that is unknown. */
  finishOf(row: number): Finish | undefined {
    return this.#casting instanceof Parts ? this.#casting.instructions.get(row) : undefined;
  }

  /** Spaces after a prompt are at the end of a line, and so only the model's count. */
  startOfAnswer(row: number, promptEnd: number, spacesPrinted: number): number {
    const rest = this.lines[row].text.slice(promptEnd);
    const spaces = rest.length - rest.trimStart().length;
    if (this.#casting === "trusted" || (this.#casting === "unknown" && spacesPrinted > 0)) {
      return promptEnd + Math.min(spaces, spacesPrinted);
    }
    if (this.#casting === "unknown") return promptEnd && promptEnd + spaces;
    const typed = this.#casting.typed.get(row);
    let column = promptEnd;
    while (column < promptEnd + spaces && !typed?.has(column)) column++;
    return column;
  }

  /** `shown` is what the instruction has shown so far. */
  mayType({ row, column }: TranscriptPlace, text: string, shown: string): boolean {
    if (this.#casting === "trusted") return true;
    if (this.#casting instanceof Parts) {
      const typed = this.#casting.typed.get(row);
      return [column, column + Math.max(text.length - 2, 0)].every((at) => typed?.has(at));
    }
    if (column === 0 && typedAtPrompt(this.lines[row].text) !== undefined) return false;
    // A test ends with its result, unless that plainly answers a question.
    return row !== this.#lastRow || QUESTION.test(shown) || this.parts.typed.has(row) ||
      this.#readsByItself(row);
  }

  /** Whether the instruction that a row belongs to reads, in so many words. */
  #readsByItself(row: number): boolean {
    const start = Math.max(...[...this.parts.instructions.keys()].filter((one) => one < row));
    const instruction = typedAtPrompt(this.lines[start].text) ?? "";
    return start === row - 1 && lexemesOf(instruction).some(({ word }) => READS.test(word));
  }

  noteTyped({ row, column }: TranscriptPlace, text: string): void {
    const columns = this.parts.typed.get(row) ?? new Set();
    for (let at = 0; at < text.length; at++) columns.add(column + at);
    this.parts.typed.set(row, columns);
  }
}
