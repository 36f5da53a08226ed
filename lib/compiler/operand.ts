import { roomFor, type Value } from "../data/values.ts";

/**
 * What the compiler knows of a value. A `boolean` is held as a JavaScript boolean until someone
 * needs the word. A `maybe` can be `undefined`, and `nothing` is the result of a command.
 */
export type OperandType = "number" | "string" | "list" | "boolean" | "any" | "maybe" | "nothing";

/** A value in generated code: a constant or a variable, so it can be mentioned twice. */
export class Operand {
  constructor(
    readonly js: string,
    readonly type: OperandType,
    /** The value, if it is known now. */
    readonly literal?: Value,
    /** The number of the temporary that holds it, if one does. */
    readonly temp?: number,
  ) {}

  /** JavaScript for the value as Logo data. */
  toString(): string {
    return this.type === "boolean" ? `(${this.js} ? "true" : "false")` : this.js;
  }

  withType(type: OperandType): Operand {
    return new Operand(this.js, type, this.literal, this.temp);
  }
}

export const NOTHING: Operand = new Operand("undefined", "nothing");

/** The variable in which calls leave their result. The next step may overwrite it. */
export const RESULT: Operand = new Operand("r", "maybe");

/** `value` is the answer whenever every test in `when` passes. Tests may use `r` as scratch. */
export interface Shortcut {
  readonly when: readonly (string | boolean)[];
  readonly value: string;
}

function hasType(operand: Operand, type: OperandType, test: string): string | boolean {
  return operand.type === "any" ? test : operand.type === type;
}

export function isNumber(operand: Operand): string | boolean {
  return hasType(operand, "number", `typeof ${operand} === "number"`);
}

export function isString(operand: Operand): string | boolean {
  return hasType(operand, "string", `typeof ${operand} === "string"`);
}

/** For a string. See the function of this name in words.ts. */
export function lengthOf(operand: Operand): string {
  return typeof operand.literal === "string"
    ? `${operand.literal.length}`
    : `("" + ${operand}).length`;
}

/** Tests for a list, array or table. Unlike `instanceof`, this needs no call in unoptimised code. */
function isContainer(operand: Operand): string | boolean {
  return operand.type === "list" || (operand.type === "any" && `typeof ${operand} === "object"`);
}

/** A part of a list that is not empty. */
export function field(operand: Operand, name: "first" | "rest"): Shortcut {
  return { when: [isContainer(operand), `(r = ${operand}?.${name}) !== undefined`], value: "r" };
}

export function testIsList(operand: Operand): string | boolean {
  if (operand.type !== "any") return operand.type === "list";
  return `${isContainer(operand)} && (${operand} === null || ${operand}.first !== undefined)`;
}

export function isArray(operand: Operand): string | boolean {
  return operand.type === "any" && `${isContainer(operand)} && ${operand}?.items !== undefined`;
}

/** What the first `count` operands held when compiled code stopped with these temporaries. */
export function valuesOf(
  operands: readonly Operand[],
  temps: readonly unknown[],
  count = operands.length,
): Value[] {
  const values = roomFor(count);
  for (let index = 0; index < count; index++) {
    const { temp, literal } = operands[index];
    const value = temp === undefined ? literal : temps[temp];
    values[index] = typeof value === "boolean" ? `${value}` : value as Value;
  }
  return values;
}
