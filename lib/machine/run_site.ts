import { badInput } from "../errors.ts";
import { LineReader } from "../reader.ts";
import { Cons, type List, LogoArray, type Value } from "../values.ts";
import type { Code, Outcome } from "./frames.ts";
import type { Machine } from "./machine.ts";

/** What a list may hold: only commands, one expression, or commands and then perhaps a value. */
type ListContents = "nothing" | "one" | "either";
/** With `tail`, the list is the last thing that its procedure does. */
export type ListMode = ListContents | `tail ${ListContents}`;

export function toInstructionList(m: Machine, value: Value): List {
  if (value instanceof LogoArray) throw badInput(value);
  if (typeof value === "number") return new Cons(value, null);
  return typeof value === "string" ? LineReader.parse(m, value, "code") : value;
}

/** A place that runs lists which are not known when it is compiled. It remembers the latest. */
export class RunSite {
  readonly #m: Machine;
  readonly #mode: ListMode;
  #list: Value | undefined;
  #changes = -1;
  #code: Code | undefined;
  #lifted: Value[] = [];

  constructor(m: Machine, mode: ListMode) {
    this.#m = m;
    this.#mode = mode;
  }

  run(depth: number, base: number, value: Value): Outcome {
    if (value === null) return undefined;
    const m = this.#m;
    if (value !== this.#list || this.#changes !== m.changes || this.#code === undefined) {
      const list = value instanceof Cons ? value : toInstructionList(m, value);
      const lifted = [list];
      this.#code = m.codeCache.find(list, this.#mode, lifted).code;
      this.#lifted = lifted;
      this.#list = value;
      this.#changes = m.changes;
    }
    return this.#code(depth + 1, base, this.#lifted);
  }
}
