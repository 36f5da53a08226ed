import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { decode } from "fast-png";
import { inflateSync } from "node:zlib";
import { Folder, linuxTest } from "../support/command.ts";
import { capture, rejection } from "../support/logo.ts";
import {
  BLACK,
  BLUE,
  colorsOf,
  CYAN,
  GREEN,
  pathsOf,
  RED,
  svgOf,
  WHITE,
} from "../support/pictures.ts";
import { Pty } from "../support/pty.ts";

Deno.test("lines go where the turtle went", async () => {
  assertEquals(await pathsOf("repeat 3 [fd 10 rt 90] pu fd 5 pd setxy 1.5 2"), [
    "M0 0L0 -10 10 -10 10 0M5 0L1.5 -2",
  ]);
  assertEquals(await pathsOf("setscrunch 2 3 rt 90 fd 10 lt 90 fd 10"), ["M0 0L20 0 20 -30"]);
  assertEquals(await pathsOf("fd 10 cs"), []);
});

Deno.test("a wrapped line leaves at one edge and comes in at the other", async () => {
  assertEquals(await pathsOf("setxy 500 100"), ["M0 0L400 -80M-400 -80L-300 -100"]);
  assertEquals(await pathsOf("setxy 800 600"), ["M0 0L400 -300M-400 300L0 0"]);
  assert((await svgOf("rt 1 fd 1e18")).length < 1e6);
});

Deno.test("SETXY and its kin go on from where the turtle was asked to be", async () => {
  for (
    const [program, path] of [
      ["pu setx 390 pd setx 410 setx 420", "M390 0L400 0M-400 0L-390 0 -380 0"],
      ["pu sety -310 pd sety -320 setx 10 setpos [20 -330]", "M0 -290L0 -280 10 -280 20 -270"],
      ["pu setx 410 pd setx 390 setx 380", "M-390 0L-400 0M400 0L390 0 380 0"],
      ["setscrunch 2 1 pu setx 205 pd setx 210", "M-390 0L-380 0"],
      ["pu setx 410 fd 10 pd setx -380", "M-390 -10L-380 -10"],
      ["pu setx 410 pd home", "M-390 0L0 0"],
      ["pu setx 410 window pd setx 420", "M-390 0L420 0"],
    ]
  ) assertEquals(await pathsOf(program), [path], program);
});

Deno.test("colours have names and hexadecimal forms", async () => {
  const at = await colorsOf(
    'setbg "Navy setpensize 5 setpc "#FF8000 fd 10 setpalette 9 "#0f0 setpc 9 fd 20 filled "red [repeat 4 [fd 50 rt 90]]',
  );
  assertEquals([at(99, 0), at(0, 5), at(0, 20), at(25, 55)], ["0,0,128", "255,128,0", GREEN, RED]);
});

Deno.test("dashes have flat ends in PostScript, as in SVG", async () => {
  await using logo = capture();
  await logo.run('setpenpattern [4 4] fd 20 setpenpattern [] fd 20 epspict "a');
  assertMatch(logo.readTextFile("a"), /0 setlinecap \[4 4\] 0 setdash[^]*1 setlinecap \[\] 0/);
});

Deno.test("ARC runs clockwise from the heading, at the radius", async () => {
  const numbers = (await pathsOf("rt 90 arc 90 50"))[0].match(/-?[\d.]+/g).map(Number);
  assertEquals([numbers.slice(0, 2), numbers.slice(-2)], [[50, 0], [0, 50]]);
  for (let index = 0; index < numbers.length; index += 2) {
    assert(Math.abs(Math.hypot(numbers[index], numbers[index + 1]) - 50) < 0.02);
  }
});

Deno.test("labels stay text, in SVG and in PostScript", async () => {
  await using logo = capture();
  await logo.run('label (word "|</text><script>&") (| char 7 "é) epspict "a.eps');
  assertStringIncludes(await logo.svg(), ">&lt;/text&gt;&lt;script&gt;&amp;&quot;) ( é</text>");
  assertMatch(logo.readTextFile("a.eps"), /^%!PS-Adobe-3.0 EPSF[^]* \([\w\\ ]+\\351\) show\n/);
});

Deno.test("PostScript's fonts are given the ASCII quotes and hyphen, and whole accented letters", async () => {
  await using logo = capture();
  await logo.run('label "|\'`-e\u0301| epspict "a');
  const eps = logo.readTextFile("a");
  assertMatch(eps, /39 \/quotesingle put dup 96 \/grave put dup 45 \/hyphen put/);
  assertStringIncludes(eps, "(\\047\\140\\055\\351) show");
});

