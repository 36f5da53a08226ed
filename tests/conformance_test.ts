import { assertEquals } from "@std/assert";
import { allCases, runCase, suspendAlways } from "./support/cases.ts";

for (const one of allCases()) {
  Deno.test(`${one.file}: ${one.name}`, async () => {
    assertEquals(await runCase(one), one.stdout);
    assertEquals(await runCase(one, suspendAlways), one.stdout, "when suspended at every step");
  });
}
