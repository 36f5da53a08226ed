/** Calls of procedures written in Logo: binding the inputs, going through the lines, and leaving. */
import { badExpansion, Fault, unusableInput } from "../../data/errors.ts";
import { stepsForItems } from "../../data/limits.ts";
import { Cons, isList, listOf, roomFor, type Value } from "../../data/values.ts";
import type { SourceLine } from "../../syntax/places.ts";
import { type Cell, FEW_CELLS } from "../../workspace/variables.ts";
import type { Machine } from "../machine.ts";
import type { Procedure } from "../procedure.ts";
import type { Code } from "../tiers/tiers.ts";
import {
  type Activation,
  CALL_DEPTH,
  type Event,
  EXIT,
  type Mention,
  type Outcome,
  SIGNAL,
} from "./frames.ts";
import { ListFrame, runInstructions } from "./instructions.ts";
import type { Call } from "./names.ts";
import { isParsed, loadAhead, prepare } from "./parsing.ts";
import { Use } from "./use.ts";
import { deliver } from "./walker.ts";

/** Goes on after the line with this index. */
export class ProcedureFrame implements Activation {
  constructor(
    readonly m: Machine,
    readonly procedure: Procedure,
    readonly index: number,
    readonly base: number,
    public inputs?: readonly unknown[],
  ) {}

  get line(): SourceLine | undefined {
    return this.procedure.lineAt(this.index);
  }

  resume(_: Value | undefined, depth: number): Outcome {
    return goOn(this.m, this.procedure, this.index, undefined, depth, this.base, this.inputs);
  }

  intercept(depth: number): Outcome {
    return goOn(this.m, this.procedure, this.index, SIGNAL, depth, this.base);
  }

  abandon(): void {
    this.m.variables.unbind(this.base);
  }
}

/** All that is left of a procedure in a tail call: its check on the result. */
export class TailFrame implements Activation {
  inputs: readonly unknown[] | undefined;
  /** The tail calls just before this one, of which no frame is kept. */
  dropped = 0;

  constructor(
    readonly m: Machine,
    readonly procedure: Procedure,
    readonly index: number,
    readonly base: number,
    readonly node: Call,
    readonly use: Use,
    readonly call: Mention,
  ) {}

  get line(): SourceLine | undefined {
    return this.procedure.lineAt(this.index);
  }

  get callsItself(): boolean {
    return this.node.symbol.entry === this.procedure.entry;
  }

  resume(result: Value | undefined): Outcome {
    const outcome = deliver(this.m, this.node, result, this.use, this.base);
    if (outcome === SIGNAL) return this.m.suspendIn(this);
    // The callee has undone the bindings, but ERRACT may have made more since.
    this.m.variables.unbind(this.base);
    return outcome;
  }

  abandon(): void {
    this.m.variables.unbind(this.base);
  }
}

/** The inputs must already have been counted. `base` is that of the new call. */
export function callProcedure(
  m: Machine,
  procedure: Procedure,
  inputs: readonly Value[],
  outer: number,
  base: number,
): Outcome {
  const depth = outer + CALL_DEPTH;
  const unit = m.tiers.unitOf(procedure);
  const { signature } = procedure;
  if (unit?.takesInputs && signature.isFilledBy(inputs.length)) {
    m.registry.link(procedure, unit.code, inputs.length);
    return enter(unit.code, inputs, depth, base);
  }
  const cells = signature.cellsIn(m.variables);
  const count = Math.min(inputs.length, signature.fixedCount);
  if (count > FEW_CELLS) bindMany(m, cells.slice(0, count), inputs, base);
  else for (let index = 0; index < count; index++) bindInput(m, cells[index], inputs[index], base);
  let outcome = count < cells.length
    ? bindOptional(m, procedure, inputs, count, depth, base)
    : undefined;
  if (!procedure.wasCalled || m.needsAttention) {
    outcome = beforeLines(m, procedure, outcome, depth, base);
  }
  if (outcome !== SIGNAL && --m.fuel < 0 && m.poll(depth)) outcome = SIGNAL;
  if (unit !== undefined && outcome !== SIGNAL) {
    if (!unit.takesInputs && m.watching.isOn) m.watching.noteCall(procedure, base);
    if (!unit.takesInputs) return unit.code(depth, base, 0);
    const values = valuesIn(cells);
    if (values !== undefined) return enter(unit.code, values, depth, base);
  }
  if (m.watching.isOn) m.watching.noteCall(procedure, base);
  return goOn(m, procedure, -1, outcome, depth, base, inputs);
}

