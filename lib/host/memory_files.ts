import { type Files, HostError, type OpenMode, type RandomAccessFile } from "./host.ts";

interface Stored {
  bytes: Uint8Array;
  size: number;
}

function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** What each file is counted as, beside its contents, so that empty ones are limited too. */
const OVERHEAD = 256;

/** A file system in memory. A folder exists wherever a file's path needs one. */
export class MemoryFiles implements Files {
  readonly #files = new Map<string, Stored>();
  readonly #capacity: number;
  #used = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  #claim(bytes: number): void {
    if (this.#used + bytes > this.#capacity) {
      throw new HostError("failed", "No space left on device");
    }
    this.#used += bytes;
  }

  open(path: string, mode: OpenMode): RandomAccessFile {
    const name = normalize(path);
    if (name === "") throw new HostError("absent", "Is a directory");
    if (!this.#files.has(name) && mode !== "read") this.replace(name, new Uint8Array());
    const file = this.#files.get(name);
    if (file === undefined) throw new HostError("absent", "No such file or directory");
    if (mode === "write") {
      this.#used -= file.size;
      Object.assign(file, { bytes: new Uint8Array(), size: 0 });
    }
    return {
      read(into, position): number {
        const part = file.bytes.subarray(position, Math.min(position + into.length, file.size));
        into.set(part);
        return part.length;
      },
      write: (bytes, position) => this.#write(file, bytes, position),
      size: () => file.size,
      close: () => {},
    };
  }

  #write(file: Stored, bytes: Uint8Array, position: number): void {
    const size = Math.max(file.size, position + bytes.length);
    this.#claim(size - file.size);
    if (size > file.bytes.length) {
      const grown = new Uint8Array(Math.min(Math.ceil(size * 1.5), this.#capacity));
      grown.set(file.bytes);
      file.bytes = grown;
    }
    file.bytes.set(bytes, position);
    file.size = size;
  }

  isReadable(path: string): boolean {
    return this.#files.has(normalize(path));
  }

  mayRead(): boolean {
    return true;
  }

  remove(path: string): void {
    const name = normalize(path);
    const file = this.#files.get(name);
    if (file === undefined) throw new HostError("absent", "No such file or directory");
    this.#used -= file.size + OVERHEAD + name.length;
    this.#files.delete(name);
  }

  replace(path: string, bytes: Uint8Array): void {
    const name = normalize(path);
    this.#claim(bytes.length - (this.#files.get(name)?.size ?? -(OVERHEAD + name.length)));
    this.#files.set(name, { bytes: bytes.slice(), size: bytes.length });
  }

  contents(path: string): Uint8Array | undefined {
    const file = this.#files.get(normalize(path));
    return file?.bytes.slice(0, file.size);
  }

  paths(): string[] {
    return [...this.#files.keys()].sort();
  }
}
