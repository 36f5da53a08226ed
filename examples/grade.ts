/**
 * Grades students' versions of FACTORIAL. Each runs in an interpreter of its own, with no disk or
 * shell, and with limits on its time and memory.
 *
 *     deno run --allow-read=examples examples/grade.ts examples/submissions/*.lg
 */
import { Logo, LogoError } from "../mod.ts";

const CHECKS: [input: number, expected: number][] = [[0, 1], [1, 1], [5, 120], [12, 479001600]];

async function grade(file: string): Promise<string> {
  await using logo = new Logo({ output: () => {}, limits: { depth: 10_000, memory: 100e6 } });
  const bounds = { maxSteps: 1_000_000, signal: AbortSignal.timeout(10_000) };
  let passed = 0;
  try {
    await logo.run(await Deno.readTextFile(file), { ...bounds, file });
    for (const [input, expected] of CHECKS) {
      if (await logo.call("factorial", input, bounds) === expected) passed++;
    }
    return `${passed} of ${CHECKS.length}`;
  } catch (error) {
    const line = error instanceof LogoError ? error.trace[0]?.line : undefined;
    const reason = error instanceof Error ? error.message : error;
    return `${passed} of ${CHECKS.length}, then ${reason}${line ? ` (line ${line})` : ""}`;
  }
}

for (const file of Deno.args) console.log(`${file}: ${await grade(file)}`);
