/** A backtrace as people read it: in a script's error, at the prompt, and from BACKTRACE. */
import { counted, type LogoFrame } from "../data/errors.ts";
import { describe, IN_MESSAGE } from "../data/printer.ts";
import { readableMember } from "../data/quoting.ts";
import { offsetOf, plain, withoutStandout } from "../data/words.ts";
import type { RunningCall } from "../machine/errors/backtrace.ts";
import { toLogoFrame } from "../machine/errors/raised.ts";

export interface ShownCall extends LogoFrame {
  readonly number?: number;
  /** Such as `:n = 3, :list = [a b]`. */
  readonly inputs?: string;
  readonly tailCalls?: number;
  readonly omitted?: number;
}

const LONGEST_TEXT = 200;
const LONGEST_VALUE = 40;
/** A recursion is folded after this many calls from one line. */
const MOST_REPEATS = 3;

function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, offsetOf(text, most))}...` : text;
}

export function valueText(value: RunningCall["inputs"][number][1]): string {
  const text = describe(value, true, { ...IN_MESSAGE, cutAt: 2 * LONGEST_VALUE });
  return shortened(plain(withoutStandout(text)), LONGEST_VALUE).replace(/\p{Cc}/gu, " ");
}

export function toShownCall(call: RunningCall): ShownCall {
  const inputs = call.inputs.map(([{ key }, value]) =>
    `:${readableMember(key)} = ${valueText(value)}`
  );
  const { number, tailCalls, omitted } = call;
  return { ...toLogoFrame(call), number, inputs: inputs.join(", "), tailCalls, omitted };
}

/** Such as ` at demo.lg:5: inner :n  ; :n = 3`. */
export function whereShown({ file, line, text, inputs }: ShownCall): string {
  const place = file !== undefined
    ? ` at ${file}:${line}`
    : line === undefined
    ? ""
    : ` at line ${line}`;
  return `${place}: ${shortened(text, LONGEST_TEXT)}${inputs ? `  ; ${inputs}` : ""}`;
}

/** A line for each call, made by `lineOf`, with a long recursion folded and what is missing counted. */
export function foldedCalls(
  calls: readonly ShownCall[],
  lineOf: (call: ShownCall, index: number) => string,
): string[] {
  const isSame = (a: ShownCall, b: ShownCall | undefined): boolean =>
    a.procedure === b?.procedure && a.text === b?.text && a.line === b.line;
  const lines: string[] = [];
  let [omitted, tailCalls] = [0, 0];
  for (const [index, call] of calls.entries()) {
    const isFolded = isSame(call, calls[index - MOST_REPEATS]) && isSame(call, calls[index - 1]) &&
      isSame(call, calls[index + 1]);
    if (isFolded) omitted++;
    else {
      const gaps = [
        omitted && counted(omitted, "more call"),
        tailCalls && counted(tailCalls, "tail call"),
      ];
      if (omitted + tailCalls > 0) lines.push(`  ... ${gaps.filter(Boolean).join(" and ")}`);
      lines.push(lineOf(call, index));
      omitted = tailCalls = 0;
    }
    omitted += call.omitted ?? 0;
    tailCalls += call.tailCalls ?? 0;
  }
  return lines;
}

/** The instruction that was running, and its callers. */
export function callLines(calls: readonly ShownCall[]): string[] {
  return foldedCalls(
    calls,
    (call, index) =>
      index === 0
        ? ` ${whereShown(call).replace(/^:/, " at")}`
        : `  called from ${call.procedure ?? "top level"}${whereShown(call)}`,
  );
}

/** The same without the line that was typed, which is on the screen already. */
export function callLinesAtPrompt(calls: readonly RunningCall[]): string[] {
  const shown = calls.map(toShownCall);
  const { procedure, file } = shown.at(-1) ?? {};
  const lines = callLines(shown);
  return procedure === undefined && file === undefined ? lines.slice(0, -1) : lines;
}