Deno.test("pen colour, size, dashes and background reach the pixels", async () => {
  const at = await colorsOf(
    "setbg 1 fd 50 setpc 4 setpensize 9 rt 90 fd 50 setpc [0 100 0] setpensize 3 setpenpattern [10 10] rt 90 fd 90",
  );
  assertEquals([at(0, 20), at(1, 20), at(20, 54), at(20, 56), at(50, 25), at(50, 15)], [
    WHITE,
    BLUE,
    RED,
    BLUE,
    GREEN,
    BLUE,
  ]);
});

Deno.test("PENERASE rubs out, and PENREVERSE twice undoes itself", async () => {
  const at = await colorsOf(
    "setpc 4 setpensize 5 fd 100 pe bk 20 setpc 7 pu setxy -9 50 px setx 9 pu setxy -9 30 px setx 9 setx -9",
  );
  assertEquals([at(0, 90), at(0, 50), at(7, 50), at(0, 30), at(7, 30)], [
    BLACK,
    CYAN,
    WHITE,
    RED,
    BLACK,
  ]);
});

Deno.test("FILLED fills its shape under the outline and the labels", async () => {
  const at = await colorsOf(
    'setlabelheight 60 filled 2 [setpc 4 label "█ setpc 7 repeat 4 [fd 100 rt 90]]',
  );
  assertEquals([at(70, 70), at(100, 50), at(110, 50), at(15, 30)], [GREEN, WHITE, BLACK, RED]);
});

Deno.test("FILL stays inside thin lines at any angle", async () => {
  for (
    const shape of [
      "arc 360 90",
      "arc 360 33.3",
      "pu rt 3 bk 50 lt 90 fd 50 rt 90 pd repeat 4 [fd 100 rt 90]",
      "pu setxy -60 -20 pd repeat 7 [fd 55 rt 360 / 7]",
    ]
  ) {
    const at = await colorsOf(`${shape} pu home setpc 4 fill`);
    assertEquals([at(0, 0), at(20, -10), at(200, 200)], [RED, RED, BLACK], shape);
  }
});

const PICTURE = Deno.readTextFileSync(new URL("../fixtures/picture-1.pict", import.meta.url));

Deno.test("a picture of format version 1 loads whole, and saves the same", async () => {
  await using logo = capture({ files: { old: PICTURE } });
  await logo.run('fd 99 loadpict "old savepict "new show palette 20');
  assertEquals([logo.readTextFile("new"), logo.take()], [PICTURE, "[10 20 30]\n"]);
  const at = await colorsOf('loadpict "old', { files: { old: PICTURE } });
  assertEquals([at(-50, 0), at(15, 45), at(102, 101)], [BLUE, RED, "26,51,77"]);
});

Deno.test("a damaged picture is refused, and leaves the drawing as it was", async () => {
  for (
    const [text, reason] of [
      [PICTURE.slice(0, 200), "cut short"],
      ["print 1", "not written by"],
      ["null", "not written by"],
      [PICTURE.replace('"version":1', '"version":2'), "newer Parley"],
      [PICTURE.replace("#ff0000", '\\"/><script>'), "a colour is not valid"],
      [PICTURE.replace('"points":[0,', '"points":['), "a list of points is not valid"],
    ]
  ) {
    await using logo = capture({ files: { bad: text } });
    await logo.run("setbg 2 fd 10");
    const before = await logo.svg();
    assertStringIncludes((await rejection(logo.run('loadpict "bad'))).message, reason);
    assertEquals(await logo.svg(), before);
  }
});

Deno.test("--picture writes the drawing at the end, even after an error, and a pipe gets none of it", async () => {
  using folder = new Folder();
  assertEquals(await folder.logo(["--picture", "a.PNG", "-e", "ss fd 10 bye"]), {
    stdout: "",
    stderr: "",
    code: 0,
  });
  assertEquals(decode(folder.bytes("a.PNG")).width, 800);
  assertEquals((await folder.logo(["--picture=a.svg", "-e", "fd 10 oops"])).code, 1);
  assertStringIncludes(folder.read("a.svg"), 'd="M0 0L0 -10"');
  assertEquals((await folder.logo(["--picture", "none/a.svg", "-e", "fd 1"])).code, 1);
});

const BRAILLE = /[\u2801-\u28ff]/;

