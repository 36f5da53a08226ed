/**
 * The procedures that names stand for.
 *
 * How a list parses depends on the definitions that it mentions. Parsing is cheap, so every tree is
 * simply dropped when `changes` moves. Compiling is not, so a unit records the `version` of each
 * entry that it relied on, and looks at those when `generation` has moved. Replacing a procedure
 * with one that takes the same inputs moves neither.
 *
 * Any cell that a program changes may be part of a list that has been parsed, so that moves `changes`
 * too.
 */
import type { Cons, Value } from "../data/values.ts";
import type { Syntax } from "../syntax/tree.ts";
import { Named, NameTable } from "../workspace/name_table.ts";
import type { Primitive } from "./primitive.ts";
import { Procedure } from "./procedure.ts";
import type { Code } from "./tiers/tiers.ts";
import type { CallWrapper } from "./watching.ts";

export type Definition = Primitive | Procedure;

export class Entry extends Named {
  definition: Definition | undefined;
  /** The library procedure that comes back when a program erases its own of the same name. */
  library: Primitive | undefined;
  /** Whether the name belonged to a primitive at the start. */
  isReserved = false;
  /** Changes when calls to this name would parse differently. */
  version = 0;
  /** Whether any tree, or any unit, may rely on this version. */
  wasParsed = false;
  wasCompiled = false;
  /** Whether a unit may also rely on the names of the procedure's inputs. */
  areInputsAssumed = false;
  /** Whether a file of this name has been looked for. */
  wasSought = false;
  /** Who watches its calls. */
  wrapper: CallWrapper | undefined;
  /** What compiled code calls: the procedure's own code if that is ready, and otherwise `stub`. */
  code: Code | undefined;
  stub: Code | undefined;
  /** The number of inputs that `code` takes, if that is the procedure's own. */
  linkedInputs = -1;

  unlink(): void {
    this.code = this.stub;
    this.linkedInputs = -1;
  }

  get procedure(): Procedure | undefined {
    return this.definition instanceof Procedure ? this.definition : undefined;
  }

  /** Whether the name is protected: built in, and not a library procedure. */
  get isPrimitive(): boolean {
    const { definition } = this;
    if (definition === undefined || definition instanceof Procedure) return false;
    return !definition.library && definition !== this.library;
  }

  /**
   * Whether the name is one that Berkeley Logo lacks, and the program has given it no meaning. It
   * is then a last resort: a file that defines it comes first, and so does a getter or setter.
   */
  get isAddition(): boolean {
    return this.definition === this.library && this.library?.isAddition === true;
  }

  /** Whether the name is a procedure's, as far as a program can tell. */
  get isDefined(): boolean {
    return this.definition !== undefined && !this.isAddition;
  }

  /** Whether a file that has yet to be looked for would give the name its meaning. */
  get mayHaveFile(): boolean {
    return !this.wasSought && !this.isDefined;
  }
}

function callsParseAlike(old: Definition | undefined, next: Definition | undefined): boolean {
  return old instanceof Procedure && next instanceof Procedure && old.isMacro === next.isMacro &&
    old.arity.least === next.arity.least && old.arity.usual === next.arity.usual &&
    old.arity.most === next.arity.most;
}

function requiredBy(definition: Definition | undefined): string {
  return definition instanceof Procedure ? JSON.stringify(definition.signature.required) : "";
}

export class Registry extends NameTable<Entry> {
  changes = 0;
  generation = 0;
  /** Changes when all compiled code is out of date. */
  epoch = 0;
  /** The cells of the lists that have been compiled in this epoch. */
  compiledCells = new WeakSet<Cons>();
  readonly #linked = new Set<Entry>();
  readonly #onStaleCode: () => void;

  /** `onStaleCode` is called when code that may be running is no longer right. */
  constructor(onStaleCode: () => void) {
    super((key) => new Entry(key));
    this.#onStaleCode = onStaleCode;
  }

  /** Gives a primitive its names. A program may redefine those that `reserves` is false of. */
  install(primitive: Primitive, reserves?: (name: string) => boolean): void {
    for (const name of primitive.names) {
      const entry = this.intern(name);
      // An embedder may define a name before its dialect has loaded.
      if (entry.version > 0) continue;
      entry.definition = primitive;
      entry.isReserved = !primitive.library && (reserves?.(name) ?? true);
      entry.library = entry.isReserved ? undefined : primitive;
    }
  }

  syntaxOf(name: Value | undefined): Syntax | undefined {
    return typeof name === "string" ? this.find(name)?.definition?.syntax : undefined;
  }

  define(entry: Entry, definition: Definition | undefined): void {
    const old = entry.definition;
    const isAlike = callsParseAlike(old, definition) &&
      !(entry.areInputsAssumed && requiredBy(old) !== requiredBy(definition));
    if (!isAlike) this.#outdate(entry);
    if (definition instanceof Procedure) definition.entry = entry;
    entry.definition = definition;
    entry.wasSought = false;
    entry.unlink();
  }

  /** Has files looked for afresh, since there is a new place to look. */
  seekAgain(): void {
    for (const entry of this.all()) entry.wasSought = false;
    this.invalidate();
  }

  setWrapper(entry: Entry, wrapper: CallWrapper | undefined): void {
    if (entry.wrapper === wrapper) return;
    entry.wrapper = wrapper;
    this.#outdate(entry);
  }

  #outdate(entry: Entry): void {
    entry.version++;
    if (entry.wasParsed) this.changes++;
    if (entry.wasCompiled) this.reconsiderUnits();
    entry.wasParsed = entry.wasCompiled = entry.areInputsAssumed = false;
  }

  /** Outdates every tree and unit. */
  invalidate(): void {
    this.changes++;
    this.epoch++;
    this.compiledCells = new WeakSet();
    this.reconsiderUnits();
  }

  /** Must be called when a cell of a list is changed, since the list may have been run. */
  noteChange(cell: Cons): void {
    if (this.compiledCells.has(cell)) this.invalidate();
    else this.changes++;
  }

  /** Has each unit check that it is current before it next runs. */
  reconsiderUnits(): void {
    this.generation++;
    for (const entry of this.#linked) entry.unlink();
    this.#linked.clear();
    this.#onStaleCode();
  }

  /** Lets compiled code call a procedure's code directly. */
  link(procedure: Procedure, code: Code, inputCount: number): void {
    const { entry } = procedure;
    if (entry === undefined || entry.code === code || entry.definition !== procedure) return;
    entry.code = code;
    entry.linkedInputs = inputCount;
    this.#linked.add(entry);
  }
}
