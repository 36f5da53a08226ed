import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { decode } from "fast-png";
import * as api from "../../mod.ts";
import { Logo, LogoError } from "../../mod.ts";
import { Folder } from "../support/command.ts";
import { capture, outputOf, rejection } from "../support/logo.ts";
import { SCENARIOS } from "../support/scenarios.js";

const tick = () => new Promise((resolve) => setTimeout(resolve));

Deno.test("the module exports just the two classes", () => {
  assertEquals(Object.keys(api), ["Logo", "LogoError"]);
});

Deno.test("values cross as data, in both directions", async () => {
  await using logo = new Logo();
  assertEquals(await logo.evaluate('(list 1 "007 "TRUE "|a b| [] {x [y]} word 1 2 0 * -1)'), [
    1,
    "007",
    true,
    "a b",
    [],
    ["x", ["y"]],
    12,
    0,
  ]);
  assertEquals(await logo.call("first", ["any ] text", "b"]), "any ] text");
  assertEquals(await logo.call("ifelse", false, ["bye"], [1, "+", 2]), 3);
  assertEquals(await logo.call("count", "\udc28🐢"), 2);
  assertEquals(await logo.evaluate("make 1 2"), undefined);
  const ring = [];
  ring.push(ring);
  for (const input of [NaN, null, ring, [{}]]) {
    assertInstanceOf(await rejection(logo.call("list", input, 1)), TypeError);
  }
  assertEquals((await rejection(logo.evaluate('make "l [a] .setfirst :l :l :l'))).code, 1);
  assertEquals(await logo.call("count", await logo.evaluate("cascade 100000 [(list ?)] 1")), 1);
});

Deno.test("an error has its number and trace, and the workspace survives it", async () => {
  await using logo = new Logo();
  const error = await rejection(
    logo.run('make "x 1\nto f :x\nprint first []\nend\nf 2', { file: "a.lg" }),
  );
  assertInstanceOf(error, LogoError);
  assertEquals([error.code, error.message], [7, "first doesn't like [] as input"]);
  assertEquals(error.trace, [
    { procedure: "f", file: "a.lg", line: 3, text: "print first []" },
    { procedure: undefined, file: "a.lg", line: 5, text: "f 2" },
  ]);
  assertEquals(await logo.evaluate(":x"), 1);
  assertEquals((await rejection(logo.call("nowhere"))).code, 24);
});

Deno.test("a new interpreter has files in memory, and no disk, shell or keyboard", async () => {
  using folder = new Folder({ secret: "x" });
  await using logo = capture({ files: { "in.txt": "a b" } });
  logo.writeFile("dir/more.txt", Uint8Array.of(99));
  await logo.run(`print filep "${folder.at("secret")} show readword
    openwrite "./out.txt setwrite "./out.txt foreach [in.txt dir/more.txt] [openread ? setread ? show readlist]`);
  assertEquals([logo.take(), logo.readTextFile("out.txt")], ["false\n[]\n", "[a b]\n[c]\n"]);
  assertEquals([logo.listFiles(), logo.readFile("none")], [
    ["dir/more.txt", "in.txt", "out.txt"],
    undefined,
  ]);
  assertStringIncludes((await rejection(logo.run("ignore shell [true]"))).message, "--allow-run");
});

Deno.test("the host can grant part of the disk, and the shell", async () => {
  using folder = new Folder({ "open/a": "yes", "shut": "no" });
  await using logo = new Logo({ permissions: { read: [folder.at("open")], run: true } });
  assertEquals(await logo.call("filep", folder.at("open/a")), true);
  assertStringIncludes(
    (await rejection(logo.call("openread", folder.at("open/../shut")))).message,
    "--allow-read",
  );
  assertStringIncludes(
    (await rejection(logo.call("openwrite", folder.at("open/b")))).message,
    "--allow-write",
  );
  assertEquals(await logo.evaluate("shell [echo hi]"), [["hi"]]);
  assertThrows(() => logo.listFiles(), TypeError);
});

Deno.test("input and output can be streams, and a slow reader holds the program back", async () => {
  const chunks = [];
  const output = new WritableStream({ write: (bytes) => tick().then(() => chunks.push(...bytes)) });
  const logo = new Logo({ input: ReadableStream.from(["a \ud83d", "\udc22\nrest"]), output });
  await logo.run("show readlist print readword");
  assertEquals(new TextDecoder().decode(Uint8Array.from(chunks)), "[a 🐢]\nrest\n");
  await logo.close();
  assert(!output.locked);

  const stop = new AbortController();
  await using stuck = new Logo({
    output: new WritableStream({
      write: () => new Promise(() => setTimeout(() => stop.abort("stop"))),
    }),
  });
  assertEquals(await rejection(stuck.run("forever [print 1]", { signal: stop.signal })), "stop");
});

