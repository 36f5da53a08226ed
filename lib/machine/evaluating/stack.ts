import type { Place, SourceLine } from "../../syntax/places.ts";
import { TOP_LEVEL } from "../../workspace/variables.ts";
import { ProcedureFrame, TailFrame } from "./calls.ts";
import { type Activation, type Frame, isActivation } from "./frames.ts";
import type { Procedure } from "../procedure.ts";
import type { Wants } from "./use.ts";
import { ResultFrame } from "./walker.ts";

/** An instruction that is under way. */
export interface Position {
  readonly procedure: Procedure | undefined;
  readonly line: SourceLine;
  /** Where what is running was written, if that is known. It may be in a list from another line. */
  readonly place?: Place | undefined;
}

/** So many callers in a chain of tail calls are kept, to show in error reports. */
const KEPT_TAIL_FRAMES = 6;

/** More than a procedure that is about to return has: its chain of tail calls, and its last line. */
const MOST_ENDING_FRAMES = 256;

/** So many frames at each end of the stack keep their inputs for reports. */
const FRAMES_WITH_INPUTS = 100;
const LONGEST_KEPT_WORD = 1000;

/** What is kept only for reports must not keep data alive, such as the start of an endless stream. */
function weakly(input: unknown): unknown {
  if (typeof input === "string") return input.length > LONGEST_KEPT_WORD ? undefined : input;
  return typeof input !== "object" || input === null || input instanceof WeakRef
    ? input
    : new WeakRef(input);
}

/** A frame that is a procedure's or a top-level line's, and its index in the stack. */
export interface StackLevel extends Partial<Position> {
  readonly index: number;
  readonly activation: Activation | undefined;
  /** Whether it is a procedure's tail call of itself, which compiled code would not have kept. */
  readonly isLoop: boolean;
}

/** The suspended frames of one run, outermost first. */
export class Stack {
  readonly #frames: Frame[] = [];
  /** How many of them are procedures'. */
  calls = 0;

  get frames(): readonly Frame[] {
    return this.#frames;
  }

  get top(): Frame | undefined {
    return this.#frames.at(-1);
  }

  push(frame: Frame): void {
    if (frame.procedure !== undefined) this.calls++;
    this.#frames.push(frame);
  }

  /** Has a frame take the result of those from this index up. */
  insert(index: number, frame: Frame): void {
    this.#frames.splice(index, 0, frame);
  }

  pop(): Frame | undefined {
    const frame = this.#frames.pop();
    if (frame?.procedure !== undefined) this.calls--;
    return frame;
  }

  /** Takes over the frames that were just saved, which come innermost first. */
  adopt(saved: Frame[]): void {
    const frames = this.#frames;
    // What the top frame wants, if it ends a chain of tail calls that is as long as is kept.
    let fullChain: Wants | undefined;
    for (let frame = saved.pop(); frame !== undefined; frame = saved.pop()) {
      if ((frame instanceof ProcedureFrame || frame instanceof TailFrame) && frame.inputs) {
        frame.inputs = Math.min(saved.length, frames.length) < FRAMES_WITH_INPUTS
          ? frame.inputs.map(weakly)
          : undefined;
      }
      if (frame instanceof TailFrame && frame.use.wants === fullChain) {
        frame.dropped += (frames[frames.length - 1] as TailFrame).dropped + 1;
        frames[frames.length - 1] = frame;
        continue;
      }
      if (frame instanceof ResultFrame) {
        if (frame.isTailCall) frame = this.#endProcedure(frame);
        else this.#dropRepeatedChecks(frame);
      }
      fullChain = frame instanceof TailFrame && this.#dropCallers(frame)
        ? frame.use.wants
        : undefined;
      this.push(frame);
    }
  }

