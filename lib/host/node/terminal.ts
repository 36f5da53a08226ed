/** The process's own terminal, for an embedder in Node or Deno. */
import { type ByteSource, ignoringErrors, type Sink } from "../host.ts";
import type { InputMode, TerminalDevice, TerminalInput } from "../terminal.ts";
import { nodeProcess } from "./builtins.ts";

export interface OwnTerminal extends TerminalDevice {
  /** Standard input, for when that is no terminal. */
  readonly piped: ByteSource;
  /** Gives the function that stops the watching. */
  watch(onResize: () => void, onExit: () => void): () => void;
}

/** Deno tells of an uncaught error, and of `Deno.exit`, only by these. */
const ENDINGS = ["error", "unhandledrejection", "unload"];

/** Raw mode here has no signals, so Logo needs no handlers that could displace the embedder's. */
class ProcessInput implements TerminalInput {
  readonly isAlwaysRaw = true;
  onData?: (bytes: Uint8Array | null) => void;
  #isRaw = false;
  readonly #receive = (bytes?: Uint8Array): void => this.onData?.(bytes ?? null);

  setMode(mode: InputMode): void {
    const { stdin } = nodeProcess();
    if (this.#isRaw === (mode === "raw")) return;
    this.#isRaw = mode === "raw";
    if (!this.#isRaw) stdin.off("data", this.#receive).off("end", this.#receive).pause();
    ignoringErrors(() => stdin.setRawMode(this.#isRaw));
    if (this.#isRaw) stdin.on("data", this.#receive).on("end", this.#receive).resume();
  }
}

export function ownTerminal(
  [output, errorOutput]: readonly Sink[],
  variable: TerminalDevice["variable"],
): OwnTerminal {
  const process = nodeProcess();
  const { stdin, stdout } = process;
  let chunks: AsyncIterator<Uint8Array> | undefined;
  // Without a screen to edit on, lines are best left to the terminal's own line mode.
  const hasKeys = stdin.isTTY && stdout.isTTY && stdout.columns > 0 && variable("TERM") !== "dumb";
  return {
    input: hasKeys ? new ProcessInput() : undefined,
    output: stdout.isTTY ? output : undefined,
    errorOutput,
    variable,
    piped: {
      read: async () => (await (chunks ??= stdin[Symbol.asyncIterator]()).next()).value ?? null,
    },
    size() {
      const [columns = 0, rows = 0] = ignoringErrors(() => stdout.getWindowSize()) ?? [];
      return columns > 0 && rows > 0 ? { columns, rows } : undefined;
    },
    watch(onResize, onExit) {
      process.on("SIGWINCH", onResize).on("exit", onExit);
      for (const ending of ENDINGS) globalThis.addEventListener?.(ending, onExit);
      return () => {
        process.off("SIGWINCH", onResize).off("exit", onExit);
        for (const ending of ENDINGS) globalThis.removeEventListener?.(ending, onExit);
      };
    },
  };
}