Deno.test("what an output callback throws comes back to the host, uncaught by Logo", async () => {
  const failure = new Error("full");
  await using logo = new Logo({
    output: () => {
      throw failure;
    },
  });
  assertEquals(await rejection(logo.run('catch "error [print 1 wait 0] make "went.on 1')), failure);
  assertEquals(await logo.evaluate('namep "went.on'), false);
});

Deno.test("host procedures may be async, commands, or of any arity", async () => {
  await using logo = capture();
  logo.define("later", (n) => tick().then(() => n + 1));
  logo.define("note", () => {}, { help: "Takes a note." });
  logo.define("all", (...things) => things, { inputs: 2, minInputs: 0, maxInputs: Infinity });
  assertEquals(await logo.evaluate("note (list map [later ?] [1 2] all 1 2 (all) 2 * later 3)"), [
    [2, 3],
    [1, 2],
    [],
    8,
  ]);
  await logo.run('help "note');
  assertEquals(logo.take(), "NOTE\n  Takes a note.\n");
  for (const name of ["print", "a b", "", "12"]) {
    assertThrows(() => logo.define(name, () => 1), TypeError);
  }
  assertThrows(() => logo.define("f", () => 1, { inputs: -1 }), RangeError);
});

Deno.test("what a host procedure throws is a Logo error", async () => {
  await using logo = new Logo();
  const cause = new RangeError("too cold");
  logo.define("fails", () => Promise.reject(cause));
  logo.define("picks", () => {
    throw new LogoError(7, "picky");
  });
  logo.define("odd", () => ({}));
  assertEquals(
    await logo.evaluate('to f\nfails\nend\nmap [catch "error ? bl error] [[f] [picks]]'),
    [[35, "too cold", "f"], [7, "picky", []]],
  );
  assertEquals((await rejection(logo.run("fails"))).cause, cause);
  assertStringIncludes((await rejection(logo.run("print odd"))).message, "Cannot pass");
});

Deno.test("a signal stops any program, and the interpreter stays usable", async () => {
  await using logo = new Logo({ input: new ReadableStream(), output: () => {} });
  logo.define("never", () => new Promise(() => {}));
  await logo.run(
    'make "v "outer\nto spin :v :body\nforever [catch "error [catch "toplevel :body]]\nend',
  );
  for (
    const body of [
      "forever []",
      "wait 1e6",
      "ignore readlist",
      "never",
      "pause",
      'ignore cascade 1e15 "int 1',
    ]
  ) {
    const stop = new AbortController();
    setTimeout(() => stop.abort(body), 20);
    assertEquals(await rejection(logo.run(`spin 1 [${body}]`, { signal: stop.signal })), body);
    assertEquals(await logo.evaluate("list :v repcount"), ["outer", -1]);
  }
  assertEquals(
    await rejection(logo.call("make", "v", 1, { signal: AbortSignal.abort("early") })),
    "early",
  );
});

Deno.test("a step limit stops a program at the same point each time, past any CATCH", async () => {
  await using logo = new Logo();
  const counts = [];
  for (let round = 0; round < 2; round++) {
    const error = await rejection(
      logo.run('make "erract [1] forever [catch "error [make "n repcount]]', { maxSteps: 1000 }),
    );
    assertEquals(error.code, 16);
    counts.push(await logo.evaluate(":n"));
  }
  assert(counts[0] > 990 && counts[0] <= 1001 && counts[0] === counts[1], `${counts}`);
  assertEquals(await logo.evaluate("repeat 5000 [] 1"), 1);
});

Deno.test("timers fire while a program runs", async () => {
  await using logo = new Logo();
  let hasFired = false;
  logo.define("firedp", () => hasFired);
  logo.define("arm", () => void setTimeout(() => hasFired = true));
  assertEquals(await logo.evaluate("arm until [firedp] [] 1"), 1);
});

Deno.test("instances share nothing", async () => {
  const program =
    'print (list namep "x procedurep "f filep "a gensym pos) make "x 1 define "f [[]] save "a fd 10 make "redefp "true erase "print';
  assertEquals(
    [await outputOf(program), await outputOf(program)],
    Array(2).fill("false false false g1 [0 0]\n"),
  );
});

