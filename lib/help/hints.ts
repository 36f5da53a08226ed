/** What goes with an uncaught error. It is worked out and loaded only then. ERROR never sees it. */
import { LogoError } from "../data/errors.ts";
import { fold } from "../data/words.ts";
import type { Machine } from "../machine/machine.ts";
import type { RaisedError } from "../machine/errors/raised.ts";
import { toShownCall } from "./calls.ts";
import { withCalls } from "./report.ts";

async function adviceOn(m: Machine, { fault, calledName, trace }: RaisedError): Promise<string[]> {
  const [{ adviceFor }, { vocabularyOf }] = await Promise.all([
    import("./advice.ts"),
    import("./vocabulary.ts"),
  ]);
  const { text = "", line, procedure } = trace[0] ?? {};
  const mistake = { fault, calledName, line: text, lineNumber: line, procedure };
  return adviceFor(mistake, vocabularyOf(m, trace.flatMap((frame) => frame.procedure ?? [])));
}

export async function hintsFor(m: Machine, error: RaisedError): Promise<string[]> {
  const { detail, data } = error.fault.details;
  // Nothing that goes wrong in advising may hide the error itself.
  const advice = await adviceOn(m, error).catch((): string[] => []);
  const file = (data?.kind === "unknownProcedure" || data?.kind === "unknownQuotedName") &&
    `${fold(data.name)}.lg`;
  if (file && !m.host.files.mayRead(file)) {
    advice.push(`Looking for it in ${file} needs --allow-read.`);
  }
  return [...detail === undefined ? [] : [detail], ...advice, ...error.notes].map((hint) =>
    m.host.rephrase?.(hint) ?? hint
  );
}

export async function toLogoError(m: Machine, error: RaisedError): Promise<LogoError> {
  const options = {
    trace: error.trace,
    hints: await hintsFor(m, error),
    cause: error.fault.details.cause,
  };
  const logoError = new LogoError(error.fault.code, error.message, options);
  return withCalls(logoError, error.backtrace.map(toShownCall));
}
