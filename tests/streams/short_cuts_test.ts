/** The quick ways of printing and reading give what the printer and the reader do. */
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { DEFAULT_LIMITS } from "../../lib/data/limits.ts";
import { formatNumber } from "../../lib/data/numbers.ts";
import { PLAIN, printText, quickText, READABLE, showText, textOf } from "../../lib/data/printer.ts";
import { listOf, LogoArray } from "../../lib/data/values.ts";
import { backslashed, barred } from "../../lib/data/words.ts";
import { finish } from "../../lib/data/work.ts";
import { plainInstruction } from "../../lib/loading/source.ts";
import { plainParse } from "../../lib/streams/plain_list.ts";
import { LineReader } from "../../lib/syntax/reader.ts";
import { data, SETTINGS, text } from "../support/arbitraries.ts";
import { MANNERS, runCase } from "../support/cases.ts";
import { capture } from "../support/logo.ts";

const amount = fc.oneof(
  fc.integer(),
  fc.integer().map((n) => n / 100),
  fc.integer({ min: -2000, max: 2000 }).map((n) => n / 8),
  fc.nat(10).chain((power) => fc.constantFrom(10 ** power, 10 ** power - 1, 10 ** power - 0.01)),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);

Deno.test("numbers are printed as they are spelled, also by a hot loop", async () => {
  await using logo = capture();
  await logo.run("to spell :all\nforeach :all [type ? (print ? list ? ?)]\nend");
  await fc.assert(
    fc.asyncProperty(fc.array(amount, { size: "large" }), async (numbers) => {
      await logo.call("spell", numbers);
      const expected = numbers.map(formatNumber).map((n) => `${n}${n} ${n} ${n}\n`);
      assertEquals(logo.take(), expected.join(""));
    }),
    SETTINGS,
  );
});

Deno.test("a hot PRINT follows a change of style, of writer, and to data that is not ordinary", async () => {
  await using logo = capture();
  await logo.run(
    `to say :x\n(print 1 :x)\nend\nopenwrite "f setwrite "f repeat 999 [say 2] setwrite []
    say {a} say "🐢 make "fullprintp "true say "|a b| ern "fullprintp
    make "printwidthlimit 1 say [a b] ern "printwidthlimit say []`,
  );
  assertEquals(logo.take(), "1 {a}\n1 🐢\n1 |a b|\n1 a ...\n1 \n");
});

Deno.test("with FULLPRINTP, PRINT and SHOW give what the printer does", async () => {
  const meter = { limits: DEFAULT_LIMITS, fuel: Infinity };
  const toValue = (thing) => Array.isArray(thing) ? listOf(thing.map(toValue)) : thing;
  await using logo = capture();
  await logo.run(`make "fullprintp "true
    to both :x\nopenwrite "f setwrite "f type ". print :x show :x setwrite [] close "f
    openread "f setread "f localmake "text readchars 1e6 close "f output :text\nend`);
  await fc.assert(
    fc.asyncProperty(data(text()), async (thing) => {
      const value = toValue(thing);
      assertEquals(
        await logo.call("both", thing),
        `.${printText(meter, value, READABLE)}\n${showText(meter, value, READABLE)}\n`,
      );
    }),
    SETTINGS,
  );
});

Deno.test("small data is spelled as any other is, with arrays and under the print limits", () => {
  const meter = { limits: DEFAULT_LIMITS, fuel: Infinity };
  const { value } = fc.letrec((tie) => {
    const members = fc.array(tie("value"), { maxLength: 3 });
    return {
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom("", "a", "a b", "a rather long word", 1.5, 123456789012),
        members.map((all) => listOf(all)),
        fc.tuple(members, fc.nat(2)).map(([all, origin]) => new LogoArray(all, origin)),
      ),
    };
  });
  const limit = fc.constantFrom(0, 1, 2, 3, Infinity);
  const style = fc.tuple(fc.constantFrom(PLAIN, READABLE), limit, limit)
    .map(([base, depth, width]) => ({ ...base, depth, width }));
  fc.assert(
    fc.property(value, style, fc.boolean(), (...inputs) => {
      assertEquals(quickText(...inputs), finish(textOf(meter, ...inputs)));
    }),
    { ...SETTINGS, numRuns: SETTINGS.numRuns * 10 },
  );
});

