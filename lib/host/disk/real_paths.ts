/** Where a path really leads. */
import type { Disk } from "./disk.ts";
import { HostError, ignoringErrors } from "../host.ts";
import {
  basename,
  dirname,
  IS_WINDOWS,
  isAbsolute,
  join,
  resolveOnWindows,
  SEPARATOR,
} from "../std.ts";

const MOST_LINKS = 40;

/** Undefined if nothing is there. Any other failure is an error, since there might be a link. */
function unlessAbsent<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch (error) {
    if (error instanceof HostError && error.kind === "absent") return undefined;
    throw error;
  }
}

/**
 * The absolute path that the system would reach, through `..` and links. Unlike the system's own
 * call, this also follows a link to a file that does not exist yet. The result is relative only if
 * the current folder has no name in Unicode.
 */
export function realPathOf(disk: Disk, path: string): string {
  const here = ignoringErrors(() => disk.currentFolder()) ?? ".";
  let links = 0;

  // Windows drops `..` before it looks at the disk, and has several spellings for each name.
  const start = (path: string): string => walk(IS_WINDOWS ? resolveOnWindows(here, path) : path);
  const spelled = (path: string): string =>
    (IS_WINDOWS ? unlessAbsent(() => disk.realPath(path)) : undefined) ?? path;

  function walk(path: string): string {
    const parent = dirname(path);
    if (parent === path) return isAbsolute(path) ? spelled(path) : here;
    const folder = walk(parent);
    const whole = join(folder, basename(path));
    if (!unlessAbsent(() => disk.lstat(whole))?.isSymlink) return spelled(whole);
    if (++links > MOST_LINKS) throw new HostError("failed", "Too many levels of symbolic links");
    const target = disk.readLink(whole);
    return start(isAbsolute(target) ? target : folder + SEPARATOR + target);
  }

  return start(path);
}

/** The computer that a Windows network path names. Just looking at such a path contacts it. */
export function serverOf(path: string): string | undefined {
  if (!IS_WINDOWS || /^[\\/]{2}\?[\\/][a-z]:/i.test(path)) return undefined;
  return /^[\\/]{2}(?:[?.][\\/]UNC[\\/])?([^\\/]+)/i.exec(path)?.[1].toLowerCase();
}

function namesIn(real: string): string[] {
  const names = (IS_WINDOWS ? real.toLowerCase() : real).split(SEPARATOR);
  return [isAbsolute(real) ? SEPARATOR : ".", ...names.filter((name) => !/^\.?$/.test(name))];
}

/** For two results of {@link realPathOf}: how many levels one is inside the other, or -1. */
export function depthWithin(root: string, real: string): number {
  const [outer, inner] = [namesIn(root), namesIn(real)];
  const isInside = outer.every((name, index) => name === inner[index]) &&
    inner[outer.length] !== "..";
  return isInside ? inner.length - outer.length : -1;
}
