import { unusableInput } from "../data/errors.ts";
import type { Meter } from "../data/limits.ts";
import { members } from "../data/lists.ts";
import { asNumber, wordText } from "../data/numbers.ts";
import { Cons, isWord, type List, listOf, type Value } from "../data/values.ts";
import type { Arity } from "../syntax/tree.ts";
import type { Cell, Variables } from "./variables.ts";

/** The inputs that a title line declares. */
export class Signature {
  readonly required: string[] = [];
  readonly optional: { readonly name: string; readonly expression: Cons }[] = [];
  readonly rest: string | undefined;
  readonly arity: Arity;
  /** The number of inputs before the rest input. */
  readonly fixedCount: number;
  readonly #usual: number | undefined;
  #cells: Cell[] | undefined;

  /** Takes what follows the name in a title line, or the first member of DEFINE's text. */
  constructor(meter: Meter, inputs: List) {
    for (const input of members(meter, inputs)) {
      const count = asNumber(input);
      const name = inputName(input instanceof Cons ? input.first : input);
      if (this.#usual !== undefined) throw unusableInput(input);
      if (count !== undefined) {
        const fits = Number.isInteger(count) && count >= this.required.length &&
          count <= this.#most;
        if (!fits) throw unusableInput(input);
        this.#usual = count;
      } else if (name === undefined || this.rest !== undefined) throw unusableInput(input);
      else if (!(input instanceof Cons)) {
        if (this.optional.length > 0) throw unusableInput(input);
        this.required.push(name);
      } else if (input.rest === null) this.rest = name;
      else this.optional.push({ name, expression: input.rest });
    }
    const least = this.required.length;
    this.fixedCount = least + this.optional.length;
    this.arity = { least, usual: this.#usual ?? least, most: this.#most };
  }

  get #most(): number {
    return this.rest === undefined ? this.required.length + this.optional.length : Infinity;
  }

  /** Whether a call with so many inputs gives each variable its value directly. */
  isFilledBy(count: number): boolean {
    return count === this.fixedCount && this.rest === undefined;
  }

  /** The variables of all the inputs, in order. */
  cellsIn(variables: Variables): readonly Cell[] {
    return this.#cells ??= this.names.map((name) => {
      const cell = variables.intern(name);
      cell.wasLocal = true;
      return cell;
    });
  }

  get names(): string[] {
    const names = [...this.required, ...this.optional.map((input) => input.name)];
    return this.rest === undefined ? names : [...names, this.rest];
  }

  /** The inputs as a list again, with `prefix` before each name. */
  toList(prefix: "" | ":"): List {
    return listOf([
      ...this.required.map((name) => prefix + name),
      ...this.optional.map(({ name, expression }) => new Cons(prefix + name, expression)),
      ...(this.rest === undefined ? [] : [new Cons(prefix + this.rest, null)]),
      ...(this.#usual === undefined ? [] : [this.#usual]),
    ]);
  }
}

/** A name, without the colon or quotation mark that it may be written with. */
export function inputName(word: Value): string | undefined {
  if (!isWord(word)) return undefined;
  const text = wordText(word);
  return (text[0] === ":" || text[0] === '"' ? text.slice(1) : text) || undefined;
}
