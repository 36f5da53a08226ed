/** Where names are defined and used. */
import { ProcedureName } from "../../analysis/names.ts";
import type { Program } from "../../analysis/program.ts";
import { type SourceFile, titleText } from "../../analysis/source.ts";
import type { Occurrence, ParsedLine } from "../../analysis/steps.ts";
import { plain } from "../../data/words.ts";
import type { DocumentView } from "./documents.ts";
import { type DocumentSymbol, type Position, rangeOf, SymbolKind } from "./protocol.ts";

export interface Sighting extends Occurrence {
  readonly scope: ParsedLine["scope"];
}

export function* sightings(program: Program, file?: SourceFile): Generator<Sighting> {
  for (const { scope, occurrences = [] } of program.lines()) {
    if (file !== undefined && scope.file !== file) continue;
    for (const occurrence of occurrences) yield { ...occurrence, scope };
  }
}

/** The name that the cursor is in or, failing that, just after. */
export function sightingAt(
  { program, file }: DocumentView,
  { line, character }: Position,
): Sighting | undefined {
  const touching = [...sightings(program, file)].filter(({ span }) =>
    span.line === line && span.column <= character && character <= span.end
  );
  return touching.find(({ span }) => character < span.end) ?? touching[0];
}

/** Everywhere that the name at the cursor is written in code, each once. */
export function usesAt(
  views: readonly DocumentView[],
  position: Position,
  uriOf: (file: SourceFile) => string,
): [string, Sighting][] {
  const uses = new Map<string, [string, Sighting]>();
  for (const view of views) {
    const symbol = sightingAt(view, position)?.symbol;
    const uris = new Map(view.program.files.map((file) => [file, uriOf(file)]));
    for (const sighting of sightings(view.program)) {
      if (sighting.symbol !== symbol) continue;
      const { span, scope } = sighting;
      const uri = uris.get(scope.file) ?? "";
      uses.set(`${span.line} ${span.column} ${uri}`, [uri, sighting]);
    }
  }
  return [...uses.values()];
}

/** For a variable, it is what binds it in the same procedure, if anything does. */
export function definitionsAt(view: DocumentView, position: Position): Sighting[] {
  const here = sightingAt(view, position);
  if (here === undefined) return [];
  const all = [...sightings(view.program)].filter((one) =>
    one.defines && one.symbol === here.symbol
  );
  if (here.symbol instanceof ProcedureName) return all;
  const near = all.find(({ scope }) => scope.owner === here.scope.owner);
  return near === undefined ? all : [near];
}

/** The procedures, and the variables that top-level code makes. */
export function outline({ program, file }: DocumentView): DocumentSymbol[] {
  const symbols: DocumentSymbol[] = file.definitions
    .map((definition) => {
      const { name, span, title, lastLine, form } = definition;
      const start = form === "title" ? { line: title.first, character: 0 } : rangeOf(span).start;
      return {
        name: plain(name),
        detail: titleText(definition),
        kind: SymbolKind.Function,
        range: { start, end: { line: lastLine, character: file.texts[lastLine].length } },
        selectionRange: rangeOf(span),
      };
    }).filter(({ name }) => name.trim() !== "");
  const listed = new Set<unknown>();
  for (const { symbol, span, defines, scope } of sightings(program, file)) {
    if (
      !defines || typeof scope.owner === "object" || symbol instanceof ProcedureName ||
      listed.has(symbol)
    ) continue;
    listed.add(symbol);
    const range = rangeOf(span);
    symbols.push({
      name: `:${symbol.key}`,
      kind: SymbolKind.Variable,
      range,
      selectionRange: range,
    });
  }
  return symbols.sort((a, b) => a.range.start.line - b.range.start.line);
}
