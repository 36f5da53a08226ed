import { badInput } from "../../lib/data/errors.ts";
import { toInteger, toText } from "../../lib/data/inputs.ts";
import type { Value } from "../../lib/data/values.ts";
import { withoutStandout } from "../../lib/data/words.ts";
import type { Work } from "../../lib/data/work.ts";
import { JsonReader } from "../../lib/formats/json_reader.ts";
import { stringWord } from "../../lib/formats/json_words.ts";
import { writingJson } from "../../lib/formats/json_writer.ts";
import { readerOf, readRecord, writingPieces } from "../../lib/io/records.ts";
import type { Outcome, Routine } from "../../lib/machine/evaluating/frames.ts";
import { Caller, startRoutine } from "../../lib/machine/evaluating/routines.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { PipeInput } from "../../lib/streams/pipe_input.ts";
import { TOP_LEVEL } from "../../lib/workspace/variables.ts";
import { linesAsText } from "../data/text.ts";
import { ADDITION, command, type Family, operation, suspending } from "../declare.ts";

const MOST_INDENT = 16;

function* readText(m: Machine, text: Value): Routine {
  const reader = new JsonReader(m, PipeInput.ofText(m, yield* linesAsText(m, text)));
  const value = yield readRecord(m, reader);
  if (reader.atEnd() === true) return value;
  throw badInput(text, "There is more after its first JSON value.");
}

function readJson(m: Machine, text?: Value): Outcome {
  if (text === undefined) return readRecord(m, readerOf(m, JsonReader).begin());
  return startRoutine(new Caller(m, 0, TOP_LEVEL), readText(m, text));
}

function* printJson(m: Machine, thing: Value, spaces: Value): Work<void> {
  const indent = toInteger(spaces, 0);
  if (indent > MOST_INDENT) throw badInput(spaces, `The indent is from 0 to ${MOST_INDENT}.`);
  yield* writingPieces(m, yield* writingJson(m, thing, indent));
}

export const json: Family = {
  title: "JSON",
  ignoresVariables: true,
  primitives: [
    suspending(
      "read.json",
      "text?",
      `Reads the next JSON value, or the one in a word or a list of lines. An object becomes a table, an array a list, and anything else a word. EOFP tells whether there is another.
      ? show mditem [tags 2] read.json
      {"id": 7, "tags": ["new", "two words"]}
      two words`,
      readJson,
      { ...ADDITION, gives: "value" },
    ),
    command(
      "print.json",
      "thing indent?",
      `Writes a datum as JSON: on one line, or indented by so many spaces. A word is a string, unless it is true, false, null or a number as JSON spells it.
      ? print.json (new.table [id 7 code 007 tags [new true]])
      {"id":7,"code":"007","tags":["new",true]}`,
      (m, thing, indent = 0) => m.perform(printJson(m, thing, indent)),
      ADDITION,
    ),
    operation(
      "json.string",
      "word",
      `Outputs an equal word that PRINT.JSON writes as a string, even if it is a number, true, false or null. READ.JSON's strings are such words.
      ? print.json list 12 json.string 12
      [12,"12"]`,
      (_, word) => stringWord(withoutStandout(toText(word))),
      ADDITION,
    ),
  ],
};
