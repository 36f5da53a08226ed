/** What the editor shows of a name: on hovering, and in a list of completions. */
import { isOwn, type Meaning, Name } from "../../analysis/names.ts";
import type { Program } from "../../analysis/program.ts";
import { type Definition, titleText } from "../../analysis/source.ts";
import { plain } from "../../data/words.ts";
import { parseHelp } from "../../help/description.ts";
import { lexemesOf } from "../../help/lexemes.ts";
import { usageLine, usageLines } from "../../help/usage.ts";
import { Primitive } from "../../machine/primitive.ts";
import { SPECIAL_VARIABLE_HELP } from "../../workspace/special_variables.ts";
import type { View } from "./documents.ts";
import { definitionsAt, sightingAt } from "./navigation.ts";
import {
  type CompletionItem,
  CompletionItemKind,
  type Hover,
  type MarkupContent,
  type Position,
  rangeOf,
} from "./protocol.ts";

const COMMENT = /^\s*;+ ?/;

function fenced(lines: readonly string[]): string {
  const text = lines.join("\n");
  const longest = text.match(/`+/g)?.reduce((most, run) => Math.max(most, run.length), 2) ?? 2;
  const fence = "`".repeat(longest + 1);
  return text && `${fence}logo\n${text}\n${fence}`;
}

/** Prose, which must not be taken for markup. */
function escaped(text: string): string {
  return text.replace(/[\\`*_[\]<>#&~|]/g, "\\$&");
}

function markdown(...paragraphs: string[]): MarkupContent {
  return { kind: "markdown", value: paragraphs.filter(Boolean).join("\n\n") };
}

/** The comments that open a procedure, as HELP shows them, or else those just above its title. */
function commentsOn({ file: { texts }, title, span }: Definition): string {
  const run = (start: number, step: number): string[] => {
    const lines: string[] = [];
    for (let at = start; COMMENT.test(texts[at] ?? ""); at += step) {
      lines.push(texts[at].replace(COMMENT, ""));
    }
    return lines;
  };
  const inside = run(span.line + 1, 1);
  return (inside.length > 0 ? inside : run(title.first - 1, -1).reverse()).join("\n");
}

function helpParts(help: string): string[] {
  const { meaning, example } = parseHelp(help);
  return [escaped(meaning), fenced(example)];
}

export function documentationOf(meaning: Meaning): MarkupContent {
  if (isOwn(meaning)) return markdown(escaped(commentsOn(meaning)));
  return markdown(...meaning instanceof Primitive ? helpParts(meaning.help) : []);
}

/** What a name means once the whole program has been loaded. */
function meaningOf({ names }: Program, name: Name): Meaning | undefined {
  const own = names.isProtected(name) ? undefined : name.definitions.at(-1);
  const [copied] = name.copies;
  return own ?? name.original ?? copied?.definitions.at(-1) ?? copied?.original;
}

export function hoverAt(view: View, position: Position): Hover | null {
  const sighting = sightingAt(view, position);
  if (sighting === undefined) return null;
  const { symbol, span } = sighting;
  let parts: string[] = [];
  if (symbol instanceof Name) {
    const meaning = meaningOf(view.program, symbol);
    if (meaning === undefined) return null;
    const usage = meaning instanceof Primitive
      ? usageLines(meaning)
      : isOwn(meaning)
      ? [titleText(meaning)]
      : [];
    parts = [fenced(usage), documentationOf(meaning).value];
  } else {
    const special = SPECIAL_VARIABLE_HELP.get(symbol.key);
    const [made] = definitionsAt(view, position);
    if (special !== undefined) parts = helpParts(special);
    else if (made !== undefined) parts = [fenced([made.scope.file.texts[made.span.line].trim()])];
  }
  return parts.length === 0 ? null : { contents: markdown(...parts), range: rangeOf(span) };
}

function procedureItems({ m, names }: Program, onlyOwn: boolean): CompletionItem[] {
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
      documentation: documentationOf(definition),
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
      documentation: documentationOf(definition),
      sortText: `1${key}`,
    });
  }
  return [...items.values()];
}

/** The inputs of the procedure at the cursor come first. */
function variableItems({ program, file }: View, line: number): CompletionItem[] {
  const owner = file.definitions.find((one) => one.span.line <= line && line <= one.lastLine);
  const inputs = owner?.signature?.names.map((name) => program.names.variableOf(name)) ?? [];
  const made = program.names.variables.select(({ exists }) => exists).map(({ key }) => key);
  return [...new Set([...made, ...SPECIAL_VARIABLE_HELP.keys()])].map((key) => {
    const special = SPECIAL_VARIABLE_HELP.get(key);
    const rank = inputs.some((input) => input.key === key) ? 0 : special === undefined ? 1 : 2;
    return {
      label: lexemesOf(key).length > 1 ? `|${key}|` : plain(key),
      kind: CompletionItemKind.Variable,
      documentation: special === undefined ? undefined : markdown(...helpParts(special)),
      sortText: `${rank}${key}`,
    };
  });
}

export function completionsAt(view: View, position: Position): CompletionItem[] {
  const { line, character } = position;
  const last = lexemesOf(view.file.texts[line]?.slice(0, character) ?? "").at(-1);
  const typed = last?.end === character && !/^[()[\]{}+\-*/=<>]/.test(last.text) ? last.text : "";
  const [mark] = typed;
  if (mark === ";") return [];
  const isMarked = mark === ":" || mark === '"';
  const items = [
    ...isMarked ? variableItems(view, line) : [],
    ...mark === ":" ? [] : procedureItems(view.program, isMarked),
  ];
  // An editor's own idea of a word would stop at a dot or a question mark.
  const range = rangeOf({
    line,
    column: character - typed.length + Number(isMarked),
    end: character,
  });
  return items.map((item) => ({ ...item, textEdit: { range, newText: item.label } }));
}