Deno.test("after many moves, a position inside a character is still refused", async () => {
  const long = "abcde\n".repeat(30_000);
  await using logo = capture({ files: { f: `${long}é` } });
  await logo.run(`openread "f setread "f repeat 200 [setreadpos 900 * repcount ignore readword]
    catch "error [setreadpos ${long.length + 1}] print first error
    openupdate "./f setwrite "./f setwritepos 6 type "é setwrite [] close "./f
    catch "error [setreadpos 7 print readword] print first error
    setreadpos 6 print readword`);
  assertEquals(logo.take(), "18\n18\nécde\n");
});

Deno.test("another reader finds the text before the position that WRITEPOS gave", async () => {
  await using logo = capture();
  await logo.run(`openwrite "f openread "./f setwrite "f print "hello make "end writepos setwrite []
    setread "./f print readword print readpos = :end`);
  assertEquals(logo.take(), "hello\ntrue\n");
});

Deno.test("TRACE and UNTRACE take effect in hot code, however often they are given", async () => {
  await using logo = capture();
  await logo.run(`to inner :n\nmake "x :n\nend\nto outer :n\ninner :n ignore sum :n 1\nend
    to warm\nrepeat 999 [outer 0]\nend
    warm trace "inner trace "inner outer 1 untrace "inner
    warm trace "sum outer 2 untrace "sum
    warm untrace [[] [x]] trace [[] [x y]] trace [[] [x]] untrace [[] [y]] untrace [[] [y]]
    repeat 40 [outer 3] untrace [[] [x]] warm`);
  assertEquals(
    logo.take(),
    "( inner 1 )\ninner stops\n( sum 2 1 )\nsum outputs 3\n" +
      'Make "x 3  in inner\n[make "x :n]\n'.repeat(40),
  );
});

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

Deno.test("READLIST tells apart words that start or end alike", async () => {
  const words = ["", "a", "ab", "abcdefg", "abcdefgh", "abcdefghi", "b".repeat(20)]
    .flatMap((stem) => [..."abc"].flatMap((char) => [stem + char, char + stem]));
  const text = `${words.join(" ")}\n${words.toReversed().join(" ")}\n`;
  await using logo = capture({ files: { f: text } });
  await logo.run('openread "f setread "f until [eofp] [print readlist]');
  assertEquals(logo.take(), text);
});

for (const kind of ["data", "code"]) {
  Deno.test(`the short cut for a word of ${kind} gives what the reader does`, () => {
    const pieces = [
      ..."ab1 0.-e+()[]\t;|~é",
      "007",
      "#!",
      backslashed(";"),
      backslashed("["),
      backslashed(" "),
      barred(" "),
    ];
    const meter = { limits: DEFAULT_LIMITS, fuel: Infinity };
    let taken = 0;
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...pieces)), (parts) => {
        const word = parts.join("");
        const list = plainParse(word, kind);
        if (list === undefined) return;
        taken++;
        assertEquals(list, finish(LineReader.parsing(meter, word, kind)));
      }),
      SETTINGS,
    );
    assert(taken > 10);
  });
}

Deno.test("the short cut for a line of a file gives what the reader does", () => {
  const pieces = [..."ab1 0.-(())[]\t;;~|\\{é", "007", "#!", "[a (]", "(a)"];
  const meter = { limits: DEFAULT_LIMITS, fuel: Infinity };
  let taken = 0;
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 6 }), (parts) => {
      const line = parts.join("");
      const list = plainInstruction(meter, line);
      if (list === undefined) return;
      taken++;
      const reader = new LineReader(meter, "code");
      assertEquals(reader.feed(line), undefined);
      assertEquals(list, reader.finish());
    }),
    { ...SETTINGS, numRuns: SETTINGS.numRuns * 20 },
  );
  assert(taken > 100);
});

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

