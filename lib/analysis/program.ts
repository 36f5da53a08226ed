/**
 * Reads and parses a whole program, running none of it.
 *
 * How a line parses depends on the procedures and variables that exist, and only parsed lines tell
 * of DEFINE, LOAD and MAKE. So everything is parsed again until a round has taught nothing that an
 * earlier parse needed. What is known only grows, and most programs take one round or two.
 */
import { Fault } from "../data/errors.ts";
import type { Cons } from "../data/values.ts";
import { fold, plain } from "../data/words.ts";
import type { Work } from "../data/work.ts";
import { ignoringErrors } from "../host/host.ts";
import { dirname, isAbsolute, normalizePosix } from "../host/std.ts";
import { readFile } from "../io/channels.ts";
import { pathsFor } from "../loading/autoload.ts";
import { isPresent, Locations } from "../loading/locations.ts";
import { translationFrom } from "../loading/translation.ts";
import type { Machine } from "../machine/machine.ts";
import { Primitive } from "../machine/primitive.ts";
import type { Wording } from "../machine/wording.ts";
import { Effects, type Load } from "./effects.ts";
import { LineParser } from "./lines.ts";
import { Names, type ProcedureName } from "./names.ts";
import type { Problem, Span } from "./problems.ts";
import { FileReader, type Keywords } from "./reading.ts";
import { decodeSource, LINES_AT_ONCE, type OwnProcedure, type SourceFile } from "./source.ts";
import { isCall, type ParsedLine, visit } from "./steps.ts";

export interface SourceText {
  readonly path: string;
  readonly text: string;
  /** Whether it is read only for what it defines, as startup.lg is. */
  readonly isLibrary?: boolean;
}

export interface ReadOptions {
  /** Gives the same for any two paths of one file. It may throw. */
  readonly identify?: (path: string) => string;
  /** The text of a file that is open in an editor, by its identity. */
  readonly unsaved?: (identity: string) => string | undefined;
  /** An editor needs the place of every name, and cannot know which folder will be current. */
  readonly isForEditor?: boolean;
}

export interface ParsedProcedure {
  readonly title: ParsedLine;
  readonly lines: readonly ParsedLine[];
}

export class Program {
  readonly m: Machine;
  readonly files: SourceFile[] = [];
  readonly names: Names;
  effects: Effects;
  topLevel: ParsedLine[] = [];
  readonly procedures = new Map<OwnProcedure, ParsedProcedure>();
  /** The LOADs that could not be followed. */
  failedLoads: [SourceFile, Problem][] = [];
  /** The files that are loaded for a procedure's name, or by the input of a LOAD. */
  readonly origins = new Map<ProcedureName | Span, SourceFile>();
  readonly #reader: FileReader;
  readonly #byIdentity = new Map<string, SourceFile>();
  readonly #texts = new Map<Cons, OwnProcedure>();
  /** The paths that have been tried for a procedure's name. */
  readonly #tried = new Set<string>();

  /** The machine gives the primitives, the files, and whatever is in its workspace already. */
  constructor(m: Machine, readonly options: ReadOptions, keywords: Keywords) {
    this.#reader = new FileReader(m, keywords);
    this.m = m;
    this.names = new Names(m);
    this.effects = new Effects(m.registry);
  }

  /** Every line, with the titles of definitions. */
  *lines(): Generator<ParsedLine> {
    yield* this.topLevel;
    for (const { title, lines } of this.procedures.values()) {
      yield title;
      yield* lines;
    }
  }

  *read(sources: readonly SourceText[]): Work<void> {
    for (const { path, text, isLibrary = false } of sources) {
      if (!this.#has(path)) this.#add(yield* this.#reader.read(path, text, isLibrary));
    }
    for (let count = 0; count < this.files.length || this.names.isStale;) {
      count = this.files.length;
      yield* this.#parse();
      yield* this.#followLoads();
      // A file that is loaded may define the names that are lacking.
      if (count === this.files.length) yield* this.#seekProcedures();
    }
  }

  #identify(path: string): string {
    return ignoringErrors(() => this.options.identify?.(path)) ?? normalizePosix(path);
  }

