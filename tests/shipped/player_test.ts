/** The pages that `logo --compile` makes. */
import { assertEquals } from "@std/assert";
import { join } from "@std/path";
import { ROOT } from "../support/command.ts";
import {
  assertInView,
  DESKTOP,
  pageTest,
  PHONE,
  playPaint,
  playSnake,
  press,
  shows,
} from "./pages.ts";
import { lastingFolder } from "./support.ts";

const MARKUP = "</script><!--<script>alert(1)</script>$&";
const folder = lastingFolder({
  "tool/main.lg":
    `load "lib.lg\nprint "|${MARKUP}| openread "data.txt setread "data.txt (print twice 21 helper readword) oops`,
  "tool/lib.lg": "to twice :n\noutput 2 * :n\nend",
  "tool/helper.lg": 'to helper\noutput "found\nend',
  "tool/data.txt": "included\n",
});

async function compiled(name, ...args) {
  assertEquals((await folder.logo(["--compile", ...args, "-o", name])).code, 0);
  return folder.at(name);
}

const snake = await compiled("snake.html", join(ROOT, "examples", "snake.lg"));
const paint = await compiled("paint.html", join(ROOT, "examples", "paint.lg"));
const tool = await compiled("tool.html", "tool/main.lg", "--include", "tool/data.txt");

for (const [size, device] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  pageTest(`${size}: a compiled snake starts by itself, and again`, snake, async (page) => {
    await playSnake(page);
    await assertInView(page, "#stop", "#console");
    await press(page, "Run again");
    await shows(page, "Running", "#status");
    await playSnake(page);
  }, device);
}

pageTest("a compiled paint follows the mouse", paint, playPaint);

pageTest("a compiled page has its files, and its text stays text", tool, async (page) => {
  await shows(page, `${MARKUP}42 found included`);
  await shows(page, /how\s+to oops/);
  await shows(page, "Failed", "#status");
});
