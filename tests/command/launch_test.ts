/** What decides which programs the command runs: #! lines, guards among the arguments, startup.lg. */
import { assertEquals, assertStringIncludes } from "@std/assert";
import { Folder, IS_LINUX, linuxTest, ok, unixTest } from "../support/command.ts";

const PROBE = 'show :command.line catch "error [openwrite "escaped print "free]\n';

function classroom(firstLine = "#!/usr/bin/env logo") {
  const folder = new Folder();
  for (const name of ["tests", "tests.lg", "tests.logo", "TESTS.LGO"]) {
    folder.write(name, 'print "tested');
  }
  folder.write("sub.lg", `${firstLine}\n${PROBE}`, 0o755);
  return folder;
}

unixTest("executable scripts get their arguments, in both styles of #! line", async () => {
  using folder = new Folder();
  folder.write("plain", "#!/usr/bin/env logo\nshow :command.line\n", 0o755);
  folder.write("hyphen", `#!${folder.at(".bin/logo")} -\nshow :command.line\n`, 0o755);
  assertEquals(
    await folder.shell(
      "./plain a.lg --help; ./plain; ./hyphen x; ./plain - --sandbox; ./plain -- x",
    ),
    ok("[a.lg --help]\n[]\n[./hyphen x]\n[--sandbox]\n[-- x]\n"),
  );
});

linuxTest("a script keeps its arguments when its #! line has options", async () => {
  using folder = classroom('#!/usr/bin/env -S logo --timeout 99 "--allow-read=${HOME}/a b"');
  assertEquals(await folder.shell("./sub.lg tests.lg -v"), ok("[tests.lg -v]\n"));
});

unixTest("options before a script, or a guard after it, are not the script's", async () => {
  for (const firstLine of ["#!/usr/bin/env logo", "#!/usr/bin/env -S logo --sandbox"]) {
    using folder = classroom(firstLine);
    assertEquals(await folder.logo(["sub.lg", "--sandbox"]), ok("[]\n"));
    assertEquals(await folder.logo(["sub.lg", "--check"]), ok(""));
    for (
      const args of [
        ["--sandbox", "sub.lg", "tests.lg"],
        ["--sandbox", "sub.lg", "-f", "tests"],
        ["--sandbox", "sub.lg", "tests.logo"],
        ["--sandbox", "sub.lg", "TESTS.LGO"],
        ["--sandbox", "--timeout", "99", "./sub.lg", "tests.lg"],
        ["sub.lg", "tests.lg", "--sandbox"],
        ["sub.lg", "--allow-read", "-e", 'print "tested'],
      ]
    ) assertEquals(await folder.logo(args), ok("[]\ntested\n"), `${args}`);
  }
});

unixTest(
  "after options and a script, its words start at the first that is not Logo's",
  async () => {
    using folder = classroom();
    for (
      const [line, printed] of [
        ["--timeout 99 ./sub.lg tests", "[tests]\nfree\n"],
        ["--sandbox sub.lg -v tests.lg", "[-v tests.lg]\n"],
        ["--sandbox sub.lg tests.lg tests -e", "[tests -e]\ntested\n"],
        ["--timeout 99 ./sub.lg tests --sandbox", "[tests --sandbox]\n"],
      ]
    ) assertEquals(await folder.logo(line.split(" ")), ok(printed), line);
    folder.write("tests", "prnit 1");
    assertEquals((await folder.logo(["--check", "sub.lg", "tests"])).code, 1);
  },
);

linuxTest("with --script on the #! line, every word is the script's alone", async () => {
  using folder = classroom("#!/usr/bin/env -S logo --script --allow-read");
  assertEquals(
    await folder.shell("./sub.lg --max-output 1 --allow-write tests.lg; ./sub.lg - x; ./sub.lg"),
    ok("[--max-output 1 --allow-write tests.lg]\n[- x]\n[]\n"),
  );
  // The line counts only when the system has passed it on.
  assertEquals(await folder.logo(["./sub.lg", "--sandbox"]), ok("[--sandbox]\n"));
});

