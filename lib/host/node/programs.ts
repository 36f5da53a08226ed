/** Child processes, through Node. Users' text reaches the shell only by SHELL and SETEDITOR. */
import type { SpawnOptions } from "node:child_process";
import { stopCommand } from "../deno/programs.ts";
import { concatenate, type Finished, HostError, type Programs } from "../host.ts";
import { builtin, nodeProcess } from "./builtins.ts";
import { codeOf, toHostError } from "./errors.ts";
import type { EnvironmentVariables } from "../runtime.ts";
import { IS_WINDOWS } from "../std.ts";

const SIGNAL_STATUS = 128;

function supervise(
  [program, ...args]: readonly string[],
  options: SpawnOptions,
  mostBytes: number,
  signal: AbortSignal,
): Promise<Finished> {
  const { spawn, spawnSync } = builtin("child_process");
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    if (program === "") throw notFound();
    if ([program, ...args].some((word) => word.includes("\0"))) {
      throw new HostError("failed", "A command cannot hold character 0");
    }
    const child = spawn(program, args, options);
    const stop = (): void => {
      // Once a child has ended, its number may be given to another process.
      if (child.pid !== undefined && child.exitCode === null && child.signalCode === null) {
        const [stopper, ...inputs] = stopCommand(child.pid);
        spawnSync(stopper, inputs, { stdio: "ignore" });
      }
      child.stdout?.destroy();
    };
    const chunks: Uint8Array[] = [];
    let size = 0;
    child.stdout?.on("data", (chunk: Uint8Array) => {
      chunks.push(chunk);
      if ((size += chunk.length) > mostBytes) stop();
    });
    signal.addEventListener("abort", stop);
    child.on("error", reject);
    child.on("close", (code, name) => {
      signal.removeEventListener("abort", stop);
      const status = name === null ? code : SIGNAL_STATUS + builtin("os").constants.signals[name];
      resolve({ output: concatenate(chunks), status: status ?? 0 });
    });
  }).catch((error) => {
    if (error === signal.reason) throw error;
    throw codeOf(error) === "ENOENT" ? notFound() : toHostError(error);
  }) as Promise<Finished>;
}

function notFound(): HostError {
  return new HostError("absent", "There is no such program");
}

export function nodePrograms(variables: EnvironmentVariables): Programs {
  const options = (stdout: "pipe" | "inherit", shell: boolean, more = {}): SpawnOptions => ({
    stdio: ["ignore", stdout, "inherit"],
    env: { ...nodeProcess().env, ...variables, ...more },
    shell,
  });
  return {
    // Node refuses an empty command, which a shell would take.
    shell: (command, mostBytes, signal) =>
      supervise([command || " "], options("pipe", true), mostBytes, signal),
    run: (words, mostBytes, signal) => supervise(words, options("pipe", false), mostBytes, signal),
    async edit(editor, path, signal): Promise<number> {
      const command = `${editor} ${IS_WINDOWS ? '"%LOGO_FILE%"' : '"$LOGO_FILE"'}`;
      const file = { LOGO_FILE: path.startsWith("-") ? `./${path}` : path };
      return (await supervise([command], options("inherit", true, file), 0, signal)).status;
    },
  };
}
