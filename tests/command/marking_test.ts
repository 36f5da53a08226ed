/** `logo --test`. tests/testing/ has what a transcript means. */
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { Folder, linuxTest, ok, ROOT, unixTest } from "../support/command.ts";
import { Pty } from "../support/pty.ts";

const DOUBLE = "to double :n\noutput 2 * :n\nend\n";
const FILES = {
  "checks.txt": "? ; doubling\n? print double 21\n42\n",
  "right.lg": DOUBLE,
  "wrong.lg": DOUBLE.replace("2 *", "22 +"),
};
const TEST = ["--test", "checks.txt"];

Deno.test("the status says whether all passed, and a failure is explained", async () => {
  using folder = new Folder(FILES);
  assertEquals(
    await folder.logo([...TEST, "right.lg"]),
    ok("right.lg: passed 1 of 1\n  pass  doubling\n"),
  );
  const { stdout, code } = await folder.logo([...TEST, "wrong.lg", "absent.lg"]);
  assertEquals(code, 1);
  assertStringIncludes(
    stdout,
    `wrong.lg: passed 0 of 1
  FAIL  doubling
        ? print double 21
        What it printed is different.
        expected: 42
                   ^
        got:      43
                   ^

absent.lg: passed 0 of 1
  I can't open file absent.lg: `,
  );
});

Deno.test("an error's callers have their inputs, and a long recursion is counted whole", async () => {
  const deep = "to double :n\nif :n = 100 [output :m]\noutput 1 + double :n + 1\nend\n";
  using folder = new Folder({ ...FILES, "deep.lg": deep });
  const { stdout } = await folder.logo([...TEST, "deep.lg"]);
  assertStringIncludes(stdout, "at deep.lg:2: if :n = 100 [output :m]  ; :n = 100\n");
  assertStringIncludes(stdout, "... 75 more calls\n");
});

Deno.test("--json gives the results as data", async () => {
  using folder = new Folder({ ...FILES, "wrong.lg": "to double :n\noutput :m\nend\nbye" });
  const { stdout } = await folder.logo([...TEST, "--json", "right.lg", "wrong.lg"]);
  const [right, { tests: [{ failure }], notes, findings }] = JSON.parse(stdout);
  assertEquals(right, {
    file: "right.lg",
    passed: 1,
    total: 1,
    tests: [{ name: "doubling", line: 1, passed: true }],
    notes: [],
    findings: [],
  });
  assertEquals(
    [failure.kind, failure.expected, failure.error.message, failure.error.trace[0].line],
    ["error", ["42"], "m has no value", 2],
  );
  assertEquals([notes[0].kind, findings[0].code], ["bye", "unknown-variable"]);
});

Deno.test("bad usage is explained, and marks nothing", async () => {
  using folder = new Folder({ ...FILES, "data.txt": "? ; file: gone.csv\n? ; a\n? cs\n" });
  for (
    const [args, message] of [
      ["--test right.lg checks.txt", "right.lg: it holds no test"],
      ["--test gone.txt right.lg", "I can't open file gone.txt"],
      ["--test data.txt right.lg", "data.txt:1: I can't open file gone.csv"],
      ["--test checks.txt", "needs a transcript and then a program"],
      ["--test checks.txt --model wrong.lg --report out right.lg", "checks.txt:1:\nFAIL  doubling"],
      ["--test checks.txt --model right.lg --any colour", 'not "colour"'],
      ["--test checks.txt --report right.lg right.lg", "I can't make folder right.lg"],
      ["--model right.lg right.lg", "--model goes with --test"],
    ]
  ) {
    const { stdout, stderr, code } = await folder.logo(args.split(" "));
    assertEquals([stdout, code], ["", 2], args);
    assertStringIncludes(stderr, message);
  }
  assert(!folder.list().includes("out"));
});

Deno.test("a transcript that defines the answer brings a warning", async () => {
  const typed = "? to double :n\n> output 2 * :n\n> end\ndouble defined\n";
  using folder = new Folder({ ...FILES, "checks.txt": typed + FILES["checks.txt"] });
  assertMatch((await folder.logo([...TEST, "wrong.lg"])).stderr, /empty program passes "doubling"/);
});

