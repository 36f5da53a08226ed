/**
 * What the editor makes of an entry's document: how its lines are prompted and indented, and where
 * it cannot be read. This only foresees what Logo will make of the lines. Logo reports any mistake.
 */
import { ignoringErrors } from "../../lib/host/host.ts";
import { isProtected, parseTitle } from "../../lib/loading/definitions.ts";
import { continuationPrompt } from "../../lib/loading/source.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import type { LineEnding, LogoDocument, WrittenDefinition } from "../../lib/syntax/document.ts";

export interface LineStart {
  readonly prompt: string;
  /** Levels of indentation. Undefined where spaces would become part of a word. */
  readonly depth: number | undefined;
}

/** How the line after an ending starts. The first line follows none. */
export function startAfter(ending: LineEnding | undefined): LineStart {
  const { isDefining = false, continuation, depth = 0 } = ending ?? {};
  const base = Number(isDefining);
  if (continuation === undefined) return { prompt: isDefining ? "> " : "? ", depth: base };
  const isInWord = "~\\|".includes(continuation);
  const prompt = continuationPrompt(continuation);
  return { prompt, depth: isInWord ? undefined : base + Math.max(depth, 1) };
}

/** Where the code ends, before any comment, on the line that has an offset. */
function endOfCode(document: LogoDocument, offset: number): number {
  const lineEnd = document.offsetAt({ ...document.positionAt(offset), column: Infinity });
  const last = document.lexemes.findLast(({ kind, start }) =>
    kind !== "comment" && start < lineEnd
  );
  return Math.min(last?.end ?? 0, lineEnd);
}

function hasUsableTitle(m: Machine, { keyword }: WrittenDefinition): boolean {
  // Looking at an entry is no part of the program's work.
  const meter = { limits: m.limits, fuel: Infinity };
  const name = ignoringErrors(() => parseTitle(meter, "to", keyword.rest))?.[0];
  const entry = name === undefined ? undefined : m.registry.find(name);
  return name !== undefined && (entry === undefined || !isProtected(m, entry));
}

/** The offset at which to mend the first mistake. */
export function firstMistake(m: Machine, document: LogoDocument): number | undefined {
  const { definitions: [definition], faults: [fault] } = document;
  // A dialect has rules of its own for titles.
  if (definition !== undefined && m.dialect === undefined && !hasUsableTitle(m, definition)) {
    return endOfCode(document, definition.title.end);
  }
  return fault?.kind === "unclosed" ? endOfCode(document, fault.start) : fault?.end;
}
