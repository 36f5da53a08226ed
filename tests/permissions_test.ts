import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { Folder, ROOT } from "./support/command.ts";

function world() {
  const folder = new Folder({
    "in/a.txt": "inside",
    "inner/b.txt": "next door",
    "out/s.lg": "print 1",
    "secret.lg": 'print "leaked',
  });
  for (
    const [link, target] of [
      ["in/link", "../out/s.lg"],
      ["in/dangling", "../out/new"],
      ["in/dir", "../out"],
      ["out/back", "../in/a.txt"],
      ["in/loop", "loop"],
    ]
  ) {
    Deno.symlinkSync(target, folder.at(link));
  }
  return folder;
}

/** Runs each instruction under CATCH, and checks that its error names the flag. */
async function assertRefused(folder, flags, flag, instructions) {
  const program = instructions.map((one) => `catch "error [${one}] setprefix [] show error`).join(
    "\n",
  );
  const { stdout, code } = await folder.logo([...flags, "-e", program]);
  assertEquals(code, 0);
  const lines = stdout.trimEnd().split("\n");
  assertEquals(instructions.filter((_, index) => !lines[index].includes(flag)), []);
}

const reads = (path) =>
  ["openread", "print filep", "load", "loadpict"].map((verb) => `${verb} "${path}`);
const writes = (path) =>
  [
    "openwrite",
    "openappend",
    "dribble",
    "save",
    "savel []",
    "erasefile",
    "savepict",
    "svgpict",
    "pngpict",
    "epspict",
  ].map((verb) => `${verb} "${path}`);

Deno.test("--sandbox refuses every route to files and programs, naming the flag", async () => {
  using folder = world();
  await assertRefused(folder, ["--sandbox"], "--allow-read", [
    ...reads("in/a.txt"),
    ...reads("none"),
    'openupdate "in/a.txt',
    'cslsload "x',
    'editfile "in/a.txt',
  ]);
  await assertRefused(folder, ["--sandbox"], "--allow-write", [...writes("in/a.txt"), 'edit "f']);
  await assertRefused(folder, ["--allow-read", "--allow-write"], "--allow-run", [
    "ignore shell [touch oops]",
    'settemploc "inner edit "f',
  ]);
  assertEquals([folder.read("in/a.txt"), folder.list()], ["inside", [
    "in",
    "inner",
    "out",
    "secret.lg",
  ]]);
});

Deno.test("a granted folder cannot be left by .., a link, a prefix or a longer name", async () => {
  using folder = world();
  const flags = ["--allow-read=in", "--allow-write=in"];
  const escapes = [
    "in/../out/s.lg",
    "in/link",
    "in/dangling",
    "in/dir/s.lg",
    "in/dir/../secret.lg",
    "in/none/../../secret.lg",
    "inner/b.txt",
    "in/loop",
    folder.at("out/s.lg"),
  ];
  await assertRefused(folder, flags, "--allow-read", [
    ...escapes.flatMap(reads),
    'setprefix "in/.. load "secret.lg',
  ]);
  await assertRefused(folder, flags, "--allow-write", [
    ...escapes.flatMap(writes),
    'setprefix "out save "x',
    'erasefile "out/back',
  ]);
  assertEquals([folder.list("out"), folder.read("out/s.lg")], [["back", "s.lg"], "print 1"]);
});

Deno.test("what is granted works, and nothing else does", async () => {
  using folder = world();
  const program =
    'openread "in/a.txt setread "in/a.txt make "x readword print :x save "out/ws.lg fd 9 pngpict "out/p.png erf "out/s.lg';
  assertEquals(await folder.logo(["--allow-read=inner,in", "--allow-write=out", "-e", program]), {
    stdout: "inside\n",
    stderr: "",
    code: 0,
  });
  assertEquals(folder.list("out"), ["back", "p.png", "ws.lg"]);
  await assertRefused(folder, ["--allow-write"], "--allow-read", [
    'openupdate "in/a.txt',
    'load "out/ws.lg',
  ]);
  await assertRefused(folder, ["--allow-read"], "--allow-write", ['openupdate "in/a.txt']);
  assertEquals(
    (await folder.logo(["--allow-run", "-e", "show shell [echo hi]"])).stdout,
    "[[hi]]\n",
  );
});

Deno.test("the programs named can be loaded, but nothing is loaded unasked", async () => {
  using folder = world();
  folder.write("startup.lg", 'print "leaked');
  folder.write(
    "main.lg",
    'fill setlibloc "out sethelploc "out catch "error [s] catch "error [help "s.lg] secret',
  );
  const { stdout, stderr } = await folder.logo(["--sandbox", "out/s.lg", "main.lg"]);
  assertEquals(stdout, "1\n");
  assertStringIncludes(stderr, "I don't know how  to secret\n");
  assertStringIncludes(stderr, "secret.lg needs --allow-read");
});

Deno.test("--picture is the user's own choice, so the sandbox lets it through", async () => {
  using folder = new Folder();
  assertEquals(
    (await folder.logo(["--sandbox", "--picture", "a.png", "-e", 'fd 9 label "x'])).code,
    0,
  );
  assert(folder.bytes("a.png").length > 100);
});

Deno.test("under deno run, printing needs no permission, and Deno's refusals are Logo errors", async () => {
  using folder = world();
  const run = (program) =>
    folder.run([Deno.execPath(), "run", "-q", join(ROOT, "main.ts"), "-e", program]);
  assertEquals(await run("fd 1 wait 1 print 1"), { stdout: "1\n", stderr: "", code: 0 });
  const { stdout } = await run(
    'foreach [[openread "in/a.txt] [print filep "x] [save "x] [erf "x] [show shell [true]]] [catch "error ? print item 2 error]',
  );
  assertEquals(
    stdout.match(/--allow-\w+/g),
    ["read", "read", "write", "write", "run"].map((kind) => `--allow-${kind}`),
  );
});
