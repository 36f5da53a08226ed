import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { DEFAULT_LIMITS } from "../../lib/data/limits.ts";
import { findingPart } from "../../lib/data/search.ts";
import * as words from "../../lib/data/words.ts";
import { finish } from "../../lib/data/work.ts";
import { capture, rejection } from "../support/logo.ts";

const SEEDED = { seed: 1, numRuns: 100 };
const textOf = (letters, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...letters), minLength, maxLength, size: "max" });

Deno.test("long words are counted and indexed rightly, as several grow and shrink in turn", () => {
  const changes = [
    words.withoutFirst,
    words.withoutLast,
    (word) => words.joinWords(word, "🐢"),
    (word) => words.joinWords("ж🐢", word),
    (word) => words.joinWords(word, word.slice(0, words.offsetOf(word, 300))),
    (word) => word,
  ];
  const texts = fc.array(textOf("aж🐢", 240, 400), { minLength: 3, maxLength: 3 });
  const steps = fc.array(fc.tuple(fc.nat(2), fc.constantFrom(...changes), fc.nat(450)));
  fc.assert(
    fc.property(texts, steps, ([...all], steps) => {
      for (const [which, change, index] of steps) {
        const word = all[which] = change(all[which]);
        assertEquals(words.offsetOf(word, index), [...word].slice(0, index).join("").length);
        assertEquals(words.characterCount(word), [...word].length);
      }
    }),
    SEEDED,
  );
});

Deno.test("the linear search finds what JavaScript's does", () => {
  const meter = { limits: DEFAULT_LIMITS, fuel: 0 };
  fc.assert(
    fc.property(textOf("ab", 5, 9), textOf("ab", 0, 300), fc.nat(20), (part, start, from) => {
      // The padding makes the job too big for V8's own search.
      const whole = start.padEnd(20_000, "a") + start;
      assertEquals(finish(findingPart(meter, part, whole, from)), whole.indexOf(part, from));
    }),
    SEEDED,
  );
});

// V8's own search would take minutes over each of these, and count hardly a step.
for (
  const [search, answer] of [
    ["substringp :part :whole", false],
    ["substringp :part word :whole :part", true],
    ["count split :part word :whole :part", 2],
    ['count replace :part "|| word :whole :part', 4_000_000],
    ["regex.match :part :whole", []],
  ]
) {
  Deno.test(`${search} passes many near misses in linear time`, async () => {
    await using logo = capture();
    const half = "a".repeat(search.startsWith("regex") ? 4900 : 200_000);
    await logo.call("make", "part", `${half}b${half}`);
    await logo.call("make", "whole", "a".repeat(4_000_000));
    assertEquals(await logo.evaluate(search), answer);
    const stopped = await rejection(logo.run(`repeat 9 [ignore ${search}]`, { maxSteps: 10_000 }));
    assertEquals(stopped.code, 16);
  });
}
