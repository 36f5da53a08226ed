/** The profiler's counts, and its ranking of costs that differ many times over. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { Folder } from "../support/command.ts";
import { outputOf } from "../support/logo.ts";

/** Calls, own time and total time by name, in the report's order. */
function table(report) {
  const rows = report.matchAll(/^ +(\d+) +([\d.]+) +\d+% +([\d.]+) {2}(\S+)$/gm);
  return new Map(Array.from(rows, ([, calls, own, total, name]) => [name, [+calls, +own, +total]]));
}

const PLANTED = `to main
repeat 1500 [wrapper tiny tiny tiny ignore outer]
end
to wrapper
searching
end
to searching
ignore memberp 0 :big
end
to outer
output count reverse leaf
end
to leaf
output :some
end
to tiny
end
make "big iseq 1 60000 make "some iseq 1 2000`;

Deno.test("time inside a primitive goes to the procedure that called it", async () => {
  const report = await outputOf(`${PLANTED}\nprofile [main]`);
  const costs = table(report);
  assertEquals([...costs.keys()].slice(0, 2), ["searching", "outer"]);
  assertEquals(["main", "wrapper", "leaf", "tiny"].map((name) => costs.get(name)[0]), [
    1,
    1500,
    1500,
    4500,
  ]);
  assert(
    costs.get("wrapper")[2] >= costs.get("searching")[1],
    "a tail call is part of its caller's total",
  );
  assertMatch(report, /line\n.*searching: ignore memberp 0 :big\n/);
});

Deno.test("calls are counted exactly, in recursion, tail calls and templates", async () => {
  const costs = table(
    await outputOf(`to fib :n\noutput ifelse :n < 2 [:n] [(fib :n - 1) + fib :n - 2]\nend
    to down :n\nif :n > 0 [down :n - 1]\nend\nto id :x [:y 1]\noutput :x\nend
    profile [ignore fib 20 down 99999 ignore map "id iseq 1 500]`),
  );
  assertEquals(["fib", "down", "id"].map((name) => costs.get(name)[0]), [21891, 100000, 500]);
});

Deno.test("--profile reports on standard error, after a guard too", async () => {
  using folder = new Folder({ "a.lg": 'to spin\nspin\nend\nprint "hi spin' });
  const { stdout, stderr, code } = await folder.logo(["--profile", "--max-steps=100000", "a.lg"]);
  assertEquals([stdout, code], ["hi\n", 1]);
  assert(table(stderr).get("spin")[0] > 99000, stderr);
});
