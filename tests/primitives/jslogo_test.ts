import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { Folder, linuxTest } from "../support/command.ts";
import { capture, errorOf, outputOf } from "../support/logo.ts";
import { BLACK, BLUE, colorsOf, pathsOf, RED, svgOf, WHITE } from "../support/pictures.ts";
import { Pty } from "../support/pty.ts";

const JS = { dialect: "jslogo" };

function prints(name, cases) {
  Deno.test(name, async () => {
    for (const [program, expected] of cases) {
      assertEquals((await outputOf(program, JS)).trim().replaceAll("\n", ", "), expected, program);
    }
  });
}

prints("jslogo: the end of a line is a space", [
  ["repeat 2 ; twice\n\n[ print\n1\n+ 1 ]", "2, 2"],
  ["to a print 1 end to b :x [:y 2] [:z] 1 (show :x :y :z) end a b 3", "1, 3 2 []"],
  ["print 0 TO sq :n ; a comment to end\n  op :n\n * :n\nEND print sq 3", "0, 9"],
  ['to a print [to the end] print "end end a', "to the end, end"],
  ["to nothing\nend\nnothing print 1", "1"],
  ["to a\r\n if 1\r\n [print 1]\r\nend\r\na", "1"],
]);

prints("jslogo: words and operators", [
  ["(print 2^3^2 2*3^2 -2^2 2^-1 7%4*2 1+7 % 4 -7%4)", "64 18 4 0.5 6 4 -3"],
  ['make "n 3 repeat 1 [print :n^2%5]', "4"],
  ["print 'one print \"a|b print [ | ]", "one, a|b, |"],
  ["fd 10rt 90fd 1e1 → ↑↓ (show pos heading)", "[10 10] 105"],
  ['print "a = "A pprop "l "Key 1 print gprop "L "KEY', "0, 1"],
]);

prints("jslogo: truth is a number", [
  ['(print 1<2 2<1 true false wordp "a not 5 xor 2 0 10*(3>2))', "1 0 1 0 1 0 1 10"],
  ['if 2 [print "a] if [0] [print "b] ifelse 1-1 [] [print "c] test 0 iff [print "d]', "a, c, d"],
  ["(print and 0 1/0 or 1 1/0 (and 1 2 3) (or 0 0))", "0 1 1 0"],
  ['to odd :n op :n % 2 end show filter "odd [1 2 3] show cond [[[odd 2] 1] [else 2]]', "[1 3], 2"],
]);

prints("jslogo: loops", [
  ['make "i 0 while :i < 2 [make "i :i + 1 print :i]', "1, 2"],
  ['make "i 0 until or :i = 2 "x = word "a\\ b :i [make "i :i + 1] print :i', "2"],
  ['make "i 3 do.while [make "i :i - 1] [:i] do.until [make "i :i + 1] -:i < -1 print :i', "2"],
  ['make "n 3 for [i :n - 1 :n * 2 1 + 1] [print :i] print :i', "2, 4, 6, 6"],
  ["to f :n dotimes [i :n] [if :n > 1 [f :n - 1] print :i] end f 2", "1, 1, 1, 2"],
  ["repeat 2.7 [print #] repeat -1 [print 0]", "1, 2"],
  ["to down :n if not :n [op 0] op down :n - 1 end print down 5000000", "0"],
  [
    'make "s 0 make "i 0 while and :i < 99999 1 [if :i % 3 [make "s :s + (:i > 9)] make "i :i + 1] print :s',
    "66660",
  ],
]);

prints("jslogo: data and the workspace", [
  ['show split "a "banana show split 3 [1 3 3 2]', "[b n n], [[1] [2]]"],
  ['print reduce "difference [9 3 1] print (reduce "sum [] 4)', "5, 4"],
  ["(show bf [] item 1.9 [a b] round -2.5 random 0 random 0.5)", "[] a -2 0 0"],
  ['to f :x fd :x end print def "f make "v 1 show globals', "to f :x,   fd :x, end, [v]"],
  ["to step print 1 end to load print 2 end step load", "1, 2"],
  ['make "color "red make "width 3 setcolor :color setwidth :width (show pc pensize)', "red [3 3]"],
  [
    'settextcolor 4 settextsize 8 increasefont setfont "serif (print textcolor textsize font)',
    "red 10 serif",
  ],
]);

