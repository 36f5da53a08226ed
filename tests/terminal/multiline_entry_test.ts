/** Entries of several lines at the prompt, in a real pty. */
import { assert, assertEquals } from "@std/assert";
import { linuxTest } from "../support/command.ts";
import { terminalTest } from "../support/embedded.ts";
import { Pty } from "../support/pty.ts";

const [UP, DOWN, LEFT] = ["\x1b[A", "\x1b[B", "\x1b[D"];

terminalTest(
  "a definition is indented as it is typed, and Up and Down move within it",
  async (Terminal) => {
    await using pty = await Terminal.atPrompt();
    await pty.enter("print 0");
    pty.type("to f :n\rrepeat :n [\rprint 1\r]\r");
    await pty.endsWith("? to f :n", ">   repeat :n [", "~     print 1", "~   ]", ">   █");
    pty.type(`${UP}${UP}\x052\rprint 3`);
    await pty.endsWith("~     print 12", "~     print 3█", "~   ]", ">");
    pty.type(UP.repeat(3));
    await pty.endsWith(
      "? to f :n█",
      ">   repeat :n [",
      "~     print 12",
      "~     print 3",
      "~   ]",
      ">",
    );
    pty.type(UP);
    await pty.endsWith("0", "? print 0█");
    pty.type(`${DOWN}end\rf 1\r`);
    await pty.endsWith("~     print 3", "~   ]", "> end", "f defined", "? f 1", "12", "3", "? █");
  },
);

terminalTest("lines can be joined and split, and their prompts follow", async (Terminal) => {
  await using pty = await Terminal.atPrompt();
  pty.type(`print [a\rb${UP}\x05]`);
  await pty.endsWith("? print [a]█", "?   b");
  pty.type("\x7f\x0b");
  await pty.endsWith("? print [a█  b");
  pty.type("\rc]\x01\rx");
  await pty.endsWith("? print [a  b", "~", "~   x█c]");
  pty.type(`${UP}\x1b\r`);
  await pty.endsWith("~   xc]", "a b xc", "? █");
});

terminalTest("no indentation goes into a word that takes several lines", async (Terminal) => {
  await using pty = await Terminal.atPrompt();
  pty.type('to f\rprint "|a\rb|\rprint "c~\rd\rend\rf\r');
  await pty.endsWith(
    '>   print "|a',
    "| b|",
    '>   print "c~',
    "~ d",
    "> end",
    "f defined",
    "? f",
    "a",
    "b",
    "cd",
    "? █",
  );
});

linuxTest(
  "the history brings a definition back whole after a restart, to replace the old",
  async () => {
    await using pty = new Pty("logo; logo", {
      files: { ".home/.logo_history": "to old\nprint 0\nend\n" },
    });
    await pty.prompted();
    pty.type("to f\rprint 1\rend\r");
    await pty.endsWith("f defined", "? █");
    pty.type("\x04");
    await pty.shows(/Parley[^]*Parley[^]*\n\?$/);
    // The latest entry is the offer to load what was not saved.
    pty.type(UP + UP);
    await pty.endsWith("? to f", ">   print 1", "> end█");
    pty.type(`\r${UP}${UP}\x050${DOWN}\rf\r`);
    await pty.endsWith(
      "f defined",
      "? to f",
      ">   print 10",
      "> end",
      "f defined",
      "? f",
      "10",
      "? █",
    );
    pty.type("\x1b[5~".repeat(7));
    await pty.endsWith("10", "? print 0█");
  },
);

