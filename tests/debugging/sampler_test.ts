/** The sampler, on a clock that the test moves. */
import { assertAlmostEquals } from "@std/assert";
import { MOST_ESTIMATE, Sampler } from "../../lib/debugging/sampler.ts";

/** Runs each `[name, microseconds, seemsLong]` in turn, many times, and checks each name's time. */
function assertFair(stretches) {
  const { random } = Math;
  let [now, seed] = [0, 1];
  performance.now = () => now;
  Math.random = () => (seed = seed * 48271 % 0x7fffffff) / 0x7fffffff;
  const lines = {};
  try {
    const sampler = new Sampler();
    for (let round = 0; round < 100_000; round++) {
      for (const [name, microseconds, seemsLong = false] of stretches) {
        const line = lines[name] ??= { estimate: MOST_ESTIMATE, charged: 0, taken: 0 };
        sampler.start(line);
        now += microseconds / 1000;
        line.taken += microseconds / 1000;
        line.charged += sampler.end(line, seemsLong);
      }
    }
  } finally {
    delete performance.now;
    Math.random = random;
  }
  for (const [name, { charged, taken }] of Object.entries(lines)) {
    assertAlmostEquals(charged / taken, 1, 0.15, name);
  }
}

const TINY = ["tiny", 0.05];

Deno.test("a line that does much work does not take the time of those before it", () => {
  assertFair([["search", 3, true], TINY, TINY, ["reverse", 1.5], TINY, TINY]);
});

Deno.test("quick lines are charged by their cost, and not by how often they run", () => {
  assertFair([["lput", 0.8], ...Array(10).fill(TINY), ["word", 0.2]]);
});

Deno.test("a slow line that uses no steps is charged its own time", () => {
  assertFair([TINY, ["open", 300], TINY, ["word", 0.4]]);
});
