import type { LogoError, LogoFrame } from "../data/errors.ts";
import { MOST_POSITIONS } from "../machine/errors/raised.ts";

const LONGEST_TEXT = 200;

function describe({ file, line, text }: LogoFrame): string {
  const place = file !== undefined ? `${file}:${line}` : line === undefined ? "" : `line ${line}`;
  const shown = text.length > LONGEST_TEXT
    ? `${text.slice(0, LONGEST_TEXT).toWellFormed()}...`
    : text;
  return place === "" ? `: ${shown}` : ` at ${place}: ${shown}`;
}

/** An uncaught error: Berkeley's message, then any hints, the instruction, and its callers. */
export function formatError({ message, hints, trace }: LogoError): string {
  const [innermost, ...callers] = trace;
  const lines = [
    innermost?.procedure === undefined ? message : `${message}  in ${innermost.procedure}`,
    ...hints,
  ];
  if (innermost !== undefined) lines.push(` ${describe(innermost).replace(/^:/, " at")}`);
  const calls = callers.map((frame) =>
    `  called from ${frame.procedure ?? "top level"}${describe(frame)}`
  );
  for (let index = 0; index < calls.length;) {
    const start = index;
    while (calls[index] === calls[start]) index++;
    lines.push(index - start > 1 ? `${calls[start]}  (repeatedly)` : calls[start]);
  }
  if (trace.length >= MOST_POSITIONS - 1) lines.push("  ...");
  return `${lines.join("\n")}\n`;
}