unixTest(
  "a guard among what may be a script's arguments is both obeyed and passed on",
  async () => {
    using folder = classroom();
    assertEquals(await folder.logo(["./sub.lg", "x", "--sandbox"]), ok("[x --sandbox]\n"));
    assertEquals(await folder.logo(["-", "./sub.lg", "--sandbox"]), ok("[./sub.lg --sandbox]\n"));
    const limited = await folder.logo(["./sub.lg", "--max-output", "3"]);
    assertEquals([limited.stdout, limited.code], ["[--", 1]);
    const unusable = await folder.logo(["./sub.lg", "--timeout", "soon", "--sandbox"]);
    assertEquals(unusable.stdout, "[--timeout soon --sandbox]\n");
    assertStringIncludes(unusable.stderr, "left to the script");
    assertEquals((await folder.logo(["./sub.lg", "tests.lg", "--sandbox"])).code, 2);
  },
);

unixTest("arguments cannot widen the sandbox on a script's #! line", async () => {
  using folder = classroom("#!/usr/bin/env -S logo --allow-read");
  const { stdout, code } = await folder.logo(["--allow-read", "./sub.lg", "--allow-write"]);
  assertEquals([stdout, code], ["", 2]);
});

Deno.test("files named with -f are run whatever they hold", async () => {
  for (const line of ["", " --sandbox", " --sandbox -f", " --sandbox -"]) {
    using folder = classroom(`#!/usr/bin/env -S logo${line}`);
    const args = ["--sandbox", "-f", "./sub.lg", "--file=tests.lg", "-", "x"];
    assertEquals(await folder.logo(args), ok("[x]\ntested\n"));
  }
});

Deno.test("--no-startup loads no startup.lg, and the home one is otherwise loaded once", async () => {
  using folder = new Folder({ "startup.lg": "print 1", ".home/startup.lg": "print 2" });
  assertEquals(await folder.logo(["--no-startup", "-e", "print 3"]), ok("3\n"));
  assertEquals(await folder.logo(["-e", "print 3"], { env: { HOME: "." } }), ok("1\n3\n"));
});

Deno.test("another user's startup.lg is passed over, with a notice", {
  ignore: !IS_LINUX || Deno.uid() !== 0,
}, async () => {
  using folder = new Folder({ "startup.lg": "print 1", "mine.lg": "print 1" });
  for (
    const plant of ["chown 4321 startup.lg", "ln -sf mine.lg startup.lg; chown -h 4321 startup.lg"]
  ) {
    const { stdout, stderr, code } = await folder.shell(`${plant}; logo -e 'print 2'`);
    assertEquals([stdout, code], ["2\n", 0]);
    assertStringIncludes(stderr, "startup.lg belongs to another user");
  }
  assertEquals(await folder.shell("LOGOLIB=$PWD logo -e 'print 2'"), ok("1\n2\n"));
});

linuxTest("a home or current folder whose name is not UTF-8 does no harm", async () => {
  using folder = new Folder();
  const script = `odd=$(printf 'caf\\351'); mkdir "$odd" "$odd/out"; cd "$odd"
    echo 'print 1' >startup.lg
    HOME=$PWD logo --picture p.svg -e 'make "x 2 save "ws.lg save "ws.lg'
    logo --allow-read=. --allow-write=out -e 'load "ws.lg save "out/ws.lg print :x
      foreach [x out/../x ../x] [catch "error [save ? print "escaped]]'
    ls . out; cd ..; rm -r "$odd"`;
  assertEquals(
    await folder.shell(script),
    ok("1\n1\n2\n.:\nout\np.svg\nstartup.lg\nws.lg\n\nout:\nws.lg\n"),
  );
});

linuxTest("--help and --version fail if they cannot be written", async () => {
  using folder = new Folder();
  for (const flag of ["--help", "--version"]) {
    const { code, stderr } = await folder.shell(`logo ${flag} >/dev/full`);
    assertEquals([code, stderr], [1, "logo: standard output: No space left on device\n"]);
  }
});
