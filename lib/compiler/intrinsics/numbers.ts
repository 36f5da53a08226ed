/** Arithmetic on inputs that are JavaScript numbers already. */
import { isNumber, type Operand, type Shortcut } from "../operand.ts";
import type { Intrinsic, Intrinsics } from "./intrinsic.ts";

/** Adding a number below this to a finite one cannot overflow. */
const SAFE_TO_ADD = 1e200;

function infix(operator: string): Intrinsic {
  const inline = (inputs: readonly Operand[]): Shortcut => {
    const result = inputs.join(` ${operator} `);
    const numbers = inputs.map(isNumber);
    const hasSmall = inputs.length === 2 &&
      inputs.some(({ literal }) => typeof literal === "number" && Math.abs(literal) < SAFE_TO_ADD);
    if ("+-".includes(operator) && hasSmall) return { when: numbers, value: result };
    // Only an infinity or NaN minus itself is not 0.
    return { when: [...numbers, `(r = ${result}) - r === 0`], value: "r" };
  };
  return { inline };
}

function comparison(operator: string): Intrinsic {
  return {
    inline: ([a, b]) => ({ when: [isNumber(a), isNumber(b)], value: `${a} ${operator} ${b}` }),
  };
}

export const NUMBERS: Intrinsics = {
  sum: infix("+"),
  difference: infix("-"),
  product: infix("*"),
  quotient: infix("/"),
  remainder: infix("%"),
  int: { inline: ([number]) => ({ when: [isNumber(number)], value: `Math.trunc(${number})` }) },
  lessp: comparison("<"),
  greaterp: comparison(">"),
  lessequalp: comparison("<="),
  greaterequalp: comparison(">="),
};
