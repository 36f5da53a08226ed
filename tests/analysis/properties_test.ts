import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { FAMILIES } from "../../primitives/families.ts";
import { Logo, LogoError } from "../../mod.ts";
import { SETTINGS, text } from "../support/arbitraries.ts";

function property(name, ...parts) {
  Deno.test(`property: ${name}`, () => fc.assert(fc.asyncProperty(...parts), SETTINGS));
}

const NAMES = FAMILIES.flatMap(({ primitives }) => primitives.flatMap(({ names }) => names));
const STRUCTURE =
  `[ [ ] ] ( ) f f g "f "g :a "a 1 [] [[a] [[a]] "error "erract to end if map for case cond
  define copydef make local load stop output goto tag catch apply .macro`.split(/\s+/);

const anyText = fc.array(
  fc.oneof(
    { arbitrary: fc.constantFrom(...STRUCTURE).map((word) => `${word} `), weight: 8 },
    { arbitrary: fc.constantFrom("\n", "\r\n", "\nto f :a\n", "\nend\n", "~\n"), weight: 2 },
    fc.constantFrom(...NAMES).map((name) => `${name} `),
    fc.constantFrom(...NAMES).map((name) => `"${name} `),
    text(["\r", "\ud83d", "\udc20", "\x1a"]),
    fc.string({ unit: "binary", maxLength: 3 }),
  ),
  { maxLength: 60, size: "max" },
).map((pieces) => pieces.join(""));

property(
  "any text gives findings, each with a place in that text",
  anyText,
  fc.constantFrom(undefined, undefined, "jslogo", "fmslogo"),
  async (source, dialect) => {
    await using logo = new Logo({ dialect });
    const lines = source.split(/\r\n?|\n/);
    for (const { line, column, endColumn, message, hints } of await logo.check(source)) {
      assert(column >= 1 && column <= endColumn && endColumn <= [...lines[line - 1]].length + 1);
      assert(message !== "" && [message, ...hints].join().isWellFormed());
    }
  },
);

const words = (...parts) =>
  fc.tuple(...parts.map((part) => typeof part === "string" ? fc.constant(part.split(" ")) : part))
    .map((all) => all.flat());

/** An edit to the bounds of a loop could keep its list from being run. */
const unedited = (head) => fc.constant([head]);

/** Programs in which every list is run, so that an error that is sure must happen. */
const { instruction } = fc.letrec((tie) => {
  const [value, instruction] = [tie("value"), tie("instruction")];
  return {
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(["1"], [":a"], ["a"], ["seven"], ["pi"]),
      words(value, "+", value),
      words("( sum", value, value, value, ")"),
      words("double", value),
      words("( optional", value, ")"),
      words("( run [", value, "] )"),
      words("( first map [ ? +", value, "] [1] )"),
      words("invoke [ [b] :b *", value, "]", value),
      words('invoke "double', value),
      words("( again [", value, "] )"),
    ),
    instruction: fc.oneof(
      { maxDepth: 3 },
      words("ignore", value),
      words('make "a', value),
      words("seta", value),
      words("quiet", value, value),
      words(unedited("repeat 2 ["), instruction, instruction, "]"),
      words('if "true [', instruction, "]"),
      words(unedited("for [i 1 2] ["), instruction, "]"),
      words("foreach [1] [", instruction, "]"),
      words("again [", instruction, "]"),
    ),
  };
});

const HELPERS = `to double :n\noutput 2 * :n\nend\nto seven\noutput 7\nend\nto quiet :x :y\nend
to optional [:x 1] [:y 2]\noutput :x\nend\n.macro again :code\noutput :code\nend\nmake "a 1\n`;

property(
  "a program that runs to its end has no error, whatever was lost from it or added",
  instruction,
  fc.array(
    fc.tuple(
      fc.nat(),
      fc.constantFrom(0, 1),
      fc.subarray(["1", "seven", "ignore", "-"], { maxLength: 1 }),
    ),
    { maxLength: 2 },
  ),
  async (whole, edits) => {
    const changed = [...whole];
    for (const [at, lost, added] of edits) {
      changed.splice(at % (changed.length + 1), lost, ...added);
    }
    const source = HELPERS + changed.join(" ");
    await using logo = new Logo({ output: () => {} });
    const findings = await logo.check(source);
    const failure = await logo.run(source, { maxSteps: 100_000 }).catch((error) => error);
    assert(failure === undefined || failure instanceof LogoError);
    if (edits.length === 0) assertEquals([findings, failure], [[], undefined]);
    if (failure === undefined) {
      assertEquals(findings.filter(({ severity }) => severity === "error"), []);
    }
  },
);
