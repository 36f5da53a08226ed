/** Instructions from the keyboard, one at a time: the top-level prompt, and PAUSE. */
import type { Value } from "../data/values.ts";
import { plain } from "../data/words.ts";
import { callLinesAtPrompt, toShownCall } from "../help/calls.ts";
import { hintsFor } from "../help/hints.ts";
import type { Outcome, Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import type { RaisedError } from "../machine/errors/raised.ts";
import { attempt, Caller, catching, until } from "../machine/evaluating/routines.ts";
import { TOP_LEVEL } from "../workspace/variables.ts";
import { reading, runLine } from "./loader.ts";
import { type ProgramSource, readInstruction } from "./source.ts";

export class Pauses {
  /** How many are under way. */
  depth = 0;
  /** What Enter alone does, if anything. */
  onEmptyLine: (() => Outcome) | undefined;
}

/** Reads and runs one instruction, and tells whether there was one. */
export function interactOnce(caller: Caller, prompt: string): Routine<boolean> {
  const { keyboard } = caller.m.streams;
  const source: ProgramSource = {
    input: keyboard,
    file: undefined,
    isPrompt: keyboard.isInteractive,
  };
  return reading(caller.m, source, readAndRun(caller, source, prompt));
}

function* readAndRun(caller: Caller, source: ProgramSource, prompt: string): Routine<boolean> {
  const { m } = caller;
  const { keyboard, screen } = m.streams;
  screen.flush();
  // The prompt starts a line of its own, even after TYPE.
  if (keyboard.isInteractive && screen.cursor.column > screen.margins[0]) screen.write("\n");
  const line = yield* readInstruction(m, source, prompt);
  if (m.state(Pauses).depth === 0) screen.makeRoomFor("");
  const { onEmptyLine } = m.state(Pauses);
  if (line?.text === "" && source.isPrompt && onEmptyLine !== undefined) yield onEmptyLine();
  else if (line !== null) yield runLine(caller, line, "nothing");
  return line !== null;
}

/** Prints an error for someone at a prompt. */
export async function showError(m: Machine, error: RaisedError): Promise<void> {
  const { keyboard, screen } = m.streams;
  const lines = [`${error}`];
  if (keyboard.isInteractive) {
    screen.flush();
    if (screen.cursor.column > screen.margins[0]) lines.unshift("");
    const { file, line } = error.trace[0] ?? {};
    const [first] = error.backtrace;
    // Berkeley's message has the procedure and its line already.
    const inputs = first && toShownCall(first).inputs;
    const where = [file !== undefined && `at ${file}:${line}`, inputs && `with ${inputs}`].filter(
      Boolean,
    );
    if (where.length > 0) lines.push(`  ${where.join(" ")}`);
    lines.push(...callLinesAtPrompt(error.backtrace).slice(1), ...await hintsFor(m, error));
    const abandoned = keyboard.abandonEntry?.();
    if (abandoned !== undefined) lines.push(abandoned);
  }
  showLines(m, lines);
}

/** Says that a guard or Ctrl-C has stopped an instruction, and where. */
export function showStop(m: Machine, message: string): void {
  const calls = m.control.stoppedAt;
  const { procedure } = calls[0] ?? {};
  showLines(m, [
    message,
    ...procedure ? [`  in ${plain(procedure.name)}`] : [],
    ...callLinesAtPrompt(calls),
  ]);
}

/** Prints lines that a picture must not hide. */
export function showLines({ streams: { screen } }: Machine, lines: readonly string[]): void {
  const text = `${lines.join("\n")}\n`;
  screen.flush();
  screen.makeRoomFor(text);
  screen.write(text);
}

function* pauseLoop(caller: Caller, prompt: string): Routine<void> {
  for (let hasMore = true; hasMore;) {
    const step = function* (): Routine<void> {
      hasMore = yield* interactOnce(caller, prompt);
    };
    const error = yield* attempt(caller, step());
    if (error !== undefined) yield* until(caller.m, showError(caller.m, error));
  }
}

/** Runs typed instructions until CONTINUE, which throws the tag PAUSE, or the end of the input. */
export function* pause({ m }: Caller): Routine {
  yield m.unwind();
  const erract = m.execution?.errors.erract;
  if (erract !== undefined && !erract.hasPaused) {
    erract.hasPaused = true;
    yield* until(m, showError(m, erract.error));
  }
  m.streams.screen.write(`${m.wording.say("pausing")}\n`);
  return yield* takeInstructions(m, m.position?.procedure?.name);
}

/** The pause itself, with a procedure's name in its prompt. Every frame must be on the heap. */
export function* takeInstructions(
  m: Machine,
  name = "",
  onEmptyLine?: () => Outcome,
): Routine<Value | undefined> {
  const caller = new Caller(m, 0, TOP_LEVEL);
  const pauses = m.state(Pauses);
  const outer = { ...pauses };
  Object.assign(pauses, { depth: outer.depth + 1, onEmptyLine });
  try {
    return yield catching(caller, "pause", pauseLoop(caller, `${plain(name)}? `));
  } finally {
    Object.assign(pauses, outer);
  }
}
