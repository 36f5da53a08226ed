/** The world that Logo has in a page: files that outlast a run, and an editor that is the page's. */
import { Instance } from "../../lib/embedding/instance.ts";
import { type LogoOptions, surroundingsFor } from "../../lib/embedding/options.ts";
import { toBytes } from "../../lib/embedding/streams.ts";
import { ignoringErrors } from "../../lib/host/host.ts";
import { MemoryFiles } from "../../lib/host/memory_files.ts";
import type { FromWorker } from "../messages.ts";

const MOST_FILE_BYTES = 50e6;
/** Milliseconds for which changes to files are gathered. */
const SAVING_DELAY = 200;
/** Where EDIT keeps its text for a moment. */
const TEMPORARY = /^tmp\/logo-/;

export function post(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

export const files = new MemoryFiles(MOST_FILE_BYTES);
const changed = new Set<string>();

export function reportChanges(): void {
  for (const path of changed) post({ kind: "file", path, bytes: files.contents(path) });
  changed.clear();
}

files.onChange = (path) => {
  if (changed.size === 0) setTimeout(reportChanges, SAVING_DELAY);
  if (!TEMPORARY.test(path)) changed.add(path);
};

/** For a change that the page knows of already. */
export function putFile(path: string, bytes: Uint8Array | undefined): void {
  ignoringErrors(() => bytes === undefined ? files.remove(path) : files.replace(path, bytes));
  changed.delete(path);
}

export function rephrase(hint: string): string {
  return hint.replace(/--dialect (\w+)/g, "the $1 dialect").replace(/The text is kept in \S+ /, "");
}

/** `edit` gives the new text, or undefined if the editing was given up. */
export function createInstance(
  options: LogoOptions,
  edit?: (text: string) => Promise<string | undefined>,
): Instance {
  const surroundings = surroundingsFor(options);
  const { programs } = surroundings.host;
  async function editFile(_: string, path: string): Promise<number> {
    const text = await edit?.(new TextDecoder().decode(files.contents(path)));
    if (text !== undefined) files.replace(path, toBytes(text));
    else if (TEMPORARY.test(path.replace(/^\//, ""))) files.remove(path);
    return 0;
  }
  const host = {
    ...surroundings.host,
    files,
    rephrase,
    programs: { ...programs, edit: edit ? editFile : programs.edit },
  };
  return new Instance({ ...surroundings, host, drawsElsewhere: true });
}
