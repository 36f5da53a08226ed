import { decimalSum } from "../../lib/formats/decimals.ts";
import type { Value } from "../../lib/data/values.ts";
import type { Work } from "../../lib/data/work.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { ADDITION, type Family, variadicOperation } from "../declare.ts";

function* adding(m: Machine, numbers: readonly Value[]): Work<Value> {
  let total: Value = 0;
  for (const number of numbers) {
    total = decimalSum(total, number);
    if (--m.fuel < 0) yield;
  }
  return total;
}

export const decimals: Family = {
  title: "Exact sums",
  ignoresVariables: true,
  primitives: [
    variadicOperation(
      "decimal.sum",
      "numbers...",
      `Like SUM, but adds the decimal digits exactly, however many there are. Use it for money.
      ? print decimal.sum 100.10 -100
      0.1`,
      (m, numbers) =>
        numbers.length === 2 ? decimalSum(numbers[0], numbers[1]) : m.perform(adding(m, numbers)),
      { ...ADDITION, usual: 2 },
    ),
  ],
};
