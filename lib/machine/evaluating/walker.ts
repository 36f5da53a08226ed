/**
 * The walker: runs trees as they are. It is the definition of the language.
 *
 * Its functions call each other natively, and never throw. Where one gets the signal back, it saves
 * a frame that says what it had left to do (see machine.ts). Compiled code that stops is turned into
 * these same frames, unless it has a reentry for that place (see compiler/unit.ts).
 *
 * Closures are made in functions of their own, since one anywhere in a hot function has V8 allocate
 * room for its variables on every call.
 */
import {
  didNotOutput,
  type Fault,
  notEnoughInputs,
  noValue,
  tooManyInputs,
  unknownProcedure,
  unusedValue,
} from "../../data/errors.ts";
import { LogoArray, roomFor, type Value } from "../../data/values.ts";
import type { Arity } from "../../syntax/tree.ts";
import type { Machine } from "../machine.ts";
import type { Primitive } from "../primitive.ts";
import { Procedure } from "../procedure.ts";
import type { Code } from "../tiers/tiers.ts";
import { TOP_LEVEL } from "../../workspace/variables.ts";
import type { CallWrapper } from "../watching.ts";
import { callProcedure, enter } from "./calls.ts";
import {
  CALL_DEPTH,
  EXIT,
  type Frame,
  type Mention,
  type Outcome,
  ROUTINE_DEPTH,
  SIGNAL,
} from "./frames.ts";
import { runList } from "./instructions.ts";
import type { Accessor, Call, Node } from "./names.ts";
import { Caller, startRoutine } from "./routines.ts";
import type { Use } from "./use.ts";

function mentionOf(node: Node): Mention {
  return "text" in node ? node : { text: "", place: node.place };
}

/** Has only to check a result against its use. */
export class ResultFrame implements Frame {
  /** `inputs` are those of a primitive that is running, and may be tried again with one replaced. */
  constructor(
    readonly m: Machine,
    readonly node: Node,
    readonly use: Use,
    readonly base: number,
    readonly inputs?: Value[],
    readonly isTailCall = false,
  ) {}

  get call(): Mention {
    return mentionOf(this.node);
  }

  get held(): unknown {
    return this.inputs;
  }

  resume(result: Value | undefined): Outcome {
    return deliver(this.m, this.node, result, this.use, this.base);
  }

  repair(fault: Fault, value: Value): Frame | undefined {
    const { m, node, use, base, inputs } = this;
    if (fault.details.lacksValue) return { resume: () => this.resume(value) };
    const index = fault.code === 7 ? inputs?.indexOf(fault.details.datum ?? null) ?? -1 : -1;
    if (inputs === undefined || index < 0 || node.kind !== "call") return undefined;
    return { resume: (_, depth) => perform(m, node, inputs.with(index, value), use, depth, base) };
  }
}

/** Goes on with a call's inputs, at this index. With `awaits`, that input's value is on its way. */
export class InputsFrame implements Frame {
  constructor(
    readonly m: Machine,
    readonly node: Call | Accessor,
    readonly held: Value[],
    readonly from: number,
    readonly use: Use,
    readonly base: number,
    readonly awaits = true,
  ) {}

  resume(result: Value | undefined, depth: number): Outcome {
    let { from } = this;
    // Only .MAYBEOUTPUT gets no value, and it takes that.
    if (this.awaits) this.held[from++] = result as Value;
    return gather(this.m, this.node, this.held, from, this.use, depth, this.base);
  }
}

/** Has yet to start on an expression. */
export function startFrame(m: Machine, node: Node, use: Use, base: number): Frame {
  return { resume: (_, depth) => evaluate(m, node, use, depth, base) };
}

function raise(m: Machine, fault: Fault, node: Node, use: Use, base: number): Outcome {
  m.fail(fault);
  return m.suspendIn(new ResultFrame(m, node, use, base));
}

/** Checks a result against its use. */
export function deliver(
  m: Machine,
  node: Node,
  result: Value | undefined,
  use: Use,
  base: number,
): Outcome {
  if (result === undefined) {
    if (use.wants !== "value") return result;
    return raise(m, didNotOutput(mentionOf(node).text, use.consumer), node, use, base);
  }
  if (use.wants !== "nothing") return m.wording.hasKeywords ? spoken(m, node, result) : result;
  const fromProcedure = node.kind === "call" && node.definition instanceof Procedure;
  return raise(m, unusedValue(result, fromProcedure), node, use, base);
}

function spoken(m: Machine, node: Node, result: Value): Value {
  const isKeyword = node.kind === "call" && !(node.definition instanceof Procedure) &&
    node.definition.outputsKeyword;
  return isKeyword && typeof result === "string" ? m.spoken(result) : result;
}

