/** The startup.lg files that the command loads before anything else. */
import { environment, homeFolder, standardError } from "../host/deno/host.ts";
import { isGranted } from "../host/deno/errors.ts";
import { ignoringErrors } from "../host/host.ts";
import { isPresent } from "../loading/locations.ts";
import type { Machine } from "../machine/machine.ts";

export interface StartupFile {
  readonly path: string;
  /** Undefined if it was not there at the start, so that nobody can slip one in afterwards. */
  readonly owner: "trusted" | "other" | undefined;
}

function look<Result>(path: string, call: (path: string) => Result): Result | undefined {
  return isGranted({ name: "read", path }) ? ignoringErrors(() => call(path)) : undefined;
}

/** Whoever owns a link chooses what it leads to. */
function isSomeoneElses(path: string): boolean {
  const user = isGranted({ name: "sys", kind: "uid" }) ? Deno.uid() : null;
  return user !== null &&
    [Deno.lstatSync, Deno.statSync].some((stat) => look(path, stat)?.uid !== user);
}

/** In order. The user chose the first two folders, but may be only visiting the current one. */
export function startupFiles(): StartupFile[] {
  const here = look(".", Deno.cwd) ?? ".";
  const chosen = [environment("LOGOLIB"), homeFolder()].filter((folder) => folder !== undefined);
  const files = new Map<string, StartupFile>();
  for (const folder of [...chosen, here]) {
    const path = `${folder}/startup.lg`;
    const isThere = look(path, Deno.statSync) !== undefined;
    const key = isThere ? look(folder, Deno.realPathSync) ?? folder : folder;
    if (files.has(key)) continue;
    const isTrusted = isThere && (chosen.includes(folder) || !isSomeoneElses(path));
    files.set(key, { path, owner: isTrusted ? "trusted" : isThere ? "other" : undefined });
  }
  return [...files.values()];
}

/** Tells whether to load a file, and says why not if that would be a surprise. */
export function toLoad(m: Machine, { path, owner }: StartupFile): boolean {
  if (owner === undefined || !isPresent(m, path)) return false;
  if (owner === "other") {
    standardError(`logo: ${path} belongs to another user, so it was not loaded\n`);
  }
  return owner === "trusted";
}
