import { assertEquals, assertStringIncludes } from "@std/assert";
import { MANNERS, runCase } from "../support/cases.ts";
import { Folder } from "../support/command.ts";
import { errorOf, outputOf } from "../support/logo.ts";

const KEYWORDS = `waar onwaar eind uit stop goto tag als ifelse leer .macro boven system fout niets
  textscreen splitscreen fullscreen verf gum reverse rond fence window`.split(/\s+/);

/** A whole file, by the index of each line. Those that the tests never see just say their index. */
function messages(changes = {}) {
  const lines = Array.from({ length: 107 }, (_, index) => KEYWORDS[index - 73] ?? `regel${index}`);
  Object.assign(lines, {
    5: "%p gaf niets aan %p",
    7: "%+s is niet goed voor %p",
    13: "Ik ken %p niet",
    29: "De macro gaf %s",
    49: "  binnen %s\\n%s",
    52: "stopt",
    53: "geeft",
    66: "%s geleerd\\n",
    67: "Maak %s %s",
  }, changes);
  return `; Een opmerking\n${lines.filter((line) => line !== null).join("\n")}\n`;
}

const inDutch = (text = messages()) => ({ files: { "lib/Messages": text } });
const say = (source, text) => outputOf(`setlibloc "lib\n${source}`, inDutch(text));

Deno.test("errors are translated, with their parts in the file's order", async () => {
  const source = `.macro leeg\nend
    foreach [[print first []] [print type "] [zomaar] [leeg] [(throw "error "eigen)]] [catch "error ? print item 2 error]`;
  assertEquals(
    await say(source),
    "[] is niet goed voor first\ntype gaf niets aan print\nIk ken zomaar niet\nDe macro gaf niets\neigen\n",
  );
});

Deno.test("an uncaught error is translated, and keeps its number and hints", async () => {
  const error = await errorOf('setlibloc "lib prnt 1', inDutch());
  assertEquals([error.code, error.message], [13, "Ik ken prnt niet"]);
  assertStringIncludes(error.hints[0].toLowerCase(), "print");
});

Deno.test("both languages' keywords are understood", async () => {
  const source = `copydef "leer "to make "loadnoisily "waar
    leer groet\nif "WAAR [print "hoi]\nif not "onwaar [catch "fout [print 1 / 0]]\neind
    groet print first error print 1 = 1 setpen [pendown gum [1 1] 7 []] print penmode`;
  assertEquals(await say(source), "groet geleerd\nhoi\n4\ntrue\nerase\n");
});

Deno.test("USEALTERNATENAMES has Logo output the other words, in either tier", async () => {
  const program = `setlibloc ". make "usealternatenames "true
to demo :n\nif :n < 2 [(print :n = 1 not "true and "true "waar eofp emptyp 1 penmode turtlemode "true)]\nend
demo 1 define "f [[] [stop]] po "f save "ws.lg make "usealternatenames "onwaar demo 1
openread "ws.lg setread "ws.lg repeat 5 [make "line readword] print :line\n`;
  const expected = `waar onwaar waar waar onwaar verf rond true\nleer f\nstop\neind\n
true false true true false paint wrap true\nto f\n`;
  for (const [manner, prepare] of Object.entries(MANNERS)) {
    assertEquals(
      await runCase({ program, files: { Messages: messages() } }, prepare),
      expected,
      manner,
    );
  }
});

Deno.test("traces are translated", async () => {
  const source = 'to f\nmake "x 1\noutput 2\nend\ntrace [[f] [x]] ignore f';
  assertEquals(await say(source), '( f )\nMaak "x 1  binnen f\n[make "x 1]\nf geeft 2\n');
});

Deno.test("the command reads the file in $LOGOLIB, as Windows saves it", async () => {
  using folder = new Folder({ Messages: `\ufeff${messages().replaceAll("\n", "\r\n")}\r\n` });
  const result = await folder.logo(["-e", 'catch "error [zomaar] print item 2 error'], {
    env: { LOGOLIB: folder.path },
  });
  assertEquals(result, { stdout: "Ik ken zomaar niet\n", stderr: "", code: 0 });
});

for (
  const [changes, reason] of [
    [{ 30: null }, "it has 106 lines besides comments, and should have 107 or 113"],
    [{ 13: "Ik ken %d niet" }, "line 15 has %d, where only %p, %s or %t can be"],
    [{ 13: "%p %p" }, "line 15 has 2 variable parts, where its message has 1"],
    [{ 2: "" }, "line 4 is empty"],
    [{ 73: "heel waar" }, "line 75 should be one word"],
  ]
) {
  Deno.test(`a damaged file gets a notice, and the program goes on: ${reason}`, async () => {
    using folder = new Folder({ "lib/Messages": messages(changes) });
    const program = 'catch "error [zomaar] print item 2 error';
    const expected = {
      stdout: "I don't know how  to zomaar\n",
      stderr: `I can't use the messages in lib/Messages: ${reason}\n`,
      code: 0,
    };
    assertEquals(await folder.logo(["-e", `setlibloc "lib ${program}`]), expected);
    assertEquals(await folder.logo(["-e", program], { env: { LOGOLIB: "lib" } }), expected);
  });
}
