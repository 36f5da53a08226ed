/** Keeps the procedures that were typed or edited and never saved, and offers them back next time. */
import { quotedWord } from "../data/quoting.ts";
import { plain } from "../data/words.ts";
import { finish } from "../data/work.ts";
import { isGranted } from "../host/deno/errors.ts";
import { ignoringErrors } from "../host/host.ts";
import { Unsaved } from "../loading/definitions.ts";
import { listingOf } from "../loading/listing.ts";
import type { Machine } from "../machine/machine.ts";
import { historyFile, historyPath } from "./terminal.ts";

const MOST_NAMED = 5;
/** Lists the files that have yet to be offered, each with a tab and the names in it. */
const PENDING = "pending.txt";

function namesText(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return names.slice(0, MOST_NAMED).map(plain).join(", ").replace(/\p{Cc}/gu, " ") + more;
}

export class Recovery {
  readonly #m: Machine;
  /** Beside the history file. Undefined where no files may be written. */
  readonly #folder: string | undefined;

  constructor(m: Machine, mayWrite: boolean) {
    const history = mayWrite ? historyPath() : undefined;
    const path = history && `${history}_unsaved`;
    this.#m = m;
    this.#folder = path && isGranted({ name: "read", path }) && isGranted({ name: "write", path })
      ? path
      : undefined;
  }

  /** Each file is offered once. Its LOAD goes in the history, so that Up brings it. */
  offer(): void {
    const list = `${this.#folder}/${PENDING}`;
    const pending = this.#folder && ignoringErrors(() => Deno.readTextFileSync(list));
    if (!pending) return;
    ignoringErrors(() => Deno.removeSync(list));
    for (const line of pending.trimEnd().split("\n")) {
      const [file, names] = line.split("\t");
      const load = `load ${quotedWord(`${this.#folder}/${file}`)}`;
      historyFile()?.append(load);
      this.#m.streams.screen.write(
        `Not saved last time: ${names}. To have that back, press Up for:\n  ${load}\n`,
      );
    }
  }

  keep(): void {
    const m = this.#m;
    const procedures = m.state(Unsaved).names;
    if (procedures.length === 0) return;
    const names = namesText(procedures);
    const path = ignoringErrors(() => this.#write(procedures, names));
    const where = path === undefined
      ? ""
      : ` A copy is kept in ${path}, and will be offered next time.`;
    ignoringErrors(() => m.streams.screen.write(`Not saved: ${names}.${where}\n`));
  }

  #write(procedures: string[], names: string): string | undefined {
    const folder = this.#folder;
    if (folder === undefined) return undefined;
    const text = finish(
      listingOf(this.#m, { procedures, variables: [], propertyLists: [] }, "saving"),
    );
    const file = `${new Date().toISOString().slice(0, 19).replace(/[T:]/g, "-")}-${Deno.pid}.lg`;
    Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
    Deno.writeTextFileSync(`${folder}/${file}`, text, { mode: 0o600 });
    Deno.writeTextFileSync(`${folder}/${PENDING}`, `${file}\t${names}\n`, { append: true });
    return `${folder}/${file}`;
  }
}
