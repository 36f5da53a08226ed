/** What goes with an uncaught error. It is worked out and loaded only then. ERROR never sees it. */
import { LogoError } from "../data/errors.ts";
import { fold } from "../data/words.ts";
import type { Machine } from "../machine/machine.ts";
import type { RaisedError } from "../machine/errors/raised.ts";

async function adviceOn(
  m: Machine,
  { fault, english: message, trace }: RaisedError,
): Promise<string[]> {
  const [{ adviceFor }, { vocabularyOf }, { dialectHint }] = await Promise.all([
    import("./advice.ts"),
    import("./vocabulary.ts"),
    import("./dialect_hints.ts"),
  ]);
  const { text = "", line, procedure } = trace[0] ?? {};
  const { inputTo, detail } = fault.details;
  const mistake = {
    code: fault.code,
    message,
    inputTo,
    detail,
    line: text,
    lineNumber: line,
    procedure,
  };
  const running = trace.flatMap((frame) => frame.procedure ?? []);
  const foreign = dialectHint(mistake, m.dialect !== undefined);
  const advice = adviceFor(mistake, vocabularyOf(m, running));
  // A name that another Logo has was not misspelt.
  return foreign ? [...advice.filter((hint) => !hint.startsWith("Did you mean")), foreign] : advice;
}

export async function hintsFor(m: Machine, error: RaisedError): Promise<string[]> {
  const { detail, unknownName } = error.fault.details;
  // Nothing that goes wrong in advising may hide the error itself.
  const advice = await adviceOn(m, error).catch((): string[] => []);
  const file = unknownName && `${fold(unknownName)}.lg`;
  if (file && !m.host.files.mayRead(file)) {
    advice.push(`Looking for it in ${file} needs --allow-read.`);
  }
  return [...detail === undefined ? [] : [detail], ...advice, ...error.notes];
}

export async function toLogoError(m: Machine, error: RaisedError): Promise<LogoError> {
  const options = {
    trace: error.trace,
    hints: await hintsFor(m, error),
    cause: error.fault.details.cause,
  };
  return new LogoError(error.fault.code, error.message, options);
}
