/** The one place where permissions are enforced: a host that checks before it passes a call on. */
import { type Files, type Host, HostError, type Programs, refusal } from "./host.ts";

/**
 * What a program may do outside the interpreter. `true` grants everything of that kind, and a
 * list of paths grants those files and whatever is inside those folders.
 *
 * @example
 * ```ts
 * import { Logo, type Permissions } from "../mod.ts";
 *
 * const permissions: Permissions = { read: ["."] };
 * await using logo = new Logo({ permissions });
 * console.log(await logo.evaluate('filep "deno.json'));
 * ```
 */
export interface Permissions {
  /** Files that may be read. */
  readonly read?: boolean | readonly string[];
  /** Files that may be created, changed and erased. */
  readonly write?: boolean | readonly string[];
  /** Whether SHELL and the editor may be run. What they run is not confined. */
  readonly run?: boolean;
}

/** Gives the absolute path that the system would reach, with no links and `/` as separator. */
type Resolve = (path: string) => string;

/** Gives a check that throws, or returns the path to use, so that the path checked is the one used. */
function gate(access: "read" | "write", permissions: Permissions, resolve: Resolve): Resolve {
  const grant = permissions[access] ?? false;
  if (grant === true) return (path) => path;
  const roots = (grant || []).map((root) => resolve(root).replace(/\/$/, ""));
  return (path) => {
    if (roots.length === 0) throw refusal(access);
    let real: string;
    try {
      real = resolve(path);
    } catch {
      throw refusal(access);
    }
    if (roots.some((root) => real === root || real.startsWith(`${root}/`))) return real;
    throw refusal(access);
  };
}

function confineFiles(files: Files, permissions: Permissions, resolve: Resolve): Files {
  const readable = gate("read", permissions, resolve);
  const writable = gate("write", permissions, resolve);
  return {
    open(path, mode) {
      if (mode === "update") readable(path);
      return files.open(mode === "read" ? readable(path) : writable(path), mode);
    },
    isReadable: (path) => files.isReadable(readable(path)),
    mayRead(path): boolean {
      try {
        return files.mayRead(readable(path));
      } catch (error) {
        if (error instanceof HostError) return false;
        throw error;
      }
    },
    remove(path): void {
      writable(path);
      // Erasing a link changes the folder that holds the link, so that place is checked too.
      const holder = path.replace(/[^\\/]*$/, "");
      const isLink = permissions.write !== true &&
        resolve(path) !==
          `${resolve(holder || ".").replace(/\/$/, "")}/${path.slice(holder.length)}`;
      if (isLink) writable(holder || ".");
      files.remove(path);
    },
    replace: (path, bytes) => files.replace(writable(path), bytes),
  };
}

const NO_PROGRAMS: Programs = {
  shell: () => Promise.reject(refusal("run")),
  edit: () => Promise.reject(refusal("run")),
};

export function confine(host: Host, permissions: Permissions, resolve: Resolve): Host {
  return {
    ...host,
    files: confineFiles(host.files, permissions, resolve),
    programs: permissions.run === true ? host.programs : NO_PROGRAMS,
  };
}
