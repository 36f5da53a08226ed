import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { capture, errorOf, outputOf, rejection } from "../support/logo.ts";
import { BLACK, BLUE, colorsOf, CYAN, GREEN, RED, svgOf, WHITE } from "../support/pictures.ts";

const FMS = { dialect: "fmslogo" };

async function check(cases) {
  for (const [program, expected] of cases) {
    assertEquals((await outputOf(program, FMS)).trim().replaceAll("\n", ", "), expected, program);
  }
}

Deno.test("fmslogo: the world is 1000 steps square, and black on white", async () => {
  await check([
    ["fd 450 show pos fd 100 show pos", "[0 450], [0 -450]"],
    ["(show pencolor floodcolor screencolor)", "[0 0 0] [0 0 0] [255 255 255]"],
  ]);
  assertStringIncludes(await svgOf("fd 1", FMS), 'width="1000" height="1000"');
});

Deno.test("fmslogo: colours go up to 255, and then round again", () =>
  check([
    ["setpc [255 128 300] show pc setpc 20 show pc", "[255 128 44], 4"],
    [
      "setpixel [1 2 3] show pixel setpixel 9 show pixel setpc [0 0 0] show pixel",
      "[1 2 3], 9, [197 136 18]",
    ],
    ["window pu fd 600 show pixel", "[-1 -1 -1]"],
    ["fd 9 setsc [0 0 9] bk 0 pu bk 5 show pixel", "[0 0 9]"],
  ]));

Deno.test("fmslogo: the language", () =>
  check([
    ['print "a\\nb ; not\\nthis\nprint "c\\\\n', "a, b, c\\n"],
    ['(show sort "cab sort {3 1 2} (sort [1 2] "greaterp))', "abc {1 2 3} [2 1]"],
    ['print count time pprop "a "b 1 print proplistp "a', "5, true"],
    ["to background :c\nprint :c\nend\nto pixel\nprint 2\nend\nbackground 1 pixel", "1, 2"],
    ['make "x 5 make "distance 1 print distance [3 4]', "5"],
    ["zoom 2 noyield tone 440 1 sound [440 1] setpensize [1 3] show pensize", "[3 3]"],
  ]));

Deno.test("fmslogo: turtles count from 0, and may have their own pens", () =>
  check([
    ["setturtle 2 fd 5 setpc 4 setturtle 0 (show pos pc turtles hasownpenp)", "[0 0] 4 2 false"],
    [
      '(setturtle 2 "true) setpc 4 setturtle 1 print hasownpenp setturtle 0 show pc',
      "true, [0 0 0]",
    ],
    ["setturtle 3 show ask 1 [turtle] cs (show turtle turtles)", "1, 0 0"],
  ]));

Deno.test("fmslogo: FILL uses the flood colour, and can be bounded by the pen's", async () => {
  const rings = "setpc 1 circle 50 setpc 2 circle 100 setfc 4";
  const [plain, bounded] = [
    await colorsOf(`${rings} fill`, FMS),
    await colorsOf(`${rings} (fill "true)`, FMS),
  ];
  assertEquals([plain(0, 0), plain(70, 0), bounded(70, 0), bounded(120, 0)], [
    RED,
    WHITE,
    RED,
    WHITE,
  ]);
});

Deno.test("fmslogo: an arc starts behind, and a label hangs from the turtle", async () => {
  const at = await colorsOf(
    `setpensize 5 arc 90 100 pu setxy 200 0 rt 90 setlabelfont [[Courier New] 80] label "█
     px fd 0 pu setx 300 px fd 0`,
    FMS,
  );
  assertEquals(
    [at(-71, -71), at(71, 71), at(220, -40), at(220, 40), at(300, 0)],
    [BLACK, WHITE, BLACK, WHITE, BLACK],
  );
  const svg = await svgOf('setlabelfont [[Arial] -20 0 0 700 1 1] rt 90 label "a', FMS);
  assertMatch(svg, /font-size="20".*font-weight="bold" font-style="italic"[^]*<path stroke/);
});

const TILE = "pu setfc 4 bitblock 10 10 setfc 2 bitblock 5 5";

Deno.test("fmslogo: bitmaps are cut, stretched and pasted", async () => {
  const at = await colorsOf(
    `${TILE} bitcut 10 10 setx 100 bitpaste setx 200 setbitmode 4 bitpaste
     setbitmode 1 bitfit 40 40 setx 300 bitpaste
     setbitindex 1 setx -100 bitcopy 99 99 setbitindex 0 bitpastetoindex 1 50 0 setbitindex 1 bitpaste`,
    FMS,
  );
  assertEquals(
    [
      at(2, 2),
      at(100, 0),
      at(109, 9),
      at(110, 9),
      at(209, 9),
      at(315, 15),
      at(325, 25),
      at(-45, 5),
    ],
    [WHITE, GREEN, RED, WHITE, CYAN, GREEN, RED, GREEN],
  );
});

