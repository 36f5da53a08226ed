/** Times whole processes, Parley's and a peer's in turn. docs/performance.md gives the method. */
import { parseArgs } from "@std/cli/parse-args";
import { copy, exists } from "@std/fs";
import { join, resolve } from "@std/path";
import { messageOf } from "../lib/data/errors.ts";
import { CHECKED_LINES, checkedProgram } from "./bench/checking.ts";
import { DATA_JOBS } from "./bench/data.ts";
import { markedClass, PROGRAMS, TESTS } from "./bench/marking.ts";
import { GROWTH_PROGRAMS, MEMORY_PROGRAMS, PICTURE_PROGRAM } from "./bench/scaling.ts";
import { ROOT, run as runProgram } from "./tools.ts";

const USAGE = `Usage: deno task bench [OPTION...] [NAME...]

  --logo PATH      the Parley to time in place of "deno run main.ts": an executable, or a .tgz
                   from "npm pack", which is installed in a temporary folder
  --peer PATH      UCBLogo's executable, or another Parley, to compare with
  --runs N         how often to run each program
  --books FOLDER   the programs of Computer Science Logo Style (Debian's ucblogo package has them)
  NAME             core, cold, books, startup, scaling, check, profiling, marking, data, interrupts, or one
                   program's name; by default, all
`;

const GNU_TIME = "/usr/bin/time";
const STARTUP_RUNS = 41;

interface Flags {
  readonly _: readonly (string | number)[];
  readonly peer?: string;
  readonly logo?: string;
  readonly runs: string;
  readonly books: string;
  readonly help: boolean;
}

interface Run {
  readonly seconds: number;
  /** NaN without GNU time. */
  readonly megabytes: number;
}

const flags: Flags = parseArgs(Deno.args, {
  string: ["peer", "logo", "runs", "books", "_"],
  boolean: ["help"],
  default: { runs: "3", books: "/usr/share/ucblogo/csls" },
});
const runs = Number(flags.runs);
if (flags.help || !(runs >= 1)) {
  console.log(USAGE);
  Deno.exit(flags.help ? 0 : 2);
}
const measuresMemory: boolean = Deno.build.os === "linux" && await exists(GNU_TIME);
const folder = await Deno.makeTempDir();
addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
const parley: string[] = flags.logo === undefined
  ? [Deno.execPath(), "run", "-A", join(ROOT, "main.ts")]
  : await commandOf(flags.logo);
const peer = flags.peer === undefined ? undefined : await commandOf(flags.peer);

async function commandOf(path: string): Promise<string[]> {
  if (!path.endsWith(".tgz")) return [resolve(path)];
  const prefix = await Deno.makeTempDir({ dir: folder });
  await runProgram("npm", "install", "--global", `--prefix=${prefix}`, resolve(path));
  return [join(prefix, "bin", "logo")];
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function isWanted(...names: string[]): boolean {
  return flags._.length === 0 || names.some((name) => flags._.includes(name));
}

function row(name: string, ...cells: string[]): void {
  console.log(
    name.padEnd(name.startsWith("\n") ? 37 : 36) + cells.map((cell) => cell.padStart(11)).join(""),
  );
}

/** Throws unless the command prints exactly what is expected. */
async function time(command: string[], expected: string, status = 0): Promise<Run> {
  const report = join(folder, "memory.txt");
  const [program, ...args] = measuresMemory
    ? [GNU_TIME, "-f", "%M", "-o", report, ...command]
    : command;
  const options = {
    args,
    cwd: folder,
    stdin: "null",
    env: { CSLS: resolve(flags.books) },
  } as const;
  const started = performance.now();
  const { stdout, stderr, code } = await new Deno.Command(program, options).output();
  const seconds = (performance.now() - started) / 1000;
  const [output, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (code !== status || output !== expected) {
    throw new Error(`Wrong answer from ${command.join(" ")}:\n${output.slice(-300)}${errors}`);
  }
  return {
    seconds,
    megabytes: measuresMemory ? Number(await Deno.readTextFile(report)) / 1024 : NaN,
  };
}

/** The medians for each command. They take turns, so that a busy moment falls on all alike. */
async function compare(trials: Parameters<typeof time>[], rounds: number): Promise<Run[]> {
  const results: Run[][] = trials.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, trial] of trials.entries()) results[index].push(await time(...trial));
  }
  return results.map((all) => ({
    seconds: median(all.map((run) => run.seconds)),
    megabytes: median(all.map((run) => run.megabytes)),
  }));
}

