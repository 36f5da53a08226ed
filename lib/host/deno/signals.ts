/** Signals, of which those that were ignored at the start, as by `nohup`, must stay ignored. */
import { isGranted } from "./errors.ts";
import { ignoringErrors } from "../host.ts";

/** The numbers are Linux's. */
const IGNORABLE: ReadonlyMap<Deno.Signal, number> = new Map([
  ["SIGHUP", 1],
  ["SIGINT", 2],
  ["SIGQUIT", 3],
  ["SIGTERM", 15],
  ["SIGTSTP", 20],
]);

/** A shell cannot trap a signal that it started out ignoring. */
const ASK_SHELL = `for name in HUP INT QUIT TERM; do
  caught=; trap caught=yes $name; kill -s $name $$; [ -n "$caught" ] || echo SIG$name
done`;

let ignored: readonly Deno.Signal[] | undefined;

function askLinux(): Deno.Signal[] | undefined {
  const path = "/proc/self/status";
  if (Deno.build.os !== "linux" || !isGranted({ name: "read", path })) return undefined;
  const digits = /^SigIgn:\s*\w*(\w{7})$/m.exec(Deno.readTextFileSync(path))?.[1];
  if (digits === undefined) return undefined;
  const mask = parseInt(digits, 16);
  return [...IGNORABLE].filter(([, number]) => mask >> number - 1 & 1).map(([name]) => name);
}

export function askShell(): Deno.Signal[] {
  const { stdout } = new Deno.Command("/bin/sh", { args: ["-c", ASK_SHELL] }).outputSync();
  const names = new TextDecoder().decode(stdout).split("\n");
  return [...IGNORABLE.keys()].filter((name) => names.includes(name));
}

function findIgnored(): Deno.Signal[] {
  // Asking takes time, and neither `nohup` nor a script's `&` leaves both streams at a terminal.
  const mayAskShell = Deno.build.os !== "windows" && isGranted({ name: "run" }) &&
    !(Deno.stdin.isTerminal() && Deno.stdout.isTerminal());
  return ignoringErrors(askLinux) ?? (mayAskShell && ignoringErrors(askShell) || []);
}

/** Listening hides that a signal was ignored, from children too, so they have to be told. */
export function signalsToKeepIgnored(): readonly Deno.Signal[] {
  return ignored ?? [];
}

/**
 * Gives a function that stops listening. Windows lacks most signals, and a terminal that has hung
 * up fails whatever a handler tries, so nothing here can fail.
 */
export function onSignal(signal: Deno.Signal, handle: () => void): () => void {
  ignored ??= findIgnored();
  // With its first listener Deno takes over several signals, and dies of those that have none.
  const listener = ignored.includes(signal) ? (): void => {} : (): void => ignoringErrors(handle);
  ignoringErrors(() => Deno.addSignalListener(signal, listener));
  return () => ignoringErrors(() => Deno.removeSignalListener(signal, listener));
}
