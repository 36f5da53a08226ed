/** What primitives that run Logo code, or wait, work with: their caller, and generators as frames. */
import { badInput, didNotOutput } from "../../data/errors.ts";
import type { Value } from "../../data/values.ts";
import type { Cell } from "../../workspace/variables.ts";
import type { RaisedError } from "../errors/raised.ts";
import type { Machine } from "../machine.ts";
import type { Block } from "./blocks.ts";
import {
  type Frame,
  type Outcome,
  type Routine,
  ROUTINE_DEPTH,
  ScopeFrame,
  SIGNAL,
} from "./frames.ts";
import { runBlock, runList, stepInto } from "./instructions.ts";
import type { Call } from "./names.ts";
import { Use } from "./use.ts";

/**
 * The place that a routine or form was called from. Methods that give an outcome never throw: a
 * routine yields the outcome to get the result, and need not if it is not the signal.
 */
export class Caller {
  /** Data that a routine is gathering, so that it counts towards the memory limit. */
  held: unknown;
  /** The stretch of the variable stack that {@link bind} has made. */
  scopeStart = 0;
  scopeEnd = 0;

  constructor(
    readonly m: Machine,
    public depth: number,
    readonly base: number,
    readonly node: Call = m.parsing.nowhere,
    readonly use: Use = Use.EITHER,
  ) {}

  /** The name by which the primitive was called. */
  get name(): string {
    return this.node.text;
  }

  /** The use of a list or template whose value the primitive needs. */
  get resultUse(): Use {
    return this.node.symbol.inputUse.lenient;
  }

  /** The same place, for a routine that is started inside this one. */
  nested(): Caller {
    return new Caller(this.m, this.depth + ROUTINE_DEPTH, this.base, this.node, this.use);
  }

  /** Runs a list, or a word as one, in the calling procedure. */
  run(list: Value, use: Use = Use.EITHER): Outcome {
    return runList(this.m, this.node, list, use, this.depth, this.base);
  }

  /** Runs a list as the last thing that a form does, so that its result is the form's. */
  runInPlace(list: Value): Outcome {
    return this.run(list, this.use);
  }

  *runCommands(list: Value): Routine<void> {
    yield this.run(list, Use.COMMAND);
  }

  *evaluate(list: Value): Routine<Value> {
    const value = yield this.run(list);
    if (value === undefined) throw didNotOutput(list, this.name, false);
    return value;
  }

  /** Readies a list for {@link round}. */
  block(list: Value, use: Use = Use.COMMAND): Block {
    return this.m.parsing.blocks.of(this.node, list, use);
  }

  runBlock(block: Block): Outcome {
    return runBlock(this.m, block, this.depth, this.base);
  }

  /** Runs a block as one round of a loop. */
  round(block: Block): Outcome {
    return stepInto(this.m, block, this.depth, this.base);
  }

  /** Makes a variable local until the routine ends. Nothing may run between two such calls. */
  bind<Content>(cell: Cell<Content>, value: Content): void {
    const { variables } = this.m;
    if (this.scopeStart === this.scopeEnd) this.scopeStart = variables.top;
    variables.push(cell, value);
    this.scopeEnd = variables.top;
  }

  /** For a form: goes on with the result of an outcome, now or when it comes. */
  after(outcome: Outcome, next: (result: Value | undefined) => Outcome): Outcome {
    return outcome === SIGNAL ? this.#later(next) : next(outcome);
  }

