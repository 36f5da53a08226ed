/** The cases check that the tiers agree. These check which tier runs, and that one is enough. */
import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { MANNERS, runCase } from "../support/cases.ts";
import { Folder, ROOT } from "../support/command.ts";

/** What a program prints, and the procedures and lists that were compiled for it. */
async function compilations(program) {
  const compiled = [];
  const output = await runCase({ program }, (m) => {
    const { compile } = m.tiers;
    m.tiers.compile = (m, code) => {
      const unit = compile(m, code);
      if (unit !== undefined) compiled.push(code.name ?? "a list");
      return unit;
    };
  });
  return { output, compiled };
}

const DOUBLE = "to double :n\noutput :n * 2\nend\n";

Deno.test("code that runs a few times is not compiled", async () => {
  assertEquals(await compilations(`${DOUBLE}repeat 3 [type double repcount]\n`), {
    output: "246",
    compiled: [],
  });
});

Deno.test("a long loop, and what it calls, are compiled while it runs", async () => {
  const { output, compiled } = await compilations(
    `${DOUBLE}make "t 0 repeat 50000 [make "t :t + double repcount] print :t\n`,
  );
  assertEquals([output, compiled.sort()], ["2500050000\n", ["a list", "double"]]);
});

Deno.test("a hot loop sees a new number of inputs at its next instruction", async () => {
  const { output, compiled } = await compilations(`define "take [[a] [output :a]]
to switch :n\nif :n = 30000 [define "take [[a b] [output :a + :b]]]\nend
make "t 0 repeat 50000 [switch repcount make "t :t + count (list take 1 2)] print :t\n`);
  assertEquals(output, `${29999 * 2 + 20001}\n`);
  assert(compiled.filter((name) => name === "a list").length >= 2);
});

Deno.test("code that keeps going stale is compiled ever less often", async () => {
  const { output, compiled } = await compilations(
    `make "texts [[[a] [output 1]] [[a [b 1]] [output 2]]]
make "t 0 repeat 40000 [if 1 = remainder repcount 1000 [define "f item 1 + remainder int repcount / 1000 2 :texts] make "t :t + f 0] print :t\n`,
  );
  assertEquals(output, "60000\n");
  assert(compiled.filter((name) => name === "a list").length < 10, `${compiled}`);
});

Deno.test("code that a program keeps making, and runs only a little, is soon left to the walker", async () => {
  const { output, compiled } = await compilations(`make "t 0
repeat 2000 [define "f (list [] (list "output repcount)) repeat 20 [make "t :t + f]] print :t\n`);
  assertEquals(output, `${20 * 2001 * 1000}\n`);
  assert(compiled.length > 0 && compiled.length < 200, `${compiled.length}`);
});

Deno.test("a list that keeps being changed does not keep other code from being compiled", async () => {
  const { output, compiled } = await compilations(`${DOUBLE}make "code [make "t :t + 0] make "t 0
repeat 2000 [run :code]
repeat 1000 [.setfirst bf bf bf bf :code double 1 run :code] print :t\n`);
  assertEquals(output, "2000\n");
  assertEquals(compiled.filter((name) => name === "double").length, 1);
});

Deno.test("where making code is forbidden, the walker runs everything", async () => {
  using folder = new Folder();
  const program = `${DOUBLE}to depth :n\nif :n = 0 [output 0]\noutput 1 + depth :n - 1\nend
    make "t 0 repeat 5000 [make "t :t + double repcount] (print :t depth 300000)`;
  const flags = ["run", "-q", "-A", "--v8-flags=--disallow-code-generation-from-strings"];
  const result = await folder.run([
    Deno.execPath(),
    ...flags,
    join(ROOT, "main.ts"),
    "-e",
    program,
  ]);
  assertEquals(result, { stdout: "25005000 300000\n", stderr: "", code: 0 });
});

Deno.test("every way to recurse leaves room on V8's stack, even in its largest frames", async () => {
  const ways = ["f", "m", "run :call", 'catch "a [f]', "foreach [1] [f]", "ignore map :name [1]"];
  const program = `make "call [f] make "name "g
    .macro m\noutput [f]\nend\nto g :x\nf output 1\nend
    .macro again\nmake "n :n - 1 output ifelse :n > 0 [[again]] [[]]\nend
    make "n 9000 again print :n
    foreach [${ways.map((way) => `[${way}]`).join(" ")}] [
      define "f (list [] [make "n :n - 1 if :n = 0 [stop]] ? [make "after 1])
      make "n 9000 f type :n]`;
  const flags = "--v8-flags=--stack-size=720,--no-maglev,--max-optimized-bytecode-size=0";
  using folder = new Folder({ "main.lg": program });
  const command = [Deno.execPath(), "run", "-q", "-A", flags, join(ROOT, "main.ts"), "main.lg"];
  assertEquals(await folder.run(command), { stdout: "0\n000000", stderr: "", code: 0 });
});

