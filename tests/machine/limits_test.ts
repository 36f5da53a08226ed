import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { Folder, ok, ROOT, unixTest } from "../support/command.ts";
import { capture, errorOf, outputOf } from "../support/logo.ts";

const codeOf = (instructions, options) =>
  outputOf(`catch "error [${instructions}] print first error`, options);
const SMALL = { limits: { depth: 5000, listLength: 5000, wordLength: 50_000 } };

Deno.test("recursion goes a million deep", async () => {
  assertEquals(
    await outputOf("to d :n\nif :n = 0 [op 0]\nop 1 + d :n - 1\nend\nprint d 1000000"),
    "1000000\n",
  );
});

for (
  const [route, body] of Object.entries({
    "itself": "op f :n - 1",
    "another procedure": "op g :n - 1",
    "a list in a variable": "op run :code",
    "OUTPUT in a list built at run time": 'run (list "op "f :n - 1)\nprint "never',
    "WHILE": 'while ["true] [op g :n - 1]',
    "CASE": "op case 1 [[[1] g :n - 1]]",
    "APPLY": "op apply :name (list :n - 1)",
    "a macro": "op again :n - 1",
    ".MAYBEOUTPUT": 'localmake "x 1\n.maybeoutput g :n - 1',
  })
) {
  Deno.test(`tail calls through ${route} take no room`, async () => {
    const program = `to f :n\nif :n = 0 [op "done]\n${body}\nend\nto g :m\nop f :m\nend
      .macro again :k\nop list "f :k\nend\nmake "code [f :n - 1] make "name "f print f 50000`;
    assertEquals(await outputOf(program, { limits: { depth: 100 } }), "done\n");
  });
}

Deno.test("lists that each run the next keep none of those before", async () => {
  using folder = new Folder();
  const program =
    `.macro down :n\nif :n = 0 [op [print "done]]\nop (list "ignore array 500 "down :n - 1)\nend\ndown 40000`;
  const result = await folder.logo(["--max-memory", "30", "-e", program]);
  assertEquals(result, { stdout: "done\n", stderr: "", code: 0 });
});

Deno.test("endless recursion is error 2 by any route", async () => {
  for (
    const body of [
      "op 1 + f",
      "op map [f] [1]",
      "op 1 + run :code",
      "op cascade 1 [f] 0",
      "op `[,[f]]",
      "op 1 + invoke :name",
    ]
  ) {
    const program = `to f [:x 1]\n${
      body.replace("invoke :name", "invoke :name 1")
    }\nend\nmake "code [f] make "name "f print f`;
    assertEquals((await errorOf(program, SMALL)).code, 2, body);
  }
  assertEquals(await codeOf('load "self', { files: { self: 'load "self' } }), "2\n");
});

for (
  const growth of [
    'make "w "a forever [make "w word :w :w]',
    'make "l [a] forever [make "l se :l :l]',
    'make "l [] forever [queue "l 1]',
    "ignore array 1e9",
    "ignore mdarray [100 100]",
    "ignore iseq 1 1e12",
    "ignore form 1 1e9 0",
    'make "l [a] repeat 40 [make "l list :l :l] print :l',
    "setwrite [text 1000000] catch 1 [forever [type 1]]",
  ]
) {
  Deno.test(`growth without end is error 1: ${growth}`, async () => {
    assertEquals((await errorOf(growth, SMALL)).code, 1);
  });
}

Deno.test("a line without end is error 1", async () => {
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue("x".repeat(9999)),
  });
  assertEquals(await codeOf("ignore readword", { ...SMALL, input: endless }), "1\n");
});

unixTest("a command's output without end is error 1", async () => {
  assertEquals(await codeOf("ignore shell [yes]", { ...SMALL, permissions: { run: true } }), "1\n");
});

Deno.test("with the default limits, runaway programs are caught and Logo goes on", async () => {
  using folder = new Folder();
  const program = `to f\nop 1 + f\nend\nto hoard [:l []]\nforever [push "l array 1000]\nend
    foreach [[print f] [hoard] [print f]] [catch "error ? print first error]`;
  assertEquals(await folder.logo(["-e", program]), { stdout: "2\n1\n2\n", stderr: "", code: 0 });
});

Deno.test("garbage does not count as memory in use", async () => {
  for (
    const work of [
      'make "big iseq 1 150000 repeat 150 [ignore reverse :big]',
      'repeat 15000 [define "f (list [] (list word "|:v| repcount)) catch "error [run [f]]]',
    ]
  ) {
    assertEquals(await outputOf(`${work} print 1`, { limits: { memory: 30e6 } }), "1\n");
    using folder = new Folder();
    const result = await folder.logo(["--max-memory", "30", "-e", `${work} print 1`]);
    assertEquals(result, { stdout: "1\n", stderr: "", code: 0 });
  }
});

const MEMORY = { limits: { memory: 8e6 } };

