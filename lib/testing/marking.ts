/**
 * Runs every test on a program, and says what came of each. See docs/teaching.md.
 *
 *     transcript → tests → for each: a trial → loading → replay → the figure, against the model's
 *
 * No two trials share anything that a program can change, so a verdict depends only on the program,
 * the test and the model.
 */
import { analyze } from "../analysis/check.ts";
import type { Finding } from "../analysis/findings.ts";
import { LogoError, type LogoFrame } from "../data/errors.ts";
import type { Work } from "../data/work.ts";
import { Turtle } from "../graphics/turtle.ts";
import { runToEnd } from "../graphics/work.ts";
import { callsOf, withCalls } from "../help/report.ts";
import { loadMessages } from "../loading/messages.ts";
import type { Machine } from "../machine/machine.ts";
import type { Definition } from "../machine/registry.ts";
import { encode } from "../streams/encoding.ts";
import { compareFigures, type Comparison, type Freedom } from "./figures/comparison.ts";
import { type Figure, figureOf } from "./figures/figure.ts";
import { Loader, type Note } from "./loading.ts";
import { type Mismatch, replay } from "./replay.ts";
import { type Casting, Parts } from "./script.ts";
import { lexemesOf, type Test } from "./transcript.ts";
import { hostForTrials, Trial, type TrialSetting, withDeadline } from "./trial.ts";

export interface Submission {
  readonly file: string;
  readonly text: string;
  /** Why the file could not be read, if it could not. It is then marked as an empty one. */
  readonly problem?: string;
}

export interface SuppliedTest extends Test {
  /** The contents of its data files, by name. */
  readonly data: ReadonlyMap<string, Uint8Array>;
}

export interface DrawingFailure {
  readonly kind: "drawing";
  readonly message: string;
}

export interface TestVerdict {
  readonly test: Test;
  /** Absent if the test was passed. */
  readonly failure?: Mismatch | DrawingFailure;
  /** Present if there is a model, and it or the program drew. */
  readonly comparison?: Comparison;
}

export interface Marks {
  readonly file: string;
  readonly problem?: string;
  readonly notes: readonly Note[];
  readonly findings: readonly Finding[];
  readonly verdicts: readonly TestVerdict[];
  readonly passed: number;
}

/** What the model did in a test. */
interface Standard {
  readonly parts: Parts;
  readonly figure: Figure;
}

interface Attempt {
  readonly outcome: Parts | Mismatch;
  readonly m: Machine;
}

const TOO_SLOW = Symbol("too slow");

/**
 * With REDEFP a program could change what the test's own instructions mean, such as EQUALP. This
 * gives the means to put back the primitives that an instruction names.
 */
function guardPrimitives({ registry }: Machine, names: readonly string[]): () => void {
  const originals = names.flatMap((name): [string, Definition | undefined][] => {
    const entry = registry.find(name);
    return entry?.isPrimitive ? [[name, entry.definition]] : [];
  });
  return () => {
    for (const [name, definition] of originals) {
      const entry = registry.obtain(name);
      if (entry.definition !== definition) registry.define(entry, definition);
    }
  };
}

