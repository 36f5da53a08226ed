/** What Tab offers: procedures, variables or file names, by what comes before the word. */
import { rolesOf } from "../../lib/analysis/declarations.ts";
import { readableMember } from "../../lib/data/quoting.ts";
import { ignoringErrors } from "../../lib/host/host.ts";
import { documentOptionsOf } from "../../lib/machine/dialect.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { Primitive } from "../../lib/machine/primitive.ts";
import { LogoDocument } from "../../lib/syntax/document.ts";

export interface Completions {
  /** The offset at which the word being completed starts. */
  readonly start: number;
  readonly candidates: string[];
}

function procedures(m: Machine, typed: string): string[] {
  return m.registry
    .select((entry) => entry.definition !== undefined && entry.key.startsWith(typed.toLowerCase()))
    .map((entry) => readableMember(entry.key));
}

function variables(m: Machine, typed: string): string[] {
  return m.variables
    .select((cell) => cell.value !== undefined && cell.key.startsWith(typed.toLowerCase()))
    .map((cell) => readableMember(cell.key));
}

function fileNames(m: Machine, escaped: string): string[] {
  const typed = escaped.replace(/\\(.)/g, "$1");
  const folder = typed.replace(/[^/]*$/, "");
  const stem = typed.slice(folder.length);
  const path = m.streams.pathOf(folder) || ".";
  const { files } = m.host;
  if (!files.mayRead(path)) return [];
  const ending = (name: string): string =>
    ignoringErrors(() => files.isFolder(`${path}/${name}`)) ? "/" : "";
  return (ignoringErrors(() => [...files.list(path)]) ?? [])
    .filter((name) =>
      name.startsWith(stem) && (stem !== "" || name[0] !== ".") && !/\p{Cc}/u.test(name)
    )
    .map((name) => `${folder}${name}${ending(name)}`.replace(/[\s()[\]{};|\\]/g, "\\$&"))
    .sort();
}

/** What a quoted input to a procedure is likely to name. */
function finderFor(m: Machine, called: string): typeof procedures {
  const definition = m.registry.find(called)?.definition;
  if (!(definition instanceof Primitive)) return fileNames;
  const { onVariable, onProcedure } = definition.options;
  if (onVariable !== undefined) return variables;
  return onProcedure !== undefined || rolesOf(definition, 1)[0] === "template"
    ? procedures
    : fileNames;
}

/** `before` is the line up to the cursor. */
export function complete(m: Machine, before: string): Completions {
  const document = LogoDocument.of(before, { ...documentOptionsOf(m), isTyped: true });
  const { kind, start = before.length } = document.typedAt(before.length) ?? {};
  const typed = before.slice(start);
  if (kind === "variable" || kind === "quoted") {
    const find = kind === "quoted" ? finderFor(m, document.lexemes.at(-2)?.word ?? "") : variables;
    return { start: start + 1, candidates: find(m, typed.slice(1)) };
  }
  const isShouted = typed !== typed.toLowerCase() && typed === typed.toUpperCase();
  const candidates = procedures(m, typed).map((word) => isShouted ? word.toUpperCase() : word);
  return { start, candidates };
}

export function commonPrefix(words: readonly string[]): string {
  const first = [...words[0] ?? ""];
  while (!words.every((word) => word.startsWith(first.join("")))) first.pop();
  return first.join("");
}

const MOST_LISTED = 200;

export function inColumns(words: readonly string[], width: number): string {
  const shown = words.length > MOST_LISTED ? [...words.slice(0, MOST_LISTED), "..."] : words;
  const columnWidth = Math.max(...shown.map((word) => word.length)) + 2;
  const rows = Math.ceil(shown.length / Math.max(Math.floor(width / columnWidth), 1));
  return Array.from(
    { length: rows },
    (_, row) =>
      shown.filter((_, index) => index % rows === row).map((word) => word.padEnd(columnWidth)).join(
        "",
      ).trimEnd(),
  ).join("\n");
}
