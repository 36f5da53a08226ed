/** Loads the file of a procedure that a program uses without defining it. */
import { fold } from "../data/words.ts";
import { readLines } from "../io/reading.ts";
import { documentOptionsOf } from "../machine/dialect.ts";
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import { definesProcedure, Primitive } from "../machine/primitive.ts";
import { type Caller, until } from "../machine/evaluating/routines.ts";
import { loadFile } from "./loader.ts";
import { isPresent, Locations } from "./locations.ts";
import { ProgramSources } from "./source.ts";

function isLoading(m: Machine, path: string): boolean {
  return m.state(ProgramSources).active.some(({ file }) => file?.replace(/^\.\//, "") === path);
}

/** Where a procedure's file may be, in order: in the current folder, and then in each library. */
export function pathsFor(m: Machine, name: string, libraries: readonly string[]): string[] {
  const stem = fold(name);
  if (stem === "" || /[/\\\0]/.test(stem)) return [];
  const files = [m.dialect?.extension ?? [], ".lg"].flat().map((extension) => stem + extension);
  return [...files, ...libraries.flatMap((at) => [stem, ...files].map((file) => `${at}/${file}`))];
}

/** Whether a file defines a name, as far as can be told without running it. */
function* defines(m: Machine, path: string, key: string): Routine<boolean> {
  const text = (yield* readLines(m, path)).join("\n");
  const { LogoDocument } = yield* until(m, import("../syntax/document.ts"));
  const { definitions, lexemes } = yield* LogoDocument.reading(text, documentOptionsOf(m));
  const isDefiner = (word = ""): boolean => {
    const called = m.registry.find(word)?.definition;
    return called instanceof Primitive && definesProcedure(called.options);
  };
  return definitions.some(({ keyword }) => fold(`${keyword.rest?.first}`) === key) ||
    lexemes.some(({ word }, at) => fold(word) === `"${key}` && isDefiner(lexemes[at - 1]?.word));
}

/** Looks for a file that defines a procedure, and loads it. */
export function* autoload(caller: Caller, name: string): Routine<void> {
  const { m } = caller;
  const { library } = m.state(Locations);
  for (const path of pathsFor(m, name, library === undefined ? [] : [library])) {
    // A file that uses its own name without defining it must not start over.
    if (!isPresent(m, path) || isLoading(m, path)) continue;
    // A sketch that happens to be called circle.lg is not what CIRCLE means.
    if (m.registry.find(name)?.isAddition && !(yield* defines(m, path, fold(name)))) continue;
    yield* loadFile(caller, path);
    if (m.registry.find(name)?.isDefined) return;
  }
}
