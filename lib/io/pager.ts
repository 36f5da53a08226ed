import type { Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";

/** Writes long text. A terminal can have it shown a screenful at a time. */
export class Pager {
  page: ((lines: readonly string[]) => Routine<void>) | undefined;
  readonly #m: Machine;

  constructor(m: Machine) {
    this.#m = m;
  }

  *show(lines: readonly string[]): Routine<void> {
    const { streams } = this.#m;
    if (this.page !== undefined && streams.output === streams.screen) {
      return yield* this.page(lines);
    }
    for (const line of lines) yield void streams.write(`${line}\n`);
  }
}
