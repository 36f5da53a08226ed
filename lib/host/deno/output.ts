/**
 * Standard output and standard error.
 *
 * For an embedder, every write is finished before it returns. In the command, writes to a pipe go
 * on in the background, and so does a program's printing to a terminal. The terminal's own control
 * sequences are written at once if nothing is ahead of them, since modes and signals rely on them.
 */
import { Halt } from "../../data/errors.ts";
import { isGranted, toHostError } from "./errors.ts";
import {
  plainly,
  type Plan,
  throughLineBuffer,
  writeInBackground,
  writeNow,
  type Writer,
} from "./writes.ts";
import { HostError, ignoringErrors, type Sink } from "../host.ts";
import { Outlet, type Send } from "../outlet.ts";

interface Route {
  readonly writer: Writer;
  readonly plan: (bytes: Uint8Array) => Plan;
  /** A file never waits for a reader. */
  readonly kind: "file" | "pipe" | "terminal";
}

/** All of this has still to be shown after Ctrl-C. */
const TERMINAL_BACKLOG = 16384;
const PIPE_BACKLOG = 1 << 20;

const encoder = new TextEncoder();

/** Present once the command has chosen to write in the background. Both streams share it. */
let outlet: Outlet | undefined;
let outputRoute: Route | undefined;

/** The most that a pipe or local socket takes whole, even with the least buffer that it can have. */
function atomicSize(): number {
  return Deno.build.os === "linux" ? 2048 : 512;
}

function kindOf(stream: { isTerminal(): boolean }): Route["kind"] {
  return stream.isTerminal() ? "terminal" : "pipe";
}

function throughDeno(atomic = Deno.stdout.isTerminal() ? 1 : atomicSize()): Route {
  // Windows has no non-blocking mode.
  const plan = Deno.build.os === "windows"
    ? plainly
    : (bytes: Uint8Array): Plan => throughLineBuffer(bytes, atomic);
  return { writer: Deno.stdout, plan, kind: kindOf(Deno.stdout) };
}

/** Opening the stream again gets past the line buffer, where the system lets that be done. */
function quickestRoute(): Route {
  const path = "/dev/stdout";
  if (Deno.build.os === "windows" || !isGranted({ name: "read", path })) return throughDeno();
  const facts = Deno.statSync(path);
  if (facts.isFile) return { writer: Deno.stdout, plan: plainly, kind: "file" };
  if (Deno.build.os === "linux" && facts.isSocket) {
    // A network socket may divide any write. Only a local one has `scm_fds`.
    const details = Deno.readTextFileSync("/proc/self/fdinfo/1");
    const isNonBlocking = (parseInt(/flags:\s*(\d+)/.exec(details)?.[1] ?? "0", 8) & 0o4000) !== 0;
    return throughDeno(isNonBlocking && !details.includes("scm_fds") ? 1 : atomicSize());
  }
  // Opening a named pipe would wait for ever if its reader has gone.
  const isNamedPipe = Deno.build.os === "linux" && facts.isFifo &&
    !Deno.readLinkSync("/proc/self/fd/1").startsWith("pipe:");
  if (isNamedPipe || !isGranted({ name: "write", path })) return throughDeno();
  const kind = facts.isCharDevice && !Deno.stdout.isTerminal() ? "file" : kindOf(Deno.stdout);
  return { writer: Deno.openSync(path, { write: true }), plan: plainly, kind };
}

/**
 * From now on a slow reader does not hold up the event loop, and `drained` has to be awaited.
 * Calling it again gives up whatever is still waiting.
 */
export function writeStandardStreamsInBackground(): void {
  outlet = new Outlet();
  outputRoute ??= ignoringErrors(quickestRoute);
}

function sinkFor(route: () => Route, fail: (error: unknown) => void): Required<Sink> & Sink {
  const send: Send = (bytes) => writeInBackground(route().writer, route().plan(bytes)).catch(fail);
  const write = (bytes: Uint8Array, isUrgent: boolean): void => {
    const { writer, plan, kind } = route();
    const mayWait = kind === "pipe" || (kind === "terminal" && !isUrgent);
    if (outlet !== undefined && (mayWait || outlet.isBusy)) return outlet.add(send, bytes);
    try {
      writeNow(writer, plan(bytes));
    } catch (error) {
      fail(error);
    }
  };
  const isFull = (): boolean =>
    (outlet?.backlog ?? 0) > (route().kind === "terminal" ? TERMINAL_BACKLOG : PIPE_BACKLOG);
  return Object.assign((text: string) => write(encoder.encode(text), true), {
    queue(text: string): boolean {
      write(encoder.encode(text), false);
      return isFull();
    },
    bytes(bytes: Uint8Array): boolean {
      write(bytes, false);
      return isFull();
    },
    drained: () => outlet?.drained(),
  });
}

export const standardOutput: Required<Sink> & Sink = sinkFor(
  () => outputRoute ??= throughDeno(),
  (error) => {
    if (error instanceof Deno.errors.BrokenPipe || error instanceof Deno.errors.ConnectionReset) {
      throw new Halt("closed output");
    }
    throw new HostError("failed", `standard output: ${toHostError(error).message}`);
  },
);

/** There is nowhere to report a failure of this. */
export const standardError: Required<Sink> & Sink = sinkFor(
  () => ({ writer: Deno.stderr, plan: plainly, kind: kindOf(Deno.stderr) }),
  () => {},
);
