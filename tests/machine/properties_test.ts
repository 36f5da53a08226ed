import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { formatNumber } from "../../lib/data/numbers.ts";
import { createInterpreter } from "../../lib/embedding/interpreter.ts";
import { surroundingsFor } from "../../lib/embedding/options.ts";
import { Logo, LogoError } from "../../mod.ts";
import { data, programs, recursivePrograms, SETTINGS, text } from "../support/arbitraries.ts";
import { MANNERS, runCase } from "../support/cases.ts";
import { Folder } from "../support/command.ts";
import { capture } from "../support/logo.ts";

function property(name, ...parts) {
  Deno.test(`property: ${name}`, () => fc.assert(fc.asyncProperty(...parts), SETTINGS));
}

/** Gives :x the data, or what typing the text as a list would give, bars and backslashes included. */
const anyList = (word) =>
  fc.oneof(fc.array(data(word), { maxLength: 4 }), fc.array(text()).map((all) => all.join("")));

async function setX(logo, given) {
  await logo.run('make "x [] make "caseignoredp "false');
  if (Array.isArray(given)) return await logo.call("make", "x", given);
  // A stray bracket can end the list early, and `[]=[]` is no list.
  if (!/[{}]/.test(given)) {
    await logo.run(`make "x [${given}\n]`, { maxSteps: 1000 }).catch((error) =>
      assert(error.code > 0)
    );
    await logo.run('if not listp :x [make "x []]');
  }
}

property(
  "what FULLPRINTP prints reads back equal",
  anyList(fc.oneof(text(), fc.integer())),
  async (given) => {
    await using logo = capture();
    await setX(logo, given);
    await logo.run(
      'make "fullprintp "true openupdate "f setwrite "f setread "f show :x setreadpos 0',
    );
    assertEquals(await logo.evaluate(":x = first readlist"), true, logo.readTextFile("f"));
  },
);

const plainLine = fc.array(
  fc.oneof(
    fc.constantFrom(" ", " ", "\t", "[", "]", "[a]", "0", "7", "-", ".", "e", ";", '"', "(b)", "é"),
    fc.stringMatching(/^[a-c1]{1,11}$/),
  ),
  { maxLength: 12 },
).map((pieces) => pieces.join(""));

property("READLIST gives what PARSE does", plainLine, async (line) => {
  await using logo = new Logo({ files: { f: `${line}\r\n${"]\n".repeat(12)}` } });
  const outcome = (promise) => promise.catch((error) => error.code);
  await logo.run('openread "f setread "f');
  assertEquals(await outcome(logo.call("readlist")), await outcome(logo.call("parse", line)));
});

property(
  "PRINT and SHOW give the same text on the screen and in a file",
  fc.array(data(fc.oneof(text(), fc.integer())), { maxLength: 4 }),
  async (things) => {
    const shown = (thing) => Array.isArray(thing) ? `[${thing.map(shown).join(" ")}]` : `${thing}`;
    const expected = `-${things.map(shown).join(" ")}\n${shown(things)}\n`.repeat(400);
    await using logo = capture();
    await logo.call("make", "x", things);
    await logo.run(
      'openwrite "f foreach [[] f] [setwrite ? repeat 400 [type "- print :x show :x]]',
    );
    assertEquals([logo.take(), logo.readTextFile("f")], [expected, expected]);
  },
);

const anyWord = fc.oneof(
  text(["\r", "\0", "\x1a", "\f", "end"]),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);

property(
  "SAVE then LOAD gives the same workspace",
  anyList(anyWord),
  anyWord,
  text(),
  async (given, word, name) => {
    await using logo = capture();
    await setX(logo, given);
    await logo.call("make", `v${name}`, word);
    await logo.call("pprop", `p${name}`, word, word);
    await logo.run('pprop "q "a :x pprop "q "b 2');
    await logo.call("make", "n", `f${name}`);
    await logo.run("define :n (list [a [b 1] [c]] :x [end]) bury [[] [before]]");
    const snapshot = '(list contents map "thing last names map "plist last plists text :n)';
    await logo.run(`make "before ${snapshot} save "ws erall load "ws`);
    assertEquals(await logo.evaluate(`:before = ${snapshot}`), true, logo.readTextFile("ws"));
  },
);

property(
  "numbers print with the 15 digits nearest to them",
  fc.oneof(fc.double({ noNaN: true, min: -1e300, max: 1e300 }), fc.integer().map((n) => n / 100)),
  (number) => {
    const [printed, nearest] = [Number(formatNumber(number)), Number(number.toPrecision(15))];
    const isTie = /^-?\d\.\d{14}50*e/.test(number.toExponential(60));
    assert(printed === nearest || isTie, `${number} printed as ${formatNumber(number)}`);
  },
);

const fileSteps = fc.array(
  fc.oneof(
    fc.tuple(
      fc.constant("type"),
      fc.oneof(
        fc.string({ unit: fc.constantFrom("a", "b", " ", "\n", "\r") }),
        fc.nat(70_000).map((n) => "c".repeat(n)),
      ),
    ),
    fc.tuple(
      fc.constantFrom("setreadpos", "setwritepos"),
      fc.double({ min: 0, max: 1, noNaN: true }),
    ),
    fc.tuple(fc.constant("readchars"), fc.constantFrom(1, 3, 2000)),
    fc.tuple(fc.constantFrom("readrawline", "readchar", "eofp", "readpos", "writepos")),
  ),
  { maxLength: 25 },
);

