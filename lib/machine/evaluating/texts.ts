/** Procedures made from lists such as TEXT outputs, for DEFINE and as templates. */
import { Cons, isList, type List, ListBuilder, type Value } from "../../data/values.ts";
import { CELL_BYTES, isDue, type Work } from "../../data/work.ts";
import type { SourceLine } from "../../syntax/places.ts";
import { Signature } from "../../workspace/signature.ts";
import type { Machine } from "../machine.ts";
import { Procedure } from "../procedure.ts";

/** Most templates are built for one use, so after the first few only one in this many is remembered. */
const TEXTS_PER_ENTRY = 1021;

export class Texts {
  readonly #m: Machine;
  readonly #templates = new WeakMap<Cons, { procedure: Procedure; changes: number }>();
  #count = 0;
  /** Programs that build procedures tend to give them all the same list of inputs. */
  #latest: { inputs: List; changes: number; signature: Signature } | undefined;

  constructor(m: Machine) {
    this.#m = m;
  }

  /** Makes a procedure from a list such as TEXT outputs, or undefined if it is no such list. A template has no name. */
  *reading(
    name: string,
    text: Value,
    isMacro = false,
  ): Work<Procedure | undefined> {
    const m = this.#m;
    if (!(text instanceof Cons) || !isList(text.first)) return undefined;
    const lines: SourceLine[] = [];
    let count = 0;
    for (let cell = text.rest; cell !== null; cell = cell.rest) {
      if (!isList(cell.first)) return undefined;
      // The program may go on to change its list. A template is then made afresh, so needs no copy.
      const copy = name === "" ? undefined : new ListBuilder();
      for (let member = cell.first; copy !== undefined && member !== null; member = member.rest) {
        copy.add(member.first);
        if (isDue(m, ++count, CELL_BYTES)) yield;
      }
      lines.push({ list: copy === undefined ? cell.first : copy.head });
      if (isDue(m, ++count, CELL_BYTES)) yield;
    }
    return new Procedure(name, this.#signatureOf(text.first), lines, isMacro);
  }

  #signatureOf(inputs: List): Signature {
    const { changes } = this.#m.registry;
    if (this.#latest?.inputs !== inputs || this.#latest.changes !== changes) {
      this.#latest = { inputs, changes, signature: new Signature(this.#m, inputs) };
    }
    return this.#latest.signature;
  }

  /** The procedure of a template that has been noted. So it gets hot, even where several take turns. */
  find(text: Cons): Procedure | undefined {
    const known = this.#templates.get(text);
    return known?.changes === this.#m.registry.changes ? known.procedure : undefined;
  }

  note(text: Cons, procedure: Procedure): void {
    if (++this.#count >= 64 && this.#count % TEXTS_PER_ENTRY !== 0) return;
    this.#templates.set(text, { procedure, changes: this.#m.registry.changes });
  }
}
