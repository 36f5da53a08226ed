/** The command's limits on steps, memory and output, and the output limit for embedders. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { Folder, ok } from "../support/command.ts";
import { capture, rejection } from "../support/logo.ts";
import { gradeClass } from "../support/classroom.ts";

const stubborn = (body) => `make "erract [print "handled] forever [catch "error [${body}]]`;

Deno.test("--max-steps stops a program whatever it catches, counting across piped instructions", async () => {
  using folder = new Folder();
  const flags = ["--max-steps", "50000"];
  assertEquals(await folder.logo([...flags, "-e", "repeat 1000 [] print 1"]), ok("1\n"));
  const stopped = (where) => ({
    stdout: "",
    stderr: `Stopped: the program took more than 50000 steps (--max-steps)\n  at ${where}\n`,
    code: 1,
  });
  const endless = stubborn("forever []");
  assertEquals(await folder.logo([...flags, "-e", endless]), stopped(`-e:1: ${endless}`));
  const line = 'repeat 20000 [make "x 1] throw "toplevel';
  const stdin = `${line}\n`.repeat(5);
  assertEquals(await folder.logo(flags, { stdin }), stopped(`stdin:3: ${line}`));
});

Deno.test("--max-memory is an error that names the limit, and that CATCH can take", async () => {
  using folder = new Folder();
  const hoard = 'make "x [] forever [make "x fput array 100 :x]';
  const { stderr, code } = await folder.logo(["--max-memory", "30", "-e", hoard]);
  assertMatch(stderr, /^out of space\n.*30 MB/);
  assertEquals(code, 1);
  const caught = `catch "error [${hoard}] make "x [] print first error`;
  assertEquals(await folder.logo(["--max-memory=30", "-e", caught]), ok("1\n"));
});

Deno.test("--max-output lets through exactly that much, and never part of a character", async () => {
  using folder = new Folder();
  assertEquals(
    await folder.logo(["--max-output", "6", "-e", 'print "añe print []']),
    ok("añe\n\n"),
  );
  const endless = stubborn('type "añ type "€');
  assertEquals(await folder.logo(["--max-output", "7", "-e", endless]), {
    stdout: "añ€a",
    stderr: `Stopped: the program wrote more than 7 bytes (--max-output)\n  at -e:1: ${endless}\n`,
    code: 1,
  });
  assertEquals((await folder.logo(["--max-output", "2", "-e", 'type "a€ forever []'])).stdout, "a");
});

Deno.test("--max-output counts the picture, which is written whole or not at all", async () => {
  using folder = new Folder({ "p.svg": "old" });
  const draw = (limit) =>
    folder.logo(["--max-output", limit, "--picture", "p.svg", "-e", "print 1 fd 9"]);
  assertEquals([(await draw("20")).code, folder.read("p.svg")], [1, "old"]);
  assertEquals(await draw("9999"), ok("1\n"));
  assertEquals((await draw(`${folder.bytes("p.svg").length + 1}`)).code, 1);
});

const WAYS_TO_WRITE = [
  "print 12345",
  'openwrite "/dev/stderr setwrite "/dev/stderr forever [print 1]',
  '(openwrite "/dev/stdout "true) setwrite "/dev/stdout forever [type char 200]',
  "openwrite repcount setwrite repcount print 1 close repcount",
  'openappend "f setwrite "f forever [print 1]',
  'openwrite "f setwrite "f setwritepos 1e6 type 1 wait 0 forever []',
  'dribble "f forever [print 1]',
  'make "x 1 save repcount',
  "fd 1 savepict repcount",
  "fd 1 svgpict repcount",
  "fd 1 pngpict repcount",
  "fd 1 epspict repcount",
  'define "f [[] []] trace "f f',
  'define "f [[] []] po "f',
  "setmargins [500 0] print []",
  "pause",
];

Deno.test("the output limit stops an embedded program on every route, whatever it catches", async () => {
  for (const way of WAYS_TO_WRITE) {
    await using logo = capture({ limits: { output: 1000 } });
    const error = await rejection(logo.run(stubborn(way), { maxSteps: 1e6 }));
    assertEquals([error.code, error.message], [16, "Stopped: the output limit was reached"], way);
    assertEquals(await logo.evaluate("1 + 2"), 3);
    await logo.close();
    const sizes = logo.listFiles().map((name) => logo.readFile(name).length);
    assert(sizes.reduce((a, b) => a + b, logo.take().length) <= 1000, way);
  }
});

Deno.test("a limit holds while a great many lines are read and none is run", async () => {
  const ways = [
    ['load "f', "", "; nothing\n", ""],
    ['load "f', "to long\n", "print 1\n", "end"],
    ['load "f', "ignore [\n", "\n", "]"],
    ['openread "f setread "f ignore readlist', "[\n", "\n", "]"],
    ['openread "f setread "f ignore readword', "", "\\\n", "a"],
  ];
  for (const [program, start, line, end] of ways) {
    const files = (count) => ({ f: start + line.repeat(count) + end });
    await using short = capture({ files: files(100) });
    await short.run(program, { maxSteps: 50 });
    await using long = capture({ files: files(30_000) });
    const { message } = await rejection(long.run(`${program} print "done`, { maxSteps: 50 }));
    assertEquals([message, long.take()], ["Stopped: the step limit was reached", ""], start + line);
  }
});

Deno.test("the limits on steps and memory hold in recursion through a default input", async () => {
  const program = "to f [:next 1 + f]\noutput :next\nend\nprint f";
  await using counted = capture({ limits: { depth: 200_000 } });
  assertEquals((await rejection(counted.run(program, { maxSteps: 100 }))).code, 16);
  using folder = new Folder({ "main.lg": program });
  assertMatch((await folder.logo(["--max-memory", "30", "main.lg"])).stderr, /30 MB/);
});

Deno.test("files that are left open count towards the memory limit", async () => {
  await using logo = capture({ limits: { memory: 4e6 } });
  const error = await rejection(logo.run("forever [openwrite repcount]"));
  assertEquals([error.code, error.hints], [1, ["245 files are open. Is a CLOSE missing?"]]);
});

Deno.test("text kept in a variable is not output", async () => {
  await using logo = capture({ limits: { output: 5 } });
  await logo.run("setwrite [text 999] repeat 50 [print 1] setwrite [] print count :text");
  assertEquals(logo.take(), "100\n");
});

Deno.test("a class of mixed programs, run at once through the command, gets the right verdicts", async () => {
  assertEquals(await gradeClass(Number(Deno.env.get("CLASS_SIZE") ?? 12)), []);
});
