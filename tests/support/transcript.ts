/** Replays what the docs and HELP show of a session at the prompt, as `logo --test` would. */
import { runtime } from "../../lib/embedding/runtime.ts";
import { replay } from "../../lib/testing/replay.ts";
import { Parts } from "../../lib/testing/script.ts";
import { DEFAULT_GUARDS, Trial } from "../../lib/testing/trial.ts";

/** An interpreter with files in memory, a real shell, and an editor that changes nothing. */
export class Replayer {
  #trial;

  constructor() {
    const real = runtime.createHost({ run: true }, {});
    const host = {
      ...real,
      programs: { ...real.programs, edit: () => Promise.resolve(0) },
      environment: () => undefined,
      readVariable: () => undefined,
    };
    this.#trial = new Trial({ host, guards: { ...DEFAULT_GUARDS, timeout: Infinity } });
    this.m = this.#trial.m;
  }

  /** Gives the first instruction that does not do as the lines show, if there is one. */
  async mismatchIn(texts) {
    const lines = texts.map((text, index) => ({ text, number: index + 1 }));
    const outcome = await replay(this.#trial, lines, { casting: "trusted", isExample: true });
    return outcome instanceof Parts ? undefined : outcome;
  }
}
