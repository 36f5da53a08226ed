/**
 * A view of a text, for tools that look at a program without running it: its lexemes and bracket
 * pairs, its instruction lines, its definitions from TO to END, and whether it is complete.
 *
 * It is read by the loader's own reader, but never fails. Where LOAD would give up, it notes a
 * fault and goes on with what was most likely meant. Every cell of its lists has a place, and every
 * offset is one in the whole text.
 */
import type { Fault } from "../data/errors.ts";
import { DEFAULT_LIMITS, type Meter } from "../data/limits.ts";
import { Cons, type List } from "../data/values.ts";
import { finish, type Work } from "../data/work.ts";
import { InstructionReader } from "./instruction_reader.ts";
import { type Lexeme, LexemeGatherer } from "./lexemes.ts";
import { isEnd, type KeywordSpellings, LineDivider } from "./line_divider.ts";
import type { Continuation, Opener } from "./list_reader.ts";
import { lastIndexUpTo, type TextSpan, type TypedLine } from "./places.ts";
import type { SyntaxRules } from "./rules.ts";
import { type PhysicalLine, physicalLinesOf } from "./scanner.ts";

export interface DocumentOptions {
  readonly rules: SyntaxRules;
  /** Whether it is an entry at the prompt, where a free-form line too runs as soon as it is whole. */
  readonly isTyped?: boolean;
  /** Gives END its other spelling. */
  readonly translation?: KeywordSpellings;
  /** Whether a word means TO or .MACRO. By default only those do. */
  readonly startsTitle?: (word: string) => boolean;
}

/** An instruction line that is not blank. Its `number` counts from 1. */
export interface DocumentLine extends TypedLine, TextSpan {
  readonly list: Cons;
  readonly number: number;
  /** Whether its brackets had to be mended, which makes its shape a guess. */
  readonly isBroken: boolean;
}

export interface WrittenDefinition {
  /** The line with TO, and the cell of that word. The name and the inputs follow it. */
  readonly title: DocumentLine;
  readonly keyword: Cons;
  readonly body: DocumentLine[];
  /** Undefined if the text ends first, or another title comes. */
  end: DocumentLine | undefined;
}

/** The span is that of the bracket, parenthesis or bar. */
export type BracketFault =
  | TextSpan & { readonly kind: "stray"; readonly fault: Fault }
  | TextSpan & { readonly kind: "unclosed"; readonly opener: Opener };

/** How things stand at the end of a physical line. */
export interface LineEnding {
  readonly isDefining: boolean;
  readonly continuation: Continuation | undefined;
  /** How many brackets and braces are open. */
  readonly depth: number;
}

/** Both count from 0. */
export interface TextPosition {
  readonly line: number;
  readonly column: number;
}

const NO_LIMITS = { ...DEFAULT_LIMITS, listLength: Infinity, wordLength: Infinity };
const TYPED_KINDS = new Set(["comment", "quoted", "variable", "number", "name"]);
const LINES_AT_ONCE = 64;
/** How far into brackets a TO is looked for. */
const DEEPEST_TITLE = 8;

export class LogoDocument {
  readonly physicalLines: PhysicalLine[] = [];
  /** One for each of those. */
  readonly endings: LineEnding[] = [];
  /** The instruction lines that are in no definition. */
  readonly instructions: DocumentLine[] = [];
  readonly definitions: WrittenDefinition[] = [];
  /** In the order in which LOAD would meet them. */
  readonly faults: BracketFault[] = [];

  readonly #options: DocumentOptions;
  /** Looking at a text is no part of a program's work. */
  readonly #meter: Meter = { limits: NO_LIMITS, fuel: Infinity };
  readonly #divider: LineDivider;
  readonly #gatherer: LexemeGatherer;
  /** The instruction line that is being read, its span so far, and the faults before it. */
  #reader: InstructionReader | undefined;
  #start = 0;
  #end = 0;
  #earlierFaults = 0;
  #definition: WrittenDefinition | undefined;
  /** The first of `instructions` that could have a TO which does not start its line. */
  #firstLoose = 0;
  /** The physical lines that look like titles, but that something left open has swallowed. */
  readonly #swallowedTitles = new Set<number>();

