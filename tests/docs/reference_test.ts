import { assert, assertEquals } from "@std/assert";
import { Primitive } from "../../lib/machine/primitive.ts";
import { REFERENCE, referencePage } from "../../scripts/reference.ts";
import { allCases, isSkipped, runCase } from "../support/cases.ts";

Deno.test("docs/reference.md is current", () => {
  assertEquals(Deno.readTextFileSync(REFERENCE), referencePage(), "run: deno task reference");
});

/** A primitive that reports each time it runs. It has no inline code, which would get round that. */
function reporting(primitive, report) {
  const { body, options } = primitive;
  const reported = { ...body, run: (...inputs) => (report(), body.run(...inputs)) };
  return new Primitive(primitive.names.join(" "), primitive.inputs, primitive.help, reported, {
    ...options,
    inline: undefined,
    compile: undefined,
  });
}

Deno.test("every name in the reference is run by a case that passes", {
  ignore: allCases().some(isSkipped),
}, async () => {
  const unused = new Set();
  const watch = (m) => {
    for (const entry of m.registry.select((entry) => entry.definition !== undefined)) {
      entry.definition = reporting(entry.definition, () => unused.delete(entry.key));
      entry.library &&= entry.definition;
    }
  };
  await runCase(
    { program: "" },
    (m) => m.registry.select((entry) => entry.definition).forEach(({ key }) => unused.add(key)),
  );
  assert(unused.size > 400);
  for (const one of allCases()) assertEquals(await runCase(one, watch), one.stdout, one.name);
  assertEquals([...unused], []);
});
