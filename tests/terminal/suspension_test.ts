/** What Ctrl-Z and Ctrl-\ leave behind, in a real pty. */
import { assert } from "@std/assert";
import { linuxTest } from "../support/command.ts";
import { Pty } from "../support/pty.ts";

const DOTS = /[\u2801-\u28ff]/;

for (const options of ["", "--sandbox", "--sandbox </dev/null"]) {
  linuxTest(
    `Ctrl-Z with a picture gives the shell the whole terminal: logo ${options}`,
    async () => {
      const files = { "main.lg": 'fd 50 ignore buttonp print "ready wait 6000' };
      await using pty = new Pty("PS1='$ ' exec sh -i", { files });
      await pty.prompted("$");
      pty.type(`logo main.lg ${options}\r`);
      await pty.shows(/[\u2801-\u28ff][^]*\nready/);
      pty.type("\x1a");
      await pty.shows(/Stopped|Ctrl-Z again/);
      if (pty.text.includes("Ctrl-Z again")) pty.type("\x1a");
      await pty.prompted("$");
      assert(!pty.reportsMouse && pty.echoes);
      pty.type("seq 40\r");
      await pty.endsWith(...Array.from({ length: 23 }, (_, index) => `${index + 18}`), "$ █");
      pty.type("fg\r");
      await pty.shows(DOTS);
      await pty.until(() => pty.reportsMouse === !options.includes("<"), "the mouse as before");
    },
  );
}

linuxTest("Ctrl-Z and Ctrl-\\ restore the terminal in the middle of printing", async () => {
  const files = { "main.lg": "fd 50 wait 1 forever [print [again and again]]" };
  await using pty = new Pty("PS1='$ ' exec sh -i", { files });
  await pty.prompted("$");
  for (const [command, key] of [["logo main.lg </dev/null", "\x1a"], ["fg", "\x1c"]]) {
    pty.type(`${command}\r`);
    await pty.shows(/[\u2801-\u28ff][^]*\nagain/);
    pty.type(key);
    await pty.shows(/\$$/);
    pty.type("seq 40\r");
    await pty.endsWith(...Array.from({ length: 23 }, (_, index) => `${index + 18}`), "$ █");
  }
});

linuxTest("a signal that was ignored at the start stays ignored at the prompt", async () => {
  await using pty = new Pty("trap '' TSTP QUIT; logo");
  await pty.prompted();
  pty.type('print "waiting print readword\r');
  await pty.shows("\nwaiting");
  pty.type("\x1a\x1c");
  pty.type("on\r");
  await pty.endsWith("waiting", "on", "on", "? █");
});
