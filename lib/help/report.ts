import type { LogoError } from "../data/errors.ts";
import { callLines, type ShownCall } from "./calls.ts";

/** An uncaught error: Berkeley's message, then any hints, the instruction, and its callers. */
export function formatError(
  { message, hints, trace }: Pick<LogoError, "message" | "hints" | "trace">,
  calls: readonly ShownCall[] = trace,
): string {
  const procedure = calls[0]?.procedure;
  const heading = procedure === undefined ? message : `${message}  in ${procedure}`;
  return `${[heading, ...hints, ...callLines(calls)].join("\n")}\n`;
}
