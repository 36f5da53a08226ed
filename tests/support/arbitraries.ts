/** Generators for the property tests. */
import fc from "fast-check";

/** For a long search: PROPERTY_RUNS=20000 PROPERTY_SEED=7 deno task test --filter property */
export const SETTINGS = {
  seed: Number(Deno.env.get("PROPERTY_SEED") ?? 1),
  numRuns: Number(Deno.env.get("PROPERTY_RUNS") ?? 150),
};

const AWKWARD = [..." \t\n[]{}()|\\~;\"':?+-*/=<>#!@,.`10eaAé東🐢\u00a0\ufeff"];

export const text = (extra = []) =>
  fc.string({ unit: fc.constantFrom(...AWKWARD, ...extra), maxLength: 8 });

const LOGO_PIECES = [
  "to ",
  "end",
  " ",
  " ",
  "\n",
  "\n",
  "\r\n",
  "\r",
  "~\n",
  "\\n",
  "#!",
  ":x",
  "1e-5",
];

/** Text with all that matters to the scanner, in no order. */
export const logoText = fc.string({
  unit: fc.constantFrom(...AWKWARD, ...LOGO_PIECES, ...LOGO_PIECES),
  maxLength: 30,
  size: "max",
});

/** Nested arrays of words, as the embedding API takes them. */
export function data(word) {
  return fc.letrec((tie) => ({
    any: fc.oneof({ maxDepth: 4 }, word, fc.array(tie("any"), { maxLength: 4 })),
  })).any;
}

const join = (...parts) =>
  fc.tuple(...parts.map((part) => typeof part === "string" ? fc.constant(part) : part)).map((all) =>
    all.join(" ")
  );

const grammar = fc.letrec((tie) => {
  const [value, test, list] = [tie("value"), tie("test"), tie("list")];
  const one = fc.constantFrom;
  return {
    value: fc.oneof(
      { maxDepth: 4 },
      one("0", "1", "2.5", ":a", ":b", ":a", ":b", "a", "repcount", "#", "7", "3", "2"),
      one("1", ":a", ":b", "4", "5", ":unset", '"x', "nothing", "(quiet 1)", "(count {1 2})"),
      join("(", value, one("+", "-", "*", "/", "+\n"), value, ")"),
      join("(", one("f", "g", "twice", "opt", "ping", "upto", "pick.up"), value, ")"),
      join("(count (list pick.up", value, value, "))"),
      join("(ifelse", test, "[", value, "] [", value, "])"),
      join("(run (list", one('"f', '"minus'), value, "))"),
      join('(reduce "sum map [', value, "+ ?] [1 2])"),
      join("(count filter [", test, "] [1 2])"),
      join("(invoke [[a]", value, "]", value, ")"),
      join("(invoke [[a] [output", value, "]]", value, ")"),
      join('(catch "t [1 + (throw "t', value, ")])"),
      join("(cascade 2 [? +", value, "] 0)"),
      join("(case", value, "[[[0 1]", value, "] [[2] ] [else", value, "]])"),
      join("(cond [[[", test, "]", value, "] [[", test, "]", value, "]])"),
      join("(count `[,[", value, "]])"),
      join("(count runresult", list, ")"),
    ),
    test: fc.oneof(
      { maxDepth: 3 },
      join("(", value, one("<", "=", ">"), value, ")"),
      one('"TRUE', '"false', '"true', "(:a > 1)", ":cond", '"maybe'),
      join("(", one("and", "or"), "[", test, "]", test, "[", test, "])"),
      join("(not", test, ")"),
    ),
    list: fc.array(tie("instruction"), { minLength: 1, maxLength: 3 }).map((all) =>
      `[${all.join(all.length === 2 ? "\n" : " ")}]`
    ),
    instruction: fc.oneof(
      { maxDepth: 3 },
      join(one("print", 'make "a', 'localmake "b', "print", "type", "seta", "quiet"), value),
      join("if", test, list),
      join("test", test, "iffalse", list),
      join(one("repeat 2", "for [a 1 2]", "foreach [3 4]", 'catch "error', "run"), list),
      join("for [c", one(":a", "1", "[:b]", '"x'), "3 [1 + 1]]", list),
      join('make "n 0', one("while [bump < 3]", 'until [or [bump > 2] "false]'), list),
      join('make "n 0 do.while', list, "[bump < 2]"),
      join("run first [", list, "]"),
      join("show `[a , [", value, "] [,:a [] ,[", one(value, "", "quiet 1"), "]] ,]"),
      one(
        "run :job",
        ".setfirst bf :job :a",
        ".setbf bf :job [+ 1 type 2]",
        '.setfirst list 1 2 "x',
      ),
      one('repeat 3 [run :job .setbf list 1 2 [] if repcount = 2 [.setfirst :job "show]]'),
      join("if", test, "[", one("output", ".maybeoutput"), value, "]"),
      join("if", test, one("[stop]", '[goto "out]', '[throw "t]', "[quiet 2 stop]")),
      join('make "erract', one("[]", "[9]", '["true]')),
      one("learn", "forget", 'trace "g', "trace [[] [b]]", 'trace "make', "untrace traced"),
      one("show bl bl se error [0 0]", "(show :a :b)", "show error"),
    ),
  };
});

