/** What a program that fills the screen needs, and the faults of real terminals. */
import { assert, assertEquals } from "@std/assert";
import { linuxTest } from "../support/command.ts";
import { terminalTest } from "../support/embedded.ts";
import { capture, outputOf } from "../support/logo.ts";
import { Pty } from "../support/pty.ts";

const KEYS = [
  ["\x1b[A", "up"],
  ["\x1bOD", "left"],
  ["\x1b[1;5C", "right"],
  ["\x1b[6~", "pagedown"],
  ["\x1bOP", "f1"],
  ["\x1b[24~", "f12"],
  ["\x1b[[B", "f2"],
  ["\x1b[99~", "unknown"],
  ["\r", "enter"],
  ["\x7f", "backspace"],
  ["🐢", "🐢"],
  ["\x1b", "escape"],
];
const READS_KEYS = `repeat ${KEYS.length} [type word readkey ".]`;
const NAMES = KEYS.map(([, name]) => `${name}.`).join("");

terminalTest("READKEY gives each key whole", async (Terminal) => {
  await using pty = Terminal.running(`ignore keyp print "ready ${READS_KEYS}`, { columns: 120 });
  await pty.shows("ready");
  pty.type(KEYS.map(([keys]) => keys).join(""));
  await pty.shows(`${NAMES}status 0`);
});

Deno.test("READKEY reads a pipe too, and gives [] at its end", async () => {
  const input = KEYS.map(([keys]) => keys).join("");
  assertEquals(await outputOf(`${READS_KEYS} show readkey`, { input }), `${NAMES}[]\n`);
});

terminalTest("READCHAR gets arrows in one form, and no answers", async (Terminal) => {
  await using pty = Terminal.running('ignore keyp print "ready print butfirst readchars 4');
  await pty.shows("ready");
  pty.type("\x1b_Gi=7467;");
  pty.type("OK\x1b\\\x1b[?62;4c\x1bOAx");
  await pty.shows("ready\n[Ax\nstatus 0");
});

terminalTest("TERMINAL.SIZE follows a resize", async (Terminal) => {
  await using pty = await Terminal.atPrompt({ columns: 60, rows: 20 });
  await pty.enter("show terminal.size");
  pty.resize(100, 30);
  await pty.enter("show terminal.size");
  await pty.shows(/\[60 20\]\n.*\n\[100 30\]/);
});

terminalTest(
  "a hidden cursor comes back at the prompt, and however Logo ends",
  async (Terminal) => {
    await using prompt = await Terminal.atPrompt();
    prompt.type("hidecursor ignore readchar\r");
    await prompt.until(() => !prompt.showsCursor, "no cursor");
    prompt.type("x");
    await prompt.until(() => prompt.showsCursor, "the cursor");
    for (const [ending, status] of [["", 0], ["bye", 0], ["oops", 1], ["forever []", 130]]) {
      await using pty = Terminal.running(`hidecursor print "hidden ${ending}`);
      await pty.shows("hidden");
      if (status === 130) pty.type("\x03");
      await pty.shows(`status ${status}`);
      assert(pty.output.includes("\x1b[?25l") && pty.showsCursor, ending);
    }
  },
);

terminalTest("SETTEXTCOLOR takes [] for the terminal's own colour", async (Terminal) => {
  await using pty = Terminal.running(
    'settextcolor 4 1 type "x settextcolor [] 1 type "y settextcolor 4 [] print "z',
  );
  await pty.shows("status 0");
  const isOwn = [0, 1, 2].map((column) => pty.cell(column, 0))
    .map((cell) => [Boolean(cell.isFgDefault()), Boolean(cell.isBgDefault())]);
  assertEquals(isOwn, [[false, false], [true, false], [false, true]]);
});

terminalTest("each frame goes out whole, and none is held back for good", async (Terminal) => {
  await using pty = Terminal.running(`ignore keyp
    repeat 5 [cleartext type "top ignore keyp setcursor [0 3] print "bottom wait 1]
    cleartext print "last forever []`);
  await pty.shows("last");
  const frames = [...pty.output.matchAll(/\x1b\[\?2026h(.*?)\x1b\[\?2026l/gs)].map(([, frame]) =>
    frame
  );
  assertEquals(frames.filter((frame) => /\x1b\[2J.*top.*bottom/s.test(frame)).length, 5);
});

const dots = (pty) => pty.text.match(/[\u2801-\u28ff]/g)?.length ?? 0;

terminalTest("a slow turtle is seen on its way", async (Terminal) => {
  await using pty = Terminal.running('ht turtle.speed 150 fd 250 print "arrived wait 6000');
  const seen = new Set();
  await pty.until(
    () => pty.text.includes("arrived") || void seen.add(dots(pty)),
    "the turtle arrive",
  );
  assert(seen.size > 3, `${[...seen]}`);
});

Deno.test("the drawing is the same at any speed, and nobody waits for one that is not shown", async () => {
  const [slow, fast] = [capture(), capture()];
  await slow.run("turtle.speed 0.001 repeat 5 [fd 900 rt 144]");
  await fast.run("repeat 5 [fd 900 rt 144]");
  assertEquals(await slow.svg(), await fast.svg());
  assert((await outputOf('help "speed')).includes("TURTLE.SPEED"));
});

terminalTest("an error is shown whole under FULLSCREEN", async (Terminal) => {
  await using pty = await Terminal.atPrompt();
  await pty.enter("cs fs");
  pty.type("print frist [a]\r");
  await pty.endsWith("I don't know how  to frist", "Did you mean first?", "? █");
});

terminalTest("under tmux the picture is Braille, though sixels are offered", async (Terminal) => {
  const options = { env: { TERM: "tmux-256color" }, replies: [[/\x1b\[c/, "\x1b[?1;2;4c"]] };
  await using pty = Terminal.running("fd 100 wait 6000", options);
  await pty.until(() => dots(pty) > 0, "dots");
});

terminalTest("every chunk of a kitty image asks for no answer", async (Terminal) => {
  const program = "repeat 300 [setpc random 16 fd 400 rt 97]";
  await using pty = Terminal.running(program, { replies: [[/a=q/, "\x1b_Gi=7467;OK\x1b\\"]] });
  await pty.shows("status 0");
  const chunks = pty.output.match(/\x1b_G[^;\x1b]*m=[01];/g);
  assert(chunks.length > 2 && chunks.every((chunk) => chunk.includes("q=2")));
});

linuxTest("a filter in a pipeline can ask a question on /dev/tty", async () => {
  const program = `make "line readword openupdate "/dev/tty setread "/dev/tty setwrite "/dev/tty
    (print "polled keyp) make "key readchar print "name? make "name readword
    print "again until [keyp] [wait 1] make "last readkey
    close "/dev/tty (print :line :key :name :last)`;
  await using pty = new Pty("echo piped | logo main.lg | cat; stty -a; sleep 60", {
    files: { "main.lg": program },
  });
  await pty.shows("polled false");
  pty.type("y");
  await pty.shows("name?");
  await pty.until(() => pty.echoes, "echo");
  pty.type("Sam\r");
  await pty.until(() => pty.text.includes("again") && !pty.echoes, "no echo");
  pty.type("\x1b[B");
  await pty.shows(/^polled false\nname\?\nSam\nagain\npiped y Sam down\n[^]* icanon /);
});
