/** Shows long text a screenful at a time, in the rows that a picture leaves. */
import { waitForInput } from "../lib/io/reading.ts";
import type { Routine } from "../lib/machine/evaluating/frames.ts";
import type { Machine } from "../lib/machine/machine.ts";
import { until } from "../lib/machine/evaluating/routines.ts";
import { firstKey } from "./editor/keys.ts";
import type { TerminalKeyboard } from "./keyboard.ts";
import { type AnsiScreen, RESET_STYLE } from "./screen.ts";
import type { Tty } from "./tty.ts";

const MORE = "Space for more, Enter for a line, Q to stop";

/** The rows to show next. A key that asks for none is left to start the next instruction. */
function takeAnswer(tty: Tty, pageRows: number): number {
  const [key, length = 1] = firstKey(tty.typed) ?? [];
  const name = key?.kind === "command" ? key.name : tty.typed[0];
  const rows = name === " " || name === "M-n" ? pageRows : Number(name === "C-j" || name === "C-n");
  if (key?.kind === "command") tty.typed = tty.typed.slice(length);
  else if (key === undefined || /^[ qQ]/.test(name)) tty.typed = tty.typed.slice(1);
  return rows;
}

export function* page(
  m: Machine,
  tty: Tty,
  screen: AnsiScreen,
  keyboard: TerminalKeyboard,
  lines: readonly string[],
): Routine<void> {
  const pageRows = (): number => Math.max(screen.cursor.height - 1, 1);
  function* ask(): Routine<number> {
    keyboard.listen();
    screen.show(`\x1b[7m${MORE.slice(0, screen.cursor.width - 1)}${RESET_STYLE}${screen.style}`);
    try {
      while (tty.typed === "" && !tty.hasHungUp) {
        yield waitForInput(m, keyboard, "character", () => undefined);
      }
      return takeAnswer(tty, pageRows());
    } finally {
      screen.send("\r\x1b[K");
      screen.forgetLine();
    }
  }

  // The wait lets a new picture take its rows. A program that drives a pty would never press a
  // key, and is known by not answering.
  yield* until(m, Promise.resolve(tty.answers === undefined ? screen.locate() : undefined));
  let room = tty.answers ? pageRows() : Infinity;
  for (const line of lines) {
    const rows = screen.rowsOf(line);
    if (rows > room && (room = yield* ask()) === 0) return;
    room -= rows;
    yield void screen.write(`${line}\n`);
  }
}
