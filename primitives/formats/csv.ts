/** Rows of CSV: from the read stream, from a word, and to the write stream. */
import { badInput } from "../../lib/data/errors.ts";
import { toBoolean, toList, toText } from "../../lib/data/inputs.ts";
import { spendOnText } from "../../lib/data/limits.ts";
import { enlisting, gathering, members, shortLength } from "../../lib/data/lists.ts";
import { wordText } from "../../lib/data/numbers.ts";
import { TextBuilder } from "../../lib/data/text_builder.ts";
import { isWord, LogoArray, Table, type Value } from "../../lib/data/values.ts";
import { plain, withoutStandout } from "../../lib/data/words.ts";
import { isDue, spendOnStride, type Work } from "../../lib/data/work.ts";
import type { WantedColumns } from "../../lib/formats/csv_columns.ts";
import { CsvReader } from "../../lib/formats/csv_reader.ts";
import { CsvRow } from "../../lib/formats/csv_row.ts";
import { csvCell } from "../../lib/formats/csv_writer.ts";
import { readerOf, readRecord, writingPieces } from "../../lib/io/records.ts";
import type { Outcome } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { ADDITION, command, type Family, operation, suspending } from "../declare.ts";

function toSeparator(value: Value): string {
  const separator = toText(value);
  if (/^[^"\r\n]$/u.test(separator)) return separator;
  throw badInput(value, "The separator is one character, and not a quote or line ending.");
}

function toHeadings(m: Machine, value: Value): string[] {
  const list = toList(value);
  const names = shortLength(m, list) === undefined ? undefined : members(m, list);
  if (names?.every(isWord)) return names.map(toText);
  throw badInput(value, "It takes a list of the headings of some columns.");
}

function areHeadings(names: readonly string[], value: Value): boolean {
  let cell = toList(value);
  for (const name of names) {
    if (cell === null || !isWord(cell.first) || toText(cell.first) !== name) return false;
    cell = cell.rest;
  }
  return cell === null;
}

function toMark(value: Value): WantedColumns["mark"] {
  if (value === "." || value === ",") return value;
  if (value === "" || value === null) return undefined;
  throw badInput(value, "The decimal mark is a point or a comma.");
}

/** What a stream's reader was last asked for. It learns about numbers for as long as that stays. */
const asked = new WeakMap<CsvReader, WantedColumns>();

function readCsv(m: Machine, how?: Value, numbers: Value = null, point: Value = null): Outcome {
  const reader = readerOf(m, CsvReader);
  if (how === undefined) return readRecord(m, reader.begin(undefined, undefined));
  if (isWord(how)) {
    if (numbers !== null) throw badInput(how, "It takes a list of the headings of some columns.");
    return readRecord(m, reader.begin(toSeparator(how), undefined));
  }
  const mark = toMark(point);
  let wanted = asked.get(reader);
  if (
    wanted === undefined || wanted.mark !== mark || !areHeadings(wanted.texts, how) ||
    !areHeadings(wanted.numbers, numbers)
  ) {
    if (how === null && numbers === null) throw badInput(how, "It names no column.");
    asked.set(
      reader,
      wanted = { texts: toHeadings(m, how), numbers: toHeadings(m, numbers), mark },
    );
  }
  return readRecord(m, reader.begin(undefined, wanted));
}

/** The lines of a word, each with the ending that comes before it. */
function* linesOf(text: string): Generator<[ending: string, line: string], undefined> {
  for (let [start, ending] = [0, ""]; start <= text.length;) {
    const feed = text.indexOf("\n", start);
    const end = feed < 0 ? text.length : feed;
    const hasReturn = text[end - 1] === "\r" && end > start;
    yield [ending, text.slice(start, hasReturn ? end - 1 : end)];
    [start, ending] = [end + 1, hasReturn ? "\r\n" : "\n"];
  }
}

function* splitCsv(m: Machine, word: Value, separator: Value): Work<Value> {
  const [text, mark] = [toText(word).replace(/^\ufeff/, ""), toSeparator(separator)];
  const unclosed = "A quoted field does not end with a quote. It may go on in the next line.";
  spendOnText(m, text.length);
  const row = new CsvRow(m, { notesBareQuotes: true });
  let state: ReturnType<CsvRow["advance"]> | undefined;
  let count = 0;
  for (const [ending, line] of linesOf(text)) {
    if (++count % 64 === 0 && --m.fuel < 0) yield;
    if (state === "open") row.continueWith(ending, line);
    else if (line === "") continue;
    else if (state === undefined) row.start(line, mark);
    else throw badInput(word, "It has more than one line of CSV.");
    while ((state = row.advance()) === "paused" || state === "stray") {
      // Whoever wrote `5" nail` doubles no quotes, so those inside quotes stand for themselves too.
      if (state === "stray" && !row.hasBareQuote) throw badInput(word, unclosed);
      if (state === "stray") row.keepQuote();
      yield void spendOnStride(m);
    }
  }
  if (state === "open") throw badInput(word, unclosed);
  return yield* enlisting(m, row.fields);
}

function* printCsv(m: Machine, row: Value, separator: Value, exact: Value): Work<void> {
  const [mark, isExact] = [toSeparator(separator), toBoolean(exact)];
  const cells = row instanceof Table
    ? row.entries.values()
    : row instanceof LogoArray
    ? row.items
    : yield* gathering(m, toList(row));
  const line = new TextBuilder(m);
  let [count, spelled] = [0, ""];
  for (const cell of cells) {
    if (!isWord(cell) && cell !== null) {
      throw badInput(cell, "Each cell is one word. JOIN makes a word of a list.");
    }
    spelled = csvCell(withoutStandout(plain(wordText(cell ?? ""))), mark, isExact);
    line.add(count++ === 0 ? spelled : mark + spelled);
    if (isDue(m, count) || m.fuel < 0) yield;
  }
  // A blank line would be no row at all.
  line.add(count === 1 && spelled === "" ? '""\n' : "\n");
  yield* writingPieces(m, line.pieces);
}

export const csv: Family = {
  title: "CSV",
  ignoresVariables: true,
  primitives: [
    suspending(
      "read.csv",
      "columns? numbers? mark?",
      `Reads a row of CSV and outputs its fields, each as one word. The separator is found out, or given as the only input. Given a list of headings, it finds them and outputs just those columns, and then those of a second list as numbers. A third input gives their decimal mark. At the end of the input, outputs the empty word.
      ? show (read.csv [town] [price])
      Price;Item;Town
      1.250,50 €;"bolts; M8";Oslo
      [Oslo 1250.5]`,
      readCsv,
      { ...ADDITION, gives: "value" },
    ),
    command(
      "print.csv",
      "row separator? exact?",
      `Writes a list of words, or the values of a table, as a row of CSV. Text that a spreadsheet would take for a formula gets an apostrophe before it, unless a third input is TRUE.
      ? print.csv [|Lovelace, Ada| -12 |=1+1|]
      "Lovelace, Ada",-12,'=1+1`,
      (m, row, separator = ",", exact = "false") => m.perform(printCsv(m, row, separator, exact)),
      ADDITION,
    ),
    operation(
      "split.csv",
      "line separator?",
      `Outputs the fields of a line of CSV, each as one word without its quotes. The separator is a comma unless another is given.
      ? print item 2 split.csv "|7,"Lovelace, Ada",1815|
      Lovelace, Ada`,
      (m, line, separator = ",") => m.perform(splitCsv(m, line, separator)),
      ADDITION,
    ),
  ],
};
