/**
 * The ways in which each call and procedure can end.
 *
 * A procedure starts with no way to end, and gains those that its lines allow, until none changes.
 * So one that is left with none can only call itself, or another such, for ever.
 */
import { fold } from "../data/words.ts";
import type { Work } from "../data/work.ts";
import { Primitive } from "../machine/primitive.ts";
import { givesOf } from "./declarations.ts";
import { isOwn, type Meaning } from "./names.ts";
import type { ParsedProcedure, Program } from "./program.ts";
import type { OwnProcedure } from "./source.ts";
import {
  type CallStep,
  effectOf,
  isCall,
  primitiveOf,
  type Step,
  truthOf,
  wordOf,
} from "./steps.ts";

/** It finishes without a value, or with one. */
export const NOTHING = 1, VALUE = 2;
/** It ends the running procedure. */
export const STOPS = 4, OUTPUTS = 8;
/** It goes elsewhere, or on for ever: THROW, GOTO, BYE and FOREVER. */
export const ESCAPES = 16;
/** THROW "ERROR. */
export const FAILS = 32;
/** It runs code that cannot be seen, which may do any of those. */
export const UNSEEN = 64;

export const FINISHES = NOTHING | VALUE;
const ANYTHING = FINISHES | UNSEEN;

/** In `while ["true] [...]`, only the body can end the loop. */
function hasFixedTest({ blocks }: CallStep): boolean {
  return blocks.some(({ wants, steps }) =>
    wants === "value" && steps?.length === 1 &&
    truthOf(steps[0]) !== undefined
  );
}

/** From the ways in which a procedure's lines end, those in which a call of it does. */
function callEndings(body: number): number {
  if (body & UNSEEN) return FINISHES | ESCAPES;
  return (body & (NOTHING | STOPS) ? NOTHING : 0) | (body & OUTPUTS ? VALUE : 0) |
    body & (ESCAPES | FAILS);
}

export class Flow {
  /** The steps that come straight after the end of their procedure. */
  readonly unreached = new Set<Step>();
  readonly #program: Program;
  /** How each procedure's lines end, as opposed to a call of it. */
  readonly #bodies = new Map<OwnProcedure, number>();
  /** For a procedure, the latest call in it that was found to have no end. */
  readonly #deadEnds = new Map<OwnProcedure, CallStep>();
  readonly #callers = new Map<OwnProcedure, Set<OwnProcedure>>();
  #current: OwnProcedure | undefined;

  constructor(program: Program) {
    this.#program = program;
  }

  *trace(): Work<void> {
    const { procedures, topLevel } = this.#program;
    // A set's iterator reaches what is added meanwhile, so it serves as a queue.
    const waiting = new Set(procedures.keys());
    for (const definition of waiting) {
      waiting.delete(definition);
      const before = this.endingsOf(definition);
      const after = before | this.#body(this.#current = definition, procedures.get(definition));
      if (after === before) continue;
      this.#bodies.set(definition, after);
      if (callEndings(after) === callEndings(before)) continue;
      for (const caller of this.#callers.get(definition) ?? []) waiting.add(caller);
      yield;
    }
    this.#current = undefined;
    for (const { steps } of topLevel) this.#sequence(steps);
    for (const { title } of procedures.values()) for (const step of title.steps) this.#step(step);
  }

  endingsOf(definition: OwnProcedure): number {
    return this.#bodies.get(definition) ?? 0;
  }

  /** The calls by which procedures with no way to end come round to themselves. */
  *endlessCalls(): Generator<[OwnProcedure, CallStep]> {
    const followed = new Set<OwnProcedure>();
    for (const start of this.#deadEnds.keys()) {
      const path = new Set<OwnProcedure>();
      let at: OwnProcedure | undefined = start;
      for (; at !== undefined && this.endingsOf(at) === 0 && !followed.has(at);) {
        followed.add(at);
        path.add(at);
        const call: CallStep | undefined = this.#deadEnds.get(at);
        const next: OwnProcedure | undefined = call?.meanings.find(isOwn);
        if (call !== undefined && next !== undefined && path.has(next)) yield [at, call];
        at = next;
      }
    }
  }

  #body(definition: OwnProcedure, procedure: ParsedProcedure | undefined): number {
    const lines = procedure?.lines ?? [];
    this.#deadEnds.delete(definition);
    const steps: Step[] = [];
    let tagged: Set<Step> | undefined;
    for (const line of lines) {
      if (primitiveOf(line.steps[0])?.syntax === "tag") (tagged ??= new Set()).add(line.steps[0]);
      for (const step of line.steps) steps.push(step);
    }
    const endings = this.#sequence(steps, tagged);
    const isSuspect = lines.some(({ source }) => source.isBroken) || (endings & FINISHES) === VALUE;
    const ends = endings & FINISHES ? endings & ~VALUE | NOTHING : endings;
    return isSuspect ? ends | UNSEEN : ends;
  }