linuxTest("at the prompt, the drawing is shown in Braille above the text", async () => {
  await using pty = await Pty.atPrompt();
  await pty.enter('ht setpc 4 fd 90 label "top print "moved');
  await pty.shows(/top[^]*[\u2801-\u28ff]/);
  const rows = pty.lines.flatMap((line, row) => BRAILLE.test(line) ? [row] : []);
  assertEquals([rows.at(0), rows.at(-1), pty.lines[5].search(BRAILLE)], [2, 9, 40]);
  assertEquals([pty.cell(40, 5).getFgColor(), pty.lines.slice(18).includes("moved")], [196, true]);
  await pty.enter("repeat 30 [print repcount] show cursor");
  assertEquals([pty.lines.slice(-3), BRAILLE.test(pty.lines[5])], [["30", "[0 5]", "?"], true]);
  await pty.enter("fs bk 190");
  await pty.until(() => BRAILLE.test(pty.lines[19]), "a taller picture");
  await pty.enter("ts");
  await pty.until(() => !BRAILLE.test(pty.text) && pty.text.includes("\n29\n"), "only text");
});

linuxTest("a script leaves its drawing on the screen, and the whole screen scrolling", async () => {
  await using pty = new Pty('logo -e "fd 50"; echo done; read x; seq 40');
  await pty.shows("done");
  assertMatch(pty.text, BRAILLE);
  pty.type("\r");
  await pty.shows("40");
  assertEquals(pty.lines[0], "18");
});

linuxTest("a terminal that offers kitty graphics gets real pixels", async () => {
  await using pty = await Pty.atPrompt({
    replies: [[/a=q/, "\x1b_Gi=7467;OK\x1b\\\x1b[6;20;10t"]],
  });
  await pty.enter("ht setbg 4");
  await pty.until(() => /m=0;[^\x1b]*\x1b\\/.test(pty.output), "an image");
  const frame = /\x1b_Ga=T[^]*?m=0;[^\x1b]*/.exec(pty.output)[0];
  const data = [...frame.matchAll(/m=\d;([^\x1b]*)/g)].map((match) => match[1]).join("");
  const pixels = inflateSync(Uint8Array.fromBase64(data));
  assertStringIncludes(frame, "s=800,v=360,c=80,r=18");
  assertEquals([pixels.length, [...pixels.subarray(0, 4)]], [800 * 360 * 4, [255, 0, 0, 255]]);
});

linuxTest("a terminal that offers sixels gets them", async () => {
  await using pty = await Pty.atPrompt({ replies: [[/\x1b\[c/, "\x1b[?62;4;22c"]] });
  await pty.enter("ht setbg 4");
  await pty.until(
    () => /\x1bP[\d;]*q"1;1;640;288[^\x1b]*#\d+;2;100;0;0[^\x1b]*\x1b\\/.test(pty.output),
    "a red sixel image",
  );
  await pty.enter("setpensize 20 setpc 2 fd 50 setpc 1 rt 80 fd 50");
  await pty.until(
    () => /;2;0;100;0\D/.test(pty.output) && /;2;0;0;100\D/.test(pty.output),
    "green and blue in the palette",
  );
  assert(!BRAILLE.test(pty.text));
});

linuxTest("a sixel image keeps to the terminal's limits, in the middle of a wide one", async () => {
  await using pty = await Pty.atPrompt({
    columns: 200,
    replies: [
      [/\x1b\[c/, "\x1b[?62;4;22c\x1b[6;13;6t"],
      [/\?2;4;0S/, "\x1b[?1;0;16S\x1b[?2;0;1000;1000S\x1b[?2;0;1000;312S"],
    ],
  });
  await pty.enter("repeat 99 [setpc (list repcount 50 99-repcount) fd 80 bk 80 rt 3]");
  await pty.until(() => /\x1b\[1;18H\x1bP[\d;]*q"1;1;996;234/.test(pty.output), "a narrow image");
  assert([...pty.output.matchAll(/#(\d+);2;/g)].every(([, register]) => register < 16));
});

linuxTest("the prompt comes back below the picture after SHELL clears the screen", async () => {
  await using pty = await Pty.atPrompt({
    files: { wipe: "printf '\\033[H\\033[2J' > /dev/tty" },
    replies: [[/a=q/, "\x1b_Gi=7467;OK\x1b\\"]],
  });
  await pty.enter("fd 50");
  await pty.until(() => pty.output.includes("a=T"), "an image");
  await pty.enter('ignore shell [sh wipe] print "after');
  await pty.until(() => pty.cursor[1] >= 18 && pty.isAt("?"), "a prompt below the picture");
  assertEquals([pty.lines.slice(0, 18).join(""), pty.lines.includes("after")], ["", true]);
});
