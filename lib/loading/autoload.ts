/** Loads the file of a procedure that a program uses without defining it. */
import { fold } from "../data/words.ts";
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import type { Caller } from "../machine/evaluating/routines.ts";
import { loadFile } from "./loader.ts";
import { isPresent, Locations } from "./locations.ts";
import { Sources } from "./source.ts";

function isLoading(m: Machine, path: string): boolean {
  return m.state(Sources).active.some(({ file }) => file?.replace(/^\.\//, "") === path);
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
    if (!isPresent(m, path) || isLoading(m, path)) continue;
    yield* loadFile(caller, path);
    if (m.registry.find(name)?.procedure !== undefined) return true;
  }
  return false;
}
