/** `logo --check`. */
import { analyze } from "../../analysis/check.ts";
import type { Finding } from "../../analysis/findings.ts";
import type { SourceText } from "../../analysis/program.ts";
import { decodeSource } from "../../analysis/source.ts";
import { Halt } from "../../data/errors.ts";
import { standardError, standardOutput } from "../../host/deno/host.ts";
import { toHostError } from "../../host/deno/errors.ts";
import { resolvePath } from "../../host/deno/files.ts";
import { UsageError } from "../arguments.ts";
import type { Options } from "../options.ts";
import { FAILURE, SUCCESS } from "../signals.ts";
import { formatFindings, summary } from "./report.ts";
import { enterSetting } from "./setting.ts";

const LONGEST_TIMER = 2 ** 31 - 1;

async function readNamed(path: string): Promise<SourceText> {
  try {
    return { path, text: decodeSource(await Deno.readFile(path)) };
  } catch (error) {
    throw new Error(`I can't open file ${path}: ${toHostError(error).message}`);
  }
}

/** What the command line names may be read whatever the sandbox denies. */
export async function readSources({ files, instructions }: Options): Promise<SourceText[]> {
  const sources: SourceText[] = [];
  for (const path of files) sources.push(await readNamed(path));
  if (instructions.length > 0) sources.push({ path: "-e", text: instructions.join("\n") });
  if (sources.length > 0) return sources;
  if (Deno.stdin.isTerminal()) throw new UsageError("--check needs a file");
  const bytes = new Uint8Array(await new Response(Deno.stdin.readable).arrayBuffer());
  return [{ path: "stdin", text: decodeSource(bytes) }];
}

function timeLimit({ timeout }: Options): AbortSignal {
  const limit = new AbortController();
  if (timeout === undefined) return limit.signal;
  const reason = new Error(`the check ran for more than ${timeout} s (--timeout)`);
  setTimeout(() => limit.abort(reason), Math.min(timeout * 1000, LONGEST_TIMER));
  return limit.signal;
}

/** One finding to a line. */
function* formatJson(findings: readonly Finding[]): Generator<string> {
  yield "[";
  for (const [index, finding] of findings.entries()) {
    yield `${index === 0 ? "" : ","}\n${JSON.stringify(finding)}`;
  }
  yield findings.length === 0 ? "]\n" : "\n]\n";
}

export async function runCheck(options: Options, asJson: boolean): Promise<number> {
  const signal = timeLimit(options);
  const sources = await readSources(options);
  const { m, startup } = await enterSetting(options);
  const { findings } = await analyze(m, [...sources, ...startup()], {
    identify: resolvePath,
    signal,
  });
  try {
    for (const text of (asJson ? formatJson : formatFindings)(findings)) standardOutput(text);
  } catch (error) {
    // The reader has gone, as after `head`, which makes the program no better.
    if (!(error instanceof Halt)) throw error;
  }
  if (!asJson && Deno.stdout.isTerminal()) standardError(summary(findings));
  return findings.some(({ severity }) => severity === "error") ? FAILURE : SUCCESS;
}
