/**
 * What the names in a program stand for, as the parser asks the checker.
 *
 * A running machine has one answer at a time. Here a name has every meaning that it could have when
 * the line is reached. If those take different numbers of inputs, the parser is told of none.
 */

import { fold } from "../data/words.ts";
import type { Machine } from "../machine/machine.ts";
import { Primitive } from "../machine/primitive.ts";
import type { Procedure } from "../machine/procedure.ts";
import type { Resolver } from "../syntax/tokens.ts";
import type { Access, Callable, Language, Vocabulary } from "../syntax/tree.ts";
import { Named, NameTable } from "../workspace/name_table.ts";
import { SPECIAL_VARIABLE_HELP } from "../workspace/special_variables.ts";
import type { OwnProcedure, SourceFile } from "./source.ts";

/** A `Procedure` is one that the workspace had already. */
export type Meaning = Primitive | Procedure | OwnProcedure;

export function isOwn(meaning: Meaning | undefined): meaning is OwnProcedure {
  return meaning !== undefined && "form" in meaning;
}

export class ProcedureName extends Named {
  /** What it means before the program has defined anything. */
  original: Primitive | Procedure | undefined;
  /** In the order in which they were read. */
  readonly definitions: OwnProcedure[] = [];
  /** The names that COPYDEF gives it the meanings of. */
  readonly copies = new Set<ProcedureName>();
  /** Whether it is defined with a text that is computed. */
  isComputed = false;
  isErased = false;
  /** Whether the program asks if it is defined. */
  isTested = false;
  /** Whether a parse has relied on what it means. */
  wasParsed = false;
  /** Whether it was used where a file of its name would be looked for. */
  wantsFile = false;

  /** Whether the program gives it a meaning, in any way. */
  get isDefined(): boolean {
    return this.definitions.length + this.copies.size > 0 || this.isComputed;
  }
}

export class VariableName extends Named {
  /** Whether anything binds or makes it, and whether top-level code could find it. */
  exists = false;
  isGlobal = false;
  isTested = false;
  /** Whether a parse has relied on its absence. */
  wasMissed = false;
}

export interface Meanings extends Callable {
  readonly meanings: readonly Meaning[];
}

export interface Checking extends Language {
  readonly name: ProcedureName;
  readonly variable: VariableName;
  readonly definition: Meanings;
}

/** Where some code is. Without `owner`, it is at top level, on this line of the file. */
export interface Scope {
  readonly file: SourceFile;
  readonly line: number;
  /** `event` is for a list such as KEYACT's, which may run at any time. */
  readonly owner: OwnProcedure | "event" | undefined;
}

/** `unclear`: it means something, but the number of its inputs is not known. */
type Resolution = Meanings | "unclear" | undefined;

function calleeOf(meanings: readonly Meaning[]): Resolution {
  if (meanings.length === 0) return undefined;
  const arities = meanings.map((one) => isOwn(one) ? one.signature?.arity : one.arity);
  const [arity] = arities;
  const agree = arities.every((other) =>
    other?.least === arity?.least && other?.usual === arity?.usual && other?.most === arity?.most
  );
  if (arity === undefined || !agree) return "unclear";
  const [only] = meanings;
  // Nobody has declared the inputs of what is left out.
  if (only instanceof Primitive && only.options.gives === "error") return "unclear";
  return { arity, syntax: only instanceof Primitive ? only.syntax : undefined, meanings };
}

export class Names implements Vocabulary<Checking>, Resolver<Checking> {
  readonly procedures: NameTable<ProcedureName>;
  readonly variables: NameTable<VariableName>;
  /** Whether something has been learned that an earlier parse would have needed. */
  isStale = false;
  /** Whether the program erases procedures, which brings back those of the library. */
  erases = false;
  /** For each file, the top-level lines that may call a procedure of the program's, in order. */
  readonly runs = new Map<SourceFile, number[]>();
  scope: Scope | undefined;
  readonly #m: Machine;
  readonly #inProcedures = new Map<ProcedureName, Resolution>();

  constructor(m: Machine) {
    this.#m = m;
    this.procedures = new NameTable((key) =>
      Object.assign(new ProcedureName(key), { original: m.registry.find(key)?.definition })
    );
    this.variables = new NameTable((key) => {
      const cell = m.variables.find(key);
      const exists = cell !== undefined && m.variables.exists(cell);
      return Object.assign(new VariableName(key), { exists, isGlobal: exists });
    });
  }

  /** Readies it for parsing the whole program again. */
  restart(): void {
    this.isStale = false;
    this.runs.clear();
    this.#inProcedures.clear();
  }

  nameOf(text: string): ProcedureName {
    return this.procedures.intern(text);
  }

  variableOf(text: string): VariableName {
    return this.variables.intern(text);
  }

  /** Must be called when a name gains a meaning. */
  noteChange(name: ProcedureName): void {
    this.isStale ||= name.wasParsed;
  }

  define(definition: OwnProcedure): void {
    for (const input of definition.signature?.names ?? []) this.bind(input, false);
    if (definition.name === "") return;
    const name = this.nameOf(definition.name);
    name.definitions.push(definition);
    this.noteChange(name);
  }