export function enter(code: Code, inputs: readonly Value[], depth: number, base: number): Outcome {
  // V8 is slower to spread a few inputs than to pass some that are not wanted.
  const { length } = inputs;
  if (length > 3) return code(depth, base, ...inputs);
  return code(
    depth,
    base,
    length > 0 ? inputs[0] : null,
    length > 1 ? inputs[1] : null,
    length > 2 ? inputs[2] : null,
  );
}

/** Undefined if the default of one input has erased another. */
function valuesIn(cells: readonly Cell[]): Value[] | undefined {
  const values = roomFor(cells.length);
  for (let index = 0; index < cells.length; index++) {
    const { value } = cells[index];
    if (value === undefined) return undefined;
    values[index] = value;
  }
  return values;
}

function bindInput(m: Machine, cell: Cell, value: Value, base: number): void {
  if (cell.stepped) m.tracing.noteShadowing(cell);
  m.variables.bind(cell, value, base);
}

function bindMany(
  m: Machine,
  cells: readonly Cell[],
  inputs: readonly Value[],
  base: number,
): void {
  m.variables.bindEmpty(cells, base);
  for (const [index, cell] of cells.entries()) {
    if (cell.stepped) m.tracing.noteShadowing(cell);
    cell.value = inputs[index];
  }
  m.fuel -= stepsForItems(cells.length);
}

/** Binds the inputs that were not given, from this index on, and the rest input. */
function bindOptional(
  m: Machine,
  procedure: Procedure,
  inputs: readonly Value[],
  from: number,
  depth: number,
  base: number,
): Outcome {
  const { signature } = procedure;
  const cells = signature.cellsIn(m.variables);
  const { fixedCount } = signature;
  for (let index = from; index < fixedCount; index++) {
    const value = evaluateDefault(m, procedure, index - signature.required.length, depth, base);
    if (value !== SIGNAL) bindInput(m, cells[index], value ?? null, base);
    else return resumeWithDefault(m, procedure, inputs, index, base);
  }
  if (signature.rest !== undefined) {
    bindInput(m, cells[fixedCount], listOf(inputs.slice(fixedCount)), base);
  }
  return undefined;
}

function resumeWithDefault(
  m: Machine,
  procedure: Procedure,
  inputs: readonly Value[],
  index: number,
  base: number,
): Outcome {
  return m.suspendIn({
    resume(value, depth): Outcome {
      bindInput(m, procedure.signature.cellsIn(m.variables)[index], value ?? null, base);
      return bindOptional(m, procedure, inputs, index + 1, depth, base);
    },
  });
}

/** With `isReady`, the expression has just been parsed. */
function evaluateDefault(
  m: Machine,
  procedure: Procedure,
  index: number,
  depth: number,
  base: number,
  isReady = false,
): Outcome {
  // The call is a step only once its inputs are bound, which a default that recurses never allows.
  if (!isReady && m.fuel < 0 && m.poll(depth)) {
    return m.suspendIn({ resume: (_, at) => evaluateDefault(m, procedure, index, at, base) });
  }
  const block = procedure.defaultAt(index);
  if (!isReady && !isParsed(m, block) && prepare(m, block, block.use, depth, base) === SIGNAL) {
    return m.suspendIn({ resume: (_, at) => evaluateDefault(m, procedure, index, at, base, true) });
  }
  if (block.node !== undefined && (block.next === undefined || block.changes < 0)) {
    return runInstructions(m, block, block.use, depth, base, true);
  }
  const { name, expression } = procedure.signature.optional[index];
  const shown = { show: new Cons(name, expression) };
  return m.fail(new Fault(37, ["Bad default expression for optional input: ", shown]));
}

