/** The things that a program can open: files, pipes, the standard streams and string buffers. */
import { Fault, fileSystemError } from "../data/errors.ts";
import { spendOnText } from "../data/limits.ts";
import { characterCount, offsetOf, withoutStandout } from "../data/words.ts";
import {
  type Files,
  HostError,
  type OpenMode,
  type Pipe,
  type RandomAccessFile,
  totalLength,
} from "../host/host.ts";
import type { TerminalInput } from "../host/terminal.ts";
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import { until } from "../machine/evaluating/routines.ts";
import { decodeAs, encode } from "../streams/encoding.ts";
import { FileStream } from "../streams/file_stream.ts";
import { untilAborted, WRITE_BUFFER_LENGTH } from "../streams/input.ts";
import { PipeInput } from "../streams/pipe_input.ts";
import type { Channel } from "../streams/streams.ts";
import { WriteBuffer } from "../streams/write_buffer.ts";
import type { Cell } from "../workspace/variables.ts";

export type { Channel };

const STANDARD_OUTPUTS = new Map<string, "output" | "error">([["/dev/stdout", "output"], [
  "/dev/stderr",
  "error",
]]);

/** Holds a program back, whenever it gives way, until its readers have caught up. */
export class BackPressure {
  constructor(m: Machine) {
    const { scheduler } = m;
    m.streams.screen.onBacklog = () => scheduler.endSlice();
    scheduler.idleHooks.push(() => {
      const [drained, signal] = [m.streams.drained(), m.execution?.signal];
      return drained && signal && untilAborted(drained, signal);
    });
  }
}

/** Waits until readers have taken all that was flushed, so that any failure shows here. */
export function* catchUp(m: Machine): Routine<void> {
  const drained = m.streams.drained();
  if (drained !== undefined) yield* until(m, drained);
}

/** Error 40. Berkeley's wording is kept exactly where it is enough: when there is no such file. */
export function cannotOpen(name: string, error: unknown): unknown {
  if (!(error instanceof HostError)) return error;
  const message = `I can't open file ${name}`;
  if (error.kind === "absent") return new Fault(40, message, { detail: `${error.message}.` });
  return new Fault(40, `${message}: ${error.message}`);
}

/** Error 18, with the file's name and the system's reason. */
export function fileFailure(name: string, error: unknown): unknown {
  return error instanceof HostError ? fileSystemError(`${name}: ${error.message}`) : error;
}

export function naming<Result>(name: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw fileFailure(name, error);
  }
}

function pipeChannel(
  m: Machine,
  name: string,
  pipe: Pipe,
  mode: OpenMode,
  isExact: boolean,
): Channel {
  m.state(BackPressure);
  const encoding = isExact ? "bytes" : "utf-8";
  const flush = (): void => unwritten.take((bytes) => naming(name, () => pipe.write(bytes)));
  const unwritten: WriteBuffer = new WriteBuffer(0, flush);
  const write = (text: string): void => {
    const bytes = naming(name, () => encode(encoding, withoutStandout(text)));
    m.streams.allowance.writeBytes(bytes, encoding, (part) => unwritten.addBytes(part));
    if (unwritten.count >= WRITE_BUFFER_LENGTH) flush();
  };
  const input = mode === "read" || mode === "update" ? new PipeInput(m, pipe, isExact) : undefined;
  return {
    input,
    output: mode === "read" ? undefined : { write },
    flush,
    drained: () => pipe.drained()?.catch((error) => Promise.reject(fileFailure(name, error))),
    close(): void {
      try {
        flush();
      } finally {
        pipe.close();
      }
    },
  };
}

/** Has the terminal that Logo was started from behave as the keyboard, though input is redirected. */
function* withKeyboard(m: Machine, channel: Channel, keys: TerminalInput): Routine<Channel> {
  const { keyboard } = m.streams;
  const input = keyboard.isInteractive ? keyboard : yield* until(m, m.openKeyboard(m, keys));
  return { ...channel, input, close: () => (keys.setMode("off"), channel.close()) };
}

/** These share Logo's own buffers, so nothing is read twice or written out of order. */
function standardChannel(
  m: Machine,
  path: string,
  mode: OpenMode,
  isExact: boolean,
): Channel | undefined {
  const { keyboard, screen } = m.streams;
  const idle = { isExact, flush: (): void => {}, close: (): void => {} };
  if (mode === "read") return path === "/dev/stdin" ? { ...idle, input: keyboard } : undefined;
  const stream = STANDARD_OUTPUTS.get(path);
  if (stream === undefined) return undefined;
  if (isExact) return { ...idle, output: { write: (text) => screen.writeExact(text, stream) } };
  if (stream === "output") return { ...idle, output: screen };
  return { ...idle, output: { write: (text) => screen.writeError(text) } };
}

