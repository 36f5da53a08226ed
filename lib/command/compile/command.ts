/** `logo --compile`. */
import { resolve } from "node:path";
import { messageOf } from "../../data/errors.ts";
import { ignoringErrors } from "../../host/host.ts";
import { toHostError } from "../../host/deno/errors.ts";
import { standardError } from "../../host/deno/host.ts";
import { onSignal } from "../../host/deno/signals.ts";
import { basename, dirname, IS_WINDOWS, join } from "../../host/std.ts";
import { UsageError } from "../arguments.ts";
import { formatFindings, summary } from "../check/report.ts";
import type { Options } from "../options.ts";
import { INTERRUPTED, SUCCESS } from "../signals.ts";
import { writeExecutable } from "./executable.ts";
import { gather } from "./gathering.ts";
import { writePage } from "./page.ts";

const PAGE = /\.html?$/i;
const TERMINATED = 143;

function outputFor({ files, output }: Options): string {
  const name = output ?? basename(files[0]).replace(/\.[^.]*$/, "");
  if (name === "") throw new UsageError("-o needs a name");
  return IS_WINDOWS && !PAGE.test(name) && !/\.exe$/i.test(name) ? `${name}.exe` : name;
}

/** Links, and disks that ignore case, give one file several names. */
function checkOutput(output: string, inputs: readonly string[]): void {
  const existing = ignoringErrors(() => Deno.statSync(output));
  if (existing === undefined) return;
  if (!existing.isFile) {
    throw new UsageError(`${output} is not an ordinary file. Choose another name with -o`);
  }
  const isSame = (input: string): boolean => {
    const { dev, ino } = Deno.statSync(input);
    return ino
      ? dev === existing.dev && ino === existing.ino
      : Deno.realPathSync(input) === Deno.realPathSync(output);
  };
  const input = [...inputs, Deno.execPath()].find(isSame);
  if (input !== undefined) {
    throw new UsageError(`the output would replace ${input}. Choose another name with -o`);
  }
}

/** Has `write` make a file in a folder of its own, and moves it into place only when it is whole. */
async function writeWhole(output: string, write: (path: string) => Promise<void>): Promise<void> {
  const folder = resolve(Deno.makeTempDirSync({ dir: dirname(output), prefix: ".logo-" }));
  const tidy = (): void => ignoringErrors(() => Deno.removeSync(folder, { recursive: true }));
  onSignal("SIGINT", () => (tidy(), Deno.exit(INTERRUPTED)));
  onSignal("SIGTERM", () => (tidy(), Deno.exit(TERMINATED)));
  onSignal("SIGXFSZ", () => {});
  try {
    await write(join(folder, basename(output)));
    Deno.renameSync(join(folder, basename(output)), output);
  } finally {
    tidy();
  }
}

export async function runCompile(options: Options): Promise<number> {
  if (options.files.length === 0) throw new UsageError("--compile needs a file");
  if (options.commandLine.length > 0) {
    throw new UsageError("--compile takes no words: they are given when the program is run");
  }
  const output = outputFor(options);
  const { payload, findings, inputs } = await gather(options);
  checkOutput(output, inputs);
  for (const text of formatFindings(findings)) standardError(text);
  if (findings.length > 0) standardError(summary(findings));
  try {
    await writeWhole(
      output,
      (path) => (PAGE.test(output) ? writePage : writeExecutable)(payload, path),
    );
  } catch (error) {
    const isSystems = /\(os error \d+\)/.test(messageOf(error));
    throw isSystems ? new Error(`cannot write ${output}: ${toHostError(error).message}`) : error;
  }
  standardError(
    `Wrote ${output}, with ${inputs.length > 8 ? `${inputs.length} files` : inputs.join(", ")}\n`,
  );
  await standardError.drained();
  return SUCCESS;
}
