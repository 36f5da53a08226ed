/** Deno's standard streams as a terminal. */
import { ignoringErrors } from "../host.ts";
import { nodeProcess } from "../node/builtins.ts";
import { IS_WINDOWS } from "../std.ts";
import type { InputMode, TerminalDevice, TerminalInput } from "../terminal.ts";
import { terminalVariable } from "./environment.ts";
import { byteSource } from "./files.ts";
import { keysOnDemand } from "./keys.ts";
import { standardError, standardOutput } from "./output.ts";

const SECOND_TURN = 5;

/**
 * Keys come through Node's `process.stdin`, because pausing that really stops the read. A pending
 * `Deno.stdin.read` cannot be taken back, and would steal keys from the editor or a shell command.
 * Lines do come through Deno, because Node's stream would end for good at the first Ctrl-D.
 */
class StandardInput implements TerminalInput {
  onData?: (bytes: Uint8Array | null) => void;
  readonly #lines = byteSource(Deno.stdin);
  #keys: { pause(): unknown; resume(): unknown } | undefined;
  #mode: InputMode = "off";
  #isReadingLines = false;

  setMode(mode: InputMode): void {
    const [wasRaw, isRaw] = [this.#mode === "raw", mode === "raw"];
    this.#mode = mode;
    if (!isRaw) this.#keys?.pause();
    // With `cbreak`, Ctrl-C, Ctrl-\ and Ctrl-Z are still signals.
    if (isRaw !== wasRaw) ignoringErrors(() => Deno.stdin.setRaw(isRaw, { cbreak: true }));
    if (isRaw) {
      this.#keys ??= nodeProcess().stdin.on("data", (bytes: Uint8Array) => this.onData?.(bytes))
        .on("end", () => this.onData?.(null)).on("error", () => this.onData?.(null));
      this.#keys.resume();
      // After input that another reader took, Deno 2.7 listens only once its event loop has turned again.
      if (!wasRaw) setTimeout(() => {}, SECOND_TURN);
    }
    if (!this.#isReadingLines) this.#readLines();
  }

  async #readLines(): Promise<void> {
    this.#isReadingLines = true;
    while (this.#mode === "line") {
      this.onData?.(await this.#lines.read().catch(() => null) ?? new Uint8Array());
    }
    this.#isReadingLines = false;
  }
}

/** On Windows, Node's stream leaves a read pending even when it is paused, which takes a child's line. */
function standardInput(): TerminalInput {
  return IS_WINDOWS ? keysOnDemand(Deno.stdin, byteSource(Deno.stdin)) : new StandardInput();
}

export function denoTerminal(): TerminalDevice {
  return {
    input: Deno.stdin.isTerminal() ? standardInput() : undefined,
    output: Deno.stdout.isTerminal() ? standardOutput : undefined,
    errorOutput: standardError,
    size() {
      const size = ignoringErrors(() => Deno.consoleSize());
      return size !== undefined && size.columns > 0 && size.rows > 0 ? size : undefined;
    },
    variable: terminalVariable,
  };
}
