/** The state of a running MAP or one of its kin. */
import { unusableInput } from "../../lib/data/errors.ts";
import { toWord, toWordOrList } from "../../lib/data/inputs.ts";
import { adding, shortLength } from "../../lib/data/lists.ts";
import { Cons, isList, type List, type Value } from "../../lib/data/values.ts";
import { characterFrom, withoutFirst } from "../../lib/data/words.ts";
import { STRIDE, type Work } from "../../lib/data/work.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { concatenate } from "../data/constructors.ts";
import type { Progress } from "../../lib/machine/evaluating/control_state.ts";

type Sequence = string | List;

function firstOf(sequence: Cons | string): Value {
  return typeof sequence === "string" ? characterFrom(sequence, 0) : sequence.first;
}

function restOf(sequence: Cons | string): Sequence {
  return typeof sequence === "string" ? withoutFirst(sequence) : sequence.rest;
}

/**
 * Goes through one or more lists or words side by side, and gathers a result. Compiled code does
 * what {@link advance} does, for one list. `declare` keeps V8 from running a field initialiser.
 */
export class Walk implements Progress {
  declare readonly m: Machine;
  declare position: number;
  declare readonly slots: Value[];
  /** What is left of the first data input. */
  declare rest: Sequence;
  /** The other data inputs, if there are any. */
  declare others: { readonly whole: Value; rest: Sequence }[] | undefined;
  /** The result so far, as a list with so many members from other lists, or else as a word. */
  declare head: List;
  declare tail: List;
  declare added: number;
  declare word: string | undefined;

  constructor(m: Machine, first: Sequence) {
    this.m = m;
    this.position = 0;
    this.slots = [first];
    this.rest = first;
    this.others = undefined;
    this.head = this.tail = null;
    this.added = 0;
    this.word = undefined;
  }

  /** With `makesAlike`, the result is a word if the first data input is. */
  static over(m: Machine, data: readonly Value[], makesAlike: boolean): Walk {
    const walk = new Walk(m, toWordOrList(data[0]));
    if (data.length > 1) {
      walk.others = data.slice(1).map((whole) => ({ whole, rest: toWordOrList(whole) }));
    }
    if (makesAlike && !isList(data[0])) walk.word = "";
    return walk;
  }

  get rests(): Value[] {
    return this.others === undefined
      ? [this.rest]
      : [this.rest, ...this.others.map(({ rest }) => rest)];
  }

  /** Fills the slots with the next members, and tells whether there were any. */
  advance(): boolean {
    const { slots, rest, others } = this;
    if (rest === null || rest === "") return false;
    slots[0] = firstOf(rest);
    this.rest = restOf(rest);
    for (let index = 0; others !== undefined && index < others.length; index++) {
      const other = others[index];
      if (other.rest === null || other.rest === "") {
        throw unusableInput(other.whole, "It is shorter than the first data input.");
      }
      slots[index + 1] = firstOf(other.rest);
      other.rest = restOf(other.rest);
    }
    this.position++;
    return true;
  }

  add(value: Value): void {
    if (this.word !== undefined) this.word = concatenate(this.m, this.word, toWord(value));
    else if (this.tail === null) this.head = this.tail = new Cons(value, null);
    else this.tail = this.tail.rest = new Cons(value, null);
  }

  /** Adds a word, or the members of a short list. Tells whether it was one of those. */
  addFew(value: Value): boolean {
    if (!isList(value)) this.add(value);
    else if (value !== null) {
      const length = shortLength(this.m, value) ?? Infinity;
      if (length > STRIDE || this.added + length > this.m.limits.listLength) return false;
      this.added += length;
      for (let cell: List = value; cell !== null; cell = cell.rest) this.add(cell.first);
    }
    return true;
  }

  *addAll(list: List): Work<void> {
    this.added = yield* adding(this.m, this, list, this.added);
  }

  get held(): unknown {
    return [this.rest, this.others, this.result];
  }

  get result(): Value {
    return this.word ?? this.head;
  }
}
