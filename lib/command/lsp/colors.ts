/** Semantic colouring. A word in a list that is run is a name, and in any other list it is text. */
import { ProcedureName } from "../../analysis/names.ts";
import type { Span } from "../../analysis/problems.ts";
import { fold } from "../../data/words.ts";
import { Primitive } from "../../machine/primitive.ts";
import type { LexemeKind } from "../../syntax/lexemes.ts";
import { placeOf } from "../../syntax/places.ts";
import type { DocumentView } from "./documents.ts";
import { type Sighting, sightings } from "./navigation.ts";
import {
  type SemanticTokens,
  SemanticTokensBuilder,
  type SemanticTokensLegend,
} from "./protocol.ts";

const TYPES = [
  "keyword",
  "function",
  "macro",
  "variable",
  "parameter",
  "string",
  "number",
  "operator",
  "comment",
] as const;
const [DECLARATION, DEFAULT_LIBRARY] = [1, 2];

export const LEGEND: SemanticTokensLegend = {
  tokenTypes: [...TYPES],
  tokenModifiers: ["declaration", "defaultLibrary"],
};

type Colored = readonly [Span, typeof TYPES[number], number];

function colorOfName({ span, symbol, defines, scope: { owner } }: Sighting): Colored {
  const modifiers = defines ? DECLARATION : 0;
  if (!(symbol instanceof ProcedureName)) {
    const inputs = typeof owner === "object" ? owner.signature?.names ?? [] : [];
    const isInput = inputs.some((input) => fold(input) === symbol.key);
    return [span, isInput ? "parameter" : "variable", modifiers];
  }
  const { original, definitions } = symbol;
  if (definitions.length === 0 && original instanceof Primitive) {
    return [span, original.options.isControl ? "keyword" : "function", DEFAULT_LIBRARY];
  }
  return [span, definitions.at(-1)?.isMacro ? "macro" : "function", modifiers];
}

/** For what is not a name in code. */
const TYPES_OF_TEXT: Partial<Record<LexemeKind, Colored[1]>> = {
  comment: "comment",
  infix: "operator",
  negation: "operator",
  number: "number",
  quoted: "string",
  variable: "string",
  name: "string",
};

export function colorsOf({ program, file }: DocumentView): SemanticTokens {
  const colored = Array.from(sightings(program, file), colorOfName);
  const { definitions, lexemes } = file.document;
  const keywords = new Set(
    definitions.flatMap(({ keyword, end }) =>
      [keyword, end?.list].map((cell) => cell && placeOf(cell)?.start)
    ),
  );
  for (const lexeme of lexemes) {
    const type = keywords.has(lexeme.start) ? "keyword" : TYPES_OF_TEXT[lexeme.kind];
    if (type !== undefined) colored.push([file.spanOf(lexeme), type, 0]);
  }
  // The sort is stable, so where two start together the name wins.
  colored.sort(([a], [b]) => a.line - b.line || a.column - b.column);
  const builder = new SemanticTokensBuilder();
  let latest: Span | undefined;
  for (const [span, type, modifiers] of colored) {
    const { line, column, end } = span;
    if (end <= column || (latest?.line === line && column < latest.end)) continue;
    builder.push(line, column, end - column, TYPES.indexOf(type), modifiers);
    latest = span;
  }
  return { data: builder.build().data };
}
