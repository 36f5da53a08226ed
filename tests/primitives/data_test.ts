/** Property lists and arrays, through many changes. */
import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { SETTINGS } from "../support/arbitraries.ts";
import { capture } from "../support/logo.ts";

Deno.test("a property list keeps its order through any changes", async () => {
  const change = fc.tuple(fc.boolean(), fc.constantFrom(..."abcde"), fc.nat(9));
  await using logo = capture();
  await fc.assert(
    fc.asyncProperty(fc.array(change, { size: "medium" }), async (changes) => {
      const expected = new Map();
      await logo.run('erpl "p');
      for (const [isPut, name, value] of changes) {
        if (isPut) expected.set(name, value);
        else expected.delete(name);
        await logo.run(isPut ? `pprop "p "${name} ${value}` : `remprop "p "${name}`);
      }
      assertEquals(await logo.call("plist", "p"), [...expected].reverse().flat());
    }),
    SETTINGS,
  );
});

Deno.test("SETITEM refuses a long list that has come to hold the array since it was last stored", async () => {
  await using logo = capture();
  await logo.run(
    'make "a array 1 make "long iseq 1 40 repeat 2 [setitem 1 :a :long] setitem 1 :a 0',
  );
  const error = await logo.run(".setfirst bf :long :a setitem 1 :a :long").catch((error) => error);
  assertEquals([error.code, await logo.run("print item 1 :a").then(logo.take)], [7, "0\n"]);
});