function namesIn({ lines }: Test): string[] {
  const lexemes = lines.flatMap(({ text }) => text.startsWith("?") ? lexemesOf(text) : []);
  // A test about redefining primitives says so.
  if (lexemes.some(({ word }) => /^"redefp$/i.test(word))) return [];
  return [...new Set(lexemes.filter(({ kind }) => kind === "name").map(({ word }) => word))];
}

/** A test loads the program by the model's name, but its writer knows it by another. */
function renamed(error: LogoError, names: readonly string[], file: string): LogoError {
  const rename = (frame: LogoFrame): LogoFrame =>
    frame.file !== undefined && names.includes(frame.file) ? { ...frame, file } : frame;
  const options = { trace: error.trace.map(rename), hints: error.hints };
  return withCalls(new LogoError(error.code, error.message, options), callsOf(error).map(rename));
}

export class Marker {
  readonly #tests: readonly SuppliedTest[];
  readonly #setting: TrialSetting;
  readonly #freedom: Freedom;
  readonly #names: ReadonlyMap<Test, string[]>;
  readonly #standards = new Map<Test, Standard>();

  constructor(tests: readonly SuppliedTest[], setting: TrialSetting, freedom: Freedom) {
    this.#tests = tests;
    this.#setting = { ...setting, host: hostForTrials(setting.host) };
    this.#freedom = freedom;
    this.#names = new Map(tests.map((test) => [test, namesIn(test)]));
  }

  /** Holds all later programs to what this one does. Its marks say whether it is fit for that. */
  setModel(model: Submission): Promise<Marks> {
    return this.#mark(model, async (test, attempt) => {
      // Where the input was ended with Ctrl-D, reading freely would take the result for more of it.
      let { outcome, m } = await attempt("trusted");
      if (!(outcome instanceof Parts)) {
        const cautious = await attempt("unknown");
        if (!(cautious.outcome instanceof Parts)) return { test, failure: outcome };
        [outcome, m] = [cautious.outcome, cautious.m];
      }
      const figure = await this.#inTime(figureOf(m.state(Turtle).drawing));
      if (figure === undefined) return { test, failure: this.#tooIntricate };
      this.#standards.set(test, { parts: outcome, figure });
      return { test };
    });
  }

  /** `onTest` is called as each test starts. */
  mark(program: Submission, onTest?: () => void): Promise<Marks> {
    return this.#mark(program, async (test, attempt) => {
      onTest?.();
      const standard = this.#standards.get(test);
      const { outcome, m } = await attempt(standard?.parts ?? "unknown");
      if (!(outcome instanceof Parts)) return { test, failure: outcome };
      const { drawing } = m.state(Turtle);
      if (standard === undefined || standard.figure.size + drawing.marks.length === 0) {
        return { test };
      }
      const freedom = this.#freedom;
      const comparison = await this.#inTime(function* (): Work<Comparison> {
        return yield* compareFigures(standard.figure, yield* figureOf(drawing), freedom);
      }());
      if (comparison === undefined) return { test, failure: this.#tooIntricate };
      const message = comparison.complaint;
      return { test, comparison, ...message && { failure: { kind: "drawing", message } } };
    });
  }

  get #tooIntricate(): DrawingFailure {
    const { timeout } = this.#setting.guards;
    const message = `The drawing could not be compared within ${timeout} s (--timeout).`;
    return { kind: "drawing", message };
  }

  /** Undefined if the time runs out. */
  async #beforeTimeout<Result>(
    action: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result | undefined> {
    const { signal, guards } = this.#setting;
    try {
      return await withDeadline(signal, guards.timeout * 1000, TOO_SLOW, action);
    } catch (error) {
      if (error !== TOO_SLOW) throw error;
    }
  }

  #inTime<Result>(work: Work<Result>): Promise<Result | undefined> {
    return this.#beforeTimeout((signal) => runToEnd(this.#setting.host.clock, work, signal));
  }

  async #start(files: ReadonlyMap<string, Uint8Array>): Promise<Trial> {
    const trial = new Trial(this.#setting, files);
    await trial.run(({ m }) => loadMessages(m));
    return trial;
  }

  async #mark(
    program: Submission,
    judge: (test: Test, attempt: (casting: Casting) => Promise<Attempt>) => Promise<TestVerdict>,
  ): Promise<Marks> {
    const { file, text, problem } = program;
    const loader = new Loader(file, text);
    const survey = await this.#start(new Map(this.#tests.flatMap(({ data }) => [...data])));
    const analysis = await this.#beforeTimeout((signal) =>
      analyze(survey.m, [{ path: file, text }], { signal })
    );
    const isLoaded = this.#tests.some(({ runsProgram }) => !runsProgram);
    const notes = isLoaded ? await loader.survey(survey) : [];
    survey.closeFiles();
    const verdicts: TestVerdict[] = [];
    for (const test of this.#tests) {
      verdicts.push(await judge(test, (casting) => this.#attempt(test, program, loader, casting)));
    }
    const passed = verdicts.filter(({ failure }) => failure === undefined).length;
    return { file, problem, notes, findings: analysis?.findings ?? [], verdicts, passed };
  }

  async #attempt(
    test: SuppliedTest,
    { file, text }: Submission,
    loader: Loader,
    casting: Casting,
  ): Promise<Attempt> {
    const files = new Map(test.data);
    for (const name of test.programNames) files.set(name, encode("utf-8", text));
    const trial = await this.#start(files);
    const { m } = trial;
    const prepare = guardPrimitives(m, this.#names.get(test) ?? []);
    if (!test.runsProgram) await loader.load(trial);
    const outcome = await replay(trial, test.lines, { casting, prepare });
    trial.closeFiles();
    if (outcome instanceof Parts || outcome.error === undefined) return { outcome, m };
    return { outcome: { ...outcome, error: renamed(outcome.error, test.programNames, file) }, m };
  }
}
