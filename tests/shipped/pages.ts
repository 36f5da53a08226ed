/** Drives Parley's pages in Chromium, opened from the disk with no network. */
import { assertEquals } from "@std/assert";
import { toFileUrl } from "@std/path";
import { launchBrowser } from "./support.ts";

export const DESKTOP = { viewport: { width: 1280, height: 720 } };
export const PHONE = { viewport: { width: 390, height: 720 }, hasTouch: true, isMobile: true };

/** The page may neither fail, nor ask for anything but itself. SCREENSHOTS names a folder for a picture of each. */
export function pageTest(name, path, test, device = DESKTOP) {
  Deno.test(name, async () => {
    const browser = await launchBrowser();
    try {
      const context = await browser.newContext({ offline: true, ...device });
      context.setDefaultTimeout(Number(Deno.env.get("TEST_PATIENCE") ?? 30_000));
      const url = toFileUrl(path).href;
      const surprises = [];
      context.on("weberror", (error) => surprises.push(`${error.error()}`));
      context.on(
        "dialog",
        (dialog) => dialog.type() === "alert" ? surprises.push(dialog.message()) : dialog.accept(),
      );
      context.on("request", (request) => {
        if (request.url() !== url && !/^(blob|data):/.test(request.url())) {
          surprises.push(request.url());
        }
      });
      const page = await context.newPage();
      await page.goto(url);
      try {
        await test(page, url);
      } finally {
        const folder = Deno.env.get("SCREENSHOTS");
        if (folder) {
          await page.screenshot({
            path: `${folder}/${name.replace(/\W+/g, "-").slice(0, 40)}.png`,
          });
        }
        assertEquals(surprises, []);
      }
    } finally {
      await browser.close();
    }
  });
}

export const shows = (page, hasText, selector = ".xterm-rows") =>
  page.locator(selector, { hasText }).first().waitFor();
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** Waits until the program has taken the keyboard. */
export async function typeKeys(page, text) {
  await page.locator(".xterm-helper-textarea:focus").waitFor({ state: "attached" });
  await page.keyboard.type(text);
}

/** The colour on the canvas at a place of the turtle's. */
export function colorAt(page, x, y) {
  return page.locator("#picture canvas").evaluate((canvas, [x, y]) => {
    const scale = canvas.width / 800;
    return [
      ...canvas.getContext("2d").getImageData((400 + x) * scale, (300 - y) * scale, 1, 1).data
        .slice(0, 3),
    ];
  }, [x, y]);
}

export async function untilColor(page, x, y, color) {
  for (const end = Date.now() + 15_000; Date.now() < end;) {
    if (`${await colorAt(page, x, y)}` === `${color}`) return;
  }
  assertEquals(await colorAt(page, x, y), color);
}

export async function playSnake(page) {
  await shows(page, "Score:");
  await page.locator(".xterm-helper-textarea:focus").waitFor({ state: "attached" });
  await page.keyboard.press("ArrowUp");
  await shows(page, "Game over");
  const rows = await page.locator(".xterm-rows > div").allTextContents();
  assertEquals([rows[0].trim(), rows[1].includes("o"), rows[16].trim()], [
    "#".repeat(41),
    true,
    "#".repeat(41),
  ]);
}

export async function playPaint(page) {
  await shows(page, "Q quit");
  await typeKeys(page, "4+++");
  await page.waitForTimeout(300);
  const { x, y, width, height } = await page.locator("#picture canvas").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + 80, y + height / 2, { steps: 4 });
  await untilColor(page, 30, 0, [255, 0, 0]);
  await page.mouse.up();
  await page.keyboard.type("sq");
  await shows(page, "Finished", "#status");
  await press(page, "Files");
  await shows(page, "painting.svg", "#file-list");
}

/** Whether all of each element is on the screen, without scrolling. */
export async function assertInView(page, ...selectors) {
  const { width, height } = page.viewportSize();
  for (const selector of selectors) {
    const box = await page.locator(selector).boundingBox();
    assertEquals([
      selector,
      box.y >= 0 && box.y + box.height <= height && box.x + box.width <= width,
    ], [selector, true]);
  }
}
