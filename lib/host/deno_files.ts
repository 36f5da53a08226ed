/** The real file system. */
import {
  ignoringErrors,
  isGranted,
  rethrow,
  toHostError,
  translatingErrors,
} from "./deno_errors.ts";
import {
  type ByteSource,
  type Files,
  HostError,
  type OpenMode,
  type Pipe,
  type RandomAccessFile,
} from "./host.ts";

const CHUNK_SIZE = 65536;
const MOST_LINKS = 40;
const SEPARATOR = Deno.build.os === "windows" ? /[\\/]/ : /\//;

const OPEN_OPTIONS: Record<OpenMode, Deno.OpenOptions> = {
  read: { read: true },
  write: { write: true, create: true, truncate: true },
  append: { write: true, create: true },
  update: { read: true, write: true, create: true },
};

/** A write may take only some of the bytes. */
export function writeAll(to: { writeSync(bytes: Uint8Array): number }, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      const count = to.writeSync(bytes.subarray(done));
      if (count === 0) throw new HostError("failed", "Nothing could be written");
      done += count;
    } catch (error) {
      // Another program may have left a shared pipe or terminal in non-blocking mode.
      if (!(error instanceof Deno.errors.WouldBlock)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function byteSource(from: { read(into: Uint8Array): Promise<number | null> }): ByteSource {
  const buffer = new Uint8Array(CHUNK_SIZE);
  return {
    async read(): Promise<Uint8Array | null> {
      const count = await from.read(buffer).catch(rethrow);
      return count === null ? null : buffer.subarray(0, count);
    },
  };
}

function randomAccess(file: Deno.FsFile, canRead: boolean): RandomAccessFile {
  const seek = (position: number): number => file.seekSync(position, Deno.SeekMode.Start);
  return {
    read: (into, position) =>
      translatingErrors(() => canRead ? (seek(position), file.readSync(into) ?? 0) : 0),
    write: (bytes, position) => translatingErrors(() => (seek(position), writeAll(file, bytes))),
    size: () => translatingErrors(() => file.seekSync(0, Deno.SeekMode.End)),
    close: () => translatingErrors(() => file.close()),
  };
}

function pipe(file: Deno.FsFile): Pipe {
  return {
    ...byteSource(file),
    write: (bytes) => translatingErrors(() => writeAll(file, bytes)),
    close: () => translatingErrors(() => file.close()),
  };
}

function mayRead(path: string): boolean {
  return isGranted({ name: "read", path });
}

/** Never prompts for permission. */
function peek(path: string): Deno.FileInfo | undefined {
  return mayRead(path) ? ignoringErrors(() => Deno.statSync(path)) : undefined;
}

function open(path: string, mode: OpenMode): RandomAccessFile | Promise<Pipe> {
  const info = peek(path);
  const options = OPEN_OPTIONS[mode];
  if (info?.isFifo) return Deno.open(path, options).then(pipe, rethrow);
  // Appending reads the file, when it may, to match its encoding and line endings.
  const readable = mode === "append" && info?.isFile
    ? ignoringErrors(() => Deno.openSync(path, OPEN_OPTIONS.update))
    : undefined;
  const file = readable ?? Deno.openSync(path, options);
  const kind = info ?? ignoringErrors(() => file.statSync());
  if (kind?.isDirectory) {
    file.close();
    throw new HostError("absent", "Is a directory");
  }
  if (kind?.isFile === false) return Promise.resolve(pipe(file));
  return randomAccess(file, readable !== undefined || options.read === true);
}

function isReadable(path: string): boolean {
  try {
    const info = Deno.statSync(path);
    if (info.isFile) Deno.openSync(path).close();
    return !info.isDirectory;
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw toHostError(error);
    return false;
  }
}

function remove(path: string): void {
  if (mayRead(path) && Deno.lstatSync(path).isDirectory) {
    throw new HostError("failed", "Is a directory");
  }
  Deno.removeSync(path);
}

function writeInPlace(path: string, bytes: Uint8Array): void {
  using file = Deno.openSync(path, OPEN_OPTIONS.write);
  writeAll(file, bytes);
}

function replace(path: string, bytes: Uint8Array): void {
  const old = peek(path);
  if (old !== undefined && !old.isFile) return writeInPlace(path, bytes);
  // Renaming would replace a link instead of its target, and would get round a read-only file.
  const target = isGranted({ name: "read" }) ? resolvePath(path) : path;
  if (old !== undefined) Deno.openSync(target, { write: true }).close();
  const draft = `${target}.${crypto.randomUUID().slice(0, 8)}.tmp`;
  const mayOnlyWriteTarget = !isGranted({ name: "write", path: draft }) &&
    isGranted({ name: "write", path: target });
  if (mayOnlyWriteTarget) return writeInPlace(target, bytes);
  const file = Deno.openSync(draft, { write: true, createNew: true });
  try {
    try {
      if (old?.mode) ignoringErrors(() => Deno.chmodSync(draft, (old.mode ?? 0) & 0o7777));
      writeAll(file, bytes);
      file.syncSync();
    } finally {
      file.close();
    }
    Deno.renameSync(draft, target);
  } catch (error) {
    ignoringErrors(() => Deno.removeSync(draft));
    throw error;
  }
}

/**
 * The absolute path that the system would reach, through `..` and symbolic links. Unlike
 * `Deno.realPath`, it also follows a link to a file that does not exist yet.
 */
export function resolvePath(path: string): string {
  const isAbsolute = (text: string): boolean =>
    text.search(SEPARATOR) === 0 || (Deno.build.os === "windows" && /^[a-z]:/i.test(text));
  const pending = (isAbsolute(path) ? path : `${Deno.cwd()}/${path}`).split(SEPARATOR).reverse();
  let parts = [pending.pop() ?? ""];
  for (let links = 0, part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (part === "" || part === ".") continue;
    if (part === "..") {
      if (parts.length > 1) parts.pop();
      continue;
    }
    const target = linkTarget([...parts, part].join("/"));
    if (target === undefined) {
      parts.push(part);
      continue;
    }
    if (++links > MOST_LINKS) throw new HostError("failed", "Too many levels of symbolic links");
    pending.push(...target.split(SEPARATOR).reverse());
    if (isAbsolute(target)) parts = [pending.pop() ?? ""];
  }
  return parts.length === 1 ? `${parts[0]}/` : parts.join("/");
}

/** A path that cannot be examined is an error, since it might be a link. */
function linkTarget(path: string): string | undefined {
  try {
    return Deno.lstatSync(path).isSymlink ? Deno.readLinkSync(path) : undefined;
  } catch (error) {
    const reason = toHostError(error);
    if (reason.kind === "absent") return undefined;
    throw reason;
  }
}

export const denoFiles: Files = {
  open: (path, mode) => translatingErrors(() => open(path, mode)),
  isReadable,
  mayRead,
  remove: (path) => translatingErrors(() => remove(path)),
  replace: (path, bytes) => translatingErrors(() => replace(path, bytes)),
};
