/** Compiles a template that is written in a call, as machine/templates.ts would apply it. */
import { Cons, isList, isWord } from "../data/values.ts";
import type { Running } from "../machine/evaluating/names.ts";
import type { Use } from "../machine/evaluating/use.ts";
import { countFault } from "../machine/evaluating/walker.ts";
import { callOf } from "../syntax/tree.ts";
import { inputName } from "../workspace/signature.ts";
import type { CompiledScope, Compiler } from "./compiler.ts";
import type { Operand } from "./operand.ts";

/**
 * Opens a scope for all the rounds of a loop. `slots` is JavaScript for the array that holds the
 * inputs in every round.
 */
export type InPlace = (slots: string) => OpenTemplate;

export interface OpenTemplate extends CompiledScope {
  /** For use within `around`. The use is not a tail's. */
  apply(inputs: readonly Operand[], use: Use): Operand;
}

function named(c: Compiler, text: string, count: number): InPlace | undefined {
  const symbol = c.m.parsing.lexicon.symbolOf(text);
  const { entry } = symbol;
  const { definition } = entry;
  c.m.parsing.names.onLookUp?.(entry);
  if (definition === undefined || entry.mayHaveFile || definition.syntax === "title") {
    return undefined;
  }
  if (countFault(definition.arity, count, text) !== undefined) return undefined;
  const call = callOf<Running>({ text, symbol, place: c.current.node.place }, definition, []);
  return () => ({
    around: (write) => write(),
    close: () => {},
    apply(inputs, use): Operand {
      const result = c.call(call, inputs, use, c.code.tempsInUse);
      return result.js === "r" ? c.code.keep("r", result.type) : result;
    },
  });
}

function withSlots(c: Compiler, template: Operand): InPlace {
  return (slots) => ({
    ...c.openScope(() => c.code.line(`variables.push(m.control.slots, ${slots});`)),
    apply(inputs, use): Operand {
      const outer = c.slots;
      c.slots = inputs;
      const result = c.run(template, use.scoped);
      c.slots = outer;
      return result;
    },
  });
}

function withNames(c: Compiler, names: readonly string[], body: Cons): InPlace {
  const { code } = c;
  const cells = names.map((name) => c.cell(name));
  return () => ({
    ...c.openScope(() => cells.forEach((cell) => code.line(`variables.push(${cell}, null);`))),
    apply(inputs, use): Operand {
      cells.forEach((cell, index) => code.line(`${cell}.value = ${inputs[index]};`));
      return c.run(code.literal(body), use.scoped);
    },
  });
}

/** Undefined if the template is not known, or is better left to the walker. */
export function templateInPlace(
  c: Compiler,
  template: Operand,
  count: number,
): InPlace | undefined {
  const { literal } = template;
  if (isWord(literal)) return typeof literal === "string" ? named(c, literal, count) : undefined;
  if (!(literal instanceof Cons)) return undefined;
  const members = c.membersOf(literal);
  if (!isList(literal.first) || literal.rest === null) return withSlots(c, template);
  const names = c.membersOf(literal.first).map(inputName);
  const isNamed = names.every((name) => name !== undefined);
  if (
    members.every(isList) || !isNamed || new Set(names).size !== count || names.length !== count
  ) return undefined;
  return withNames(c, names, literal.rest);
}
