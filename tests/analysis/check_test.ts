/** What the checker finds, and what it must leave alone. */
import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { join } from "@std/path";
import { Logo } from "../../mod.ts";
import { allCases } from "../support/cases.ts";
import { ROOT } from "../support/command.ts";

/** Each finding is expected in a comment on its line: `;! severity code text`, with ` & ` between. */
function expectations(file, source) {
  return source.split("\n").flatMap((text, index) =>
    (text.split(";! ")[1]?.split(" & ") ?? []).map((one) => `${file}:${index + 1} ${one}`)
  );
}

function brief({ file, line, column, endColumn, severity, code, text }) {
  const marked = [...text].slice(column - 1, endColumn - 1).join("");
  return `${file}:${line} ${severity} ${code} ${marked}`.trim();
}

function finds(name, source, options = {}) {
  Deno.test(`check: ${name}`, async () => {
    await using logo = new Logo(options);
    const all = Object.entries({ main: source, ...options.files });
    assertEquals(
      (await logo.check(source, { file: "main" })).map(brief),
      all.flatMap(([file, text]) => expectations(file, text)),
    );
  });
}

finds(
  "every unknown name, wherever code is",
  `repeat 4 [fd 50 rihgt 90] ;! error unknown-procedure rihgt
  if emtyp 1 [pritn 1] ;! error unknown-procedure emtyp & error unknown-procedure pritn
  ifelse odd 1 [a] [b] ;! error unknown-procedure odd & error unknown-procedure a & error unknown-procedure b
  while [c] [] ;! error unknown-procedure c
  for [i 1 [d]] [print :i] ;! error unknown-procedure d
  foreach [x y] [e ?] ;! error unknown-procedure e
  show map "fisrt [x y] ;! error unknown-procedure "fisrt
  show map [[v] f :v] [x y] ;! error unknown-procedure f
  show (invoke [[v] [output g :v]] 1) ;! error unknown-procedure g
  show (cascade 2 [h] [x] [j] [y]) ;! error unknown-procedure h & error unknown-procedure j
  case 1 [[[x y] k] [else l]] ;! error unknown-procedure k & error unknown-procedure l
  cond [[[m] n]] ;! error unknown-procedure m & error unknown-procedure n
  print and [o] "true ;! error unknown-procedure o
  make "startup [p] ;! error unknown-procedure p
  define "mine [[] [q]] mine ;! error unknown-procedure q
  to optional [:v r] ;! error unknown-procedure r
  end`,
);

finds(
  "nothing in data",
  `print [pritn fd ) stop]
  show {output 1}
  show runparse [a b]
  show \`[a ,[1] b]
  if "false [any words at all]
  to twice :code
  repeat 2 :code
  end
  twice [who knows]`,
);

finds(
  "a list after an unknown name may be its data",
  `if memberr 1 [a b] [print 1] ;! error unknown-procedure memberr
  sya [hello there] 2 fd 1 2 ;! error unknown-procedure sya & error unused-value 2`,
);

finds(
  "numbers of inputs",
  `to pair :a :b
  print :a + :b
  end
  pair 1 ;! error input-count pair
  (pair 1 2 3) ;! error input-count pair
  pair 1 2 3.50 ;! error unused-value 3.50
  repeat 2 [fd] ;! error input-count fd
  print 1 + ;! error input-count +
  foreach [1] "pair ;! error input-count "pair
  (foreach [1] [2] "pair)
  apply "pair [1 2 3] ;! error input-count "pair
  for [i 1 count] [] ;! error input-count count
  setxy fdd 1 print ;! error unknown-procedure fdd & error input-count print`,
);

finds(
  "values that are left over or lacking",
  `to double :n
  output 2 * :n
  end
  to greet
  print "hello
  end
  double 2 ;! error unused-value double
  print greet ;! error no-output greet
  print fd 1 ;! error no-output fd
  print repeat 1 [] ;! error no-output repeat
  if 1 = 1 [sum 1 2] ;! error unused-value sum
  print ifelse 1 = 1 [greet] [greet 2] ;! error no-output greet
  print if 1 = 1 [greet] ;! error no-output if
  print if 1 = 1 [2]
  show map "print [1] ;! error no-output "print
  foreach [1] [? + 1] ;! error unused-value +
  show runresult [greet]
  print catch "found [foreach [1] [(throw "found ?)]]`,
);

