/** The host that reaches the real system. Nothing here prompts for a permission unasked. */
import { readAsset } from "./assets.ts";
import { clock } from "./clock.ts";
import { environment, readVariable } from "./environment.ts";
import { denoFiles } from "./files.ts";
import { memory } from "./memory.ts";
import type { Host, Programs } from "../host.ts";

export { environment, homeFolder } from "./environment.ts";
export { standardError, standardOutput } from "./output.ts";

/** `stdin` says whether child processes may read standard input. They get the extra `variables`. */
export function denoHost(
  stdin: "inherit" | "null",
  variables: Readonly<Record<string, string>> = {},
): Host {
  const programs = async (): Promise<Programs> =>
    (await import("./programs.ts")).denoPrograms(stdin, variables);
  return {
    files: denoFiles,
    programs: {
      shell: async (...inputs) => (await programs()).shell(...inputs),
      run: async (...inputs) => (await programs()).run(...inputs),
      edit: async (...inputs) => (await programs()).edit(...inputs),
    },
    clock,
    memory,
    environment,
    readVariable,
    asset: readAsset,
  };
}
