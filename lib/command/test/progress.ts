/** Says on standard error how far the marking has got, once it has taken a while. */
import { environment, standardError } from "../../host/deno/host.ts";

/** Milliseconds between reports. A terminal's is written over, and a log keeps them all. */
const AT_A_TERMINAL = 500;
const IN_A_LOG = 5000;

export class ProgressLine {
  /** The tests that have been started. */
  done = 0;
  readonly #timer: ReturnType<typeof setInterval>;
  #shown = "";

  constructor(total: number) {
    const isTerminal = Deno.stderr.isTerminal() && environment("TERM") !== "dumb";
    this.#timer = setInterval(() => {
      const text = `Running test ${this.done} of ${total}`;
      standardError(isTerminal ? `\r${this.#shown = text}` : `${text}\n`);
    }, isTerminal ? AT_A_TERMINAL : IN_A_LOG);
  }

  /** Clears the line, for something else to be printed. */
  erase(): void {
    if (this.#shown !== "") standardError(`\r${" ".repeat(this.#shown.length)}\r`);
    this.#shown = "";
  }

  stop(): void {
    clearInterval(this.#timer);
    this.erase();
  }
}
