/** The system's calls, from which disk_files.ts, replacement.ts and real_paths.ts are built. */
import { ignoringErrors, type Pipe } from "../host.ts";

/** A number is null where the system has none. */
export interface FileFacts {
  readonly isFile: boolean;
  readonly isDirectory: boolean;
  readonly isSymlink: boolean;
  readonly isFifo: boolean | null;
  readonly mode: number | null;
  readonly uid: number | null;
  readonly gid: number | null;
  readonly nlink: number | null;
}

export interface OpenOptions {
  readonly read?: boolean;
  readonly write?: boolean;
  readonly append?: boolean;
  readonly truncate?: boolean;
  readonly create?: boolean;
  readonly createNew?: boolean;
  readonly mode?: number;
}

export interface Handle {
  /** Fills as much of `into` as the file can, and gives how much that was. */
  read(into: Uint8Array, position: number): number;
  /** Writes every byte, or throws. Without a position, they go after the last ones written. */
  write(bytes: Uint8Array, position?: number): void;
  size(): number;
  stat(): FileFacts;
  truncate(size: number): void;
  /** Waits until the disk has everything, if it can tell. */
  sync(): void;
  /** False if another process has the lock, which lasts until closing. */
  tryLock?(): boolean;
  close(): void;
}

/** Every method but the first two may throw a `HostError`. */
export interface Disk {
  /** Whether the runtime permits this, without asking anyone. */
  mayRead(path: string): boolean;
  mayWrite(path: string): boolean;
  open(path: string, options: OpenOptions): Handle;
  /** For a named pipe or a device. */
  openPipe(path: string, options: OpenOptions): Promise<Pipe>;
  stat(path: string): FileFacts;
  lstat(path: string): FileFacts;
  readLink(path: string): string;
  realPath(path: string): string;
  currentFolder(): string;
  temporaryFolder(): string;
  chmod(path: string, mode: number): void;
  rename(from: string, to: string): void;
  remove(path: string): void;
  list(path: string): Iterable<string>;
  /** Makes the folders that lead to it too. */
  makeFolder(path: string): void;
}

/** Undefined if there is nothing to be seen. It never prompts for permission. */
export function peek(disk: Disk, path: string, call: "stat" | "lstat"): FileFacts | undefined {
  return disk.mayRead(path) ? ignoringErrors(() => disk[call](path)) : undefined;
}

/** Opens a file, for reading as well if that is allowed. */
export function openReadably(disk: Disk, path: string, options: OpenOptions): [Handle, boolean] {
  const readable = disk.mayRead(path) && disk.mayWrite(path)
    ? ignoringErrors(() => disk.open(path, { ...options, read: true }))
    : undefined;
  return [readable ?? disk.open(path, options), readable !== undefined];
}
