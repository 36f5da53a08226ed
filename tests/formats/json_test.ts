import { assert, assertEquals, assertMatch } from "@std/assert";
import fc from "fast-check";
import { SETTINGS } from "../support/arbitraries.ts";
import { capture, errorOf, outputOf } from "../support/logo.ts";
import { inPieces } from "../support/pieces.ts";

const COPY = "until [eofp] [print.json read.json]";

const tricky = fc.constantFrom("12", "-0.5", "1e3", "true", "null", "", "007", "[a] |b| \\;", "😀");
const strings = fc.oneof(tricky, fc.string({ unit: "binary", maxLength: 5 }));
const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(strings, fc.double({ noNaN: true, noDefaultInfinity: true })),
    fc.constantFrom(true, false, null),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(strings, tie("value"), { maxKeys: 4 }),
  ),
}));

Deno.test("property: JSON comes back as it was, however it is laid out and arrives", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(values, { minLength: 1 }),
      fc.nat(2),
      fc.integer({ min: 1, max: 40 }),
      async (all, indent, size) => {
        const text = all.map((value) => `${JSON.stringify(value, null, indent)}\r\n`).join("");
        const expected = all.map((value) => `${JSON.stringify(value)}\n`).join("");
        assertEquals(await outputOf(COPY, { input: inPieces(`${text}\n`, size) }), expected);
      },
    ),
    SETTINGS,
  ));

Deno.test("property: JSON survives SAVE and LOAD", () =>
  fc.assert(
    fc.asyncProperty(values, async (value) => {
      const input = `${JSON.stringify(value)}\n`;
      const program = 'make "x read.json save "x.lg erall load "x.lg print.json :x';
      assertEquals(await outputOf(program, { input, files: {} }), input);
    }),
    SETTINGS,
  ));

Deno.test("property: damaged text is refused just when JSON.parse refuses it", () =>
  fc.assert(
    fc.asyncProperty(
      values,
      fc.nat(),
      fc.constantFrom("", ...'[]{},:"\\0-.e \n\t'),
      async (value, place, char) => {
        const whole = [...JSON.stringify([value])];
        const text = whole.with(place % whole.length, char).join("");
        await using logo = capture();
        const [ours, theirs] = await Promise.allSettled([
          logo.call("read.json", text),
          Promise.resolve(text).then(JSON.parse),
        ]);
        assertEquals(ours.status, theirs.status, text);
        if (ours.reason?.code === 18) assertMatch(ours.reason.message, /line \d+, column \d+: /);
      },
    ),
    SETTINGS,
  ));

Deno.test("numbers keep their spelling, and keys their order", async () => {
  const input =
    '{"b":-0,"2":1.0,"1":1E400,"__proto__":123456789012345678901,"a":0.10000000000000000001}\n';
  assertEquals(await outputOf(COPY, { input }), input);
});

Deno.test("deep JSON is read, printed, saved and loaded without the native stack", async () => {
  const input = `${'[{"a":'.repeat(10_000)}1${"}]".repeat(10_000)}\n`;
  const program = 'make "x read.json save "x.lg erall load "x.lg print.json :x show last plists';
  assert(await outputOf(program, { input, files: {} }) === `${input}[]\n`);
});

Deno.test("a value is output as soon as its line has come", async () => {
  const input = new ReadableStream({ start: (s) => s.enqueue(new TextEncoder().encode("[1]\n")) });
  assertEquals(await outputOf("show read.json", { input }), "[1]\n");
});

Deno.test("SAVE says so if a program's own NEW.TABLE would spoil a table", async () => {
  const program = 'to new.table\nend\nmake "x read.json save "x.lg';
  assertMatch((await errorOf(program, { input: "{}", files: {} })).message, /new.table has been/);
});

Deno.test("tables work in each dialect", async () => {
  const program = `make "t read.json setitem "c :t item "1.5 :t
    save "t.lg erall load "t.lg print.json :t`;
  for (const dialect of ["jslogo", "fmslogo"]) {
    assertEquals(
      await outputOf(program, { dialect, input: '{"1.5":["a b","2"]}', files: {} }),
      '{"1.5":["a b","2"],"c":["a b","2"]}\n',
    );
  }
});