Deno.test("fmslogo: BMP and GIF files hold the active area", async () => {
  const at = await colorsOf(
    `${TILE} setactivearea [0 -1 11 9] bitsave "a.bmp gifsave "a.gif cs (gifsave "a.gif 5 "true)
     pu bitload "a.bmp setx 100 gifload "a.gif`,
    FMS,
  );
  assertEquals([at(0, 0), at(9, 9), at(100, 0), at(109, 9)], [GREEN, RED, GREEN, RED]);
});

/** Two pixels wide, with a palette of blue and red, and a bit to a pixel. */
function twoColorBmp() {
  const words = [66, 0, 62, 40, 2, 1, 0x10001, 0, 4, 0, 0, 2, 0, 0xff, 0xff0000, 0x40];
  return Uint8Array.of(0x42, 0x4d, ...new Uint8Array(Uint32Array.from(words).buffer));
}

Deno.test("fmslogo: a BMP's palette is read, and a damaged file is refused", async () => {
  const files = { good: twoColorBmp(), short: twoColorBmp().slice(0, 60), text: "GIF89a?" };
  const at = await colorsOf('bitload "good', { ...FMS, files });
  assertEquals([at(0, 0), at(1, 0)], [BLUE, RED]);
  await using logo = capture({ ...FMS, files });
  for (const load of ['bitload "short', 'bitload "text', 'gifload "text', 'gifload "good']) {
    assertMatch((await rejection(logo.run(load))).message, /can't load the bitmap \w+: it is/);
  }
});

Deno.test("fmslogo: a BMP's masks say where its colours are", async () => {
  for (
    const [bits, compression, masks, pixels] of [
      [32, 3, [0xff000000, 0xff0000, 0xff00], [0xff0000ff, 0xffff]],
      [32, 3, [0xff, 0xff00, 0xff0000], [0xff, 0xff0000]],
      [32, 6, [0x3ff00000, 0xffc00, 0x3ff, 0], [0x3ff00000, 0x3ff]],
      [16, 3, [0xf800, 0x7e0, 0x1f], [0x1ff800]],
      [16, 0, [], [0x1f7c00]],
    ]
  ) {
    const header = [0, 0, 54 + 4 * masks.length, 40, 2, 1, bits << 16 | 1, compression];
    const words = Uint32Array.of(...header, 0, 0, 0, 0, 0, ...masks, ...pixels);
    const files = { a: Uint8Array.of(0x42, 0x4d, ...new Uint8Array(words.buffer)) };
    const at = await colorsOf('bitload "a', { ...FMS, files });
    assertEquals([at(0, 0), at(1, 0)], [RED, BLUE], `${masks}`);
  }
});

Deno.test("fmslogo: a GIF's logical screen grows to hold each frame that is appended", async () => {
  await using logo = capture(FMS);
  for (const [area, size] of [["20 10", [20, 10]], ["300 5", [300, 10]], ["5 40", [300, 40]]]) {
    await logo.run(`setactivearea [0 0 ${area}] (gifsave "a 5 "true)`);
    assertEquals([...new Uint16Array(logo.readFile("a").slice(6, 10).buffer)], size);
  }
  assertEquals((await rejection(logo.run('setactivearea [0 0 70000 1] gifsave "b'))).code, 7);
});

Deno.test("fmslogo: what is left out says so, and leaves its name free", async () => {
  for (
    const [program, subject] of [
      ["perspective", "3D"],
      ["print questionbox [a] [b]", "windows and dialogs"],
      ["(midiopen 1)", "MIDI"],
      ['dllload "a', "DLLs"],
    ]
  ) assertMatch((await errorOf(program, FMS)).message, new RegExp(`${subject}.* are left out`));
  await check([["to up\nprint 1\nend\nup", "1"]]);
});

Deno.test("fmslogo: an unknown name is looked for in name.lgo, and then in name.lg", async () => {
  const printing = (name, text) => `to ${name}\nprint "${text}\nend\n`;
  const files = {
    "one.lgo": printing("one", "lgo"),
    "one.lg": printing("one", "lg"),
    "two.lg": printing("two", "lg"),
    "lib/three.lgo": printing("three", "library"),
  };
  const program = 'setlibloc "lib ONE two three';
  assertEquals(await outputOf(program, { ...FMS, files }), "lgo\nlg\nlibrary\n");
  assertEquals((await errorOf(program, { files })).message, "I don't know how  to three");
});
