/** Compiles trees and lists, following the walker step for step. */
import { type List, LogoArray } from "../data/values.ts";
import { Instruction } from "../machine/evaluating/blocks.ts";
import { ListFrame, useOf } from "../machine/evaluating/instructions.ts";
import { type Accessor, type Call, type Node, stillHolds } from "../machine/evaluating/names.ts";
import { prepareAhead } from "../machine/evaluating/parsing.ts";
import type { Use } from "../machine/evaluating/use.ts";
import {
  copyArray,
  InputsFrame,
  inputUseOf,
  ResultFrame,
  startFrame,
} from "../machine/evaluating/walker.ts";
import { lineStartedBy } from "../machine/watching.ts";
import { type Compiler, MOST_NODES, TooBig } from "./compiler.ts";
import { NOTHING, type Operand, RESULT, valuesOf } from "./operand.ts";
import type { FrameState } from "./sites.ts";

const MOST_NESTING = 100;

/** Compiles an expression. A result that is not a constant ends up in the first free temporary. */
function compileExpression(c: Compiler, node: Node, use: Use): Operand {
  if (++c.nodes > MOST_NODES || ++c.nesting > MOST_NESTING) throw new TooBig();
  const firstFree = c.code.tempsInUse;
  const result = compileNode(c, node, use);
  c.nesting--;
  c.code.tempsInUse = firstFree;
  const isTransient = result.js === RESULT.js || (result.temp ?? -1) >= firstFree;
  return isTransient ? c.code.keep(result.js, result.type) : result;
}

function compileNode(c: Compiler, node: Node, use: Use): Operand {
  const { m, code } = c;
  const checked = (operand: Operand): Operand =>
    c.within(
      (_, base) => new ResultFrame(m, node, use, base),
      () => c.deliver(operand, use),
    );
  const walkIf = (test: string, isProvisional = false): void =>
    c.within(
      (_, base) => startFrame(m, node, use, base),
      () => c.deoptimiseIf(test, undefined, { isProvisional }),
    );
  switch (node.kind) {
    case "constant": {
      const literal = code.literal(node.value);
      if (!(node.value instanceof LogoArray)) return checked(literal);
      return checked(code.keep(`${code.constant(copyArray, "copy")}(${literal})`));
    }
    case "variable":
    case "getter": {
      const cell = node.kind === "variable" ? node.symbol : node.variable;
      const input = c.inputs.tempFor(cell);
      if (input !== undefined) return checked(code.keep(input.js));
      const value = code.keep(`${code.constant(cell, "cell")}.value`);
      walkIf(`${value} === undefined`);
      return checked(value);
    }
    case "setter":
      code.line(
        `${code.constant(node.variable, "cell")}.value = ${compileInputs(c, node, use)[0]};`,
      );
      return checked(NOTHING);
    case "call": {
      if (m.warnings.mustWarn(node)) walkIf("true", true);
      const firstFree = code.tempsInUse;
      return c.call(node, compileInputs(c, node, use), use, firstFree);
    }
    default:
      walkIf("true");
      return c.unreached(use);
  }
}

function compileInputs(c: Compiler, node: Call | Accessor, use: Use): Operand[] {
  const { m } = c;
  const inputUse = inputUseOf(node, use);
  const operands: Operand[] = [];
  for (const [index, input] of node.inputs.entries()) {
    operands.push(c.within(
      (temps, base) => new InputsFrame(m, node, valuesOf(operands, temps, index), index, use, base),
      () => compileExpression(c, input, inputUse),
    ));
  }
  return operands;
}

export function compileList(c: Compiler, list: List, use: Use): Operand {
  const { m, code } = c;
  const from = (next: Instruction): FrameState["frame"] => (_, base) =>
    new ListFrame(m, next, use, base);
  c.membersOf(list);
  for (let instruction = new Instruction(undefined, list);;) {
    const walkIf = (test: string): void =>
      c.within(from(instruction), () => c.deoptimiseIf(test, undefined, { isProvisional: true }));
    if (!prepareAhead(m, instruction, use)) {
      walkIf("true");
      return c.unreached(use);
    }
    const { node, next, assumptions } = instruction;
    if (assumptions !== undefined) {
      c.inputs.bind();
      walkIf(
        `!${code.constant(stillHolds, "holds")}(m, ${code.constant(assumptions, "assumed")})`,
      );
    }
    if (node === undefined) return NOTHING;
    const line = m.watching.isOn ? lineStartedBy(instruction) : undefined;
    if (line !== undefined) c.probe(m.watching.probesForLine(line));
    if (next === undefined) return compileExpression(c, node, use);
    c.within(from(next), () => compileExpression(c, node, useOf(instruction, use)));
    instruction = next;
  }
}
