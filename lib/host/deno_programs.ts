/** Child processes. Users' text reaches the shell as a command only through SHELL and SETEDITOR. */
import { clock } from "./deno_clock.ts";
import { ignoringErrors, isGranted, rethrow, translatingErrors } from "./deno_errors.ts";
import { concatenate, type Programs } from "./host.ts";

const SIGNAL_DELAY = 200;
const IS_WINDOWS = Deno.build.os === "windows";

// A child shares our process group, so that it can use the terminal. Stopping it therefore means
// finding its descendants, which would otherwise run on and hold the output pipe open.
const STOP_TREE = `stop() {
  kill -STOP "$1"
  for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do stop "$child"; done
  kill -TERM "$1"
  kill -CONT "$1"
}
stop "$1"`;

function stop(child: Deno.ChildProcess): void {
  if (!IS_WINDOWS) {
    const args = ["-c", STOP_TREE, "sh", `${child.pid}`];
    ignoringErrors(() => new Deno.Command("/bin/sh", { args, stdin: "null" }).outputSync());
  }
  ignoringErrors(() => child.kill());
}

async function supervise<Result>(
  command: Deno.Command,
  signal: AbortSignal,
  finish: (child: Deno.ChildProcess) => Promise<Result>,
): Promise<Result> {
  const child = translatingErrors(() => command.spawn());
  const abort = (): void => stop(child);
  signal.addEventListener("abort", abort);
  try {
    const result = await finish(child).catch(rethrow);
    const status = await child.status;
    // Ctrl-C reaches the child and Logo alike, and the program must not go on in between.
    if (status.signal === "SIGINT" || status.code === 130) await clock.sleep(SIGNAL_DELAY, signal);
    return result;
  } finally {
    signal.removeEventListener("abort", abort);
  }
}

function shellCommand(script: string, options: Deno.CommandOptions, file?: string): Deno.Command {
  if (IS_WINDOWS) {
    const args = ["/d", "/s", "/c", `"${script}${file === undefined ? "" : ' "%LOGO_FILE%"'}"`];
    const env = { LOGO_FILE: file ?? "" };
    return new Deno.Command("cmd.exe", { ...options, args, env, windowsRawArguments: true });
  }
  const args = file === undefined ? ["-c", script] : ["-c", `${script} "$1"`, "sh", file];
  return new Deno.Command("/bin/sh", { ...options, args });
}

function namesFile(path: string): boolean {
  return isGranted({ name: "read", path }) &&
    ignoringErrors(() => Deno.statSync(path).isFile) === true;
}

/** `stdin` says whether SHELL's commands may read this process's standard input. */
export function denoPrograms(stdin: "inherit" | "null"): Programs {
  return {
    shell(command, mostBytes, signal): Promise<Uint8Array> {
      const options = { stdin, stdout: "piped", stderr: "inherit" } as const;
      return supervise(shellCommand(command, options), signal, async (child) => {
        const chunks: Uint8Array[] = [];
        let size = 0;
        for await (const chunk of child.stdout) {
          chunks.push(chunk);
          if ((size += chunk.length) <= mostBytes) continue;
          stop(child);
          break;
        }
        return concatenate(chunks);
      });
    },

    edit(editor, path, signal): Promise<number> {
      const options = { stdin, stdout: "inherit", stderr: "inherit" } as const;
      const file = path.startsWith("-") ? `./${path}` : path;
      const command = /[\\/].* | .*[\\/]/.test(editor) && namesFile(editor)
        ? new Deno.Command(editor, { ...options, args: [file] })
        : shellCommand(editor, options, file);
      return supervise(command, signal, async (child) => (await child.status).code);
    },
  };
}
