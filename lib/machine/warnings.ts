/** The warnings for liberties that the parser takes, such as FD100. */
import { Cons } from "../data/values.ts";
import { plain } from "../data/words.ts";
import { IFELSE_WARNING } from "../syntax/parser.ts";
import { whereText } from "./errors/raised.ts";
import type { Outcome } from "./evaluating/frames.ts";
import type { Call } from "./evaluating/names.ts";
import type { Machine } from "./machine.ts";

/** The number of the warning about FD100. */
const MISSING_SPACE = 39;

/** What lasts of a call when its line is parsed again. */
function subjectOf(call: Call): object {
  const last = call.inputs.at(-1);
  const isIf = call.warning === IFELSE_WARNING && last?.kind === "constant";
  return isIf && last.value instanceof Cons ? last.value : call;
}

export class Warnings {
  readonly #m: Machine;
  /** The lists that IF has taken as a third input, and the procedures and lines that it has warned of. */
  readonly #excused = new WeakSet<object>();

  constructor(m: Machine) {
    this.#m = m;
  }

  /** Whether a call has a warning that is yet to be given. */
  mustWarn(call: Call): boolean {
    return call.warning !== undefined && !this.#excused.has(subjectOf(call));
  }

  /** Suspends to give a call's warning. That for IF comes once for a procedure or top-level line. */
  warn(call: Call): Outcome {
    if (!this.mustWarn(call)) return undefined;
    const m = this.#m;
    const print = (): undefined => {
      const { position } = m;
      if (call.warning === IFELSE_WARNING) {
        const owner = position?.procedure ?? position?.line ?? call;
        const isRepeat = this.#excused.has(owner);
        this.#excused.add(owner).add(subjectOf(call));
        if (isRepeat) return;
      }
      const { wording } = m;
      const text = call.warning === IFELSE_WARNING
        ? wording.say("ifelse")
        : wording.message(MISSING_SPACE, plain(call.warning ?? ""));
      m.streams.screen.write(`${text}${whereText(position, wording)}\n`);
    };
    m.suspendIn({ resume: print });
    return m.unwind();
  }
}