  bind(text: string, isGlobal: boolean): void {
    const variable = this.variableOf(text);
    if (variable.isGlobal || (variable.exists && !isGlobal)) return;
    variable.exists = true;
    variable.isGlobal = isGlobal;
    this.isStale ||= variable.wasMissed;
  }

  /** Whether TO would refuse the name. */
  isProtected({ key }: ProcedureName): boolean {
    if (!this.#m.registry.find(key)?.isPrimitive) return false;
    const redefp = this.variableOf("redefp");
    redefp.wasMissed ||= !redefp.exists;
    return !redefp.exists;
  }

  /** Whether it could be a getter or a setter anywhere. */
  mayBeVariable({ key }: ProcedureName): boolean {
    return this.variableOf(key).exists ||
      (key.startsWith("set") && this.variableOf(key.slice(3)).exists);
  }

  /** Whether code in a scope could find that a variable has a value. */
  couldFind(variable: VariableName, { owner }: Scope): boolean {
    return (owner === undefined ? variable.isGlobal : variable.exists) || variable.isTested ||
      SPECIAL_VARIABLE_HELP.has(variable.key);
  }

  definitionOf(name: ProcedureName): Meanings | undefined {
    const resolution = this.resolve(name);
    return resolution === "unclear" ? undefined : resolution;
  }

  accessed(name: ProcedureName, access: Access): VariableName | undefined {
    return this.resolve(name) === "unclear" ? undefined : this.#variableFor(name, access);
  }

  #variableFor({ key }: ProcedureName, access: Access): VariableName | undefined {
    if (!this.#m.isOn(this.#m.special.allowGetSet)) return undefined;
    if (access === "setter" && !/^set./s.test(key)) return undefined;
    const variable = this.variableOf(access === "setter" ? key.slice(3) : key);
    if (this.scope?.owner === undefined ? variable.isGlobal : variable.exists) return variable;
    variable.wasMissed = true;
    return undefined;
  }

  resolve(name: ProcedureName): Resolution {
    const { scope } = this;
    name.wasParsed = true;
    const isTimed = scope !== undefined && scope.owner === undefined && name.definitions.length > 0;
    let resolution = isTimed ? undefined : this.#inProcedures.get(name);
    if (resolution === undefined) {
      const meanings = this.#meanings(name, isTimed ? scope : undefined, new Set());
      resolution = meanings === undefined ? "unclear" : calleeOf(meanings);
      if (!isTimed) this.#inProcedures.set(name, resolution);
    }
    if (resolution === "unclear") {
      name.wantsFile ||= !name.isDefined && name.original instanceof Primitive &&
        name.original.isAddition;
      return resolution;
    }
    const first = resolution?.meanings[0];
    if (first !== undefined && !(first instanceof Primitive && first.isAddition)) return resolution;
    name.wantsFile = true;
    const variable = first &&
      (this.#variableFor(name, "setter") ?? this.#variableFor(name, "getter"));
    if (variable === undefined) return resolution;
    // A name that Berkeley Logo lacks gives way to a variable, but only while that exists.
    const inputs = typeof scope?.owner === "object" ? scope.owner.signature?.names : undefined;
    return inputs?.some((input) => fold(input) === variable.key) ? undefined : "unclear";
  }

  /** Undefined if they cannot be known. `at` is given for top-level code. */
  #meanings(
    name: ProcedureName,
    at: Scope | undefined,
    seen: Set<ProcedureName>,
  ): Meaning[] | undefined {
    const { original, copies } = name;
    name.wasParsed = true;
    if (!name.isDefined || this.isProtected(name)) return original === undefined ? [] : [original];
    if (name.isComputed) return undefined;
    const meanings: Meaning[] = at === undefined ? this.#everUsed(name) : this.#current(name, at);
    const keepsOriginal = this.erases || seen.size > 0 || meanings.length === 0 ||
      name.definitions.some(({ form }) => form === "text") ||
      (at === undefined
        ? this.#runsBetween(undefined, name.definitions[0])
        : meanings.every((one) => isOwn(one) && one.file !== at.file));
    if (original !== undefined && keepsOriginal) meanings.push(original);
    seen.add(name);
    for (const copied of copies) {
      const others = seen.has(copied) ? [] : this.#meanings(copied, undefined, seen);
      if (others === undefined || others.length === 0) return undefined;
      meanings.push(...others);
    }
    return meanings;
  }

  /** The order of the lines is trusted only within one file. */
  #current({ definitions }: ProcedureName, { file, line }: Scope): OwnProcedure[] {
    const isTimed = (one: OwnProcedure): boolean => one.file === file && one.form === "title";
    const latest = definitions.findLast((one) => isTimed(one) && one.span.line <= line);
    return definitions.filter((one) => one === latest || !isTimed(one));
  }

  /** Leaves out a definition that is replaced before anything could call it. */
  #everUsed({ definitions }: ProcedureName): OwnProcedure[] {
    return definitions.filter((one, index) => {
      const next = definitions[index + 1];
      return next?.file !== one.file || one.form === "text" || next.form === "text" ||
        this.#runsBetween(one, next);
    });
  }

  #runsBetween(earlier: OwnProcedure | undefined, later: OwnProcedure): boolean {
    const start = earlier?.span.line ?? -1;
    return this.runs.get(later.file)?.some((line) => line > start && line < later.span.line) ??
      false;
  }
}