finds(
  "a call that may not come back is not sure to fail",
  `to complain
  (throw "error [No good])
  end
  to check :n
  if :n < 0 [throw "toplevel]
  end
  to either :code
  .maybeoutput run :code
  end
  print complain
  print check 1 ;! warning no-output check
  print either [1] either []`,
);

finds(
  "OUTPUT, STOP and GOTO out of place",
  `output 1 ;! error misplaced output
  repeat 2 [stop] ;! error misplaced stop
  make "keyact [stop]
  to jump
  tag "Here
  if 1 = 2 [goto "here]
  if 1 = 2 [goto word "he "re]
  goto "there ;! error no-tag "there
  end`,
);

finds(
  "reading goes on after each fault",
  `to one
  repeat 4 [fd 10 ;! error syntax [
  end
  print [a]] ;! error syntax ]
  show {a ;! error syntax {
  to two ;! error syntax two
  print 1 ) print 2 ;! error syntax )
  to three
  print (sum 1 2 ;! error syntax (
  end
  to four
  end
  one two three four five ;! error unknown-procedure five
  end ;! error unknown-procedure end
  to print ;! error bad-definition print
  end
  to "six :a ;! error bad-definition "six
  end
  six 1 2 3
  to last.one ;! error syntax last.one`,
);

finds(
  "columns count characters, and are exact past bars and backslashes",
  `print "🐢東 é ;! error unknown-procedure é
  print (|a b|+c\\ d*e) ;! error unknown-procedure |a b| & error unknown-procedure c\\ d & error unknown-procedure e
  print 1+~
f ;! error unknown-procedure f`,
);

finds(
  "top-level lines go by the definitions above them",
  `early ;! error unknown-procedure early
  show reverse [1 2]
  to early
  late 1
  end
  to late :a
  end
  to reverse :a :b
  output :a
  end
  early show reverse 1 2
  to late :a :b ;! warning defined-twice late
  end
  late 1 2
  to erased
  end
  erase "erased
  to erased
  end`,
);

finds(
  "variables, getters and setters",
  `make "score 0
  setscore score + 1
  to outer :size
  local [a b]
  localmake "c 1
  inner
  end
  to inner
  (print size :a :b :c :score :logoversion :szie) ;! warning unknown-variable :szie
  if namep "maybe [print :maybe]
  make word "row 1 0
  print :row1
  end
  to shadow :sign
  print sign
  end
  openwrite [buffer 10] print :buffer
  print :size ;! warning unknown-variable :size`,
);

finds(
  "paths through a procedure",
  `to some :n ;! warning some-paths some
  if :n > 0 [output 1]
  end
  to all :n
  ifelse :n > 0 [output 1] [output 2]
  print "never ;! warning unreachable print
  end
  to tested :n
  test :n > 0
  iftrue [output 1]
  iffalse [output 2]
  end
  to cases :n
  case :n [[[1] output 1] [else (throw "error [no])]]
  end
  to search
  while ["true] [if keyp [output 1]]
  end
  to dead
  if keyp [stop fd 1] ;! warning unreachable fd
  if keyp [goto "on]
  stop
  tag "on
  make "a stop ;! warning unreachable stop
  end
  to extra
  output sum 1 2 3 ;! warning unreachable 3
  end
  to beyond :code
  output run :code 4 ;! warning unreachable 4
  end`,
);

finds(
  "recursion with no way out",
  `to spiral :n
  fd :n spiral :n + 1 ;! warning endless-recursion spiral
  if :n > 9 [stop]
  end
  to ping
  pong
  end
  to pong
  ping ;! warning endless-recursion ping
  end
  to start
  ping
  end
  to fine :n
  if :n > 0 [fine :n - 1]
  end
  to game
  quit.if.asked game
  end
  to quit.if.asked
  if keyp [bye]
  end`,
);

