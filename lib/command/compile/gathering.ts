/** Finds all that a program needs, by checking it. */
import { Buffer } from "node:buffer";
import { relative } from "node:path";
import { analyze } from "../../analysis/check.ts";
import type { Finding } from "../../analysis/findings.ts";
import type { Program } from "../../analysis/program.ts";
import type { PackedFile } from "../../embedding/package.ts";
import { toHostError } from "../../host/deno/errors.ts";
import { resolvePath } from "../../host/deno/files.ts";
import { basename, dirname, normalizePosix } from "../../host/std.ts";
import { isPresent, Locations } from "../../loading/locations.ts";
import { readSources } from "../check/command.ts";
import { enterSetting } from "../check/setting.ts";
import type { Options } from "../options.ts";
import type { Payload } from "./payload.ts";

export interface Gathered {
  readonly payload: Payload;
  readonly findings: readonly Finding[];
  /** The paths of the files that went into it. */
  readonly inputs: readonly string[];
}

function opening<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new Error(`I can't open file ${path}: ${toHostError(error).message}`);
  }
}

/** A file, or all the files in a folder. `seen` has the folders above, which a link may lead back to. */
function filesAt(path: string, seen: readonly string[] = []): string[] {
  const { isFile, isDirectory } = opening(path, () => Deno.statSync(path));
  if (isFile) return [path];
  if (!isDirectory) throw new Error(`${path} is not an ordinary file`);
  const real = resolvePath(path);
  const names = seen.includes(real) ? [] : Array.from(Deno.readDirSync(path), ({ name }) => name);
  return names.sort().flatMap((name) => filesAt(`${path}/${name}`, [...seen, real]));
}

function translationsOf({ m, effects }: Program): string[] {
  const folders = [m.state(Locations).library ?? [], ...effects.folders.library].flat();
  return folders.map((folder) => `${folder}/Messages`).filter((path) => isPresent(m, path));
}

const portable = (path: string): string => normalizePosix(path.replaceAll("\\", "/"));

export async function gather(options: Options): Promise<Gathered> {
  const { files: programs, instructions, include = [] } = options;
  const sources = await readSources(options);
  // The permissions are for the program when it runs, and not for finding its files now.
  const { m } = await enterSetting({ ...options, permissions: undefined, skipsStartup: true });
  const { program, findings } = await analyze(m, sources, { identify: resolvePath });
  const loaded = program.files.map(({ path }) => path).filter((path) => path !== "-e");
  const inputs = [
    ...new Set([
      ...loaded,
      ...translationsOf(program),
      ...include.flatMap((path) => filesAt(path)),
    ]),
  ];

  // A program is written to be run from its own folder, or else from the current one.
  const fromHome = (path: string): string => portable(relative(dirname(programs[0]), path));
  const files = inputs.map((path): PackedFile => ({
    names: [...new Set([fromHome(path), ...path === programs[0] ? [] : [portable(path)]])],
    base64: Buffer.from(opening(path, () => Deno.readFileSync(path))).toString("base64"),
  }));
  const { library, books } = m.state(Locations);
  const { dialect, world, timeout, maxSteps, maxMemory, maxOutput, permissions, picture } = options;
  const guards = { timeout, maxSteps, maxMemory, maxOutput, permissions };
  const names = programs.map((path, index) => index === 0 ? basename(path) : fromHome(path));
  return {
    payload: {
      programs: names,
      instructions,
      files,
      locations: { library, books },
      dialect,
      world,
      picture,
      ...guards,
    },
    findings: findings.filter(({ code }) => code !== "wrong-folder"),
    inputs,
  };
}