function beforeLines(
  m: Machine,
  procedure: Procedure,
  outcome: Outcome,
  depth: number,
  base: number,
): Outcome {
  if (outcome === SIGNAL) return m.suspendIn(new BeforeLines(m, procedure, base));
  const isFirstCall = !procedure.wasCalled;
  procedure.wasCalled = true;
  // A single line sees to its own files.
  if (
    isFirstCall && procedure.lines.length > 1 && loadAhead(m, procedure, depth, base) === SIGNAL
  ) return SIGNAL;
  return m.needsAttention ? m.attend(undefined) : undefined;
}

class BeforeLines {
  constructor(readonly m: Machine, readonly procedure: Procedure, readonly base: number) {}

  resume(_: Value | undefined, depth: number): Outcome {
    return beforeLines(this.m, this.procedure, undefined, depth, this.base);
  }
}

/** The use of a line's last instruction. A macro makes no tail calls, since its output is checked. */
export function useOfLine(m: Machine, procedure: Procedure, index: number): Use {
  if (procedure.isMacro) return Use.COMMAND;
  const next = procedure.lines[index + 1];
  if (next === undefined) return Use.LAST_STATEMENT;
  const stops = m.registry.syntaxOf(next.list?.first) === "stop" && !procedure.entry?.stepped;
  return stops ? Use.LAST_STATEMENT : Use.STATEMENT;
}

/** Undefined if the GOTO has somewhere to go. */
export function gotoFault(
  m: Machine,
  procedure: Procedure,
  event: Event & { kind: "goto" },
): Fault | undefined {
  if (procedure.lineTagged(m.registry, event.tag) !== undefined) return undefined;
  const fault = unusableInput(event.tag);
  fault.calledName = event.calledName;
  return fault;
}

/** Goes on from the line with this index, which has had this outcome. */
export function goOn(
  m: Machine,
  procedure: Procedure,
  from: number,
  first: Outcome,
  depth: number,
  base: number,
  inputs?: readonly unknown[],
): Outcome {
  const { lines } = procedure;
  for (let index = from, outcome = first;;) {
    if (outcome === SIGNAL) {
      const { event } = m;
      if (event === EXIT) {
        m.dismiss();
        return leave(m, procedure, index, m.output, base);
      }
      const fault = event?.kind === "goto" ? gotoFault(m, procedure, event) : undefined;
      if (fault !== undefined) m.fail(fault);
      if (event?.kind !== "goto" || fault !== undefined) {
        return m.suspendIn(new ProcedureFrame(m, procedure, index, base, inputs));
      }
      m.dismiss();
      index = (procedure.lineTagged(m.registry, event.tag) ?? 0) - 1;
      const unit = m.tiers.unitOf(procedure);
      if (unit?.takesInputs === false) return unit.code(depth + CALL_DEPTH, base, index + 1);
      if (--m.fuel < 0 && m.poll(depth)) continue;
    }
    if (index + 1 === lines.length) return leave(m, procedure, index, undefined, base);
    const block = procedure.blockAt(m, ++index);
    outcome = m.watching.isOn &&
        m.watching.suspendsBefore({ source: lines[index], offset: 0, procedure }, base)
      ? m.suspendIn(new ListFrame(m, block, block.use, base))
      : runInstructions(m, block, block.use, depth, base);
  }
}

function leave(
  m: Machine,
  procedure: Procedure,
  index: number,
  value: Value | undefined,
  base: number,
): Outcome {
  if (procedure.isMacro && !isList(value)) {
    m.fail(badExpansion(value));
    return m.suspendIn(new ProcedureFrame(m, procedure, index, base));
  }
  m.variables.unbind(base);
  return value;
}
