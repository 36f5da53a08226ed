/** Reading that waits when it must. What comes from the keyboard is copied to the dribble file. */
import { spendOnStride, STRIDE } from "../data/work.ts";
import type { Outcome, Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import { type Input, STARVED, type Want } from "../streams/input.ts";
import { keyOfCharacter, keySequenceAt } from "../streams/keys.ts";
import { openChannel } from "./channels.ts";

/** Waits for more input, and then calls `retry`. */
export function waitForInput(m: Machine, input: Input, want: Want, retry: () => Outcome): Outcome {
  m.streams.flush("lines");
  return m.wait(input.fill(want, m.scheduler.wakeSignal), retry);
}

export function takeLine(m: Machine, input: Input): string | null | typeof STARVED {
  const line = input.readLine();
  if (input === m.streams.keyboard && typeof line === "string") {
    m.streams.screen.transcript?.write(`${line}\n`);
  }
  return line;
}

export function takeCharacter(m: Machine, input: Input): string | null | typeof STARVED {
  const char = input.readCharacter();
  if (input === m.streams.keyboard && typeof char === "string") {
    m.streams.screen.transcript?.write(char);
  }
  return char;
}

/** Whether a loop over lines should let the machine take a turn. A file never makes it wait. */
export function isDueForTurn(m: Machine, input: Input): boolean {
  if ((input.lineCount + 1) % STRIDE === 0) spendOnStride(m);
  return m.fuel < 0;
}

export function* nextLine(m: Machine, input: Input, want: Want = "line"): Routine<string | null> {
  if (isDueForTurn(m, input)) yield undefined;
  for (;;) {
    const line = takeLine(m, input);
    if (line !== STARVED) return line;
    yield waitForInput(m, input, want, () => undefined);
  }
}

/** A character or a key's name. A terminal sends all of a key together, so the rest of it is at hand. */
export function* nextKey(m: Machine, input: Input): Routine<string | null> {
  let char;
  while ((char = takeCharacter(m, input)) === STARVED) {
    yield waitForInput(m, input, "character", () => undefined);
  }
  const sequence = char === "\x1b" ? keySequenceAt(char + input.peek()) : undefined;
  if (sequence === undefined) return char && keyOfCharacter(char);
  for (let taken = 1; taken < sequence.length; taken++) takeCharacter(m, input);
  return sequence.name;
}

/** The lines of a file, or so many of them. */
export function* readLines(m: Machine, path: string, most = Infinity): Routine<string[]> {
  const lines: string[] = [];
  const { input, close } = yield* openChannel(m, path, path, "read");
  try {
    for (let line; input && lines.length < most && (line = yield* nextLine(m, input)) !== null;) {
      lines.push(line);
    }
  } finally {
    close();
  }
  return lines;
}

/** Shows a prompt if a person is going to type the next line. */
export function prompt(m: Machine, input: Input, text: string): void {
  const { keyboard, screen } = m.streams;
  if (input !== keyboard || !keyboard.isInteractive) return;
  if (keyboard.prompt === undefined) screen.write(text);
  else keyboard.prompt(text);
}
