/**
 * Compiles trees to statements of one function (see emitter.ts).
 *
 * It follows the walker step for step, and notes the frames that the walker would have (see sites.ts).
 * Any call can be left to the walker's `perform`. A primitive may offer something quicker, through
 * this class: a control structure then has the lists that are written in it compiled in place.
 */
import { Cons, isWord, type List, type Value } from "../data/values.ts";
import { toInstructionList } from "../machine/evaluating/blocks.ts";
import { ProcedureFrame } from "../machine/evaluating/calls.ts";
import {
  CALL_DEPTH,
  type Frame,
  type Mention,
  type Outcome,
  ROUTINE_DEPTH,
  ScopeFrame,
} from "../machine/evaluating/frames.ts";
import { runList } from "../machine/evaluating/instructions.ts";
import type { Call } from "../machine/evaluating/names.ts";
import { Caller } from "../machine/evaluating/routines.ts";
import type { Use } from "../machine/evaluating/use.ts";
import { perform } from "../machine/evaluating/walker.ts";
import type { Machine } from "../machine/machine.ts";
import type { Procedure } from "../machine/procedure.ts";
import { compileCall, typeOf } from "./calls.ts";
import type { Probe } from "../machine/watching.ts";
import { Emitter } from "./emitter.ts";
import { compileList } from "./expressions.ts";
import { Inputs } from "./inputs.ts";
import { NOTHING, type Operand, type OperandType, RESULT, valuesOf } from "./operand.ts";
import { Awaited, type FrameState, type Site } from "./sites.ts";

/** Goes on with a control structure in the walker, given the result of the list that it was in. */
export type WalkerContinuation = (
  caller: Caller,
  result: Value | undefined,
  values: Value[],
) => Outcome;

export interface CompiledScope {
  /** Compiles code that has the walker close the scope if it stops. */
  around<Result>(write: () => Result): Result;
  close(): void;
}

/** Thrown for code that is better left to the walker. */
export class TooBig {}

export const MOST_NODES = 4000;

/** The call that is being compiled, once its inputs have been. */
interface Current {
  readonly node: Call;
  readonly inputs: readonly Operand[];
  readonly use: Use;
  /** The steps around the call. */
  readonly outer: FrameState | undefined;
}

export class Compiler {
  readonly code = new Emitter();
  readonly inputs: Inputs;
  /** By `pc`. No code stops at 0. */
  readonly sites: Site[] = [{
    frames: undefined,
    index: -1,
    call: undefined,
    isUnbound: false,
    holdsInputs: false,
  }];
  frames: FrameState | undefined;
  /** The index of the procedure's line that is being compiled. */
  index = -1;
  /** Whether the procedure's code takes its inputs, and so can call itself by starting again. */
  takesInputs = false;
  /** What the calls of itself that the procedure makes into a loop want of its result. */
  loopWants: Use["wants"] | undefined;
  /** What `?` stands for, inside a template that is being compiled in place. */
  slots: readonly Operand[] | undefined;
  /** The nodes compiled so far, and how many of them are unfinished. */
  nodes = 0;
  nesting = 0;
  #current: Current | undefined;
  #mention: Mention | undefined;

  constructor(readonly m: Machine, readonly procedure: Procedure | undefined) {
    this.inputs = new Inputs(m, this.code);
  }

