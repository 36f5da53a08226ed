/**
 * An image that is rendered while the program runs. A program can draw a hundred times faster than
 * its drawing can be rendered, so one that was stopped after a few seconds could leave minutes of
 * work behind. Keeping up holds the program back instead, and leaves only one time slice's worth.
 */
import { concatenate } from "../../host/host.ts";
import type { Machine } from "../../machine/machine.ts";
import { type ImageFormat, type ImageWriter, loadWriter } from "./export.ts";
import { Turtle } from "../turtle.ts";
import { runToEnd, runWhile, withGrace } from "../work.ts";

export class Recording {
  readonly #m: Machine;
  readonly #writer: Promise<ImageWriter>;

  constructor(m: Machine, format: ImageFormat) {
    this.#m = m;
    this.#writer = loadWriter(m.host, format);
    m.scheduler.idleHooks.push(() => {
      const signal = m.execution?.signal;
      if (signal === undefined || !m.hasState(Turtle)) return undefined;
      // A failure, such as to load the font, is no fault of the program's. It comes again at the end.
      return this.#catchUp(() => !signal.aborted).then(() => {}, () => {});
    });
  }

  async #catchUp(mayGoOn: () => boolean): Promise<boolean> {
    const work = (await this.#writer).catchUp(this.#m.state(Turtle).drawing);
    return await runWhile(this.#m.host.clock, work, mayGoOn) !== undefined;
  }

  /** Once the signal has aborted, it renders for `grace` more milliseconds and leaves out the rest. */
  async finish(
    signal: AbortSignal,
    grace: number,
  ): Promise<{ bytes: Uint8Array; isWhole: boolean }> {
    const { clock } = this.#m.host;
    const isWhole = await this.#catchUp(withGrace(clock, signal, grace));
    const work = (await this.#writer).finish(this.#m.state(Turtle).drawing);
    return { bytes: concatenate(await runToEnd(clock, work)), isWhole };
  }
}
