/** What a transcript can say, and what a program must do to pass it. */
import { assertEquals, assertThrows } from "@std/assert";
import { parseTranscript, TranscriptError } from "../../lib/testing/transcript.ts";
import { marksOf, resultsOf } from "../support/marking.ts";

const go = (body) => `to go\n${body}\nend\n`;
const test = (shown) => `? ; it\n? go\n${shown}`;

/** Rows of what the transcript shows after `? go`, GO's body, and the result. */
async function check(rows, options) {
  for (const [shown, body, result] of rows) {
    assertEquals(await resultsOf(test(shown), go(body), options), result, `${shown} / ${body}`);
  }
}

/** The same, and it makes no difference whether there is a model. The first row has that. */
async function checkWithModel(shown, rows) {
  for (const model of [undefined, go(rows[0][0])]) {
    await check(rows.map((row) => [shown, ...row]), { model });
  }
}

Deno.test("a comment at the prompt names a test, and one with nothing under it is a heading", () => {
  const tests = parseTranscript(
    'Week 3\n? make "a 1\n? ;; part one\n? ; first\n? print :a ; not a name\n1\n\n?  ;\n? cs\n' +
      "? ; the end\n? nodribble\n? ",
  );
  assertEquals(tests.map(({ name, line, lines }) => [name, line, lines.map((one) => one.number)]), [
    ["first", 4, [2, 5, 6, 7]],
    ["test 2", 8, [2, 9]],
  ]);
});

Deno.test("a transcript with no test, or with text that follows no instruction, is refused", () => {
  for (const text of ["", "print 1", "? print 1\n1\n", "? ; name\n? bye\n"]) {
    assertThrows(() => parseTranscript(text), TranscriptError, "holds no test");
  }
  assertEquals(assertThrows(() => parseTranscript("? ; a\n\nprint 1\n"), TranscriptError).line, 3);
});

Deno.test("output must be the same, but for spaces at the ends of lines", () =>
  check([
    ["a\nb\n", 'print "a print "b', "pass"],
    ["a  \r\nb\r\n\r\n", 'print "|a| type "|b |', "pass"],
    ["a\n", 'print "| a|', "output"],
    ["a\n", 'print "A', "output"],
    ["a\nb\n", 'print "a', "output"],
    ["a\n", 'print "a print []', "output"],
    ["a\n\nb\n", 'print "a print "b', "output"],
    ["a\n", 'print "a bye', "pass"],
    ["a\nb\n", 'print "a bye', "output"],
    ["a\n", 'print "a throw "toplevel', "pass"],
    ["a\n", 'print "a oops', "error"],
    ["a\n", 'print "a forever []', "limit"],
    ["a\n", 'setmargins [4 0] print standout "a', "pass"],
  ]));

Deno.test("<...> skips text within a line, or any number of lines", () =>
  check([
    ["took <...> s\n", "print [took 12 s]", "pass"],
    ["took <...> s\n", "print [took 12 ms or so]", "output"],
    ["a\n<...>\nz\n", 'print "a print "z', "pass"],
    ["a\n<...>\nz\n", 'print "a repeat 9 [print "z] ', "pass"],
    ["a\n<...>\nz\n", 'print "a print "z print "y', "output"],
    ["<...>\n", "print 1 oops", "error"],
    ["wait...\n", 'print "waiting', "output"],
    ["<...>\nTry <...>: 5\n10\n", 'print "hi type [Try 1:] print 2 * readword', "pass"],
  ]));

Deno.test("a failure says where the first difference is", async () => {
  const { verdicts } = await marksOf(
    test("Name?Sam\nHi\nHello 🐢 Sam\n"),
    go('type "Name? make "n readword print "Hi (print "Hello "🐣 :n)'),
  );
  const { instruction, line, actual, difference } = verdicts[0].failure;
  assertEquals([instruction, line, actual], ["go", 2, ["Name?Sam", "Hi", "Hello 🐣 Sam"]]);
  assertEquals(difference, { expectedLine: 2, actualLine: 2, column: 6 });
});