finds(
  "the parser's liberties",
  `fd100 ;! warning assumption fd
  if 1 = 1 [] [] ;! warning assumption if`,
);

finds(
  "DEFINE, COPYDEF and macros whose names are written out",
  `define "twice [[n] [output 2 * :n]]
  define "built list [a b] [print :a]
  copydef "say "print
  copydef "times "repeat
  .macro again :code
  output se :code :code
  end
  say twice 2 built 1 2 again [x] print again [y]
  times 2 [say] ;! error input-count say
  again ;! error input-count again
  other ;! error unknown-procedure other`,
);

finds(
  "a computed name with a known start",
  `repeat 2 [define word "state. repcount [[] []]]
  state.1
  stat.1 ;! error unknown-procedure stat.1`,
);

finds(
  "a computed name that could be anything",
  `to learn :name
  define :name [[] []]
  end
  learn "hop hop
  skip ;! warning unknown-procedure skip
  fd ;! error input-count fd`,
);

finds(
  "a procedure whose inputs are not known leaves its line in doubt",
  `define "built list [a] [output :a]
  run built [not code]
  print built if 1 = 1 [2]
  define "other (first built [[[] []]]) other`,
);

finds("notes after BYE", "fd 1 bye\nnotes ;! warning unknown-procedure notes");

finds(
  "a file that is loaded later, or by a procedure",
  `show reverse [1 2]
  to use :size
  load "lib
  end`,
  { files: { lib: "to reverse :a :b\nend\nfd size ;! warning unknown-procedure size" } },
);

finds(
  "a definition in data that is run",
  `make "code [define "hop [[] []]] run :code
  hop`,
);

finds(
  "redefined primitives, and a TO inside a line",
  `make "redefp "true
  copydef "old.fd "fd
  erase "fd
  to fd :a :b
  old.fd :a
  end
  fd 1 2
  if 1 = 1 [to greet :who]
  output :who
  end
  print greet 1`,
);

finds(
  "errors that the program is ready for",
  `catch "error [oops] ;! warning unknown-procedure oops
  catch "other [oops] ;! error unknown-procedure oops
  to tried
  fd ;! warning input-count fd
  end
  to used
  fd ;! error input-count fd
  end
  catch "error [tried used] used
  if :logoplatform = "wxwidgets [big.window] ;! warning unknown-procedure big.window
  if procedurep "extra [extra] ;! warning unknown-procedure extra`,
);

finds(
  "a CATCH around a whole program excuses nothing",
  `${["a", "b", "c", "d"].map((name, index) => `to ${name}\n${"bcde"[index]}\nend\n`).join("")}to e
  oops ;! error unknown-procedure oops
  end
  catch "error [a]`,
);

finds(
  "LOAD and name.lg are followed",
  `load "shapes.lg
  square 1 helper circle 1 2
  square ;! error input-count square
  to from.main
  end`,
  {
    files: {
      "shapes.lg":
        `load "shapes.lg\nto square :n\nfrom.main fdd ;! error unknown-procedure fdd\nend`,
      "circle.lg": "to circle :a :b\nend",
      "helper.lg": "to helper\ndeeper\nend",
      "deeper.lg": "to deeper\nfd ;! error input-count fd\nend",
    },
  },
);

finds(
  "a file that cannot be read may define anything",
  `load "absent.lg ;! warning not-checked "absent.lg
  anything :at.all ;! warning unknown-procedure anything
  fd ;! error input-count fd`,
);

finds(
  "jslogo's lines and operators",
  `to sq :n repeat 4
  [ fd :n ^ 2 rtt 90 ] end print "a|b sqq 1 ;! error unknown-procedure rtt & error unknown-procedure sqq
  make "i 0 while :i % 5 < 4
  [ make "i :i + 1 ]
  to open repeat 2 [ fd 1 ;! error syntax [
  end
  to after :a sq
  :a end after ;! error input-count after`,
  { dialect: "jslogo" },
);

