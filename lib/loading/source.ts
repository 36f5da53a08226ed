/** Reads instruction lines from a file, a string or the keyboard. */
import { Fault } from "../data/errors.ts";
import { nextLine, prompt } from "../io/reading.ts";
import { rulesOf } from "../machine/dialect.ts";
import { type Outcome, type Routine, SIGNAL } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import type { Input } from "../streams/input.ts";
import { InstructionReader } from "../syntax/instruction_reader.ts";
import { LineDivider } from "../syntax/line_divider.ts";
import { CLOSERS, type Continuation } from "../syntax/list_reader.ts";
import { physicalLineOf, type SourceLine, type TypedLine } from "../syntax/places.ts";
import { TOP_LEVEL } from "../workspace/variables.ts";

export interface ProgramSource {
  readonly input: Input;
  /** What error reports call it. Lines typed at a prompt have no file and no numbers. */
  readonly file: string | undefined;
  readonly isPrompt?: boolean;
}

export class ProgramSources {
  /** Those being read, outermost first. TO takes its body from the last. */
  readonly active: ProgramSource[] = [];
  /** By input, since the keyboard is a new source for each instruction. */
  readonly #dividers = new WeakMap<Input, LineDivider>();

  constructor(readonly m: Machine) {}

  dividerOf({ input, isPrompt = false }: ProgramSource): LineDivider {
    let divider = this.#dividers.get(input);
    if (divider === undefined) {
      this.#dividers.set(input, divider = new LineDivider(rulesOf(this.m), isPrompt));
    }
    return divider;
  }
}

/** Has the errors of what gave an outcome, and those of what it calls, traced to a line. */
export function atLine(m: Machine, line: SourceLine, outcome: Outcome): Outcome {
  return outcome === SIGNAL
    ? m.suspendIn({ line, base: TOP_LEVEL, resume: (value) => value })
    : outcome;
}

/** The prompt for a line that goes on. */
export function continuationPrompt(continuation: Continuation): string {
  return continuation === "\\" || continuation === "|" ? `${continuation} ` : "~ ";
}

/**
 * Reads one instruction line, which may take several physical lines. Gives null at the end.
 * `defining` is the procedure whose body is being read, if any.
 */
export function* readInstruction(
  m: Machine,
  source: ProgramSource,
  firstPrompt: string,
  defining?: string,
): Routine<TypedLine | null> {
  const { input, file } = source;
  const divider = m.state(ProgramSources).dividerOf(source);
  const number = source.isPrompt ? undefined : input.lineCount + Number(divider.rest === undefined);
  const reader = new InstructionReader(m, divider, file, number, defining !== undefined);
  for (;;) {
    let text: string | null | undefined = divider.rest;
    if (text === undefined) {
      const { continuation } = reader;
      prompt(m, input, continuation === undefined ? firstPrompt : continuationPrompt(continuation));
      text = yield* nextLine(m, input, "instruction");
    }
    const { unclosed, lineCount } = reader;
    if (unclosed !== undefined && (text === null || reader.isBrokenOffBy(text, m.wording))) {
      const line = physicalLineOf(reader.finish(), unclosed.line);
      const where = line.number === undefined ? "" : ` on line ${line.number}`;
      const detail = `The ${unclosed.opener}${where} has no ${CLOSERS[unclosed.opener]}`;
      yield atLine(m, line, m.fail(unfinished(text === null, defining, detail)));
    }
    if (text === null) return lineCount === 0 ? null : reader.finish();
    try {
      if (reader.feed(text)) return reader.finish();
    } catch (error) {
      yield atLine(
        m,
        { list: null, text, file, number: number && number + lineCount },
        m.fail(error),
      );
    }
  }
}

function unfinished(atEnd: boolean, defining: string | undefined, detail: string): Fault {
  if (atEnd) return new Fault(36, detail);
  const message = "END inside multi-line instruction";
  if (defining === undefined) return new Fault(36, message, { detail });
  return new Fault(33, [`${message} in `, { print: defining }], { detail });
}
