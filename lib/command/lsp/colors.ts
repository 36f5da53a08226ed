/** Semantic colouring. A word in a list that is run is a name, and in any other list it is text. */
import { Name } from "../../analysis/names.ts";
import type { Span } from "../../analysis/problems.ts";
import { parseNumber } from "../../data/numbers.ts";
import { fold } from "../../data/words.ts";
import { lexemesOf } from "../../help/lexemes.ts";
import { Primitive } from "../../machine/primitive.ts";
import type { View } from "./documents.ts";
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
  if (!(symbol instanceof Name)) {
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
function typeOfText(text: string, isKeyword: boolean): Colored[1] | undefined {
  if (text[0] === ";") return "comment";
  if (/^[()[\]{}~]$/.test(text)) return undefined;
  if (/^[+\-*/=<>]$/.test(text)) return "operator";
  if (isKeyword) return "keyword";
  return parseNumber(text) === undefined ? "string" : "number";
}

export function colorsOf({ program, file }: View): SemanticTokens {
  const colored = Array.from(sightings(program, file), colorOfName);
  const edges = new Set(
    file.definitions.filter(({ form }) => form === "title")
      .flatMap(({ title, lastLine }) => [title.first, lastLine]),
  );
  for (const [line, source] of file.texts.entries()) {
    const lexemes = source.startsWith("#!") ? lexemesOf(`;${source.slice(1)}`) : lexemesOf(source);
    for (const { text, start, end } of lexemes) {
      const type = typeOfText(text, edges.has(line) && /^(to|\.macro|end)$/i.test(text));
      if (type !== undefined) colored.push([{ line, column: start, end }, type, 0]);
    }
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
