/**
 * The checker: finds the mistakes in a program without running it. See docs/checking.md.
 *
 *     text → reading → lines → parsing → steps → flow → rules → problems → findings
 */
import { IN_MESSAGE } from "../data/printer.ts";
import { characterCount, fold, plain } from "../data/words.ts";
import type { Work } from "../data/work.ts";
import { adviceFor, type KnownNames } from "../help/advice.ts";
import { vocabularyOf } from "../help/vocabulary.ts";
import type { Machine } from "../machine/machine.ts";
import { RaisedError } from "../machine/errors/raised.ts";
import type { Finding } from "./findings.ts";
import type { Problem } from "./problems.ts";
import { type Program, type ReadOptions, readProgram, type SourceText } from "./program.ts";
import { withoutProse } from "./prose.ts";
import { Rules } from "./rules.ts";
import { type SourceFile, titleText } from "./source.ts";

export interface CheckOptions extends ReadOptions {
  readonly signal?: AbortSignal | undefined;
}

export interface Analysis {
  readonly program: Program;
  /** By file, and in the order of its text. */
  readonly findings: Finding[];
}

/** Milliseconds of work between turns of the event loop. */
const SLICE = 25;
/** A hint searches every name, and nobody reads this far down. */
const MOST_ADVISED = 200;
const SHORT_DATA = { ...IN_MESSAGE, cutAt: 100 };

function knownNames({ m, names, procedures }: Program): KnownNames {
  const builtIn = vocabularyOf(m, []);
  const known = new Map(builtIn.procedures);
  for (const definition of procedures.keys()) {
    const { name, signature } = definition;
    if (name === "" || signature === undefined) continue;
    const { arity, names } = signature;
    known.set(fold(name), {
      get usage(): string {
        return titleText(definition);
      },
      inputs: names.map(fold),
      arity,
      isOwn: true,
      outputs: undefined,
    });
  }
  const made = names.variables.select(({ exists }) => exists).map(({ key }) => key);
  return { ...builtIn, procedures: known, variables: new Set([...builtIn.variables, ...made]) };
}

function toFinding(
  file: SourceFile,
  problem: Problem,
  vocabulary?: KnownNames,
): Finding {
  const { severity, code, span, cause, note, procedure } = problem;
  const text = file.texts[span.line];
  const hints: string[] = [];
  const message = typeof cause === "string"
    ? cause
    : new RaisedError(cause, "", [], SHORT_DATA).message;
  if (typeof cause !== "string") {
    const { detail } = cause.details;
    const calledName = cause.calledName ?? "";
    const mistake = { fault: cause, calledName, line: text, lineNumber: span.line + 1, procedure };
    if (detail !== undefined) hints.push(detail);
    if (vocabulary !== undefined) hints.push(...adviceFor(mistake, vocabulary));
  }
  if (note !== undefined) hints.push(note);
  const column = characterCount(text.slice(0, span.column)) + 1;
  return {
    file: file.path,
    line: span.line + 1,
    column,
    endColumn: column + characterCount(text.slice(span.column, span.end)),
    severity,
    code,
    message: plain(message),
    hints,
    text,
  };
}

function* analyzing(
  m: Machine,
  sources: readonly SourceText[],
  options: ReadOptions,
): Work<Analysis> {
  const program = yield* readProgram(m, sources, options);
  const rules = new Rules(program);
  yield* rules.apply();
  const findings: Finding[] = [];
  let vocabulary: KnownNames | undefined;
  for (const [file, problems] of rules.problems) {
    if (file.isLibrary) continue;
    problems.sort((a, b) => a.span.line - b.span.line || a.span.column - b.span.column);
    for (const problem of withoutProse(file, problems)) {
      const isAdvised = findings.length < MOST_ADVISED;
      findings.push(
        toFinding(file, problem, isAdvised ? vocabulary ??= knownNames(program) : undefined),
      );
      yield;
    }
  }
  return { program, findings };
}

/** Reads the sources as one program for a machine, which is left as it was. */
export async function analyze(
  m: Machine,
  sources: readonly SourceText[],
  options: CheckOptions = {},
): Promise<Analysis> {
  const work = analyzing(m, sources, options);
  const { clock } = m.host;
  for (let due = clock.now() + SLICE;;) {
    options.signal?.throwIfAborted();
    const step = work.next();
    if (step.done) return step.value;
    if (clock.now() < due) continue;
    await clock.nextTurn();
    due = clock.now() + SLICE;
  }
}
