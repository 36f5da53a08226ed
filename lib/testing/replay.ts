/** Types a transcript's instructions at a prompt, and finds the first that does not do as it shows. */
import { type LogoError, THROWN_WITH_MESSAGE } from "../data/errors.ts";
import { characterFrom } from "../data/words.ts";
import { toLogoError } from "../help/hints.ts";
import { interactOnce, showError } from "../loading/interaction.ts";
import { ProgramSources } from "../loading/source.ts";
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Caller } from "../machine/evaluating/routines.ts";
import { RecordingScreen, type Typing, Typist } from "./console.ts";
import { type Difference, Exchange } from "./exchange.ts";
import { type Casting, type Finish, type Parts, Script } from "./script.ts";
import { type TranscriptLine, typedAtPrompt } from "./transcript.ts";
import type { Trial, TrialEnding } from "./trial.ts";

export interface Mismatch {
  /** `limit` is for a guard. */
  readonly kind: "output" | "error" | "limit";
  /** A sentence that says what went wrong. */
  readonly message: string;
  readonly instruction: string;
  /** The instruction's line in the transcript. */
  readonly line: number;
  readonly expected: readonly string[];
  readonly actual: readonly string[];
  /** Absent if all that was shown was right, as far as it went, and something else was not. */
  readonly difference?: Difference;
  readonly error?: LogoError;
}

export interface ReplayOptions {
  readonly casting: Casting;
  /**
   * For the manual's examples, which show the screen and not a dribble. An error must be just as the
   * prompt shows it. Keys leave no trace, so a comment gives them: `; press y`.
   */
  readonly isExample?: boolean;
  /** Called before each instruction. */
  readonly prepare?: (instruction: string) => void;
}

const FINISHES: Record<TrialEnding["kind"], Finish> = {
  finished: "finished",
  bye: "finished",
  error: "error",
  stopped: "interrupted",
  halted: "interrupted",
};

function explain(ending: TrialEnding, exchange: Exchange, isErrorMissing: boolean): string {
  if (ending.kind === "error") return "It ended with an error.";
  if (ending.kind === "stopped") return `It was stopped, because it ${ending.reason}.`;
  if (ending.kind === "halted") return "What it printed before it read the keyboard is different.";
  if (isErrorMissing) return "It printed the message, but it should have thrown it as an error.";
  if (exchange.wasStarved) return "It read the keyboard where the test has nothing to type.";
  return ending.kind === "bye" ? "It said BYE too soon." : "What it printed is different.";
}

/** The row of the next instruction, if the transcript allows this one to end as it has. */
function rowAfter(exchange: Exchange, ending: TrialEnding, casting: Casting): number | undefined {
  if (ending.kind === "stopped" || ending.kind === "halted") return exchange.finishStopped();
  if (ending.kind !== "error") return exchange.finish();
  const { message, fault } = ending.error;
  // A program chooses the message that it throws, which could be the first line of any output.
  const isSurelyError = casting !== "unknown" || fault.code !== THROWN_WITH_MESSAGE;
  return exchange.finishWithError(message, isSurelyError);
}

/** What is typed for one instruction: that itself, and then whatever the exchange has. */
class InstructionTyping implements Typing {
  #instruction: string | undefined;
  #keys: string | undefined;

  constructor(readonly trial: Trial, readonly exchange: Exchange, text: string, keys?: string) {
    this.#instruction = text;
    this.#keys = keys;
  }

  prompt(text: string): void {
    if (this.#instruction !== undefined) return;
    this.trial.m.streams.screen.write(text);
    this.exchange.isPrompted = true;
  }

  peek(want: "line" | "character"): string | null | undefined {
    if (this.#instruction !== undefined) return `${this.#instruction}\n`;
    if (want === "line" || this.#keys === undefined) return this.exchange.peek(want);
    return this.#keys === "" ? null : characterFrom(this.#keys, 0);
  }

  ahead(): string {
    return this.#keys ?? this.exchange.ahead();
  }

  isReady(want: "line" | "character"): boolean {
    if (want === "line" || this.#keys === undefined) return this.exchange.isReady(want);
    return this.#keys !== "";
  }

  take(want: "line" | "character"): string | null | undefined {
    const isOwn = this.#instruction !== undefined || (want !== "line" && this.#keys !== undefined);
    const typed = isOwn ? this.peek(want) : this.exchange.take(want);
    if (isOwn && want !== "line") this.#keys = this.#keys?.slice(typed?.length);
    this.#instruction = undefined;
    const { screen } = this.trial.m.streams;
    screen.flush();
    if (want === "line" && typeof typed === "string") screen.cursor.advance(typed);
    return typed;
  }
}

/** In a free-form dialect, one line can hold a definition and instructions besides. */
function* runEntry(caller: Caller): Routine {
  const { m } = caller;
  const source = { input: m.streams.keyboard, file: undefined, isPrompt: true };
  const divider = m.state(ProgramSources).dividerOf(source);
  yield* interactOnce(caller, "? ");
  while (divider.rest !== undefined) yield* interactOnce(caller, "? ");
}

/** Gives the parts that were played if all was as the lines show. */
export async function replay(
  trial: Trial,
  lines: readonly TranscriptLine[],
  { casting, isExample = false, prepare }: ReplayOptions,
): Promise<Parts | Mismatch> {
  const { m } = trial;
  const isProcedure = (name: string): boolean => m.registry.find(name)?.definition !== undefined;
  const script = new Script(lines, casting, isProcedure);
  let entry: InstructionTyping;
  const screen = new RecordingScreen((text) => entry.exchange.print(text));
  const typing: Typing = {
    prompt: (text) => entry.prompt(text),
    peek: (want) => entry.peek(want),
    ahead: () => entry.ahead(),
    isReady: (want) => entry.isReady(want),
    take: (want) => entry.take(want),
  };
  m.streams.connect(screen, new Typist(typing));
  for (let row = 0; row < lines.length;) {
    const instruction = typedAtPrompt(lines[row].text) ?? lines[row].text;
    const exchange = new Exchange(script, row);
    const keys = isExample ? /; press (\S+)$/.exec(instruction)?.[1] : undefined;
    entry = new InstructionTyping(trial, exchange, instruction, keys);
    script.parts.instructions.set(row, "finished");
    prepare?.(instruction);
    let ending = await trial.run(runEntry);
    if (isExample && ending.kind === "error") {
      await showError(m, ending.error);
      ending = { kind: "finished" };
    }
    screen.flush();
    if (screen.cursor.column > 0) screen.cursor.advance("\n");

    const isError = ending.kind === "error";
    const finish = FINISHES[ending.kind];
    const next = rowAfter(exchange, ending, casting);
    if (next !== undefined && (script.finishOf(row) ?? finish) === finish) {
      script.parts.instructions.set(row, finish);
      if (ending.kind === "stopped") trial.renew();
      row = next;
      continue;
    }
    const { expected, actual, difference } = exchange.mismatch();
    const isAtOdds = difference.actualLine < actual.length ||
      (!isError && ending.kind !== "stopped" && next === undefined);
    return {
      kind: isError ? "error" : ending.kind === "stopped" ? "limit" : "output",
      message: explain(ending, exchange, next !== undefined && script.finishOf(row) === "error"),
      instruction,
      line: lines[row].number,
      expected,
      actual,
      difference: isAtOdds ? difference : undefined,
      error: ending.kind === "error" ? await toLogoError(m, ending.error) : undefined,
    };
  }
  return script.parts;
}