finds(
  "FMSLogo's names and newlines",
  `print [a\\nb] bitcopy 1 2 oops ;! error unknown-procedure oops
  to global :a
  end
  global 1 rightroll 90 ;! error left-out rightroll
  print textsize ;! error left-out textsize`,
  { dialect: "fmslogo" },
);

Deno.test("check: a finding has the prompt's message and hint", async () => {
  await using logo = new Logo();
  const text = "repeat 4 [fd 50 rihgt 90]";
  const error = await logo.run(text).catch((error) => error);
  assertEquals(await logo.check(`\r\n${text}\r\n`, { file: "a.lg" }), [{
    file: "a.lg",
    line: 2,
    column: 17,
    endColumn: 22,
    severity: "error",
    code: "unknown-procedure",
    message: error.message,
    hints: ["Did you mean right?"],
    text,
  }]);
  assertEquals((await logo.check('print "a|b\nfd')).map(brief), [":1 error syntax |"]);
  assertMatch((await logo.check("print 2 ^ 3"))[0].hints.join(), /--dialect jslogo/);
});

Deno.test("check: it knows the workspace, and leaves it as it was", async () => {
  let output = "";
  await using logo = new Logo({ output: (text) => output += text });
  logo.define("host", (a, b) => `${a}${b}`);
  await logo.run('to old :a\nend\nmake "known 1');
  const before = await logo.evaluate("contents");
  const source = 'to new\nend\nmake "made :known print host 1 2 old 1 save "file\nold';
  assertEquals((await logo.check(source)).map(brief), [":4 error input-count old"]);
  assertEquals([await logo.evaluate("contents"), logo.listFiles(), output], [before, [], ""]);
});

Deno.test("check: a signal stops it", async () => {
  await using logo = new Logo();
  await logo.check("");
  const stop = new AbortController();
  const checking = logo.check("fd 1 rt 2\n".repeat(1_000_000), { signal: stop.signal });
  setTimeout(() => stop.abort(new Error("enough")));
  await assertRejects(() => checking, Error, "enough");
});

Deno.test("check: depth and length give findings, and no crash", async () => {
  await using logo = new Logo();
  const many = 20_000;
  for (
    const source of [
      `print ${"(".repeat(many)}1${")".repeat(many)}`,
      `print ${"minus ".repeat(many)}1`,
      `print 1${" + 1".repeat(many)}`,
      `${"run [".repeat(many)}${"]".repeat(many)}`,
    ]
  ) assertEquals((await logo.check(source)).map(({ code }) => code), ["not-checked"]);
  const chain = Array.from({ length: 5000 }, (_, n) => `to p${n}.\noutput p${n + 1}.\nend\n`);
  const source = `${chain.join("")}to p5000.\noutput 1\nend\np0.`;
  assertEquals((await logo.check(source)).map(({ code }) => code), ["unused-value"]);
});

Deno.test("check: no error in any case or example", async () => {
  const folder = join(ROOT, "examples");
  const examples = [...Deno.readDirSync(folder)].filter(({ name }) => name.endsWith(".lg"))
    .map(({ name }) => ({ name, program: Deno.readTextFileSync(join(folder, name)) }));
  const errors = [];
  for (const { name, program, files } of [...allCases(), ...examples]) {
    await using logo = new Logo({ files });
    const findings = await logo.check(program, { file: "main.lg" });
    errors.push(
      ...findings.filter(({ severity }) => severity === "error").map((one) =>
        `${name}: ${brief(one)}`
      ),
    );
  }
  assertEquals(errors, []);
});

finds(
  "a sentence, or a comment in another style, is one mistake",
  `Draws a square of any size ;! error unknown-procedure Draws
fd 10 # then turn right a bit ;! error unused-value #
// walk forward ;! error input-count /
frwd 10 rihgt 90 ;! error unknown-procedure frwd & error unknown-procedure rihgt`,
);

finds(
  "a value that is left over on some paths",
  `to half :n ;! warning some-paths half
if :n > 0 [output :n / 2]
end
half 4 ;! warning unused-value half`,
);
