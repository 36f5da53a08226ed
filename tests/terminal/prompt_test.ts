/** The prompt and its line editor, in a real pty. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { linuxTest } from "../support/command.ts";
import { terminalTest } from "../support/embedded.ts";
import { Pty } from "../support/pty.ts";

async function typed(pty, keys, line) {
  pty.type(keys);
  await pty.prompted(line);
}

linuxTest("the prompts are Berkeley's, errors keep the session, and Ctrl-D leaves", async () => {
  await using pty = await Pty.atPrompt();
  for (
    const [line, prompt] of [
      ["ct to f :x", ">"],
      ["print (list :x", "~"],
      ["2) pirnt 3", ">"],
      ["end", "?"],
      ["f 1", "?"],
      ["to print", "?"],
      ["type 5", "?"],
    ]
  ) {
    await pty.enter(line, prompt);
  }
  assertEquals(pty.lines.slice(0, 16), [
    "> print (list :x",
    "~ 2) pirnt 3",
    "> end",
    "f defined",
    "? f 1",
    "1 2",
    "I don't know how  to pirnt  in f",
    "[print (list :x 2) pirnt 3]",
    "  with :x = 1",
    "Did you mean print?",
    "? to print",
    "print is already defined",
    "It is a primitive. Choose another name.",
    "? type 5",
    "5",
    "?",
  ]);
  pty.type("\x04");
  await pty.shows(/status 0[^]* icanon[^]* echo /);
});

terminalTest("Emacs keys and arrows edit the line", async (Terminal) => {
  await using pty = await Terminal.atPrompt();
  for (
    const [keys, line] of [
      ["one two three", "one two three"],
      ["\x01X\x05Y", "Xone two threeY"],
      ["\x1bb\x1bb\x0b", "Xone"],
      ["\x1b[H\x19", "two threeYXone"],
      ["\x1b[D\x1b[3~\x1b[C\x7f", "two threeone"],
      ["\x17", "two one"],
      ["\x1f", "two threeone"],
      ["\x1b[F\x7f\x14", "two threeoen"],
      ["\x1b[1;5D\x1bd東é\u0301\x02\x02-", "two -東é\u0301"],
      ["\x05\x15z", "z"],
    ]
  ) await typed(pty, keys, `? ${line}`);
});

terminalTest("a line that wraps can be edited, also across a resize", async (Terminal) => {
  await using pty = await Terminal.atPrompt({ columns: 20 });
  await pty.enter("ct");
  pty.type(`pr [${"x".repeat(14)}`);
  await pty.until(() => `${pty.cursor}` === "0,1", "the cursor on the next row");
  pty.type(`${"y".repeat(22)}]\x01\x06\x06int`);
  await pty.until(() => `${pty.cursor}` === "7,0", "the cursor back on the first row");
  assertEquals(pty.text, `? print [${"x".repeat(11)}\nxxx${"y".repeat(17)}\nyyyyy]`);
  await typed(pty, "\x0b 1", "? print 1");
  assertEquals(pty.text, "? print 1");
  pty.resize(12, 24);
  await new Promise((resolve) => setTimeout(resolve, 100));
  pty.type("234567\x01\x04\x04\x04\x04\x04show\r");
  await pty.shows("? show 12345\n67\n1234567\n?");
});

linuxTest("history lasts between runs, and Ctrl-R searches it", async () => {
  await using pty = new Pty("logo; logo");
  await pty.prompted();
  for (const line of ['print "apple', 'print "banana', 'print "apricot', "bye"]) {
    await pty.enter(line);
  }
  await typed(pty, "draft\x1b[A\x1b[A", '? print "apricot');
  await typed(pty, "\x0e\x0e", "? draft");
  await typed(pty, "\x12ap", '? (search) ap: print "apricot');
  await typed(pty, "\x12", '? (search) ap: print "apple');
  await typed(pty, "\x07", "? draft");
  await pty.enter("\x12ban");
  assertMatch(pty.text, /\? print "banana\nbanana\n\?$/);
});

terminalTest("Tab completes procedures, variables and file names", async (Terminal) => {
  await using pty = await Terminal.atPrompt({ files: { "my notes/day.lg": "print 7" } });
  await pty.enter('make "velocity 3 define "zigzag [[]]');
  await typed(pty, "zig\tprint :vel\t", "? zigzag print :velocity");
  await typed(pty, 'load "my\t\t', '? zigzag print :velocity load "my\\ notes/day.lg');
  await pty.enter("");
  assertMatch(pty.text, /\n3\n7\n\?$/);
  await typed(pty, "readc\t", "? readchar");
  pty.type("\t");
  await pty.shows(/\nreadchar +readchars\n\? readchar$/);
});

terminalTest("instructions are coloured, and the matching bracket is marked", async (Terminal) => {
  await using pty = await Terminal.atPrompt();
  await typed(pty, 'print [nosuch "word :var 12 (x)]', '? print [nosuch "word :var 12 (x)]');
  const colors = ["print", "nosuch", '"word', ":var", "12"].map((text) =>
    pty.cellOf(text).getFgColor()
  );
  assertEquals(colors, [4, -1, 2, 6, 3]);
  assertEquals(["[", "(", "]"].map((text) => pty.cellOf(text).isUnderline() !== 0), [
    true,
    false,
    true,
  ]);
  await pty.enter("");
  assertEquals(pty.cell(8, 1).isUnderline(), 0);
});

terminalTest(
  "whole procedures can be pasted, again and again, with their tabs",
  async (Terminal) => {
    await using pty = await Terminal.atPrompt();
    for (const n of [1, 2]) {
      await typed(pty, `\x1b[200~to f\r\n\tprint ${n}00\r\nend\r\nf\x1b[201~`, "? f");
      await pty.enter("");
      assertMatch(pty.text, new RegExp(`end\nf defined\n\\? f\n${n}00\n\\?$`));
    }
    pty.type("to g\r\tprint 300\rend\rg\r");
    await pty.shows("g defined\n? g\n300\n?");
  },
);

terminalTest(
  "a line typed to READLIST is edited in place, after the program's own prompt",
  async (Terminal) => {
    await using pty = await Terminal.atPrompt();
    await typed(
      pty,
      'ct setcursor [0 3] type "below setcursor [2 1] type "|name: | show readlist\rAdx\x7fa\x01B ',
      "  name: B Ada",
    );
    assertEquals(pty.lines[3], "below");
    pty.type("\r");
    await pty.shows("[B Ada]");
  },
);

for (
  const [name, options] of [["TERM=dumb", { env: { TERM: "dumb" } }], ["a pty with no size", {
    columns: 0,
    rows: 0,
    answers: false,
  }]]
) {
  linuxTest(`with ${name}, lines are plain`, async () => {
    await using pty = await Pty.atPrompt(options);
    await pty.enter('define "f [[]]');
    await pty.enter("to f");
    assertMatch(pty.text, /\nf is already defined\nUse edit "f to change it/);
    await pty.enter("print 12\x7f3");
    pty.type("show readword\r\x04");
    await pty.shows("[]\n?");
    pty.type("print word 1 rc\r");
    await pty.until(() => !pty.echoes, "echo off");
    pty.type("x");
    await pty.shows("1x\n?");
    pty.type("\x03");
    await pty.shows("^C\n?");
    pty.type("\x04");
    await pty.shows("status 0");
    assertMatch(pty.text, /\? print 13\n13\n/);
    assert(!pty.output.includes("\x1b"));
  });
}

linuxTest(
  "a program that drives a pty and answers nothing gets its lines back plainly",
  async () => {
    await using pty = new Pty("logo", { answers: false });
    await pty.prompted();
    const start = pty.output.length;
    await pty.enter("print [a b]");
    assertEquals(pty.output.slice(start), "print [a b]\r\na b\r\n? ");
  },
);

linuxTest("-i goes on to the prompt, even after an error in the file", async () => {
  await using pty = new Pty("logo -i a.lg", { files: { "a.lg": 'make "x 5\nprint :y' } });
  await pty.prompted();
  await pty.enter("print :x");
  assertEquals(pty.text, "y has no value\n  at a.lg:2\n? print :x\n5\n?");
});
