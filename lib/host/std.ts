/**
 * What Parley uses of Deno's standard library, with the types that its republication on npm lacks.
 * The package is named in full, because a project that imports Parley does not get its import map.
 */
import { ensureDirSync as stdEnsureDirSync } from "npm:deno-std@1.3.0/fs/ensure_dir.js";
import { basename as stdBasename } from "npm:deno-std@1.3.0/path/basename.js";
import { SEPARATOR as STD_SEPARATOR } from "npm:deno-std@1.3.0/path/constants.js";
import { dirname as stdDirname } from "npm:deno-std@1.3.0/path/dirname.js";
import { isAbsolute as stdIsAbsolute } from "npm:deno-std@1.3.0/path/is_absolute.js";
import { join as stdJoin } from "npm:deno-std@1.3.0/path/join.js";
import { normalize as stdNormalizePosix } from "npm:deno-std@1.3.0/path/posix/normalize.js";
import { resolve as stdResolveOnWindows } from "npm:deno-std@1.3.0/path/windows/resolve.js";

export const SEPARATOR: string = STD_SEPARATOR;
export const IS_WINDOWS: boolean = SEPARATOR === "\\";

export const basename: (path: string) => string = stdBasename;
export const dirname: (path: string) => string = stdDirname;
export const ensureDirSync: (path: string) => void = stdEnsureDirSync;
export const isAbsolute: (path: string) => boolean = stdIsAbsolute;
export const join: (folder: string, name: string) => string = stdJoin;
export const normalizePosix: (path: string) => string = stdNormalizePosix;
export const resolveOnWindows: (folder: string, path: string) => string = stdResolveOnWindows;

export async function loadParseArgs<Flags>(): Promise<(args: string[], options: object) => Flags> {
  const { parseArgs } = await import("npm:deno-std@1.3.0/cli/parse_args.js");
  return (args, options) => parseArgs(args, options) as Flags;
}
