/** A sentence, or a comment in another language's style, is one mistake however many words it has. */
import type { Problem } from "./problems.ts";
import type { SourceFile } from "./source.ts";

const FOREIGN_COMMENT = /^(#|\/[/*])/;

/** How many of one line's problems are worth reporting. They are in the order of the text. */
function worthReporting(text: string, problems: readonly Problem[]): number {
  const comment = problems.findIndex(({ span }) => FOREIGN_COMMENT.test(text.slice(span.column)));
  if (comment >= 0) return comment + 1;
  const unknown = problems.filter(({ code }) => code === "unknown-procedure");
  const isProse = unknown.some(({ span }, index) =>
    unknown[index + 1]?.span.column === span.end + 1 && text[span.end] === " "
  );
  return isProse ? problems.indexOf(unknown[0]) + 1 : problems.length;
}

/** Each finding has its whole line, which may be the whole of a huge file. */
const MOST_IN_A_LINE = 100;

export function withoutProse({ texts }: SourceFile, problems: readonly Problem[]): Problem[] {
  const byLine = new Map<number, Problem[]>();
  for (const problem of problems) {
    const inLine = byLine.get(problem.span.line) ?? [];
    if (inLine.length < MOST_IN_A_LINE) inLine.push(problem);
    byLine.set(problem.span.line, inLine);
  }
  return [...byLine].flatMap(([line, all]) => all.slice(0, worthReporting(texts[line], all)));
}
