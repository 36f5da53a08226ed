/** A file as the checker sees it: its text, and the instructions and definitions in that. */
import { describe } from "../data/printer.ts";
import { Cons, type List } from "../data/values.ts";
import { decode, detect } from "../streams/encoding.ts";
import type { LogoDocument } from "../syntax/document.ts";
import type { TextSpan } from "../syntax/places.ts";
import type { Signature } from "../workspace/signature.ts";
import type { Problem, Span } from "./problems.ts";

/** An instruction line, which may take several physical lines. */
export interface InstructionLine {
  readonly list: List;
  /** The index of the first of those. */
  readonly first: number;
  /** Whether its brackets had to be mended, which makes its shape a guess. */
  readonly isBroken: boolean;
}

/** A procedure of the program's own. */
export interface OwnProcedure {
  /** `text` is for DEFINE and for a template in the same form, which has no name. */
  readonly form: "title" | "text";
  readonly name: string;
  readonly file: SourceFile;
  /** Where the name is written. */
  readonly span: Span;
  /** The line that has the inputs, as its list. */
  readonly title: InstructionLine;
  /** Undefined if the inputs make no sense. */
  readonly signature: Signature | undefined;
  readonly isMacro: boolean;
  readonly lines: readonly InstructionLine[];
  readonly lastLine: number;
}

/** Work on a program yields after so many lines. */
export const LINES_AT_ONCE = 32;

const SAMPLE_BYTES = 65536;

/** The text of a file, in whichever encoding LOAD would find it to be. */
export function decodeSource(bytes: Uint8Array): string {
  const detected = detect(bytes.subarray(0, SAMPLE_BYTES), bytes.length <= SAMPLE_BYTES);
  return decode(detected?.encoding ?? "utf-8", bytes.subarray(detected?.markLength));
}

export class SourceFile {
  readonly texts: readonly string[];
  /** The lines that are in no definition. */
  readonly instructions: InstructionLine[] = [];
  readonly definitions: OwnProcedure[] = [];
  /** Those that reading shows. */
  readonly problems: Problem[] = [];
  /** Whether it was found only beside the file that wants it, where Logo does not look. */
  isOutOfReach = false;

  /** Nothing is reported of a file that `isLibrary`. */
  constructor(readonly path: string, readonly document: LogoDocument, readonly isLibrary: boolean) {
    this.texts = document.physicalLines.map(({ text }) => text);
  }

  /** A list is shown by its opening bracket. */
  spanOf(written: TextSpan): Span {
    const { line, column } = this.document.positionAt(written.start);
    const text = this.texts[line];
    const length = text[column] === "[" || text[column] === "{" ? 1 : written.end - written.start;
    return { line, column, end: Math.min(column + length, text.length), written };
  }
}

/** How a procedure is called, such as `square :size`. */
export function titleText({ name, signature }: OwnProcedure): string {
  return describe(new Cons(name, signature?.toList(":") ?? null), false);
}
