/** How a primitive is called, worked out from its declaration, for HELP and the reference page. */
import type { Primitive } from "../machine/primitive.ts";
import { PRECEDENCE } from "../syntax/operators.ts";

/** The inputs of a call without parentheses. */
export function usualInputs({ inputs, arity, options }: Primitive): string[] {
  const declared = inputs.split(" ").filter((input) => input !== "");
  if (options.syntax === "title") return declared;
  let spare = arity.usual - arity.least;
  return declared.flatMap((input) => {
    if (input.endsWith("?")) return spare-- > 0 ? [input.slice(0, -1)] : [];
    if (!input.endsWith("...")) return [input];
    const name = input.replace(/s?\.\.\.$/, "");
    return spare === 1 ? [name] : Array.from({ length: spare }, (_, index) => name + (index + 1));
  });
}

export function usageLine(primitive: Primitive, name: string): string {
  const usual = usualInputs(primitive);
  return PRECEDENCE.has(name) ? usual.join(` ${name} `) : [name.toUpperCase(), ...usual].join(" ");
}

/** A line for each name, and one for each other number of inputs that it takes. */
export function usageLines(primitive: Primitive): string[] {
  const { names, arity, options } = primitive;
  const lines = names.map((name) => usageLine(primitive, name));
  const declared = primitive.inputs.split(" ");
  const parenthesized = (inputs: string[]): number =>
    lines.push(`(${[names[0].toUpperCase(), ...inputs].join(" ").replace(/\b\?/g, "")})`);
  if (options.syntax === "title") return lines;
  if (arity.most > arity.usual) parenthesized(declared);
  else if (arity.least < arity.usual) parenthesized(declared.slice(0, arity.least));
  return lines;
}