  /** A procedure that has made a tail call has nothing left to do but check the result. */
  #endProcedure(result: ResultFrame): Frame {
    const { m, node, use } = result;
    let { place } = node;
    for (let frame = this.pop(); frame !== undefined && node.kind === "call"; frame = this.pop()) {
      place ??= frame.call?.place;
      if (!isActivation(frame)) continue;
      const call = place === node.place ? node : { text: node.text, place };
      const tail = new TailFrame(m, frame.procedure, frame.index, frame.base, node, use, call);
      tail.inputs = frame.inputs;
      return tail;
    }
    throw new TypeError("A tail call was made outside any procedure");
  }

  /**
   * A list that ends by running another passes on its check, so that too takes no room. Of the
   * frames in between, the last that has a place is kept, for errors to name.
   */
  #dropRepeatedChecks({ use, node }: ResultFrame): void {
    const frames = this.#frames;
    while (frames.length >= 2) {
      const inner = frames[frames.length - 1];
      const outer = frames[frames.length - 2];
      if (!(inner instanceof ResultFrame && inner.use === use)) return;
      if (!(outer instanceof ResultFrame && outer.use === use)) return;
      if (inner.node.place !== undefined && node.place === undefined) return;
      frames.pop();
    }
  }

  /**
   * Keeps tail calls in constant memory: a newer frame can stand in for one with the same check.
   * Tells whether the chain is full.
   */
  #dropCallers(frame: TailFrame): boolean {
    const frames = this.#frames;
    const { wants } = frame.use;
    const { top } = this;
    // Compiled code makes a loop of a procedure that calls itself, and so keeps only the latest.
    if (
      top instanceof TailFrame && top.callsItself && frame.callsItself && top.use.wants === wants
    ) {
      frame.dropped += top.dropped + 1;
      this.pop();
      return false;
    }
    let chain = 0;
    for (; chain <= KEPT_TAIL_FRAMES + 2 && chain < frames.length; chain++) {
      const caller = frames[frames.length - 1 - chain];
      if (!(caller instanceof TailFrame)) break;
      if (caller.use.wants !== wants && caller.use.wants !== "either") break;
    }
    for (let left = chain; left > KEPT_TAIL_FRAMES; left--) {
      frame.dropped += (this.pop() as TailFrame).dropped + 1;
    }
    return chain === KEPT_TAIL_FRAMES + 1;
  }

  /**
   * For code that cuts in. A callee may have lost its variables without yet having returned, and
   * then hides its caller's no longer. `top` is the height of the variable stack.
   */
  exposeInputs(top: number): (() => void) | undefined {
    const frames = this.#frames;
    const end = Math.max(frames.length - MOST_ENDING_FRAMES, 0);
    for (let index = frames.length - 1; index >= end; index--) {
      const frame = frames[index];
      if (!isActivation(frame)) continue;
      const hide = frame.expose?.();
      if (hide !== undefined || frame.base < top) return hide;
    }
    return undefined;
  }

  /** Those below an index, innermost first. A template's, or a procedure's before its first line, has no `line`. */
  *levels(end = this.#frames.length): Generator<StackLevel, void> {
    let place: Place | undefined;
    let isInnermost = true;
    for (let index = end - 1; index >= 0; index--) {
      const frame = this.#frames[index];
      const { procedure, line } = frame;
      place ??= frame.call?.place;
      if (line === undefined && procedure === undefined) continue;
      const isLoop = !isInnermost && frame instanceof TailFrame && frame.callsItself;
      yield {
        procedure,
        line,
        place,
        index,
        activation: isActivation(frame) ? frame : undefined,
        isLoop,
      };
      // A template has no line to name, so the place in it is its caller's to show.
      if (line !== undefined || procedure?.name !== "") place = undefined;
      isInnermost = false;
    }
  }

  /** Innermost first. */
  positions(most: number): Position[] {
    const positions: Position[] = [];
    for (const { procedure, line, place, isLoop } of this.levels()) {
      if (line !== undefined && !isLoop && positions.push({ procedure, line, place }) === most) {
        break;
      }
    }
    return positions;
  }

  /** The name of the innermost call. */
  get calledName(): string {
    return this.#frames.findLast((frame) => frame.call !== undefined)?.call?.text ?? "";
  }

  get base(): number {
    return this.#frames.findLast((frame) => frame.base !== undefined)?.base ?? TOP_LEVEL;
  }

  /** The index of the innermost frame that takes a throw, or -1. */
  findCatcher(key: string): number {
    const frames = this.#frames;
    let index = frames.length - 1;
    while (index >= 0 && frames[index].catches !== key) index--;
    return index;
  }

  /** Discards frames until `length` are left, undoing their bindings. */
  unwind(length: number): void {
    while (this.#frames.length > length) this.pop()?.abandon?.();
  }
}
