/** The command's terminal: Deno's standard streams, with their signals and the history file. */
import type { HistoryStore } from "../../terminal/editor/history.ts";
import { Terminal } from "../../terminal/terminal.ts";
import { isGranted } from "../host/deno/errors.ts";
import { environment, homeFolder, standardError, standardOutput } from "../host/deno/host.ts";
import { onSignal } from "../host/deno/signals.ts";
import { denoTerminal } from "../host/deno/terminal.ts";
import { ignoringErrors } from "../host/host.ts";
import type { Machine } from "../machine/machine.ts";
import { untilAborted } from "../streams/input.ts";

export { runPrompt } from "../../terminal/prompt.ts";

/** What a shell reports of a program that Ctrl-\ ended. */
const QUIT = 131;

/** Restoring the terminal takes no time, unless the process was stopped in the middle of it. */
const LONGEST_RESTORE = 100;
const LONGEST_SENDING = 500;
const SECOND_PRESS_TIMEOUT = 3000;

const MOST_HISTORY_ENTRIES = 2000;
/** The file has an entry on each line, with Unicode's line separator for the breaks within one. */
const INNER_BREAK = "\u2028";

export function historyPath(): string | undefined {
  const home = homeFolder();
  return environment("LOGO_HISTORY") ?? (home && `${home}/.logo_history`);
}

/** Without a path, or the permission to use it, entries last for this run only. */
export function historyFile(): HistoryStore | undefined {
  const path = historyPath();
  if (!path || !isGranted({ name: "read", path }) || !isGranted({ name: "write", path })) return;
  const write = (entries: readonly string[], append: boolean): void => {
    const text = entries.map((entry) => `${entry.replaceAll("\n", INNER_BREAK)}\n`).join("");
    ignoringErrors(() => Deno.writeTextFileSync(path, text, { append, mode: 0o600 }));
  };
  return {
    load(): string[] {
      const stored = ignoringErrors(() => Deno.readTextFileSync(path))?.split(/\r?\n/) ?? [];
      const entries = stored.filter((line) => line !== "").slice(-MOST_HISTORY_ENTRIES)
        .map((line) => line.replaceAll(INNER_BREAK, "\n"));
      if (stored.length > MOST_HISTORY_ENTRIES * 2) write(entries, false);
      return entries;
    },
    // Appending at once keeps the entries of two Logos side by side, or of one that is killed.
    append: (entry) => write([entry], true),
  };
}

/** Before version 2.9, Deno needs leave to run programs even for a signal to itself. */
function canStopItself(): boolean {
  const [major, minor] = Deno.version.deno.split(".").map(Number);
  return major > 2 || minor >= 9 || isGranted({ name: "run" });
}

/** The sequences that restore the terminal may be queued behind printed text. */
async function outputSent(): Promise<void> {
  const wait = standardOutput.drained()?.catch(() => {});
  if (wait !== undefined) await untilAborted(wait, AbortSignal.timeout(LONGEST_SENDING));
}

async function suspend(terminal: Terminal): Promise<void> {
  const started = Date.now();
  const takeBack = terminal.lend();
  try {
    if (Date.now() - started >= LONGEST_RESTORE) return;
    await outputSent();
    Deno.kill(Deno.pid, "SIGSTOP");
  } finally {
    takeBack();
  }
}

/** Ctrl-Z. Left to the system, it would give the shell a terminal that is still set up for Logo. */
function handleSuspension(terminal: Terminal): void {
  const stopListening = onSignal("SIGTSTP", () => {
    if (canStopItself()) return void suspend(terminal).catch(() => {});
    const takeBack = terminal.lend();
    stopListening();
    standardError("\nPress Ctrl-Z again to suspend Logo.\n");
    setTimeout(() => {
      handleSuspension(terminal);
      ignoringErrors(takeBack);
    }, SECOND_PRESS_TIMEOUT);
  });
}

export function openTerminal(
  m: Machine,
  options: { keepsHistory: boolean; showsDrawing: boolean; onInterrupt: () => void },
): Terminal {
  const device = denoTerminal();
  const history = options.keepsHistory ? historyFile() : undefined;
  const terminal = new Terminal(m, device, { ...options, history });
  onSignal("SIGWINCH", () => terminal.resized());
  onSignal("SIGQUIT", () => {
    if (device.input !== undefined) return terminal.pause();
    terminal.lend();
    outputSent().then(() => Deno.exit(QUIT));
  });
  handleSuspension(terminal);
  for (const crash of ["error", "unhandledrejection"]) {
    addEventListener(crash, () => void terminal.lend());
  }
  return terminal;
}
