import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { Folder, IS_WINDOWS, linuxTest, LOGO, ok, unixTest } from "../support/command.ts";

Deno.test("files run in order, then -e, with the words after a hyphen in :COMMAND.LINE", async () => {
  using folder = new Folder({ "a.lg": "to hi\nshow :command.line\nend", "b.lg": "hi" });
  const result = await folder.logo([
    "-e",
    "print 1 + last :commandline",
    "a.lg",
    "b.lg",
    "-e",
    "pr -2",
    "-",
    "x y",
    "--help",
    "4",
  ]);
  assertEquals(result, ok("[x y --help 4]\n5\n-2\n"));
});

Deno.test("piped input is the program, with READLIST taking the line after its own", async () => {
  using folder = new Folder();
  const stdin = "to twice :x\nop 2 * :x\nend\nshow readlist\na [b]\nprint twice 4";
  assertEquals(await folder.logo([], { stdin }), ok("[a [b]]\n8\n"));
  const failed = await folder.logo([], { stdin: "print 1\nprint :x\nprint 2\n" });
  assertEquals(failed, {
    stdout: "1\n",
    stderr: "x has no value\n  at stdin:2: print :x\n",
    code: 1,
  });
});

Deno.test('THROW "TOPLEVEL ends a file, but only one piped instruction', async () => {
  const program = 'print 1 throw "toplevel print 2\nprint 3\n';
  using folder = new Folder({ "a.lg": program });
  assertEquals(await folder.logo(["a.lg"]), ok("1\n"));
  assertEquals(await folder.logo([], { stdin: program }), ok("1\n3\n"));
});

Deno.test("input that a script leaves unread is run only with -i", async () => {
  using folder = new Folder({ "a.lg": "print readword" });
  const stdin = 'data\nprint "more\n';
  assertEquals(await folder.logo(["a.lg"], { stdin }), ok("data\n"));
  assertEquals(await folder.logo(["-i", "a.lg"], { stdin }), ok("data\nmore\n"));
});

Deno.test("an uncaught error gives the message, the line and the callers, and keeps what was written", async () => {
  const program =
    'to inner :x\nrepeat 1 [\n  print first :x\n]\nend\nto outer\ninner []\nend\nopenwrite "out setwrite "out print 1\nouter';
  using folder = new Folder({ "a.lg": program });
  assertEquals(await folder.logo(["a.lg"]), {
    stdout: "",
    stderr: "first doesn't like [] as input  in inner\n  at a.lg:3: print first :x  ; :x = []\n" +
      "  called from outer at a.lg:7: inner []\n  called from top level at a.lg:10: outer\n",
    code: 1,
  });
  assertEquals(folder.read("out"), "1\n");
});

Deno.test("a closed pipe ends the program quietly", async () => {
  using folder = new Folder();
  const child = folder.spawn([...LOGO, "-e", 'forever [catch "error [print repcount]]']);
  const reader = child.stdout.getReader();
  await reader.read();
  await Promise.all([reader.cancel(), child.stdin.close()]);
  assertEquals([await new Response(child.stderr).text(), (await child.status).code], ["", 0]);
});

Deno.test(":LOGOPLATFORM names the system", async () => {
  using folder = new Folder();
  assertEquals(
    await folder.logo(["-e", "print :logoplatform"]),
    ok(IS_WINDOWS ? "Windows\n" : "Unix-Nographics\n"),
  );
});

Deno.test("--help and --version answer, and bad usage is status 2", async () => {
  using folder = new Folder();
  assertStringIncludes((await folder.logo(["--help"])).stdout, "--allow-read");
  assertMatch((await folder.logo(["--version"])).stdout, /^Parley \d+\.\d+\.\d+\n$/);
  for (
    const args of [["--bogus"], ["-e"], ["--timeout", "soon"], ["--picture", "a.gif"], [
      "--allow-run=ls",
    ], ["--allow-read="]]
  ) {
    const { code, stderr } = await folder.logo(args);
    assertEquals(code, 2, `${args}`);
    assertStringIncludes(stderr, args[0].split("=")[0]);
  }
});

Deno.test("a missing file, a folder or a binary file is refused as a program", async () => {
  using folder = new Folder({
    "dir/x": "",
    "a.out": Uint8Array.of(127, 69, 76, 70, 2, 1, 1, 0, 0, 0, 0, 0, 3, 0),
  });
  for (
    const [file, reason] of [
      ["none.lg", "(No such file|not f[io]u?nd)"],
      ["dir", "Is a directory"],
      [
        "a.out",
        "binary file",
      ],
    ]
  ) {
    const { code, stderr } = await folder.logo([file]);
    assertEquals(code, 1);
    assertMatch(stderr, new RegExp(`^I can't open file ${file}[^]*${reason}`));
  }
});