  #later(next: (result: Value | undefined) => Outcome): Outcome {
    return this.m.suspendIn({
      resume: (result, depth) => {
        this.depth = depth;
        try {
          return next(result);
        } catch (error) {
          return this.m.fail(error);
        }
      },
    });
  }

  /** Converts the result of a list or template. If it is missing or disliked, ERRACT may mend that. */
  convert(result: Value | undefined, convert: (value: Value) => Value): Outcome {
    try {
      if (result === undefined) throw didNotOutput(this.name, this.name);
      return convert(result);
    } catch (error) {
      this.m.fail(error);
      return this.m.suspendIn({
        resume: (value) => this.convert(value, convert),
        call: this.node,
        repair: (_, value) => ({ resume: () => this.convert(value, convert) }),
      });
    }
  }

  /** The word `true` or `false`, in small letters, for an outcome that must be one of them. */
  truthOf(outcome: Outcome): Outcome {
    return outcome === "true" || outcome === "false" ? outcome : this.#toTruth(outcome);
  }

  #toTruth(outcome: Outcome): Outcome {
    const { m } = this;
    return this.after(
      outcome,
      (result) => this.convert(result, m.dialect?.toTruth ?? ((value) => toTruth(m, value))),
    );
  }

  /** Like {@link truthOf}, for an input. A list is first run for its value. */
  condition(input: Value): Outcome {
    return this.truthOf(typeof input === "object" ? this.run(input, this.resultUse) : input);
  }
}

function toTruth(m: Machine, value: Value): Value {
  const truth = m.truthValue(value);
  if (truth === undefined) throw badInput(value);
  return truth ? "true" : "false";
}

/** Closes the scope from `start` up to `end`, once an outcome has its result. */
export function closing(m: Machine, start: number, end: number, outcome: Outcome): Outcome {
  if (outcome === SIGNAL) return m.suspendIn(new ScopeFrame(m.variables, start, end));
  m.variables.closeScope(start, end);
  return outcome;
}

class RoutineFrame implements Frame {
  constructor(readonly caller: Caller, readonly routine: Routine) {}

  get held(): unknown {
    return this.caller.held;
  }

  advance(first: Value | undefined): Outcome {
    const { m } = this.caller;
    for (let result = first;;) {
      let step: ReturnType<Routine["next"]>;
      try {
        step = this.routine.next(result);
      } catch (error) {
        return this.#end(m.fail(error));
      }
      const outcome = step.value as Outcome;
      if (step.done) {
        return this.#end(m.needsAttention && outcome !== SIGNAL ? m.attend(outcome) : outcome);
      }
      if (outcome === SIGNAL) return m.suspendIn(this);
      if (--m.fuel < 0 && m.poll(0)) {
        m.postpone(outcome);
        return m.suspendIn(this);
      }
      result = outcome;
    }
  }

  #end(outcome: Outcome): Outcome {
    const { m, scopeStart, scopeEnd } = this.caller;
    return scopeStart === scopeEnd ? outcome : closing(m, scopeStart, scopeEnd, outcome);
  }

  resume(result: Value | undefined, depth: number): Outcome {
    this.caller.depth = depth;
    return this.advance(result);
  }

  abandon(): void {
    this.routine.return(undefined);
    this.#end(undefined);
  }
}

export function routineFrame(caller: Caller, routine: Routine): Frame {
  return new RoutineFrame(caller, routine);
}

export function startRoutine(caller: Caller, routine: Routine): Outcome {
  const frame = new RoutineFrame(caller, routine);
  if (caller.depth <= caller.m.mostDepth) return frame.advance(undefined);
  caller.m.unwind();
  return caller.m.suspendIn(frame);
}

/** Waits inside a routine. A rejection is thrown at the place of waiting. */
export function* until<Result>(m: Machine, promise: Promise<Result>): Routine<Result> {
  let settled: PromiseSettledResult<Result> | undefined;
  yield m.wait(Promise.allSettled([promise]), ([result]) => void (settled = result));
  if (settled?.status !== "fulfilled") throw settled?.reason;
  return settled.value;
}

/** Runs a routine, and gives the error that ended it, if one did. */
export function* attempt(caller: Caller, routine: Routine): Routine<RaisedError | undefined> {
  let raised: RaisedError | undefined;
  yield catching(caller, "error", routine, (error) => raised = error);
  return raised;
}

/** Starts a routine as CATCH would start a list. */
export function catching(
  caller: Caller,
  tag: string,
  routine: Routine,
  takeError?: (error: RaisedError) => void,
): Outcome {
  const { m } = caller;
  m.suspendIn(new RoutineFrame(caller, routine));
  m.suspendIn({ resume: (value) => value, catches: tag, takeError });
  return m.unwind();
}
