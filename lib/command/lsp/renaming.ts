/** Renames a procedure wherever it is called or named in code. Data is never changed. */
import { ProcedureName } from "../../analysis/names.ts";
import type { SourceFile } from "../../analysis/source.ts";
import { fold } from "../../data/words.ts";
import { basename } from "../../host/std.ts";
import type { DocumentView } from "./documents.ts";
import { type Sighting, sightingAt, sightings, usesAt } from "./navigation.ts";
import {
  LSPErrorCodes,
  type Position,
  type Range,
  ResponseError,
  type TextEdit,
} from "./protocol.ts";

export interface Renaming {
  readonly changes: Record<string, TextEdit[]>;
  /** What the user has still to see to. */
  readonly caveats: string[];
}

const PLAIN_WORD = /^[^\s[\]{}|\\~;]+$/;
const MOST_NAMED_PLACES = 5;

function refusal(message: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}

/** Without the quotation mark that it may have. A tilde may carry it on to another line. */
function nameRange({ span, scope: { file: { document, texts } } }: Sighting): Range {
  const isQuoted = document.typedAt((span.written?.start ?? 0) + 1)?.kind === "quoted" &&
    /["']/.test(texts[span.line][span.column]);
  const { line, column } = document.positionAt(span.written?.end ?? 0);
  return {
    start: { line: span.line, character: span.column + Number(isQuoted) },
    end: { line, character: column },
  };
}

function procedureAt(view: DocumentView, position: Position): [Sighting, ProcedureName] {
  const sighting = sightingAt(view, position);
  const name = sighting?.symbol;
  if (sighting === undefined || !(name instanceof ProcedureName)) {
    throw refusal("Only a procedure can be renamed.");
  }
  if (!name.isDefined || name.definitions.some(({ file }) => file.isLibrary)) {
    throw refusal(`This program does not define ${name.key}.`);
  }
  return [sighting, name];
}

export function renamableAt(view: DocumentView, position: Position): Range {
  return nameRange(procedureAt(view, position)[0]);
}

function checkNewName({ program }: DocumentView, old: ProcedureName, text: string): void {
  const token = PLAIN_WORD.test(text)
    ? program.m.parsing.lexicon.tokensOf(text, undefined)
    : undefined;
  if (token?.kind !== "name" || token.next !== undefined || fold(text) === "end") {
    throw refusal(`${text} cannot be the name of a procedure.`);
  }
  const { names } = program;
  const name = names.nameOf(text);
  if (name === old) return;
  if (names.isProtected(name)) throw refusal(`${text} is a primitive.`);
  // An unknown name may be taken, since that is one way to mend its calls.
  const hasMeaning = name.original !== undefined || names.mayBeVariable(name);
  if (name.isDefined || (hasMeaning && name.wasParsed)) {
    throw refusal(`The program already uses ${text}.`);
  }
}

/** The words that spell a name but are not known to mean the procedure. */
function placesInData({ program }: DocumentView, { key }: ProcedureName): string[] {
  return program.files.filter(({ isLibrary }) => !isLibrary).flatMap((file) => {
    const inCode = new Set([...sightings(program, file)].map(({ span }) => span.written?.start));
    return file.document.lexemes
      .filter(({ word, start }) => fold(word).replace(/^[",]+/, "") === key && !inCode.has(start))
      .map((lexeme) => `${basename(file.path)}:${file.spanOf(lexeme).line + 1}`);
  });
}

export function rename(
  views: readonly DocumentView[],
  position: Position,
  newText: string,
  uriOf: (file: SourceFile) => string,
): Renaming {
  const [inData, caveats] = [new Set<string>(), new Set<string>()];
  const defining = views.filter((view, index) => {
    const name = sightingAt(view, position)?.symbol;
    return index === 0 || (name instanceof ProcedureName && name.isDefined);
  });
  for (const view of defining) {
    const [, name] = procedureAt(view, position);
    checkNewName(view, name, newText);
    for (const place of placesInData(view, name)) inData.add(place);
    const own = `${name.key}.lg`;
    if (view.program.files.slice(1).some(({ path }) => basename(path) === own)) {
      caveats.add(`If Logo is to find ${newText} by its name, rename ${own} too.`);
    }
  }
  if (inData.size > 0) {
    const places = [...inData].slice(0, MOST_NAMED_PLACES).join(", ");
    const more = inData.size > MOST_NAMED_PLACES ? " and more" : "";
    caveats.add(`The old name is also in data, which was left as it is: ${places}${more}.`);
  }
  const changes: Renaming["changes"] = {};
  for (const [uri, sighting] of usesAt(defining, position, uriOf)) {
    if (!sighting.scope.file.isLibrary) {
      (changes[uri] ??= []).push({ range: nameRange(sighting), newText });
    }
  }
  return { changes, caveats: [...caveats] };
}
