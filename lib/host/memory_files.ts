import {
  type Files,
  HostError,
  type OpenMode,
  type RandomAccessFile,
  totalLength,
} from "./host.ts";
import { normalizePosix } from "./std.ts";

interface Stored {
  bytes: Uint8Array;
  size: number;
}

/** The root is the empty name. */
function normalize(path: string): string {
  return normalizePosix(`/${path}`).replace(/^\/|\/$/g, "");
}

function absent(): HostError {
  return new HostError("absent", "No such file or directory");
}

/** What each file is counted as, beside its contents, so that empty ones are limited too. */
const OVERHEAD = 256;
/** Bytes copied without a pause. */
const STEP = 1 << 22;

/** A file system in memory. A folder exists wherever a file's path needs one. */
export class MemoryFiles implements Files {
  /** Is told the path of a file that has been made, written to or removed. */
  onChange: ((path: string) => void) | undefined;
  readonly #files = new Map<string, Stored>();
  /** Those that were made on purpose, and so may be empty. */
  readonly #folders = new Set<string>([""]);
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
    if (this.#folders.has(name)) throw new HostError("absent", "Is a directory");
    if (!this.#files.has(name) && mode !== "read") this.replace(name, new Uint8Array());
    const file = this.#files.get(name);
    if (file === undefined) throw absent();
    if (mode === "write") {
      this.#used -= file.size;
      Object.assign(file, { bytes: new Uint8Array(), size: 0 });
      this.onChange?.(name);
    }
    return {
      read(into, position): number {
        const part = file.bytes.subarray(position, Math.min(position + into.length, file.size));
        into.set(part);
        return part.length;
      },
      write: (bytes, position) => this.#write(name, file, bytes, position),
      append: (bytes) => this.#write(name, file, bytes, file.size),
      size: () => file.size,
      close: () => {},
    };
  }

  #write(name: string, file: Stored, bytes: Uint8Array, position: number): void {
    const size = Math.max(file.size, position + bytes.length);
    this.#claim(size - file.size);
    if (size > file.bytes.length) {
      const grown = new Uint8Array(Math.min(Math.ceil(size * 1.5), this.#capacity));
      grown.set(file.bytes);
      file.bytes = grown;
    }
    file.bytes.set(bytes, position);
    file.size = size;
    this.onChange?.(name);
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
    if (file === undefined) throw absent();
    this.#used -= file.size + OVERHEAD + name.length;
    this.#files.delete(name);
    this.onChange?.(name);
  }

  replace(path: string, bytes: Uint8Array): void {
    this.#keep(normalize(path), bytes.slice());
  }

  #keep(name: string, bytes: Uint8Array): void {
    this.#claim(bytes.length - (this.#files.get(name)?.size ?? -(OVERHEAD + name.length)));
    this.#files.set(name, { bytes, size: bytes.length });
    this.onChange?.(name);
  }

  *replacing(path: string, chunks: readonly Uint8Array[]): Iterable<void> {
    if (this.#folders.has(normalize(path))) throw new HostError("absent", "Is a directory");
    const whole = new Uint8Array(totalLength(chunks));
    let size = 0;
    for (const chunk of chunks) {
      for (let start = 0; start < chunk.length; start += STEP) {
        const piece = chunk.subarray(start, start + STEP);
        whole.set(piece, size);
        if (size % STEP + piece.length >= STEP) yield;
        size += piece.length;
      }
    }
    this.#keep(normalize(path), whole);
  }

  /** The files and made folders at any depth in a folder, without its own name. */
  #inside(folder: string): string[] {
    const prefix = folder === "" ? "" : `${folder}/`;
    return [...this.#files.keys(), ...this.#folders]
      .filter((name) => name !== "" && name.startsWith(prefix))
      .map((name) => name.slice(prefix.length));
  }

  rename(from: string, to: string): void {
    const [source, target] = [normalize(from), normalize(to)];
    if (source === target && this.#files.has(source)) return;
    if (this.isFolder(target)) throw new HostError("failed", "Is a directory");
    if (this.#files.has(source)) return this.#move(source, target);
    if (!this.isFolder(source)) throw absent();
    if (this.#files.has(target)) throw new HostError("failed", "Not a directory");
    if (source === "" || target.startsWith(`${source}/`)) {
      throw new HostError("failed", "Invalid argument");
    }
    for (const rest of this.#inside(source)) this.#move(`${source}/${rest}`, `${target}/${rest}`);
    if (this.#folders.has(source)) this.#move(source, target);
  }

  #move(source: string, target: string): void {
    this.#claim(target.length - source.length);
    const file = this.#files.get(source);
    if (this.#files.has(target)) this.remove(target);
    if (file === undefined) this.#folders.add(target);
    else this.#files.set(target, file);
    this.#folders.delete(source);
    this.#files.delete(source);
    this.onChange?.(source);
    this.onChange?.(target);
  }

  isFolder(path: string): boolean {
    const name = normalize(path);
    return this.#folders.has(name) || (!this.#files.has(name) && this.#inside(name).length > 0);
  }

  list(path: string): Iterable<string> {
    if (!this.isFolder(path)) throw absent();
    return new Set(this.#inside(normalize(path)).map((rest) => rest.split("/", 1)[0]));
  }

  makeFolder(path: string): void {
    const name = normalize(path);
    if (this.#files.has(name)) throw new HostError("failed", "File exists");
    if (!this.#folders.has(name)) this.#claim(OVERHEAD + name.length);
    this.#folders.add(name);
  }

  contents(path: string): Uint8Array | undefined {
    const file = this.#files.get(normalize(path));
    return file?.bytes.slice(0, file.size);
  }

  paths(): string[] {
    return [...this.#files.keys()].sort();
  }
}
