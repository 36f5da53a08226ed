import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { DEFAULT_LIMITS } from "../../lib/data/limits.ts";
import { findingPart } from "../../lib/data/search.ts";
import * as words from "../../lib/data/words.ts";
import { finish } from "../../lib/data/work.ts";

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