interface ChannelOptions {
  /** Whether a character is a byte. */
  readonly isExact?: boolean;
  /** In place of the host's. */
  readonly files?: Pick<Files, "open">;
}

/** `name` is what messages call the file. */
export function* openChannel(
  m: Machine,
  path: string,
  name: string,
  mode: OpenMode,
  { isExact = false, files = m.host.files }: ChannelOptions = {},
): Routine<Channel> {
  const standard = standardChannel(m, path, mode, isExact);
  if (standard !== undefined) return standard;
  try {
    const opened = files.open(path, mode);
    if (opened instanceof Promise) {
      m.streams.flush();
      const pipe = yield* until(m, opened);
      const channel = pipeChannel(m, name, pipe, mode, isExact);
      const isKeyboard = path === "/dev/tty" && channel.input !== undefined && !isExact;
      return isKeyboard && pipe.openKeys
        ? yield* withKeyboard(m, channel, pipe.openKeys())
        : channel;
    }
    const file = new FileStream(
      m,
      {
        read: (into, position) => naming(name, () => opened.read(into, position)),
        write: (bytes, position) => naming(name, () => opened.write(bytes, position)),
        append: (bytes) => naming(name, () => opened.append(bytes)),
        size: () => naming(name, () => opened.size()),
        close: () => naming(name, () => opened.close()),
      },
      mode,
      isExact,
      m.streams.allowance,
    );
    return {
      input: mode === "read" || mode === "update" ? file : undefined,
      output: mode === "read" ? undefined : file,
      file,
      flush: () => file.flush(),
      close: () => file.close(),
    };
  } catch (error) {
    throw cannotOpen(name, error);
  }
}

/** Opens an ordinary file that is small enough for what it holds to be kept in memory. */
export function openWhole(m: Machine, path: string, name: string): RandomAccessFile {
  try {
    const file = m.host.files.open(path, "read");
    if (file instanceof Promise) {
      file.then((pipe) => pipe.close(), () => {});
      throw new HostError("failed", "It is not an ordinary file");
    }
    if (file.size() <= m.limits.memory / 2) return file;
    file.close();
    throw new HostError("failed", "It is too big");
  } catch (error) {
    throw cannotOpen(name, error);
  }
}

export function readFile(m: Machine, path: string, name: string): Uint8Array {
  const file = openWhole(m, path, name);
  try {
    const bytes = new Uint8Array(file.size());
    return bytes.subarray(0, file.read(bytes, 0));
  } catch (error) {
    throw cannotOpen(name, error);
  } finally {
    file.close();
  }
}

/**
 * Writes a whole file. A failure or an interrupt leaves any old one as it was. It is a routine
 * because a big file takes time, and a pipe waits for its reader.
 */
export function* writeFile(
  m: Machine,
  path: string,
  name: string,
  contents: string | Uint8Array | readonly Uint8Array[],
  files: Files = m.host.files,
): Routine<void> {
  const isText = typeof contents === "string";
  const chunks = isText ? [encode("utf-8", contents)] : [contents].flat();
  const standard = standardChannel(m, path, "write", !isText)?.output;
  if (standard !== undefined) {
    if (isText) return standard.write(contents);
    for (const chunk of chunks) {
      standard.write(decodeAs("bytes", chunk));
      yield* catchUp(m);
    }
    return;
  }
  try {
    yield* store(m, path, chunks, files);
  } catch (error) {
    const wasWriting = error instanceof HostError && error.kind === "failed";
    throw wasWriting ? fileFailure(name, error) : cannotOpen(name, error);
  }
}

/** The part of {@link writeFile} that knows no standard streams, and throws the host's errors. */
export function* store(
  m: Machine,
  path: string,
  chunks: readonly Uint8Array[],
  files: Files = m.host.files,
): Routine<void> {
  m.streams.allowance.claim(totalLength(chunks));
  const steps = files.replacing(path, chunks);
  if (!(steps instanceof Promise)) {
    for (const _ of steps) yield* until(m, m.host.clock.nextTurn());
    return;
  }
  const pipe = yield* until(m, steps);
  try {
    for (const chunk of chunks) pipe.write(chunk);
    yield* until(m, Promise.resolve(pipe.drained()));
  } finally {
    pipe.close();
  }
}

/** Collects up to `size` characters, which become a variable's value on closing. */
export function stringBuffer(m: Machine, variable: Cell, size: number): Channel {
  let text = "";
  let room = size;
  const write = (more: string): void => {
    const count = characterCount(more);
    spendOnText(m, text.length + Math.min(more.length, room));
    text += count <= room ? more : more.slice(0, offsetOf(more, room));
    room = Math.max(room - count, 0);
  };
  return { output: { write }, flush: () => {}, close: () => m.assign(variable, text) };
}
