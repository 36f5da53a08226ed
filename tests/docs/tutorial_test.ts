import { assert, assertEquals } from "@std/assert";
import { linuxTest } from "../support/command.ts";
import { Pty } from "../support/pty.ts";
import { Replayer } from "../support/transcript.ts";

const TUTORIAL = Deno.readTextFileSync(new URL("../../docs/tutorial.md", import.meta.url));
const TRANSCRIPTS = [...TUTORIAL.matchAll(/^```.*\n([^]*?)\n```/gm)].map(([, text]) =>
  text.split("\n")
);

Deno.test("the tutorial's transcripts are what one sitting shows", async () => {
  const replayer = new Replayer();
  assert(TRANSCRIPTS.length > 15);
  for (const lines of TRANSCRIPTS) assertEquals(await replayer.mismatchIn(lines), undefined);
});

linuxTest(
  "typed at a terminal, the game is indented as the tutorial shows, and can be won",
  async () => {
    const game = TRANSCRIPTS.slice(-4).flat();
    await using pty = await Pty.atPrompt();
    await pty.enter('dribble "log');
    for (const line of game.filter((line) => /^[?>~] /.test(line))) {
      pty.type(`${line.slice(1).trim()}\r${/; press (.)$/.exec(line)?.[1] ?? ""}`);
      if (!line.includes("; press")) continue;
      await pty.endsWith("Splash! You win.", "? █");
    }
    pty.type("nodribble print 12345\r");
    await pty.shows("\n12345");
    // The dribble has the key too.
    assertEquals(
      pty.folder.read("log").replace("dSplash", "Splash").split("\n").slice(0, -2),
      game,
    );
  },
);
