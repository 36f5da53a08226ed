/**
 * Divides a transcript into its tests. A transcript is what DRIBBLE writes:
 *
 *     ? ; doubling
 *     ? print double 21
 *     42
 *
 * Only comments at the prompt are understood here. Which of the other lines were typed, and which
 * were printed, shows when they are replayed.
 */
import { LogoDocument } from "../syntax/document.ts";
import type { Lexeme } from "../syntax/lexemes.ts";
import { BERKELEY } from "../syntax/rules.ts";
import { physicalLinesOf } from "../syntax/scanner.ts";

export interface TranscriptLine {
  readonly text: string;
  /** Counting from 1. */
  readonly number: number;
}

/** From a comment such as `; file: scores.txt`. */
export interface DataFile {
  readonly name: string;
  readonly line: number;
  /** The lines under the comment. With none, the file is to be found beside the transcript. */
  readonly lines: string[];
}

export interface Test {
  readonly name: string;
  readonly line: number;
  /** The instructions that come before the first test, and then its own. The first has a prompt. */
  readonly lines: readonly TranscriptLine[];
  readonly files: readonly DataFile[];
  /** The names by which it loads the program that is being tested. */
  readonly programNames: readonly string[];
  /** Whether its own first instruction does that, so that it needs nothing loaded beforehand. */
  readonly runsProgram: boolean;
}

/** The transcript cannot be used as it is. */
export class TranscriptError extends Error {
  constructor(message: string, readonly line?: number) {
    super(message);
  }
}

/** Ctrl-C at an empty prompt leaves two on one line. An editor may have trimmed the last. */
const PROMPT = /^(?:\?(?:[ \t\u00a0]|$))+/;
const FILE_COMMENT = /^file:\s*(.*)$/i;
/** What ends a recording, and tests nothing. */
const LEAVING = /^(nodribble|bye|)$/i;

/** What follows the prompt, or undefined if the line has none. */
export function typedAtPrompt(text: string): string | undefined {
  const prompt = PROMPT.exec(text);
  return prompt === null ? undefined : text.slice(prompt[0].length);
}

export function lexemesOf(instruction: string): readonly Lexeme[] {
  return LogoDocument.of(instruction, { rules: BERKELEY }).lexemes;
}

function commentIn(typed: string): string | undefined {
  const [first] = lexemesOf(typed);
  if (first?.kind !== "comment") return undefined;
  return typed.slice(first.start).replace(/^;+/, "").trim();
}

function filesLoadedBy({ text }: TranscriptLine): string[] {
  return lexemesOf(typedAtPrompt(text) ?? "").flatMap(({ kind, word }, at, all) =>
    kind === "quoted" && all[at - 1]?.word.toLowerCase() === "load" ? word.slice(1) : []
  );
}

/** What stands under one comment, or before them all. */
interface Section {
  readonly name: string;
  readonly line: number;
  readonly lines: TranscriptLine[];
  readonly files: DataFile[];
}

function sectionsOf(text: string): Section[] {
  const sections: Section[] = [{ name: "", line: 1, lines: [], files: [] }];
  let file: DataFile | undefined;
  let number = 0;
  for (const line of physicalLinesOf(text.replace(/\r?\n$/, ""))) {
    number++;
    const section = sections[sections.length - 1];
    const typed = typedAtPrompt(line.text);
    if (typed !== undefined) file = undefined;
    const comment = typed && commentIn(typed);
    const [, name] = FILE_COMMENT.exec(comment ?? "") ?? [];
    if (name === "") throw new TranscriptError('"; file:" needs the name of a file', number);
    if (name !== undefined) section.files.push(file = { name, line: number, lines: [] });
    else if (typed && comment !== undefined) {
      sections.push({ name: comment, line: number, lines: [], files: [] });
    } else if (file !== undefined) file.lines.push(line.text.trimEnd());
    else if (typed !== undefined || section.lines.length > 0) {
      section.lines.push({ text: line.text, number });
    } else if (sections.length > 1 && line.text.trim() !== "") {
      throw new TranscriptError('an instruction is needed here, after the prompt "? "', number);
    }
  }
  for (const { lines, files } of sections) {
    dropLast(lines, ({ text }) => LEAVING.test((typedAtPrompt(text) ?? "-").trim()));
    for (const file of files) dropLast(file.lines, (text) => text === "");
  }
  return sections;
}

function dropLast<Item>(items: Item[], isDropped: (item: Item) => boolean): void {
  while (items.length > 0 && isDropped(items[items.length - 1])) items.pop();
}

/** Whoever records a transcript begins by loading the model, and each test has a program anyway. */
function withoutLoading({ lines, files }: Section): TranscriptLine[] {
  let isLoading = false;
  return lines.filter((line) => {
    if (typedAtPrompt(line.text) === undefined) return !isLoading;
    isLoading = filesLoadedBy(line).some((name) => isProgramName(name, files));
    return !isLoading;
  });
}

function isProgramName(name: string, files: readonly DataFile[]): boolean {
  return !files.some((file) => file.name === name);
}

function hasInstruction({ lines }: Section): boolean {
  return lines.some(({ text }) => !LEAVING.test((typedAtPrompt(text) ?? "").trim()));
}

/** Throws a {@link TranscriptError} if there is no test. */
export function parseTranscript(text: string): Test[] {
  const [opening, ...sections] = sectionsOf(text);
  const setUp = withoutLoading(opening);
  const tests = sections.filter(hasInstruction).map(({ name, line, ...own }, index): Test => {
    const files = [...opening.files, ...own.files];
    const programsIn = (line: TranscriptLine): string[] =>
      filesLoadedBy(line).filter((name) => isProgramName(name, files));
    return {
      name: name || `test ${index + 1}`,
      line,
      lines: [...setUp, ...own.lines],
      files,
      programNames: own.lines.flatMap(programsIn),
      runsProgram: programsIn(own.lines[0]).length > 0,
    };
  });
  if (tests.length > 0) return tests;
  throw new TranscriptError(
    "it holds no test. A test starts with a comment at the prompt, such as " +
      '"? ; doubling", and has an instruction after that, such as "? print double 21"',
  );
}
