/** CASE, COND, AND, OR and NOT. */
import {
  chooseByTest,
  ignoringCase,
  isElse,
  runChosen,
  toClause,
} from "../../../primitives/control/choices.ts";
import { nearRest } from "../../../primitives/data/predicates.ts";
import { junction, type Truth } from "../../../primitives/numbers/logic.ts";
import { Cons, isEmpty, type List, type Value } from "../../data/values.ts";
import type { Use } from "../../machine/evaluating/use.ts";
import type { Machine } from "../../machine/machine.ts";
import type { Compiler, WalkerContinuation } from "../compiler.ts";
import { NOTHING, type Operand } from "../operand.ts";
import { holds } from "./control.ts";
import type { Intrinsics } from "./intrinsic.ts";

/** `selects` gives JavaScript for whether the clause at the start of some clauses is chosen. */
function compileClauses(
  c: Compiler,
  { literal }: Operand,
  use: Use,
  selects: (clause: Cons, later: List) => string,
): Operand | undefined {
  const { code } = c;
  if (
    !(literal instanceof Cons) || !c.membersOf(literal).every((clause) => clause instanceof Cons)
  ) return undefined;
  return c.choice(use, (finish) =>
    code.labelled("", (leave) => {
      for (let cell: List = literal; cell !== null; cell = cell.rest) {
        const clause = toClause(cell.first);
        c.membersOf(clause);
        code.when(isElse(clause.first) ? "true" : selects(clause, cell.rest), () => {
          finish(c.run(code.literal(clause.rest), use));
          code.line(leave);
        });
      }
      finish(NOTHING);
    }));
}

/** Undefined if finding out would take long. */
function isAmong(m: Machine, value: Value, choices: Value): boolean | undefined {
  const rest = nearRest(ignoringCase(m), value, choices);
  return rest === undefined ? rest : !isEmpty(rest);
}

function compileCase(
  c: Compiler,
  [value, clauses]: readonly Operand[],
  use: Use,
): Operand | undefined {
  const { code } = c;
  return compileClauses(
    c,
    clauses,
    use,
    ({ first }) => {
      c.walkCallIf(
        `(r = ${code.constant(isAmong, "isAmong")}(m, ${value}, ${
          code.literal(first)
        })) === undefined`,
      );
      return "r";
    },
  );
}

function compileCond(c: Compiler, [clauses]: readonly Operand[], use: Use): Operand | undefined {
  return compileClauses(c, clauses, use, ({ first, rest }, later) => {
    const afterTest: WalkerContinuation = (caller, result) =>
      caller.after(
        caller.truthOf(result),
        (truth) =>
          truth === "true"
            ? caller.runInPlace(rest)
            : runChosen(caller, chooseByTest(caller, later)),
      );
    return c.continuing(afterTest, [], () => c.truth(c.run(c.code.literal(first), c.resultUse)));
  });
}

function compileJunction(c: Compiler, start: Truth, inputs: readonly Operand[]): Operand {
  if (inputs.some(({ type }) => type === "list")) c.inputs.bind();
  const answer = c.code.keep(start, "boolean");
  c.code.labelled("", (leave) => {
    for (const [index, input] of inputs.entries()) {
      const afterList: WalkerContinuation = (caller, result, values) =>
        caller.after(
          caller.truthOf(result),
          (truth) => truth === start ? junction(caller, start, values, index + 1) : truth,
        );
      const truth = input.type === "list"
        ? c.continuing(afterList, inputs, () => c.truth(c.run(input, c.resultUse)))
        : c.continuing(
          (caller, _, values) => junction(caller, start, values, index),
          inputs,
          () => c.truth(input),
        );
      c.code.line(`if ((${answer.js} = ${truth}) !== ${start}) ${leave}`);
    }
  });
  return answer;
}

export const CHOICES: Intrinsics = {
  case: { compile: compileCase },
  cond: { compile: compileCond },
  and: { compile: (c, inputs) => compileJunction(c, "true", inputs) },
  or: { compile: (c, inputs) => compileJunction(c, "false", inputs) },
  not: {
    compile: (c, [condition]) =>
      condition.type === "list" ? undefined : c.code.keep(`!${holds(c, condition)}`, "boolean"),
  },
};