const HELPERS = `to f :a\nif :a > 1 [op f :a / 4]\nop :a + :b\nend
to g :b\nop 1 + f :b\nend
.macro twice :x\nop (list :x "* 2)\nend
to opt :x [:y :x + :a]\nop :y\nend
to ping :x\nif or :x < 1 :x > 20 [op 1 / :x]\nop pong :x - 1\nend
to pong :x\nop run [ping :x]\nend
to quiet :x\nif and :x > 0 :x < 9 [quiet :x - 1]\nend
to upto :x\nlocalmake "i 0\ntag "again make "i :i + 1\nif and :i < :x :i < 5 [goto "again]\nop :i\nend
to bump\nmake "n :n + 1 make "bumps :bumps + 1\nop ifelse :bumps > 40 [9] [:n]\nend
to learn\ndefine "pick.up [[x y] [op :x + :y]]\nend
to forget\ndefine "pick.up [[x] [op :x]]\nend
forget make "a 3 make "b 4 make "bumps 0 make "cond [:a > 2] make "job (list "print 1 "type ":b)`;

/** Terminating programs that mix scope, templates, macros, redefinition, errors and ways out. */
export const programs = fc.array(grammar.instruction, { minLength: 1, maxLength: 5 }).map((lines) =>
  `${HELPERS}\nto main :b\n${lines.join("\n")}\ntag "out op 0\nend
repeat 2 [catch "error [print main 5] (show error :a :b)]\nprint main 2\n`
);

const scopes = fc.letrec((tie) => {
  const [value, list] = [tie("value"), tie("list")];
  const one = fc.constantFrom;
  const test = join("(", value, one("<", "=", ">"), value, ")");
  return {
    value: fc.oneof(
      { maxDepth: 3 },
      one(":a", ":b", ":a", ":b", "1", "2", "3"),
      join("(", value, one("+", "-", "/"), value, ")"),
      join("(", one("p", "q", "both"), value, value, ")"),
      join("(ifelse", test, "[", value, "] [", value, "])"),
      join(one("(one", "(mute", "(relay", "(q", "(rest", "(rest 1"), value, ")"),
      join("(", one("first", "count"), "`[,[", value, "]])"),
      join("(count filter [? <", value, "] [1 2 3])"),
      one("a", '(count namep "b)', '(thing "b)', "(run :job)", ":unset", "(count (list :a :b))"),
    ),
    list: fc.array(tie("instruction"), { minLength: 1, maxLength: 2 }).map((all) =>
      `[${all.join(" ")}]`
    ),
    instruction: fc.oneof(
      { maxDepth: 3 },
      join(one('make "a', 'make "b', 'localmake "a', 'localmake "c', "ignore", "type"), value),
      join("if", test, "[output", value, "]"),
      join("if", test, list),
      join("ifelse", test, list, list),
      join("test", test, "iftrue", list),
      join("if", one("and", "or"), test, "[", test, "]", list),
      join(one("repeat 1", "repeat 0", 'catch "error'), list),
      one("make first [a] 7", 'local "b', "rename.inputs", "output p :b :a", "output q :b 1"),
    ),
  };
});

const SCOPE_HELPERS = `to one :a\nop :a + :b\nend
to mute :b\nend
to rest :a [:c :a + :b] [:b]\nop :c + count :b\nend
to relay :x\nop mute :a\nend
to rename.inputs\ndefine "both [[a c] [op :a + :b]]\nend
define "both [[b a] [op :a - :b]]
make "a 10 make "b 20 make "job [:a + :b]`;

const scopedBody = fc.tuple(fc.array(scopes.instruction, { maxLength: 3 }), scopes.value).map((
  [lines, result],
) => `make "calls :calls + 1 if :calls > 25 [op :a]\n${lines.join("\n")}\nop ${result}\nend`);

/** Procedures with inputs of the same names, which only some paths look up by name. */
export const recursivePrograms = fc.tuple(
  scopedBody,
  scopedBody,
  fc.constantFrom("[]", "[(show :a :b) 5]", `[localmake "b 6 5]`),
).map(([p, q, erract]) =>
  `${SCOPE_HELPERS}\nto p :a :b\n${p}\nto q :b [:a :b + :a] 2\n${q}\nmake "erract ${erract}
for [i 1 3] [make "calls 0 catch "error [print p :i 2] (show error :a :b)]
make "calls 0 print q 3 1\n`
);
