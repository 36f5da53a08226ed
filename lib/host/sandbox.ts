/** The one place where permissions are enforced: a host that checks before it passes a call on. */
import {
  type Files,
  type Host,
  HostError,
  ignoringErrors,
  type Programs,
  refusal,
} from "./host.ts";
import { depthWithin, serverOf } from "./disk/real_paths.ts";
import { basename, dirname, join } from "./std.ts";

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
  /** Files that may be created, changed and erased. A startup.lg has to be named itself. */
  readonly write?: boolean | readonly string[];
  /** Whether SHELL, RUN.PROGRAM and the editor may be run. What they run is not confined. */
  readonly run?: boolean;
}

/** Gives the path that the system would reach, with no links. */
type Resolve = (path: string) => string;

/** Checks paths against one kind of grant. */
class Gate {
  readonly #access: "read" | "write";
  readonly #resolve: Resolve;
  /** Undefined if everything is granted. */
  readonly #roots: readonly string[] | undefined;
  readonly #servers: Set<string | undefined>;

  constructor(access: "read" | "write", permissions: Permissions, resolve: Resolve) {
    const grant = permissions[access] ?? false;
    this.#access = access;
    this.#resolve = resolve;
    const given = typeof grant === "boolean" ? [] : grant;
    this.#roots = grant === true ? undefined : given.map((root) => resolve(root));
    this.#servers = new Set([undefined, ...[...given, ...this.#roots ?? []].map(serverOf)]);
  }

  /** Throws, or gives the path to use, so that the path checked is the one used. */
  pass(path: string): string {
    const roots = this.#roots;
    if (roots === undefined) return path;
    const mayLook = roots.length > 0 && this.#servers.has(serverOf(path));
    const real = mayLook ? ignoringErrors(() => this.#resolve(path)) : undefined;
    if (real !== undefined && roots.some((root) => depthWithin(root, real) >= 0)) return real;
    throw refusal(this.#access);
  }

  allows(path: string): boolean {
    return ignoringErrors(() => this.pass(path)) !== undefined;
  }

  /** Whether the path is granted by name, and not just as part of a folder. */
  names(real: string): boolean {
    return this.#roots?.some((root) => depthWithin(root, real) === 0) === true;
  }
}

/** Many disks ignore case, and Windows ignores closing dots and spaces, and a stream's name. */
const STARTUP_NAME = /^startup\.lg[. ]*(:.*)?$/iu;

function confineFiles(
  files: Files,
  permissions: Permissions,
  resolve: Resolve,
  startupFiles: readonly string[],
): Files {
  const reading = new Gate("read", permissions, resolve);
  const writing = new Gate("write", permissions, resolve);
  // One that is a link can be changed under another name.
  const startupTargets = (permissions.write ? startupFiles : [])
    .flatMap((path) => ignoringErrors(() => resolve(path)) ?? []);

  /** The next Logo to start beside a startup.lg runs it with all of its user's rights. */
  function refuseStartup(path: string): void {
    const real = ignoringErrors(() => resolve(path)) ?? path;
    const isStartup = [path, real].some((one) => STARTUP_NAME.test(basename(one))) ||
      startupTargets.some((target) => depthWithin(target, real) === 0);
    if (!isStartup || writing.names(real)) return;
    const reason = `a startup file needs a permission of its own (--allow-write=${path})`;
    throw new HostError("refused", reason);
  }

  function writable(path: string): string {
    const allowed = writing.pass(path);
    refuseStartup(path);
    return allowed;
  }

  /** Erasing or renaming a link changes the folder that holds it, so that place is checked too. */
  function movable(path: string): string {
    const allowed = writable(path);
    if (permissions.write === true) return allowed;
    const entry = join(resolve(dirname(path)), basename(path));
    if (depthWithin(entry, allowed) !== 0) writing.pass(dirname(path));
    return entry;
  }

  return {
    open(path, mode) {
      if (mode === "update") reading.pass(path);
      return files.open(mode === "read" ? reading.pass(path) : writable(path), mode);
    },
    isReadable: (path) => files.isReadable(reading.pass(path)),
    mayRead: (path) => reading.allows(path) && files.mayRead(path),
    remove: (path) => files.remove(movable(path)),
    replacing: (path, chunks) => files.replacing(writable(path), chunks),
    rename(from, to): void {
      const [source, target] = [movable(from), movable(to)];
      // Otherwise a file could be moved to where it may be read.
      if (reading.allows(to)) reading.pass(from);
      // It might bring a startup.lg with it.
      if (files.isFolder(source)) {
        throw new HostError("refused", "a folder cannot be renamed in the sandbox");
      }
      files.rename(source, target);
    },
    isFolder: (path) => files.isFolder(reading.pass(path)),
    list: (path) => files.list(reading.pass(path)),
    realPath: (path) => reading.allows(path) ? files.realPath?.(path) : undefined,
    makeFolder(path): void {
      const allowed = writable(path);
      // The folders that lead to it are made too.
      for (let above = allowed; above !== dirname(above);) {
        above = dirname(above);
        if (!ignoringErrors(() => files.isFolder(above))) refuseStartup(above);
      }
      files.makeFolder(allowed);
    },
  };
}

/** For a host that runs nothing. `reason` gives the error. */
export function noPrograms(reason: () => HostError): Programs {
  const refuse = (): Promise<never> => Promise.reject(reason());
  return { shell: refuse, run: refuse, edit: refuse };
}

/** `startupFiles` are the paths that the command would load at its start. */
export function confine(
  host: Host,
  permissions: Permissions,
  resolve: Resolve,
  startupFiles: readonly string[] = [],
): Host {
  return {
    ...host,
    files: confineFiles(host.files, permissions, resolve, startupFiles),
    programs: permissions.run === true ? host.programs : noPrograms(() => refusal("run")),
  };
}
