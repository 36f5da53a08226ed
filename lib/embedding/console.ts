/** The terminal of a `Logo` that has one: who has it between calls, and what Ctrl-C stops. */
import { runPrompt } from "../../terminal/prompt.ts";
import { Terminal } from "../../terminal/terminal.ts";
import { Halt } from "../data/errors.ts";
import type { OwnTerminal } from "../host/node/terminal.ts";
import type { ExecutionOptions, Task } from "../machine/evaluating/execution.ts";
import type { Machine } from "../machine/machine.ts";
import { following } from "./abort.ts";
import type { StreamTerminal } from "./device.ts";

/** The process gets its terminal back after this many milliseconds with no call. */
const IDLE_TIME = 20;

export class EmbeddedTerminal {
  readonly terminal: Terminal;
  readonly #m: Machine;
  /** Undefined unless it is the process's own. */
  readonly #stopWatching: (() => void) | undefined;
  #running: AbortController | undefined;
  #interrupt: unknown;
  #takeBack: (() => void) | undefined;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(m: Machine, device: StreamTerminal | OwnTerminal, showsDrawing: boolean) {
    this.#m = m;
    this.terminal = new Terminal(m, device, { showsDrawing, onInterrupt: () => this.interrupt() });
    if ("watch" in device) {
      this.#stopWatching = device.watch(() => this.terminal.resized(), () => this.#lend());
      this.#lend();
      return;
    }
    device.pump(m.host.clock).catch((error) => {
      this.#running?.abort(error);
      device.input.onData?.(null);
    });
  }

  /** Acts on Ctrl-C. */
  interrupt(): void {
    const cause = new DOMException("Interrupted by Ctrl-C", "AbortError");
    if (!this.#running?.signal.aborted) {
      this.#running?.abort(this.#interrupt = new Halt("host failed", cause));
    }
  }

  #lend(): void {
    this.#takeBack ??= this.terminal.lend();
  }

  async #interruptible<Result>(
    signal: AbortSignal | undefined,
    job: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    const outer = this.#running;
    try {
      return await following([signal, (this.#running = new AbortController()).signal], job);
    } finally {
      this.#running = outer;
    }
  }

  /** Runs an outermost call. If that fails or says BYE, the terminal is left as a shell would want it. */
  async during<Result>(
    signal: AbortSignal,
    call: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    clearTimeout(this.#idleTimer);
    this.#takeBack?.();
    this.#takeBack = undefined;
    return await this.#interruptible(signal, async (signal) => {
      const [outcome] = await Promise.allSettled([call(signal)]);
      if (outcome.status === "rejected" && outcome.reason === this.#interrupt) {
        this.terminal.interrupted();
      }
      await this.terminal.finish(signal).catch(() => {});
      if (outcome.status === "rejected") {
        this.#lend();
        throw outcome.reason;
      }
      if (this.#stopWatching) this.#idleTimer = setTimeout(() => this.#lend(), IDLE_TIME);
      return outcome.value;
    });
  }

  /** Ctrl-C, and the step limit, each end only an instruction. */
  prompt({ signal, stepLimit }: ExecutionOptions, first?: Task): Promise<void> {
    return runPrompt(this.#m, this.terminal, {
      runStep: (step) => this.#interruptible(signal, (signal) => step({ signal, stepLimit })),
      isInterrupt: (reason) => reason === this.#interrupt,
      outlastsStepLimit: true,
    }, first);
  }

  close(): void {
    clearTimeout(this.#idleTimer);
    this.#stopWatching?.();
    this.terminal.close();
  }
}
