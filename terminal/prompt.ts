/** The top-level prompt. An error or an interrupt only ends an instruction. */
import { Halt, LogoError } from "../lib/data/errors.ts";
import { interactOnce, showError, showStop } from "../lib/loading/interaction.ts";
import { RaisedError } from "../lib/machine/errors/raised.ts";
import { execute, type ExecutionOptions, type Task } from "../lib/machine/evaluating/execution.ts";
import type { Routine } from "../lib/machine/evaluating/frames.ts";
import type { Caller } from "../lib/machine/evaluating/routines.ts";
import type { Machine } from "../lib/machine/machine.ts";
import type { Terminal } from "./terminal.ts";

/** Whoever runs the prompt: the command, or an embedder's `Logo`. */
export interface PromptOwner {
  /** Runs the step for one instruction, with a signal that Ctrl-C has not yet aborted. */
  runStep(step: (options: ExecutionOptions) => Promise<void>): Promise<void>;
  /** Whether Ctrl-C is why that signal aborted. */
  isInterrupt(reason: unknown): boolean;
  /** Whether the step limit is for each instruction, and not for the whole session. */
  readonly outlastsStepLimit?: boolean;
}

/** Runs `first`, and then whatever is typed, until the input ends. */
export async function runPrompt(
  m: Machine,
  terminal: Terminal,
  owner: PromptOwner,
  first?: Task,
): Promise<void> {
  const { keyboard, screen } = m.streams;
  let hasMore = true;
  function* next(caller: Caller): Routine {
    terminal.beforePrompt();
    hasMore = yield* interactOnce(caller, "? ");
  }

  async function step(task: Task, options: ExecutionOptions): Promise<void> {
    const linesBefore = keyboard.lineCount;
    try {
      await execute(m, task, options);
    } catch (error) {
      if (owner.isInterrupt(error)) {
        terminal.interrupted();
        if (screen.cursor.column > 0 || !screen.showsStandout) screen.write("\n");
        const wasIdle = task === next && keyboard.lineCount === linesBefore;
        if (!wasIdle) showStop(m, m.wording.say("stopping"));
      } else if (error instanceof RaisedError) await showError(m, error);
      else if (error instanceof LogoError && owner.outlastsStepLimit) {
        showStop(m, error.message);
      } else if (!(error instanceof Halt && error.reason === "toplevel")) throw error;
    }
  }

  for (let task = first ?? next; hasMore; task = next) {
    await owner.runStep((options) => step(task, options));
  }
  screen.write("\n");
}
