/** An embedder's streams as a terminal, such as xterm.js or an SSH channel has at its other end. */
import type { ByteSource, Clock, Sink } from "../host/host.ts";
import type { TerminalDevice, TerminalInput, TerminalSize } from "../host/terminal.ts";

const LARGEST_SIDE = 10_000;

export function checkedSize(given: TerminalSize): TerminalSize {
  const { columns, rows } = Object(given);
  if (
    [columns, rows].every((side) => Number.isInteger(side) && side >= 1 && side <= LARGEST_SIDE)
  ) {
    return { columns, rows };
  }
  throw new RangeError(
    `A terminal needs columns and rows, each a whole number from 1 to ${LARGEST_SIDE}`,
  );
}

/** No driver stands between Logo and such a terminal, to return the carriage at a newline. */
function withReturns(sink: Sink): Sink {
  return Object.assign((text: string) => sink(text.replaceAll("\n", "\r\n")), {
    bytes: sink.bytes,
    drained: sink.drained,
  });
}

export class StreamTerminal implements TerminalDevice {
  readonly input: TerminalInput = { isAlwaysRaw: true, setMode: () => {} };
  readonly output: Sink;
  readonly errorOutput: Sink;

  constructor(
    public currentSize: TerminalSize,
    readonly source: ByteSource,
    [output, errorOutput]: readonly Sink[],
    readonly variable: TerminalDevice["variable"],
  ) {
    this.output = withReturns(output);
    this.errorOutput = errorOutput === output ? this.output : errorOutput;
  }

  size(): TerminalSize {
    return this.currentSize;
  }

  /** Reads keys until the input ends, whether or not the program is reading, so as to see Ctrl-C. */
  async pump(clock: Clock): Promise<void> {
    for (let bytes; bytes !== null; await clock.nextTurn()) {
      this.input.onData?.(bytes = await this.source.read());
    }
  }
}