Deno.test("--timeout ends a loop, a wait, a read or a shell command, whatever is caught", async () => {
  using folder = new Folder();
  for (
    const body of [
      "forever []",
      "wait 60000",
      "ignore readlist",
      IS_WINDOWS ? "ignore shell [pause]" : "ignore shell [sleep 1000 \\; sleep 1000]",
    ]
  ) {
    const child = folder.spawn([
      ...LOGO,
      "--timeout",
      "0.2",
      "-e",
      `print 1 forever [catch "error [${body}]]`,
    ]);
    const { code, stdout, stderr } = await child.output();
    await child.stdin.close();
    assertEquals([code, new TextDecoder().decode(stdout)], [1, "1\n"]);
    assertStringIncludes(new TextDecoder().decode(stderr), "--timeout");
  }
});

for (const [signal, status] of [["SIGINT", 130], ["SIGTERM", 143], ["SIGHUP", 129]]) {
  unixTest(`${signal} leaves what was printed in files and the dribble`, async () => {
    using folder = new Folder();
    const program =
      'dribble "log openwrite "out print "ready wait 0 type "shown setwrite "out type "kept forever []';
    const child = folder.spawn([...LOGO, "-e", program]);
    const reader = child.stdout.getReader();
    await reader.read();
    child.kill(signal);
    assertEquals((await child.status).code, status);
    await Promise.all([reader.cancel(), child.stderr.cancel(), child.stdin.close()]);
    assertEquals([folder.read("out"), folder.read("log")], ["kept", "ready\nshown"]);
  });
}

Deno.test("a prompt on a pipe is sent before the answer is awaited", async () => {
  using folder = new Folder();
  const child = folder.spawn([...LOGO, "-e", 'type "name? print word "hi readword']);
  const [reader, writer] = [
    child.stdout.pipeThrough(new TextDecoderStream()).getReader(),
    child.stdin.getWriter(),
  ];
  assertEquals((await reader.read()).value, "name?");
  await writer.write(new TextEncoder().encode("Ada\r"));
  assertEquals((await reader.read()).value, "hiAda\n");
  await Promise.all([child.status, reader.cancel(), writer.close(), child.stderr.cancel()]);
});

Deno.test("startup.lg is loaded from the library, home and current folders, and LOGOLIB is searched", async () => {
  using folder = new Folder({
    "lib/startup.lg": "print 1",
    ".home/startup.lg": "print 2",
    "startup.lg": "print 3",
    "lib/four": "to four\nop 4\nend",
  });
  assertEquals(
    await folder.logo(["-e", "print four"], { env: { LOGOLIB: "lib" } }),
    ok("1\n2\n3\n4\n"),
  );
});

linuxTest(
  "EDIT runs $VISUAL before $EDITOR, with its arguments, also on an empty workspace",
  async () => {
    using folder = new Folder({ "tmp/.keep": "" });
    const env = {
      VISUAL: "sed -i s/^end/op\\ 7\\\\nend/",
      EDITOR: "false",
      TEMP: folder.at("tmp"),
    };
    assertEquals(await folder.logo(["-e", 'edall edit "fresh print fresh'], { env }), ok("7\n"));
    assertEquals(folder.list("tmp"), [".keep"]);
  },
);

linuxTest("a file name reaches the editor as one word, whatever is in it", async () => {
  const name = "$(touch oops); 'x.lg";
  using folder = new Folder({ [name]: "print 1" });
  assertEquals(
    await folder.logo(["-e", `editfile "|${name}|`], { env: { EDITOR: "sed -i s/1/2/" } }),
    ok("2\n"),
  );
  assertEquals(folder.list(), [name]);
});

linuxTest("edited text with an error is kept, and EDIT goes back to it", async () => {
  using folder = new Folder({ "tmp/.keep": "", "typed": "to precious\nprint [oops\nend\n" });
  const env = { EDITOR: "cp typed", TEMP: folder.at("tmp") };
  const { stderr, code } = await folder.logo(["-e", 'edit "precious'], { env });
  assertEquals(code, 1);
  assertEquals(Deno.readTextFileSync(/kept in (\S+)\./.exec(stderr)[1]), folder.read("typed"));
  const again = 'catch "error [edit "precious] seteditor "|sed -i s/oops/fine]/| (edit) precious';
  assertEquals(await folder.logo(["-e", again], { env }), ok("fine\n"));
});

Deno.test("HELP lists the primitives", async () => {
  using folder = new Folder();
  const { stdout } = await folder.logo(["-e", "help"]);
  assert(["readlist", "forward", "erract"].every((name) => stdout.includes(name)));
  assert(stdout.split("\n").every((line) => line.length < 80));
});
