/** `logo --compile`. The executables need Parley's own, since `deno compile` needs the network. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { EXECUTABLE, Folder } from "../support/command.ts";

const FILES = {
  "game/main.lg": `#!/usr/bin/env logo\nload "lib.lg\nopenread "words/a.txt setread "words/a.txt
    (print twice 21 helper readword :command.line)`,
  "game/lib.lg": "to twice :n\noutput 2 * :n\nend",
  "game/helper.lg": 'to helper\noutput "found\nend',
  "game/words/a.txt": "included\n",
};

function executableTest(name, test) {
  Deno.test({ name, ignore: EXECUTABLE === undefined || Deno.build.os !== "linux", fn: test });
}

async function compile(files, ...args) {
  using source = new Folder(files);
  const elsewhere = new Folder({ "startup.lg": 'print "startup', "lib.lg": "oops" });
  const { code, stderr } = await source.logo(["--compile", ...args, "-o", elsewhere.at("out")]);
  assertEquals(code, 0, stderr);
  return elsewhere;
}

executableTest("an executable runs anywhere, with its files, and gets every argument", async () => {
  using folder = await compile(FILES, "game/main.lg", "--include", "game/words");
  const { stdout } = await folder.shell("./out --help -e x");
  assertEquals(stdout, "42 found included --help -e x\n");
});

executableTest("the dialect, guards and permissions are built in", async () => {
  const program = 'print 2 ^ 3 load "lib.lg catch "error [save "x] print first error forever []';
  const flags = ["--dialect=jslogo", "--sandbox", "--max-steps=9999"];
  using folder = await compile({ "a.lg": program, "lib.lg": "print 1" }, ...flags, "a.lg");
  const { stdout, stderr, code } = await folder.shell("./out");
  assertEquals([stdout, code], ["8\n1\n40\n", 1]);
  assertMatch(stderr, /more than 9999 steps/);
});

executableTest("a program can change a file that it carries", async () => {
  const program = `openappend "log setwrite "log print "two close "log
    openread "log setread "log (print readword readword)`;
  using folder = await compile({ "a.lg": program, log: "one\n" }, "a.lg", "--include=log");
  assertEquals([(await folder.shell("./out")).stdout, folder.read("log")], [
    "one two\n",
    "one\ntwo\n",
  ]);
});

Deno.test("--compile reports what the checker finds, and still writes", async () => {
  using folder = new Folder({ "a.lg": "pirnt 1" });
  const { code, stderr } = await folder.logo(["--compile", "a.lg", "-o", "a.html"]);
  assertMatch(stderr, /^a.lg:1:1: error: .*pirnt[^]*Wrote a.html/);
  assert(code === 0 && folder.read("a.html").startsWith("<!DOCTYPE"));
});

Deno.test("--compile replaces none of its inputs, and leaves nothing after a failure", async () => {
  using folder = new Folder({
    "a.lg": 'load "b.lg',
    "b.lg": "print 1",
    "c.html": "mine",
    game: "print 2",
  });
  const before = folder.list();
  for (
    const [args, status, said] of [
      ["a.lg -o b.lg", 2, /would replace b.lg/],
      ["a.lg --include c.html -o ./c.html", 2, /would replace c.html/],
      ["game", 2, /would replace game/],
      ["a.lg -o .", 2, /not an ordinary file/],
      ["a.lg -o none/a.html", 1, /cannot write none\/a.html: No such file/],
      ["a.lg --include none -o a.html", 1, /can't open file none/],
      ["-o a.html", 2, /needs a file/],
    ]
  ) {
    const { code, stderr } = await folder.logo(["--compile", ...args.split(" ")]);
    assertEquals(code, status, args);
    assertMatch(stderr, said);
  }
  assertEquals([folder.list(), folder.read("b.lg")], [before, "print 1"]);
});
