/** Giving a name a new meaning, with TO or otherwise. */
import {
  badInput,
  Fault,
  isPrimitive,
  missingEnd,
  notEnoughInputs,
  unusableInput,
} from "../data/errors.ts";
import type { Meter } from "../data/limits.ts";
import { asNumber } from "../data/numbers.ts";
import { printText, READABLE } from "../data/printer.ts";
import { Cons, type List, type Value } from "../data/values.ts";
import { plain } from "../data/words.ts";
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import { Procedure } from "../machine/procedure.ts";
import type { Entry } from "../machine/registry.ts";
import { isEnd } from "../syntax/line_divider.ts";
import type { SourceLine } from "../syntax/places.ts";
import { Signature } from "../workspace/signature.ts";
import { type ProgramSource, ProgramSources, readInstruction } from "./source.ts";

/** Spaces that look like any other, and would make a title line into one long name. */
const FALSE_SPACE = /[\u00a0\u2000-\u200b\u202f\ufeff]/;

/** The procedures that were typed or edited, and are in no file. */
export class Unsaved extends WeakSet<Procedure> {
  constructor(readonly m: Machine) {
    super();
  }

  get names(): string[] {
    return this.m.registry.select(({ procedure }) => procedure !== undefined && this.has(procedure))
      .map(({ key }) => key);
  }
}

export function toProcedureName(value: Value): string {
  if (typeof value !== "string" || value === "" || asNumber(value) !== undefined) {
    throw badInput(value);
  }
  return value;
}

export function isProtected(m: Machine, entry: Entry): boolean {
  return entry.isPrimitive && !m.isOn(m.special.redefine);
}

/** The entry for a name that is about to be defined or erased. */
export function changeableEntry(m: Machine, name: string): Entry {
  const entry = m.registry.obtain(name);
  if (isProtected(m, entry)) throw isPrimitive(name);
  return entry;
}

export function parseTitle(meter: Meter, keyword: string, title: List): [string, Signature] {
  if (title === null) throw notEnoughInputs(keyword);
  try {
    const name = toProcedureName(title.first);
    if (/^[":]/.test(name)) throw unusableInput(name, `Write the name without its ${name[0]}`);
    const signature = new Signature(meter, title.rest);
    const odd = [name, ...signature.names].find((word) => FALSE_SPACE.test(word));
    if (odd !== undefined) throw unusableInput(odd);
    return [name, signature];
  } catch (error) {
    if (error instanceof Fault) error.calledName = keyword;
    throw error;
  }
}

function checkMayDefine(m: Machine, source: ProgramSource, name: string): void {
  const entry = m.registry.obtain(name);
  const isTyped = source.isPrompt && !m.streams.keyboard.replacesDefinitions;
  if (!isProtected(m, entry) && !(isTyped && entry.procedure !== undefined)) return;
  const detail = entry.isPrimitive
    ? "It is a primitive. Choose another name."
    : `Use edit "${plain(name)} to change it, or erase "${plain(name)} to start again.`;
  throw new Fault(15, [{ print: name }, " is already defined"], { detail });
}

/** TO and .MACRO. `title` is what follows the keyword, and the body comes from the current source. */
export function* readDefinition(
  m: Machine,
  keyword: string,
  title: List,
  isMacro: boolean,
  typedTitle = printText(m, new Cons(keyword, title), READABLE),
): Routine<void> {
  const [name, signature] = parseTitle(m, keyword, title);
  const source = m.state(ProgramSources).active.at(-1);
  if (source === undefined) throw new Fault(23, "Can't use TO here: there are no lines to read");
  checkMayDefine(m, source, name);
  const start = source.isPrompt ? "" : ` on line ${source.input.lineCount}`;
  const { rules } = m.state(ProgramSources).dividerOf(source);
  const lines: SourceLine[] = [];
  const body: string[] = [];
  for (;;) {
    const line = yield* readInstruction(m, source, "> ", name);
    if (line === null) throw missingEnd(plain(name), [typedTitle, ...body], start);
    body.push(line.text);
    if (isEnd(line.text, m.wording)) break;
    if (line.list !== null) lines.push(line);
  }
  const entry = m.registry.obtain(name);
  // The copies have no room to spare, which counts in a large program.
  const typed = { title: typedTitle, body: body.slice(), rules };
  const procedure = new Procedure(name, signature, lines.slice(), isMacro, typed);
  m.registry.define(entry, procedure);
  if (source.isPrompt) m.state(Unsaved).add(procedure);
  if (m.isOn(m.special.unburyOnEdit)) entry.buried = false;
  if (source.isPrompt || m.isOn(m.special.loadNoisily)) {
    m.streams.screen.write(m.wording.say("defined", plain(name)));
  }
}
