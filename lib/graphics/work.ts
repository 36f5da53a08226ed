/**
 * Rendering can take any length of time, so it is written as generators that pause every few
 * milliseconds. A primitive runs one on the machine, and anything else runs it as a promise.
 */
import type { Clock } from "../host/host.ts";
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import { until } from "../machine/evaluating/routines.ts";

/** It yields a promise when it cannot go on until that has settled. */
export type DrawingWork<Result = void> = Generator<Promise<unknown> | undefined, Result, void>;

/** Milliseconds between turns of the event loop. */
const SLICE = 10;

export function* runOnMachine<Result>(m: Machine, work: DrawingWork<Result>): Routine<Result> {
  for (let step = work.next();; step = work.next()) {
    if (step.done) return step.value;
    m.fuel -= m.scheduler.budget;
    if (step.value === undefined) yield undefined;
    else yield* until(m, step.value);
  }
}

/** Goes on while `mayGoOn` allows. Gives undefined if the work did not get to its end. */
export async function runWhile<Result>(
  clock: Clock,
  work: DrawingWork<Result>,
  mayGoOn: () => boolean,
): Promise<{ value: Result } | undefined> {
  for (let due = clock.now() + SLICE; mayGoOn();) {
    const step = work.next();
    if (step.done) return step;
    if (step.value !== undefined) await step.value;
    else if (clock.now() >= due) {
      await clock.nextTurn();
      due = clock.now() + SLICE;
    }
  }
  return undefined;
}

/** Rejects with the signal's reason if that aborts first. */
export async function runToEnd<Result>(
  clock: Clock,
  work: DrawingWork<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  const ended = await runWhile(clock, work, () => !signal?.aborted);
  if (ended === undefined) throw signal?.reason;
  return ended.value;
}

/** Allows work until some milliseconds after it first finds that the signal has aborted. */
export function withGrace(clock: Clock, signal: AbortSignal, grace: number): () => boolean {
  let deadline: number | undefined;
  return () => !signal.aborted || clock.now() < (deadline ??= clock.now() + grace);
}