for (
  const [keys, complaint, returned, mending] of [
    ["to w\rprint [3 ; three\rend\r", "The [ has no ]", [
      "? to w",
      ">   print [3█ ; three",
      "~ end",
    ], "]"],
    ["to w\rprint (3\rend\r", "The ( has no )", ["? to w", ">   print (3█", "~ end"], ")"],
    ["to w\rprint 3] stop\r", "unexpected ']'", ["? to w", ">   print 3]█ stop"], "\x7f\rend"],
    [
      "\x1b[200~to word\nprint 3\nend\n\x1b[201~",
      "It is a primitive. Choose another name.",
      ["? to word█", "> print 3", "> end"],
      "\x7f\x7f\x7f",
    ],
    ["\x1b[200~to w\nprint 3}\nstop\nend\n\x1b[201~", "unexpected '}'", [
      "? to w",
      "> print 3}█",
      "> stop",
      "> end",
    ], "\x7f"],
  ]
) {
  linuxTest(`a definition that cannot be read comes back for mending: ${complaint}`, async () => {
    await using pty = await Pty.atPrompt();
    pty.type(keys);
    await pty.endsWith(...returned);
    assert(pty.text.includes(`\n${complaint}\n`), pty.text);
    pty.type(`${mending}\x1b\rw\r`);
    await pty.endsWith("w defined", "? w", "3", "? █");
  });
}

terminalTest(
  "a definition that is given up with Ctrl-C or Ctrl-D is in the history",
  async (Terminal) => {
    await using pty = await Terminal.atPrompt();
    for (const [key, name] of [["\x03", "f"], ["\x04", "g"]]) {
      pty.type(`to ${name}\rprint 1\r`);
      await pty.endsWith(">   print 1", ">   █");
      pty.type(key);
      await pty.endsWith("? █");
      pty.type(UP);
      await pty.endsWith(`? to ${name}`, ">   print 1█");
      pty.type("\rend\r");
      await pty.endsWith(`${name} defined`, "? █");
    }
  },
);

terminalTest(
  "an entry taller than the window scrolls with the cursor, and is left whole",
  async (Terminal) => {
    await using pty = await Terminal.atPrompt({ rows: 4, columns: 30 });
    const numbers = [1, 2, 3, 4, 5, 6];
    pty.type(`to f\r${numbers.map((n) => `type ${n}\r`).join("")}`);
    await pty.endsWith(">   type 4", ">   type 5", ">   type 6", ">   █");
    pty.type(`${UP.repeat(5)}\x050`);
    await pty.endsWith(">   type 20█", ">   type 3", ">   type 4", ">   type 5");
    pty.type(UP.repeat(2));
    await pty.endsWith("? to f█", ">   type 1", ">   type 20", ">   type 3");
    pty.type(`${DOWN.repeat(7)}end`);
    await pty.endsWith(">   type 4", ">   type 5", ">   type 6", ">   end█");
    pty.type("\rf\r");
    await pty.endsWith("? f", "1203456", "? █");
    const { active } = pty.screen.buffer;
    const all = Array.from(
      { length: active.length },
      (_, row) => active.getLine(row).translateToString().trimEnd(),
    );
    assertEquals(all.slice(-12, -4), [
      "? to f",
      ...[1, 20, 3, 4, 5, 6].map((n) => `>   type ${n}`),
      "> end",
    ]);
  },
);

terminalTest("so does one long line", async (Terminal) => {
  await using pty = await Terminal.atPrompt({ rows: 3, columns: 10 });
  pty.type(`pr count "${[..."abcd"].map((char) => char.repeat(10)).join("")}`);
  await pty.endsWith("bbcccccccc", "ccdddddddd", "dd█");
  pty.type("\x01");
  await pty.endsWith("? █pr count", ' "aaaaaaaa', "aabbbbbbbb");
  pty.type("\r");
  await pty.endsWith("dd", "40", "? █");
});

terminalTest("a block can be edited under a picture", async (Terminal) => {
  await using pty = await Terminal.atPrompt();
  await pty.enter("fd 50");
  await pty.shows(/[\u2801-\u28ff]/);
  pty.type(`to f\r${"rt 1\r".repeat(8)}`);
  await pty.endsWith(...Array(5).fill(">   rt 1"), ">   █");
  pty.type(UP.repeat(9));
  await pty.endsWith("? to█ f", ...Array(5).fill(">   rt 1"));
  assertEquals(pty.cursor[1], 18);
});

terminalTest("a printed clearing of the screen spares the picture", async (Terminal) => {
  await using pty = await Terminal.atPrompt();
  await pty.enter("fd 50");
  await pty.enter('print (word char 27 "|[H| char 27 "|[2J| "top)');
  assertEquals(pty.lines.slice(17, 20), ["", "top", "?"]);
  await pty.shows(/[\u2801-\u28ff]/);
});

