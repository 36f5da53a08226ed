import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { BERKELEY, DATA, FMSLOGO, JSLOGO, SYNTAXES } from "../../lib/syntax/rules.ts";
import { physicalLinesOf, Scanner } from "../../lib/syntax/scanner.ts";
import { logoText, SETTINGS } from "../support/arbitraries.ts";

/** Each token's kind and text, with what ends each line. Runs are cut after `stride` characters. */
function tokensOf(whole, rules, stride = Infinity) {
  const scanner = new Scanner(rules);
  const lines = [...physicalLinesOf(whole)];
  return lines.flatMap(({ text, start }, index) => {
    const tokens = [];
    for (scanner.startLine(text, false); scanner.end < text.length;) {
      const kind = scanner.next(Math.min(scanner.end + stride, text.length));
      assert(scanner.start < scanner.end);
      tokens.push([kind, text.slice(scanner.start, scanner.end)]);
    }
    const next = lines[index + 1];
    return next ? [...tokens, ["newline", whole.slice(start + text.length, next.start)]] : tokens;
  });
}

for (const rules of [...SYNTAXES, DATA]) {
  Deno.test(`property: the tokens give back any text, by the rules of ${rules.name}`, () => {
    const anyText = fc.oneof(logoText, fc.string({ unit: "binary" }));
    fc.assert(
      fc.property(anyText, fc.constantFrom(1, 3, Infinity), (text, stride) => {
        const tokens = tokensOf(text, rules, stride);
        assertEquals(tokens.map(([, piece]) => piece).join(""), text);
        for (const [kind, piece] of tokens) assertEquals(kind === "newline", /[\r\n]/.test(piece));
      }),
      { ...SETTINGS, numRuns: SETTINGS.numRuns * 4 },
    );
  });
}

const spelled = (text, rules) => tokensOf(text, rules).map(([kind, piece]) => `${kind}:${piece}`);

Deno.test("comments, continuations, bars and escapes are tokens", () => {
  assertEquals(spelled("a~b;c~ \r\n|; \\|\n|\\[}@-1", BERKELEY), [
    ...["letters:a", "letters:~", "letters:b", "comment:;c", "continuation:~ ", "newline:\r\n"],
    ...["|:|", "barred:; ", "escape:\\|", "newline:\n", "|:|", "escape:\\[", "}:}@-1"],
  ]);
  assertEquals(spelled("#!/bin/logo [~", FMSLOGO), ["comment:#!/bin/logo [~"]);
});

Deno.test("the rules decide what a bar and a semicolon are", () => {
  assertEquals(spelled("|a;", BERKELEY), ["|:|", "barred:a;"]);
  assertEquals(spelled("|a;", JSLOGO), ["escape:|", "letters:a", "comment:;"]);
  assertEquals(spelled("a;b", DATA), ["letters:a", "letters:;", "letters:b"]);
});
