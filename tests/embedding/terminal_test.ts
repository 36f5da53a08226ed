/** What only an embedder's terminal has. tests/terminal/ runs on it too. */
import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { join } from "@std/path";
import { Logo, LogoError } from "../../mod.ts";
import { linuxTest, ROOT, shellQuoted } from "../support/command.ts";
import { Embedded } from "../support/embedded.ts";
import { capture, errorOf, rejection } from "../support/logo.ts";
import { Pty } from "../support/pty.ts";

const terminal = { columns: 40, rows: 10 };
const denoRun = (path) =>
  shellQuoted([Deno.execPath(), "run", "-q", "--no-prompt", "--no-check", path]);

Deno.test("a terminal's input may be a string of keys", async () => {
  await using logo = capture({ terminal, input: "ab\x1b[Dc\r\x1b[A" });
  assertEquals(await logo.evaluate("(list readword readkey readkey)"), ["acb", "up", []]);
});

Deno.test("a terminal that makes no sense is refused", async () => {
  for (const size of [{}, { columns: 0, rows: 5 }, { columns: 80.5, rows: 24 }, true]) {
    assertThrows(() => new Logo({ terminal: size }), RangeError, "columns and rows");
  }
  assertThrows(() => new Logo({ terminal: "inherit", input: "" }), TypeError);
  await using logo = new Logo();
  assertThrows(() => logo.resize(terminal), TypeError);
  await assertRejects(() => logo.prompt(), TypeError, '"terminal"');
});

Deno.test("Ctrl-C stops a call, and the next one runs", async () => {
  await using pty = new Embedded();
  const stopped = rejection(pty.logo.run('print "going forever []'));
  await pty.shows("going");
  pty.type("\x03");
  assertEquals((await stopped).name, "AbortError");
  assertEquals(await pty.logo.evaluate("1 + 1"), 2);
});

Deno.test("at the prompt the step limit is for each instruction, and a signal ends it all", async () => {
  await using pty = new Embedded();
  const stop = new AbortController();
  const ended = rejection(pty.logo.prompt({ maxSteps: 1000, signal: stop.signal }));
  await pty.prompted();
  await pty.enter("forever []");
  await pty.enter("print 7");
  await pty.shows(/step limit[^]*\n7\n/);
  stop.abort("enough");
  assertEquals(await ended, "enough");
});

linuxTest("the example hosts a prompt on the process's terminal, with no permissions", async () => {
  await using pty = new Pty(
    `${denoRun(join(ROOT, "examples/prompt.ts"))}; echo status $?; stty -a`,
  );
  await pty.prompted();
  await pty.enter("print shout 2026");
  pty.type('print "going forever []\r');
  await pty.shows(/^going/m);
  pty.type("\x03");
  await pty.shows("Stopping...");
  pty.resize(70, 20);
  await pty.enter("show terminal.size");
  pty.type("bye\r");
  await pty.shows(/\[70 20\][^]*status 0[^]* icanon /);
  assert(pty.output.includes("2026!"));
});

linuxTest(
  "the process's terminal is restored, and the process ends, however a script leaves it",
  async () => {
    for (
      const ending of ["", "Deno.exit(0);", 'throw new Error("crash");', 'await logo.run("oops");']
    ) {
      const script = `import { Logo } from ${JSON.stringify(join(ROOT, "mod.ts"))};
      const logo = new Logo({ terminal: "inherit" });
      await logo.run('hidecursor print "ready ignore readchar'); ${ending}`;
      await using pty = new Pty(`${denoRun("a.js")} 2>/dev/null; stty -a`, {
        files: { "a.js": script },
      });
      await pty.shows("ready");
      pty.type("x");
      await pty.shows(/ icanon .* echo /);
      assert(pty.showsCursor, ending);
    }
  },
);

Deno.test("a LogoError survives JSON and a Worker's messages", async () => {
  const error = await errorOf("to f\npirnt 1\nend\nf");
  assert(error instanceof LogoError && error instanceof Error && error.stack.includes("pirnt"));
  for (const copy of [JSON.parse(JSON.stringify(error)), structuredClone(error)]) {
    assertEquals([copy.name, copy.code, copy.message], ["LogoError", 13, error.message]);
    assertEquals([copy.trace[0].line, copy.hints], [2, error.hints]);
  }
});

Deno.test("a host procedure can ask for words as strings", async () => {
  await using logo = new Logo();
  logo.define("kinds", (...inputs) => JSON.stringify(inputs), { inputs: 3, wordsAsStrings: true });
  assertEquals(await logo.evaluate('kinds 2026 "true [1.5 a]'), '["2026","true",["1.5","a"]]');
});
