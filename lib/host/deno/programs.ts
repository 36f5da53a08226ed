/** Child processes. Users' text reaches the shell as a command only through SHELL and SETEDITOR. */
import { clock } from "./clock.ts";
import { isGranted, rethrow, toHostError } from "./errors.ts";
import { signalsToKeepIgnored } from "./signals.ts";
import {
  concatenate,
  type Finished,
  HostError,
  ignoringErrors,
  type Launch,
  type Programs,
} from "../host.ts";
import { IS_WINDOWS } from "../std.ts";

/** SIGHUP, SIGINT and SIGTERM. */
const SHARED_SIGNALS = [1, 2, 15];
const SIGNAL_DELAY = 200;

// A child shares our process group, so that it can use the terminal. Stopping it therefore means
// finding its descendants, which would otherwise run on and hold the output pipe open.
const STOP_TREE = `stop() {
  kill -STOP "$1"
  for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do stop "$child"; done
  kill -TERM "$1"
  kill -CONT "$1"
}
stop "$1"`;

/** The words of a command that ends a process and its descendants. */
export function stopCommand(pid: number): string[] {
  return IS_WINDOWS
    ? ["taskkill.exe", "/f", "/t", "/pid", `${pid}`]
    : ["/bin/sh", "-c", STOP_TREE, "sh", `${pid}`];
}

function stop(child: Deno.ChildProcess): void {
  const [program, ...args] = stopCommand(child.pid);
  ignoringErrors(() => new Deno.Command(program, { args, stdin: "null" }).outputSync());
  ignoringErrors(() => child.kill());
}

export function notFound(): HostError {
  return new HostError("absent", "There is no such program");
}

export function noFolder(folder: string): HostError {
  return new HostError("absent", `There is no folder ${folder} to run it in`);
}

/** Only a shell can start a program with a signal ignored. It reads none of the words. */
function keepingSignalsIgnored(words: readonly string[], cwd?: string | URL): readonly string[] {
  const names = signalsToKeepIgnored().map((signal) => signal.slice("SIG".length));
  if (names.length === 0) return words;
  const args = ["-c", 'command -v -- "$1"', "sh", words[0]];
  if (words[0] !== "/bin/sh" && !new Deno.Command("/bin/sh", { args, cwd }).outputSync().success) {
    throw notFound();
  }
  return ["/bin/sh", "-c", `trap '' ${names.join(" ")}; exec "$@"`, "sh", ...words];
}

function spawn(words: readonly string[], options: Deno.CommandOptions): Deno.ChildProcess {
  if (words.some((word) => word.includes("\0"))) {
    throw new HostError("failed", "A command cannot hold character 0");
  }
  try {
    const [program, ...args] = keepingSignalsIgnored(words, options.cwd);
    return new Deno.Command(program, { ...options, args }).spawn();
  } catch (error) {
    if (/No such cwd|cwd is not a directory/.test(`${error}`)) throw noFolder(`${options.cwd}`);
    if (error instanceof Deno.errors.NotFound) throw notFound();
    const { kind, message } = toHostError(error);
    throw new HostError(kind, message.replace(/^Failed to spawn '.*': /s, ""));
  }
}

function spawnShell(
  script: string,
  options: Deno.CommandOptions,
  file?: string,
): Deno.ChildProcess {
  if (IS_WINDOWS) {
    const line = `"${script}${file === undefined ? "" : ' "%LOGO_FILE%"'}"`;
    const env = { ...options.env, LOGO_FILE: file ?? "" };
    return spawn(["cmd.exe", "/d", "/s", "/c", line], {
      ...options,
      env,
      windowsRawArguments: true,
    });
  }
  const args = file === undefined ? [script] : [`${script} "$1"`, "sh", file];
  return spawn(["/bin/sh", "-c", ...args], options);
}

async function supervise(
  start: () => Deno.ChildProcess,
  signal: AbortSignal,
  read: (child: Deno.ChildProcess) => Promise<Omit<Finished, "status">>,
): Promise<Finished> {
  signal.throwIfAborted();
  const child = start();
  // Once a child has ended, its number may be given to another process.
  let isRunning = true;
  const ending = child.status.finally(() => isRunning = false);
  const abort = (): void => void (isRunning && stop(child));
  signal.addEventListener("abort", abort);
  try {
    const [written, status] = await Promise.all([read(child), ending]).catch(rethrow);
    // Such a signal reaches the child and Logo alike, and the program must not go on in between.
    if (SHARED_SIGNALS.includes(status.code - 128)) await clock.sleep(SIGNAL_DELAY, signal);
    return { ...written, status: status.code };
  } finally {
    signal.removeEventListener("abort", abort);
  }
}

async function readAll(
  child: Deno.ChildProcess,
  stream: ReadableStream<Uint8Array>,
  mostBytes: number,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    if ((size += chunk.length) <= mostBytes) continue;
    stop(child);
    break;
  }
  return concatenate(chunks);
}

/** Writes and reads all at once, since a child may wait on any of its three pipes. */
async function converse(
  child: Deno.ChildProcess,
  mostBytes: number,
  { input, capturesErrors }: Launch = {},
): Promise<Omit<Finished, "status">> {
  if (input !== undefined) {
    const writer = child.stdin.getWriter();
    // A child need not read all of its input.
    writer.write(input).then(() => writer.close()).catch(() => {});
  }
  const [output, errors] = await Promise.all([
    readAll(child, child.stdout, mostBytes),
    capturesErrors ? readAll(child, child.stderr, mostBytes) : undefined,
  ]);
  return { output, errors };
}

function namesFile(path: string): boolean {
  return isGranted({ name: "read", path }) &&
    ignoringErrors(() => Deno.statSync(path).isFile) === true;
}

export function denoPrograms(stdin: "inherit" | "null", env: Record<string, string>): Programs {
  const heard = { stdin, stdout: "piped", stderr: "inherit", env } as const;
  const seen = { ...heard, stdout: "inherit" } as const;
  return {
    shell: (command, mostBytes, signal) =>
      supervise(() => spawnShell(command, heard), signal, (child) => converse(child, mostBytes)),

    run(words, mostBytes, signal, launch = {}): Promise<Finished> {
      const options: Deno.CommandOptions = {
        ...heard,
        cwd: launch.folder,
        stdin: launch.input === undefined ? stdin : "piped",
        stderr: launch.capturesErrors ? "piped" : "inherit",
      };
      return supervise(
        () => spawn(words, options),
        signal,
        (child) => converse(child, mostBytes, launch),
      );
    },

    async edit(editor, path, signal): Promise<number> {
      const file = path.startsWith("-") ? `./${path}` : path;
      const start = (): Deno.ChildProcess =>
        /[\\/].* | .*[\\/]/.test(editor) && namesFile(editor)
          ? spawn([editor, file], seen)
          : spawnShell(editor, seen, file);
      return (await supervise(start, signal, () => Promise.resolve({ output: new Uint8Array() })))
        .status;
    },
  };
}
