/** Logo as a script writer uses it: in a pipeline, with a status, and on exact bytes. */
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { Folder, LOGO, ok, unixTest } from "../support/command.ts";
import { capture, rejection } from "../support/logo.ts";

/** Starts as UTF-16 would, has every byte and line ending, and ends in Ctrl-Z. */
const BINARY = Uint8Array.from([
  ...[0xff, 0xfe, 13, 10, 13, 0xc3, 0xa9],
  ...Array.from({ length: 140_000 }, (_, index) => index * 7 + (index >> 8)),
  ...[13, 10, 26],
]);

const WAYS_TO_COPY = ["type readchar", "type readchars 4099", "print readrawline"];
const copy = (from, to, way) =>
  `(openread "${from} "true) (openwrite "${to} "true) setread "${from} setwrite "${to} until [eofp] [${way}] closeall`;

function assertCopied(bytes, way) {
  const expected = way.startsWith("print") ? [...BINARY, 10] : BINARY;
  assert(`${bytes}` === `${expected}`, way);
}

Deno.test("BYE's input is the exit status, and files are still closed", async () => {
  using folder = new Folder();
  const program = 'openwrite "out setwrite "out print 1 catch "error [(bye 3)] print 2';
  assertEquals(await folder.logo(["-e", program]), { stdout: "", stderr: "", code: 3 });
  assertEquals(folder.read("out"), "1\n");
  assertEquals((await folder.logo([], { stdin: "(bye 255)\n" })).code, 255);
  for (const bad of ["256", "-1", "1.5", '"x']) {
    assertEquals((await folder.logo(["-e", `(bye ${bad})`])).code, 1);
  }
});

Deno.test("a file opened for bytes is copied exactly", async () => {
  using folder = new Folder({ in: BINARY });
  for (const way of WAYS_TO_COPY) {
    assertEquals(await folder.logo(["-e", copy("in", "out", way)]), ok(""));
    assertCopied(folder.bytes("out"), way);
  }
});

Deno.test("standard input opened for bytes is copied exactly to standard output", async () => {
  using folder = new Folder();
  for (const way of WAYS_TO_COPY) {
    const child = folder.spawn([...LOGO, "-e", copy("/dev/stdin", "/dev/stdout", way)]);
    const [{ stdout }] = await Promise.all([
      child.output(),
      new Blob([BINARY]).stream().pipeTo(child.stdin),
    ]);
    assertCopied(stdout, way);
  }
});

unixTest("bytes pass through a named pipe", async () => {
  using folder = new Folder({ in: BINARY });
  const [send, receive] = [
    copy("in", "p", "type readchars 999"),
    copy("p", "out", "type readchar"),
  ];
  await folder.shell(`mkfifo p; logo -e '${send}' & logo -e '${receive}'; wait`);
  assertCopied(folder.bytes("out"), "a pipe");
});

Deno.test("text and bytes can take turns on the standard streams", async () => {
  using folder = new Folder();
  const program = `print readword (openread "/dev/stdin "true) (openwrite "/dev/stdout "true)
    setread "/dev/stdin make "two readchars 2 print count :two
    setwrite "/dev/stdout type :two closeall print readword`;
  assertEquals(await folder.logo(["-e", program], { stdin: "é\r\nñü\r\n" }), ok("é\n2\nñü\n"));
});

unixTest("RUN.PROGRAM takes any name, and its lines keep every character", async () => {
  const names = ["-n", "$(touch oops)", "a\\b |c| [d", "cr\rin\x1a", "\ufeffé"];
  using folder = new Folder(Object.fromEntries(names.map((name) => [`in/${name}`, ""])));
  const program =
    `foreach list.folder "in [print equalp (list ?) run.program (list "printf "%s\\\\n ?)]`;
  assertEquals(await folder.logo(["-e", program]), ok("true\n".repeat(names.length)));
  assertEquals(folder.list(), ["in"]);
});

Deno.test("RUN.PROGRAM's arguments arrive as they were given, and its status is kept", async () => {
  using folder = new Folder({ "echo.lg": "foreach :command.line [print ?] (bye 7)" });
  const words = ["a b", '"q"', "%PATH% & $HOME", "back\\"];
  const program = "foreach run.program :command.line [print ?] print shell.status";
  assertEquals(
    await folder.logo(["-e", program, "-", ...LOGO, "echo.lg", "-", ...words]),
    ok(`${words.join("\n")}\n7\n`),
  );
});

Deno.test("folders work on files in memory too", async () => {
  await using logo = capture({ files: { "a/b/c.txt": "1", "a/d.txt": "2", "e.txt": "3" } });
  await logo.run(`make.folder "a/empty show list.folder ". show list.folder "a
    rename.file "e.txt "a/d.txt rename.file "a "z show list.folder "z/ print folderp "a`);
  assertEquals(logo.take(), "[a e.txt]\n[b d.txt empty]\n[b d.txt empty]\nfalse\n");
  assertEquals([logo.listFiles(), logo.readTextFile("z/d.txt")], [["z/b/c.txt", "z/d.txt"], "3"]);
});

Deno.test("SORT agrees with JavaScript's stable sort", async () => {
  await using logo = capture();
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.integer({ min: -20, max: 20 }), { size: "large" }),
      async (keys) => {
        const records = keys.map((key, index) => [key, index]);
        const expected = records.toSorted(([a], [b]) => a - b);
        assertEquals(await logo.call("sort", records.toReversed()), expected);
        assertEquals(
          await logo.call("sort", records, [["a", "b"], "lessp", "first", ":a", "first", ":b"]),
          expected,
        );
      },
    ),
    { seed: 1, numRuns: 25 },
  );
});

Deno.test("sorting data that is heavily shared can be stopped", async () => {
  await using logo = capture();
  const twins = 'make "a [1] make "b [1] repeat 60 [make "a list :a :a make "b list :b :b]';
  const error = await rejection(logo.run(`${twins} ignore sort list :a :b`, { maxSteps: 5000 }));
  assertEquals(error.code, 16);
});

unixTest(
  "RUN.PROGRAM passes much input, output and standard error without a deadlock",
  async () => {
    using folder = new Folder({ "sub/here.txt": "" });
    const program = `make "lines iseq 1 100000
    show map "count (run.program [sh -c |while read -r n; do echo $n; echo $n >&2; done|] :lines [] "true)
    show (run.program [ls] :lines "sub)
    (run.program [ls] [] "none)`;
    const { stdout, stderr } = await folder.logo(["-e", program]);
    assertEquals(stdout, "[100000 100000]\n[here.txt]\n");
    assert(stderr.startsWith("I can't run ls: There is no folder none to run it in"), stderr);
  },
);

unixTest("a tool of two files runs from anywhere, and through a link", async () => {
  using folder = new Folder({
    "my tool/main.lg": 'load word script.folder "/helper.lg',
    "my tool/helper.lg": 'print "helped',
  });
  Deno.symlinkSync(folder.at("my tool/main.lg"), folder.at("link.lg"));
  for (const words of [["my tool/main.lg"], ["link.lg"], ["--allow-read=my tool", "link.lg"]]) {
    assertEquals(await folder.logo(words), ok("helped\n"));
  }
});
