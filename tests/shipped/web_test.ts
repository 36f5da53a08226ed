/** The page for writing Logo, built by its task. */
import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { decode } from "fast-png";
import { ROOT } from "../support/command.ts";
import {
  assertInView,
  colorAt,
  DESKTOP,
  pageTest,
  PHONE,
  playPaint,
  playSnake,
  press,
  shows,
  typeKeys,
  untilColor,
} from "./pages.ts";
import { lastingFolder, succeed } from "./support.ts";

const html = Deno.readTextFileSync((await succeed(ROOT, Deno.execPath(), "task", "web")).trim());
const site = lastingFolder({
  "index.html": html,
  "strict.html": html.replace(/(script-src '[^']+') 'unsafe-eval'/, "$1"),
  "data.txt": "uploaded words\n",
});
const studioTest = (name, test, device) => pageTest(name, site.at("index.html"), test, device);

async function write(page, program) {
  await page.getByLabel("Logo program").click();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(program);
}

async function start(page, program) {
  await write(page, program);
  await page.keyboard.press("Control+Enter");
}

async function runExample(page, name) {
  await press(page, "Examples");
  await press(page, `Open ${name}`);
  await press(page, "Run");
}

async function atPrompt(page, keys) {
  await page.locator('[data-activity="ready"]').waitFor();
  await page.locator("#terminal").click();
  await page.keyboard.type(keys);
}

const editorText = (page) => page.getByLabel("Logo program").innerText();

for (const [size, device] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  studioTest(
    `${size}: the first program asks and draws, and then the prompt has it`,
    async (page) => {
      await press(page, "Run");
      await shows(page, "How many petals?");
      await typeKeys(page, "6\n");
      await shows(page, "Finished", "#status");
      await atPrompt(page, "print procedures\n");
      await shows(page, "curve flower");
      await untilColor(page, 0, 0, [47, 168, 90]);
      await assertInView(page, "#stop", "#picture", "#console");
    },
    device,
  );

  studioTest(`${size}: no thin line is lost when the picture is shrunk to fit`, async (page) => {
    await page.locator('[data-activity="ready"]').waitFor();
    assertEquals(await page.locator("#status").innerText(), "");
    await start(page, "ht repeat 30 [pu setxy 17 * repcount - 260 (-50) pd fd 100]");
    await untilColor(page, 250, 0, [255, 255, 255]);
    const { data, width, height, channels } = decode(await page.locator("canvas").screenshot());
    const row = Array.from(
      { length: width },
      (_, x) => data[((height >> 1) * width + x) * channels],
    );
    assertEquals(row.filter((red, x) => red >= 100 && !(row[x - 1] >= 100)).length, 30);
  }, device);

  studioTest(`${size}: snake plays`, async (page) => {
    await runExample(page, "snake.lg");
    await playSnake(page);
  }, device);

  studioTest(
    `${size}: an error is marked, with its callers and the checker's finding`,
    async (page) => {
      await start(page, "to f :n\npirnt :n\nend\nf 3");
      await shows(page, /how\s+to pirnt.*called from top level.*Did you mean print/);
      await shows(page, "pirnt :n", ".cm-line.failed");
      await shows(page, "pirnt", ".cm-lintRange-error");
      await assertInView(page, "#stop", "#console");
    },
    { ...device, colorScheme: "dark" },
  );
}

studioTest("paint plays, and its file is kept", async (page) => {
  await runExample(page, "paint.lg");
  await playPaint(page);
});

studioTest("the tutorial is at hand, and its game plays at the prompt", async (page) => {
  await press(page, "Tutorial");
  await shows(page, "Half an hour", "#tutorial");
  const [, game] = Deno.readTextFileSync(join(ROOT, "docs", "tutorial.md")).split("## A game");
  const lines = [...game.split("? play")[0].matchAll(/^[?>~] +(.*)/gm)].map(([, line]) =>
    `${line}\n`
  );
  await atPrompt(page, `${lines.join("")}play\nd`);
  await shows(page, /^Splash! You win/, ".xterm-rows > div");
});

studioTest("the drawing shows while the program runs", async (page) => {
  const steps = ["ht setpensize 9 forward 100", "penreverse back 50", "setbackground 4", "clean"];
  await start(page, steps.map((step) => `${step} ignore readword`).join("\n"));
  await untilColor(page, 0, 70, [255, 255, 255]);
  await typeKeys(page, "\n");
  await untilColor(page, 0, 70, [0, 0, 0]);
  await typeKeys(page, "\n");
  await untilColor(page, 200, 0, [255, 0, 0]);
  await typeKeys(page, "\n");
  await untilColor(page, 0, 20, [255, 0, 0]);
});

studioTest(
  "Stop, or its key, ends any endless program, and a new run leaves nothing of the old",
  async (page) => {
    for (const step of ["", "print repcount", "forward 300 right 91.3", "ignore readlist"]) {
      await start(page, `print "going forever [${step}]`);
      await shows(
        page,
        step === "print repcount" ? "lines are kept" : "going",
        "#console :is(#cut, .xterm-rows):visible",
      );
      await (step === "" ? page.keyboard.press("Control+.") : press(page, "Stop"));
      await shows(page, "Stopped", "#status");
    }
    await start(page, "setpensize 50 forever [forward 300 right 91.3]");
    await untilColor(page, 0, 150, [255, 255, 255]);
    await start(page, 'print "name? print readword');
    await typeKeys(page, "left over");
    await start(page, 'print "again? print count readword');
    await shows(page, "again?");
    await typeKeys(page, "ab\n");
    await shows(page, /^again\?ab2\?/);
    assertEquals(await colorAt(page, 0, 150), [0, 0, 0]);
  },
);

studioTest("Stop is heard even before the program has begun", async (page) => {
  await write(page, "forever []");
  await page.evaluate(() => ["#run", "#stop"].forEach((id) => document.querySelector(id).click()));
  await shows(page, "Stopped", "#status");
});

studioTest("an error leaves the caret where the learner is typing", async (page) => {
  await start(page, "wait 30 oops\n; ");
  await page.keyboard.type("first ");
  await shows(page, "Failed", "#status");
  await page.keyboard.type("second");
  assertEquals(await editorText(page), "wait 30 oops\n; first second");
});

studioTest("files outlast a run and a reload, and can be uploaded and downloaded", async (page) => {
  await start(page, 'make "best 12 save "work.lg fd 9 label "hi pngpict "a.png');
  await shows(page, "Finished", "#status");
  await press(page, "Files");
  await page.locator("#upload").setInputFiles(site.at("data.txt"));
  await shows(page, /a.png.*data.txt.*work.lg/, "#file-list");
  for (
    const [button, start] of [["Download work.lg", "Make"], ["Download program.lg", "make"], [
      "Download SVG",
      "<svg",
    ]]
  ) {
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
    assert(Deno.readTextFileSync(await download.path()).startsWith(start), button);
  }
  await page.reload();
  await start(page, 'load "work.lg openread "data.txt setread "data.txt (print :best readword)');
  await shows(page, "12 uploaded words");
});

studioTest("a program that the first page stored still opens", async (page) => {
  const stored = Deno.readTextFileSync(join(ROOT, "tests", "fixtures", "page-storage-1.json"));
  await page.evaluate((items) => Object.assign(localStorage, items), JSON.parse(stored));
  await page.reload();
  await press(page, "Run");
  await shows(page, "kept café");
});

studioTest("two tabs never overwrite each other", async (page, url) => {
  await write(page, "print 1");
  const other = await page.context().newPage();
  await other.goto(url);
  await write(other, "print 2");
  await page.waitForFunction(() => localStorage["parley.program"] === "print 2");
  await write(page, "print 3");
  await shows(page, "Another tab", "#notices");
  assertEquals(
    await page.evaluate(
      () => [localStorage["parley.program"], localStorage["parley.program/program 2.lg"]],
    ),
    ["print 2", "print 3"],
  );
});

studioTest("refused storage is reported", async (page) => {
  await page.evaluate(() => {
    for (let size = 1 << 22, count = 0; size > 0; count++) {
      try {
        localStorage[count] = "x".repeat(size);
      } catch {
        size >>= 1;
      }
    }
  });
  await write(page, "print [This does not fit]");
  await shows(page, "storage is full", "#notices");
});

studioTest("a link's program is not run, and replaces nothing", async (page, url) => {
  await write(page, 'print "mine');
  await press(page, "Share");
  const link = (await page.locator("#link").inputValue()).replace("mine", "theirs");
  assert(link.startsWith(`${url}#`));
  await page.goto(link);
  await shows(page, "came with the link", "#notices");
  await page.locator('[data-activity="ready"]').waitFor();
  assertEquals(await editorText(page), 'print "theirs');
  assert(!(await page.locator(".xterm-rows").textContent()).includes("theirs"));
  assertEquals(await page.evaluate(() => localStorage["parley.program"]), 'print "mine');
});

studioTest("EDIT has an editor, and hints speak of no flags", async (page) => {
  await atPrompt(page, 'edit "hi\n');
  await page.getByLabel("Definitions").waitFor();
  await page.keyboard.press("End");
  await page.keyboard.type("\nprint 2 ^ 3");
  await press(page, "Save");
  await atPrompt(page, "hi\n");
  await shows(page, "operators with the jslogo dialect");
});

studioTest(
  "a program's text stays text, and a hoarder does not take the page down",
  async (page) => {
    const markup = "<img src=x onerror=alert(1)>";
    await start(
      page,
      `print "|${markup}| label "|${markup}| save "|${markup}| make "all [] forever [push "all iseq 1 10000]`,
    );
    await shows(page, "out of space");
    await press(page, "Files");
    await shows(page, markup, "#file-list");
    assertEquals(await page.locator("main img:not(.cm-widgetBuffer), dialog img").count(), 0);
  },
);

pageTest(
  "the page works under a policy that forbids making code",
  site.at("strict.html"),
  async (page) => {
    assert(site.read("strict.html") !== html);
    await start(
      page,
      "to fib :n\nif :n < 2 [output :n]\noutput (fib :n - 1) + fib :n - 2\nend\narc 360 50 setpencolor 4 fill print fib 22",
    );
    await shows(page, "17711");
    await untilColor(page, 20, 20, [255, 0, 0]);
  },
);
