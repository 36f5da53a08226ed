/** Runs top-level lines: of a file, a string, or what is typed at a prompt. */
import { Fault, stackOverflow, unusedValue } from "../data/errors.ts";
import { Cons, type Value } from "../data/values.ts";
import { type Channel, openChannel } from "../io/channels.ts";
import { Block } from "../machine/evaluating/blocks.ts";
import type { Outcome, Routine } from "../machine/evaluating/frames.ts";
import { ListFrame, runBlock } from "../machine/evaluating/instructions.ts";
import { Caller, startRoutine } from "../machine/evaluating/routines.ts";
import { Use } from "../machine/evaluating/use.ts";
import type { Machine } from "../machine/machine.ts";
import { Primitive } from "../machine/primitive.ts";
import type { SourceLine } from "../syntax/places.ts";
import { TOP_LEVEL } from "../workspace/variables.ts";
import { readDefinition } from "./definitions.ts";
import { atLine, type ProgramSource, ProgramSources, readInstruction } from "./source.ts";

/** What has been run at top level, for telling a program from a file of definitions. */
export class Tally {
  definitions = 0;
  instructions = 0;
}

export const DECLARES = /^(make|pprop|define|copydef|bury|buryname)$/i;

/** So many files can be loading each other. Beyond it, one is surely loading itself. */
const MOST_NESTED_SOURCES = 200;

/** Runs a top-level line. It may be the title of a definition, whose body is then read. */
export function runLine(caller: Caller, line: SourceLine, mode: "nothing" | "either"): Outcome {
  const { m, depth } = caller;
  const { list } = line;
  if (list === null) return undefined;
  const keyword = list.first;
  const definition = typeof keyword === "string" ? m.registry.find(keyword)?.definition : undefined;
  if (definition instanceof Primitive && definition.syntax === "title") {
    m.state(Tally).definitions++;
    const reading = readDefinition(
      m,
      `${keyword}`,
      list.rest,
      definition.names[0] !== "to",
      line.text,
    );
    return atLine(m, line, startRoutine(caller, reading));
  }
  if (!DECLARES.test(`${keyword}`)) m.state(Tally).instructions++;
  const use = mode === "nothing" ? Use.COMMAND : Use.EITHER;
  const block = new Block(list, list, use);
  const isVisited = m.watching.isOn &&
    m.watching.suspendsBefore({ source: line, offset: 0 }, TOP_LEVEL);
  return atLine(
    m,
    line,
    isVisited
      ? m.suspendIn(new ListFrame(m, block, use, TOP_LEVEL))
      : runBlock(m, block, depth, TOP_LEVEL),
  );
}

/** Makes a source the one that TO reads from, while a routine runs. */
export function* reading<Result>(
  m: Machine,
  source: ProgramSource,
  routine: Routine<Result>,
): Routine<Result> {
  const sources = m.state(ProgramSources);
  const { active } = sources;
  if (active.length >= MOST_NESTED_SOURCES) {
    throw stackOverflow("Files are loading each other without end.");
  }
  active.push(source);
  let hasFailed = true;
  try {
    const result = yield* routine;
    hasFailed = false;
    return result;
  } finally {
    // What is left of the line, and of a definition, is dropped.
    if (hasFailed) sources.dividerOf(source).restart();
    active.pop();
  }
}

function* runLines(caller: Caller, source: ProgramSource, mode: "nothing" | "either"): Routine {
  let value: Value | undefined;
  for (;;) {
    const line = yield* readInstruction(caller.m, source, "");
    if (line === null) return value;
    if (line.list === null) continue;
    if (value !== undefined) throw unusedValue(value, false);
    value = yield runLine(caller, line, mode);
  }
}

/** With mode `either`, the last line may be an expression, and its value is the result. */
export function runSource(
  caller: Caller,
  source: ProgramSource,
  mode: "nothing" | "either" = "nothing",
): Routine {
  return reading(caller.m, source, runLines(caller, source, mode));
}

/** Runs an open file and closes it. Then runs STARTUP, if the file gave that a new value. */
export function* runChannel(caller: Caller, channel: Channel, file: string): Routine<void> {
  const { m } = caller;
  const before = m.special.startup.value;
  try {
    if (channel.file?.looksBinary) {
      throw new Fault(40, `I can't open file ${file}: it is a binary file, not a Logo program`);
    }
    if (channel.input !== undefined) yield* runSource(caller, { input: channel.input, file });
  } finally {
    channel.close();
  }
  const startup = m.special.startup.value;
  if (startup instanceof Cons && startup !== before) {
    m.state(Tally).instructions++;
    yield* new Caller(m, caller.depth, TOP_LEVEL).runCommands(startup);
  }
}

/** `name` is what messages call the file. */
export function* loadFile(caller: Caller, path: string, name = path): Routine<void> {
  yield* runChannel(caller, yield* openChannel(caller.m, path, name, "read"), path);
}
