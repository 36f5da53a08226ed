/**
 * Divides a file into instruction lines and definitions, as LOAD does. Where LOAD would give up,
 * this notes the fault, and goes on with what was most likely meant.
 */
import { Fault } from "../data/errors.ts";
import type { Meter } from "../data/limits.ts";
import { Cons, type List, type Value } from "../data/values.ts";
import { fold, plain } from "../data/words.ts";
import type { Work } from "../data/work.ts";
import { CLOSERS } from "../help/lexemes.ts";
import { parseTitle } from "../loading/definitions.ts";
import { isEnd } from "../loading/source.ts";
import type { Machine } from "../machine/machine.ts";
import { Primitive } from "../machine/primitive.ts";
import type { Wording } from "../machine/wording.ts";
import { type Continuation, LineReader, type Place, placeAt } from "../syntax/reader.ts";
import type { Signature } from "../workspace/signature.ts";
import type { FindingCode } from "./findings.ts";
import { type Piece, Pieces } from "./pieces.ts";
import type { Span } from "./problems.ts";
import { type Definition, type Line, LINES_AT_ONCE, type SourceFile } from "./source.ts";

/** How far into brackets a TO is looked for. */
const DEEPEST_TITLE = 8;
/** What makes a word differ from how it is written. */
const MARKS = /[|\\]|\S~|~\S/;

/** What a program in another language has for TO and END. */
export interface Keywords {
  /** The names that COPYDEF gives to TO and .MACRO. */
  readonly titles: ReadonlyMap<string, Primitive>;
  readonly wording: Wording;
}

export class FileReader {
  readonly #meter: Meter;
  readonly #m: Machine;
  readonly #file: SourceFile;
  readonly #keywords: Keywords;
  readonly #pieces: Pieces;
  /** The index of the next piece. */
  #next = 0;
  /** Up to this line, something has been left open, so a title is taken to end an instruction. */
  #openUntil = -1;
  /** The first top-level line that could be in the body of a TO that does not start its line. */
  #firstLoose = 0;

  constructor(m: Machine, file: SourceFile, keywords: Keywords) {
    this.#keywords = keywords;
    this.#meter = { limits: m.limits, fuel: 0 };
    this.#m = m;
    this.#file = file;
    this.#pieces = new Pieces(file.texts, m.dialect);
  }

  *read(): Work<void> {
    let open: Definition | undefined;
    let count = 0;
    for (let piece; (piece = this.#pieces.at(this.#next)) !== undefined;) {
      const line = this.#readLine(piece);
      const { list } = line;
      if (++count % LINES_AT_ONCE === 0) yield;
      if (list === null) continue;
      if (this.#isKeyword(list)) {
        if (open !== undefined) this.#lacksEnd(open);
        open = this.#define(line, list);
      } else if (open === undefined) {
        if (!this.#isEnd(piece.text) || !this.#endInnerTitle()) this.#file.instructions.push(line);
      } else {
        open.lastLine = this.#latestLine;
        if (this.#isEnd(piece.text)) open = undefined;
        else open.lines.push(line);
      }
    }
    if (open !== undefined) this.#lacksEnd(open);
  }

  get #latestLine(): number {
    return this.#pieces.at(this.#next - 1)?.line ?? 0;
  }

  #report(code: FindingCode, span: Span, cause: Fault): void {
    this.#file.problems.push({ severity: "error", code, span, cause });
  }

  #isEnd(text: string): boolean {
    return isEnd(text, this.#keywords.wording);
  }

  /** TO or .MACRO, if a word means either. */
  #keywordOf(word: Value | undefined): Primitive | undefined {
    if (typeof word !== "string") return undefined;
    const meaning = this.#keywords.titles.get(fold(word)) ??
      this.#m.registry.find(word)?.definition;
    return meaning instanceof Primitive && meaning.syntax === "title" ? meaning : undefined;
  }

