/** The byte printer gives what the printer does. */
import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { DEFAULT_LIMITS } from "../../lib/data/limits.ts";
import { formatNumber } from "../../lib/data/numbers.ts";
import { printText, READABLE, showText } from "../../lib/data/printer.ts";
import { listOf } from "../../lib/data/values.ts";
import { data, SETTINGS, text } from "../support/arbitraries.ts";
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

Deno.test("a hot PRINT of constants sees them changed, however deep", async () => {
  await using logo = capture();
  await logo.run(
    `to say\n(print "|a b| [c [d e]] 1.5 "é [])\nshow [f]\nend
    openwrite "f setwrite "f repeat 999 [say] setwrite []
    say .setfirst last item 3 item 2 text "say "x say`,
  );
  assertEquals(logo.take(), "a b c [d e] 1.5 é \n[f]\na b c [x e] 1.5 é \n[f]\n");
});
