/** The files of one test: its own in memory, in front of whatever it is granted of the disk. */
import {
  type Files,
  HostError,
  type OpenMode,
  type Pipe,
  type RandomAccessFile,
} from "../host/host.ts";
import { MemoryFiles } from "../host/memory_files.ts";

export class TestFiles implements Files {
  readonly #disk: Files;
  readonly #supplied: ReadonlyMap<string, Uint8Array>;
  readonly #capacity: number;
  #memory: MemoryFiles;

  /** The disk must refuse what is not granted. `room` is for what the program writes. */
  constructor(disk: Files, supplied: ReadonlyMap<string, Uint8Array>, room: number) {
    this.#disk = disk;
    this.#supplied = supplied;
    this.#capacity = [...supplied.values()].reduce((sum, { length }) => sum + length, room);
    this.#memory = this.#fresh();
  }

  #fresh(): MemoryFiles {
    const memory = new MemoryFiles(this.#capacity);
    for (const [path, bytes] of this.#supplied) memory.replace(path, bytes);
    return memory;
  }

  /** Goes back to just the files that were supplied. */
  reset(): void {
    this.#memory = this.#fresh();
  }

  #at<Result>(path: string, action: (files: Files) => Result): Result {
    if (this.#memory.isReadable(path)) return action(this.#memory);
    try {
      return action(this.#disk);
    } catch (error) {
      if (!(error instanceof HostError) || error.kind !== "refused") throw error;
      return action(this.#memory);
    }
  }

  open(path: string, mode: OpenMode): RandomAccessFile | Promise<Pipe> {
    return this.#at(path, (files) => files.open(path, mode));
  }

  isReadable(path: string): boolean {
    return this.#at(path, (files) => files.isReadable(path));
  }

  mayRead(): boolean {
    return true;
  }

  remove(path: string): void {
    this.#at(path, (files) => files.remove(path));
  }

  replacing(path: string, chunks: readonly Uint8Array[]): Iterable<void> | Promise<Pipe> {
    return this.#at(path, (files) => files.replacing(path, chunks));
  }

  rename(from: string, to: string): void {
    this.#at(from, (files) => files.rename(from, to));
  }

  isFolder(path: string): boolean {
    return this.#memory.isFolder(path) || this.#at(path, (files) => files.isFolder(path));
  }

  list(path: string): Iterable<string> {
    if (!this.#memory.isFolder(path)) return this.#at(path, (files) => files.list(path));
    const isOnDisk = this.#disk.mayRead(path) && this.#disk.isFolder(path);
    return new Set([...this.#memory.list(path), ...isOnDisk ? this.#disk.list(path) : []]);
  }

  makeFolder(path: string): void {
    this.#at(path, (files) => files.makeFolder(path));
  }
}