for (
  const [place, hoarding] of Object.entries({
    "a variable": 'make "l [] forever [push "l array 100]',
    "a queue": 'make "l [] forever [queue "l iseq 1 50]',
    "long words": 'make "w form 1 5000 0 make "l [] forever [push "l uppercase :w]',
    "new variables": 'forever [make word "v repcount repcount]',
    "a property list": 'forever [pprop "p repcount repcount]',
    "new procedures": 'forever [define word "p repcount [[] [print 1]]]',
    "local variables": "to f :a\nf array 1000 print 1\nend\nf 0",
    "inputs that wait": "to f\nop list array 1000 f\nend\nprint f",
    "what MAP has gathered": "show count map [array 10000] iseq 1 100000",
    "one list that is being built": "ignore iseq 1 9000000",
  })
) {
  Deno.test(`memory is charged for ${place}`, async () => {
    const error = await errorOf(hoarding, MEMORY);
    assertEquals([error.code, error.hints], [1, ["The program uses more than 8 MB of memory."]]);
  });
}

Deno.test("an instance is not charged for its neighbours, or twice for what it shares", async () => {
  await using neighbour = capture();
  await neighbour.run('make "hoard iseq 1 1000000');
  const sharing = `make "l iseq 1 20000 make "w form 1 100000 0 make "tree [a]
    repeat 40 [make "tree list :tree :tree]
    make "many [] repeat 2000 [push "many (list :l :w fput repcount :l)]
    repeat 200000 [ignore iseq 1 50] print "fine`;
  assertEquals(await outputOf(sharing, MEMORY), "fine\n");
});

Deno.test("the default limit shrinks to fit a small heap", async () => {
  using folder = new Folder();
  const program = 'make "l [] catch "error [forever [push "l array 100]] print first error';
  const flags = ["run", "-q", "-A", "--v8-flags=--max-old-space-size=200"];
  const result = await folder.run([
    Deno.execPath(),
    ...flags,
    join(ROOT, "main.ts"),
    "-e",
    program,
  ]);
  assertEquals(result, { stdout: "1\n", stderr: "", code: 0 });
});

Deno.test("lists nested 100,000 deep print, compare, parse and save", async () => {
  const text = `${"[".repeat(100_000)}x${"]".repeat(100_000)}`;
  const program = `make "a ${text} make "b "x repeat 100000 [make "b (list :b)]
    print :a = :b save "ws erall load "ws print :a = :b show :b`;
  assertEquals(await outputOf(program), `true\ntrue\n${text}\n`);
});

Deno.test("an expression nested 100,000 deep is refused", async () => {
  const error = await errorOf(`print ${"(".repeat(100_000)}1${")".repeat(100_000)}`);
  assertEquals([error.code, error.hints], [2, ["An expression is nested too deeply."]]);
});

Deno.test("a call can have 100,000 inputs", async () => {
  const program =
    `to many [:all]\nop count :all\nend\nmake "l iseq 1 100000 (print apply "many :l apply "sum :l)`;
  assertEquals(await outputOf(program), "100000 5000050000\n");
});

const RINGS =
  'make "a [x y] .setbf bf :a :a make "b [x y] .setbf bf :b :b make "c [x] .setfirst :c :c make "d [x] .setfirst :d :d';

Deno.test("working on the whole of a circular list is an error", async () => {
  const uses = [
    "print :a",
    "show :c",
    "print count :a",
    "print :a = :b",
    "print :c = :d",
    "print last :a",
    'print memberp "z :a',
    "print reverse :a",
    "run :a",
    'save "ws',
    "print se :a 1",
    "setitem 1 array 1 :a print 1 + :a",
  ];
  for (const use of uses) {
    const error = await errorOf(`${RINGS} ${use}`, { limits: { listLength: 200_000 } });
    assertEquals(error.code, use.includes("+") ? 7 : 1, use);
    assert(error.message.length < 20_000);
  }
});

Deno.test("the print limits let a circular list be shown", async () => {
  const program = `${RINGS} make "printwidthlimit 3 make "printdepthlimit 2 (show :a :c)`;
  assertEquals(await outputOf(program), "[x y x ...] [[...]]\n");
});

for (
  const instructions of [
    "make :name 1 ern :name",
    "pprop :name 1 1 erpl :name",
    "pprop :name 1 1 remprop :name 1",
    "define :name [[] []] run (list :name) erase :name",
    "bury :name unbury :name",
    "keep :name",
  ]
) {
  Deno.test(`names that are no longer in use take no room: ${instructions}`, async () => {
    using folder = new Folder();
    const program = `to keep :one\nlocal :one\nend
      repeat 300000 [make "name gensym ${instructions}] print "done`;
    assertEquals(await folder.logo(["--max-memory", "30", "-e", program]), ok("done\n"));
  });
}

Deno.test("names that are in use outlast those that are freed", async () => {
  const program = `to churn
      repeat 20000 [make "name gensym make :name 1 ern :name pprop :name 1 1 erpl :name
        define :name [[] []] erase :name]
      wait 1
    end
    to hide :one :other
      local :one localmake :other 0 ern :other churn
    end
    make "a 1 make "b 2 pprop "p "k 3 bury [[] [later]]
    define "f [[] [output 4]] make "call [f] ignore run :call erase "f
    hide "a "b
    define "f [[] [output 5]] make "later 6
    (print thing "a thing "b gprop "p "k run :call buriedp [[] [later]])`;
  assertEquals(await outputOf(program), "1 2 3 5 true\n");
});
