/** Breakpoints and moves, as they look on the screen. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { join } from "@std/path";
import { Folder, linuxTest, ROOT } from "../support/command.ts";
import { Embedded, terminalTest } from "../support/embedded.ts";
import { errorOf, outputOf } from "../support/logo.ts";
import { Pty } from "../support/pty.ts";

const files = {
  "p.lg": `to fact :n
if :n = 0 [output 1]
output :n * fact :n - 1
end
to main :n
print fact :n
foreach [a b] [
  type ?
  print "!]
count.down :n
end
to count.down :n
if :n = 0 [stop]
count.down :n - 1
end
to square
fd 100
rt 90 fd 100
end`,
};

async function loaded(Terminal) {
  const pty = await Terminal.atPrompt({ files, rows: 40 });
  await pty.enter('load "p.lg');
  return pty;
}

/** Types an instruction, and waits for a pause at the line that starts so. */
async function pausesAt(pty, keys, line, name) {
  await pty.enter(keys, `${name}?`);
  assertEquals(pty.lines.findLast((text) => text.startsWith("->")).replace(/^-> +/, ""), line);
}

terminalTest("the moves go in, over and out, though the code was compiled", async (Terminal) => {
  await using pty = await loaded(Terminal);
  await pty.enter('repeat 99 [ignore fact 5] breakpoint "main');
  await pausesAt(pty, "main 2", "6 print fact :n", "main");
  await pausesAt(pty, "step.in", "2 if :n = 0 [output 1]", "fact");
  await pausesAt(pty, "step.over", "3 output :n * fact :n - 1", "fact");
  await pausesAt(pty, "step.in", "2 if :n = 0 [output 1]", "fact");
  await pty.enter("backtrace (print :n incall 1 [:n])", "fact?");
  await pty.shows(/^1 fact at p.lg:3: .*:n = 2\n2 main at p.lg:6.*\n3 top level: main 2\n1 2$/m);
  await pausesAt(pty, "step.out", "3 output :n * fact :n - 1", "fact");
  await pausesAt(pty, "", "6 print fact :n", "main");
  await pty.shows(/fact outputs 1\nPaused in fact with :n = 2[^]*fact outputs 2\nPaused in main/);
  await pausesAt(pty, "step.over", "7 foreach [a b] [", "main");
  for (
    const line of ["8   type ?", '9   print "!]', "8   type ?", '9   print "!]', "10 count.down :n"]
  ) {
    await pausesAt(pty, "", line, "main");
  }
  await pty.enter("step.over");
});

terminalTest("a breakpoint takes a line and a condition, even in tail calls", async (Terminal) => {
  await using pty = await loaded(Terminal);
  await pty.enter('(breakpoint "count.down 14 [:n = 3]) breakpoint');
  await pty.shows("count.down, line 14, if [:n = 3]");
  await pausesAt(pty, "count.down 1000", "14 count.down :n - 1", "count.down");
  await pty.enter("backtrace", "count.down?");
  await pty.shows(/:n = 3\n {2}\.\.\. 997 tail calls\n1 top level/);
  await pty.enter("step.out");
  await pty.shows("count.down stops");
  await pty.enter('unbreak "count.down count.down 5');
});

terminalTest("the picture keeps up with the steps", async (Terminal) => {
  await using pty = await loaded(Terminal);
  const dots = () => pty.text.match(/[\u2801-\u28ff]/g)?.length ?? 0;
  await pty.enter('ht breakpoint "square');
  await pausesAt(pty, "square", "17 fd 100", "square");
  assertEquals(dots(), 0);
  await pausesAt(pty, "step.over", "18 rt 90 fd 100", "square");
  await pty.until(() => dots() > 0, "the first side");
});