  #has(path: string): boolean {
    return this.#byIdentity.has(this.#identify(path));
  }

  /** Throws a fault if it cannot be read. */
  #readFile(path: string, isLibrary: boolean, name = path): Work<SourceFile> {
    const text = this.options.unsaved?.(this.#identify(path)) ??
      decodeSource(readFile(this.m, path, name));
    return this.#reader.read(path, text, isLibrary);
  }

  #add(file: SourceFile): void {
    this.files.push(file);
    this.#byIdentity.set(this.#identify(file.path), file);
    for (const definition of file.definitions) this.names.define(definition);
  }

  *#parse(): Work<void> {
    const { names } = this;
    const { isForEditor = false } = this.options;
    const effects = this.effects = new Effects(this.m.registry);
    const parser = new LineParser(this.m, names, effects, this.#texts, isForEditor);
    let count = 0;
    names.restart();
    this.topLevel = [];
    this.procedures.clear();
    for (const file of this.files) {
      const runs: number[] = [];
      for (const source of file.instructions) {
        const line = parser.parse(source, { file, line: source.first, owner: undefined });
        this.topLevel.push(line);
        if (mayCallProcedure(line)) runs.push(source.first);
        if (++count % LINES_AT_ONCE === 0) yield;
      }
      names.runs.set(file, runs);
    }
    // A definition that is found in a list joins the end of its file's.
    for (const file of this.files) {
      for (const owner of file.definitions) {
        const scope = { file, line: owner.span.line, owner };
        const title = parser.parseTitle(owner);
        const lines: ParsedLine[] = [];
        for (const source of owner.lines) {
          lines.push(parser.parse(source, scope));
          if (++count % LINES_AT_ONCE === 0) yield;
        }
        this.procedures.set(owner, { title, lines });
      }
    }
  }

  /** Logo looks in the current folder, and a program is often run from its own. */
  #beside(file: SourceFile, name: string): string[] {
    const folder = dirname(file.path);
    return isAbsolute(name) || folder === "." ? [] : [`${folder}/${name}`];
  }

  #pathsFor({ name: typed, isBook }: Load): string[] {
    const name = plain(typed);
    const { prefix, books } = this.effects.folders;
    const inside = (folders: Iterable<string>): string[] =>
      Array.from(folders, (folder) => `${plain(folder)}/${name}`);
    return isBook
      ? inside([...books, this.m.state(Locations).books])
      : [...inside(prefix), this.m.streams.pathOf(name)];
  }

  *#followLoads(): Work<void> {
    this.failedLoads = [];
    for (const load of this.effects.loads) {
      const reached = this.#pathsFor(load);
      const paths = [...reached, ...reached.flatMap((path) => this.#beside(load.file, path))];
      const path = paths.find((one) => this.#has(one) || isPresent(this.m, one)) ?? paths[0];
      const known = this.#byIdentity.get(this.#identify(path));
      if (known !== undefined) {
        this.origins.set(load.span, known);
        continue;
      }
      try {
        const isLibrary = load.isBook || load.file.isLibrary;
        const file = yield* this.#readFile(path, isLibrary, plain(load.name));
        file.isOutOfReach = !reached.includes(path);
        this.#add(file);
      } catch (cause) {
        if (!(cause instanceof Fault)) throw cause;
        this.effects.loadsUnseen = true;
        const { file, span } = load;
        this.failedLoads.push([file, { severity: "warning", code: "not-checked", span, cause }]);
      }
    }
  }

  *#seekProcedures(): Work<void> {
    const { library } = this.m.state(Locations);
    const libraries = [...this.effects.folders.library, ...library === undefined ? [] : [library]];
    const homes = new Map(this.files.map((file) => [dirname(file.path), file]));
    for (const name of this.names.procedures.select(({ wantsFile }) => wantsFile)) {
      const own = pathsFor(this.m, name.key, []);
      const inLibraries = pathsFor(this.m, name.key, libraries.map(plain)).slice(own.length);
      const beside = [...homes.values()].flatMap((file) =>
        own.flatMap((path) => this.#beside(file, path))
      );
      for (const path of [...own, ...inLibraries, ...beside]) {
        const where = own.includes(path) ? "here" : beside.includes(path) ? "beside" : "library";
        if (yield* this.#tryFile(name, path, where)) break;
      }
      yield;
    }
  }

  /** Tells whether a file defines a name. One that does not still counts, if Logo would load it. */
  *#tryFile(
    name: ProcedureName,
    path: string,
    where: "here" | "library" | "beside",
  ): Work<boolean> {
    if (this.#tried.has(path)) return false;
    this.#tried.add(path);
    if (!ignoringErrors(() => isPresent(this.m, path)) || this.#has(path)) return false;
    const reading = ignoringErrors(() => this.#readFile(path, where === "library"));
    const file = reading && (yield* reading);
    const defines = file?.definitions.some((one) => fold(one.name) === name.key) ?? false;
    const isLoaded = where !== "beside" && !this.m.registry.find(name.key)?.isAddition;
    if (file === undefined || !(defines || isLoaded)) return false;
    file.isOutOfReach = where === "beside";
    this.#add(file);
    this.origins.set(name, file);
    return defines;
  }
}

/** A new word for TO or END changes how the files are divided, so it means starting again. */
export function* readProgram(
  m: Machine,
  sources: readonly SourceText[],
  options: ReadOptions,
): Work<Program> {
  const titles = new Map<string, Primitive>();
  for (let translation: Wording | undefined;;) {
    const [{ size }, wording] = [titles, translation ?? m.wording];
    const program = new Program(m, options, { titles, wording });
    yield* program.read(sources);
    for (
      const { key, copies } of program.names.procedures.select(({ copies }) => copies.size > 0)
    ) {
      for (const { original } of copies) {
        if (original instanceof Primitive && original.syntax === "title") titles.set(key, original);
      }
    }
    for (const folder of program.effects.folders.library) {
      translation ??= translationIn(m, plain(folder));
    }
    if (titles.size === size && (translation ?? wording) === wording) return program;
  }
}

/** The wording that SETLIBLOC would bring. */
function translationIn(m: Machine, folder: string): Wording | undefined {
  const path = `${folder}/Messages`;
  return ignoringErrors(() =>
    isPresent(m, path)
      ? translationFrom(path, decodeSource(readFile(m, path, path)).split(/\r\n?|\n/))
      : undefined
  );
}

function mayCallProcedure({ steps }: ParsedLine): boolean {
  let mayCall = false;
  visit(steps, (step) => {
    if (!isCall(step)) return;
    mayCall ||= step.primitive === undefined || step.blocks.some(({ steps }) => !steps);
  });
  return mayCall;
}
