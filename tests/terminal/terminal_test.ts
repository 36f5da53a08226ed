/** Keys, cursor, colour and signals, in a real pty. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { join } from "@std/path";
import { linuxTest, ROOT } from "../support/command.ts";
import { terminalTest } from "../support/embedded.ts";
import { Pty } from "../support/pty.ts";

const { running } = Pty;

linuxTest("READCHAR needs no Enter and echoes nothing, until a line is read", async () => {
  await using pty = running(
    'make "a readchar make "b readchars 2 (print "got ascii :a :b) wait 30 print "line show readlist',
  );
  await pty.until(() => pty.folder.list().includes(".pid") && !pty.echoes, "echo off");
  pty.type("\r");
  pty.type(Uint8Array.of(0xf0, 0x9f));
  await new Promise((resolve) => setTimeout(resolve, 30));
  pty.type(Uint8Array.of(0x90, 0xa2, 0x78));
  await pty.shows("got");
  pty.type("ab");
  await pty.shows("line\nab");
  pty.type("\x02c\r");
  await pty.shows("status 0");
  assertEquals(pty.text, "got 10 🐢x\nline\nacb\n[acb]\nstatus 0");
});

linuxTest("KEYP does not block, sees keys in a busy loop, and loses none typed ahead", async () => {
  await using pty = running(
    "print keyp until [keyp] [] print readchar ignore shell [until test -e go \\; do sleep 0.01 \\; done] until [keyp] [] print readchars 3",
  );
  await pty.shows("false");
  pty.type("ab");
  await pty.shows("false\na");
  await pty.until(() => pty.echoes, "the shell's turn");
  pty.type("cd");
  await pty.shows("cd");
  pty.folder.write("go", "");
  await pty.shows("bcd\nstatus 0");
});

terminalTest("LINEP waits for Enter, while the line can be edited", async (Terminal) => {
  await using pty = Terminal.running("print linep until [linep] [] show readlist");
  await pty.shows("false");
  pty.type("a bx\x7f");
  await pty.prompted("a b");
  pty.type("\r");
  await pty.shows("false\na b\n[a b]\nstatus 0");
});

terminalTest("KEYACT runs for each key, during a loop or a wait", async (Terminal) => {
  await using pty = Terminal.running(
    'make "keyact [make "k readchar print word "key :k] make "k 0 wait 3 print "go until [:k = "b] [] wait 60000',
  );
  await pty.shows("go");
  pty.type("ab");
  await pty.shows("keya\nkeyb");
  pty.type("c");
  await pty.shows("go\nkeya\nkeyb\nkeyc");
});

terminalTest("EOFP on the keyboard is true at Ctrl-D, and the prompt goes on", async (Terminal) => {
  await using pty = await Terminal.atPrompt();
  pty.type("until [eofp] [print count readlist] print 9\ra b\r\x04");
  await pty.shows("a b\n2\n9\n?");
});

terminalTest(
  "TYPE is shown by a newline, WAIT 0, SETCURSOR or a read, and not before",
  async (Terminal) => {
    await using pty = Terminal.running(
      'type "a wait 0 type "b setcursor [5 0] type "c print "d type "hidden forever []',
    );
    await pty.shows("ab   cd");
    assertEquals(pty.text, "ab   cd");
  },
);

for (const answers of [true, false]) {
  linuxTest(
    `CURSOR agrees with the screen, which ${answers ? "says where it is" : "is tracked"}`,
    async () => {
      const steps = [
        'type "abc',
        "type char 9",
        'type "東京é\u0301',
        "repeat 25 [type 1]",
        "type standout [a b]",
        "repeat 12 [print 1]",
        'setcursor [19 2] type "東',
        "setcursor [99 99]",
        "ct type 1",
        "ignore readword",
      ];
      const program = steps.map((step) =>
        `${step} make "c cursor openwrite "c setwrite "c show :c close "c ignore readchar`
      ).join("\n");
      await using pty = new Pty(`${answers ? "printf 'one\\ntwo\\npart';" : ""} logo main.lg`, {
        columns: 20,
        rows: 8,
        answers,
        files: { "main.lg": program, c: "" },
      });
      for (const step of steps) {
        if (step.includes("readword")) pty.type(`${"x".repeat(30)}\r`);
        await pty.until(() => pty.folder.read("c") !== "" && !pty.echoes, step);
        await pty.until(
          () => pty.folder.read("c") === `[${pty.cursor.join(" ")}]\n`,
          `${pty.folder.read("c")} after ${step}`,
        );
        pty.folder.write("c", "");
        pty.type(" ");
      }
    },
  );
}

terminalTest("SETCURSOR, CURSOR and wrapping follow a resize", async (Terminal) => {
  await using pty = Terminal.running(
    'print "ready ignore readchar ct setcursor [99 99] make "c cursor setcursor [0 0] repeat 35 [type 1] show list :c cursor',
    { columns: 60, rows: 20 },
  );
  await pty.shows("ready");
  pty.resize(30, 10);
  await new Promise((resolve) => setTimeout(resolve, 100));
  pty.type(" ");
  await pty.shows("status");
  assertEquals(pty.lines[1], "11111[[29 9] [5 1]]");
});

terminalTest("SETMARGINS clears the screen and shifts what follows", async (Terminal) => {
  await using pty = Terminal.running(
    'print "gone setmargins [4 2] print "a print "b setcursor [1 3] type "c show cursor',
  );
  await pty.shows("status");
  assertEquals(pty.lines.slice(0, 6), ["", "", "    a", "    b", "", "     c[2 3]"]);
});

const COLORS =
  'settc 4 1 print "red settc [100 50 0] 15 print "mixed type standout "bright print "plain settc 2 0 print "left';

terminalTest(
  "SETTEXTCOLOR takes Logo's numbers, and STANDOUT and leaving restore the default",
  async (Terminal) => {
    await using pty = Terminal.running(COLORS, { env: { COLORTERM: "truecolor" } });
    await pty.shows("status");
    const colors = (text) => [pty.cellOf(text).getFgColor(), pty.cellOf(text).getBgColor()];
    assertEquals(["red", "mixed", "bright", "plain", "left", "status"].map(colors), [
      [1, 4],
      [0xff8000, 0xb8b8b8],
      [-1, -1],
      [-1, -1],
      [2, 0],
      [-1, -1],
    ]);
    assertEquals(
      [pty.cellOf("bright"), pty.cellOf("plain")].map((cell) => cell.isInverse() !== 0),
      [
        true,
        false,
      ],
    );
  },
);

for (
  const [env, expected] of [[{}, 208], [{ TERM: "xterm" }, 1], [{ NO_COLOR: "1" }, -1], [{
    TERM: "dumb",
  }, -1]]
) {
  linuxTest(`colours suit the terminal: ${JSON.stringify(env)}`, async () => {
    await using pty = running(COLORS, { env });
    await pty.shows("status");
    assertEquals(pty.cellOf("mixed").getFgColor(), expected);
    if (env.TERM === "dumb") assert(!pty.output.includes("\x1b"));
  });
}

linuxTest("DRIBBLE has prompts, typed lines and output, and no escape sequences", async () => {
  await using pty = await Pty.atPrompt();
  await pty.enter('dribble "log');
  await pty.enter("to f", ">");
  await pty.enter('rint standout "x\x01p', ">");
  await pty.enter("end");
  await pty.enter("settc 1 2 f print :no");
  await pty.enter("nodribble");
  assertEquals(
    pty.folder.read("log"),
    '? to f\n>   print standout "x\n> end\nf defined\n? settc 1 2 f print :no\nx\nno has no value\n? nodribble\n',
  );
});

linuxTest("Ctrl-C comes back to the prompt from anything, with the workspace intact", async () => {
  await using pty = await Pty.atPrompt();
  await pty.enter(
    'make "v "kept define "f [[v code] [print word "in :v] [forever [catch "error :code]]]',
  );
  for (
    const [index, code] of [
      "ignore 1",
      "wait 6000",
      "ignore readlist",
      "ignore readchar",
      "ignore shell [sleep 60]",
      "pause",
    ].entries()
  ) {
    pty.type(`ct f ${index} [${code}]\r`);
    await pty.shows(`in${index}`);
    pty.type("\x03");
    await pty.shows(/Stopping\.\.\.\n( .*\n)*\?$/);
    await pty.enter("print :v");
    assertMatch(pty.text, /\nkept\n\?$/);
  }
  pty.type("ct\rprint [abandoned");
  await pty.prompted("? print [abandoned");
  pty.type("\x03");
  await pty.prompted();
  await pty.enter("print 1");
  assertMatch(pty.text, /^\? print \[abandoned\n\? print 1\n1\n\?$/);
});

terminalTest("Ctrl-\\ pauses a loop or a read, and CONTINUE goes on with it", async (Terminal) => {
  await using pty = await Terminal.atPrompt();
  await pty.enter(
    'define "f [[v] [print "looping] [until [:v = 2] []] [print "reading] [show readlist]]',
  );
  pty.type("f 1\r");
  await pty.shows("\nlooping");
  pty.type("\x1c");
  await pty.prompted("f?");
  pty.type('make "v 2 co\r');
  await pty.shows("\nreading");
  pty.type("\x1c");
  await pty.prompted("f?");
  pty.type("co\rlater\r");
  await pty.shows("[later]");
});

linuxTest("Ctrl-Z gives the shell a sane terminal, and fg brings the line back", async () => {
  await using pty = new Pty("PS1='$ ' exec sh -i");
  await pty.prompted("$");
  await pty.enter("logo");
  pty.type("print 1");
  await pty.prompted("? print 1");
  pty.type("\x1a");
  await pty.prompted("$");
  assert(pty.echoes);
  pty.type("fg\r");
  await pty.prompted("? print 1");
  await pty.enter("\x022");
  assertMatch(pty.text, /\? print 21\n21\n\?$/);
});

for (
  const [ending, signal, status] of [
    ["bye", "", 0],
    ["print :x", "", 1],
    ["forever []", "SIGINT", 130],
    ["wait 6000", "SIGTERM", 143],
    ["ignore rc", "SIGHUP", 129],
  ]
) {
  linuxTest(`the terminal's mode and colours are restored after ${signal || ending}`, async () => {
    await using pty = running(`settc 4 2 ignore keyp print "ready ${ending}`);
    await pty.shows("ready");
    if (signal) pty.signal(signal);
    await pty.shows(`status ${status}`);
    assert(pty.echoes);
    assert(pty.cellOf("status").isAttributeDefault());
  });
}

linuxTest("SHELL and EDIT hand the terminal over, and take it back", async () => {
  const files = { editor: 'echo editing; read line; echo "$line" > "$1"' };
  await using pty = running(
    'ignore keyp show shell [echo asking >&2 \\; read x \\; echo $x] edall print "key print rc',
    { files, env: { EDITOR: "sh editor" } },
  );
  for (const [seen, keys] of [["asking", "one\r"], ["editing", "print 42\r"], ["key", ""]]) {
    await pty.shows(seen);
    pty.type(keys);
  }
  await pty.until(() => !pty.echoes, "echo off");
  pty.type("z");
  await pty.shows("status");
  assertEquals(pty.text, "asking\none\n[[one]]\nediting\nprint 42\n42\nkey\nz\nstatus 0");
});

linuxTest("a file that only defines things suggests -i", async () => {
  await using pty = Pty.running('to f\nend\nmake "x 1');
  await pty.shows("logo -i main.lg\nstatus 0");
});

terminalTest("the snake can be steered into a wall", async (Terminal) => {
  await using pty = Terminal.running(Deno.readTextFileSync(join(ROOT, "examples", "snake.lg")));
  await pty.shows("Score:");
  pty.type("\x1b[A");
  await pty.shows("Game over");
  assertEquals([
    pty.lines[1].includes("o"),
    pty.cell(0, 0).getFgColor(),
    pty.cell(pty.lines[1].indexOf("o"), 1).getFgColor(),
  ], [true, 4, 2]);
});