async function suite(name: string): Promise<void> {
  const source: string = join(ROOT, "scripts", "bench", name);
  const programs = [...Deno.readDirSync(source)].flatMap((file) =>
    /^(.*)\.lg$/.exec(file.name)?.[1] ?? []
  )
    .filter((program) => isWanted(name, program)).sort();
  if (programs.length === 0) return;
  if (name === "books" && !await exists(flags.books)) {
    return console.log(`\nbooks: skipped, with no ${flags.books}`);
  }
  await copy(source, folder, { overwrite: true });
  row(`\n${name}`, "Parley s", "MB", ...peer ? ["peer s", "MB", "ratio"] : []);
  const ratios: number[] = [];
  for (const program of programs) {
    const expected = await Deno.readTextFile(join(source, `${program}.out`));
    const commands = peer ? [parley, peer] : [parley];
    const results = await compare(
      commands.map((command) => [[...command, `${program}.lg`], expected]),
      runs,
    );
    const cells = results.flatMap((run) => [run.seconds.toFixed(3), run.megabytes.toFixed(0)]);
    if (peer) {
      cells.push(`${ratios[ratios.push(results[1].seconds / results[0].seconds) - 1].toFixed(2)}x`);
    }
    row(program, ...cells);
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  if (peer) row("geometric mean", "", "", "", "", `${mean.toFixed(2)}x`);
}

async function running(name: string, source: string, ...options: string[]): Promise<string[]> {
  await Deno.writeTextFile(join(folder, name), source);
  return [...parley, ...options, name];
}

/** Deno's time for an empty script shows how much of the start is not Parley's. */
async function startup(): Promise<void> {
  const ours = await running("one.lg", "print 1 bye");
  await Deno.writeTextFile(join(folder, "empty.js"), "");
  const trials: [string[], string][] = [[ours, "1\n"], [[Deno.execPath(), "empty.js"], ""]];
  if (peer) trials.push([[...peer, "one.lg"], "1\n"]);
  const results = await compare(trials, STARTUP_RUNS);
  row("\nstartup", "Parley ms", "Deno ms", ...peer ? ["peer ms", "ratio"] : []);
  const ratio = peer ? [`${(results[2].seconds / results[0].seconds).toFixed(2)}x`] : [];
  row("print 1", ...results.map(({ seconds }) => (seconds * 1000).toFixed(0)), ...ratio);
}

async function scaling(): Promise<void> {
  const [idle] = await compare([[await running("idle.lg", ""), ""]], 5);
  row("\ngrowth, less start-up", "n", "n s", "10n s", "ratio");
  for (const { name, size, program, answer } of GROWTH_PROGRAMS) {
    const trials: [string[], string][] = [];
    for (const n of [size, size * 10]) {
      trials.push([await running(`${n}.lg`, program(n)), `${answer(n)}\n`]);
    }
    const [small, large] = (await compare(trials, runs)).map((run) => run.seconds - idle.seconds);
    row(name, `${size}`, small.toFixed(3), large.toFixed(3), `${(large / small).toFixed(1)}x`);
  }
  row("\nmemory", "s", "MB");
  for (const { name, program, answer, options = [] } of [...MEMORY_PROGRAMS, PICTURE_PROGRAM]) {
    const [run] = await compare(
      [[await running("memory.lg", program, ...options), `${answer}\n`]],
      runs,
    );
    row(name, run.seconds.toFixed(3), run.megabytes.toFixed(0));
  }
}

async function checking(): Promise<void> {
  const [name, source, findings] = checkedProgram();
  const [idle, long] = await compare([
    [await running("idle.lg", "", "--check"), ""],
    [await running(name, source, "--check"), findings],
  ], Math.max(runs, 5));
  row("\ncheck", "s", "empty s", "more", "MB");
  const seconds = [long.seconds, idle.seconds, long.seconds - idle.seconds];
  row(`${CHECKED_LINES} lines`, ...seconds.map((one) => one.toFixed(3)), long.megabytes.toFixed(0));
}

async function marking(): Promise<void> {
  const [files, args, marks] = markedClass();
  for (const [name, text] of files) await Deno.writeTextFile(join(folder, name), text);
  const [run] = await compare([[[...parley, ...args], marks, 1]], runs);
  row("\nmarking", "s", "MB");
  row(`${PROGRAMS} programs, ${TESTS} tests`, run.seconds.toFixed(3), run.megabytes.toFixed(0));
}

/** Each job beside Python's, at its size and at ten times that. */
async function data(): Promise<void> {
  row("\ndata", "Parley s", "MB", "Python s", "MB", "ratio");
  for (const { name, file, logo, python, write } of DATA_JOBS) {
    const ours = await running("job.lg", logo);
    for (const scale of [1, 10]) {
      const answer = write(join(folder, file), scale);
      const results = await compare([[ours, answer], [["python3", "-c", python], answer]], runs);
      const cells = results.flatMap((run) => [run.seconds.toFixed(2), run.megabytes.toFixed(0)]);
      row(name(scale), ...cells, `${(results[0].seconds / results[1].seconds).toFixed(2)}x`);
    }
    await Deno.remove(join(folder, file));
  }
}

async function profiling(): Promise<void> {
  const source: string = join(ROOT, "scripts", "bench", "books");
  await copy(source, folder, { overwrite: true });
  row("\nprofiling the books", "plain s", "profiled s", "ratio");
  const programs = Array.from(Deno.readDirSync(source), ({ name }) => name).filter((name) =>
    name.endsWith(".lg")
  );
  for (const program of programs.sort()) {
    const expected = await Deno.readTextFile(join(source, program.replace(/lg$/, "out")));
    const results = await compare([[[...parley, program], expected], [[
      ...parley,
      "--profile",
      program,
    ], expected]], runs);
    const [plain, profiled] = results.map(({ seconds }) => seconds);
    row(program, plain.toFixed(3), profiled.toFixed(3), `${(profiled / plain).toFixed(2)}x`);
  }
}

async function interrupts(): Promise<void> {
  if (flags.logo !== undefined) Deno.env.set("PARLEY_EXECUTABLE", parley[0]);
  const { BUSY_INSTRUCTIONS, timeInterrupts } = await import("./bench/interrupts.ts");
  row("\nCtrl-C to prompt", "median ms", "worst ms");
  for (const instruction of BUSY_INSTRUCTIONS) {
    const times = await timeInterrupts(instruction, 5);
    row(instruction, median(times).toFixed(0), Math.max(...times).toFixed(0));
  }
}

try {
  // The first run fills Deno's caches.
  await time(await running("one.lg", "print 1"), "1\n");
  await suite("core");
  await suite("cold");
  await suite("books");
  if (isWanted("startup")) await startup();
  if (isWanted("scaling")) await scaling();
  if (isWanted("check")) await checking();
  if (isWanted("marking")) await marking();
  if (isWanted("data")) await data();
  if (isWanted("profiling") && await exists(flags.books)) await profiling();
  if (isWanted("interrupts")) await interrupts();
} catch (error) {
  console.error(messageOf(error));
  Deno.exitCode = 1;
}
