/**
 * Where the instruction lines of one text end, and which of them is END.
 *
 * In Berkeley Logo, an instruction line ends with the first physical line that nothing continues. In
 * a free-form text the end of a line is just a space. There a title, a whole body, an END, and all
 * that lies between definitions are each made one instruction line, so the rest of Parley reads them
 * as it reads Berkeley Logo.
 */
import { fold } from "../data/words.ts";
import type { SyntaxRules } from "./rules.ts";

/** The second spellings that a translation gives to keywords. */
export interface KeywordSpellings {
  readonly hasKeywords: boolean;
  /** The English keyword that a folded word stands for, or else the word itself. */
  keyword(word: string): string;
}

const ONE_WORD = /^\s*([^\s;]+)\s*(?:;.*)?$/;

/** Whether a line has END and nothing else but a comment. */
export function isEnd(text: string, translation?: KeywordSpellings): boolean {
  const word = ONE_WORD.exec(text)?.[1];
  if (word === undefined) return false;
  return word.toLowerCase() === "end" ||
    (translation?.hasKeywords === true && translation.keyword(fold(word)) === "end");
}

/** A free-form title is TO, a name, inputs, optional inputs, and perhaps their usual number. */
type TitleStage = "outside" | "name" | "inputs" | "optional inputs" | "number" | "body";

const OPTIONAL_INPUT = /^\[\s*:/;

export class LineDivider {
  /** What is left of the latest physical line, for the next instruction line. */
  rest: string | undefined;
  #stage: TitleStage = "outside";

  /** `isTyped` says that somebody waits for each line to run. */
  constructor(public rules: SyntaxRules, readonly isTyped: boolean) {}

  /** Gives up an instruction line that cannot be finished, and goes on in a body or outside any. */
  restart(isInBody = false): void {
    this.rest = undefined;
    this.#stage = isInBody ? "body" : "outside";
  }

  get isInFreeFormTitle(): boolean {
    return this.#stage !== "outside" && this.#stage !== "body";
  }

  get isInFreeFormBody(): boolean {
    return this.#stage === "body";
  }

  /**
   * Takes a word or opening bracket that is outside any brackets, in a free-form text. If the
   * instruction line ends before or after it, tells where. `isFirst` says that it starts that line.
   */
  cutAt(line: string, start: number, end: number, isFirst: boolean): number | undefined {
    const member = line.slice(start, end);
    const stage = this.#stage;
    if (this.isInFreeFormTitle) {
      this.#stage = nextInTitle(stage, member, line.slice(start));
      return this.#stage === "body" ? line.slice(0, start).trimEnd().length : undefined;
    }
    if (stage === "body" ? !isEnd(member) : member.toLowerCase() !== "to") return undefined;
    if (!isFirst) return line.slice(0, start).trim() === "" ? 0 : start;
    this.#stage = stage === "body" ? "outside" : "name";
    return stage === "body" ? end : undefined;
  }

  /** Whether the instruction line ends with its latest physical line, given what that left open. */
  endsWithLine(isContinued: boolean, isInBrackets: boolean): boolean {
    const stage = this.#stage;
    if (!this.rules.isFreeForm || (stage === "outside" && this.isTyped)) return !isContinued;
    if (!this.isInFreeFormTitle || isInBrackets) return false;
    this.#stage = "body";
    return true;
  }
}

/** `text` is the line from the member on. */
function nextInTitle(stage: TitleStage, member: string, text: string): TitleStage {
  if (stage === "number") return "body";
  if (member === "[" || member === "{") {
    return OPTIONAL_INPUT.test(text) ? "optional inputs" : "body";
  }
  if (stage === "name" || (stage === "inputs" && /^:./.test(member))) return "inputs";
  return /^\d+(?![^\s;])/.test(text) ? "number" : "body";
}