/** An array that is written in an instruction is made anew each time. */
export function copyArray(array: LogoArray): LogoArray {
  return new LogoArray(array.items.slice(), array.origin);
}

export function evaluate(m: Machine, node: Node, use: Use, depth: number, base: number): Outcome {
  switch (node.kind) {
    case "call":
      if (node.warning !== undefined && m.warnings.warn(node) === SIGNAL) {
        return m.suspendIn(new InputsFrame(m, node, [], 0, use, base, false));
      }
      return gather(m, node, roomFor(node.inputs.length), 0, use, depth, base);
    case "constant": {
      const { value } = node;
      return deliver(m, node, value instanceof LogoArray ? copyArray(value) : value, use, base);
    }
    case "variable": {
      const { value } = node.symbol;
      if (value === undefined) return raise(m, noValue(node.text, true), node, use, base);
      return deliver(m, node, value, use, base);
    }
    case "setter":
      return gather(m, node, [], 0, use, depth, base);
    case "getter":
    case "unknown": {
      const value = node.kind === "getter" ? node.variable.value : undefined;
      if (value !== undefined) return deliver(m, node, value, use, base);
      const inputTo = use.wants === "value" ? use.consumer : undefined;
      return raise(
        m,
        unknownProcedure(node.text, 13, { inputTo, lacksValue: true }),
        node,
        use,
        base,
      );
    }
    case "mistake":
      return raise(m, node.fault, node, use, base);
  }
}

/** The use of a call's inputs. */
export function inputUseOf(node: Call | Accessor, use: Use): Use {
  const outputs = node.kind === "call" ? node.definition.outputs : undefined;
  const { inputUse } = node.symbol;
  return outputs === undefined ? inputUse : inputUse.asOutput(outputs, use.mayEnd);
}

/** Evaluates a call's inputs, from this index on, and then makes the call. */
function gather(
  m: Machine,
  node: Call | Accessor,
  values: Value[],
  from: number,
  use: Use,
  outer: number,
  base: number,
): Outcome {
  const depth = outer + CALL_DEPTH;
  if (depth > m.mostDepth) {
    m.unwind();
    return m.suspendIn(new InputsFrame(m, node, values, from, use, base, false));
  }
  const { inputs } = node;
  for (let index = from; index < inputs.length; index++) {
    const input = inputs[index];
    let value: Outcome;
    const { kind } = input;
    if (kind === "variable") value = input.symbol.value;
    else if (kind === "constant" && !(input.value instanceof LogoArray)) value = input.value;
    if (value === undefined) {
      const inputUse = inputUseOf(node, use);
      // Returning through fewer native frames is a tenth quicker, in deep recursion.
      value = kind === "call" && input.warning === undefined
        ? gather(m, input, roomFor(input.inputs.length), 0, inputUse, depth, base)
        : evaluate(m, input, inputUse, depth, base);
      if (value === SIGNAL) return m.suspendIn(new InputsFrame(m, node, values, index, use, base));
    }
    values[index] = value as Value;
  }
  if (node.kind === "call") {
    const { definition } = node;
    return definition instanceof Procedure
      ? performProcedure(m, node, definition, values, use, depth, base)
      : perform(m, node, values, use, depth, base);
  }
  m.assign(node.variable, values[0]);
  return finish(m, node, m.needsAttention ? m.attend(undefined) : undefined, use, base);
}

function finish(
  m: Machine,
  node: Node,
  outcome: Outcome,
  use: Use,
  base: number,
  inputs?: Value[],
): Outcome {
  if (outcome !== SIGNAL) return deliver(m, node, outcome, use, base);
  return m.event === EXIT ? SIGNAL : m.suspendIn(new ResultFrame(m, node, use, base, inputs));
}

/** Makes a call whose inputs are known, and checks its result. */
export function perform(
  m: Machine,
  node: Call,
  inputs: Value[],
  use: Use,
  depth: number,
  base: number,
): Outcome {
  const { definition } = node;
  if (definition instanceof Procedure) {
    return performProcedure(m, node, definition, inputs, use, depth, base);
  }
  // Where the procedure may end, there is nothing for OUTPUT to check.
  if (definition.outputs !== undefined && use.mayEnd) return m.exit(inputs[0]);
  const { wrapper } = node.symbol.entry;
  const outcome = wrapper !== undefined && !definition.options.isControl
    ? wrapped(m, wrapper, node, definition, inputs, use.scoped, depth, base)
    : runPrimitive(m, node, definition, inputs, use, depth, base);
  return finish(m, node, outcome, use, base, inputs);
}

