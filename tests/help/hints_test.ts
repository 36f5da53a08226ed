import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { errorOf } from "../support/logo.ts";

for (
  const [source, hint] of [
    ["pirnt 1", "Did you mean print?"],
    ["to square\nend\nsqare", "Did you mean square?"],
    ["print hello", 'For the word itself, put a quotation mark before it: "hello'],
    ["make size 3", 'For the word itself, put a quotation mark before it: "size'],
    [
      'make "allowgetset "false make "size 1 print size',
      "For the variable's value, put a colon before it: :size",
    ],
    ['make "total 1 print totla', "Did you mean :total?"],
    ["while 1 < 2 []", 'As a word, it is "true. In WHILE and UNTIL, the test goes in brackets.'],
  ]
) {
  Deno.test(`an unknown name gets a hint: ${source.split("\n").at(-1)}`, async () => {
    const error = await errorOf(source);
    const hints = error.hints.filter((hint) => !hint.includes("--dialect"));
    assertEquals([error.code, hints], [13, [hint]]);
  });
}

for (
  const [line, named] of [
    ["print “hi”", "curly quotation mark “ (U+201C)"],
    ["print ‘hi", "curly apostrophe"],
    ["print\u00a01", "non-breaking space (U+00A0)"],
    ["\u00a0\u00a0print 1", "non-breaking space"],
    ["to f\u00a0:x\nend", "non-breaking space"],
    ["print 3 \u2212 1", "minus sign − (U+2212)"],
    ["print 3 – 1", "dash – (U+2013)"],
    ["\x1b[32mprint 1\x1b[0m", "colour code (U+001B)"],
    ["pr\u200bint 1", "invisible character (U+200B)"],
  ]
) {
  Deno.test(`a pasted character is named, with its line: ${JSON.stringify(line)}`, async () => {
    const { hints } = await errorOf(`print 1\n${line}`);
    assertStringIncludes(hints[0], "Line 2 has");
    assertStringIncludes(hints[0], named);
  });
}

for (
  const [source, said] of [
    ["print [a\n[b]\nc", "The [ on line 2 has no ]"],
    ['print "|a\nb', "The | on line 2 has no |"],
    ["print (sum 1\n2", "The ( on line 2 has no )"],
    ["print {1\n2", "The { on line 2 has no }"],
    ["to f\nprint 1", "The definition of f on line 2 has no END"],
    ["to f :x if [\nprint 1\nend", "The [ on line 2 has no ]"],
  ]
) {
  Deno.test(`something left open is traced to its line: ${JSON.stringify(source)}`, async () => {
    const error = await errorOf(`; first\n${source}`);
    assertStringIncludes([error.message, ...error.hints].join("\n"), said);
    assertEquals(error.trace[0].line, 2);
  });
}

for (
  const [source, dialect, said] of [
    ["setxy 1e-5", undefined, /^It takes 2 inputs[^\n]*$/],
    ["setxy 1e-5", "jslogo", /^It takes 2 inputs[^\n]*$/],
    ["print (5 * 2 ^ 3)", undefined, /operators with --dialect jslogo/],
    ["print (5 * 2 ^ 3)", "fmslogo", /operators with --dialect jslogo/],
    ['(fill "true)', "jslogo", /--dialect fmslogo/],
    ['print "|a b|', "jslogo", /only without --dialect jslogo/],
    ["to f\nfd 1", undefined, /^$/],
    ["to hop [fd 5]", undefined, /^[^-]*The TO line is only: to hop$/],
    ["to f\nfd 1 end", undefined, /--dialect jslogo/],
    ["to a\nfd 1\nto b\nfd 2\nend\nb", undefined, /Is the END of a missing/],
    ["to caf\u00e9\nend\ncafe\u0301", undefined, /accents are separate characters here/],
    ['make "cafe\u0301 1 print :caf\u00e9', "fmslogo", /where it was defined/],
  ]
) {
  Deno.test(`a hint fits the fault: ${JSON.stringify(source)} in ${dialect}`, async () => {
    assertMatch((await errorOf(source, { dialect })).hints.join("\n"), said);
  });
}

Deno.test("an error in a list of several lines names its own line, wherever it is run", async () => {
  const source = "to twice :job\nrun :job\nend\ntwice [\nprint 1\nprint first []\n]";
  for (const dialect of [undefined, "jslogo", "fmslogo"]) {
    const [{ line, text }] = (await errorOf(source, { dialect })).trace;
    assertEquals([line, text], [6, "print first []"]);
  }
});

Deno.test("FMSLogo's \\n is no line of the file", async () => {
  const { trace } = await errorOf('print "a\\n\\nb oops', { dialect: "fmslogo" });
  assertEquals(trace[0].line, 1);
});
