/** Sets up the command's sandbox. */
import { openAssetsEarly } from "../host/deno/assets.ts";
import { rememberEnvironment, variableKey } from "../host/deno/environment.ts";
import { isGranted } from "../host/deno/errors.ts";
import { denoFiles, resolvePath } from "../host/deno/files.ts";
import { noteMemoryCaps } from "../host/deno/memory.ts";
import { type Files, type Host, ignoringErrors, refusal } from "../host/host.ts";
import { serverOf } from "../host/disk/real_paths.ts";
import { confine } from "../host/sandbox.ts";
import { IS_WINDOWS } from "../host/std.ts";
import type { Grants, Options } from "./options.ts";
import type { StartupFile } from "./startup.ts";

/** Opens the programs now, since they may be loaded whatever is denied later. */
function openEarly(paths: readonly string[]): Pick<Files, "open"> {
  const openers = paths.map((path): [string, () => ReturnType<Files["open"]>] => {
    try {
      const file = denoFiles.open(path, "read");
      // A failure to open a pipe is reported when its turn comes.
      if (file instanceof Promise) file.catch(() => {});
      return [path, () => file];
    } catch (error) {
      return [path, () => Promise.reject(error)];
    }
  });
  return {
    open: (path) => openers.splice(openers.findIndex(([name]) => name === path), 1)[0][1](),
  };
}

/** Deno refuses these unless it has every permission: network paths, and the kernel's. */
function isSpecial(path: string): boolean {
  const real = ignoringErrors(() => resolvePath(path)) ?? path;
  if (!IS_WINDOWS) return /^\/(dev|proc|sys)(\/|$)/.test(real);
  return [path, real, Deno.cwd()].some((one) => serverOf(one) !== undefined);
}

function needsEveryPermission({ read, write }: Grants, { picture, report }: Options): boolean {
  if (IS_WINDOWS && (read === true || write === true)) return true;
  return [read, write, picture?.path, report].flat().some((path) =>
    typeof path === "string" && isSpecial(path)
  );
}

/** Revoking leaves Deno free to ask for a permission again, until a request has been refused. */
function giveUp(name: Deno.PermissionName): void {
  Deno.permissions.revokeSync({ name });
  // Deno refuses by itself where it has nobody to ask.
  if (!Deno.stdin.isTerminal() || !Deno.stderr.isTerminal()) Deno.permissions.requestSync({ name });
}

/** A second line of defence. Deno can only give up the whole of a kind of permission. */
export function giveUpUnneeded({ read, write, run }: Grants, writesResults: boolean): void {
  noteMemoryCaps();
  // Checking a path that is to be written, and replacing a file safely, both mean looking at it.
  if (!read && !write && !writesResults) {
    openAssetsEarly();
    giveUp("read");
  }
  if (!write && !writesResults) giveUp("write");
  if (!run) giveUp("run");
  if (isGranted({ name: "env" })) {
    rememberEnvironment();
    giveUp("env");
  }
  for (const name of ["net", "ffi", "sys"] as const) giveUp(name);
  // Deno's types lack this name.
  giveUp("import" as Deno.PermissionName);
}

function confineVariables(host: Host, grant: Grants["env"]): Host {
  if (grant === true) return host;
  const keys = (grant || []).map(variableKey);
  return {
    ...host,
    readVariable(name): string | undefined {
      if (!keys.includes(variableKey(name))) throw refusal("env");
      return host.readVariable(name);
    },
  };
}

/** Gives the host for the program, and the means to open the files named on the command line. */
export function enterSandbox(
  host: Host,
  grants: Grants,
  options: Options,
  startup: readonly StartupFile[],
): [Host, Pick<Files, "open">] {
  const confined = confine(host, grants, resolvePath, startup.map(({ path }) => path));
  const programs = openEarly(options.files);
  const writesResults = (options.picture ?? options.report) !== undefined;
  if (!needsEveryPermission(grants, options)) giveUpUnneeded(grants, writesResults);
  return [confineVariables(confined, grants.env), programs];
}
