/** `logo --test`. */
import { loadDialect } from "../../../primitives/dialects/mod.ts";
import { Halt } from "../../data/errors.ts";
import { resolvePath } from "../../host/deno/files.ts";
import { denoHost, standardError, standardOutput } from "../../host/deno/host.ts";
import { type Files, type Host, ignoringErrors, refusal } from "../../host/host.ts";
import { Marker, type Marks, type Submission, type SuppliedTest } from "../../testing/marking.ts";
import { DEFAULT_GUARDS, type Guards } from "../../testing/trial.ts";
import { UsageError } from "../arguments.ts";
import { harmless } from "../check/report.ts";
import { enterSandbox } from "../confinement.ts";
import type { Options } from "../options.ts";
import { FAILURE, Stop, Stopper, SUCCESS } from "../signals.ts";
import { startupFiles } from "../startup.ts";
import { formatMarks, headline, marksData, verdictLines } from "./feedback.ts";
import { ReportFolder } from "./folder.ts";
import { readModel, readPrograms, readTests, toFreedom } from "./inputs.ts";
import { ProgressLine } from "./progress.ts";

function checkUsage(transcript: string, options: Options): void {
  const { files, model, any, report, instructions, commandLine } = options;
  const [unnamed] = Object.entries({ test: transcript, model, report })
    .find(([, path]) => path === "") ?? [];
  if (unnamed !== undefined) throw new UsageError(`--${unnamed} needs a name`);
  if (instructions.length > 0) throw new UsageError("--test cannot be used with --eval");
  if (commandLine.length > 0) {
    throw new UsageError(`--test takes no words for the programs, such as ${commandLine[0]}`);
  }
  if (any !== undefined && model === undefined) throw new UsageError("--any goes with --model");
  if (files.length === 0 && model === undefined) {
    throw new UsageError("--test needs a transcript and then a program: --test checks.txt a.lg");
  }
}

function guardsFrom(options: Options): Guards {
  return {
    maxSteps: options.maxSteps ?? DEFAULT_GUARDS.maxSteps,
    maxMemory: options.maxMemory ?? DEFAULT_GUARDS.maxMemory,
    maxOutput: options.maxOutput ?? DEFAULT_GUARDS.maxOutput,
    timeout: options.timeout ?? DEFAULT_GUARDS.timeout,
  };
}

/** Whatever is granted, no program opens the tests, the model or another's work. */
function hiding(files: Files, paths: readonly string[]): Files {
  const real = (path: string): string => ignoringErrors(() => resolvePath(path)) ?? path;
  const hidden = new Set(paths.map(real));
  const shown = (path: string): string => {
    if (hidden.has(real(path))) throw refusal("read");
    return path;
  };
  return {
    ...files,
    open: (path, mode) => files.open(shown(path), mode),
    isReadable: (path) => files.isReadable(shown(path)),
    remove: (path) => files.remove(shown(path)),
    replacing: (path, chunks) => files.replacing(shown(path), chunks),
    rename: (from, to) => files.rename(shown(from), shown(to)),
  };
}

function sandboxFor(options: Options, secrets: readonly string[]): Host {
  const grants = options.permissions ?? { env: false };
  const [host] = enterSandbox(denoHost("null"), grants, { ...options, files: [] }, startupFiles());
  return grants.read || grants.write ? { ...host, files: hiding(host.files, secrets) } : host;
}

async function setModel(marker: Marker, model: Submission, transcript: string): Promise<void> {
  const { verdicts } = await marker.setModel(model);
  const failed = verdicts.filter(({ failure }) => failure !== undefined);
  if (failed.length === 0) return;
  throw new UsageError([
    `the model, ${model.file}, does not pass its own tests, so nothing was marked`,
    ...failed.flatMap((
      verdict,
    ) => [`${transcript}:${verdict.test.line}:`, ...verdictLines(verdict)]),
    "Each test starts afresh, with a new workspace, turtle and random seed.",
  ].join("\n"));
}

/** A session in which the model was typed in would lend its procedures to every program. */
async function warnOfGifts(marker: Marker, tests: readonly SuppliedTest[]): Promise<string[]> {
  if (!tests.some(({ lines }) => lines.some(({ text }) => /^\? +to /i.test(text)))) return [];
  const { verdicts } = await marker.mark({ file: "", text: "" });
  return verdicts.filter(({ failure }) => failure === undefined).map(({ test }) =>
    `even an empty program passes "${test.name}". Does the transcript define the answer itself?`
  );
}

/** The reader may have gone, as after `head`, but the report and the status are still wanted. */
function print(text: string): void {
  try {
    standardOutput(text);
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
  }
}

/** JSON has one program to a line. Where there are pages, they have the feedback. */
function formatOne(marks: Marks, isFirst: boolean, { json, report }: Options): string {
  if (json) return `${isFirst ? "[" : ","}\n${JSON.stringify(marksData(marks))}`;
  return report === undefined ? (isFirst ? "" : "\n") + formatMarks(marks) : headline(marks);
}

export async function runTests(transcript: string, options: Options): Promise<number> {
  checkUsage(transcript, options);
  const freedom = toFreedom(options.any);
  const tests = readTests(transcript);
  const model = options.model === undefined ? undefined : readModel(options.model);
  const programs = readPrograms(options.files);
  if (programs.length === 0 && model !== undefined) programs.push(model);
  const files = programs.map(({ file }) => file);
  const dialect = options.dialect && await loadDialect(options.dialect);
  const { signal } = new Stopper(undefined);
  const progress = new ProgressLine(programs.length * tests.length);
  try {
    const host = sandboxFor(options, [transcript, model?.file ?? [], files].flat());
    const setting = { host, guards: guardsFrom(options), dialect, world: options.world, signal };
    const marker = new Marker(tests, setting, freedom);
    if (model !== undefined) await setModel(marker, model, transcript);
    for (const warning of await warnOfGifts(marker, tests)) {
      standardError(`logo: ${harmless(warning)}\n`);
    }
    const folder = options.report && new ReportFolder(options.report, tests, files);
    let perfect = 0;
    for (const [index, program] of programs.entries()) {
      const marks = await marker.mark(program, () => progress.done++);
      if (marks.passed === tests.length) perfect++;
      progress.erase();
      print(formatOne(marks, index === 0, options));
      if (folder) folder.add(marks);
    }
    if (options.json) print("\n]\n");
    else if (programs.length > 1) {
      print(`\n${perfect} of ${programs.length} programs passed every test.\n`);
    }
    if (folder) folder.finish();
    return perfect === programs.length ? SUCCESS : FAILURE;
  } catch (error) {
    if (error instanceof Stop) return error.status;
    throw error;
  } finally {
    progress.stop();
  }
}
