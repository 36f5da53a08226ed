/**
 * Which input of which procedure the cursor is at.
 *
 * The instruction is cut off at the cursor, given a marker there and enough padding to be whole,
 * and parsed. The answer is the innermost call that has the marker among its inputs.
 */
import { inputNames, rolesOf } from "../../analysis/declarations.ts";
import { type Checking, isOwn } from "../../analysis/names.ts";
import type { Program } from "../../analysis/program.ts";
import type { ParsedLine } from "../../analysis/steps.ts";
import { members } from "../../data/lists.ts";
import { Cons, listOf, type Value } from "../../data/values.ts";
import { plain } from "../../data/words.ts";
import { ignoringErrors } from "../../host/host.ts";
import { documentOptionsOf } from "../../machine/dialect.ts";
import { Primitive } from "../../machine/primitive.ts";
import { LogoDocument } from "../../syntax/document.ts";
import { Parser } from "../../syntax/parser.ts";
import { Lexicon } from "../../syntax/tokens.ts";
import type { Call, Node } from "../../syntax/tree.ts";
import type { DocumentView } from "./documents.ts";
import { documentationOf, markup } from "./documentation.ts";
import type { MarkupKind, ParameterInformation, Position, SignatureHelp } from "./protocol.ts";

/** No source has this character. */
const MARKER = "\0";
const MOST_PADDING = 12;

interface Answer {
  readonly call: Call<Checking>;
  readonly index: number;
}

function holds(node: Node<Checking>, target: Value): boolean {
  if (node.kind === "constant") return node.value === target;
  return "inputs" in node && node.inputs.some((input) => holds(input, target));
}

/** The target is the last of the items, or what that quotes. */
function callWith(
  { m, names }: Program,
  items: readonly Value[],
  target: Value,
): Answer | undefined {
  const { operators } = m.parsing.lexicon;
  let answer: Answer | undefined;
  const parser = new Parser<Checking>(m, new Lexicon(operators, names), {
    definitionOf: (name) => names.definitionOf(name),
    accessed: (name, access) => names.accessed(name, access),
    adapt(call): Call<Checking> {
      const index = call.inputs.findIndex((input) => holds(input, target));
      if (index >= 0 && !operators.precedence.has(call.text)) answer ??= { call, index };
      return call;
    },
  });
  const padding = new Array<Value>(MOST_PADDING).fill(0);
  for (let count = 0; count <= MOST_PADDING && answer === undefined; count++) {
    parser.start(listOf([...items, ...padding.slice(0, count), ")", ...padding]));
    while (!parser.isAtEnd && answer === undefined) {
      const start = parser.token;
      parser.instruction();
      if (parser.token === start) parser.advance();
    }
  }
  return answer;
}

function answerAt(
  { program, file }: DocumentView,
  { line, character }: Position,
): Answer | undefined {
  let latest: ParsedLine | undefined;
  for (const parsed of program.lines()) {
    const { first } = parsed.source;
    if (parsed.scope.file === file && first <= line && first > (latest?.source.first ?? -1)) {
      latest = parsed;
    }
  }
  const { document, texts } = file;
  const offset = document.offsetAt({ line, column: character });
  const { kind, start = offset } = document.typedAt(offset) ?? {};
  if (latest === undefined || line >= texts.length || kind === "comment") return undefined;
  const typed = texts[line].slice(0, Math.max(character - (offset - start), 0));
  const text = [...texts.slice(latest.source.first, line), `${typed} "${MARKER}`].join("\n");
  const { instructions, definitions } = LogoDocument.of(text, documentOptionsOf(program.m));
  const cut = instructions.at(-1) ?? definitions.at(-1)?.body.at(-1);
  if (cut === undefined) return undefined;
  program.names.scope = latest.scope;
  let answer: Answer | undefined;
  for (let list: Value = cut.list; list instanceof Cons;) {
    const items: Value[] = members(program.m, list);
    list = items[items.length - 1];
    const inner = callWith(program, items, typeof list === "string" ? MARKER : list);
    answer = inner ?? answer;
    const meaning = inner?.call.definition.meanings[0];
    const isRun = meaning instanceof Primitive &&
      rolesOf(meaning, inner?.call.inputs.length ?? 0)[inner?.index ?? 0] !== undefined;
    if (inner !== undefined && !isRun) break;
  }
  return answer;
}

function inputsOf({ call: { definition: { meanings: [meaning] }, inputs } }: Answer): string[] {
  if (meaning instanceof Primitive) return inputNames(meaning, inputs.length);
  const names = meaning.signature?.names.map((name) => `:${plain(name)}`) ?? [];
  const rest = isOwn(meaning) && meaning.signature?.rest !== undefined ? names.at(-1) : undefined;
  return inputs.map((_, index) => names[index] ?? rest ?? "");
}

export function signatureAt(
  view: DocumentView,
  position: Position,
  format: MarkupKind,
): SignatureHelp | null {
  // An expression may be nested too deeply for the parser.
  const answer = ignoringErrors(() => answerAt(view, position));
  if (answer === undefined) return null;
  let label = plain(answer.call.text);
  const parameters = inputsOf(answer).map((input): ParameterInformation => {
    label += ` ${input}`;
    return { label: [label.length - input.length, label.length] };
  });
  const documentation = markup(format, documentationOf(answer.call.definition.meanings[0]));
  return {
    signatures: [{ label, parameters, documentation }],
    activeSignature: 0,
    activeParameter: answer.index,
  };
}