  #isKeyword({ first }: Cons): boolean {
    return this.#keywordOf(first) !== undefined;
  }

  #startsTitle(text: string): boolean {
    return this.#keywordOf(/^\s*(\S+)\s+[^\s\]]/.exec(text)?.[1]) !== undefined;
  }

  /** Feeds a reader one instruction line, or as much as there is of it. Tells whether it is plain. */
  #feed(reader: LineReader): boolean {
    let continuation: Continuation | undefined;
    let isPlain = true;
    for (let piece; (piece = this.#pieces.at(this.#next)) !== undefined;) {
      const { text, ends, line } = piece;
      const isOpen = continuation !== undefined && continuation !== "~" && continuation !== "\\";
      if (isOpen && (this.#isEnd(text) || (line < this.#openUntil && this.#startsTitle(text)))) {
        break;
      }
      this.#next++;
      continuation = reader.feed(text);
      isPlain &&= !MARKS.test(text);
      if (ends ?? continuation === undefined) break;
    }
    return isPlain;
  }

  #readLine(piece: Piece): Line {
    const pieces = this.#pieces;
    const start = this.#next;
    const reader = new LineReader(this.#meter, "located");
    const faults: [Fault, Place][] = [];
    reader.onStray = (fault, place) => faults.push([fault, place]);
    const isPlain = this.#feed(reader);
    const { unclosed } = reader;
    if (unclosed !== undefined) {
      if (this.#latestLine >= this.#openUntil) {
        [this.#openUntil, this.#next] = [this.#latestLine + 1, start];
        return this.#readLine(piece);
      }
      pieces.restartAt(this.#next, this.#isEnd(pieces.at(this.#next)?.text ?? ""));
      const { opener } = unclosed;
      faults.push([new Fault(36, `This ${opener} has no ${CLOSERS.get(opener) ?? "|"}`), unclosed]);
    }
    for (const [fault, place] of faults) {
      const { line, column } = pieces.locate(start, place);
      this.#report("syntax", { line, column, end: column + 1 }, fault);
    }
    const list = reader.finish();
    const { places } = reader;
    const first = piece.line;
    for (const [cell, place] of this.#m.dialect === undefined ? [] : places ?? []) {
      const { line, column } = pieces.locate(start, place);
      places?.set(cell, placeAt(line - first, column));
    }
    return { list, places, first, isBroken: faults.length > 0, isPlain };
  }

  #spanOf({ places, first }: Line, cell: Cons): Span {
    const { line = 0, column = 0 } = places?.get(cell) ?? {};
    const length = typeof cell.first === "object" ? 1 : `${cell.first}`.length;
    return this.#file.spanOf(first + line, column, length);
  }

  /** `title` starts with the keyword. */
  #define(line: Line, title: Cons): Definition {
    const keyword = `${title.first}`;
    const span = this.#spanOf(line, title.rest ?? title);
    let name = typeof title.rest?.first === "string" ? title.rest.first.replace(/^[":]/, "") : "";
    let signature: Signature | undefined;
    try {
      [name, signature] = parseTitle(this.#meter, keyword, title.rest);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (!line.isBroken) this.#report("bad-definition", span, error);
    }
    const definition: Definition = {
      form: "title",
      name,
      file: this.#file,
      span,
      title: { ...line, list: title.rest?.rest ?? null },
      signature,
      isMacro: this.#keywordOf(keyword)?.names[0] === ".macro",
      lines: [],
      lastLine: this.#latestLine,
    };
    this.#file.definitions.push(definition);
    this.#firstLoose = this.#file.instructions.length;
    return definition;
  }

  #lacksEnd({ name, span, title }: Definition): void {
    if (name === "" || title.isBroken) return;
    this.#report("syntax", span, new Fault(33, `The definition of ${plain(name)} has no END`));
  }

  #innerTitle(list: List, depth: number): Cons | undefined {
    for (let cell = list; cell !== null; cell = cell.rest) {
      const { first, rest } = cell;
      if (this.#isKeyword(cell) && typeof rest?.first === "string") return cell;
      const startsWell = first instanceof Cons && depth < DEEPEST_TITLE &&
        (this.#isKeyword(first) || first.rest?.first instanceof Cons);
      const inner = startsWell ? this.#innerTitle(first, depth + 1) : undefined;
      if (inner !== undefined) return inner;
    }
  }

  /** An END with no title may belong to one such as `if :new [to greet]`. Tells whether it does. */
  #endInnerTitle(): boolean {
    const { instructions } = this.#file;
    for (let index = this.#firstLoose; index < instructions.length; index++) {
      const title = this.#innerTitle(instructions[index].list, 0);
      if (title === undefined) continue;
      const body = instructions.splice(index + 1);
      Object.assign(this.#define(instructions[index], title), { lines: body });
      return true;
    }
    this.#firstLoose = instructions.length;
    return false;
  }
}
