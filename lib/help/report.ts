/** The report of an uncaught error, wherever Parley itself shows one. */
import type { LogoError } from "../data/errors.ts";
import { callLines, type ShownCall } from "./calls.ts";

/** An embedder's `trace` has neither the inputs' values nor a count of the calls that it leaves out. */
const fullCalls = new WeakMap<LogoError, readonly ShownCall[]>();

export function withCalls(error: LogoError, calls: readonly ShownCall[]): LogoError {
  if (calls.length > 0) fullCalls.set(error, calls);
  return error;
}

export function callsOf(error: LogoError): readonly ShownCall[] {
  return fullCalls.get(error) ?? error.trace;
}

/** Berkeley's message, then any hints, the instruction, and its callers. */
export function formatError(error: LogoError): string {
  const calls = callsOf(error);
  const procedure = calls[0]?.procedure;
  const heading = procedure === undefined ? error.message : `${error.message}  in ${procedure}`;
  return `${[heading, ...error.hints, ...callLines(calls)].join("\n")}\n`;
}
