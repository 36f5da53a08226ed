/** What holds of every dialect, and how Berkeley Logo points to them. */
import { assert, assertEquals } from "@std/assert";
import { DIALECT_NAMES, LEFT_OUT } from "../../lib/help/dialect_names.ts";
import { loadDialect } from "../../primitives/dialects/mod.ts";
import { FAMILIES } from "../../primitives/families.ts";
import { capture, errorOf } from "../support/logo.ts";

const DIALECTS = ["jslogo", "fmslogo"];

const primitivesOf = (families) => families.flatMap((family) => family.primitives);
const namesOf = (families) => primitivesOf(families).flatMap((primitive) => primitive.names);

Deno.test("the hints know exactly the names that each dialect adds", async () => {
  const known = new Set([...namesOf(FAMILIES), ...LEFT_OUT.keys(), ".truth"]);
  for (const name of DIALECTS) {
    const added = namesOf((await loadDialect(name)).families).filter((one) => !known.has(one));
    const listed = [...DIALECT_NAMES].filter(([, where]) => where.includes(name));
    assertEquals(listed.map(([one]) => one).sort(), added.sort());
  }
});

Deno.test("without its flag, a dialect's program gets an error that names the flag", async () => {
  const programs = {
    jslogo: [
      "print 2^3",
      'make "a 7 print :a % 2',
      "repeat 4\n[fd 1]",
      "ifelse 1 = 1 [fd 1]\n[fd 2]",
      "to sq repeat 4 [fd 10] end",
      "to sq\nfd 10 end\nsq",
      "if 1 [fd 1]",
      'make "i 0 while :i < 1 [make "i 1]',
      "for [i 1 3 - 1] [fd 1]",
      "repeat 2.5 [fd 1]",
      "settextcolor 4",
      "setturtle 2",
      "clearturtles",
    ],
    fmslogo: [
      "setpc [255 0 0]",
      "setfloodcolor [0 200 0]",
      "show pixel",
      '(fill "true)',
      "setturtle 0",
    ],
  };
  for (const dialect of DIALECTS) {
    for (const program of programs[dialect]) {
      const { hints } = await errorOf(program);
      assert(hints.some((hint) => hint.includes(`--dialect ${dialect}`)), `${program}: ${hints}`);
      await using logo = capture({ dialect });
      await logo.run(program);
    }
  }
  assert((await errorOf("windowcreate")).hints.join().includes("leaves out"));
});

Deno.test("ordinary mistakes are not put down to a dialect", async () => {
  for (const program of ["fd", "print :x", "repeat 4 [oops]", "up", "print [to the end] oops"]) {
    assert(!(await errorOf(program)).hints.join().includes("--dialect"), program);
  }
});

Deno.test("a host procedure keeps its name when the dialect arrives", async () => {
  await using logo = capture({ dialect: "fmslogo" });
  logo.define("pixel", () => 7);
  assertEquals(await logo.evaluate("pixel"), 7);
});

const ODD_INPUTS = ["0", "-3.5", "1e300", '"', '"x', "[]", "[[a] 1]", "[1e300 -1e300]", "{1}"];

Deno.test("no input makes a borrowed or a dialect's primitive fail inside Parley", async () => {
  for (const dialect of [undefined, ...DIALECTS]) {
    const families = dialect === undefined
      ? FAMILIES.filter(({ title }) => title.includes("other Logos"))
      : (await loadDialect(dialect)).families;
    for (const { names: [name], arity } of primitivesOf(families)) {
      if (/^(tone|sound|halt|\W)$/.test(name)) continue;
      await using logo = capture({ dialect });
      if (dialect === "fmslogo") await logo.run("setactivearea [0 0 2 2] bitcopy 2 2");
      for (const odd of ODD_INPUTS) {
        for (let place = 0; place < Math.max(arity.usual, 1); place++) {
          const inputs = Array.from({ length: arity.usual }, (_, at) => at === place ? odd : "2");
          const call = `ignore runresult [(${name} ${inputs.join(" ")})]`;
          const error = await logo.run(call, { maxSteps: 1e5 }).catch((error) => error);
          assert(error === undefined || error.code > 0, `${call}: ${error}`);
        }
      }
      assert(!/NaN|Infinity/.test(await logo.svg()), name);
    }
  }
});