  get current(): Current {
    if (this.#current === undefined) throw new TypeError("No call is being compiled");
    return this.#current;
  }

  /** The use of a list whose value the current call needs. */
  get resultUse(): Use {
    return this.current.node.symbol.inputUse.lenient;
  }

  /** The name in generated code of a variable's cell. */
  cell(name: string): string {
    return this.code.constant(this.m.variables.intern(name), "cell");
  }

  /** Compiles something that is inside one more of the walker's frames. */
  within<Result>(frame: FrameState["frame"], write: () => Result, isScope = false): Result {
    const outer = this.frames;
    this.frames = { frame, outer, hasScope: isScope || (outer?.hasScope ?? false) };
    const result = write();
    this.frames = outer;
    return result;
  }

  /** Compiles something in a procedure, after which the walker would go on from line `index + 1`. */
  inLine(procedure: Procedure, index: number, write: () => void): void {
    const outer = { frames: this.frames, index: this.index };
    Object.assign(this, { frames: undefined, index });
    this.within((_, base) => new ProcedureFrame(this.m, procedure, index, base), write);
    Object.assign(this, outer);
  }

  probe(probes: readonly Probe[]): void {
    for (const probe of probes) this.code.line(`${this.code.constant(probe, "probe")}(base);`);
  }

  newSite(details?: Partial<Site>): number {
    return this.sites.push({
      frames: this.frames,
      index: this.index,
      call: this.#mention,
      isUnbound: this.inputs.areDeferred,
      holdsInputs: this.inputs.areDeferred,
      ...details,
    }) - 1;
  }

  /** Hands over to the walker if a test passes, with a result for the innermost frame. */
  deoptimiseIf(test: string, result?: Operand, details?: Partial<Site>): void {
    const stop = `{ pc = ${this.newSite(details)}; ${this.code.bailOut} }`;
    this.code.line(`if (${test}) ${result === undefined ? stop : `{ r = ${result}; ${stop} }`}`);
  }

  /** Has the walker make the current call if a test passes. Nothing may have been done yet. */
  walkCallIf(test: string): void {
    const { m } = this;
    const { node, inputs, use, outer } = this.current;
    const frame: FrameState["frame"] = (temps, base) => ({
      resume: (_, depth) => perform(m, node, valuesOf(inputs, temps), use, depth, base),
    });
    this.deoptimiseIf(test, undefined, {
      frames: { frame, outer, hasScope: outer?.hasScope ?? false },
    });
  }

  /** Compiles part of a control structure, which `next` finishes if that part stops. */
  continuing<Result>(
    next: WalkerContinuation,
    state: readonly Operand[],
    write: () => Result,
  ): Result {
    const { m } = this;
    const { node, use } = this.current;
    return this.within((temps, base) => ({
      resume(result, depth): Outcome {
        try {
          return next(
            new Caller(m, depth + ROUTINE_DEPTH, base, node, use),
            result,
            valuesOf(state, temps),
          );
        } catch (error) {
          return m.fail(error);
        }
      },
    }), write);
  }

  /** Stands for a result in code that comes after a jump. */
  unreached(use: Use): Operand {
    this.code.isLeaving = true;
    return use.wants === "nothing" ? NOTHING : this.code.literal(null);
  }

  /** Compiles a call whose inputs are ready, in the temporaries from `firstFree` up. */
  call(node: Call, inputs: readonly Operand[], use: Use, firstFree: number): Operand {
    return this.inCall(node, inputs, use, () => compileCall(this, firstFree));
  }

  /** Compiles something with a call as the current one. */
  inCall<Result>(node: Call, inputs: readonly Operand[], use: Use, write: () => Result): Result {
    const [current, mention] = [this.#current, this.#mention];
    this.#current = { node, inputs, use, outer: this.frames };
    this.#mention = node.place === undefined && mention?.place !== undefined
      ? { text: node.text, place: mention.place }
      : node;
    const result = write();
    [this.#current, this.#mention] = [current, mention];
    return result;
  }

  /** Has the walker make the current call, and then goes on. */
  walked(): Operand {
    const { code, frames, current: { node, inputs, use, outer } } = this;
    const call = [code.constant(node, "call"), `[${inputs.join(", ")}]`, code.constant(use, "use")];
    this.frames = outer;
    const result = this.#await(
      `${code.constant(perform, "perform")}(m, ${call.join(", ")}, depth + ${CALL_DEPTH}, base)`,
      use,
      typeOf(use),
    );
    this.frames = frames;
    return result;
  }

  /** Checks a result against its use. The innermost step must be the walker's own check. */
  deliver(result: Operand, use: Use): Operand {
    const { type } = result;
    if (use.wants === "either") return result;
    if (use.wants === "nothing") {
      if (type !== "nothing") {
        this.deoptimiseIf(type === "maybe" ? `${result} !== undefined` : "true", result);
      }
      return NOTHING;
    }
    if (type !== "nothing" && type !== "maybe") return result;
    this.deoptimiseIf(`${result} === undefined`, NOTHING);
    return type === "maybe" ? result.withType("any") : this.unreached(use);
  }

  /** Calls something that gives an outcome. The result is in `r`. */
  suspend(call: string, type: OperandType = "maybe", awaits?: Awaited): Operand {
    // The signal is the only symbol, and this test needs no call even in unoptimised code.
    this.code.line(
      `pc = ${
        this.newSite({ awaits })
      }; if (typeof (r = ${call}) === "symbol") ${this.code.bailOut}`,
    );
    if (awaits !== undefined) awaits.mark = this.code.mark();
    return type === "nothing" ? NOTHING : RESULT.withType(type);
  }

  /** The same, for the walker's running of a list or a call. */
  #await(call: string, use: Use, type?: OperandType): Operand {
    this.inputs.bind();
    // A tail call needs the walker's frames, to do away with them.
    return this.suspend(call, type, use.isTail ? undefined : new Awaited());
  }

  /** Compiles code that has several ways out. Each passes its result to `finish`. */
  choice(use: Use, write: (finish: (result: Operand) => void) => void): Operand {
    const target = use.wants === "nothing"
      ? NOTHING
      : this.code.temp(use.wants === "value" ? "any" : "maybe");
    write((result) => {
      const checked = this.deliver(result, use);
      if (target !== NOTHING) this.code.line(`${target} = ${checked};`);
    });
    return target;
  }

  /** Lets the machine take its turn. */
  poll(test = "--m.fuel < 0"): void {
    this.deoptimiseIf(`(${test}) && m.poll(depth)`);
  }

  /** Opens a scope with the bindings that `bind` writes. */
  openScope(
    bind: () => void,
    makeFrame?: (start: number, end: number, base: number) => Frame,
  ): CompiledScope {
    const { code, m } = this;
    const start = code.keep("variables.top");
    bind();
    const end = code.keep("variables.top");
    const frame: FrameState["frame"] = (temps, base) => {
      const [from, to] = [temps[start.temp ?? 0] as number, temps[end.temp ?? 0] as number];
      return makeFrame?.(from, to, base) ?? new ScopeFrame(m.variables, from, to);
    };
    return {
      around: (write) => this.within(frame, write, true),
      close: () => code.line(`variables.closeScope(${start}, ${end});`),
    };
  }

  /** Compiles `body` inside the bindings that `bind` writes. */
  scoped(
    bind: () => void,
    body: () => Operand,
    makeFrame?: (start: number, end: number, base: number) => Frame,
  ): Operand {
    const scope = this.openScope(bind, makeFrame);
    const result = scope.around(body);
    scope.close();
    return result;
  }

  /**
   * Compiles `body` so that the walker finishes only that if it stops, and this code then goes on.
   * It pays where stopping is usual, as it is in CATCH.
   */
  contained(use: Use, body: () => Operand): Operand {
    const { code, frames } = this;
    return this.choice(use, (finish) => {
      const result = code.temp("maybe");
      code.labelled("", (leave) => {
        this.frames = undefined;
        code.region(() => code.line(`${result} = ${body()}; ${leave}`));
        this.frames = frames;
        code.line(`r = ${code.handOver()};`);
        code.line(`${result} = ${this.suspend("r")};`);
      });
      finish(result);
    });
  }

  /** JavaScript for whether a value is TRUE. `otherwise` writes a stop, given the test for neither. */
  truth(
    value: Operand,
    otherwise = (test: string): void => this.deoptimiseIf(test, value),
  ): string {
    if (value.type === "boolean") return value.js;
    const lookUp = `(r = m.truthValue(${value})) === undefined`;
    otherwise(`!(r = ${value} === "true") && ${value} !== "false" && ${lookUp}`);
    return "r";
  }

  /** Notes that the code relies on a list's cells staying as they are, and gives its members. */
  membersOf(list: List): Value[] {
    const members: Value[] = [];
    for (let cell = list; cell !== null; cell = cell.rest) {
      if (members.push(cell.first) > MOST_NODES) throw new TooBig();
      this.m.registry.compiledCells.add(cell);
    }
    return members;
  }

  /** Runs an instruction list, or a word as one. An empty one gives nothing, unchecked. */
  run(list: Operand, use: Use): Operand {
    const { code } = this;
    const { node } = this.current;
    const { literal } = list;
    if (literal === null) return NOTHING;
    if (literal instanceof Cons) return compileList(this, literal, use);
    if (isWord(literal)) {
      return compileList(this, toInstructionList(this.m, literal), use);
    }
    const inputs = [code.constant(node, "call"), list, code.constant(use, "use")].join(", ");
    const result = this.#await(`${code.constant(runList, "run")}(m, ${inputs}, depth, base)`, use);
    return use.wants === "nothing" ? NOTHING : code.keep(result.js, "maybe");
  }
}
