/** Data from outside can be endless or hostile, and the limits must hold all the same. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { capture, errorOf, outputOf, rejection } from "../support/logo.ts";

function endless(start, line) {
  const [first, more] = [start, line.repeat(4096)].map((text) => new TextEncoder().encode(text));
  return new ReadableStream({ start: (s) => s.enqueue(first), pull: (s) => s.enqueue(more) });
}

Deno.test("the limit on steps ends a row or value that never does", async () => {
  for (
    const [program, input] of [
      ["read.csv", endless('"', "a,b\n")],
      ["read.csv", endless("\n", "\n")],
      ["read.csv", ",".repeat(2e6)],
      ["(read.csv [a])", endless("a,b\n", ",\n")],
      ["read.json", endless("[", "1,\n")],
      ["read.json", "[".repeat(2e6)],
    ]
  ) {
    await using logo = capture({ input });
    assertEquals((await rejection(logo.run(`ignore ${program}`, { maxSteps: 9999 }))).code, 16);
  }
});

Deno.test("tables, and a value that is half read, count towards the memory limit", async () => {
  for (
    const [program, input] of [
      ['make "t new.table forever [setitem repcount :t repcount]', ""],
      ["ignore read.json", endless("[", '{"a":1},\n')],
    ]
  ) {
    const error = await errorOf(program, { input, limits: { memory: 10e6 } });
    assertMatch(error.hints.join(), /10 MB of memory/);
  }
});

Deno.test("the limits on lists and words hold", async () => {
  const limits = { listLength: 100, wordLength: 10_000 };
  for (
    const [program, input = ""] of [
      ["ignore read.csv", ",".repeat(100)],
      ["ignore read.json", `[${"1,".repeat(100)}1]`],
      ["ignore read.json", "[".repeat(101)],
      ['make "t new.table repeat 101 [setitem repcount :t 1]'],
      ["ignore pad 1 10001"],
      ["ignore join pad 1 200 iseq 1 99"],
      ["ignore replace char 32 pad 1 200 pad 1 200"],
      ['ignore regex.replace ". pad 1 200 pad 1 200'],
      ['ignore (regex.match ". pad 1 200 "true)'],
      ['make "x 1 repeat 40 [make "x list :x :x] print.json :x'],
      ['make "x new.table repeat 40 [make "x list :x :x] pons'],
    ]
  ) assertEquals((await errorOf(program, { input, limits })).code, 1, program);
});

Deno.test("a pattern that would make other engines explode is answered", async () => {
  assertEquals(await outputOf('show regex.match "|^(a+)+$| (pad "! 5000 "a)'), "[]\n");
});

Deno.test("a search that would hold the machine too long is ended, but many short ones are not", async () => {
  const error = await errorOf('show regex.match "|[xy]{1000}| (pad "! 200000 "a)');
  assert(error.code === 1 && /a line at a time/.test(error.hints.join()), error.hints.join());
  const program =
    'print count regex.replace "|[xy]{1000}\\|!| "|| join "! map [pad "a 9999] iseq 1 20';
  assertEquals(await outputOf(program), `${9999 * 20}\n`);
});
