/** What Tab offers: procedures, variables or file names, by what comes before the word. */
import { readableMember } from "../../lib/data/quoting.ts";
import { ignoringErrors } from "../../lib/host/host.ts";
import type { Machine } from "../../lib/machine/machine.ts";

export interface Completions {
  /** The offset at which the word being completed starts. */
  readonly start: number;
  readonly candidates: string[];
}

const LAST_TOKEN = /(?:"(?:\\.|[^\s()[\]{}\\])*|[^\s()[\]{}+\-*/=<>]*)$/;
const TAKES_VARIABLE =
  /^(make|localmake|local|thing|global|name[p?]|push|pop|queue|dequeue|pon|ern|edn)$/i;
const TAKES_PROCEDURE =
  /^(help|po|pot|printout|ed|edit|er|erase|text|fulltext|arity|apply|invoke|map|map\.se|filter|find|reduce|(un)?(trace|step|bury))$/i;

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

/** `before` is the line up to the cursor. */
export function complete(m: Machine, before: string): Completions {
  const token = LAST_TOKEN.exec(before)?.[0] ?? "";
  const start = before.length - token.length;
  const name = token.slice(1);
  if (token[0] === ":") return { start: start + 1, candidates: variables(m, name) };
  if (token[0] !== '"') {
    const candidates = procedures(m, token);
    const isShouted = token !== token.toLowerCase() && token === token.toUpperCase();
    return {
      start,
      candidates: isShouted ? candidates.map((word) => word.toUpperCase()) : candidates,
    };
  }
  const command = /[^\s([]*(?=\s*$)/.exec(before.slice(0, start))?.[0] ?? "";
  const find = TAKES_VARIABLE.test(command)
    ? variables
    : TAKES_PROCEDURE.test(command)
    ? procedures
    : fileNames;
  const candidates = find(m, name);
  return { start: start + 1, candidates };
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