function wrapped(
  m: Machine,
  wrapper: CallWrapper,
  node: Call,
  definition: Procedure | Primitive,
  inputs: Value[],
  use: Use,
  depth: number,
  base: number,
): Outcome {
  const caller = new Caller(m, depth + ROUTINE_DEPTH, TOP_LEVEL);
  const call = (): Outcome =>
    definition instanceof Procedure
      ? callProcedure(m, definition, inputs, caller.depth, m.variables.top)
      : runPrimitive(m, node, definition, inputs, use, caller.depth, base);
  return startRoutine(caller, wrapper.wrap(node.symbol.entry.key, inputs, call));
}

/** The same as `run(first, ...inputs)`, which V8 is slower at. */
function spread<First, Result>(
  run: (first: First, ...inputs: Value[]) => Result,
  first: First,
  inputs: readonly Value[],
): Result {
  const { length } = inputs;
  if (length === 2) return run(first, inputs[0], inputs[1]);
  if (length === 1) return run(first, inputs[0]);
  if (length === 3) return run(first, inputs[0], inputs[1], inputs[2]);
  return length === 0 ? run(first) : run(first, ...inputs);
}

function runPrimitive(
  m: Machine,
  node: Call,
  { body }: Primitive,
  inputs: Value[],
  use: Use,
  depth: number,
  base: number,
): Outcome {
  let outcome: Outcome;
  try {
    if (body.kind === "fixed" || body.kind === "variadic") {
      const result = body.kind === "variadic" ? body.run(m, inputs) : spread(body.run, m, inputs);
      if (typeof result === "symbol") return SIGNAL;
      if (typeof result === "boolean") outcome = result ? "true" : "false";
      else outcome = result as Value | undefined;
      if (body.yields === "nothing") outcome = undefined;
    } else {
      const caller = new Caller(m, depth + ROUTINE_DEPTH, base, node, use);
      if (body.kind === "form") outcome = spread(body.run, caller, inputs);
      else if (body.kind === "variadic form") outcome = body.run(caller, inputs);
      else outcome = startRoutine(caller, spread(body.run, caller, inputs));
    }
  } catch (error) {
    return m.fail(error);
  }
  return m.needsAttention && outcome !== SIGNAL ? m.attend(outcome) : outcome;
}

/** Undefined if a procedure can take this many inputs. */
export function countFault(arity: Arity, count: number, name: Value): Fault | undefined {
  if (count < arity.least) return notEnoughInputs(name);
  return count > arity.most ? tooManyInputs(name) : undefined;
}

function performProcedure(
  m: Machine,
  node: Call,
  parsed: Procedure,
  inputs: Value[],
  use: Use,
  depth: number,
  base: number,
): Outcome {
  let procedure = parsed;
  const { entry } = parsed;
  if (entry !== undefined && entry.definition !== parsed) {
    // The name has been given another meaning since this instruction was parsed.
    const current = entry.procedure;
    if (current === undefined) return raise(m, unknownProcedure(entry.key, 13), node, use, base);
    const fault = countFault(current.arity, inputs.length, entry.key);
    if (fault !== undefined) return raise(m, fault, node, use, base);
    procedure = current;
  }
  const wrapper = entry?.wrapper;
  const isTailCall = use.isTail && wrapper === undefined && !procedure.isMacro;
  const start = isTailCall ? base : m.variables.top;
  let outcome: Outcome;
  if (wrapper !== undefined) {
    outcome = wrapped(m, wrapper, node, procedure, inputs, use, depth, base);
  } else if (entry?.linkedInputs === inputs.length) {
    outcome = enter(entry.code as Code, inputs, depth + 1, start);
  } else outcome = callProcedure(m, procedure, inputs, depth, start);
  if (procedure.isMacro) outcome = expand(m, node, outcome, use, depth, base);
  if (outcome !== SIGNAL) return deliver(m, node, outcome, use, base);
  return m.suspendIn(new ResultFrame(m, node, use, base, undefined, isTailCall));
}

function expand(
  m: Machine,
  node: Call,
  expansion: Outcome,
  use: Use,
  depth: number,
  base: number,
): Outcome {
  if (expansion === SIGNAL) return resumeWithExpansion(m, node, use, base);
  return runList(m, node, expansion ?? null, use, depth + ROUTINE_DEPTH, base);
}

function resumeWithExpansion(m: Machine, node: Call, use: Use, base: number): Outcome {
  return m.suspendIn({ resume: (list, depth) => expand(m, node, list, use, depth, base) });
}

/** Makes a call as one step of the program. */
export function performAsStep(
  m: Machine,
  call: Call,
  inputs: Value[],
  use: Use,
  depth: number,
  base: number,
): Outcome {
  if ((--m.fuel < 0 || depth > m.mostDepth) && m.poll(depth)) {
    return m.suspendIn(new InputsFrame(m, call, inputs, inputs.length, use, base, false));
  }
  return perform(m, call, inputs, use, depth, base);
}
