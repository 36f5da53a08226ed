/** What `--check` and `--lsp` take from the command line: the setting that a program would run in. */
import type { SourceText } from "../../analysis/program.ts";
import { decodeSource } from "../../analysis/source.ts";
import { DEFAULT_LIMITS } from "../../data/limits.ts";
import { createInterpreter } from "../../embedding/interpreter.ts";
import { denoHost } from "../../host/deno/host.ts";
import { ignoringErrors } from "../../host/host.ts";
import { readFile } from "../../io/channels.ts";
import { loadMessages } from "../../loading/messages.ts";
import { execute } from "../../machine/evaluating/execution.ts";
import type { Machine } from "../../machine/machine.ts";
import { PipeInput } from "../../streams/pipe_input.ts";
import { Screen } from "../../streams/screen.ts";
import { loadDialect } from "../../../primitives/dialects/mod.ts";
import { enterSandbox } from "../confinement.ts";
import type { Options } from "../options.ts";
import { startupFiles, toLoad } from "../startup.ts";

export interface CheckSetting {
  /** It runs no program. It only has the primitives, and the files that may be read. */
  readonly m: Machine;
  /** The startup.lg files, as they are now. */
  startup(): SourceText[];
}

export function readSource(m: Machine, path: string): string | undefined {
  return ignoringErrors(() => decodeSource(readFile(m, path, path)));
}

/** This enters the sandbox, if there is to be one. */
export async function enterSetting(options: Options): Promise<CheckSetting> {
  const dialect = options.dialect && await loadDialect(options.dialect);
  const { permissions, skipsStartup } = options;
  const files = skipsStartup ? [] : startupFiles();
  const real = denoHost("null");
  const [host] = permissions === undefined
    ? [real]
    : enterSandbox(real, permissions, { ...options, files: [] }, files);
  const m = createInterpreter({
    host,
    dialect,
    limits: DEFAULT_LIMITS,
    screen: new Screen(() => {}, () => {}, "block"),
    createKeyboard: (m) => PipeInput.ofText(m, ""),
  });
  // A translation has its own word for END.
  await execute(m, () => loadMessages(m));
  const paths = files.filter((file) => toLoad(m, file)).map(({ path }) => path);
  const startup = (): SourceText[] =>
    paths.map((path) => ({ path, text: readSource(m, path) ?? "", isLibrary: true }));
  return { m, startup };
}
