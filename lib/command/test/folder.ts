/** What --report writes: a page for each program as it is marked, and then marks.csv. */
import { csvCell, neverFormula } from "../../formats/csv_writer.ts";
import { toHostError } from "../../host/deno/errors.ts";
import { denoFiles } from "../../host/deno/files.ts";
import { IS_WINDOWS, join } from "../../host/std.ts";
import { encode } from "../../streams/encoding.ts";
import type { Marks } from "../../testing/marking.ts";
import type { Test } from "../../testing/transcript.ts";
import { UsageError } from "../arguments.ts";
import { pageOf } from "./page.ts";

/** In characters, which may take four bytes each of the 255 that a name can have. */
const LONGEST_NAME = 60;

/** The paths without the folders that they all share. */
function shortNames(paths: readonly string[]): string[] {
  const parts = paths.map((path) => path.split(IS_WINDOWS ? /[\\/]/ : "/"));
  const isShared = (depth: number): boolean =>
    parts.every((own) => depth < own.length - 1 && own[depth] === parts[0][depth]);
  let shared = 0;
  while (parts.length > 0 && isShared(shared)) shared++;
  return parts.map((own) => own.slice(shared).join("/"));
}

/** Names that any system allows, and that differ even where case does not count. */
function pageNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const safe = name.replace(/\.\w+$/, "").normalize().replace(/[^\p{L}\p{M}\p{N}_ .-]/gu, "_")
      .replace(/^[ .-]|^$|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))/i, "_");
    const stem = [...safe].slice(0, LONGEST_NAME).join("");
    let page = stem;
    for (let count = 2; taken.has(page.toLowerCase()); count++) page = `${stem}-${count}`;
    taken.add(page.toLowerCase());
    return `${page}.html`;
  });
}

/** A spreadsheet may be set to divide cells at semicolons or tabs, so each part is made safe. */
function csvLine(row: readonly string[]): string {
  const safe = row.map((cell) => cell.replace(/[^;"\t\r\n]+/g, neverFormula));
  return `${safe.map((cell) => csvCell(cell, ",", false)).join(",")}\r\n`;
}

export class ReportFolder {
  readonly #path: string;
  readonly #titles: readonly string[];
  readonly #pages: readonly string[];
  readonly #rows: string[][];

  /** Makes the folder at once, so that a wrong name shows before the marking and not after it. */
  constructor(path: string, tests: readonly Test[], files: readonly string[]) {
    this.#path = path;
    this.#titles = shortNames(files);
    this.#pages = pageNames(this.#titles);
    this.#rows = [["program", "passed", ...tests.map(({ name }) => name)]];
    try {
      Deno.mkdirSync(path, { recursive: true });
    } catch (error) {
      throw new UsageError(`I can't make folder ${path}: ${toHostError(error).message}`);
    }
  }

  /** For each of the files in turn. */
  add(marks: Marks): void {
    const index = this.#rows.length - 1;
    const results = marks.verdicts.map(({ failure }) => failure === undefined ? "pass" : "fail");
    this.#rows.push([marks.file, `${marks.passed}`, ...results]);
    const page = pageOf(marks, this.#titles[index]);
    this.#writing(this.#pages[index], (path) => Deno.writeTextFileSync(path, page));
  }

  /** Any earlier marks.csv stays as it is until the new one is whole. */
  finish(): void {
    const text = this.#rows.map(csvLine).join("");
    // Excel needs the mark to read anything beyond ASCII.
    const bytes = encode("utf-8", /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text);
    this.#writing("marks.csv", (path) => {
      const steps = denoFiles.replacing(path, [bytes]);
      if (steps instanceof Promise) throw new Error("It is not an ordinary file");
      Array.from(steps);
    });
  }

  #writing(name: string, write: (path: string) => void): void {
    const path = join(this.#path, name);
    try {
      write(path);
    } catch (error) {
      throw new Error(`I can't write file ${path}: ${toHostError(error).message}`);
    }
  }
}
