/**
 * Writing every byte exactly once, to something that may take only some of them or none.
 *
 * `Deno.stdout` needs special care. It is Rust's line buffer, flushed after each write, and in
 * non-blocking mode the flush can fail with WouldBlock after an unknown number of the bytes have
 * been taken. So it is given only pieces whose fate is known:
 *
 * - Whole lines, so few that the system takes all of them or none. After WouldBlock, none.
 * - A long piece with no newline, which bypasses the buffer. After WouldBlock, none.
 * - A short piece with no newline, which goes into the buffer. After WouldBlock it is all there,
 *   and empty writes flush it.
 */
import { meansTryAgain } from "./errors.ts";
import { HostError } from "../host.ts";

export interface Writer {
  write(bytes: Uint8Array): Promise<number>;
  writeSync(bytes: Uint8Array): number;
}

/** Yields each write to try, and is told how many bytes it took, or undefined for WouldBlock. */
export type Plan = Generator<Uint8Array, void, number | undefined>;

const LINE_FEED = 10;
/** Rust's buffer holds 1024 bytes. */
const [SURELY_BUFFERED, SURELY_UNBUFFERED] = [1000, 8192];
const LONGEST_PIECE = 1 << 16;
const LONGEST_PAUSE = 20;

function progress(count: number | undefined): number {
  if (count === 0) throw new HostError("failed", "Nothing could be written");
  return count ?? 0;
}

export function* plainly(bytes: Uint8Array): Plan {
  for (let done = 0; done < bytes.length;) {
    done += progress(yield done === 0 ? bytes : bytes.subarray(done));
  }
}

/** `atomic` is the most bytes that the system is sure not to divide. */
export function* throughLineBuffer(bytes: Uint8Array, atomic: number): Plan {
  for (let done = 0; done < bytes.length;) {
    const rest = bytes.subarray(done, done + LONGEST_PIECE);
    const lines = rest.lastIndexOf(LINE_FEED, atomic - 1) + 1;
    const newline = lines > 0 ? 0 : rest.indexOf(LINE_FEED);
    const length = lines || (newline < 0 ? rest.length : newline);
    if (lines > 0 || length >= SURELY_UNBUFFERED) {
      done += progress(yield rest.subarray(0, length));
      continue;
    }
    const piece = rest.subarray(0, Math.min(length, SURELY_BUFFERED));
    let count = yield piece;
    if (count !== undefined) done += progress(count);
    else {
      while (count === undefined) count = yield new Uint8Array();
      done += piece.length;
    }
  }
}

function orTryAgain(error: unknown): undefined {
  if (!meansTryAgain(error)) throw error;
}

export function writeNow(to: Pick<Writer, "writeSync">, plan: Plan): void {
  for (let step = plan.next(); !step.done;) {
    let count;
    try {
      count = to.writeSync(step.value);
    } catch (error) {
      orTryAgain(error);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
    step = plan.next(count);
  }
}

/** The wait after a read or write that would have blocked. Deno cannot tell when it no longer would. */
export function pause(failures: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.min(failures - 1, LONGEST_PAUSE)));
}

export async function writeInBackground(to: Pick<Writer, "write">, plan: Plan): Promise<void> {
  for (let step = plan.next(), failures = 0; !step.done;) {
    const count = await to.write(step.value).catch(orTryAgain);
    failures = count === undefined ? failures + 1 : 0;
    if (failures > 0) await pause(failures);
    step = plan.next(count);
  }
}