  /** Its value is that of its last step. A step that is `tagged` can be reached by GOTO. */
  #sequence(steps: readonly Step[], tagged?: ReadonlySet<Step>): number {
    let exits = 0;
    let finish = NOTHING;
    let hasLeft = false;
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      const isTagged = tagged?.has(step) === true;
      if (hasLeft && !isTagged && !step.isAdrift) this.unreached.add(step);
      else if (this.unreached.size > 0) this.unreached.delete(step);
      const isReached = finish !== 0 || isTagged;
      let endings = this.#step(step);
      if (index > 0 && completesTest(steps[index - 1], step)) endings &= ~FINISHES;
      hasLeft = isReached && (endings & (STOPS | OUTPUTS)) !== 0 &&
        (endings & FINISHES) === 0;
      if (!isReached) continue;
      // After a value that nothing uses, anything may have been meant.
      exits |= endings & ~FINISHES | (finish === VALUE ? UNSEEN : 0);
      finish = endings & FINISHES;
    }
    return exits | finish;
  }

  #step(step: Step): number {
    if (!isCall(step)) return step.kind === "gap" ? ANYTHING : VALUE;
    let exits = 0;
    let isReached = true;
    for (const input of step.inputs) {
      const endings = this.#step(input);
      if (isReached) exits |= endings & ~FINISHES;
      isReached &&= (endings & FINISHES) !== 0;
    }
    step.endings = this.#call(step);
    return isReached ? exits | step.endings : exits;
  }

  #call(step: CallStep): number {
    if (step.kind !== "call") return step.kind === "setter" ? NOTHING : ANYTHING;
    const { primitive } = step;
    if (primitive !== undefined) return this.#primitive(step, primitive);
    let endings = 0;
    for (const meaning of step.meanings) endings |= this.#procedure(meaning);
    const current = this.#current;
    if (endings === 0 && current !== undefined && !this.#deadEnds.has(current)) {
      this.#deadEnds.set(current, step);
    }
    return endings;
  }

  #procedure(meaning: Meaning): number {
    if (meaning instanceof Primitive || meaning.isMacro) return ANYTHING;
    if (!isOwn(meaning)) return FINISHES | ESCAPES;
    if (this.#current !== undefined) {
      this.#callers.set(meaning, (this.#callers.get(meaning) ?? new Set()).add(this.#current));
    }
    return callEndings(this.endingsOf(meaning));
  }

  #primitive(step: CallStep, primitive: Primitive): number {
    if (primitive.syntax === "stop") return STOPS;
    if (primitive.outputs !== undefined) {
      return primitive.outputs === "value" ? OUTPUTS : STOPS | OUTPUTS | UNSEEN;
    }
    let exits = 0;
    let results = 0;
    for (const { wants, steps, isEvent } of step.blocks) {
      const endings = steps === undefined ? ANYTHING : this.#sequence(steps);
      if (!isEvent) exits |= endings & ~FINISHES;
      if (wants === "result") results |= endings & FINISHES;
    }
    const { effect } = primitive.options;
    switch (givesOf(primitive)) {
      case "value":
        return exits | VALUE;
      case "nothing":
        return exits | (step.blocks.length > 1 && hasFixedTest(step) ? ESCAPES : NOTHING);
      case "never":
        if (effect === "throws" && fold(wordOf(step.inputs[0]) ?? "") === "error") return FAILS;
        return exits | ESCAPES;
      case "result":
        return exits | (effect === "catches" || step.blocks.length === 0 ? FINISHES : results);
      case "choice":
        return exits | results | (step.isExhaustive ? 0 : NOTHING);
      default:
        return exits | FINISHES;
    }
  }
}

/** Whether IFTRUE and IFFALSE stand together, and neither's list can finish. */
function completesTest(earlier: Step, later: Step): boolean {
  const effects = [effectOf(earlier), effectOf(later)];
  if (!effects.includes("runsIfTrue") || !effects.includes("runsIfFalse")) return false;
  return [earlier, later].every((step) => {
    const last = isCall(step) ? step.blocks[0]?.steps?.at(-1) : undefined;
    return last !== undefined && isCall(last) && (last.endings & FINISHES) === 0;
  });
}
