/** What the compiler writes for a primitive means the same as its body. */
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { SETTINGS } from "../support/arbitraries.ts";
import { MANNERS, runCase } from "../support/cases.ts";
import { capture } from "../support/logo.ts";

Deno.test("a hot comparison with a word that is written out ignores case, bars and spelling", async () => {
  await using logo = capture();
  await logo.run(
    `to like :x\noutput (list :x = "Été "|a b| <> :x equalp :x "1e1)\nend\nrepeat 999 [ignore like 1]
    foreach [éTÉ |A B| 10 ete [Été]] [show like ?]`,
  );
  assertEquals(logo.take().split("\n"), [
    "[true true false]",
    "[false false false]",
    "[false true true]",
    "[false true false]",
    "[false true false]",
    "",
  ]);
});

Deno.test("compiled EQUALP and MEMBERP agree with the walker on words that are written out", async () => {
  const pieces = [..."aAkK\u212a\u0130iéÉ!1.0e", "|+|", "\\+", "| |", "🐢"];
  const word = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 2 })
    .map((parts) => parts.join(""));
  const words = fc.array(word, { maxLength: 4 }).map((all) => all.join(" "));
  await fc.assert(
    fc.asyncProperty(word, words, words, fc.boolean(), async (one, some, others, ignoresCase) => {
      const program = `make "caseignoredp "${ignoresCase}
foreach (se [${some} ${others} ${one} [] + 1.0] char 32 uppercase "${one} lowercase "${one}) ~
  [(print equalp ? "${one} notequalp char 32 ? memberp ? [${some}] memberp ? [[] ${one}])]\n`;
      const [walked, compiled] = [MANNERS["on the walker alone"], MANNERS["compiled at once"]];
      const expected = await runCase({ program }, walked);
      assert(/^true .* true$/m.test(expected) && !expected.includes("UNCAUGHT"), expected);
      assertEquals(await runCase({ program }, compiled), expected);
    }),
    SETTINGS,
  );
});