prints("jslogo: several turtles", [
  ["fd 5 setturtle 3 rt 90 fd 7 ask 1 [show pos] (show pos turtle turtles)", "[0 5], [7 0] 3 3"],
  ['catch "error [ask 2 [oops]] print turtle', "1"],
  [
    "setturtle 2 fd 9 clearturtles (show turtle turtles pos) setturtle 5 cs print turtles",
    "1 1 [0 9], 1",
  ],
  ["fence fd 999 show pos pu pe print pendown? print penmode", "[0 300], 0, ERASE"],
]);

Deno.test("jslogo: a prompt is shown, and the line is read", async () => {
  const printed = await outputOf("print (readword [Your name?])", { ...JS, input: "Ada L\n" });
  assertEquals(printed, "Your name? Ada L\n");
});

Deno.test("jslogo: an error is traced to its own line", async () => {
  const { trace } = await errorOf("print 1 to f\n fd\n 1\n oops end\n\nrepeat 1\n[f]", JS);
  assertEquals(trace.map(({ procedure, line }) => [procedure, line]), [["f", 4], [undefined, 7]]);
  assertMatch((await errorOf("to f fd 1", JS)).message, /has no END/);
  assertMatch((await errorOf("to fd print 1 end", JS)).message, /already defined/);
});

Deno.test("jslogo: what SAVE writes, LOAD reads", async () => {
  await using logo = capture(JS);
  await logo.run('to f :n repeat :n\n[type "|] print 2^:n end save "a erall load "a save "b f 2');
  assertEquals([logo.take(), logo.readTextFile("b")], ["||4\n", logo.readTextFile("a")]);
});

Deno.test("jslogo: colours", async () => {
  const at = await colorsOf(
    `setwidth 5 fd 20 setcolor [99 0 200] fd 20 setcolor 10 fd 20 setcolor "hsl\\(240,100%,50%\\)
     fd 20 setcolor "nonsense setcolor 16 fd 20`,
    JS,
  );
  assertEquals(
    [at(9, 0), at(0, 10), at(0, 30), at(0, 50), at(0, 70), at(0, 90)],
    [WHITE, BLACK, "255,0,255", "0,128,0", BLUE, BLUE],
  );
  assertEquals(await pathsOf("fd 9 setbg 4", JS), []);
  assertMatch((await errorOf('setcolor "#ff000080', JS)).hints[0], /see-through/);
});

Deno.test("jslogo: FILLED, ARC, PENREVERSE and bitmaps work as on a canvas", async () => {
  const at = await colorsOf(
    `filled 4 [repeat 5 [fd 100 rt 144]]
     pu setx -200 filled "blue [arc 360 30] setxy -220 20 bitcut 40 40 setxy -220 200 bitpaste
     setwidth 5 setxy 390 0 arc 360 30 setxy 0 -200 px pd fd 20`,
    JS,
  );
  assertEquals(
    [at(16, 50), at(-200, 0), at(-200, 180), at(-380, 0), at(0, -190)],
    [RED, BLUE, BLUE, BLACK, BLACK],
  );
});

Deno.test("jslogo: a label runs the way the turtle faces, and survives SAVEPICT", async () => {
  const program = 'setlabelfont "Comic\\ <Sans> setlabelheight 60 (label "█ 1)';
  const svg = await svgOf(program, JS);
  assertMatch(svg, /font-size="60".*rotate\(-90 .*'Comic &lt;Sans&gt;'.*>█ 1</);
  assertEquals(await svgOf(`${program} savepict "p cs loadpict "p`, JS), svg);
  const at = await colorsOf(program, JS);
  assertEquals([at(-20, 15), at(30, 15)], [BLACK, WHITE]);
});

Deno.test("--dialect jslogo covers files, -e and a pipe", async () => {
  using folder = new Folder({ "a.lg": "to f op 2^3 end" });
  const { stdout } = await folder.logo(["--dialect", "jslogo", "a.lg", "-e", "pr f > 1", "-i"], {
    stdin: "repeat 1\n[pr f]\n",
  });
  assertEquals(stdout, "1\n8\n");
  const { code, stderr } = await folder.logo(["--dialect", "lisp"]);
  assertEquals(code, 2);
  assertStringIncludes(stderr, "jslogo or fmslogo");
});

linuxTest("jslogo: at the prompt, each line runs at once", async () => {
  await using pty = new Pty("logo --dialect jslogo");
  await pty.prompted();
  await pty.enter("to f op 2^5 end print f + 1");
  await pty.shows(/^33$/m);
  await pty.enter("to 3 print 66 * 2 end");
  await pty.enter("print 4 % 3");
  await pty.shows(/^1$/m);
  assert(!pty.text.includes("132"));
});
