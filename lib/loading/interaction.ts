/** Instructions from the keyboard, one at a time: the top-level prompt, and PAUSE. */
import { plain } from "../data/words.ts";
import { hintsFor } from "../help/hints.ts";
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import type { RaisedError } from "../machine/errors/raised.ts";
import { attempt, Caller, catching, until } from "../machine/evaluating/routines.ts";
import { TOP_LEVEL } from "../workspace/variables.ts";
import { reading, runLine } from "./loader.ts";
import { type ProgramSource, readInstruction } from "./source.ts";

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
  screen.makeRoomFor("");
  if (line !== null) yield runLine(caller, line, "nothing");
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
    if (file !== undefined) lines.push(`  at ${file}:${line}`);
    lines.push(...await hintsFor(m, error));
    const abandoned = keyboard.abandonEntry?.();
    if (abandoned !== undefined) lines.push(abandoned);
  }
  const text = `${lines.join("\n")}\n`;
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
  const caller = new Caller(m, 0, TOP_LEVEL);
  const prompt = `${plain(m.position?.procedure?.name ?? "")}? `;
  return yield catching(caller, "pause", pauseLoop(caller, prompt));
}
