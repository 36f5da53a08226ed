/**
 * The code whose errors a program is ready for, since it runs only inside CATCH "ERROR.
 *
 * A CATCH around a few procedures may be there to see them fail. One around the whole of a game is
 * there for the unforeseen, and is no reason to doubt the mistakes in it.
 */
import { fold } from "../data/words.ts";
import { isOwn } from "./names.ts";
import type { Program } from "./program.ts";
import type { OwnProcedure, SourceFile } from "./source.ts";
import { type CallStep, catchesErrors, isCall, type Step } from "./steps.ts";

/** A file stands for its top-level lines. */
export type CodeUnit = OwnProcedure | SourceFile;

/** A CATCH that can reach more units than this excuses none of them. */
const MOST_GUARDED = 4;

export class Catches {
  readonly #program: Program;
  /** What each unit calls or loads, outside any CATCH. */
  readonly #calls = new Map<CodeUnit, Set<CodeUnit>>();
  /** The same for the inside of each CATCH. */
  readonly #guards: Set<CodeUnit>[] = [];
  readonly #caught = new Set<CodeUnit>();
  readonly #called = new Set<CodeUnit>();
  #catchesUnseen = false;

  constructor(program: Program) {
    this.#program = program;
    for (const { steps, scope: { owner, file } } of program.lines()) {
      const unit = typeof owner === "object" ? owner : file;
      const callees = this.#calls.get(unit) ?? new Set();
      this.#calls.set(unit, callees);
      this.#gather(steps, callees, false);
    }
    // As in `try [f 1]`, where TRY runs its input inside CATCH.
    for (const definition of this.#catchesUnseen ? program.procedures.keys() : []) {
      if (program.effects.mentions.has(fold(definition.name))) {
        this.#guards.push(new Set([definition]));
      }
    }
    for (const guarded of this.#guards) this.#extend(guarded);
    const exposed = new Set([...this.#calls.keys()].filter((unit) => !this.#caught.has(unit)));
    for (const unit of exposed) {
      this.#caught.delete(unit);
      for (const callee of this.#calls.get(unit) ?? []) exposed.add(callee);
    }
  }

  isCaught(unit: CodeUnit): boolean {
    return this.#caught.has(unit);
  }

  isCalled(unit: CodeUnit): boolean {
    return this.#called.has(unit);
  }

  #gather(steps: readonly Step[], into: Set<CodeUnit>, isGuarded: boolean): void {
    for (const step of steps.filter(isCall)) {
      for (const callee of [...step.meanings.filter(isOwn), ...this.#loadedBy(step)]) {
        into.add(callee);
        this.#called.add(callee);
      }
      this.#gather(step.inputs, into, isGuarded);
      const isGuard = !isGuarded && catchesErrors(step);
      const inner = isGuard ? new Set<CodeUnit>() : into;
      if (isGuard) this.#guards.push(inner);
      for (const { steps } of step.blocks) {
        this.#catchesUnseen ||= (isGuard || isGuarded) && steps === undefined;
        this.#gather(steps ?? [], inner, isGuard || isGuarded);
      }
    }
  }

  #loadedBy({ name, inputs }: CallStep): SourceFile[] {
    const { origins } = this.#program;
    return [name, inputs[0]?.span].flatMap((origin) => (origin && origins.get(origin)) ?? []);
  }

  #extend(guarded: Set<CodeUnit>): void {
    for (const unit of guarded) {
      for (const callee of this.#calls.get(unit) ?? []) guarded.add(callee);
      if (guarded.size > MOST_GUARDED) return;
    }
    for (const unit of guarded) this.#caught.add(unit);
  }
}
