/** Programs that show how time and memory grow with the work. */

interface Growing {
  readonly name: string;
  readonly size: number;
  program(n: number): string;
  answer(n: number): number;
}

interface Fixed {
  readonly name: string;
  readonly program: string;
  readonly answer: number | string;
  readonly options?: string[];
}

function manyProcedures(n: number): string {
  return Array.from({ length: n }, (_, i) => `to p${i} :x\noutput :x + 1\nend\n`).join("") +
    `make "n 0 repeat ${n} [make "n invoke word "p repcount - 1 :n] print :n`;
}

export const GROWTH_PROGRAMS: readonly Growing[] = [
  {
    name: "build a word, counting it",
    size: 500_000,
    program: (n) => `make "w " while [(count :w) < ${n}] [make "w word :w "a] print count :w`,
    answer: (n) => n,
  },
  {
    name: "walk a word with BUTFIRST",
    size: 1_000_000,
    program: (n) =>
      `make "w form 1 ${n} 0 make "n 0
       until [emptyp :w] [if equalp first :w "| | [make "n :n + 1] make "w bf :w] print :n`,
    answer: (n) => n - 1,
  },
  {
    name: "ITEM of a word with an emoji",
    size: 200_000,
    program: (n) =>
      `make "w word "🐢 form 1 ${n} 0 make "n 0
       repeat count :w [if equalp item repcount :w "| | [make "n :n + 1]] print :n`,
    answer: (n) => n - 1,
  },
  {
    name: "ITEM of two Cyrillic words",
    size: 200_000,
    program: (n) =>
      `make "a " make "b " repeat ${n} [make "a word :a "ж make "b word :b "ж] make "n 0
       repeat ${n} [if equalp item repcount :a item repcount :b [make "n :n + 1]] print :n`,
    answer: (n) => n,
  },
  {
    name: "SUBSTRINGP and SPLIT, a...b...a",
    size: 500_000,
    program: (n) =>
      `make "part word form 1 ${n} 0 form 2 ${n} 0 make "whole form 3 ${4 * n} 0
       if not substringp :part :whole [print count split :part :whole]`,
    answer: () => 1,
  },
  {
    name: "recursion through a once local ABS",
    size: 100_000,
    program: (n) =>
      `to once\nlocal "abs\nend\nto depth :n\nif :n = 0 [output 0]\nonce
       output (abs -1) + depth :n - 1\nend\nprint depth ${n}`,
    answer: (n) => n,
  },
  {
    name: "QUEUE, then DEQUEUE",
    size: 400_000,
    program: (n) =>
      `make "q [] repeat ${n} [queue "q repcount]
       until [emptyp :q] [make "last dequeue "q] print :last`,
    answer: (n) => n,
  },
  {
    name: "one property list",
    size: 50_000,
    program: (n) =>
      `repeat ${n} [pprop "p word "k repcount 1] make "n 0
       repeat ${n} [make "n :n + gprop "p word "k repcount] print :n`,
    answer: (n) => n,
  },
  {
    name: "one long line",
    size: 300_000,
    program: (n) => `print count [${"word ".repeat(n)}]`,
    answer: (n) => n,
  },
  {
    name: "many procedures, each called",
    size: 2000,
    program: manyProcedures,
    answer: (n) => n,
  },
];

export const MEMORY_PROGRAMS: readonly Fixed[] = [
  { name: "50,000 procedures, each called", program: manyProcedures(50_000), answer: 50_000 },
  {
    name: "10 million tail calls",
    program: 'to down :n\nif :n = 0 [output "done]\noutput down :n - 1\nend\nprint down 10000000',
    answer: "done",
  },
  {
    name: "10 million mutual tail calls",
    program: 'to ping :n\nif :n = 0 [output "done]\noutput pong :n - 1\nend\n' +
      "to pong :m\noutput ping :m - 1\nend\nprint ping 10000000",
    answer: "done",
  },
  ...Object.entries({
    "MAKE and ERN": "make :name 1 ern :name",
    "PPROP and ERPL": "pprop :name 1 1 erpl :name",
    "DEFINE and ERASE": "define :name [[] []] run (list :name) erase :name",
  }).map(([pair, instructions]) => ({
    name: `3 million names, ${pair}`,
    program: `repeat 3000000 [make "name gensym ${instructions}] print "done`,
    answer: "done",
  })),
  {
    name: "a million nested calls",
    program: "to depth :n\nif :n = 0 [output 0]\noutput 1 + depth :n - 1\nend\nprint depth 1000000",
    answer: 1_000_000,
  },
  {
    name: "endless recursion, caught",
    program:
      'to dive :n\noutput 1 + dive :n + 1\nend\ncatch "error [print dive 0] print first error',
    answer: 2,
  },
  {
    name: "an endless list, caught",
    program: 'make "l [] catch "error [forever [make "l fput 1 :l]] print first error',
    answer: 1,
  },
];

export const PICTURE_PROGRAM: Fixed = {
  name: "a million segments to SVG",
  program: "repeat 1000000 [fd 7 rt remainder repcount 97] print heading",
  answer: 282,
  options: ["--picture", "million.svg"],
};