Deno.test("when a program reads, what stands next is typed", async () => {
  await checkWithModel("Name? Sam\nHello Sam\n", [
    ['type "|Name? | print se "Hello readword', "pass"],
    ['type "Name? print se "Hello readlist', "pass"],
    ['type "Who? print se "Hello readword', "output"],
    ['type "|Name? | ignore readword ignore readword', "output"],
  ]);
  await checkWithModel("Sure?y yes\n", [['type "Sure? print (word "| | readchar "es)', "pass"]]);
  await checkWithModel("Keys:a b3\n", [['type "Keys: print count readchars 3', "pass"]]);
  await checkWithModel("Go?qq\n", [['type "Go? until [keyp] [wait 1] print readchar', "pass"]]);
  await checkWithModel("Go?\x1b[Aup\n", [['type "Go? print readkey', "pass"]]);
  await checkWithModel("Again?\nno\n", [['print "Again? ignore readword', "pass"]]);
  await checkWithModel("? 5\n10\n", [['type "|? | print 2 * readword', "pass"]]);
  await checkWithModel("[a\n~ b]\n[[a b]]\n", [["show readlist", "pass"]]);
});

Deno.test("input ends before a test's last line, or at ^D", async () => {
  const adding = 'make "s 0 until [eofp] [make "s :s + readword] print :s';
  await checkWithModel("1\n2\n3\n", [[adding, "pass"], [`${adding} + 1`, "output"]]);
  await checkWithModel("1\n2\n^D\n3\nbye\n", [[`${adding} print "bye`, "pass"]]);
});

Deno.test("a program cannot pass by reading the answer, or by printing the next instruction", async () => {
  await checkWithModel("3\n2\n1\n", [
    ["print 3 print 2 print 1", "pass"],
    ["until [eofp] [ignore readrawline]", "output"],
    ["ignore readchars 100", "output"],
  ]);
  const [shown, model] = ["3\n2\n1\n", go("print 3 print 2 print 1")];
  await check([[shown, "repeat 2 [ignore readword] print 1", "output"]], { model });
  for (const forger of ['print "|? print twice 2|', 'type "|? | ignore readrawline']) {
    const program = go(`print "a ${forger} print 4`);
    assertEquals(await resultsOf(test("a\n? print twice 2\n4\n"), program), "output");
  }
});

Deno.test("an error is matched by its message, and what the prompt adds is optional", async () => {
  const message = "first doesn't like [] as input";
  for (
    const shown of [
      `${message}\n`,
      `${message}  in other\n[output first :x]\n  at answer.lg:2\n  in go\n  ...\nA hint.\n`,
      "<...> doesn't like <...>\n",
      "<error>\n",
    ]
  ) {
    await checkWithModel(`a\n${shown}? print 1\n1\n`, [
      ['type "a print first []', "pass"],
      ["print first []", "error"],
      ['print "a', "output"],
    ]);
  }
  await checkWithModel("Too big\n  with :n = 3\n  called from go\n", [[
    '(throw "error [Too big])',
    "pass",
  ]]);
  await checkWithModel("1\n2\n", [["print 1 print 2", "pass"], ['(throw "error 1)', "error"]]);
  const model = go('(throw "error [Too big])');
  await check([["Too big\n", "print [Too big]", "output"]], { model });
});

Deno.test("feedback does not quote the line of the model that an error shows", async () => {
  const shown = "first doesn't like [] as input  in go\n[print first []]\n  at answer.lg:2\n";
  const { verdicts } = await marksOf(test(shown), go("print 1"));
  assertEquals(verdicts[0].failure.expected, ["first doesn't like [] as input"]);
});

Deno.test("definitions, PAUSE and Ctrl-C are accepted as DRIBBLE records them", async () => {
  const transcript = `? ; typed in
? to twice :x
>   output [a
~ b]
> end
twice defined
? ? show twice 1
[a b]
? 
? ; paused
? pause
Pausing...
? print 3
3
? co
? ; interrupted
? forever [print "y]
y
y
Stopping...
  in spin
? type "Name? print readword
Name?Stopping...
  in ask
? print "Stopping...
Stopping...
? nodribble
`;
  for (const model of [undefined, ""]) {
    assertEquals(await resultsOf(transcript, "", { model }), "pass pass pass");
  }
  await check([["Stopping...\n", "forever []", "limit"]], { model: go('print "Stopping...') });
});
