/** The keyboard of /dev/tty, by which a filter in a pipeline can ask a question. */
import type { TerminalInput } from "../lib/host/terminal.ts";
import type { Machine } from "../lib/machine/machine.ts";
import { Screen } from "../lib/streams/screen.ts";
import { TerminalKeyboard } from "./keyboard.ts";
import { PlainLines } from "./plain_lines.ts";
import { Tty } from "./tty.ts";

export function openKeyboard({ streams }: Machine, keys: TerminalInput): TerminalKeyboard {
  const tty = new Tty(keys);
  const { lendTerminal } = streams;
  streams.lendTerminal = () => {
    const takeBack = lendTerminal?.();
    tty.isListening = false;
    return () => takeBack?.();
  };
  // What is typed there is no part of standard output, so it must not move that cursor.
  const echo = new Screen(() => {}, () => {}, "line");
  return new TerminalKeyboard(tty, streams.screen, new PlainLines(tty, echo));
}
