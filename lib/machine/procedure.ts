import type { Meter } from "../data/limits.ts";
import { copyOf } from "../data/lists.ts";
import { Cons, type List, listOf } from "../data/values.ts";
import { fold } from "../data/words.ts";
import type { SourceLine } from "../syntax/places.ts";
import type { SyntaxRules } from "../syntax/rules.ts";
import type { Arity, Callable } from "../syntax/tree.ts";
import type { Signature } from "../workspace/signature.ts";
import { Block } from "./evaluating/blocks.ts";
import { useOfLine } from "./evaluating/calls.ts";
import type { Machine } from "./machine.ts";
import type { Entry, Registry } from "./registry.ts";
import type { Compilable, Unit } from "./tiers/tiers.ts";
import { Use } from "./evaluating/use.ts";

/** The text of a definition made with TO. */
export interface TypedText {
  readonly title: string;
  /** Every line after the title, with comments, blank lines and END. */
  readonly body: readonly string[];
  /** Those by which it was read. */
  readonly rules: SyntaxRules;
}

/** A procedure or macro written in Logo. Redefining a name makes a new one. */
export class Procedure implements Callable, Compilable {
  /** Its name's. A template in the form of procedure text has no name. */
  entry: Entry | undefined;
  runs = 0;
  backOff = 1;
  unit: Unit | undefined;
  wasCalled = false;
  readonly arity: Arity;
  readonly syntax: undefined;
  readonly outputs: undefined;
  /** The lines that have been reached, and then the defaults of the optional inputs. */
  #blocks: (Block | undefined)[] | undefined;
  #tags: Map<string, number> | undefined;

  constructor(
    readonly name: string,
    readonly signature: Signature,
    readonly lines: readonly SourceLine[],
    readonly isMacro: boolean,
    readonly typed?: TypedText,
  ) {
    this.arity = signature.arity;
  }

  toText(meter: Meter): List {
    const lines = this.lines.map((line) => copyOf(meter, line.list));
    return new Cons(this.signature.toList(""), listOf(lines));
  }

  /** The line to name in an error. A template's lines are not named. */
  lineAt(index: number): SourceLine | undefined {
    if (this.isMacro && this.lines.length === 0) return { list: null };
    return this.name === "" || index < 0 ? undefined : this.lines[index];
  }

  get #made(): (Block | undefined)[] {
    return this.#blocks ??= new Array(this.lines.length + this.signature.optional.length);
  }

  blockAt(m: Machine, index: number): Block {
    const { list } = this.lines[index];
    return this.#made[index] ??= new Block(list, list, useOfLine(m, this, index));
  }

  defaultAt(index: number): Block {
    const { expression } = this.signature.optional[index];
    return this.#made[this.lines.length + index] ??= new Block(
      expression,
      expression,
      Use.inputTo(this.name).lenient,
    );
  }

  /** Has the lines made afresh, since STEP changes which of them end the procedure. */
  forgetBlocks(): void {
    this.#blocks = undefined;
  }

  /** The indices of the lines that start with TAG and a quoted word, by that word, folded. */
  tags(registry: Registry): ReadonlyMap<string, number> {
    if (this.#tags !== undefined) return this.#tags;
    const tags = this.#tags = new Map<string, number>();
    for (const [index, { list }] of this.lines.entries()) {
      const tag = list?.rest?.first;
      if (typeof tag !== "string" || tag[0] !== '"' || registry.syntaxOf(list?.first) !== "tag") {
        continue;
      }
      if (!tags.has(fold(tag.slice(1)))) tags.set(fold(tag.slice(1)), index);
    }
    return tags;
  }

  lineTagged(registry: Registry, tag: string): number | undefined {
    return this.tags(registry).get(fold(tag));
  }
}
