/** Calls of every primitive, on inputs that are drawn by a seed made from its name. */
import { createHash } from "node:crypto";

const items = (text) => text.trim().split(/\s\s+/);

const NUMBERS = items(`0  1  2  3  -1  7  45  90  -30  360  2.5  -0.5  0.1  255  1e-7  "007  "1e3`);
const WORDS = items(`"a  "abc  "ABC  "|two words|  "  "é😀  "true  "false  "a\\[b  ",`);
const LISTS = items(`[]  [a]  [a b c]  [3 1 2]  [[a b] [c d]]  [a [b [c]] |x y|]  [10 20]`);
const ARRAYS = items(`{a b c}  {1 2}@0  {{1 2} {3 4}}  {}  :cells`);
const EXTREMES = items(`1e21  9007199254740993  -2147483649  4294967296  1e308`);
const ANYTHING = [...NUMBERS, ...WORDS, ...LISTS, ...ARRAYS, ...EXTREMES];

/** What suits an input, by the name that its declaration gives it. The first match counts. */
const ORDINARY = [
  [/^(file|old|new|folder)$/, `"data.txt  "open.txt  "out.txt  "work.lg  "new  "twice  []`],
  [/^(contents|names?|variable)$/, `"twice  "items  "n  "first  [twice]  [[] [n]]  [[] [] [pet]]`],
  [/^(list|property)$/, `"pet  "legs  [a b c]  [3 1 2]  [[a b] [c d]]  []  [a ,:n ,@:items]`],
  [/^(instructions|otherwise|expression)$/, `[print :n]  [:n + 1]  []  [fd 9 rt 120]  [stop]  [x]`],
  [/^(conditions?|test)$/, `"true  "false  "TRUE  [:n > 9]  [(random 4) > 0]`],
  [/^(template|predicate)$/, `[? + 1]  [?1 < ?2]  "twice  "sum  [[x] :x]  [print #]  [? > 1]`],
  [/^text$/, `[[x] [output :x]]  [[[x 1] [y]] [print :x]]  "abc  [a b]`],
  [/^control$/, `[i 1 3]  [i 3 1]  [i 0 1 0.5]  [i :n 1 -2]  [i 2]`],
  [/^clauses$/, `[[[1 2 a] "low] [else "high]]  [[[:n > 1] print 1] [else print 2]]  []`],
  [/^(color|foreground|background)$/, `0  4  15  "red  "#ff8000  [10 50 100]  [255 0 0]`],
  [/^(point|place|sizes|indices|lengths|inputs)$/, `[10 20]  [0 0]  [2 1]  [-450 12.5]`],
  [/^array$/, ARRAYS.join("  ")],
  [/^(data|more|inbasket)$/, `[1 2 3]  [3 1 2]  "123  []  [a b c]`],
  [/^(index|count|end|size|start|position|origin|which|places|width)$/, `0  1  2  3  5`],
  [/^(words?|character|part|separator|line|tag)$/, WORDS.join("  ")],
  [/^(things?|value|whole|rest|tail)$/, [...WORDS, ...LISTS, "3", "2.5", "{a b}"].join("  ")],
  [/./, NUMBERS.join("  ")],
].map(([name, text]) => [name, items(text)]);

/** These take the time that they are given. */
const WAITING = /^(wait|tone|sound)$/;
const BRIEF = items(`0  0.01  -1  "abc  []  [0 0]`);
/** These give something else each time, so only whether they succeed is compared. */
const VARYING = /^(time|timemilli|milliseconds|nodes)$/;
/** These render the whole picture, which takes as long as a hundred other calls. */
const RENDERING = /^(pngpict|bitsave|gifsave)$/;

const SETTING = {
  input: "a [b c] |d e|\n12 ;x\\y\nlast",
  files: { "data.txt": "one two\n3\n", "open.txt": "x [y]\nz\n", "work.lg": 'make "loaded 1\n' },
  before: `(rerandom 1) make "n 4 make "items [a b] make "cells {1 2 3} pprop "pet "legs 4
to twice :x
output :x * 2
end
openread "open.txt openwrite "out.txt right 30 forward 20`,
  after: `(show reader writer) setwrite [] (show prefix allopen contents traced stepped cursor)
(show pos heading pen shownp turtlemode background scrunch screenmode) poall closeall`,
};

/** The last runs it often enough to be compiled. */
const CONTEXTS = [
  (call) => call,
  (call) => `show runresult [${call}]`,
  (call) => `repeat 20 [show runresult [${call}]]`,
];

/** Gives a function that chooses among things, always in the same way for the same seed. */
export function chooser(seed) {
  let [bytes, at] = [seed, Infinity];
  return (things) => {
    if (at >= bytes.length) [bytes, at] = [createHash("sha512").update(bytes).digest(), 0];
    return things[bytes[at++] % things.length];
  };
}

function* callsOf({ names, inputs, usual }, count) {
  const choose = chooser(names[0]);
  const declared = inputs.split(" ").map((input) => input.replace(/\d|\?|\.\.\./g, "") || "thing");
  const inputAt = (index, isOrdinary) => {
    if (WAITING.test(names[0])) return choose(BRIEF);
    const name = declared[Math.min(index, declared.length - 1)];
    return choose(isOrdinary ? ORDINARY.find(([pattern]) => pattern.test(name))[1] : ANYTHING);
  };
  const spelled = names.filter((name) => !/^[-+*/=<>^%]+$/.test(name));
  for (let round = 0; round < count; round++) {
    // Every other call has one input that may be anything, and some have more inputs or fewer.
    const arity = round % 5 < 4 ? usual : choose([0, 1, 2, 3, usual + 1]);
    const odd = round % 2 === 1 ? choose([0, 1, 2, 3, 4, 5]) % arity : -1;
    const given = Array.from({ length: arity }, (_, index) => inputAt(index, index !== odd));
    const name = names[round % names.length];
    if (!spelled.includes(name) && arity === 2) yield `${given[0]} ${name} ${given[1]}`;
    else yield arity === usual ? [name, ...given].join(" ") : `(${[name, ...given].join(" ")} )`;
  }
}

/** A dialect shares most primitives with Berkeley Logo, so those get fewer calls there. */
function callCount({ names, inputs, dialect, isLeftOut }, spoken) {
  if (isLeftOut) return names.length;
  if (RENDERING.test(names[0])) return dialect === spoken ? 4 : 1;
  return dialect === spoken && inputs !== "" ? 60 : 6;
}

export function gridProbes(primitives) {
  const dialects = [...new Set(primitives.map(({ dialect }) => dialect))];
  return dialects.flatMap((dialect) =>
    primitives.filter((one) => [undefined, dialect].includes(one.dialect)).flatMap((primitive) => {
      const { names } = primitive;
      return [...callsOf(primitive, callCount(primitive, dialect))].map((call, index) => {
        const source = VARYING.test(names[0]) ? `ignore ${call}` : CONTEXTS[index % 3](call);
        return { name: `${names[0]}: ${source}`, dialect, source, ...SETTING };
      });
    })
  );
}
