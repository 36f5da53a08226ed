/**
 * Measures the checker on programs that work: what it says of them as they are, and how many
 * planted mistakes it finds. docs/performance.md has the figures.
 *
 *     deno run -A scripts/accuracy.ts [--dialect=NAME] [--seed=N] [--mutants=N] [--verbose] FILE...
 *
 * A .cases file stands for each of its cases, with their files.
 */
import { parseArgs } from "@std/cli/parse-args";
import { basename } from "@std/path";
import { type Finding, Logo } from "../mod.ts";
import { decodeSource } from "../lib/analysis/source.ts";
import { type DialectName, loadDialect } from "../primitives/dialects/mod.ts";
import { FAMILIES } from "../primitives/families.ts";
import { MUTATIONS, Mutator, seeded } from "./mutation.ts";

interface Sample {
  readonly name: string;
  readonly text: string;
  /** Those of a case. Any other program finds its files on the disk. */
  readonly files?: Record<string, string>;
}

const flags = parseArgs(Deno.args, {
  string: ["dialect", "seed", "mutants"],
  boolean: ["verbose"],
  default: { seed: "1", mutants: "1000" },
});

// `new Logo` refuses any other name.
const dialect = flags.dialect as DialectName | undefined;

async function samplesIn(path: string): Promise<Sample[]> {
  if (path.endsWith(".cases")) {
    const { readCases } = await import(new URL("../tests/support/cases.ts", import.meta.url).href);
    return readCases(path).map((one: Sample & { program: string }) => ({
      ...one,
      name: `${basename(path)}: ${one.name}`,
      text: one.program,
    }));
  }
  return [{ name: path, text: decodeSource(Deno.readFileSync(path)) }];
}

async function check({ name, files }: Sample, text: string): Promise<Finding[]> {
  await using logo = new Logo({ dialect, files, permissions: { read: files === undefined } });
  return await logo.check(text, { file: files === undefined ? name : "main.lg" });
}

function keyOf({ file, line, severity, message }: Finding): string {
  return `${file}:${line}: ${severity}: ${message}`;
}

const samples = (await Promise.all(flags._.map((path: unknown) => samplesIn(`${path}`))))
  .flat() as Sample[];
const { families = [] } = dialect === undefined ? {} : await loadDialect(dialect);
const builtIn = new Map(
  [...FAMILIES, ...families].flatMap(({ primitives }) =>
    primitives.flatMap(({ names, arity }) => names.map((name) => [name, arity] as const))
  ),
);
const counts = { error: 0, warning: 0 };
const subjects: { sample: Sample; known: Set<string>; mutator: Mutator }[] = [];
for (const sample of samples) {
  const findings = await check(sample, sample.text);
  for (const finding of findings) {
    counts[finding.severity]++;
    if (finding.severity === "warning" && !flags.verbose) continue;
    console.log(`${sample.name}\n  ${keyOf(finding)}\n    ${finding.text.trim().slice(0, 120)}`);
  }
  const mutator = new Mutator(sample.text, builtIn);
  subjects.push({ sample, known: new Set(findings.map(keyOf)), mutator });
}
const lines = samples.reduce((sum, { text }) => sum + text.trimEnd().split("\n").length, 0);
console.log(
  `${samples.length} programs, ${lines} lines: ${counts.error} errors, ${counts.warning} warnings`,
);

const random = seeded(Number(flags.seed));
const total = Number(flags.mutants);
for (const mutation of total > 0 ? MUTATIONS : []) {
  // Each place in all the code is as likely as any other.
  const weighted = subjects.flatMap((subject) =>
    subject.mutator.sites[mutation].map(() => subject)
  );
  let [found, errors] = [0, 0];
  for (let count = 0; count < total; count++) {
    const { sample, known, mutator } = weighted[random(weighted.length)];
    const [text, line] = mutator.plant(mutation, random);
    const added = (await check(sample, text)).filter((finding) => !known.has(keyOf(finding)));
    const isError = added.some(({ severity }) => severity === "error");
    found += Number(added.length > 0);
    errors += Number(isError);
    if (isError || !flags.verbose) continue;
    const outcome = added.length > 0 ? `warned (${added[0].hints.at(-1)})` : "missed";
    console.log(
      `${outcome}: ${sample.name}:${line}: ${
        text.split(/\r\n?|\n/)[line - 1].trim().slice(0, 120)
      }`,
    );
  }
  const percent = (part: number): string => `${(part / total * 100).toFixed(1)}%`;
  console.log(
    `${mutation}: ${percent(found)} of ${total} found, ${
      percent(errors)
    } as errors (${weighted.length} places)`,
  );
}
