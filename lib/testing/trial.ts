/** An interpreter that serves one test of one program, with limits and a clock of its own. */
import { seedRandom } from "../../primitives/numbers/random.ts";
import { Halt, LogoError } from "../data/errors.ts";
import { DEFAULT_LIMITS } from "../data/limits.ts";
import { createInterpreter } from "../embedding/interpreter.ts";
import type { World } from "../graphics/world.ts";
import type { Clock, Host } from "../host/host.ts";
import type { Dialect } from "../machine/dialect.ts";
import { RaisedError, unplaced } from "../machine/errors/raised.ts";
import { execute, type Task } from "../machine/evaluating/execution.ts";
import type { Machine } from "../machine/machine.ts";
import { RecordingScreen, Typist } from "./console.ts";
import { TestFiles } from "./files.ts";

/** In the units of the command's guards. */
export interface Guards {
  readonly maxSteps: number;
  readonly maxMemory: number;
  readonly maxOutput: number;
  readonly timeout: number;
}

/** Steps end a runaway long before the time is up, so that a busy machine gives the same marks. */
export const DEFAULT_GUARDS: Guards = {
  maxSteps: 1_000_000,
  maxMemory: 100,
  maxOutput: 1_000_000,
  timeout: 10,
};

export interface TrialSetting {
  /** It has to refuse whatever is not granted. */
  readonly host: Host;
  readonly guards: Guards;
  readonly dialect?: Dialect;
  readonly world?: World;
  /** Gives up all the testing. */
  readonly signal?: AbortSignal;
}

/** `stopped` is by a guard, and `halted` by the keyboard, which had nothing to type. */
export type TrialEnding =
  | { readonly kind: "finished" | "bye" | "halted" }
  | { readonly kind: "error"; readonly error: RaisedError }
  | { readonly kind: "stopped"; readonly reason: string };

/** Holding calls to this share of the memory ends an endless recursion at a depth that is certain. */
const BYTES_PER_CALL = 2000;
/** Waiting takes no time, so it has to take steps, or `forever [wait 1]` would run for long. */
const STEPS_PER_WAIT = 100;

/** Milliseconds. Every instruction asks for the heap's size, which takes longer than most of them. */
const HEAP_SIZE_LASTS = 4;

/** A host for many short trials, which looks at the heap only so often. */
export function hostForTrials(host: Host): Host {
  const { memory, clock } = host;
  let [size, due] = [memory.used(), 0];
  const used = (): number | undefined => {
    if (clock.now() >= due) [size, due] = [memory.used(), clock.now() + HEAP_SIZE_LASTS];
    return size;
  };
  const collect = (): void => {
    memory.collect();
    due = 0;
  };
  return { ...host, memory: { ...memory, used, collect } };
}

/** Calls `action` with a signal that also aborts, with `reason`, after so many milliseconds. */
export async function withDeadline<Result>(
  outer: AbortSignal | undefined,
  milliseconds: number,
  reason: unknown,
  action: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  outer?.throwIfAborted();
  const controller = new AbortController();
  const follow = (): void => controller.abort(outer?.reason);
  const timer = setTimeout(() => controller.abort(reason), Math.min(milliseconds, 2 ** 31 - 1));
  outer?.addEventListener("abort", follow);
  try {
    return await action(controller.signal);
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener("abort", follow);
  }
}

export class Trial {
  readonly m: Machine;
  readonly files: TestFiles;
  readonly setting: TrialSetting;
  #stepLimit = 0;
  #deadline = 0;

  constructor(setting: TrialSetting, supplied: ReadonlyMap<string, Uint8Array> = new Map()) {
    const { host, guards, dialect, world } = this.setting = setting;
    const memory = guards.maxMemory * 1e6;
    const depth = Math.min(Math.ceil(memory / BYTES_PER_CALL), DEFAULT_LIMITS.depth);
    this.files = new TestFiles(host.files, supplied, DEFAULT_LIMITS.memory);
    this.m = createInterpreter({
      host: { ...host, files: this.files, clock: this.#hurried(host.clock) },
      limits: { ...DEFAULT_LIMITS, depth, memory, output: guards.maxOutput },
      world,
      screen: new RecordingScreen(() => {}),
      createKeyboard: () => new Typist({ peek: () => null, take: () => null }),
    });
    if (dialect !== undefined) this.m.speak(dialect);
    seedRandom(this.m, 0);
    this.renew();
  }

  /** Sleeping only puts this clock forward, and what it skips is no part of a time slice. */
  #hurried(clock: Clock): Clock {
    let [skipped, lastTurn] = [0, clock.now()];
    return {
      now: () => clock.now() + skipped,
      nextTurn: () => clock.nextTurn().then(() => void (lastTurn = clock.now())),
      sleep: (milliseconds) => {
        const { scheduler } = this.m;
        scheduler.memory.endSlice(clock.now() + skipped);
        skipped += Math.ceil(milliseconds);
        scheduler.startSlice();
        if (clock.now() - lastTurn >= scheduler.slice) scheduler.endSlice();
        this.m.fuel -= STEPS_PER_WAIT;
        return Promise.resolve();
      },
    };
  }

  /** Starts the guards' counts again. */
  renew(steps: number = this.setting.guards.maxSteps): void {
    const { guards, host } = this.setting;
    this.#stepLimit = this.m.scheduler.stepsTaken + steps;
    this.#deadline = host.clock.now() + guards.timeout * 1000;
    this.m.streams.allowance.renew();
  }

  /** Rejects only if the setting's signal aborts. */
  async run(task: Task): Promise<TrialEnding> {
    const { m, setting: { guards, host, signal } } = this;
    const stopped = (reason: string): TrialEnding => ({ kind: "stopped", reason });
    const late = stopped(`ran for more than ${guards.timeout} s (--timeout)`);
    const stepLimit = Math.max(this.#stepLimit - m.scheduler.stepsTaken, 0);
    try {
      const left = this.#deadline - host.clock.now();
      await withDeadline(signal, left, late, (signal) => execute(m, task, { signal, stepLimit }));
      return { kind: "finished" };
    } catch (error) {
      signal?.throwIfAborted();
      if (error === late) return late;
      if (error instanceof LogoError) {
        return stopped(`took more than ${guards.maxSteps} steps (--max-steps)`);
      }
      if (!(error instanceof Halt)) {
        return { kind: "error", error: error instanceof RaisedError ? error : unplaced(error) };
      }
      if (error.reason === "limit") {
        return stopped(`wrote more than ${guards.maxOutput} bytes (--max-output)`);
      }
      if (error.reason === "toplevel") return { kind: "finished" };
      return { kind: error.reason === "bye" ? "bye" : "halted" };
    }
  }

  /** Closes what the program left open, which may be on the disk. */
  closeFiles(): void {
    try {
      this.m.streams.dispose();
    } catch {
      // What a test has not read back is no part of its verdict.
    }
  }
}
