import { ignoringErrors } from "../../lib/host/deno_errors.ts";

export const SUCCESS = 0;
export const FAILURE = 1;
export const BAD_USAGE = 2;
export const INTERRUPTED = 130;

/** Why a run was stopped from outside. */
export class Stop {
  constructor(readonly status: number, readonly message?: string) {}
}

/** Windows lacks most signals, and a terminal that has hung up fails whatever a handler tries. */
export function onSignal(signal: Deno.Signal, handle: () => void): void {
  ignoringErrors(() => Deno.addSignalListener(signal, () => ignoringErrors(handle)));
}

/** Turns signals and the time limit into an AbortSignal, so that files are closed on the way out. */
export class Stopper {
  #controller = new AbortController();
  #final: Stop | undefined;

  constructor(timeoutSeconds: number | undefined) {
    onSignal("SIGINT", () => this.interrupt());
    onSignal("SIGHUP", () => this.#end(new Stop(129)));
    onSignal("SIGTERM", () => this.#end(new Stop(143)));
    if (timeoutSeconds === undefined) return;
    const stop = new Stop(
      FAILURE,
      `Stopped: the program ran for more than ${timeoutSeconds} s (--timeout)`,
    );
    setTimeout(() => this.#end(stop), Math.min(timeoutSeconds * 1000, 2 ** 31 - 1));
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  interrupt(): void {
    this.#controller.abort(new Stop(INTERRUPTED));
  }

  #end(stop: Stop): void {
    this.#final ??= stop;
    this.#controller.abort(stop);
  }

  /** Lets the prompt go on after an interrupt. Throws if Logo has to end. */
  resume(): void {
    if (this.#final !== undefined) throw this.#final;
    if (this.signal.aborted) this.#controller = new AbortController();
  }
}
