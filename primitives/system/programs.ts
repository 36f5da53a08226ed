/** Other programs, and the environment and clock that Logo shares with them. */
import { badInput, Fault } from "../../lib/data/errors.ts";
import { toBoolean, toList, toText } from "../../lib/data/inputs.ts";
import { spendOnMembers, spendOnText } from "../../lib/data/limits.ts";
import { gathering } from "../../lib/data/lists.ts";
import { PLAIN, textOf } from "../../lib/data/printer.ts";
import {
  isEmpty,
  isWord,
  type List,
  ListBuilder,
  listOf,
  type Value,
} from "../../lib/data/values.ts";
import { withoutStandout } from "../../lib/data/words.ts";
import { type Finished, HostError, type Launch } from "../../lib/host/host.ts";
import { catchUp } from "../../lib/io/channels.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { type Caller, until } from "../../lib/machine/evaluating/routines.ts";
import { decode, encode } from "../../lib/streams/encoding.ts";
import { PipeInput } from "../../lib/streams/pipe_input.ts";
import { ListReader } from "../../lib/syntax/list_reader.ts";
import { DATA } from "../../lib/syntax/rules.ts";
import { WordReader } from "../../lib/syntax/word_reader.ts";
import { linesAsText } from "../data/text.ts";
import { ADDITION, type Family, operation, routine } from "../declare.ts";
import { toFileName } from "../files.ts";

/** What a shell gives for a program that it cannot start. */
const NOT_STARTED = 127;

class Latest {
  status = 0;
}

/** Runs a child process, with the terminal handed over to it. `what` names it in errors. */
export function* withChild<Result>(
  m: Machine,
  what: string,
  start: (signal: AbortSignal) => Promise<Result>,
): Routine<Result> {
  m.streams.flush();
  const signal = m.execution?.signal ?? new AbortController().signal;
  const takeBack = m.streams.lendTerminal?.();
  try {
    yield* catchUp(m);
    const explain = (error: unknown): never => {
      if (!(error instanceof HostError)) throw error;
      throw new Fault(18, `I can't run ${what}: ${error.message}`);
    };
    return yield* until(m, start(signal).catch(explain));
  } finally {
    takeBack?.();
  }
}

function* outputOf(
  m: Machine,
  what: string,
  start: (mostBytes: number, signal: AbortSignal) => Promise<Finished>,
): Routine<Finished> {
  m.state(Latest).status = NOT_STARTED;
  const finished = yield* withChild(
    m,
    what,
    (signal) => start(m.limits.wordLength, signal),
  );
  m.state(Latest).status = finished.status;
  spendOnText(m, finished.output.length);
  spendOnText(m, finished.errors?.length ?? 0);
  return finished;
}

function* listOfLines(
  m: Machine,
  input: PipeInput,
  convert: (line: string) => Value,
): Routine<List> {
  const lines = new ListBuilder();
  for (let line = input.readLine(); typeof line === "string"; line = input.readLine()) {
    if (input.lineCount > m.limits.listLength) spendOnMembers(m, input.lineCount);
    lines.add(convert(line));
    // Yielding lets the machine check its memory and take an interrupt.
    yield undefined;
  }
  return lines.head;
}

export function* shell({ m }: Caller, command: Value, asWords?: Value): Routine {
  const script = withoutStandout(yield* textOf(m, command, PLAIN, false));
  const { output } = yield* outputOf(
    m,
    "the shell",
    (...rest) => m.host.programs.shell(script, ...rest),
  );
  return yield* listOfLines(m, new PipeInput(m, output), (line) => {
    const reader = asWords === undefined ? new ListReader(m, DATA) : new WordReader(m);
    reader.feed(line, true);
    return reader.finish();
  });
}

function* runProgram(
  { m }: Caller,
  command: Value,
  input?: Value,
  folder: Value = null,
  errorFlag: Value = "false",
): Routine {
  const given = isWord(command) ? [command] : yield* gathering(m, toList(command));
  if (!given.every(isWord) || (given[0] ?? "") === "") {
    throw badInput(command, "It takes a list of words, of which the first names a program.");
  }
  const words = given.map((word) => withoutStandout(toText(word)));
  const capturesErrors = toBoolean(errorFlag);
  const launch: Launch = {
    input: input === undefined ? undefined : encode("utf-8", yield* linesAsText(m, input)),
    folder: isEmpty(folder) ? undefined : m.streams.pathOf(toFileName(folder)),
    capturesErrors,
  };
  const { output, errors = new Uint8Array() } = yield* outputOf(
    m,
    words[0],
    (mostBytes, signal) => m.host.programs.run(words, mostBytes, signal, launch),
  );
  const lines = yield* exactLines(m, output);
  return capturesErrors ? listOf([lines, yield* exactLines(m, errors)]) : lines;
}

/** A line may be a file's name, so nothing but its ending is taken for a mark of any kind. */
function exactLines(m: Machine, output: Uint8Array): Routine<List> {
  return listOfLines(m, new PipeInput(m, output, true), (line) => {
    const bytes = line.endsWith("\r") ? line.slice(0, -1) : line;
    return /[^\0-\x7f]/.test(bytes) ? decode("utf-8", encode("bytes", bytes)) : bytes;
  });
}

function getVariable(m: Machine, input: Value): Value {
  const name = toText(input);
  try {
    return m.host.readVariable(name)?.toWellFormed() ?? null;
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    throw new Fault(18, `I can't read the variable ${name}: ${error.message}`);
  }
}

export const programs: Family = {
  title: "Other programs and the system",
  primitives: [
    routine(
      "run.program",
      "words input? folder? errorflag?",
      `Runs a program with arguments, which no shell reads, and outputs each line that it prints as one exact word. It may be given input, as a word or a list of lines, and a folder to run in. If a fourth input is TRUE, the output is two lists of lines: its standard output and its standard error.
      ? print first run.program [echo * $HOME]
      * $HOME
      ? show (run.program [sort] [pear apple])
      [apple pear]`,
      runProgram,
      { ...ADDITION, gives: "value" },
    ),
    operation(
      "shell.status",
      "",
      `Outputs the exit status of the latest SHELL or RUN.PROGRAM, which is 0 for success.
      ? ignore shell [exit 3]
      ? print shell.status
      3`,
      (m) => m.state(Latest).status,
      ADDITION,
    ),
    operation(
      "getenv",
      "name",
      `Outputs the value of an environment variable as one word, or [] if it is not set.
      ? show getenv "NO_SUCH_VARIABLE
      []`,
      getVariable,
      ADDITION,
    ),
    operation(
      "milliseconds",
      "",
      `Outputs the whole milliseconds since the start of 1970.
      ? make "start milliseconds
      ? wait 6
      ? print (milliseconds - :start) > 90
      true`,
      (m) => Math.floor(m.host.clock.now()),
      ADDITION,
    ),
  ],
};
