/** Files that are loaded without being asked for: procedures on first use, and startup.lg. */
import type { Routine } from "../machine/frames.ts";
import type { Machine } from "../machine/machine.ts";
import type { Caller } from "../machine/routines.ts";
import { fold } from "../words.ts";
import { loadFile } from "./loader.ts";
import { Sources } from "./source.ts";

/** The folders and the editor that the SET...LOC commands and SETEDITOR choose. */
export class Locations {
  library: string | undefined;
  help: string | undefined;
  books: string;
  temporary: string;
  editor: string;

  constructor({ host }: Machine) {
    const first = (...names: string[]): string | undefined =>
      names.map((name) => host.environment(name)).find((value) => value !== undefined);
    this.library = first("LOGOLIB");
    this.help = first("LOGOHELP");
    this.books = first("CSLS") ?? "/usr/share/ucblogo/csls";
    this.temporary = first("TEMP", "TMPDIR") ?? "/tmp";
    this.editor = first("VISUAL", "EDITOR") ?? (first("WINDIR") === undefined ? "vi" : "notepad");
  }
}

/** Whether a file is there to be read. A place that may not be looked at has no files. */
export function isPresent({ host: { files } }: Machine, path: string): boolean {
  return files.mayRead(path) && files.isReadable(path);
}

/** Looks for a file that defines a procedure, and tells whether it is defined afterwards. */
export function* autoload(caller: Caller, name: string): Routine<boolean> {
  const { m } = caller;
  const stem = fold(name);
  if (stem === "" || /[/\\\0]/.test(stem)) return false;
  const { library } = m.state(Locations);
  const inLibrary = library === undefined ? [] : [`${library}/${stem}`, `${library}/${stem}.lg`];
  for (const path of [`${stem}.lg`, ...inLibrary]) {
    // A file that uses its own name without defining it must not start over.
    const isLoading = m.state(Sources).active.some(({ file }) =>
      file?.replace(/^\.\//, "") === path
    );
    if (isLoading || !isPresent(m, path)) continue;
    yield* loadFile(caller, path);
    if (m.registry.find(name)?.definition !== undefined) return true;
  }
  return false;
}

/** Loads startup.lg from each of the folders that has one. */
export function* loadStartupFiles(caller: Caller, folders: readonly string[]): Routine<void> {
  for (const folder of new Set(folders)) {
    const path = `${folder}/startup.lg`;
    if (isPresent(caller.m, path)) yield* loadFile(caller, path);
  }
}
