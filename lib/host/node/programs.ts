/** Child processes, through Node. Users' text reaches the shell only by SHELL and SETEDITOR. */
import type { SpawnOptions } from "node:child_process";
import type { Readable } from "node:stream";
import { noFolder, notFound, stopCommand } from "../deno/programs.ts";
import { concatenate, type Finished, HostError, ignoringErrors, type Programs } from "../host.ts";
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
  input?: Uint8Array,
): Promise<Finished> {
  const { spawn, spawnSync } = builtin("child_process");
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    if (program === "") throw notFound();
    if ([program, ...args].some((word) => word.includes("\0"))) {
      throw new HostError("failed", "A command cannot hold character 0");
    }
    const { cwd } = options;
    if (cwd !== undefined && !ignoringErrors(() => builtin("fs").statSync(cwd).isDirectory())) {
      throw noFolder(`${cwd}`);
    }
    const child = spawn(program, args, options);
    const stop = (): void => {
      // Once a child has ended, its number may be given to another process.
      if (child.pid !== undefined && child.exitCode === null && child.signalCode === null) {
        const [stopper, ...inputs] = stopCommand(child.pid);
        spawnSync(stopper, inputs, { stdio: "ignore" });
      }
      for (const stream of child.stdio) stream?.destroy();
    };
    const gather = (stream: Readable | null): Uint8Array[] => {
      const chunks: Uint8Array[] = [];
      let size = 0;
      stream?.on("data", (chunk: Uint8Array) => {
        chunks.push(chunk);
        if ((size += chunk.length) > mostBytes) stop();
      });
      return chunks;
    };
    const [output, errors] = [gather(child.stdout), gather(child.stderr)];
    // A child need not read all of its input.
    child.stdin?.on("error", () => {}).end(input);
    signal.addEventListener("abort", stop);
    child.on("error", reject);
    child.on("close", (code, name) => {
      signal.removeEventListener("abort", stop);
      const status = name === null ? code : SIGNAL_STATUS + builtin("os").constants.signals[name];
      resolve({ output: concatenate(output), errors: concatenate(errors), status: status ?? 0 });
    });
  }).catch((error) => {
    if (error === signal.reason) throw error;
    throw codeOf(error) === "ENOENT" ? notFound() : toHostError(error);
  }) as Promise<Finished>;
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
    run(words, mostBytes, signal, { input, folder, capturesErrors } = {}): Promise<Finished> {
      const launch: SpawnOptions = {
        ...options("pipe", false),
        cwd: folder,
        stdio: [
          input === undefined ? "ignore" : "pipe",
          "pipe",
          capturesErrors ? "pipe" : "inherit",
        ],
      };
      return supervise(words, launch, mostBytes, signal, input);
    },
    async edit(editor, path, signal): Promise<number> {
      const command = `${editor} ${IS_WINDOWS ? '"%LOGO_FILE%"' : '"$LOGO_FILE"'}`;
      const file = { LOGO_FILE: path.startsWith("-") ? `./${path}` : path };
      return (await supervise([command], options("inherit", true, file), 0, signal)).status;
    },
  };
}
