import { assertEquals } from "@std/assert";
import { allCases, isSkipped, MANNERS, runCase } from "../support/cases.ts";

for (const one of allCases()) {
  Deno.test(`${one.file}: ${one.name}`, { ignore: isSkipped(one) }, async () => {
    for (const [manner, prepare] of Object.entries(MANNERS)) {
      assertEquals(await runCase(one, prepare), one.stdout, manner);
    }
  });
}
