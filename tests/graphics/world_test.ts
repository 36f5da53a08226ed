import { assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { decode } from "fast-png";
import { Logo } from "../../mod.ts";
import { Folder, linuxTest } from "../support/command.ts";
import { capture, errorOf, outputOf } from "../support/logo.ts";
import { BLACK, colorsIn, colorsOf, pathsOf, RED, svgOf, WHITE } from "../support/pictures.ts";
import { Pty } from "../support/pty.ts";

const world = { width: 1400, height: 900 };

Deno.test("the turtle wraps, and stops, at the edges of the chosen world", async () => {
  assertEquals(await pathsOf("setx 750", { world }), ["M0 0L700 0M-700 0L-650 0"]);
  const program = 'fence setworld 100 50 catch "error [fd 99] show pos';
  assertEquals(await outputOf(program), "[0 25]\n");
  assertEquals(await outputOf("fd 290 setworld 400 400 show pos"), "[0 -110]\n");
});

Deno.test("the option overrides a dialect's world, and a program overrides both", async () => {
  for (const dialect of [undefined, "jslogo", "fmslogo"]) {
    const options = { dialect, world: { width: 800, height: 600 } };
    const bounds = await outputOf("show bounds setworld 20 10 show bounds", options);
    assertEquals(bounds, "[-400 400 -300 300]\n[-10 10 -5 5]\n");
  }
});

Deno.test("every image format has the size of the world", async () => {
  await using logo = capture({ dialect: "fmslogo" });
  await logo.run(`fill setworld 1601 1301 epspict "e pngpict "p bitsave "b gifsave "g
    (show bitloadsize "b gifsize "g item 3 machine)`);
  assertEquals(logo.take(), "[1601 1301] [1601 1301] 1601\n");
  assertStringIncludes(logo.readTextFile("e"), "%%BoundingBox: 0 0 1601 1301\n");
  assertStringIncludes(await logo.svg(), 'height="1301" viewBox="-800.5 -650.5 1601 1301"');
  const { width, height } = decode(logo.readFile("p"));
  assertEquals([width, height], [1601, 1301]);
});

Deno.test("lines are sharp, and FILL reaches the edge, in a resized world with odd sides", async () => {
  const at = await colorsOf(
    "fd 20 pu setx 9 fill cs setworld 901 61 pd fd 61 pu setx 9 setpc 4 fill",
  );
  assertEquals(
    [at(0, 10), at(-1, 10), at(1, 10), at(450, 30), at(450, -30)],
    [WHITE, BLACK, RED, RED, RED],
  );
});

Deno.test("a new size starts the embedder's layers again, with what was drawn", async () => {
  const layers = [];
  await using logo = capture({ onDraw: (layer) => void layers.push(layer) });
  await logo.run("fd 50");
  await logo.run("setworld 1400 900");
  assertEquals(layers.map(({ blend }) => blend), ["copy", "copy"]);
  assertMatch(layers[1].svg, /width="1400"[^]*M0 0L0 -50/);
});

Deno.test("a saved picture brings its world, and one without leaves the world alone", async () => {
  await using logo = capture({ world });
  await logo.run('setx 600 savepict "a');
  const old = Deno.readFileSync(new URL("../fixtures/picture-1.pict", import.meta.url));
  const files = { a: logo.readFile("a"), old, bad: logo.readTextFile("a").replace("1400", "1e8") };
  assertEquals(await svgOf('loadpict "a', { files }), await logo.svg());
  assertStringIncludes(await svgOf('loadpict "old', { files, world }), 'width="1400"');
  assertMatch((await errorOf('loadpict "bad', { files })).message, /the world is not valid/);
});

Deno.test("an absurd size is refused", async () => {
  for (const [width, height] of [[0, 600], [-800, 600], [800.5, 600], [10_001, 10], [5000, 5000]]) {
    assertEquals((await errorOf(`setworld ${width} ${height}`)).code, 7);
    assertThrows(() => new Logo({ world: { width, height } }), RangeError, "from 10 to 10000");
  }
  assertThrows(() => new Logo({ world: "1400x900" }), RangeError);
  assertEquals((await errorOf("setworld 4000 4000", { limits: { memory: 1e7 } })).code, 1);
});

Deno.test("--world sets the size, and --picture follows a later one", async () => {
  using folder = new Folder();
  await folder.logo(["--world", "1400x900", "--picture=a.png", "-e", "setx 650"]);
  await folder.logo(["--picture=b.png", "-e", "fd 9 wait 1 setworld 1400 900 home setx 650"]);
  for (const name of ["a.png", "b.png"]) {
    const at = colorsIn(folder.bytes(name));
    assertEquals([at(640, 0), at(660, 0)], [WHITE, BLACK]);
  }
  for (const size of ["1400", "0x9", "1e3x900", "99999x99999"]) {
    const { code, stderr } = await folder.logo([`--world=${size}`, "-e", "print 1"]);
    assertEquals(code, 2);
    assertMatch(stderr, /--world needs/);
  }
});

linuxTest("the terminal's picture, and the mouse, reach the edges of a larger world", async () => {
  await using pty = await Pty.atPrompt();
  await pty.enter("ht fd 9");
  await pty.enter('setworld 4000 600 pu setx -1900 label "west setx 1500 label "east');
  await pty.shows(/west.{55,}east/);
  const row = pty.lines.findIndex((line) => /west.{55,}east/.test(line));
  const column = pty.lines[row].indexOf("east");
  pty.type("until [button = 1] [wait 1] print round (first clickpos) / 500\r");
  await pty.until(() => /\?[\d;]*1006/.test(pty.output), "mouse reporting");
  pty.type(`\x1b[<0;${column + 1};${row + 1}M`);
  await pty.shows(/^3$/m);
});
