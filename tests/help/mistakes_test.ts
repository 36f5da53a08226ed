/**
 * Mistakes that beginners make, and the hint for each. The programs are model-written, after the
 * kinds of mistake in public lesson notes and in questions about other Logos.
 */
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import * as faults from "../../lib/data/errors.ts";
import { listOf } from "../../lib/data/values.ts";
import { adviceFor } from "../../lib/help/advice.ts";
import { FOREIGN_WORDS } from "../../lib/help/mistakes/foreign_words.ts";
import { vocabularyOf } from "../../lib/help/vocabulary.ts";
import { BERKELEY } from "../../lib/syntax/rules.ts";
import { errorOf } from "../support/logo.ts";
import { Replayer } from "../support/transcript.ts";

const SQ = "to sq\nfd 1\nend\n";
const SQ_N = "to sq :n\nfd :n\nend\n";

/** A program, and part of the one hint that it gets. */
const MISTAKES = {
  "words and sentences": [
    ['print "hello world"', "in brackets: [hello world]"],
    ['print "hello world', "in brackets: [hello world]"],
    ['print "Hello, big world!"', "[Hello, big world!]"],
    ['print "my first program"', "[my first program]"],
    ['type "Your name: "', "[Your name:]"],
    ["print 'hello world'", "[hello world]"],
    ["print 'hello'", 'before it: "hello'],
    ["print(hello)", 'before it: "hello'],
    ["print name", 'before it: "name'],
    ["turtle.forward(100)", "alone: forward"],
    ['make "a [1 2] print :a[1]', "item 1 :a"],
    ["print length", 'before it: "length'],
    ["print Hello there, my friend", "in brackets: [Hello there, my friend]"],
    ['print "a "b', '(print "a "b)'],
    ['print "a + "b', "WORD joins words"],
    ['print word [a] "b', "SENTENCE joins lists"],
    ['print "What is your name?', "[What is your name?]"],
    ['make "name "John Smith', "[John Smith]"],
    ['save "my file"', '"|my file|'],
  ],
  "names that need a quotation mark": [
    ["help fd", 'help "fd'],
    ["help pos", 'help "pos'],
    ["help turtle", 'help "turtle'],
    [`${SQ}po sq`, 'po "sq'],
    [`${SQ_N}po sq`, 'po "sq'],
    [`${SQ}edit sq`, 'edit "sq'],
    [`${SQ_N}edit sq`, 'edit "sq'],
    ["load shapes.lg", 'load "shapes.lg'],
    ["erase all", "ERALL"],
    ["make count 0", 'before it: "count'],
    ['make name "Bob', 'before it: "name'],
    ["make :x 5", 'make "x'],
  ],
  "spaces": [
    ["fd 100rt 90", "A space is missing: 100 rt"],
    ["fd100rt90", "fd 100 rt 90"],
    ['make "size 1 fd:size', "fd :size"],
    ['print"hello', 'print "hello'],
    ['make "size 1 fd : size', "No space goes between"],
    ["pen up", "one word: penup"],
    ["clear screen", "one word: clearscreen"],
    ["set pen colour 4", "one word: setpencolor"],
    ["setxy 10 - 20", "setxy 10 -20"],
    ['make "x 5 print :x -1', "To subtract"],
  ],
  "spelling": [
    ["fwd 100", "Did you mean fd?"],
    ["df 100", "Did you mean fd?"],
    ["FOWARD 100", "Did you mean forward?"],
    ["rigth 90", "Did you mean right?"],
    ["reapet 4 [fd 1]", "Did you mean repeat?"],
    ["setpencolr 4", "Did you mean setpencolor?"],
    ["print frist [a b]", "Did you mean first?"],
    ['help "pirnt', "Did you mean print?"],
    ["to square :n\nend\nsquares 4", "Did you mean square?"],
    ["to f :size\nfd :szie\nend\nf 1", "Did you mean :size?"],
    ['to f\nlocalmake "total 1\nprint :totl\nend\nf', "Did you mean :total?"],
  ],
  "numbers": [
    ["fd 1O0", "in place of a digit: 100"],
    ["fd l00", "in place of a digit: 100"],
    ["fd 50cm", "the number alone: 50"],
    ["rt 90°", "the number alone: 90"],
    ["rt 90 degrees", "Leave out the word degrees"],
    ["fd 2,5", "2.5"],
    ["print 1,000", "no commas: 1000"],
    ["fd 100, rt 90", "not commas"],
    ["print 2^3", "power 2 3"],
    ["print 2 ** 3", "power 2 3"],
    ["print 7 % 2", "remainder 7 2"],
    ["print 3 x 4", "To multiply"],
    ["print 2(3+4)", "To multiply"],
  ],
  "inputs": [
    [`${SQ_N}sq`, "It takes 1 input: sq :n"],
    ['define "f [[a b] []] f 1', "It takes 2 inputs: f :a :b"],
    ["repeat 4 [fd 50 rt]", "RT degrees"],
    ["fd rt 90", "Is an input missing? FD steps"],
    ["repeat 4 [fd 10 20]", "It takes 1 input: FD steps"],
    [`${SQ}sq 50`, "sq takes no inputs"],
    [`${SQ}sq()`, "no parentheses: sq"],
    [`${SQ_N}sq :n`, "put the value"],
    ["forward100 home 5", "HOME takes no inputs"],
    ['make "x "a "b', "MAKE name value"],
    ["print sum 1 2 3", "(sum 1 2 3)"],
    ["fd random 1 10", "(random 1 10)"],
    ["setxy(10,20)", "not commas"],
    ["setxy (10 20)", "no parentheses: setxy 10 20"],
    ["setxy [10 20]", "no brackets: setxy 10 20"],
    ["setpos 10 20", "setpos [10 20]"],
    ["setpos [10,20]", "[10 20]"],
    ['make "x 1 make "y 2 setpos [:x :y]', "(list :x :y)"],
    ["setpc 4 0 0", "go in a list"],
    ["setpc [255 0 0]", "percent"],
    ["print item 0 [a b]", "number 1"],
    ["print item [a b] 1", "item 1 [a b]"],
    ["print [5] + 1", "FIRST takes the number out"],
  ],
  "loops and choices": [
    ["repeat 4 (fd 10 rt 90)", "repeat 4 [fd 10 rt 90]"],
    ["repeat 4 {fd 10 rt 90}", "repeat 4 [fd 10 rt 90]"],
    ["repeat 4 fd 10 rt 90", "repeat 4 [fd 10 rt 90]"],
    ["repeat 4 times [fd 10]", "Leave out the word times"],
    ["repeat [fd 10] 4", "repeat 4 [fd 10]"],
    ["repeat 4\n[fd 10]", "on the same line"],
    ["if 1=2 [fd 1]\n[fd 2]", "on the same line"],
    ["if 1=1 then print 1", "no THEN"],
    ["if 1=1 print 1", "if 1=1 [print 1]"],
    ["if 1=2 [print 1] else [print 2]", "use IFELSE"],
    ["if 1==1 [print 1]", "One = is enough"],
    ["if 1!=2 [print 1]", "<>"],
    ["if 1=>2 [print 1]", ">="],
    ["if 1=1 and 2=2 [print 1]", "and 1=1 2=2"],
    ["until 1 > 2 [print 1]", "the test goes in brackets"],
    ["if 1 [print 1]", "TRUE or FALSE"],
    ["for i 1 10 [print :i]", "for [i 1 10]"],
    ['for "i 1 10 [print :i]', "for [i 1 10]"],
  ],
  "variables and values": [
    ["2+2", "use PRINT: print 2+2"],
    ["sqrt 16", "print sqrt 16"],
    ['make "x 3 :x', "print :x"],
    ["x = 5", 'make "x 5'],
    ["let x = 5", 'make "x 5'],
    ['make "x 1 :x = :x + 1', 'make "x :x + 1'],
    ['make "x = 5', 'no =: make "x 5'],
    ['make "size 1 fd "size', "write :size"],
    ['make "size 1 fd size:', "before it: :size"],
    ["print :xcor", "needs no colon"],
    [`${SQ_N}sq 1 print :n`, "an input of sq"],
  ],
  "definitions": [
    ["to sq repeat 4 [fd 10] end", "lines of their own. The TO line is only: to sq"],
    ["to sq :n repeat 4 [fd :n] end", "is only: to sq :n"],
    ["to", "name comes after TO"],
    ["to my square\nend\nmy square", "name is one word"],
    ["to sq:n\nend\nsq 1", "to sq :n"],
    ["to sq(n)\nend\nsq 1", "to sq :n"],
    ["to f :a, :b\nfd :a\nend\nf 1 2", "only spaces go between"],
    ["to f\nfd 10 end\nend\nf", "END belongs on a line of its own"],
    ["to f\nfd 10\nto g\nend\nf", "END of f missing"],
    ["to double :n\n:n*2\nend\nprint double 2", "output :n*2"],
    ["to double :n\nprint :n*2\nend\nprint double 2", "without OUTPUT"],
    ["to double :n\nreturn :n*2\nend\nprint double 2", "with OUTPUT"],
    ["to double :n\noutput :n*2\nend\ndouble 2", "print double 2"],
    [`${SQ}"sq`, "leave out the quotation mark"],
    [`${SQ}call sq`, "Leave out the word call"],
  ],
  "other languages": [
    ["exit", "BYE"],
    ["quit", "BYE"],
    ["stop", "Ctrl-C"],
    ["cls", "CLEARSCREEN"],
    ["move 10", "FORWARD"],
    ["turn right 90", "Leave out the word turn"],
    ["colour 4", "SETPENCOLOR"],
    ["def square():", "starts with TO"],
    ["print len [a b]", "COUNT"],
    ["sleep 1", "WAIT"],
    ["// a square", "semicolon"],
    ["# a square", "semicolon"],
    ["? print 1", "Logo's prompt"],
  ],
};

