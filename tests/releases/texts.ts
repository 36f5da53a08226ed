/** Seeded scraps of text, through each of the ways in which Logo reads. */
import { chooser } from "./grid.ts";

const PIECES = [
  ..."[]{}()|\\;~\"':+-*/=<>?#,.@^%\n\t",
  ...["a", "B", "é", "1", "2.5", "1e", "<=", "<>", "~\n", "\\n", "\r\n", "[a]", "|x y|", "{1}"],
  ...[" ", " ", " ", " ", " ", " ", " 3 ", " :n ", ' "w ', " sum ", " end"],
];

const WAYS = {
  instruction: (text) => ({ source: `show ${text}` }),
  list: (text) => ({ source: `make "fullprintp "true show [${text}]` }),
  definition: (text) => ({ source: `to it\nshow [${text}]\nend\npo "it show text "it` }),
  readlist: (text) => ({ input: text, source: "show readlist show readrawline" }),
  readword: (text) => ({ input: text, source: "show readword show readrawline" }),
  parse: (text) => ({ input: text, source: "show parse readrawline" }),
  runparse: (text) => ({ input: text, source: "show runparse readlist" }),
};

export function textProbes(dialects) {
  const choose = chooser("texts");
  const texts = Array.from(
    { length: 400 },
    (_, index) => Array.from({ length: 2 + index % 7 }, () => choose(PIECES)).join(""),
  );
  return dialects.flatMap((dialect) =>
    Object.entries(WAYS).flatMap(([way, probeOf]) =>
      texts.map((text) => ({
        name: `${way}: ${JSON.stringify(text)}`,
        dialect,
        before: 'make "n 4',
        ...probeOf(text),
      }))
    )
  );
}
