/** What the editor shows of a name: on hovering, and in a list of completions. */
import { isOwn, type Meaning, ProcedureName } from "../../analysis/names.ts";
import type { Program } from "../../analysis/program.ts";
import { titleText } from "../../analysis/source.ts";
import { readableMember } from "../../data/quoting.ts";
import { usageLine, usageLines } from "../../help/usage.ts";
import { Primitive } from "../../machine/primitive.ts";
import { SPECIAL_VARIABLE_HELP } from "../../workspace/special_variables.ts";
import { documentationOf, helpParagraphs, markup, type Paragraph } from "./documentation.ts";
import type { DocumentView } from "./documents.ts";
import { definitionsAt, sightingAt } from "./navigation.ts";
import {
  type CompletionItem,
  CompletionItemKind,
  type Hover,
  type MarkupKind,
  type Position,
  rangeOf,
} from "./protocol.ts";

/** What a name means once the whole program has been loaded. */
function meaningOf({ names }: Program, name: ProcedureName): Meaning | undefined {
  const own = names.isProtected(name) ? undefined : name.definitions.at(-1);
  const [copied] = name.copies;
  return own ?? name.original ?? copied?.definitions.at(-1) ?? copied?.original;
}

export function hoverAt(view: DocumentView, position: Position, format: MarkupKind): Hover | null {
  const sighting = sightingAt(view, position);
  if (sighting === undefined) return null;
  const { symbol, span } = sighting;
  let parts: Paragraph[] = [];
  if (symbol instanceof ProcedureName) {
    const meaning = meaningOf(view.program, symbol);
    if (meaning === undefined) return null;
    const usage = meaning instanceof Primitive
      ? usageLines(meaning)
      : isOwn(meaning)
      ? [titleText(meaning)]
      : [];
    parts = [usage, ...documentationOf(meaning)];
  } else {
    const special = SPECIAL_VARIABLE_HELP.get(symbol.key);
    const [made] = definitionsAt(view, position);
    if (special !== undefined) parts = helpParagraphs(special);
    else if (made !== undefined) parts = [[made.scope.file.texts[made.span.line].trim()]];
  }
  return parts.length === 0 ? null : { contents: markup(format, parts), range: rangeOf(span) };
}

function procedureItems(
  { m, names }: Program,
  onlyOwn: boolean,
  format: MarkupKind,
): CompletionItem[] {
  const builtIn = onlyOwn ? [] : m.registry.select(({ definition }) => definition !== undefined);
  const items = new Map<string, CompletionItem>();
  for (const { key, definition } of builtIn) {
    if (!(definition instanceof Primitive) || m.parsing.lexicon.operators.precedence.has(key)) {
      continue;
    }
    items.set(key, {
      label: key,
      kind: definition.options.isControl ? CompletionItemKind.Keyword : CompletionItemKind.Function,
      detail: usageLine(definition, key),
      documentation: markup(format, documentationOf(definition)),
      sortText: `2${key}`,
    });
  }
  for (
    const { key, definitions } of names.procedures.select((name) => name.definitions.length > 0)
  ) {
    const definition = definitions[definitions.length - 1];
    items.set(key, {
      label: titleText({ ...definition, signature: undefined }),
      kind: CompletionItemKind.Function,
      detail: titleText(definition),
      documentation: markup(format, documentationOf(definition)),
      sortText: `1${key}`,
    });
  }
  return [...items.values()];
}

/** The inputs of the procedure at the cursor come first. */
function variableItems(
  { program, file }: DocumentView,
  line: number,
  format: MarkupKind,
): CompletionItem[] {
  const owner = file.definitions.find((one) => one.span.line <= line && line <= one.lastLine);
  const inputs = owner?.signature?.names.map((name) => program.names.variableOf(name)) ?? [];
  const made = program.names.variables.select(({ exists }) => exists).map(({ key }) => key);
  return [...new Set([...made, ...SPECIAL_VARIABLE_HELP.keys()])].map((key) => {
    const special = SPECIAL_VARIABLE_HELP.get(key);
    const rank = inputs.some((input) => input.key === key) ? 0 : special === undefined ? 1 : 2;
    return {
      label: readableMember(key),
      kind: CompletionItemKind.Variable,
      documentation: special === undefined ? undefined : markup(format, helpParagraphs(special)),
      sortText: `${rank}${key}`,
    };
  });
}

export function completionsAt(
  view: DocumentView,
  position: Position,
  format: MarkupKind,
): CompletionItem[] {
  const { line, character } = position;
  const { document } = view.file;
  const offset = document.offsetAt({ line, column: character });
  const { kind, start = offset } = document.typedAt(offset) ?? {};
  if (kind === "comment") return [];
  const isMarked = kind === "variable" || kind === "quoted";
  const items = [
    ...isMarked ? variableItems(view, line, format) : [],
    ...kind === "variable" ? [] : procedureItems(view.program, isMarked, format),
  ];
  // An editor's own idea of a word would stop at a dot or a question mark.
  const range = rangeOf({
    line,
    column: Math.max(character - (offset - start) + Number(isMarked), 0),
    end: character,
  });
  return items.map((item) => ({ ...item, textEdit: { range, newText: item.label } }));
}