for (const [kind, mistakes] of Object.entries(MISTAKES)) {
  Deno.test(`a beginner's mistake gets the right hint: ${kind}`, async () => {
    for (const [source, hint] of mistakes) {
      const { hints: all, message } = await errorOf(source);
      const hints = all.filter((hint, index) => index === 0 || !hint.includes("--dialect"));
      assertEquals(hints.length, 1, `${source}: ${message}: ${hints}`);
      assertStringIncludes(hints[0], hint, source);
    }
  });
}

Deno.test("with no evidence there is no hint, however near a name may be", async () => {
  const names = [
    "xyzzy",
    "foo",
    "foo 1",
    "square",
    "star",
    "tree 5",
    "house",
    "line 10",
    "box",
    "poly 5 50",
  ];
  const others = [
    "hi there",
    'print "5 + 5 = " 10',
    "fd size",
    "run square",
    'po "sq',
    "print foo [a b]",
    "print :x",
    "print first []",
    "print 1 + 2)",
  ];
  for (const source of [...names, ...others]) {
    assertEquals((await errorOf(source)).hints, [], source);
  }
});

Deno.test("advice needs only facts, and no machine", () => {
  const arity = { least: 1, usual: 1, most: 1 };
  const square = { usage: "square :n", inputs: ["n"], arity, isOwn: true, outputs: undefined };
  const vocabulary = {
    procedures: new Map([["square", square]]),
    variables: new Set(),
    swallowedTitles: new Map(),
    rules: BERKELEY,
  };
  const mistake = { fault: faults.unknownProcedure("sqare", 13), calledName: "", line: "sqare 4" };
  assertEquals(adviceFor(mistake, vocabulary), ["Did you mean square?"]);
});

