import { onSignal } from "../host/deno/signals.ts";

export { onSignal };

export const SUCCESS = 0;
export const FAILURE = 1;
export const BAD_USAGE = 2;
export const INTERRUPTED = 130;

/** Why a run was stopped from outside. */
export class Stop {
  constructor(readonly status: number, readonly message?: string) {}
}

/** Milliseconds. One signal can arrive twice: from the terminal, and passed on by a launcher. */
const ECHO_TIME = 200;

/** Turns signals and the time limit into an AbortSignal, so that files are closed on the way out. */
export class Stopper {
  #controller = new AbortController();
  #insistence = new AbortController();
  #lastSignalAt = -Infinity;
  #final: Stop | undefined;

  constructor(timeoutSeconds: number | undefined) {
    onSignal("SIGINT", () => this.interrupt());
    onSignal("SIGHUP", () => this.#receive(new Stop(129), true));
    onSignal("SIGTERM", () => this.#receive(new Stop(143), true));
    // A write past `ulimit -f` then fails, and can be cleaned up after, instead of killing Logo.
    onSignal("SIGXFSZ", () => {});
    if (timeoutSeconds === undefined) return;
    const stop = new Stop(
      FAILURE,
      `Stopped: the program ran for more than ${timeoutSeconds} s (--timeout)`,
    );
    setTimeout(() => this.#stop(stop, true), Math.min(timeoutSeconds * 1000, 2 ** 31 - 1));
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Aborts if a signal comes when Logo is stopping already, which is no time for tidying up. */
  get insistence(): AbortSignal {
    return this.#insistence.signal;
  }

  /** For tidying up: it aborts that long after Logo is told to stop, or after now if it has been. */
  signalAfter(milliseconds: number): AbortSignal {
    const { signal } = this;
    const later = new AbortController();
    const start = (): unknown => setTimeout(() => later.abort(signal.reason), milliseconds);
    if (signal.aborted) start();
    else signal.addEventListener("abort", start);
    return later.signal;
  }

  interrupt(): void {
    this.#receive(new Stop(INTERRUPTED), false);
  }

  #receive(stop: Stop, isFinal: boolean): void {
    const isEcho = Date.now() - this.#lastSignalAt < ECHO_TIME;
    this.#lastSignalAt = Date.now();
    if (this.signal.aborted && !isEcho) this.#insistence.abort(stop);
    this.#stop(stop, isFinal);
  }

  #stop(stop: Stop, isFinal: boolean): void {
    if (isFinal) this.#final ??= stop;
    this.#controller.abort(stop);
  }

  /** Lets the prompt go on after an interrupt. Throws if Logo has to end. */
  resume(): void {
    if (this.#final !== undefined) throw this.#final;
    if (!this.signal.aborted) return;
    this.#controller = new AbortController();
    this.#insistence = new AbortController();
  }
}