terminalTest("STEP shows the depth and inputs, and takes keys", async (Terminal) => {
  await using pty = await loaded(Terminal);
  pty.type('step "main main 1\r');
  await pty.shows(/P pauses.*\nmain, depth 1, with :n = 1\n\[print fact :n\] >>>$/);
  pty.type("i");
  await pty.shows(/fact, depth 2, with :n = 1\n\[if :n = 0 \[output 1\]\] >>>$/);
  pty.type("z");
  await pty.shows(/P pauses.*\n\[if :n = 0 \[output 1\]\] >>>$/);
  pty.type("n");
  await pty.shows(/\[output :n \* fact :n - 1\] >>>$/);
  pty.type("o");
  await pty.shows(/fact outputs 1\nmain, depth 1.*\n.* >>>$/);
  pty.type("\r");
  await pty.shows(/^1\n\[foreach .* >>>$/m);
  pty.type("p");
  await pty.prompted("main?");
  pty.type("continue\r");
  await pty.shows(/b!\n\[count.down :n\] >>>$/);
  pty.type("q");
  await pty.prompted();
});

terminalTest("Ctrl-C names the procedure and the line", async (Terminal) => {
  await using pty = await loaded(Terminal);
  pty.type('print "going count.down -1\r');
  await pty.shows(/^going/m);
  await new Promise((resolve) => setTimeout(resolve, 50));
  pty.type("\x03");
  await pty.shows(
    /Stopping\.\.\.\n {2}in count.down\n {2}at p.lg:1[34]: .*:n = -\d+\n {2}\.\.\. \d+ tail calls\n\?$/,
  );
});

Deno.test("a pause in compiled recursion sees each caller's own inputs, and can change them", async () => {
  const source =
    `to f :n :deep\nif :n = 0 [if :deep [pause] output 0]\noutput (f :n - 1 :deep) + :n\nend
    repeat 99 [ignore f 5 "false] print f 3 "true`;
  const input = "print incall 2 [:n] print :n continue\n";
  assertEquals(await outputOf(source, { input }), "Pausing...\n2\n0\n6\n");
  const walked = 'to f :n\ng 1\nprint :n\nend\nto g :n\nincall 1 [make "n 9]\nprint :n\nend\nf 2';
  assertEquals(await outputOf(walked), "1\n9\n");
});

Deno.test("--debug pauses at the start, and at an error with the locals alive", async () => {
  using folder = new Folder({ "a.lg": 'to f :x\nlocalmake "y :x * 2\nprint first []\nend\nf 4' });
  const { code, stdout } = await folder.logo(["--debug", "a.lg"], {
    stdin: "continue\nprint :y\n",
  });
  assertMatch(stdout, /^Paused in a.lg\n-> 5 f 4\n[^]*doesn't like[^]*-> 3 print first \[\]\n8\n$/);
  assertEquals(code, 1);
});

Deno.test("each guard says where an endless tail recursion was", async () => {
  using folder = new Folder({ "a.lg": "to spin :n\ntype :n\nspin :n + 1\nend\nspin 1" });
  for (const guard of ["--timeout=2", "--max-steps=999", "--max-output=999"]) {
    const { stderr } = await folder.logo([guard, "-f", "a.lg"]);
    assertMatch(
      stderr,
      /^Stopped.*\n {2}in spin\n {2}at a.lg:[23]: .*:n = \d+\n {2}\.\.\. \d+ tail calls\n.*a.lg:5/,
    );
  }
  const { code, trace } = await errorOf("to spin\ntype 1\nspin\nend\nspin", {
    limits: { output: 99 },
  });
  assertEquals([code, trace[0].procedure, trace[0].line], [16, "spin", 2]);
});

Deno.test("a long recursion is folded, and long inputs are cut", async () => {
  using folder = new Folder({
    "a.lg": "to f :n :l\nif :n = 0 [oops]\nf :n - 1 :l print 1\nend\nf 999 iseq 1 999",
  });
  const lines = (await folder.logo(["a.lg"])).stderr.trimEnd().split("\n");
  assertEquals([lines.length, lines[5]], [8, "  ... 995 more calls"]);
  assertMatch(lines[6], /:n = 999, :l = \[1 2 3 [\d ]{20,40}\.\.\.$/);
});

linuxTest(
  "edited procedures cite no lost file, and unsaved ones are offered back once",
  async () => {
    const env = { EDITOR: "sh edit.sh" };
    const files = { "edit.sh": "printf 'to bad\\noops\\nend\\n' > $1" };
    await using pty = new Pty("logo; logo; logo", { env, files, rows: 50, columns: 160 });
    await pty.prompted();
    await pty.enter('to kept\rend\rsave "kept.lg');
    await pty.enter('edit "bad bad');
    await pty.shows("how  to oops");
    assert(!pty.text.includes("logo-"));
    pty.type("bye\r");
    await pty.shows(/Not saved: bad\.[^]*Not saved last time: bad\.[^]*\?$/);
    await pty.enter("\x1b[A");
    await pty.enter("pots");
    await pty.shows(/pots\nto bad\n/);
    pty.type("bye\r");
    await pty.shows(/bye\nParley.*\n\?$/);
  },
);

Deno.test("the transcripts in docs/debugging.md are what the screen shows", async () => {
  const page = Deno.readTextFileSync(join(ROOT, "docs", "debugging.md"));
  const blocks = [...page.matchAll(/^```\n(.*?)\n```/gms)].map(([, block]) => block);
  // Times vary, and so does the order of all but the slowest.
  const steady = (text) =>
    text.replace(/(new\?)\n {4}[^]*?\n\n/, "$1\n").replace(
      /(not memberp :number :seen)\n {4}[^?]*(\?.*[^?]*)*$/,
      "$1",
    )
      .replace(/ +\d\.\d{3}( +\d+%)?/g, " T");
  assertEquals(blocks.length, 3);
  for (const block of blocks) {
    await using pty = await Embedded.atPrompt({ columns: 120, rows: 60 });
    const typed = [...block.matchAll(/^(\w*\?|>) +(.*)/gm)].filter(([line]) =>
      !line.endsWith("defined")
    );
    for (const [index, [, , line]] of typed.entries()) {
      await pty.enter(line, typed[index + 1]?.[1] ?? "?");
    }
    assertEquals(steady(pty.text.split("\n").slice(1, -1).join("\n")), steady(block));
  }
});