  /** An empty document, to which lines can be added. */
  constructor(options: DocumentOptions) {
    this.#options = options;
    this.#divider = new LineDivider(options.rules, options.isTyped ?? false);
    this.#gatherer = new LexemeGatherer(options.rules.operators, ({ start, end }, fault) => {
      this.faults.push({ kind: "stray", start, end, fault });
    });
  }

  static of(text: string, options: DocumentOptions): LogoDocument {
    return finish(LogoDocument.reading(text, options));
  }

  /** A bracket that never closes is taken to end before the next title, which needs a second pass. */
  static *reading(text: string, options: DocumentOptions): Work<LogoDocument> {
    const document = yield* new LogoDocument(options).#reading(text, new Set());
    const titles = document.#swallowedTitles;
    return titles.size === 0 ? document : yield* new LogoDocument(options).#reading(text, titles);
  }

  *#reading(text: string, titles: ReadonlySet<number>): Work<LogoDocument> {
    for (const line of physicalLinesOf(text)) {
      if (titles.has(this.physicalLines.length) && this.#reader?.unclosed) this.#breakOff(false);
      this.addLine(line.text, line.start);
      if (this.physicalLines.length % LINES_AT_ONCE === 0) yield;
    }
    this.#endInstruction();
    return this;
  }

  /** In the order in which they start. They leave out only spaces and continuations. */
  get lexemes(): readonly Lexeme[] {
    return this.#gatherer.lexemes;
  }

  /** Whether a prompt would wait for no more lines. */
  get isComplete(): boolean {
    const ending = this.endings.at(-1);
    return !ending?.isDefining && ending?.continuation === undefined;
  }

  positionAt(offset: number): TextPosition {
    const line = lastIndexUpTo(this.physicalLines, ({ start }) => start, offset);
    return { line, column: offset - this.physicalLines[line].start };
  }

  /** A position beyond its line, or beyond the text, is taken as the end of that. */
  offsetAt({ line, column }: TextPosition): number {
    const { start, text } = this.physicalLines[Math.min(line, this.physicalLines.length - 1)];
    return start + (line < this.physicalLines.length ? Math.min(column, text.length) : text.length);
  }

  /** The word or comment that someone is typing, if the cursor is at this offset. */
  typedAt(offset: number): Lexeme | undefined {
    const found = this.lexemes[lastIndexUpTo(this.lexemes, ({ start }) => start, offset - 1)];
    return found?.start < offset && offset <= found.end && TYPED_KINDS.has(found.kind)
      ? found
      : undefined;
  }

  /** Adds a physical line that starts at an offset. An instruction line is listed once it is whole. */
  addLine(text: string, start: number): void {
    if (this.#reader?.isBrokenOffBy(text, this.#options.translation)) this.#breakOff(true);
    const number = this.physicalLines.push({ text, start });
    const end = start + text.length;
    for (let rest: string | undefined = text; rest !== undefined; rest = this.#divider.rest) {
      const reader = this.#reader ?? this.#startInstruction(number, end - rest.length);
      const { lineCount } = reader;
      const isWhole = reader.feed(rest, end - rest.length);
      if (reader.lineCount > lineCount) this.#end = end - (this.#divider.rest?.length ?? 0);
      if (isWhole) this.#endInstruction();
    }
    const { continuation, depth = 0 } = this.#reader ?? {};
    this.endings.push({ isDefining: this.#definition !== undefined, continuation, depth });
  }

  #startInstruction(number: number, start: number): InstructionReader {
    this.#start = this.#end = start;
    this.#earlierFaults = this.faults.length;
    const isDefining = this.#definition !== undefined;
    return this.#reader = new InstructionReader(
      this.#meter,
      this.#divider,
      undefined,
      number,
      isDefining,
      this.#gatherer,
    );
  }

  /** Ends an instruction line that has something open, before a line with END or a title. */
  #breakOff(isBeforeEnd: boolean): void {
    this.#endInstruction();
    this.#divider.restart(isBeforeEnd && this.#definition !== undefined);
  }

  #endInstruction(): void {
    const reader = this.#reader;
    if (reader === undefined) return;
    this.#reader = undefined;
    const { unclosed } = reader;
    const typed = reader.finish();
    this.#gatherer.endInstruction();
    if (unclosed !== undefined) {
      const { opener, start } = unclosed;
      this.faults.push({ kind: "unclosed", opener, start, end: start + 1 });
      this.#noteSwallowedTitles(typed.number as number, reader.lineCount - 1);
    }
    if (typed.list === null) return;
    const isBroken = this.faults.length > this.#earlierFaults;
    this.#add(
      Object.assign(typed, { start: this.#start, end: this.#end, isBroken }) as DocumentLine,
    );
  }

  #noteSwallowedTitles(first: number, count: number): void {
    for (let index = first; index < first + count; index++) {
      const word = /^\s*(\S+)\s+[^\s\]]/.exec(this.physicalLines[index].text)?.[1];
      if (this.#startsTitle(word)) this.#swallowedTitles.add(index);
    }
  }

  #startsTitle(word: unknown): boolean {
    if (typeof word !== "string") return false;
    return this.#options.startsTitle?.(word) ?? /^(to|\.macro)$/i.test(word);
  }

  #add(line: DocumentLine): void {
    const definition = this.#definition;
    if (this.#startsTitle(line.list.first)) this.#definition = this.#define(line, line.list, []);
    else if (!isEnd(line.text, this.#options.translation)) {
      (definition?.body ?? this.instructions).push(line);
    } else {
      const ended = definition ?? this.#defineFromInnerTitle();
      if (ended === undefined) this.instructions.push(line);
      else ended.end = line;
      this.#definition = undefined;
    }
  }

  #define(title: DocumentLine, keyword: Cons, body: DocumentLine[]): WrittenDefinition {
    const definition = { title, keyword, body, end: undefined };
    this.definitions.push(definition);
    this.#firstLoose = this.instructions.length;
    return definition;
  }

  /** An END with no title may belong to one such as `if :new [to greet]`, which stays an instruction. */
  #defineFromInnerTitle(): WrittenDefinition | undefined {
    const { instructions } = this;
    for (; this.#firstLoose < instructions.length; this.#firstLoose++) {
      const title = instructions[this.#firstLoose];
      const keyword = this.#innerTitle(title.list, 0);
      if (keyword) return this.#define(title, keyword, instructions.splice(this.#firstLoose + 1));
    }
  }

  #innerTitle(list: List, depth: number): Cons | undefined {
    for (let cell = list; cell !== null; cell = cell.rest) {
      const { first, rest } = cell;
      if (this.#startsTitle(first) && typeof rest?.first === "string") return cell;
      const startsWell = first instanceof Cons && depth < DEEPEST_TITLE &&
        (this.#startsTitle(first.first) || first.rest?.first instanceof Cons);
      const inner = startsWell ? this.#innerTitle(first, depth + 1) : undefined;
      if (inner !== undefined) return inner;
    }
  }
}
