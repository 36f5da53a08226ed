/** What the names in a list stand for, as the parser asks a running machine. */
import type * as tokens from "../../syntax/tokens.ts";
import type * as tree from "../../syntax/tree.ts";
import type { Cell } from "../../workspace/variables.ts";
import type { Block } from "./blocks.ts";
import type { Machine } from "../machine.ts";
import type { Definition, Entry, Registry } from "../registry.ts";
import type { LoopEntry } from "../tiers/loop_entry.ts";
import type { Template } from "./templates.ts";
import { Use } from "./use.ts";

/** One spelling of a procedure's name. */
export class Callee {
  #inputUse: Use | undefined;
  #entry: Entry;

  constructor(readonly text: string, readonly registry: Registry) {
    this.#entry = registry.obtain(text);
  }

  /** The name may have been freed since its procedure was erased. */
  get entry(): Entry {
    return this.#entry.isDropped ? this.#entry = this.registry.obtain(this.text) : this.#entry;
  }

  get inputUse(): Use {
    return this.#inputUse ??= Use.inputTo(this.text);
  }
}

/** What a call has made of the lists that it has run. */
export class InlineCache {
  /** The first in a chain of the lists that are written in the call. */
  literals: Block | undefined;
  latest: Block | undefined;
  /** The new lists that it has had since one last came back. */
  misses = 0;
  loop: LoopEntry | undefined;
  template: Template | undefined;
  /** The registry's count of changes when the template was made. */
  changes = -1;
}

export interface Running extends tree.Language {
  readonly name: Callee;
  readonly variable: Cell;
  readonly definition: Definition;
  readonly cache: InlineCache;
}

export type Token = tokens.Token<Running>;
export type Node = tree.Node<Running>;
export type Call = tree.Call<Running>;
export type Accessor = tree.Accessor<Running>;

/** A parse relied on whether a getter or setter would work on a variable. */
export interface Assumption {
  readonly cell: Cell;
  readonly works: boolean;
  readonly other: Assumption | undefined;
}

export function canAccess(m: Machine, cell: Cell): boolean {
  return m.variables.exists(cell) && m.isOn(m.special.allowGetSet);
}

export function stillHolds(m: Machine, assumptions: Assumption | undefined): boolean {
  for (let one = assumptions; one !== undefined; one = one.other) {
    if (canAccess(m, one.cell) !== one.works) return false;
  }
  return true;
}

export class NameResolver implements tree.Vocabulary<Running>, tokens.Resolver<Running> {
  /** Since the parse began: the first name whose file has yet to be looked for. */
  wanted: Callee | undefined;
  assumptions: Assumption | undefined;
  /** Set while compiling: it is told each entry that the parse relies on. */
  onLookUp: ((entry: Entry) => void) | undefined;
  readonly adapt: ((call: Call) => Node) | undefined;
  readonly #m: Machine;

  constructor(m: Machine) {
    this.#m = m;
    this.adapt = m.dialect?.adapt;
  }

  nameOf(text: string): Callee {
    return new Callee(text, this.#m.registry);
  }

  variableOf(text: string): Cell {
    return this.#m.variables.intern(text);
  }

  definitionOf(name: Callee): Definition | undefined {
    const { entry } = name;
    const { definition } = entry;
    entry.wasParsed = true;
    this.onLookUp?.(entry);
    if (entry.isDefined) return definition;
    if (!entry.wasSought) this.wanted ??= name;
    // A name that Berkeley Logo lacks means a variable, if a program could have meant that.
    const yields = this.accessed(name, "setter") ?? this.accessed(name, "getter");
    return yields === undefined ? definition : undefined;
  }

  accessed({ entry: { key } }: Callee, access: tree.Access): Cell | undefined {
    if (access === "setter" && !(key.length > 3 && key.startsWith("set"))) return undefined;
    const cell = this.variableOf(access === "setter" ? key.slice(3) : key);
    // The compiler reads ahead of the instructions that make a local variable.
    const works = canAccess(this.#m, cell) || (this.onLookUp !== undefined && cell.wasAccessed);
    cell.wasAccessed ||= works;
    let known = this.assumptions;
    while (known !== undefined && known.cell !== cell) known = known.other;
    if (known === undefined) this.assumptions = { cell, works, other: this.assumptions };
    return works ? cell : undefined;
  }
}
