/** The mouse, in a real pty. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { join } from "@std/path";
import { linuxTest, ROOT } from "../support/command.ts";
import { terminalTest } from "../support/embedded.ts";
import { Pty } from "../support/pty.ts";

const [LEFT, MIDDLE, RIGHT, DRAG, MOVE, WHEEL] = [0, 1, 2, 32, 35, 64];
const DOTS = /[\u2801-\u28ff]/;

const report = (code, column, row, end = "M") => `\x1b[<${code};${column + 1};${row + 1}${end}`;
const click = (code, column, row) => report(code, column, row) + report(code, column, row, "m");
const reported = (pty, isOn = true) =>
  pty.until(() => pty.reportsMouse === isOn, `reports: ${isOn}`);
const running = (program, options = "") =>
  new Pty(`logo ${options} main.lg; echo status $?; sleep 60`, { files: { "main.lg": program } });

async function shown(pty, expression) {
  await pty.enter(`show ${expression}`);
  return pty.lines[pty.cursor[1] - 1];
}

terminalTest(
  "the mouse is reported only once it is asked for, and the turtle goes where it points",
  async (Terminal) => {
    await using pty = await Terminal.atPrompt();
    await pty.enter("ht pu fd 0");
    assert(!pty.output.includes("\x1b[?100"));
    assertEquals(await shown(pty, "button"), "0");
    assertEquals(pty.screen.modes.mouseTrackingMode, "any");
    pty.type(click(LEFT, 30, 4) + report(MOVE, 50, 12));
    await pty.enter("setpos clickpos pd setpos mousepos");
    const hasDots = (column, row) => DOTS.test(pty.cell(column, row).getChars());
    await pty.until(() => hasDots(30, 4) && hasDots(50, 12), "a line between the two cells");
    assert(!hasDots(29, 3) && !hasDots(51, 13));
    assertMatch(await shown(pty, "list clickpos mousepos"), /^\[\[-\d+ \d+\] \[\d+ -\d+\]\]$/);
  },
);

terminalTest(
  "buttons and places follow the manual, inside the picture and out",
  async (Terminal) => {
    await using pty = await Terminal.atPrompt();
    await pty.enter("ignore mousepos");
    for (
      const [reports, expression, expected] of [
        [report(RIGHT, 40, 9), "(list buttonp button button)", "[true 2 0]"],
        [report(RIGHT + DRAG, 40, 22), "list buttonp (last mousepos) < -120", "[true true]"],
        [report(RIGHT, 40, 22, "m"), "buttonp", "false"],
        [click(MIDDLE, 40, 9), "list buttonp button", "[false 3]"],
        [click(LEFT, 1, 22) + report(WHEEL, 1, 1), "list button mousepos = clickpos", "[0 true]"],
      ]
    ) {
      pty.type(reports);
      assertEquals(await shown(pty, expression), expected, expression);
    }
  },
);

linuxTest(
  "reports never reach READCHAR, KEYP or a line, even in pieces, but Escape does",
  async () => {
    await using pty = running(
      "ignore buttonp print keyp print readchars 2 print ascii readchar show readlist",
    );
    await pty.shows("false");
    pty.type(`${click(LEFT, 3, 3)}a\x1b[<0;4`);
    await new Promise((resolve) => setTimeout(resolve, 150));
    pty.type(";4Mb\x1b");
    await pty.shows("false\nab\n27");
    pty.type(`c${report(MOVE, 5, 5)}d\r`);
    await pty.shows("27\ncd\n[cd]\nstatus 0");
  },
);

terminalTest("a busy program sees a tap, and the prompt gives the mouse back", async (Terminal) => {
  await using pty = await Terminal.atPrompt();
  pty.type("to f\runtil [buttonp] []\rprint button\rend\rf\r");
  await reported(pty);
  pty.type(click(LEFT, 9, 9));
  await pty.endsWith("? f", "1", "? █");
  await reported(pty, false);
  for (const ending of ["textscreen\r", "\x03"]) {
    await pty.enter("ignore mousepos");
    await reported(pty);
    pty.type(ending);
    await reported(pty, false);
    await pty.endsWith("? █");
  }
});

terminalTest(
  "BUTTONACT runs for each press, also at the prompt, where the entry is kept",
  async (Terminal) => {
    await using pty = await Terminal.atPrompt();
    await pty.enter('make "buttonact [(print button (first clickpos) < 0)]');
    await reported(pty);
    pty.type("print [a\rb");
    await pty.endsWith("? print [a", "~   b█");
    pty.type(click(LEFT, 5, 5) + click(RIGHT, 70, 5));
    await pty.endsWith("1 true", "2 false", "? print [a", "~   b█");
    pty.type("] wait 6000\r");
    await pty.shows("\na b");
    pty.type(click(MIDDLE, 5, 5));
    await pty.endsWith("a b", "3 true", "█");
    pty.type("\x03");
    await pty.endsWith("Stopping...", "? █");
    await pty.enter('make "buttonact [print :nothing]');
    pty.type(`kept${click(LEFT, 5, 5)}`);
    await pty.shows("nothing has no value");
    await pty.endsWith("? kept█");
    await pty.enter('\x15make "buttonact []');
    await reported(pty, false);
  },
);

for (
  const [ending, signal, status, options] of [
    ["", "", 0],
    ["bye", "", 0],
    ["print :x", "", 1],
    ["forever []", "", 1, "--timeout 2"],
    ["forever []", "SIGINT", 130],
    ["wait 6000", "SIGTERM", 143, "--sandbox"],
    ["ignore rc", "SIGHUP", 129],
  ]
) {
  linuxTest(`reports stop after ${signal || options || ending || "the last line"}`, async () => {
    await using pty = running(`ignore buttonp print "ready ${ending}`, options);
    await pty.shows("ready");
    if (signal) pty.signal(signal);
    await pty.shows(`status ${status}`);
    assert(pty.output.includes("\x1b[?1003h") && !pty.reportsMouse && pty.echoes);
  });
}

linuxTest("reports stop while SHELL runs", async () => {
  await using pty = running("ignore buttonp ignore shell [echo child >&2 \\; read x] wait 6000");
  await pty.shows("child");
  assert(!pty.reportsMouse);
  pty.type("\r");
  await reported(pty);
});

linuxTest("paint.lg draws where the mouse is dragged, and saves it", async () => {
  await using pty = running(Deno.readTextFileSync(join(ROOT, "examples", "paint.lg")));
  await reported(pty);
  pty.type("2c+-s");
  await pty.shows("Saved");
  pty.type(report(LEFT, 20, 9) + report(DRAG, 60, 9) + report(LEFT, 60, 9, "m"));
  await pty.until(() => /^.{19,20}[\u2801-\u28ff]{41}/.test(pty.lines[9]), "a line");
  pty.type("sq");
  await pty.shows("status 0");
  assertMatch(pty.folder.read("painting.svg"), /stroke="#00ff00"/);
});
