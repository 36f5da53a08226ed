/** Everything that the interpreter needs from the outside world. */
import type { TerminalInput } from "./terminal.ts";

/** A failure outside Logo. The message is the system's reason, or the flag that is lacking. */
export class HostError extends Error {
  /** `absent`: there is no file at that path. `refused`: a permission was not granted. */
  constructor(readonly kind: "absent" | "refused" | "failed", message: string) {
    super(message);
  }
}

export function refusal(access: "read" | "write" | "run" | "env"): HostError {
  return new HostError("refused", `permission is needed (--allow-${access})`);
}

/** Gives undefined if the action fails. */
export function ignoringErrors<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export type OpenMode = "read" | "write" | "append" | "update";

export interface RandomAccessFile {
  /** Gives the number of bytes read, which is 0 at the end. */
  read(into: Uint8Array, position: number): number;
  /** Writes every byte, or throws. */
  write(bytes: Uint8Array, position: number): void;
  /** For mode `append`: writes at the end in one step, whoever else is writing there. */
  append(bytes: Uint8Array): void;
  size(): number;
  close(): void;
}

export interface ByteSource {
  /** Gives null at the end. */
  read(): Promise<Uint8Array | null>;
}

/** Where printed text goes. */
export interface Sink {
  (text: string): void;
  /** The same, but never blocks. Tells whether the writer should now wait for `drained`. */
  queue?(text: string): boolean;
  /** Takes bytes that need not be text, and last only for the call. It may answer as `queue` does. */
  bytes?(bytes: Uint8Array): boolean | void;
  /** As for a {@link Pipe}. */
  drained?(): Promise<void> | undefined;
}

/** A named pipe or a device. */
export interface Pipe extends ByteSource {
  /** Never blocks: a copy of what the reader has no room for is kept until it has. */
  write(bytes: Uint8Array): void;
  /** Settles when all that was kept has gone. Undefined if nothing is being kept. */
  drained(): Promise<void> | undefined;
  /** For a terminal, whose keys are then read through this and not as bytes. */
  openKeys?(): TerminalInput;
  /** Takes effect once all that was kept has gone. */
  close(): void;
}

/** Every method may throw a {@link HostError}. */
export interface Files {
  /** Opening a pipe waits for its other end. */
  open(path: string, mode: OpenMode): RandomAccessFile | Promise<Pipe>;
  /** Whether there is a file, not a folder, that could be opened for reading. */
  isReadable(path: string): boolean;
  /** Whether looking at this path is permitted, without asking anyone. */
  mayRead(path: string): boolean;
  remove(path: string): void;
  /**
   * Gives the steps of writing a whole file, each of them short. If one fails, or they are given
   * up, any old file is left as it was. A pipe or device is only opened.
   */
  replacing(path: string, chunks: readonly Uint8Array[]): Iterable<void> | Promise<Pipe>;
  /** Replaces any file at `to`. */
  rename(from: string, to: string): void;
  isFolder(path: string): boolean;
  /** The names in a folder, in any order. */
  list(path: string): Iterable<string>;
  /** Makes the folders that lead to it too. It may be there already. */
  makeFolder(path: string): void;
  /** The absolute path without links, where files have one and it may be known. */
  realPath?(path: string): string | undefined;
}

export interface Finished {
  readonly output: Uint8Array;
  /** Its standard error, if that was captured. */
  readonly errors?: Uint8Array;
  /** As a shell gives it: 128 plus the number, if a signal ended the program. */
  readonly status: number;
}

/** What a program is given in place of Logo's own standard input, folder and standard error. */
export interface Launch {
  readonly input?: Uint8Array | undefined;
  readonly folder?: string | undefined;
  readonly capturesErrors?: boolean;
}

export interface Programs {
  /** Runs a command with /bin/sh. It is stopped after `mostBytes` of output. */
  shell(command: string, mostBytes: number, signal: AbortSignal): Promise<Finished>;
  /** The same for a program and its arguments, which no shell reads. */
  run(
    words: readonly string[],
    mostBytes: number,
    signal: AbortSignal,
    launch?: Launch,
  ): Promise<Finished>;
  /** Runs an editor, which may come with arguments, and gives its exit status. */
  edit(editor: string, path: string, signal: AbortSignal): Promise<number>;
}

export interface Clock {
  /** Milliseconds since 1970. */
  now(): number;
  /** Resolves early if the signal aborts. */
  sleep(milliseconds: number, signal: AbortSignal): Promise<void>;
  /** Lets timers, signals and input be handled. */
  nextTurn(): Promise<void>;
}

export interface Memory {
  /** Bytes that the process can still take, if the system tells. */
  available?(): number | undefined;
  /** Bytes of heap in use, garbage included. A browser does not tell. */
  used(): number | undefined;
  collect(): void;
}

/** A file that comes with Parley. */
export type Asset = "rasterizer" | "font";

export interface Host {
  readonly files: Files;
  readonly programs: Programs;
  readonly clock: Clock;
  readonly memory: Memory;
  asset(name: Asset): Promise<Uint8Array>;
  /** A setting of Parley's own. Undefined if the variable is unset, empty, or may not be read. */
  environment(name: string): string | undefined;
  /** Puts a hint in other words, where the command's flags would mean nothing. */
  rephrase?(hint: string): string;
  /** A variable that the program asks for. Undefined if it is unset. May throw a refusal. */
  readVariable(name: string): string | undefined;
}

export function totalLength(chunks: readonly Uint8Array[]): number {
  return chunks.reduce((size, chunk) => size + chunk.length, 0);
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(totalLength(chunks));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}
