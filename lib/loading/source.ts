/** Reads instruction lines from a file, a string or the keyboard. */
import { Fault } from "../data/errors.ts";
import { type Meter, spendOnText } from "../data/limits.ts";
import type { List } from "../data/values.ts";
import { fold } from "../data/words.ts";
import { isDueForTurn, nextLine, prompt } from "../io/reading.ts";
import type { Fragment, Splitter } from "../machine/dialect.ts";
import { type Outcome, type Routine, SIGNAL } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import type { Wording } from "../machine/wording.ts";
import { type Input, STARVED } from "../streams/input.ts";
import { isWithinLimits, plainParse } from "../streams/plain_list.ts";
import { LineReader, type Opener, type SourceLine } from "../syntax/reader.ts";
import { TOP_LEVEL } from "../workspace/variables.ts";

export interface Source {
  readonly input: Input;
  /** What error reports call it. Lines typed at a prompt have no file and no numbers. */
  readonly file: string | undefined;
  readonly isPrompt?: boolean;
}

/** The sources being read, outermost first. TO takes its body from the last. */
export class Sources {
  readonly active: Source[] = [];
  /** Under a dialect, what has been read from each input and not yet used, last first. */
  readonly splitting = new WeakMap<Input, { split: Splitter; pending: Fragment[] }>();
}

function* nextFragment(m: Machine, source: Source, promptText: string): Routine<Fragment | null> {
  const { input, isPrompt = false } = source;
  const { splitting } = m.state(Sources);
  const pending = splitting.get(input)?.pending.pop();
  if (pending !== undefined) return pending;
  prompt(m, input, promptText);
  const text = yield* nextLine(m, input, "instruction");
  if (text === null || m.dialect === undefined) return text === null ? null : { text };
  const split = splitting.get(input)?.split ?? m.dialect.splitter(isPrompt);
  splitting.set(input, { split, pending: split(text).reverse() });
  return yield* nextFragment(m, source, promptText);
}

/** Drops what is left of a line, and of a definition, after a failure or an interrupt. */
export function discardRest(m: Machine, { input }: Source): void {
  m.state(Sources).splitting.delete(input);
}

const CLOSERS: Record<Opener, string> = { "[": "]", "{": "}", "(": ")", "|": "|" };

/** With a `wording`, its word for END is one too. */
export function isEnd(text: string, wording?: Wording): boolean {
  if (/^\s*end\s*(;.*)?$/i.test(text)) return true;
  const word = wording?.hasKeywords ? /^\s*([^\s;]+)\s*(;.*)?$/.exec(text)?.[1] : undefined;
  return word !== undefined && wording?.keyword(fold(word)) === "end";
}

/** Has the errors of what gave an outcome, and those of what it calls, traced to a line. */
export function atLine(m: Machine, line: SourceLine, outcome: Outcome): Outcome {
  return outcome === SIGNAL
    ? m.suspendIn({ line, base: TOP_LEVEL, resume: (value) => value })
    : outcome;
}

type TypedLine = SourceLine & { readonly text: string };

/** Whether the parentheses outside any brackets leave one open, so that the line goes on. */
function leavesParenthesisOpen(list: List): boolean {
  let open = 0;
  for (let cell = list; cell !== null; cell = cell.rest) {
    const word = cell.first;
    if (typeof word !== "string") continue;
    for (let at = word.indexOf("("); at >= 0; at = word.indexOf("(", at + 1)) open++;
    for (let at = word.indexOf(")"); at >= 0; at = word.indexOf(")", at + 1)) open--;
  }
  return open > 0;
}

/** What the reader would make of a line, if that is short, simple and a whole instruction line. */
export function plainInstruction(meter: Meter, text: string): List | undefined {
  if (!isWithinLimits(text.length, meter.limits)) return undefined;
  const comment = text.indexOf(";");
  if (comment >= 0 && text.includes("~", comment)) return undefined;
  const list = plainParse(comment < 0 ? text : text.slice(0, comment), "code");
  if (list === undefined || (text.includes("(") && leavesParenthesisOpen(list))) return undefined;
  spendOnText(meter, text.length);
  return list;
}

/**
 * Reads the next line of a file if it is at hand and simple, as most are. A program is loaded before
 * V8 has optimised anything, when each routine costs as much as a whole such line. For any other
 * line, it gives the routine that will read that: see {@link readInstruction}.
 */
export function nextInstruction(
  m: Machine,
  source: Source,
  prompt: string,
  defining?: string,
): TypedLine | Routine<TypedLine | null> {
  const { input, file } = source;
  const isQuiet = m.dialect === undefined && !source.isPrompt && input !== m.streams.keyboard;
  const text = isQuiet && !isDueForTurn(m, input) ? input.readLine() : STARVED;
  if (text === STARVED) return readInstruction(m, source, prompt, defining);
  const list = text === null ? undefined : plainInstruction(m, text);
  if (text === null || list === undefined) {
    return readInstruction(m, source, prompt, defining, { text });
  }
  return { list, text, file, number: input.lineCount, places: undefined };
}

/**
 * Reads one instruction line, which may take several physical lines. Gives null at the end.
 * `defining` is the procedure whose body is being read, if any. `taken` is the first physical line,
 * or the end, if that has been read already.
 */
export function* readInstruction(
  m: Machine,
  source: Source,
  firstPrompt: string,
  defining?: string,
  taken?: { readonly text: string | null; readonly ends?: undefined },
): Routine<TypedLine | null> {
  const { input, file } = source;
  const reader = new LineReader(m, "code");
  const texts: string[] = [];
  const isMidLine = taken !== undefined ||
    (m.state(Sources).splitting.get(input)?.pending.length ?? 0) > 0;
  const first = source.isPrompt ? undefined : input.lineCount + (isMidLine ? 0 : 1);
  const failAt = (offset: number, error: unknown): Outcome => {
    const line = { list: null, text: texts[offset], file, number: first && first + offset };
    return atLine(m, line, m.fail(error));
  };

  for (let promptText = firstPrompt, isExplicit = true;; taken = undefined) {
    const { text = null, ends } = taken ?? (yield* nextFragment(m, source, promptText)) ?? {};
    if (text === null && texts.length === 0) return null;
    const { unclosed } = reader;
    if (unclosed !== undefined && (text === null || (!isExplicit && isEnd(text, m.wording)))) {
      const where = first === undefined ? "" : ` on line ${first + unclosed.line}`;
      const detail = `The ${unclosed.opener}${where} has no ${CLOSERS[unclosed.opener]}`;
      yield failAt(unclosed.line, unfinished(text === null, defining, detail));
    }
    if (text === "" && ends && texts.length === 0) continue;
    if (text === null || (text === "" && ends)) break;
    texts.push(text);
    let continuation;
    try {
      continuation = reader.feed(text);
    } catch (error) {
      yield failAt(texts.length - 1, error);
    }
    if (ends ?? continuation === undefined) break;
    isExplicit = continuation === "~" || continuation === "\\";
    if (continuation === undefined) promptText = firstPrompt;
    else promptText = continuation === "\\" || continuation === "|" ? `${continuation} ` : "~ ";
  }
  const list = reader.finish();
  return { list, text: texts.join("\n"), file, number: first, places: reader.places };
}

function unfinished(atEnd: boolean, defining: string | undefined, detail: string): Fault {
  if (atEnd) return new Fault(36, detail);
  const message = "END inside multi-line instruction";
  if (defining === undefined) return new Fault(36, message, { detail });
  return new Fault(33, [`${message} in `, { print: defining }], { detail });
}
