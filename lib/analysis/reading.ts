/** Reads a file's document, and notes what LOAD would refuse in its brackets and titles. */
import { Fault, missingEnd } from "../data/errors.ts";
import { fold, plain } from "../data/words.ts";
import type { Work } from "../data/work.ts";
import { parseTitle } from "../loading/definitions.ts";
import { rulesOf } from "../machine/dialect.ts";
import type { Machine } from "../machine/machine.ts";
import { Primitive } from "../machine/primitive.ts";
import type { Wording } from "../machine/wording.ts";
import { type DocumentLine, LogoDocument, type WrittenDefinition } from "../syntax/document.ts";
import { CLOSERS } from "../syntax/list_reader.ts";
import { placeOf, type TextSpan } from "../syntax/places.ts";
import type { Signature } from "../workspace/signature.ts";
import type { FindingCode } from "./findings.ts";
import type { Span } from "./problems.ts";
import { type InstructionLine, type OwnProcedure, SourceFile } from "./source.ts";

/** What a program in another language has for TO and END. */
export interface Keywords {
  /** The names that COPYDEF gives to TO and .MACRO. */
  readonly titles: ReadonlyMap<string, Primitive>;
  readonly wording: Wording;
}

function toLine({ list, number, isBroken }: DocumentLine): InstructionLine {
  return { list, first: number - 1, isBroken };
}

function report(file: SourceFile, code: FindingCode, span: Span, cause: Fault): void {
  file.problems.push({ severity: "error", code, span, cause });
}

export class FileReader {
  constructor(readonly m: Machine, readonly keywords: Keywords) {}

  *read(path: string, text: string, isLibrary: boolean): Work<SourceFile> {
    const isBinary = text.includes("\0");
    // A space in place of a byte-order mark keeps an editor's columns right.
    const code = isBinary ? "" : text.toWellFormed().replace(/^\ufeff/, " ").replace(/\x1a$/, "");
    const document = yield* LogoDocument.reading(code, {
      rules: rulesOf(this.m),
      translation: this.keywords.wording,
      startsTitle: (word) => this.#keywordOf(word) !== undefined,
    });
    const file = new SourceFile(path, document, isLibrary);
    if (isBinary) {
      const cause = new Fault(40, "This is a binary file, not a Logo program");
      report(file, "syntax", file.spanOf({ start: 0, end: 0 }), cause);
    }
    for (const found of document.faults) {
      const cause = found.kind === "stray"
        ? found.fault
        : new Fault(36, `This ${found.opener} has no ${CLOSERS[found.opener]}`);
      report(file, "syntax", file.spanOf(found), cause);
    }
    for (const line of document.instructions) file.instructions.push(toLine(line));
    for (const written of document.definitions) file.definitions.push(this.#define(file, written));
    return file;
  }

  /** TO or .MACRO, if a word means either. */
  #keywordOf(word: string): Primitive | undefined {
    const meaning = this.keywords.titles.get(fold(word)) ?? this.m.registry.find(word)?.definition;
    return meaning instanceof Primitive && meaning.syntax === "title" ? meaning : undefined;
  }

  #define(file: SourceFile, { title, keyword, body, end }: WrittenDefinition): OwnProcedure {
    const span = file.spanOf(placeOf(keyword.rest ?? keyword) as TextSpan);
    const typedName = keyword.rest?.first;
    let name = typeof typedName === "string" ? typedName.replace(/^[":]/, "") : "";
    let signature: Signature | undefined;
    try {
      const meter = { limits: this.m.limits, fuel: 0 };
      [name, signature] = parseTitle(meter, `${keyword.first}`, keyword.rest);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (!title.isBroken) report(file, "bad-definition", span, error);
    }
    if (end === undefined && name !== "" && !title.isBroken) {
      report(
        file,
        "syntax",
        span,
        missingEnd(plain(name), [title, ...body].map(({ text }) => text)),
      );
    }
    return {
      form: "title",
      name,
      file,
      span,
      title: { ...toLine(title), list: keyword.rest?.rest ?? null },
      signature,
      isMacro: this.#keywordOf(`${keyword.first}`)?.names[0] === ".macro",
      lines: body.map(toLine),
      lastLine: file.document.positionAt((end ?? body.at(-1) ?? title).end).line,
    };
  }
}
