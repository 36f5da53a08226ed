/** What is said of a procedure or a variable, as Markdown or as plain text. */
import { isOwn, type Meaning } from "../../analysis/names.ts";
import type { OwnProcedure } from "../../analysis/source.ts";
import { parseHelp } from "../../help/description.ts";
import { Primitive } from "../../machine/primitive.ts";
import type { MarkupContent, MarkupKind } from "./protocol.ts";

/** Prose, or lines of Logo. */
export type Paragraph = string | readonly string[];

const COMMENT = /^\s*;+ ?/;

/** The first of an editor's formats that is known. One that names none takes plain text. */
export function preferredFormat(offered: readonly string[] | undefined): MarkupKind {
  return offered?.find((kind) => kind === "markdown" || kind === "plaintext") ?? "plaintext";
}

function toPlainText(paragraph: Paragraph): string {
  return typeof paragraph === "string" ? paragraph : paragraph.join("\n");
}

function toMarkdown(paragraph: Paragraph): string {
  const text = toPlainText(paragraph);
  if (typeof paragraph === "string") return text.replace(/[\\`*_[\]<>#&~|]/g, "\\$&");
  const longest = text.match(/`+/g)?.reduce((most, run) => Math.max(most, run.length), 2) ?? 2;
  const fence = "`".repeat(longest + 1);
  return `${fence}logo\n${text}\n${fence}`;
}

export function markup(kind: MarkupKind, paragraphs: readonly Paragraph[]): MarkupContent {
  const texts = paragraphs.filter(({ length }) => length > 0)
    .map(kind === "markdown" ? toMarkdown : toPlainText);
  return { kind, value: texts.join("\n\n") };
}

/** The comments that open a procedure, as HELP shows them, or else those just above its title. */
function commentsOn({ file: { texts }, title, span }: OwnProcedure): string {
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

export function helpParagraphs(help: string): Paragraph[] {
  const { meaning, example } = parseHelp(help);
  return [meaning, example];
}

export function documentationOf(meaning: Meaning): Paragraph[] {
  if (isOwn(meaning)) return [commentsOn(meaning)];
  return meaning instanceof Primitive ? helpParagraphs(meaning.help) : [];
}