Deno.test("APPLY can bring a control structure more inputs than V8 takes as arguments", async () => {
  const program = `to many :thing\noutput map [:thing] iseq 1 150000\nend
    to hide\napply "local many "x print namep "x\nend
    print apply "and many "true print apply "or lput "true many "FALSE
    print apply "and many ["true] make "x 1 hide
    print apply "invoke fput "sum many 1 show apply "map fput "sum many [1 2]
    apply "foreach lput [print ?150000] many [3] show apply "crossmap fput "sum many [1]
    print apply "cascade fput 1 many [7]\n`;
  assertEquals(
    await runCase({ program }),
    "true\ntrue\ntrue\nfalse\n150000\n[150000 300000]\n3\n[150000]\n7\n",
  );
});

Deno.test("very many inputs are bound once each, through tail calls, and then unbound", async () => {
  const names = Array.from({ length: 300 }, (_, index) => `:a${index}`).join(" ");
  const program = `to f ${names}\nif :a0 = 0 [local [${names.replaceAll(":", "")}] probe stop]
    type :a299 f :a0 - 1 ${names.replace(":a0", "")}\nend
    make "a7 "global apply "f iseq 5 304 print :a7\n`;
  let height;
  const output = await runCase({ program: `to probe\ntype namep "a7\nend\n${program}` }, (m) => {
    const { unbind } = m.variables;
    m.variables.unbind = (base) => (height ??= m.variables.top, unbind.call(m.variables, base));
  });
  assertEquals([output, height], [`${"304".repeat(5)}falseglobal\n`, 600]);
});

Deno.test("the way back from deep recursion sees redefinitions and catches errors", async () => {
  const { output, compiled } = await compilations(`define "rung [[] [output 1]]
to climb :n
if :n = 0 [output 0]
localmake "below climb :n - 1
if :n = 30000 [define "rung [[] [output 2]]]
if :n = 40000 [catch "error [ignore first []]]
output :below + rung
end
print climb 50000\n`);
  assertEquals(output, `${29999 + 20001 * 2}\n`);
  assert(compiled.includes("climb"));
});

Deno.test("ERRACT gives back the variables of the procedure that it ran in", async () => {
  const { output } = await compilations(`make "erract [7] make "a "outer
to f :a :b\n(print :missing :a :b listp :erract)\nend
f 1 2 (print :a :erract)\n`);
  assertEquals(output, "7 1 2 true\nouter 7\n");
});

Deno.test("whenever the machine gives way, a recursive call's input is there to be seen", async () => {
  const seen = new Set();
  const program = `make "n "outer
to down :n\nif :n = 0 [output 0]\noutput 1 + down :n - 1\nend
print down 5000\n`;
  const output = await runCase({ program }, (m) => {
    MANNERS["compiled, and suspended often"](m);
    m.scheduler.idleHooks.push(() => {
      if (m.execution.stack.calls > 0) seen.add(typeof m.variables.find("n").value);
    });
  });
  assertEquals([output, [...seen]], ["5000\n", ["number"]]);
});

Deno.test("a procedure that is given other inputs sees those of its hot caller", async () => {
  const { output, compiled } = await compilations(`define "inner [[x] [output :x]]
to outer :x\noutput 1 + inner 5\nend
repeat 100 [ignore outer 1]
define "inner [[y] [output :x]] print outer 70\n`);
  assertEquals(output, "71\n");
  assert(compiled.includes("outer"));
});

Deno.test("ordinary code takes about the same steps in each tier", async () => {
  const program = `${DOUBLE}make "t 0 repeat 3000 [if :t > -1 [make "t :t + double repcount]]\n`;
  const counts = [];
  for (const manner of ["on the walker alone", "compiled at once", "switching early"]) {
    let machine;
    await runCase({ program }, (m) => MANNERS[manner](machine = m));
    counts.push(machine.scheduler.stepsTaken);
  }
  assert(Math.max(...counts) - Math.min(...counts) < 6, counts.join(" "));
});

Deno.test("in every tier, code with no call or loop takes steps in proportion to its work", async () => {
  const doublings = {
    "a long list": ['[make "x 1]', "se :l :l", 13],
    "a long instruction": ["[1]", '(se "sum :l :l)', 15],
    "nested lists": ['[make "x 1]', '(list "run :l "run :l)', 18],
    "lists as conditions": [
      '["true]',
      '(se "and "ifelse (list :l) [[:t] [:t]] "ifelse (list :l) [[:t] [:t]])',
      13,
    ],
  };
  for (const manner of ["on the walker alone", "compiled at once"]) {
    for (const [name, [seed, doubling, times]] of Object.entries(doublings)) {
      const stepsFor = async (runs) => {
        let machine;
        const program = `make "t "true make "l ${seed} repeat ${times} [make "l ${doubling}]
          define "f list [] (list "ignore "runresult :l) repeat ${runs} [f]\n`;
        assertEquals(await runCase({ program }, (m) => MANNERS[manner](machine = m)), "");
        return machine.scheduler.stepsTaken;
      };
      const steps = await stepsFor(2) - await stepsFor(1);
      assert(steps > 50, `${name}, ${manner}: ${steps} steps`);
    }
  }
});
