import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { LogoDocument } from "../../lib/syntax/document.ts";
import { placeOf } from "../../lib/syntax/places.ts";
import { BERKELEY, FMSLOGO, JSLOGO, SYNTAXES } from "../../lib/syntax/rules.ts";
import { logoText, SETTINGS } from "../support/arbitraries.ts";

const cut = (text, { start, end }) => text.slice(start, end);

function lexemesOf(text, rules = BERKELEY) {
  return LogoDocument.of(text, { rules }).lexemes.map((one) => `${one.kind} ${cut(text, one)}`);
}

/** The definitions as [title, ...body, END], the other lines, and the faults. */
function shapeOf(text, rules = BERKELEY) {
  const { definitions, instructions, faults } = LogoDocument.of(text, { rules });
  const texts = (lines) => lines.map((line) => line && cut(text, line).trim());
  return [
    definitions.map(({ title, body, end }) => texts([title, ...body, end])),
    texts(instructions),
    faults.map((fault) => `${fault.kind} ${cut(text, fault)} at ${fault.start}`),
  ];
}

for (const rules of SYNTAXES) {
  Deno.test(`property: lexemes leave out only spaces and continuations, in ${rules.name}`, () => {
    fc.assert(
      fc.property(logoText, (text) => {
        const left = text.split("");
        let previous = 0;
        for (const lexeme of LogoDocument.of(text, { rules }).lexemes) {
          assert(
            previous <= lexeme.start && lexeme.start < lexeme.end && lexeme.end <= text.length,
          );
          assert(lexeme.partner === undefined || lexeme.partner.partner === lexeme);
          left.fill(" ", previous = lexeme.start, lexeme.end);
        }
        // Empty bars in the middle of a word are part of no token.
        assertEquals(left.join("").replace(/~[ \t]*$|\|\||\s/gm, ""), "");
      }),
      { ...SETTINGS, numRuns: SETTINGS.numRuns * 4 },
    );
  });
}

Deno.test("a word's tokens are found in the text, past bars, backslashes and tildes", () => {
  assertEquals(lexemesOf(":x+1e-5 -:y ?2"), [
    ...["variable :x", "infix +", "number 1e-5", "negation -", "variable :y", "name ?2"],
  ]);
  assertEquals(lexemesOf('(:|a b|*:c\\ d-"||)'), [
    ...["( (", "variable :|a b|", "infix *", "variable :c\\ d", "infix -", 'quoted "||', ") )"],
  ]);
  assertEquals(lexemesOf(":si~\r\nze+;why~\nfoo~\n 2"), [
    ...["variable :si~\r\nze", "infix +", "comment ;why", "name foo", "number 2"],
  ]);
  assertEquals(lexemesOf('"a\\n\\nb foo', FMSLOGO), ['quoted "a\\n\\nb', "name foo"]);
  assertEquals(lexemesOf("'a|b 2^10rt", JSLOGO), [
    ...["quoted 'a|b", "number 2", "infix ^", "number 10", "name rt"],
  ]);
});

Deno.test("brackets pair, and parentheses do within one list", () => {
  const { lexemes } = LogoDocument.of("( [ ( ] { ) }@0 ) ]", { rules: BERKELEY });
  assertEquals(lexemes.map(({ partner }) => lexemes.indexOf(partner)), [
    ...[7, 3, -1, 1, 6, -1, 4, 0, -1],
  ]);
});

Deno.test("a list's place takes in its brackets", () => {
  const text = "\r\nshow [a\r\n b]";
  const document = LogoDocument.of(text, { rules: BERKELEY });
  const cell = document.instructions[0].list.rest;
  assertEquals(cut(text, placeOf(cell)), "[a\r\n b]");
  assertEquals(document.positionAt(placeOf(cell.first.rest).start), { line: 2, column: 1 });
  assertEquals(document.offsetAt({ line: 1, column: 99 }), 9);
});

Deno.test("definitions run from TO to END, however the dialect lays them out", () => {
  assertEquals(shapeOf("to a :x\n; note\nfd [1\n2]\nEnd ; a\na 1"), [
    [["to a :x", "fd [1\n2]", "End ; a"]],
    ["a 1"],
    [],
  ]);
  assertEquals(shapeOf("cs to a :x [:y 1] 2 fd\n[end] end a\n1", JSLOGO), [
    [["to a :x [:y 1] 2", "fd\n[end]", "end"]],
    ["cs", "a\n1"],
    [],
  ]);
  assertEquals(shapeOf("if :new [to a]\nfd 1\nend\nend"), [
    [["if :new [to a]", "fd 1", "end"]],
    ["if :new [to a]", "end"],
    [],
  ]);
});

Deno.test("what is left open ends at END or before the next title", () => {
  for (const rules of SYNTAXES) {
    assertEquals(shapeOf("to a\nfd [1\nend\nfd [2\nto b\nrt }\nend", rules), [
      [["to a", "fd [1", "end"], ["to b", "rt }", "end"]],
      ["fd [2"],
      ["unclosed [ at 8", "unclosed [ at 18", "stray } at 29"],
    ]);
  }
  assertEquals(shapeOf("to a\nto b\nend")[0], [["to a", undefined], ["to b", "end"]]);
});

Deno.test("a comment can choose the rules for the rest of a text", () => {
  assertEquals(shapeOf("fd\n1\n; syntax: berkeley\nfd |]|\nrt\n; syntax: jslogo\nfd\n2", JSLOGO), [
    [],
    ["fd\n1", "fd |]|", "rt", "fd\n2"],
    [],
  ]);
});

Deno.test("an entry is complete when nothing is open and no definition is under way", () => {
  const isComplete = (text, rules) => LogoDocument.of(text, { rules, isTyped: true }).isComplete;
  for (const rules of SYNTAXES) {
    for (const text of ["", "fd 1", "fd ]", "to a\nend", "to a\nfd [\nend", "fd [ ; ]\n]"]) {
      assert(isComplete(text, rules), text);
    }
    for (const text of ["fd [", "(fd", "fd ~", "fd \\", "to a", "to a\n[\n]"]) {
      assert(!isComplete(text, rules), text);
    }
    assertEquals(isComplete("to a fd 1 end", rules), rules === JSLOGO);
  }
});
