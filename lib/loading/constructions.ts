/**
 * Expressions for data that has no literal: tables, JSON's strings, and whatever holds them.
 *
 * Calls can be nested only so deep. A part that would pass that is built first, on a line of its
 * own, and waits on a property list that is erased afterwards.
 */
import { Fault } from "../data/errors.ts";
import { spendOnText } from "../data/limits.ts";
import { isList, isWord, LogoArray, Table, type Value, type Word } from "../data/values.ts";
import { type Container, visiting } from "../data/visiting.ts";
import { hasStringMark, plain } from "../data/words.ts";
import { finish, type Work } from "../data/work.ts";
import { isBare } from "../formats/json_words.ts";
import type { Machine } from "../machine/machine.ts";
import { Primitive } from "../machine/primitive.ts";

const DEEPEST_NESTING = 40;
const SHELF = '"saved.parts';

function isJsonString(word: Word): boolean {
  return typeof word === "string" && hasStringMark(word) && isBare(plain(word));
}

export function* needsConstructing(m: Machine, value: Value): Work<boolean> {
  if (isWord(value)) return isJsonString(value);
  let isFound = false;
  const search = visiting(m, value, {
    word: (word) => void (isFound ||= isJsonString(word)),
    open: (container) => void (isFound ||= container instanceof Table),
  });
  for (const _ of search) {
    if (isFound) break;
    yield;
  }
  return isFound;
}

/** How an ordinary word is written. */
export interface Spelling {
  asInput(word: Word): Work<string>;
  /** Undefined if it cannot be written inside brackets. */
  asMember(word: Word): string | undefined;
}

/** The members so far of a list, array or table, written both ways, each after a space. */
interface Members {
  inputs: string;
  /** Far quicker to load, but undefined once a member has no literal. */
  literals: string | undefined;
}

/** For the inputs of one instruction. */
export class Constructions {
  readonly #m: Machine;
  readonly #spelling: Spelling;
  readonly #shelved: string[] = [];

  constructor(m: Machine, spelling: Spelling) {
    this.#m = m;
    this.#spelling = spelling;
  }

  *expression(whole: Value): Work<string> {
    const m = this.#m;
    const outer: Members[] = [];
    let members: Members = { inputs: "", literals: undefined };
    let length = 0;
    const add = (input: string, literal: string | undefined): void => {
      members.inputs += ` ${input}`;
      if (literal === undefined) members.literals = undefined;
      else if (members.literals !== undefined) members.literals += ` ${literal}`;
    };
    yield* visiting(m, whole, {
      word: (word) => {
        const text = this.#word(word);
        this.#count(length += text.length + 1);
        add(text, isJsonString(word) ? undefined : this.#spelling.asMember(word));
      },
      open: () => {
        this.#count(length += "(list) ".length);
        outer.push(members);
        members = { inputs: "", literals: "" };
      },
      close: (container, _, depth) => {
        const { inputs, literals } = members;
        members = outer.pop() ?? members;
        const list = literals === undefined ? `(list${inputs})` : `[${literals.slice(1)}]`;
        const call = this.#call(container, list);
        if (depth % DEEPEST_NESTING === 0) add(this.#shelve(call), undefined);
        else add(call, isList(container) && literals !== undefined ? list : undefined);
      },
    });
    return members.inputs.slice(1);
  }

  /** The instruction, with any lines that must come before and after it. */
  around(instruction: string): string {
    if (this.#shelved.length === 0) return instruction;
    return [...this.#shelved, instruction, `Erase [[] [] [${SHELF.slice(1)}]]`].join("\n");
  }

  #count(length: number): void {
    this.#m.bytesInProgress = length;
    if (length > this.#m.limits.wordLength) spendOnText(this.#m, length);
  }

  #word(word: Word): string {
    const text = finish(this.#spelling.asInput(word));
    return isJsonString(word) ? `(${this.#own("json.string")} ${text})` : text;
  }

  #call(container: Container, list: string): string {
    if (container instanceof Table) return `(${this.#own("new.table")} ${list})`;
    return container instanceof LogoArray ? `(listtoarray ${list} ${container.origin})` : list;
  }

  #shelve(call: string): string {
    const place = `${SHELF} ${this.#shelved.length + 1}`;
    this.#shelved.push(`Pprop ${place} ${call}`);
    return `(gprop ${place})`;
  }

  /** A program's own procedure of that name would be called in its place. */
  #own(name: string): string {
    if (this.#m.registry.find(name)?.definition instanceof Primitive) return name;
    throw new Fault(18, `I can't write out that data, because ${name} has been redefined`);
  }
}
