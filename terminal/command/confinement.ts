/** Sets up the command's sandbox. */
import { openAssetsEarly } from "../../lib/host/deno_assets.ts";
import { denoFiles, resolvePath } from "../../lib/host/deno_files.ts";
import type { Files, Host } from "../../lib/host/host.ts";
import { confine, type Permissions } from "../../lib/host/sandbox.ts";
import type { Options } from "./options.ts";

/** Opens the programs now, since they may be loaded whatever is denied later. */
function openEarly(paths: readonly string[]): Pick<Files, "open"> {
  const openers = paths.map((path): [string, () => ReturnType<Files["open"]>] => {
    try {
      const file = denoFiles.open(path, "read");
      return [path, () => file];
    } catch (error) {
      return [path, () => Promise.reject(error)];
    }
  });
  return {
    open: (path) => openers.splice(openers.findIndex(([name]) => name === path), 1)[0][1](),
  };
}

/** A second line of defence. Deno can only give up the whole of a kind of permission. */
function revokeUnneeded({ read, write, run }: Permissions, writesPicture: boolean): void {
  const revoke = (name: Deno.PermissionName): unknown => Deno.permissions.revokeSync({ name });
  // Checking a path that is to be written, and replacing a file safely, both mean looking at it.
  if (!read && !write && !writesPicture) {
    openAssetsEarly();
    revoke("read");
  }
  if (!write && !writesPicture) revoke("write");
  if (!run) revoke("run");
  for (const name of ["net", "ffi", "sys"] as const) revoke(name);
}

/** Gives the host for the program, and the means to open the files named on the command line. */
export function enterSandbox(
  host: Host,
  permissions: Permissions,
  options: Options,
): [Host, Pick<Files, "open">] {
  const confined = confine(host, permissions, resolvePath);
  const programs = openEarly(options.files);
  revokeUnneeded(permissions, options.picture !== undefined);
  return [confined, programs];
}
