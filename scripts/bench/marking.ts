/** A class for `logo --test`, with known mistakes so that the marks can be checked. */

export const PROGRAMS = 200;
export const TESTS = 20;

const ANSWER = `to double :n
output 2 * :n
end
to fib :n
if :n < 2 [output :n]
output (fib :n - 1) + fib :n - 2
end
to greet
type [Name?]
print sentence "Hello readword
end
to polygon :sides
repeat :sides [forward 400 / :sides right 360 / :sides]
end
to tree :size
if :size < 4 [stop]
forward :size left 25 tree :size * 0.7 right 50 tree :size * 0.7 left 25 back :size
end
`;

/** Each procedure has four tests. */
const CHECKS: readonly string[] = [1, 2, 3, 4].flatMap((n) => [
  `? print double ${n}\n${2 * n}`,
  `? print fib ${5 * n}\n${[5, 55, 610, 6765][n - 1]}`,
  `? greet\nName?Sam ${n}\nHello Sam ${n}`,
  `? polygon ${[3, 5, 36, 360][n - 1]}`,
  `? tree ${20 * n}`,
]);

/** Pairs of a program and the number of tests that it passes. */
const KINDS: readonly [string, number][] = [
  [ANSWER, 20],
  [`${ANSWER}greet\ntree 50\nprint duoble 4\nbye\n`, 20],
  [`${ANSWER}forever [polygon 5 wait 10]\n`, 20],
  [ANSWER.replace("forward 400 / :sides", "repeat 2 [forward 200 / :sides]"), 20],
  [ANSWER.replace("forward :size", "repeat 2 [forward :size / 2]"), 20],
  [ANSWER.replace("if :n < 2 [output :n]\n", ""), 16],
  [ANSWER.replace("if :size < 4 [stop]\n", ""), 16],
  [ANSWER.replace("output 2 * :n", "forever []"), 16],
  [ANSWER.replace("right 50", "right 40"), 16],
  [ANSWER.replace('"Hello', '"Hi').replace("2 * :n", "2 + :n"), 13],
];

/** The files by name, the command's arguments, and what it prints. */
export function markedClass(): [Map<string, string>, string[], string] {
  const kinds = Array.from({ length: PROGRAMS }, (_, index) => KINDS[index % KINDS.length]);
  const names = kinds.map((_, index) => `student${index}.lg`);
  const files = new Map([
    ["answer.lg", ANSWER],
    ["checks.txt", CHECKS.map((text, index) => `? ; test ${index + 1}\n${text}\n`).join("")],
    ...kinds.map(([text], index): [string, string] => [names[index], text]),
  ]);
  const lines = kinds.map(([, passed], index) => `${names[index]}: passed ${passed} of ${TESTS}\n`);
  const perfect = kinds.filter(([, passed]) => passed === TESTS).length;
  return [
    files,
    ["--test", "checks.txt", "--model", "answer.lg", "--report", "marks", ...names],
    `${lines.join("")}\n${perfect} of ${PROGRAMS} programs passed every test.\n`,
  ];
}
