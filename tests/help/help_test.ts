import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { parseHelp } from "../../lib/help/description.ts";
import { TOPICS } from "../../lib/help/topics.ts";
import { SPECIAL_VARIABLE_HELP } from "../../lib/workspace/special_variables.ts";
import { FAMILIES } from "../../primitives/families.ts";
import { linuxTest } from "../support/command.ts";
import { errorOf, outputOf } from "../support/logo.ts";
import { Pty } from "../support/pty.ts";
import { Replayer } from "../support/transcript.ts";

const ENTRIES = [
  ...FAMILIES.flatMap((family) => family.primitives),
  ...[...SPECIAL_VARIABLE_HELP].map(([name, help]) => ({ names: [name], help })),
].map(({ names, help }) => ({ names, ...parseHelp(help) }));

Deno.test("every entry has an example that uses its name", () => {
  const isShown = ({ names, example }) =>
    // A variable's example may show only its effect.
    example.some((line) =>
      SPECIAL_VARIABLE_HELP.has(names[0]) || names.some((name) => line.slice(2).includes(name))
    );
  assertEquals(ENTRIES.filter((entry) => !isShown(entry)).map(({ names }) => names[0]), []);
});

Deno.test("every example in HELP does what it shows", async () => {
  const wrong = [];
  const topics = TOPICS.map(({ words, help }) => ({ names: [words], ...parseHelp(help) }));
  for (
    const { names, example } of [...ENTRIES, ...topics].filter(({ example }) => example.length > 0)
  ) {
    // Windows has no program called echo.
    if (Deno.build.os === "windows" && names.includes("run.program")) continue;
    const mismatch = await new Replayer().mismatchIn(example);
    if (mismatch !== undefined) wrong.push({ names, ...mismatch });
  }
  assertEquals(wrong, []);
});

Deno.test("HELP shows an entry's example under its meaning", async () => {
  assertEquals(
    await outputOf('help "cursor'),
    "CURSOR\n  Outputs the cursor's place, as [column row].\n    ? type \"abc print first cursor\n    abc3\n",
  );
});

Deno.test("HELP takes a topic, an everyday word, or a word from another language", async () => {
  for (
    const [word, expected] of [
      ["turtle", "FORWARD steps: Moves"],
      ["colour", "SETPENCOLOR color:"],
      ["Colors", "SETPENCOLOR color:"],
      ["loop", "REPEAT count instructions:"],
      ["properties", "PPROP"],
      ["logarithm", "LN number:"],
      ["quit", "BYE"],
    ]
  ) assertStringIncludes(await outputOf(`help "${word}`), expected);
  assertEquals((await errorOf('help "xyzzy')).code, 24);
});

Deno.test("each topic is reached by all its words, and lists only what exists", async () => {
  const known = new Set(ENTRIES.flatMap(({ names }) => names));
  for (const { words, names } of TOPICS) {
    assertEquals(names.split(" ").filter((name) => !known.has(name.replace(/\+$/, ""))), []);
    const [title, ...others] = words.split(" ");
    for (const word of [title, ...others.filter((word) => !known.has(word))]) {
      assert((await outputOf(`help "${word}`)).startsWith(`${title.toUpperCase()}\n`), word);
      assert(!known.has(word), word);
    }
  }
});

Deno.test("HELP on a program's own procedure shows its title and opening comment", async () => {
  const definition = "to loop :n ; title\n\n  ; One.\n\n  ; Two.\nprint 1\n; Not this.\nend";
  assertEquals(
    await outputOf(`${definition}\nhelp "loop`),
    "to loop :n ; title\n  ; One.\n  ; Two.\n\n",
  );
});

const MORE = "Space for more, Enter for a line, Q to stop█";
const files = {
  "notes/long": Array.from({ length: 30 }, (_, index) => `line ${index + 1}\n`).join(""),
};

linuxTest("long help comes a page at a time, and the question leaves no trace", async () => {
  await using pty = await Pty.atPrompt({ rows: 10, files });
  pty.type('sethelploc "notes dribble "log help "long\r');
  await pty.endsWith("line 9", MORE);
  assertEquals(pty.lines[0], "line 1");
  pty.type("\r");
  await pty.endsWith("line 9", "line 10", MORE);
  pty.type(" ");
  await pty.endsWith("line 19", MORE);
  pty.type("q");
  await pty.endsWith("line 19", "? █");
  await pty.enter("nodribble");
  assertMatch(pty.folder.read("log"), /^(line \d+\n){19}\? nodribble\n$/);
});

linuxTest("help is paged under a picture, and an instruction or Ctrl-C ends it", async () => {
  await using pty = await Pty.atPrompt({ files });
  pty.type('fd 50 sethelploc "notes help "long\r');
  await pty.endsWith("line 1", "line 2", "line 3", "line 4", "line 5", MORE);
  await pty.shows(/[\u2801-\u28ff]/);
  pty.type('help "long\r ');
  await pty.endsWith("line 10", MORE);
  pty.type("\x03");
  await pty.endsWith("line 10", "Stopping...", "? █");
});

linuxTest(
  "help fits a narrow window, and is not paged for a program that drives a pty",
  async () => {
    await using pty = new Pty("logo -e 'help \"loop'; echo done", {
      columns: 40,
      rows: 10,
      answers: false,
    });
    await pty.shows("done");
    assertEquals(pty.output.split("\r\n").slice(1).filter((line) => line.length > 40), []);
  },
);
