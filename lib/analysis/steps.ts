/** A program as the checker's rules see it: the parser's trees, with the lists that they run. */
import type { Fault } from "../data/errors.ts";
import type { Value } from "../data/values.ts";
import { fold } from "../data/words.ts";
import { type Effect, Primitive } from "../machine/primitive.ts";
import type { Wants } from "../machine/evaluating/use.ts";
import type { Meaning, ProcedureName, Scope, VariableName } from "./names.ts";
import type { Span } from "./problems.ts";
import type { InstructionLine } from "./source.ts";

interface Located {
  readonly span: Span;
  /** Whether it may be an input to something before it whose number of inputs is not known. */
  isAdrift: boolean;
}

export interface ConstantStep extends Located {
  readonly kind: "constant";
  readonly value: Value;
  /** Whether it has been taken as code, or as the name of something. */
  isUsed: boolean;
}

export interface VariableStep extends Located {
  readonly kind: "variable";
  readonly text: string;
  readonly variable: VariableName;
}

/** `unclear`: the name means something, but how many inputs that takes is not known. */
export type CallKind = "call" | "setter" | "unknown" | "unclear";

/** Shared by the many calls that have none. */
const NO_BLOCKS: RunList[] = [];
const NO_INPUTS: Step[] = [];

export class CallStep implements Located {
  isAdrift = false;
  inputs = NO_INPUTS;
  blocks = NO_BLOCKS;
  /** The primitive that it is sure to call, if there is one. */
  readonly primitive: Primitive | undefined;
  /** The liberty that the parser took. */
  warning: string | undefined;
  /** For a name that is a template: its number of inputs, where that is known. */
  template: { readonly slots: number | undefined } | undefined;
  /** For a primitive that chooses a list: whether it is sure to run one. */
  isExhaustive = false;
  /** The ways in which the call itself can end, once flow.ts has been through it. */
  endings = 0;

  constructor(
    readonly kind: CallKind,
    readonly span: Span,
    readonly text: string,
    readonly name: ProcedureName | undefined,
    readonly meanings: readonly Meaning[],
  ) {
    const only = meanings.length === 1 ? meanings[0] : undefined;
    this.primitive = only instanceof Primitive ? only : undefined;
  }

  addBlock(wants: RunList["wants"], steps: RunList["steps"], isEvent = false): void {
    const block = { wants, steps, isEvent };
    if (this.blocks.length === 0) this.blocks = [block];
    else this.blocks.push(block);
  }
}

/** Code that could not be parsed. Without a fault, there is nothing to say of it that is sure. */
export interface GapStep extends Located {
  readonly kind: "gap";
  readonly fault: Fault | undefined;
}

export type Step = ConstantStep | VariableStep | CallStep | GapStep;

/** A list or template that a call runs. */
export interface RunList {
  /** `result`: whatever is wanted of the call. */
  readonly wants: Wants | "result";
  /** Undefined if it is computed. */
  readonly steps: readonly Step[] | undefined;
  /** Whether it is only put aside, to be run later. */
  readonly isEvent: boolean;
}

/** A name in code, as opposed to data. */
export interface Occurrence {
  readonly span: Span;
  readonly symbol: ProcedureName | VariableName;
  /** Whether this is where a procedure is defined, or where a variable is bound or made. */
  readonly defines: boolean;
}

export interface ParsedLine {
  readonly source: InstructionLine;
  readonly scope: Scope;
  steps: Step[];
  /** What it calls, even in an instruction that could not be parsed. */
  names: ProcedureName[];
  /** Undefined unless they have been asked for. */
  readonly occurrences: Occurrence[] | undefined;
  /** Whether some of it is nested too deeply to have been looked at. */
  isTooDeep: boolean;
}

export function isCall(step: Step): step is CallStep {
  return step instanceof CallStep;
}

export function primitiveOf(step: Step | undefined): Primitive | undefined {
  return step instanceof CallStep ? step.primitive : undefined;
}

export function effectOf(step: Step | undefined): Effect | undefined {
  return primitiveOf(step)?.options.effect;
}

/** The word that a step is sure to give, if there is one. */
export function wordOf(step: Step | undefined): string | undefined {
  return step?.kind === "constant" && typeof step.value !== "object" ? `${step.value}` : undefined;
}

/** The truth that a step is sure to give: the word TRUE or FALSE, or the primitive of that name. */
export function truthOf(step: Step): boolean | undefined {
  const word = fold(wordOf(step) ?? primitiveOf(step)?.names[0] ?? "");
  return word === "true" || word === "false" ? word === "true" : undefined;
}

/** Visits each step, and then its inputs and the lists that it runs. */
export function visit(steps: readonly Step[], visitor: (step: Step) => void): void {
  for (const step of steps) {
    visitor(step);
    if (!isCall(step)) continue;
    visit(step.inputs, visitor);
    for (const { steps } of step.blocks) if (steps !== undefined) visit(steps, visitor);
  }
}

/** Whether a step is CATCH "ERROR, or a CATCH whose tag is computed and so may be that. */
export function catchesErrors(step: CallStep): boolean {
  return effectOf(step) === "catches" &&
    /^error$/i.test(wordOf(step.inputs[0]) ?? "error");
}
