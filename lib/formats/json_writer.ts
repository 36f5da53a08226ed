/** Writes Logo's data as JSON. */
import type { Meter } from "../data/limits.ts";
import { wordText } from "../data/numbers.ts";
import { TextBuilder } from "../data/text_builder.ts";
import { Table, type Value } from "../data/values.ts";
import { visiting } from "../data/visiting.ts";
import { hasBarred, hasStringMark, plain, withoutStandout } from "../data/words.ts";
import type { Work } from "../data/work.ts";
import { isBare } from "./json_words.ts";

function spell(word: string, isKey: boolean): string {
  const text = withoutStandout(plain(word));
  const isString = isKey || !isBare(text) || hasStringMark(word) || hasBarred(word);
  return isString ? JSON.stringify(text) : text;
}

/** The text in pieces, with a final newline. With an `indent` of 0, it is one line. */
export function* writingJson(meter: Meter, value: Value, indent: number): Work<string[]> {
  const json = new TextBuilder(meter);
  const newLine = (depth: number): string => indent > 0 ? `\n${" ".repeat(indent * depth)}` : "";
  let isKey = false;
  yield* visiting(meter, value, {
    word: (word) => json.add(spell(wordText(word), isKey)),
    open: (container) => json.add(container instanceof Table ? "{" : "["),
    member(container, index, depth): void {
      isKey = container instanceof Table && index % 2 === 0;
      if (container instanceof Table && !isKey) json.add(indent > 0 ? ": " : ":");
      else json.add((index > 0 ? "," : "") + newLine(depth));
    },
    close(container, count, depth): void {
      json.add((count > 0 ? newLine(depth - 1) : "") + (container instanceof Table ? "}" : "]"));
    },
  });
  json.add("\n");
  return json.pieces;
}
