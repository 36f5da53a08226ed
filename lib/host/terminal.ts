/** All that terminal/ needs of a terminal: bytes in, bytes out, a size, and raw or line mode. */
import type { Sink } from "./host.ts";

export interface TerminalSize {
  readonly columns: number;
  readonly rows: number;
}

/**
 * `raw`: keys are read as they are pressed, with no echo. `line`: the terminal echoes and edits a
 * line, and then that is read. `off`: like `line`, but nothing is read, so another program may.
 */
export type InputMode = "raw" | "line" | "off";

export interface TerminalInput {
  /** Gets no bytes for Ctrl-D in line mode, and null when the terminal has hung up. */
  onData?: (bytes: Uint8Array | null) => void;
  /** Whether it should be in raw mode whenever Logo has it, as it must be to see Ctrl-C as a key. */
  readonly isAlwaysRaw?: boolean;
  setMode(mode: InputMode): void;
  /** Present if it reads only when asked. Asks for one more `onData`. */
  request?(): void;
}

export interface TerminalDevice {
  /** Undefined if input comes from somewhere else, such as a pipe. */
  readonly input: TerminalInput | undefined;
  /** Undefined if output goes somewhere else. A newline sent to it also returns the carriage. */
  readonly output: Sink | undefined;
  readonly errorOutput: Sink;
  /** Undefined if nobody has told the terminal its size, as when a program drives it. */
  size(): TerminalSize | undefined;
  /** A variable that describes the terminal: TERM, COLORTERM, NO_COLOR or TMUX. */
  variable(name: string): string | undefined;
}
