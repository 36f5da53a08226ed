/** What a program does to its workspace, as far as that can be told from its text. */
import { Cons, type List, LogoArray, type Value } from "../data/values.ts";
import { fold } from "../data/words.ts";
import { definesProcedure, Primitive } from "../machine/primitive.ts";
import type { Registry } from "../machine/registry.ts";
import { givesOf } from "./declarations.ts";
import type { Span } from "./problems.ts";
import type { SourceFile } from "./source.ts";
import { effectOf, isCall, type Step, wordOf } from "./steps.ts";

/** What is known of a computed name, such as `word "state :n`. */
interface NamePattern {
  readonly start: string;
  readonly end: string;
}

/** A LOAD or CSLSLOAD whose input is written out. */
export interface Load {
  readonly name: string;
  readonly isBook: boolean;
  readonly file: SourceFile;
  readonly span: Span;
}

/** Where the program has files looked for, besides the usual places. */
export type FolderKind = "prefix" | "library" | "books";

/** How a name that is not simply a word may start: quoted, in a variable, or in a template's slot. */
const STARTS_NAME = /^[":(,?]/;

function patternOf(step: Step | undefined): NamePattern {
  const parts = step !== undefined && isCall(step) && effectOf(step) === "joinsWords"
    ? step.inputs
    : [];
  const edge = (part: Step | undefined, side: keyof NamePattern): string =>
    part === undefined ? "" : fold(wordOf(part) ?? patternOf(part)[side]);
  return { start: edge(parts[0], "start"), end: edge(parts.at(-1), "end") };
}

/** The names that a program computes, for one purpose. */
export class ComputedNames {
  /** Whether there are any, and whether one of them could be anything at all. */
  exist = false;
  areUnlimited = false;
  readonly #patterns = new Map<string, NamePattern>();

  add(step?: Step): void {
    const pattern = patternOf(step);
    this.exist = true;
    if (pattern.start + pattern.end === "") this.areUnlimited = true;
    else this.#patterns.set(`${pattern.start} ${pattern.end}`, pattern);
  }

  /** Whether a name has the start and the end of one of them. */
  resemble(key: string): boolean {
    for (const { start, end } of this.#patterns.values()) {
      if (key.startsWith(start) && key.endsWith(end)) return true;
    }
    return false;
  }
}

export class Effects {
  readonly procedures = new ComputedNames();
  readonly variables = new ComputedNames();
  readonly loads: Load[] = [];
  readonly folders: Record<FolderKind, Set<string>> = {
    prefix: new Set(),
    library: new Set(),
    books: new Set(),
  };
  /** Whether it loads or edits something that cannot be read now. */
  loadsUnseen = false;
  /** Whether a procedure loads a file, whose top-level lines then see that procedure's variables. */
  loadsInProcedure = false;
  /** Whether it runs lists that are not written where they are run. */
  runsUnseen = false;
  /** Whether some of it could not be parsed, and so may have been meant to make a variable. */
  hasGaps = false;
  /** Whether ERRACT may mend its errors. */
  mendsErrors = false;
  /** The words that are quoted or in data, any of which may become a name. */
  readonly mentions = new Set<string>();
  readonly #registry: Registry;
  #hasDefinerInData = false;

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  /** Whether some procedure may be defined by a name that is not written in the call. */
  get definesUnseen(): boolean {
    return this.procedures.areUnlimited || (this.runsUnseen && this.#hasDefinerInData);
  }

  /** Whether the program computes a name that could well be this one, for a variable. */
  mayMake(key: string): boolean {
    const { variables } = this;
    return variables.resemble(key) ||
      ((variables.exist || this.runsUnseen) && this.mentions.has(key));
  }

  /** The same for a procedure. */
  mayDefine(key: string): boolean {
    return this.procedures.resemble(key) || (this.definesUnseen && this.mentions.has(key));
  }

  noteQuoted(word: Value): void {
    if (typeof word !== "string") return;
    const key = fold(word);
    this.mentions.add(key);
    this.noteDefiner(key);
  }

  /** Takes a name that may be called in a way that cannot be seen. */
  noteDefiner(key: string): void {
    this.#hasDefinerInData ||= this.#isDefiner(key);
  }

  noteData(data: Value): void {
    for (const waiting = [data]; waiting.length > 0;) {
      const value = waiting.pop();
      if (value instanceof Cons) {
        for (let cell: List = value; cell !== null; cell = cell.rest) {
          if (typeof cell.first === "string") this.#noteMember(cell.first, cell.rest);
          else waiting.push(cell.first);
        }
      } else if (typeof value === "string") this.noteQuoted(value);
      else if (value instanceof LogoArray) {
        for (const item of value.items) waiting.push(item);
      }
    }
  }

  #noteMember(word: string, rest: List): void {
    const key = fold(word).replace(/^[(",]+/, "").replace(/\).*/s, "");
    this.mentions.add(key);
    if (!this.#isDefiner(key)) return;
    this.#hasDefinerInData ||= rest === null || this.#mayGiveName(`${rest.first}`);
  }

  #primitive(word: string): Primitive | undefined {
    const definition = this.#registry.find(word)?.definition;
    return definition instanceof Primitive ? definition : undefined;
  }

  /** Whether calling a name defines procedures, or loads a file that may. */
  #isDefiner(key: string): boolean {
    const { options = {} } = this.#primitive(key) ?? {};
    return definesProcedure(options) || options.effect === "loads" ||
      options.effect === "loadsBook";
  }

  #mayGiveName(word: string): boolean {
    const primitive = this.#primitive(word);
    return STARTS_NAME.test(word) || (primitive !== undefined && givesOf(primitive) === "value");
  }
}
