/** Logo's files on a real disk. */
import { type Disk, type FileFacts, type OpenOptions, openReadably, peek } from "./disk.ts";
import {
  type Files,
  HostError,
  ignoringErrors,
  type OpenMode,
  type Pipe,
  type RandomAccessFile,
} from "../host.ts";
import { replacing } from "./replacement.ts";

const OPEN_OPTIONS: Record<OpenMode, OpenOptions> = {
  read: { read: true },
  write: { write: true, create: true, truncate: true },
  append: { append: true, create: true },
  update: { read: true, write: true, create: true },
};

function isFolderError(kind: "absent" | "failed"): HostError {
  return new HostError(kind, "Is a directory");
}

/** Like `peek`, but throws if there is no file, since failing a second time takes long. */
function find(disk: Disk, path: string, call: "stat" | "lstat"): FileFacts | undefined {
  try {
    return disk.mayRead(path) ? disk[call](path) : undefined;
  } catch (error) {
    if (error instanceof HostError && error.kind === "absent") throw error;
    return undefined;
  }
}

/** Undefined for an ordinary file, or a path with nothing at it. */
function openIfSpecial(disk: Disk, path: string, mode: OpenMode): Promise<Pipe> | undefined {
  const facts = (mode === "read" ? find : peek)(disk, path, "stat");
  if (facts?.isDirectory) throw isFolderError("absent");
  return facts?.isFile === false ? disk.openPipe(path, OPEN_OPTIONS[mode]) : undefined;
}

function randomAccess(disk: Disk, path: string, mode: OpenMode): RandomAccessFile {
  // A writer reads too if it may, to match the encoding and to see where characters start.
  const [file, canRead] = OPEN_OPTIONS[mode].read
    ? [disk.open(path, OPEN_OPTIONS[mode]), true]
    : openReadably(disk, path, OPEN_OPTIONS[mode]);
  // An appender writes at the end wherever it is moved to, so SETWRITEPOS needs another handle. It
  // is opened now, since by then the name may be another file's.
  const placed = mode === "append" ? ignoringErrors(() => disk.open(path, { write: true })) : file;
  return {
    read: (into, position) => canRead ? file.read(into, position) : 0,
    write(bytes, position): void {
      if (placed === undefined) throw new HostError("failed", "It can only be appended to");
      placed.write(bytes, position);
    },
    append: (bytes) => file.write(bytes),
    size: () => file.size(),
    close(): void {
      if (placed !== file) placed?.close();
      file.close();
    },
  };
}

function open(disk: Disk, path: string, mode: OpenMode): RandomAccessFile | Promise<Pipe> {
  const pipe = openIfSpecial(disk, path, mode);
  if (pipe !== undefined) return pipe;
  const file = randomAccess(disk, path, mode);
  // Without permission to look at the path, only this shows that it has no positions.
  if (disk.mayRead(path) || ignoringErrors(() => file.size()) !== undefined) return file;
  return disk.openPipe(path, OPEN_OPTIONS[mode]).finally(() => file.close());
}

/** False if the test fails, unless that is for want of a permission. */
function holds(test: () => boolean): boolean {
  try {
    return test();
  } catch (error) {
    if (error instanceof HostError && error.kind !== "refused") return false;
    throw error;
  }
}

export function diskFiles(disk: Disk): Files {
  return {
    open: (path, mode) => open(disk, path, mode),
    isReadable: (path) =>
      holds(() => {
        const facts = disk.stat(path);
        if (facts.isFile) disk.open(path, OPEN_OPTIONS.read).close();
        return !facts.isDirectory;
      }),
    mayRead: (path) => disk.mayRead(path),
    remove(path): void {
      // Want of permission is reported even where there is no file.
      if ((disk.mayWrite(path) ? find : peek)(disk, path, "lstat")?.isDirectory) {
        throw isFolderError("failed");
      }
      disk.remove(path);
    },
    replacing: (path, chunks) =>
      openIfSpecial(disk, path, "write") ?? replacing(disk, path, chunks),
    rename: (from, to) => disk.rename(from, to),
    isFolder: (path) => holds(() => disk.stat(path).isDirectory),
    list: (path) => disk.list(path),
    realPath: (path) => disk.mayRead(path) ? ignoringErrors(() => disk.realPath(path)) : undefined,
    makeFolder(path): void {
      if (peek(disk, path, "stat")?.isDirectory === false) {
        throw new HostError("failed", "File exists");
      }
      disk.makeFolder(path);
    },
  };
}