Deno.test("overlapping calls run in order, and a waiting one can be withdrawn", async () => {
  await using logo = capture();
  const stop = new AbortController();
  const calls = [
    logo.run("type 1 wait 1 type 2"),
    logo.run("type 3", { signal: stop.signal }),
    logo.run("type :none"),
    logo.run("type 4 bye type 5"),
  ];
  stop.abort();
  assertEquals((await Promise.allSettled(calls)).map(({ status }) => status[0]).join(""), "frrf");
  assertEquals(logo.take(), "124");
});

Deno.test("a host procedure can call back into Logo, while outside calls still wait", async () => {
  await using logo = capture();
  logo.define("both", async (n) => {
    await tick();
    const [a, b] = await Promise.all([logo.evaluate("wait 1 :local"), logo.call("f", n - 1)]);
    return a + b;
  });
  logo.define("risky", () => logo.run('throw "out'));
  await logo.run("to f :local\nif :local = 0 [op 0]\nop both :local\nend");
  await Promise.all([logo.run("print f 3"), logo.run('print namep "local')]);
  assertEquals(logo.take(), "6\nfalse\n");
  assertEquals((await rejection(logo.run('catch "out [risky]'))).code, 14);
});

Deno.test("stopping a call also stops the calls made inside it", async () => {
  await using logo = new Logo();
  logo.define("inner", () => logo.run("g 2").catch(() => {}));
  await logo.run('make "v 0\nto f :v\nforever [inner]\nend\nto g :v\nforever []\nend');
  const stop = new AbortController();
  setTimeout(() => stop.abort("stop"), 50);
  assertEquals(await rejection(logo.run("f 1", { signal: stop.signal })), "stop");
  assertEquals((await rejection(logo.run("f 1", { maxSteps: 5000 }))).code, 16);
  assertEquals(await logo.evaluate(":v"), 0);
});

Deno.test("closing stops the program, and refuses later calls", async () => {
  const logo = new Logo();
  const running = rejection(logo.run('openwrite "a setwrite "a type 1 wait 1e6'));
  await tick();
  await logo.close();
  assertStringIncludes((await running).message, "closed");
  assertStringIncludes((await rejection(logo.run("print 1"))).message, "closed");
  assertEquals(logo.readTextFile("a"), "1");
});

Deno.test("bad options are refused", () => {
  assertThrows(() => new Logo({ limits: { dept: 1 } }), TypeError, "dept");
  assertThrows(() => new Logo({ limits: { depth: 0 } }), RangeError, "depth");
  assertThrows(() => new Logo({ files: {}, permissions: { read: true } }), TypeError, "files");
  assertThrows(() => new Logo({ dialect: "apple" }), TypeError, "apple");
  assertThrows(() => new Logo({ env: { A: 1 } }), TypeError, '"A"');
  for (const name of ["input", "output", "errorOutput", "onDraw"]) {
    assertThrows(() => new Logo({ [name]: { pipe() {} } }), TypeError, name);
  }
});

for (const [name, [expected, scenario]] of Object.entries(SCENARIOS)) {
  Deno.test(name, async () => assertEquals(await scenario(Logo, LogoError), expected));
}

Deno.test("the output limit counts bytes printed and written, over the instance's life", async () => {
  await using logo = capture({ limits: { output: 10 } });
  await logo.run('type "éé openwrite "a setwrite "a type "bcd close "a');
  const error = await rejection(logo.run('make "erract [] catch "error [type "efghij] make "on 1'));
  assertEquals([error.code, error.message], [16, "Stopped: the output limit was reached"]);
  assertInstanceOf(error, LogoError);
  assert("ééefg".startsWith(logo.take()));
  assertEquals(logo.readTextFile("a"), "bcd");
  for (const source of ["print 1", 'save "b', 'svgpict "c']) {
    assertEquals((await rejection(logo.run(source))).code, 16, source);
  }
  assertEquals(await logo.evaluate("1 + 2"), 3);
});

Deno.test("errors go with the output unless they have a channel of their own", async () => {
  const program = 'print 1 openwrite "/dev/stderr setwrite "/dev/stderr print 2';
  let errors = "";
  assertEquals(await outputOf(program), "1\n2\n");
  assertEquals(await outputOf(program, { errorOutput: (text) => errors += text }), "1\n");
  assertEquals(errors, "2\n");
});

