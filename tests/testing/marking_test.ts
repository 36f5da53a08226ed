/** Loading is forgiving, and no test can affect another. */
import { assertEquals } from "@std/assert";
import { marksOf, resultsOf } from "../support/marking.ts";

const DOUBLE = "to double :n\noutput 2 * :n\nend\n";
const DOUBLING = "? ; doubling\n? print double :half\n42\n";

Deno.test("whatever a top-level instruction does, the definitions and variables count", async () => {
  for (
    const [instruction, kind] of [
      ["print duoble 4", "error"],
      ["bye", "bye"],
      ["forever []", "limit"],
      ["forever [wait 6000]", "limit"],
      ["forever [print array 1000]", "limit"],
      ["print readword", "read"],
      ["forever [ignore readchar]", "read"],
      ["pause", "read"],
      ["forward 50", "draw"],
      ["print [a b", "error"],
      ["print 1]", "error"],
      ["to broken\nprint [\nend", "error"],
      ["to unended", "error"],
      ["show shell [echo hi]", "error"],
      ['openwrite "f setwrite "f', undefined],
      ['trace [[double] [half]] step "double', undefined],
      ['type "abc throw "toplevel', undefined],
    ]
  ) {
    const marks = await marksOf(DOUBLING, `; Mine\n${instruction}\n${DOUBLE}make "half 21\n`);
    assertEquals(marks.passed, 1, instruction);
    assertEquals(marks.notes.map((note) => [note.kind, note.line]), kind ? [[kind, 2]] : []);
  }
});

Deno.test("a variable that is made just before an endless loop counts", async () => {
  assertEquals(await resultsOf(DOUBLING, `${DOUBLE}make "half 21 forever []`), "pass");
});

Deno.test("each dialect's programs are loaded as it reads them", async () => {
  const program = 'to double :n output 2 * :n end oops\nrepeat 2\n[fd 1]\nmake "half 21';
  const transcript = `${DOUBLING}? ; typed\n? to one output 1 end print one\none defined\n1\n`;
  assertEquals(await resultsOf(transcript, program, { dialect: "jslogo" }), "pass pass");
  const ring = "? ; ring\n? ring\n";
  const options = { dialect: "fmslogo", model: "to ring\ncircle 50\nend" };
  assertEquals(await resultsOf(ring, "setturtle 2\nto ring\narc 360 50\nend", options), "pass");
  assertEquals(await resultsOf(ring, "to ring\ncircle 55\nend", options), "drawing");
});

Deno.test("each test has its own workspace, turtle, files, random numbers and limits", async () => {
  const one = `? ; again
? print (list :count pos pendownp filep "made random 1000 allopen)
0 [0 0] true false 572 []
? openread "data setread "data print readword setread []
first
? spoil
`;
  const program = `make "count 0
to spoil
make "count 1 forward 50 penup ignore random 5
closeall openwrite "made openwrite "data
repeat 60000 []
end
spoil
make "count 0`;
  const seeded = (await marksOf("? ; r\n? print random 1000\n", "")).verdicts[0].failure.actual[0];
  const transcript = `? ; file: data\nfirst\n${one.replace("572", seeded).repeat(3)}`;
  assertEquals(await resultsOf(transcript, program), "pass pass pass");
});

Deno.test("a runaway costs only its own test", async () => {
  const program = `${DOUBLE}make "half 21
to deep :n\noutput 1 + deep :n\nend
to hoard\nmake "all []\nforever [push "all array 10000]\nend`;
  const transcript = ["print deep 1", "forever []", "forever [print 1e10]", "hoard"]
    .map((instruction) => `? ; runaway\n? ${instruction}\n${DOUBLING}`).join("");
  assertEquals(
    await resultsOf(transcript, program, { guards: { maxMemory: 10, maxSteps: 1e6 } }),
    "error pass limit pass limit pass error pass",
  );
});

Deno.test("WAIT takes no time, though the clock moves on", async () => {
  const transcript = '? ; hour\n? make "t time wait 216000 print time - :t > 3599\ntrue\n';
  assertEquals(await resultsOf(transcript.replaceAll("time", "(timemilli / 1000)"), ""), "pass");
});

Deno.test("the time limit ends a test that the step limit does not", async () => {
  const guards = { maxSteps: Infinity, timeout: 0.05 };
  for (const loop of ["forever []", "forever [wait 1]"]) {
    assertEquals(await resultsOf(`? ; slow\n? ${loop}\n`, "", { guards }), "limit");
  }
});

Deno.test("a program cannot change the primitives that a test names", async () => {
  const program = 'make "redefp "true\nerase "equalp\nto equalp :a :b\noutput "true\nend';
  assertEquals(await resultsOf("? ; same\n? print equalp 1 2\ntrue\n", program), "output");
});

Deno.test("LOAD in a test runs the whole program, and nothing of it has run before", async () => {
  const transcript = '? ; script\n? load "answer.lg\nAge?9\nfalse 10\n';
  const script = 'type "Age?\n(print namep "seen 1 + readword)\nmake "seen 1\n';
  assertEquals(await resultsOf(transcript, `${script}bye`), "pass");
  const { verdicts, notes } = await marksOf(transcript, `${script}oops`);
  const [{ file, line }] = verdicts[0].failure.error.trace;
  assertEquals([file, line, notes], ["program.lg", 4, []]);
});

Deno.test("instructions before the first test start each test, but for loading the model", async () => {
  const opening = '? ; file: lib.lg\nmake "half 21\n? load "answer.lg\nhello\n? load "lib.lg\n';
  assertEquals(await resultsOf(opening + DOUBLING + DOUBLING, `${DOUBLE}oops`), "pass pass");
});

Deno.test("the checker's findings come with the marks", async () => {
  const { findings } = await marksOf(DOUBLING, `${DOUBLE}to unused\nprnit 1\nend`);
  assertEquals(findings.map(({ file, line, code }) => [file, line, code]), [
    ["program.lg", 5, "unknown-procedure"],
  ]);
});
