/** The rule for names that Berkeley Logo lacks, tried on every name that is declared an addition. */
import { assert, assertEquals } from "@std/assert";
import { FAMILIES } from "../../primitives/families.ts";
import { outputOf } from "../support/logo.ts";

const NAMES = FAMILIES.flatMap(({ primitives }) => primitives)
  .filter(({ isAddition }) => isAddition).flatMap(({ names }) => names);

const own = (name) => `to ${name}\noutput "own\nend\n`;

/** Each gives a program that prints `own`, and its files. */
const MEANINGS = {
  "a procedure": (name) => [`${own(name)}print ${name}`],
  "a procedure that is defined if it is missing": (name) => [
    `if not or procedurep "${name} definedp "${name} [load "own.lg]\nprint ${name}`,
    { "own.lg": own(name) },
  ],
  "a file that defines it": (name) => [`print ${name}`, { [`${name}.lg`]: own(name) }],
  "a library that is chosen late": (name) => [
    `to main\nsetlibloc "lib\nprint ${name}\nend\nmain`,
    { [`lib/${name}`]: own(name), [`${name}.lg`]: `print [how to ${name}]` },
  ],
  "a getter": (name) => [`make "${name} "own print ${name}`],
};

for (const [meaning, make] of Object.entries(MEANINGS)) {
  Deno.test(`every added name yields to ${meaning}`, async () => {
    assert(NAMES.includes("sort"));
    for (const name of NAMES) {
      const [program, files = {}] = make(name);
      assertEquals(await outputOf(program, { files }), "own\n", name);
    }
  });
}