terminalTest(
  "a paste during Ctrl-R joins the search, which finds lines inside a definition",
  async (Terminal) => {
    await using pty = await Terminal.atPrompt();
    pty.type('to f\rprint "apple\rend\rprint "apricot\r\x12ap');
    await pty.endsWith('? (search) ap: print "█apricot');
    pty.paste("ple\n");
    await pty.endsWith("? to f", '> (search) apple:   print "█apple', "> end");
    pty.type("\r");
    await pty.endsWith("? to f", '>   print "apple', "> end", "f defined", "? █");
  },
);

terminalTest("a paste stops at its first error", async (Terminal) => {
  await using pty = await Terminal.atPrompt();
  pty.paste("print 1\nprint 1/0\nprint 3\nprint 4");
  await pty.endsWith("The rest of the paste was not run.", "? █");
  assert(/\n1\n\? print 1\/0\n/.test(pty.text) && !/print [34]/.test(pty.text), pty.text);
});

terminalTest(
  "a pasted transcript loses its prompts and its output, and a template keeps its slot",
  async (Terminal) => {
    await using pty = await Terminal.atPrompt();
    pty.paste(
      "? to f :n\n> print (list\n~ :n)\n> end\nf defined\n? f 3\n3\n? show rl\n> a\n[> a]\n",
    );
    await pty.endsWith(
      "? to f :n",
      "> print (list",
      "~ :n)",
      "> end",
      "f defined",
      "? f 3",
      "3",
      "? show rl",
      "> a",
      "[> a]",
      "? █",
    );
    pty.paste("show filter [\n?\n> 1] [1 2]\n");
    await pty.endsWith("[2]", "? █");
  },
);

linuxTest("in a dialect, an entry ends where that dialect's definition does", async () => {
  await using pty = new Pty("logo --dialect jslogo");
  await pty.prompted();
  pty.type("to f :n print :n end f 1\rto g\rprint 2 end g\r");
  await pty.endsWith("f defined", "1", "? to g", ">   print 2 end g", "g defined", "2", "? █");
});

terminalTest("Backspace and the arrows take a whole grapheme", async (Terminal) => {
  await using pty = await Terminal.atPrompt();
  pty.type(`print count "a👩‍👩‍👧🇳🇴👍🏽e\u0301b${LEFT}${LEFT}\x7f\x7f\x7f\x04\r`);
  await pty.endsWith('? print count "ab', "2", "? █");
});

terminalTest("the prompt never waits for a slow terminal's report", async (Terminal) => {
  await using pty = await Terminal.atPrompt({ isSlow: true });
  await pty.enter("print 1");
  pty.answer();
  await pty.until(() => pty.screen.modes.bracketedPasteMode, "the answer's effect");
  await pty.enter("print 2");
  pty.type('print "go forever []\r');
  await pty.shows("\ngo");
  pty.type("\x03");
  // Only a system's terminal echoes the key.
  await pty.shows(/\ngo\n(\^C\n)?Stopping\.\.\.\n\?$/);
  assertEquals(pty.output.split("\x1b[6n").length - 1, 1);
});

linuxTest("the prompt starts a line of its own after another program's output", async () => {
  await using pty = await Pty.atPrompt();
  pty.type("ignore shell [printf part >&2]\r");
  await pty.endsWith("part", "? █");
});

linuxTest("Ctrl-Z in the middle of a block leaves it whole, and fg brings it back", async () => {
  await using pty = new Pty("PS1='$ ' exec sh -i");
  await pty.prompted("$");
  await pty.enter("logo");
  pty.type(`to f\rprint 1\rend${UP}${UP}`);
  await pty.endsWith("? to f█", ">   print 1", ">   end");
  pty.type("\x1a");
  await pty.shows(/\? to f\n> {3}print 1\n> {3}end[^]*\$$/);
  pty.type("fg\r");
  await pty.endsWith("? to f█", ">   print 1", ">   end");
});
