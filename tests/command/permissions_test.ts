import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { Folder, IS_WINDOWS, logoQuoted, ok, ROOT, unixTest } from "../support/command.ts";

function world() {
  return new Folder({
    "in/a.txt": "inside",
    "inner/b.txt": "next door",
    "out/s.lg": "print 1",
    "secret.lg": 'print "leaked',
  });
}

function worldWithLinks() {
  const folder = world();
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
  ["openread", "print filep", "load", "loadpict"].map((verb) => `${verb} ${logoQuoted(path)}`);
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
    "make.folder",
    'rename.file "in/a.txt',
  ].map((verb) => `${verb} ${logoQuoted(path)}`).concat(
    `rename.file ${logoQuoted(path)} "in/moved`,
  );

Deno.test("--sandbox refuses every route to files and programs, naming the flag", async () => {
  using folder = world();
  await assertRefused(folder, ["--sandbox"], "--allow-read", [
    ...reads("in/a.txt"),
    ...reads("none"),
    'openupdate "in/a.txt',
    'cslsload "x',
    'editfile "in/a.txt',
    'show list.folder "in',
    'print folderp "in',
  ]);
  await assertRefused(folder, ["--sandbox"], "--allow-env", ['show getenv "PATH']);
  await assertRefused(folder, ["--sandbox"], "--allow-write", [...writes("in/a.txt"), 'edit "f']);
  await assertRefused(folder, ["--allow-read", "--allow-write"], "--allow-run", [
    "ignore shell [touch oops]",
    "ignore run.program [touch oops]",
    'settemploc "inner edit "f',
  ]);
  assertEquals([folder.read("in/a.txt"), folder.list()], ["inside", [
    "in",
    "inner",
    "out",
    "secret.lg",
  ]]);
});

async function assertConfined(folder, escapes, more) {
  const flags = ["--allow-read=in", "--allow-write=in"];
  await assertRefused(folder, flags, "--allow-read", escapes.flatMap(reads));
  await assertRefused(folder, flags, "--allow-", [...escapes.flatMap(writes), ...more]);
  assertEquals([folder.list("out").at(-1), folder.read("out/s.lg")], ["s.lg", "print 1"]);
}

Deno.test("a granted folder cannot be left by .., a prefix or a longer name", async () => {
  using folder = world();
  const escapes = [
    "in/../out/s.lg",
    "in/none/../../secret.lg",
    "inner/b.txt",
    folder.at("out/s.lg"),
  ];
  if (IS_WINDOWS) {
    const [drive] = folder.path;
    escapes.push("in\\..\\secret.lg", `${drive}:secret.lg`, `\\\\?\\${folder.at("secret.lg")}`);
  }
  await assertConfined(folder, escapes, [
    'setprefix "in/.. load "secret.lg',
    'setprefix "out save "x',
  ]);
  assertEquals(folder.list("out"), ["s.lg"]);
});

unixTest("a granted folder cannot be left by a link", async () => {
  using folder = worldWithLinks();
  await assertConfined(
    folder,
    ["in/link", "in/dangling", "in/dir/s.lg", "in/dir/../secret.lg", "in/none/../link", "in/loop"],
    ['erasefile "out/back', 'rename.file "out/back "in/b', 'rename.file "in/a.txt "out/back'],
  );
  assertEquals(folder.list("out"), ["back", "s.lg"]);
});

Deno.test("renaming cannot bring a file to where it may be read, nor move a folder", async () => {
  using folder = world();
  const flags = ["--allow-read=in", "--allow-write=."];
  await assertRefused(folder, flags, "--allow-read", ['rename.file "secret.lg "in/secret.lg']);
  await assertRefused(folder, flags, "a folder cannot", ['rename.file "inner "outer']);
  const program = 'make.folder "in/old rename.file "in/a.txt "in/old/a show list.folder "in/old';
  assertEquals(await folder.logo([...flags, "-e", program]), ok("[a]\n"));
});

Deno.test("a startup.lg can be written only if it is granted by name", async () => {
  using folder = world();
  folder.write("out/startup.lg", "; mine");
  const names = [
    "startup.lg",
    "in/STARTUP.LG",
    "out/startup.lg",
    "in/../startup.lg",
    "startup.lg.",
  ];
  for (const flag of ["--allow-write=.", "--allow-write"]) {
    await assertRefused(folder, [flag, "--allow-read"], "a startup file needs a permission", [
      ...names.flatMap(writes),
      'openupdate "startup.lg',
      'make.folder "startup.lg',
      'make.folder "startup.lg/inner',
      'make.folder "in/new/Startup.lg/a/b',
      'setprefix "in save "startup.lg',
    ]);
  }
  assertEquals([folder.list().length, folder.read("out/startup.lg")], [4, "; mine"]);
  await folder.logo(["--allow-write=.,startup.lg", "-e", 'make "x 1 save "startup.lg']);
  assertEquals(await folder.logo(["-e", "print :x"]), ok("1\n"));
});

unixTest("a startup.lg cannot be changed under the name that it links to", async () => {
  using folder = world();
  Deno.symlinkSync("out/init.lg", folder.at("startup.lg"));
  Deno.symlinkSync("../inner/startup.lg", folder.at("in/harmless"));
  const instructions = ["out/init.lg", "in/harmless"].flatMap(writes);
  await assertRefused(folder, ["--allow-write=."], "a startup file needs", instructions);
});

Deno.test("--allow-env grants every variable, or those named", async () => {
  using folder = new Folder();
  const env = { ONE: "a [b]", TWO: "2" };
  const program = 'print count getenv "ONE show getenv "UNSET catch "error [print getenv "TWO]';
  for (
    const [flags, two] of [[[], "2\n"], [["--allow-env"], "2\n"], [["--allow-env=UNSET,ONE"], ""]]
  ) {
    assertEquals(await folder.logo([...flags, "-e", program], { env }), ok(`5\n[]\n${two}`));
  }
  await assertRefused(folder, ["--allow-env"], "--allow-read", ['load "x']);
});

Deno.test("the sandbox leaves Deno's own permissions denied", async () => {
  using folder = new Folder({
    "probe.ts": `import { giveUpUnneeded } from "${
      toFileUrl(join(ROOT, "lib/command/confinement.ts"))
    }";
      giveUpUnneeded({ env: false }, false);
      for (const name of Deno.args) console.log(Deno.permissions.querySync({ name }).state);`,
  });
  const names = ["read", "write", "run", "env", "net", "ffi", "sys", "import"];
  assertEquals(
    await folder.run([Deno.execPath(), "run", "-q", "-A", "probe.ts", ...names]),
    ok("denied\n".repeat(names.length)),
  );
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
  assertEquals(folder.list("out"), ["p.png", "ws.lg"]);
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
