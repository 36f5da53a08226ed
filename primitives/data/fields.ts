/** Taking a line of text apart. */
import { badInput, messageOf } from "../../lib/data/errors.ts";
import { toText } from "../../lib/data/inputs.ts";
import { outOfSpace, spendOnMembers, spendOnText } from "../../lib/data/limits.ts";
import { findingPart, findNearPart } from "../../lib/data/search.ts";
import { ListBuilder, listOf, type Value } from "../../lib/data/values.ts";
import { loadParseCsv, type ParseCsv } from "../../lib/host/std.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import { type Caller, until } from "../../lib/machine/evaluating/routines.ts";
import { ADDITION, type Family, routine } from "../declare.ts";

/** Fields taken between looks at the fuel. */
const BATCH = 64;
/** The parser cannot be interrupted, and takes some 50 ms over this many characters. */
const LONGEST_CSV_LINE = 500_000;

let parseCsv: ParseCsv | undefined;

function* split({ m }: Caller, separator: Value, word: Value): Routine {
  const [mark, text] = [toText(separator), toText(word)];
  if (mark === "") throw badInput(separator, "The separator is empty.");
  spendOnText(m, text.length);
  const fields = new ListBuilder();
  for (let start = 0, count = 1; text !== "" && start <= text.length; count++) {
    const found = findNearPart(m, mark, text, start) ?? (yield* findingPart(m, mark, text, start));
    const end = found < 0 ? text.length : found;
    fields.add(text.slice(start, end));
    start = end + mark.length;
    if (count > m.limits.listLength) spendOnMembers(m, count);
    if (count % BATCH === 0) yield undefined;
  }
  return fields.head;
}

/** A quote in the middle of a plain field, as in `5" nail`, is common and can mean only itself. */
function parseLeniently(parse: ParseCsv, text: string, separator: string): string[][] {
  try {
    return parse(text, { separator });
  } catch (error) {
    if (!messageOf(error).includes("bare")) throw error;
    return parse(text, { separator, lazyQuotes: true });
  }
}

function* splitCsv({ m }: Caller, line: Value, separator: Value = ","): Routine {
  const [text, mark] = [toText(line), toText(separator)];
  if (!/^[^"\r\n]$/u.test(mark)) {
    throw badInput(separator, "The separator is one character, and not a quote or line ending.");
  }
  if (text.length > LONGEST_CSV_LINE) {
    throw outOfSpace(`A line of CSV has more than ${LONGEST_CSV_LINE} characters.`);
  }
  const parse = parseCsv ??= yield* until(m, loadParseCsv());
  // Each character is about as much work as a member is.
  spendOnMembers(m, Math.min(text.length, m.limits.listLength));
  let records: string[][];
  try {
    records = parseLeniently(parse, text, mark);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw badInput(
      line,
      "A quoted field does not end with a quote. It may go on in the next line.",
    );
  }
  if (records.length > 1) throw badInput(line, "It has more than one line of CSV.");
  const [record = []] = records;
  spendOnMembers(m, record.length);
  return listOf(record);
}

export const fields: Family = {
  title: "Splitting text",
  primitives: [
    routine(
      "split",
      "separator word",
      `Outputs the parts of a word between exact matches of the separator, empty ones included. The empty word has no parts.
      ? show split ": "root:x:0
      [root x 0]`,
      split,
      { ...ADDITION, gives: "value" },
    ),
    routine(
      "split.csv",
      "line separator?",
      `Outputs the fields of a line of CSV, each as one word without its quotes. The separator is a comma unless another is given.
      ? print item 2 split.csv "|7,"Lovelace, Ada",1815|
      Lovelace, Ada`,
      splitCsv,
      { ...ADDITION, gives: "value" },
    ),
  ],
};
