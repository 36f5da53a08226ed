import { toInteger } from "../lib/data/inputs.ts";
import { spendOnText } from "../lib/data/limits.ts";
import type { Value } from "../lib/data/values.ts";
import { STRIDE, TEXT_STRIDE } from "../lib/data/work.ts";
import {
  isDueForTurn,
  nextKey,
  prompt,
  takeCharacter,
  takeLine,
  waitForInput,
} from "../lib/io/reading.ts";
import type { Outcome, Routine } from "../lib/machine/evaluating/frames.ts";
import type { Machine } from "../lib/machine/machine.ts";
import { Caller, startRoutine } from "../lib/machine/evaluating/routines.ts";
import { STARVED } from "../lib/streams/input.ts";
import { ListReader } from "../lib/syntax/list_reader.ts";
import { DATA } from "../lib/syntax/rules.ts";
import { WordReader } from "../lib/syntax/word_reader.ts";
import { TOP_LEVEL } from "../lib/workspace/variables.ts";
import { ADDITION, type Family, routine, suspending } from "./declare.ts";
import { shell } from "./system/programs.ts";

type Reader = ListReader | WordReader;

/** Tells whether the reader's line is whole, and otherwise asks for more. */
function feed(m: Machine, reader: Reader, line: string): boolean {
  const continuation = reader.feed(line);
  if (continuation !== undefined) prompt(m, m.streams.input, continuation === "\\" ? "\\ " : "~ ");
  return continuation === undefined;
}

/** Feeds a reader until its line is whole. `atEnd` is the result if the input ends first. */
function readWith(m: Machine, reader: Reader, atEnd: Value | undefined): Outcome {
  const { input } = m.streams;
  for (;;) {
    const line = takeLine(m, input);
    if (line === STARVED) return waitForInput(m, input, "line", () => readWith(m, reader, atEnd));
    if (line === null) return atEnd === undefined ? reader.finish() : atEnd;
    if (line.length > TEXT_STRIDE && reader instanceof ListReader) {
      return readLongLine(m, reader, line);
    }
    if (feed(m, reader, line)) return reader.finish();
    atEnd = undefined;
    if (isDueForTurn(m, input) && m.poll(0)) {
      return m.suspendIn({ resume: () => readWith(m, reader, undefined) });
    }
  }
}

function readLongLine(m: Machine, reader: ListReader, line: string): Outcome {
  const caller = new Caller(m, 0, TOP_LEVEL);
  function* read(): Routine {
    return (yield* reader.feeding(line)) === undefined
      ? reader.finish()
      : yield readWith(m, reader, undefined);
  }
  return startRoutine(caller, read());
}

function readList(m: Machine): Outcome {
  return readWith(m, new ListReader(m, DATA), "");
}

function readWord(m: Machine): Outcome {
  return readWith(m, new WordReader(m), null);
}

function readRawLine(m: Machine): Outcome {
  const { input } = m.streams;
  const line = takeLine(m, input);
  return line === STARVED ? waitForInput(m, input, "line", () => readRawLine(m)) : line;
}

function readCharacter(m: Machine): Outcome {
  const { input } = m.streams;
  const char = takeCharacter(m, input);
  return char === STARVED ? waitForInput(m, input, "character", () => readCharacter(m)) : char;
}

function* readCharacters({ m }: Caller, count: Value): Routine {
  const { input, screen } = m.streams;
  let text = "";
  for (let left = toInteger(count, 0), turns = 1; left > 0; turns++) {
    // The dribble takes characters one by one.
    const run = screen.transcript === undefined ? input.readRun?.(left) ?? "" : "";
    const more = run === "" ? takeCharacter(m, input) : run;
    if (more === null) return text === "" ? null : text;
    if (more === STARVED) {
      yield waitForInput(m, input, "character", () => undefined);
      continue;
    }
    text += more;
    left -= run.length || 1;
    // Reading a character joins the pieces, which otherwise take far more room than the text.
    if ((turns & (turns - 1)) === 0) text.charCodeAt(0);
    if (run.length < STRIDE && turns % STRIDE !== 0) continue;
    spendOnText(m, text.length);
    yield undefined;
  }
  spendOnText(m, text.length);
  return text;
}

export const receivers: Family = {
  title: "Reading",
  primitives: [
    suspending(
      "readlist rl",
      "",
      `Reads a line and outputs it as a list. At the end of the input, outputs the empty word.
      ? show readlist
      red green blue
      [red green blue]`,
      readList,
      { gives: "value" },
    ),
    suspending(
      "readword rw",
      "",
      `Reads a line and outputs it as one word. Backslashes and a final tilde take effect. At the end of the input, outputs [].
      ? print count readword
      two words
      9`,
      readWord,
      { gives: "value" },
    ),
    suspending(
      "readrawline",
      "",
      `Reads a line and outputs it as one word, exactly as it is. At the end of the input, outputs [].
      ? print readrawline
      a [b ~
      a [b ~`,
      readRawLine,
      { gives: "value" },
    ),
    suspending(
      "readchar rc",
      "",
      `Reads one character. At a terminal it needs no Enter and shows nothing. At the end of the input, outputs [].
      ? print uppercase readchar ; press y
      Y`,
      readCharacter,
      { gives: "value" },
    ),
    routine(
      "readchars rcs",
      "count",
      `Like READCHAR, but reads that many characters, or as many as are left, into a word.
      ? print reverse readchars 3 ; press abc
      cba`,
      readCharacters,
      { gives: "value" },
    ),
    routine(
      "readkey",
      "",
      `Like READCHAR, but reads one whole key. Outputs its character, or a name: up, down, left, right, home, end, pageup, pagedown, insert, delete, f1 to f12, enter, tab, backtab, backspace, escape or unknown.
      ? if readkey = "q [print "Bye] ; press q
      Bye`,
      ({ m }) => nextKey(m, m.streams.input),
      { ...ADDITION, gives: "value" },
    ),
    routine(
      "shell",
      "command wordflag?",
      `Runs the command with /bin/sh, and outputs the lines that it prints: as lists or, given any second input, as words.
      ? show shell [echo hello]
      [[hello]]`,
      shell,
      { gives: "value" },
    ),
  ],
};
