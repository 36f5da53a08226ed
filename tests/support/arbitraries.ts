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
  return {
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("0", "1", "2.5", ":a", ":b", ":a", "repcount", "#", "7", ":unset"),
      join("(", value, fc.constantFrom("+", "-", "*", "/"), value, ")"),
      join("(", fc.constantFrom("f", "g", "twice"), value, ")"),
      join("(ifelse", test, "[", value, "] [", value, "])"),
      join("(run (list", fc.constantFrom('"f', '"minus'), value, "))"),
      join('(reduce "sum map [', value, "+ ?] [1 2])"),
      join("(invoke [[a]", value, "]", value, ")"),
      join('(catch "t [1 + (throw "t', value, ")])"),
      join("(cascade 2 [? +", value, "] 0)"),
      join("(count `[,[", value, "]])"),
    ),
    test: join("(", value, fc.constantFrom("<", "=", ">"), value, ")"),
    list: fc.array(tie("instruction"), { minLength: 1, maxLength: 3 }).map((all) =>
      `[${all.join(" ")}]`
    ),
    instruction: fc.oneof(
      { maxDepth: 3 },
      join(fc.constantFrom("print", 'make "a', 'localmake "b', "print", "type"), value),
      join("if", test, list),
      join(
        fc.constantFrom("repeat 2", "for [a 1 2]", "foreach [3 4]", 'catch "error', "run"),
        list,
      ),
      join("run first [", list, "]"),
      join("if", test, "[output", value, "]"),
      join('make "erract', fc.constantFrom("[]", "[9]")),
      fc.constantFrom("show bl bl se error [0 0]", "(show :a :b)"),
    ),
  };
});

/** Terminating programs that mix scope, templates, macros, errors and ways out. */
export const programs = fc.array(grammar.instruction, { minLength: 1, maxLength: 5 }).map((lines) =>
  `to f :a\nif :a > 1 [op f :a / 4]\nop :a + :b\nend\nto g :b\nop 1 + f :b\nend\n.macro twice :x\nop (list :x "* 2)\nend
to main :b\n${
    lines.join("\n")
  }\nop 0\nend\nmake "a 3 make "b 4 catch "error [print main 5] (show error :a :b)\n`
);