/** A file as a string and a position. */
function modelStep(file, name, input) {
  const rest = file.text.slice(file.position);
  const take = (count) =>
    rest === "" ? [] : (file.position += Math.min(count, rest.length), rest.slice(0, count));
  if (name === "type") {
    file.text = file.text.slice(0, file.position) + input + rest.slice(input.length);
    file.position += input.length;
  } else if (name.startsWith("set")) file.position = input;
  else if (name === "readrawline") {
    const [whole, line] = /^([^\r\n]*)(\r\n|\r|\n|$)/.exec(rest);
    return rest === "" ? [] : (take(whole.length), line);
  } else if (name.startsWith("readchar")) return take(input ?? 1);
  else return name === "eofp" ? rest === "" : file.position;
}

property(
  "reads, writes and seeks match a model, on disk and in memory",
  fileSteps,
  async (steps) => {
    using folder = new Folder();
    for (const permissions of [{}, { read: true, write: true }]) {
      const file = { text: "", position: 0 };
      await using logo = new Logo({ permissions });
      for (const name of ["openupdate", "setread", "setwrite"]) {
        await logo.call(
          name,
          folder.at("f"),
        );
      }
      for (const [name, ...given] of steps) {
        const inputs = name.startsWith("set") ? [Math.floor(given[0] * file.text.length)] : given;
        assertEquals(await logo.call(name, ...inputs), modelStep(file, name, ...inputs));
      }
      await logo.close();
      assertEquals(
        permissions.read ? folder.read("f") : logo.readTextFile(folder.at("f")),
        file.text,
      );
    }
  },
);

async function assertTiersAgree(program) {
  const output = await runCase({ program });
  assert(!output.includes("Internal error"), output);
  for (const [manner, prepare] of Object.entries(MANNERS)) {
    assertEquals(await runCase({ program }, prepare), output, manner);
  }
}

property("the tiers agree on any program, with its errors and traces", programs, assertTiersAgree);

property("the tiers agree on which variables a call sees", recursivePrograms, assertTiersAgree);

property("a list does the same inline and through a variable", programs, async (program) => {
  const hidden = program.replace(/(repeat 2|for \[a 1 2\]|foreach \[3 4\]|run) \[/g, "$1 same [");
  const unhidden = (output) => output.replaceAll(" same [", " [");
  const same = "to same :it\nop :it\nend\n";
  assertEquals(
    unhidden(await runCase({ program: same + hidden })),
    await runCase({ program: same + program }),
  );
});

const NAMES = createInterpreter(surroundingsFor({})).registry.select((entry) => entry.definition)
  .map(({ key }) => key)
  .filter((name) => !/^(wait|fill|pngpict)$/.test(name));
const HOSTILE = [
  '"__proto__',
  ":constructor",
  "__proto__",
  '"|");globalThis.hacked=1;("|',
  "`${globalThis.hacked=1}`",
  "*/globalThis.hacked=1/*",
  "\u2028",
];
const INPUTS = [
  "0",
  "1",
  "-1",
  "2.5",
  "1e300",
  "9999999999",
  '"a',
  '"',
  '"true',
  ":x",
  "[]",
  "[a]",
  "[1 2]",
  "[[a] ?]",
  "[[] []]",
  "{1}",
  "[? ?2]",
  "[i 1 2]",
  "[stop]",
  '"f',
  "f",
  "[f]",
];
const token = fc.oneof(
  fc.constantFrom(...NAMES),
  fc.constantFrom(...INPUTS),
  fc.constantFrom(...INPUTS),
  fc.constantFrom(...HOSTILE, ..."[]()\n", "\nto g :y\n", "\nend\n"),
  text(),
);
const call = fc.tuple(
  fc.constantFrom(...NAMES),
  fc.array(fc.constantFrom(...INPUTS), { maxLength: 4 }),
).map(([name, inputs]) => `show runresult [(${name} ${inputs.join(" ")})]`);
const soup = fc.array(
  fc.oneof(call, fc.array(token, { maxLength: 8 }).map((all) => all.join(" "))),
  { minLength: 1, maxLength: 12, size: "max" },
);

property(
  "any text gives a result or a Logo error, and never runs as JavaScript",
  soup,
  async (sources) => {
    await using logo = new Logo({
      output: () => {},
      input: "a [b\n",
      limits: { listLength: 10_000, wordLength: 100_000, depth: 1000 },
    });
    await logo.run('make "x [a b]\nto f [:y 1]\nop :y\nend');
    for (const source of sources.flatMap((one) => [one, `to h\n${one}\nend\nh`])) {
      await logo.run(source, { maxSteps: 2000 }).catch((error) => {
        assert(
          error instanceof LogoError && error.code !== 0,
          `${source}: ${error?.stack ?? error}`,
        );
      });
    }
    assertEquals([globalThis.hacked, Object.keys(Object.prototype)], [undefined, []]);
  },
);