Deno.test("advice on another language's word names only what Logo has", () => {
  const { procedures } = vocabularyOf(new Replayer().m, []);
  assertEquals([...FOREIGN_WORDS.keys()].filter((word) => procedures.has(word)), []);
  const named = [...FOREIGN_WORDS.values()].flatMap((advice) =>
    advice.match(/\b[A-Z]{2,}\b/g) ?? []
  );
  assertEquals(
    new Set(named.filter((name) => !procedures.has(name.toLowerCase()))),
    new Set(["END", "THEN"]),
  );
});

Deno.test("no line, however jumbled, makes advising fail", () => {
  const vocabulary = vocabularyOf(new Replayer().m, []);
  const pieces =
    'fd repeat if ifelse and make print setxy setpos for to item help pen up x 1 -1 - + = ( ) [ ] { } "a a" :x : | \\ ; , #'
      .split(" ");
  const piece = fc.constantFrom(...pieces);
  const faultsOf = (a, b) => [
    faults.unknownProcedure(a, 13, { inputTo: b }),
    faults.notEnoughInputs(a),
    faults.tooManyInputs(a),
    faults.badInput(b),
    faults.badInput(listOf([b])),
    faults.didNotOutput(a, b),
    faults.unusedValue(a, false),
    faults.noValue(a),
    faults.strayParenthesis(),
  ];
  const words = fc.array(fc.tuple(piece, fc.constantFrom(" ", " ", "")), { maxLength: 8 });
  fc.assert(
    fc.property(words, fc.nat(7), fc.nat(7), (words, first, second) => {
      const [a, b] = [first, second].map((index) => words[index]?.[0] ?? "x");
      for (const fault of faultsOf(a, b)) {
        const hints = adviceFor(
          { fault, calledName: a, line: words.flat().join("") },
          vocabulary,
        ).filter((hint) => !hint.includes("--dialect"));
        assert(hints.length <= 1 && !/undefined|NaN/.test(hints[0] ?? ""), hints[0]);
      }
    }),
    { seed: 1, numRuns: 1500 },
  );
});
