/** What TRACE prints, and what STEP prints of variables. */
import { parseNumber } from "../data/numbers.ts";
import { describe } from "../data/printer.ts";
import { quotedWord } from "../data/quoting.ts";
import type { Value } from "../data/values.ts";
import { plain } from "../data/words.ts";
import type { Named } from "../workspace/name_table.ts";
import type { Cell } from "../workspace/variables.ts";
import { whereText } from "./errors/raised.ts";
import type { Outcome, Routine } from "./evaluating/frames.ts";
import type { Machine } from "./machine.ts";
import type { CallWrapper, Watcher } from "./watching.ts";

function quoted(value: Value): string {
  const isQuoted = typeof value === "string" && parseNumber(value) === undefined;
  return isQuoted ? quotedWord(value) : describe(value);
}

export class Tracing implements Watcher, CallWrapper {
  readonly #m: Machine;
  /** The number of flags that TRACE and STEP have set on variables and property lists. */
  #watches = 0;
  /** Saying where something happened takes a suspension, so messages wait for the next one. */
  readonly #pending: string[] = [];
  #level = 0;

  constructor(m: Machine) {
    this.#m = m;
  }

  /** It is a watcher only while data is watched, which compiled code would change unseen. */
  mayVisit(): boolean {
    return true;
  }

  /** Turns TRACE or STEP on or off for a variable or property list. */
  watch(record: Named, flag: "traced" | "stepped", isOn: boolean): void {
    if (record[flag] === isOn) return;
    record[flag] = isOn;
    this.#watches += isOn ? 1 : -1;
    if (this.#watches === Number(isOn)) this.#m.watching.set(this, isOn);
  }

  /** Notes a MAKE, as it could be typed. */
  noteAssignment(name: string, value: Value): void {
    this.#note(this.#m.wording.say("make", quoted(name), quoted(value)));
  }

  /** The same for a PPROP. */
  noteProperty(inputs: readonly Value[]): void {
    this.#note([this.#m.wording.say("pprop"), ...inputs.map(quoted)].join(" "));
  }

  noteShadowing(cell: Cell): void {
    this.#note(this.#m.wording.say("shadowed", plain(cell.key)));
  }

  #note(text: string): void {
    this.#pending.push(text);
    this.#m.needsAttention = true;
  }

  /** Prints what has been noted. The frames must be on the heap. */
  report(): void {
    const m = this.#m;
    for (const text of this.#pending.splice(0)) {
      m.streams.write(`${text}${whereText(m.position, m.wording)}\n`);
    }
  }

  *wrap(key: string, inputs: readonly Value[], call: () => Outcome): Routine {
    const name = plain(key);
    const { streams, wording } = this.#m;
    const indent = " ".repeat(this.#level);
    streams.write(`${indent}( ${[name, ...inputs.map(quoted)].join(" ")} )\n`);
    this.#level++;
    try {
      const value = yield call();
      const ending = value === undefined
        ? wording.say("stops")
        : `${wording.say("outputs")} ${quoted(value)}`;
      streams.write(`${indent}${name} ${ending}\n`);
      return value;
    } finally {
      this.#level--;
    }
  }
}
