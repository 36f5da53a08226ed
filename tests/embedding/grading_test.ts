/** Many instances in one process: each gets its own verdict, and leaves nothing behind. */
import { assert, assertEquals } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { Folder, ROOT } from "../support/command.ts";

const factorial = (first) => `to factorial :n\n${first}\noutput cascade :n [? * #] 1\nend\n`;
const STEPS = "0 of 4, then Stopped: the step limit was reached (line 2)";
const OUTPUT = "0 of 4, then Stopped: the output limit was reached (line 2)";
const MEMORY = "0 of 4, then out of space (line 2)";

const KINDS = [
  [factorial(""), "4 of 4"],
  [factorial('make "count 0 repeat 500000 [make "count :count + 1]'), "4 of 4"],
  // These are near their limits: in garbage, in data that they keep, and in output.
  [factorial("repeat 100 [ignore iseq 1 10000]"), "4 of 4"],
  [factorial('if :n = 0 [make "kept iseq 1 300000] repeat 500000 []'), "4 of 4"],
  [factorial("repeat 2000 [print [so far] forward 1]"), "4 of 4"],
  [factorial("if :n = 0 [output 0]"), "3 of 4"],
  [factorial("output :n * factorial :n - 1"), "0 of 4, then stack overflow (line 2)"],
  [factorial("forever []"), STEPS],
  [factorial('forever [catch "error [forever []]]'), STEPS],
  [factorial("forever [forward 1 right 1]"), STEPS],
  [factorial("forever [print [I will not loop]]"), OUTPUT],
  [factorial('openwrite "a setwrite "a forever [catch "error [print :n]]'), OUTPUT],
  [factorial("forever [forward 30000 right 91.3]"), MEMORY],
  [factorial('make "all [] forever [push "all iseq 1 10000]'), MEMORY],
  [factorial("forever [pprop gensym 1 array 1000]"), MEMORY],
];

Deno.test("grade.ts gives each of 200 mixed programs, run at once, the right verdict", async () => {
  const pupils = Array.from({ length: 200 }, (_, n) => [`${n}.lg`, ...KINDS[n % KINDS.length]]);
  using folder = new Folder(Object.fromEntries(pupils));
  const { stdout, stderr } = await folder.run([
    Deno.execPath(),
    "run",
    "-q",
    "--allow-read=.",
    join(ROOT, "examples", "grade.ts"),
    ...pupils.map(([file]) => file),
  ]);
  assertEquals(stderr, "");
  const expected = pupils.map(([file, , verdict]) => `${file}: ${verdict}`);
  assertEquals(stdout.trimEnd().split("\n"), expected);
});

/** The bytes that a round of some code leaves reachable, on average, with no turn of the event loop. */
async function bytesLeftBy(round, rounds) {
  using folder = new Folder({
    "rounds.js": `import { Logo } from "${toFileUrl(join(ROOT, "mod.ts"))}";
      const { signal } = new AbortController();
      const kept = globalThis.kept = [];
      const used = () => (gc(), Deno.memoryUsage().heapUsed + Deno.memoryUsage().external);
      const repeat = async (count) => { while (count-- > 0) { ${round} } };
      await repeat(5);
      const before = used();
      await repeat(${rounds});
      console.log((used() - before) / ${rounds});`,
  });
  const options = [`--config=${join(ROOT, "deno.json")}`, "--v8-flags=--expose-gc"];
  const command = [Deno.execPath(), "run", "-q", ...options, "rounds.js"];
  const { stdout, stderr } = await folder.run(command);
  assertEquals(stderr, "");
  return parseFloat(stdout);
}

// An empty interpreter takes some 80,000 bytes, and the list below 2,000,000.
Deno.test("a closed instance leaves nothing behind, though its signal lives on", async () => {
  const bytes = await bytesLeftBy(
    `await using logo = new Logo({ output() {} });
    logo.define("one", () => 1);
    await logo.run("print one", { signal });`,
    1000,
  );
  assert(bytes < 8000, `${bytes}`);
});

Deno.test("neither a closed instance nor its errors keep the workspace", async () => {
  const bytes = await bytesLeftBy(
    `await using logo = new Logo({ output() {}, onDraw() {}, limits: { output: 10 } });
    await logo.run('make "list iseq 1 50000 forward 10');
    const failing = ["print :none", "forever []", "print :list"];
    const calls = failing.map((source) => logo.run(source, { maxSteps: 10000 }));
    kept.push(logo, await Promise.allSettled(calls));`,
    50,
  );
  assert(bytes < 200_000, `${bytes}`);
});