Deno.test("an error in a list of constants that is run as data names its own line", async () => {
  await using logo = capture();
  // The first lists that a program runs are all parsed.
  await logo.run('repeat 200 [run list "ignore repcount]');
  for (const list of ["[\nfirst []]", "[repeat 1 [\nprint :unset]]"]) {
    const error = await logo.run(`run first [${list}]`).catch((error) => error);
    assertEquals(error.trace[0].line, 2, list);
  }
});

Deno.test("reads, writes and moves in any order act on the file as it is", async () => {
  const line = fc.array(fc.constantFrom("a", "bc", "word", "7", "x".repeat(300)), { maxLength: 4 })
    .map((words) => `${words.join(" ")}\n`);
  const reads = ["readword", "readrawline", "readlist", "readchar", "readchars 5"];
  const step = fc.tuple(fc.constantFrom(...reads, "move", "write"), fc.nat());
  await fc.assert(
    fc.asyncProperty(fc.array(line, { minLength: 1 }), fc.array(step), async (lines, steps) => {
      let text = lines.join("");
      let at = 0;
      await using logo = capture({ files: { f: text } });
      await logo.run('openupdate "f setread "f setreadpos 0');
      for (const [action, place] of steps) {
        if (action === "move") await logo.run(`setreadpos ${at = place % text.length}`);
        else if (action === "write") {
          await logo.run('setwrite "f type "new setwrite []');
          text = `${text.slice(0, at)}new${text.slice(at += 3)}`;
        } else {
          const rest = text.slice(at);
          const taken = { readchar: /^.?/s, "readchars 5": /^.{0,5}/s }[action] ?? /^.*\n?/;
          const [found] = taken.exec(rest);
          const shown = action.startsWith("readchar") ? found : found.replace("\n", "");
          await logo.run(`print ${action} print readpos`);
          assertEquals(
            logo.take(),
            `${action === "readlist" ? shown.trim() : shown}\n${at += found.length}\n`,
          );
        }
      }
    }),
    SETTINGS,
  );
});

Deno.test("a hot PRINT of constants sees them changed, however deep", async () => {
  await using logo = capture();
  await logo.run(
    `to say\n(print "|a b| [c [d e]] 1.5 "é [])\nshow [f]\nend
    openwrite "f setwrite "f repeat 999 [say] setwrite []
    say .setfirst last item 3 item 2 text "say "x say`,
  );
  assertEquals(logo.take(), "a b c [d e] 1.5 é \n[f]\na b c [x e] 1.5 é \n[f]\n");
});

Deno.test("SETITEM refuses a long list that has come to hold the array since it was last stored", async () => {
  await using logo = capture();
  await logo.run(
    'make "a array 1 make "long iseq 1 40 repeat 2 [setitem 1 :a :long] setitem 1 :a 0',
  );
  const error = await logo.run(".setfirst bf :long :a setitem 1 :a :long").catch((error) => error);
  assertEquals([error.code, await logo.run("print item 1 :a").then(logo.take)], [7, "0\n"]);
});

Deno.test("a list that is run while other cells change still sees changes of its own", async () => {
  await using logo = capture();
  await logo.run(
    `make "job (list "type 1 "type 2) make "other list 0 0
    repeat 4 [run :job .setfirst :other repcount] .setfirst bf :job 3 run :job
    repeat 3 [.setfirst :other repcount run :job] .setbf bf bf :job [4 + 4] run :job`,
  );
  assertEquals(logo.take(), `${"12".repeat(4)}${"32".repeat(4)}38`);
});