Deno.test("a stream for output gets exact bytes as they are", async () => {
  const bytes = [];
  const output = new WritableStream({ write: (chunk) => void bytes.push(...chunk) });
  await using logo = new Logo({ output });
  await logo.run('(openwrite "/dev/stdout "true) setwrite "/dev/stdout type char 200');
  assertEquals(bytes, [200]);
});

Deno.test("BYE's status lasts until the next call ends", async () => {
  await using logo = new Logo();
  const statuses = [];
  for (const source of ["(bye 3)", "bye", 'throw "toplevel', "(bye 4)", "print :none"]) {
    await logo.run(source).catch(() => {});
    statuses.push(logo.exitStatus);
  }
  assertEquals(statuses, [3, 0, undefined, 4, undefined]);
});

Deno.test("the turtle, its lines and its pictures can be read after closing", async () => {
  const logo = new Logo();
  await logo.run(`forward 99 clearscreen repeat 3 [forward 10 right 120] label "a
    penup setxy 5 5 penerase setpencolor 4 setpensize 3 back 5 penup hideturtle left 30`);
  await logo.close();
  const white = { color: "#ffffff", width: 1, mode: "paint" };
  const eraser = { color: "#ff0000", width: 3, mode: "erase" };
  assertEquals(logo.lines(), [
    { x1: 0, y1: 0, x2: 0, y2: 10, ...white },
    { x1: 0, y1: 10, x2: 8.660254, y2: 5, ...white },
    { x1: 8.660254, y1: 5, x2: 0, y2: 0, ...white },
    { x1: 5, y1: 5, x2: 5, y2: 0, ...eraser },
  ]);
  const pose = { x: 5, y: 0, heading: 330, isShown: false, isPenDown: false };
  assertEquals(logo.turtle(), { ...pose, ...eraser });
  assertStringIncludes(await logo.svg(), "8.66 -5");
  assertEquals(decode(await logo.png()).width, 800);
  assertEquals(await rejection(logo.png({ signal: AbortSignal.abort("stop") })), "stop");
  assertStringIncludes((await rejection(logo.call("first", [1]))).message, "closed");
});

Deno.test("each layer has only what is new, and says how to lay it on", async () => {
  const layers = [];
  await using logo = new Logo({ onDraw: (layer) => layers.push(layer) });
  async function layersOf(source) {
    await logo.run(source);
    return layers.splice(0).map(({ blend, svg }) =>
      [blend, ...Array.from(svg.matchAll(/ d="(.*?)"/g), (match) => match[1])].join(" ")
    );
  }
  assertEquals(await layersOf('make "x pos'), []);
  assertEquals(await layersOf("forward 1"), ["copy M0 0L0 -1"]);
  assertEquals(await layersOf("forward 1"), ["source-over M0 -1L0 -2"]);
  assertEquals(await layersOf("right 360"), ["source-over"]);
  assertEquals(await layersOf("penreverse back 1"), ["difference M0 -2L0 -1"]);
  assertEquals(await layersOf("setbackground 1"), ["copy M0 0L0 -1 0 -2", "difference M0 -2L0 -1"]);
  assertEquals(await layersOf("clean"), ["copy"]);
  const many = await layersOf("penpaint repeat 20000 [forward 1 right 1]");
  assert(many.length > 10 && many.every((layer) => layer.length < 50_000));
  const points = many.join(" ").match(/-?[\d.]+ -?[\d.]+/g).length;
  assertEquals(points - many.join(" ").match(/M/g).length, 20000);
});

Deno.test("onDraw holds the program back, can be stopped, and can fail", async () => {
  const stop = new AbortController();
  let calls = 0;
  await using stuck = new Logo({
    onDraw: () => new Promise(() => (calls++, setTimeout(() => stop.abort("stop"), 20))),
  });
  assertEquals(await rejection(stuck.run("forever [forward 1]", { signal: stop.signal })), "stop");
  assertEquals(calls, 1);

  await using failing = new Logo({ onDraw: () => Promise.reject("no canvas") });
  assertEquals(await rejection(failing.run('catch "error [forward 1 wait 1]')), "no canvas");
});

Deno.test("two instances can call each other's host procedures", async () => {
  await using one = new Logo();
  await using other = new Logo();
  one.define("ask", () => tick().then(() => other.evaluate("ask")));
  other.define("ask", () => tick().then(() => one.evaluate(":secret")));
  assertEquals(await one.evaluate("to f :secret\noutput ask\nend\nf 7"), 7);
});