Deno.test("programs have files in memory, and of the disk only what is granted", async () => {
  using folder = new Folder({
    "tests/checks.txt": `? ; file: beside.txt
? ; supplied
? print first.line "beside.txt
near
? ; granted
? print first.line "data.txt
far
? ; the answers
? print first.line "tests/checks.txt
<error>
? ; written
? openwrite "new.txt close "new.txt print filep "new.txt
true
`,
    "tests/beside.txt": "near\n",
    "data.txt": "far\n",
    "startup.lg": "bye",
    "a.lg": "#!/bin/logo\nto first.line :f\nopenread :f setread :f\noutput readword\nend",
  });
  const passed = async (...flags) =>
    JSON.parse(
      (await folder.logo(["--test=tests/checks.txt", "a.lg", "--json", ...flags])).stdout,
    )[0]
      .tests.map(({ passed }) => passed);
  assertEquals(await passed(), [true, false, true, true]);
  assertEquals(await passed("--allow-read"), [true, true, true, true]);
  assert(!folder.list().includes("new.txt"));
});

Deno.test("a fill beside a label works in every test, though reading has been given up", async () => {
  using folder = new Folder({
    "checks.txt": "? ; one\n? go\n? ; two\n? go\n",
    "a.lg": 'to go\nlabel "a repeat 4 [fd 50 rt 90] pu setxy 30 30 fill\nend',
  });
  assertEquals((await folder.logo([...TEST, "--model", "a.lg", "a.lg"])).code, 0);
});

unixTest(
  "--report writes marks and pages in which no name or text is a formula or markup",
  async () => {
    const markup = "<img src=x>";
    using folder = new Folder({
      "checks.txt": `? ; =1+1, "a"\n? go\n? ; ${markup}\n? print 1\n1\n`,
      "model.lg": "to go\nfd 50\nend",
      "=cmd;@x.lg": `to go\nbk 50 label "|${markup}|\nend`,
      [`${markup}é.lg`]: `to go\nprint "|${markup}|\nend\n|${markup}|`,
      "class/a/x.lg": "to go\nfd 50\nend",
      "class/A_X.LOGO": "",
      "class/notes.txt": "",
    });
    const { stdout, code } = await folder.logo(
      [...TEST, "--model=model.lg", "--report=out/1", "=cmd;@x.lg", `${markup}é.lg`, "class"],
    );
    assertEquals([code, stdout.split("\n").at(-2)], [1, "1 of 4 programs passed every test."]);
    assertEquals(folder.read("out/1/marks.csv").split("\r\n"), [
      `\ufeffprogram,passed,"'=1+1, ""a""",${markup}`,
      `"'=cmd;'@x.lg",1,fail,pass`,
      `${markup}é.lg,1,fail,pass`,
      "class/A_X.LOGO,1,fail,pass",
      "class/a/x.lg,2,pass,pass",
      "",
    ]);
    const pages = ["_cmd__x.html", "_img src_x_é.html", "class_A_X.html", "class_a_x-2.html"];
    assertEquals(folder.list("out/1"), [...pages, "marks.csv"]);
    for (const page of pages) assert(!folder.read(`out/1/${page}`).includes("<img"), page);
    assertMatch(
      folder.read(`out/1/${pages[0]}`),
      /<svg.*&lt;img src=x&gt;<\/text>.*missing.*extra/s,
    );
  },
);

Deno.test("the teacher's page shows what the worked assignment gives", async () => {
  using folder = new Folder();
  const page = Deno.readTextFileSync(join(ROOT, "docs", "teaching.md"));
  for (const name of ["checks.txt", "answer.lg", "class/roundabout.lg", "class/slips.lg"]) {
    folder.write(name, Deno.readFileSync(join(ROOT, "examples", "assignment", name)));
  }
  const args = [...TEST, "--model", "answer.lg", "class"];
  assertStringIncludes(page, (await folder.logo([...args, "--report", "marks"])).stdout);
  assertStringIncludes(page, folder.read("checks.txt"));
  const [, feedback] = /```\n(FAIL[^`]*)```/.exec(page);
  assertStringIncludes((await folder.logo(args)).stdout.replace(/^ {2}/gm, ""), feedback);
});

linuxTest("a session that was dribbled at a terminal passes as it stands", async () => {
  const program = 'to ask\ntype "Name?\nprint readword\nprint first readlist\nend\n';
  await using pty = await Pty.atPrompt({ files: { "answer.lg": program } });
  for (const line of ['dribble "checks.txt', 'load "answer.lg', "; asking"]) await pty.enter(line);
  pty.type("ask\r");
  await pty.endsWith("Name?█");
  pty.type("Sam\r\r");
  await pty.shows("doesn't like");
  await pty.endsWith("? █");
  for (const line of ["; a slip", "prnit 1", "nodribble"]) await pty.enter(line);
  const { stdout, code } = await pty.folder.logo([...TEST, "--model", "answer.lg"]);
  assertEquals([stdout, code], ["answer.lg: passed 2 of 2\n  pass  asking\n  pass  a slip\n", 0]);
});
