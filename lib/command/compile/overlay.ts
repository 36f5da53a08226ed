/** The files that an executable carries, laid over those of the disk. */
import { type PackedProgram, unpacked } from "../../embedding/package.ts";
import { type Files, ignoringErrors } from "../../host/host.ts";
import { MemoryFiles } from "../../host/memory_files.ts";
import { normalizePosix } from "../../host/std.ts";

/** A packed file needs no permission, and hides one of its name until the program writes to that. */
export function overlaid(disk: Files, program: PackedProgram): Files {
  const packed = new MemoryFiles(Infinity);
  const here = `${ignoringErrors(Deno.cwd)?.replaceAll("\\", "/")}/`;
  /** SCRIPT.FOLDER spells out the current folder. Other absolute paths, and `..`, must stay apart from relative ones. */
  function keyOf(path: string): string {
    const tidy = normalizePosix(path.replaceAll("\\", "/"));
    const name = tidy.startsWith(here) ? tidy.slice(here.length) : tidy;
    return name.replace(/^\//, "\0/").replace(/(?<=^|\/)\.\.(?=\/)/g, "\0up");
  }
  for (const [name, bytes] of unpacked(program)) packed.replace(keyOf(name), bytes);
  const has = (path: string): boolean => packed.isReadable(keyOf(path));
  const hasFolder = (path: string): boolean => packed.isFolder(keyOf(path));

  function uncover(path: string, keepsContents: boolean): void {
    const bytes = packed.contents(keyOf(path));
    if (bytes === undefined) return;
    const isOnDisk = disk.mayRead(path) && disk.isReadable(path);
    const steps = keepsContents && !isOnDisk ? disk.replacing(path, [bytes]) : [];
    if (!(steps instanceof Promise)) Array.from(steps);
    packed.remove(keyOf(path));
  }

  return {
    open(path, mode) {
      if (mode === "read" && has(path)) return packed.open(keyOf(path), mode);
      uncover(path, mode !== "write");
      return disk.open(path, mode);
    },
    isReadable: (path) => has(path) || disk.isReadable(path),
    mayRead: (path) => has(path) || disk.mayRead(path),
    remove: (path) => has(path) ? uncover(path, false) : disk.remove(path),
    replacing: (path, chunks) => (uncover(path, false), disk.replacing(path, chunks)),
    rename(from, to): void {
      uncover(from, true);
      disk.rename(from, to);
      uncover(to, false);
    },
    isFolder: (path) => hasFolder(path) || disk.isFolder(path),
    // The current folder is the user's, and a listing of it should show only what is there.
    list(path) {
      if (!hasFolder(path) || /^\.?\/?$/.test(keyOf(path))) return disk.list(path);
      return new Set([
        ...packed.list(keyOf(path)),
        ...ignoringErrors(() => [...disk.list(path)]) ?? [],
      ]);
    },
    makeFolder: (path) => disk.makeFolder(path),
  };
}
