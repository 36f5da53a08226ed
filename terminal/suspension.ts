/** Ctrl-Z. Left to the system, it would give the shell a terminal that is still set up for Logo. */
import { standardError, standardOutput } from "../lib/host/deno/host.ts";
import { ignoringErrors, isGranted } from "../lib/host/deno/errors.ts";
import { onSignal } from "../lib/host/deno/signals.ts";
import { untilAborted } from "../lib/streams/input.ts";

/** Restores the terminal, and gives a function that sets it up again. */
type Lend = () => () => void;

/** Restoring the terminal takes no time, unless the process was stopped in the middle of it. */
const LONGEST_RESTORE = 100;
const LONGEST_SENDING = 500;
const SECOND_PRESS_PATIENCE = 3000;

/** Before version 2.9, Deno needs leave to run programs even for a signal to itself. */
function canStopItself(): boolean {
  const [major, minor] = Deno.version.deno.split(".").map(Number);
  return major > 2 || minor >= 9 || isGranted({ name: "run" });
}

/** The sequences that restore the terminal may be queued behind printed text. */
export async function outputSent(): Promise<void> {
  const wait = standardOutput.drained()?.catch(() => {});
  if (wait !== undefined) await untilAborted(wait, AbortSignal.timeout(LONGEST_SENDING));
}

async function stop(lend: Lend): Promise<void> {
  const started = Date.now();
  const takeBack = lend();
  try {
    if (Date.now() - started >= LONGEST_RESTORE) return;
    await outputSent();
    Deno.kill(Deno.pid, "SIGSTOP");
  } finally {
    takeBack();
  }
}

export function handleSuspension(lend: Lend): void {
  const stopListening = onSignal("SIGTSTP", () => {
    if (canStopItself()) return void stop(lend).catch(() => {});
    const takeBack = lend();
    stopListening();
    standardError("\nPress Ctrl-Z again to suspend Logo.\n");
    setTimeout(() => {
      handleSuspension(lend);
      ignoringErrors(takeBack);
    }, SECOND_PRESS_PATIENCE);
  });
}
