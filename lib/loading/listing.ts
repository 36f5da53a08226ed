/**
 * The workspace as Logo source, for PO, EDIT and SAVE.
 *
 * An *exact* listing must load back as an equal workspace, here and in Berkeley Logo. It differs
 * from PO's only where no literal would do: for a number with more than 15 digits, a word with a
 * control character, or a DEFINE'd line that could not be typed. Those become expressions.
 * So do tables and JSON's strings, in every listing, and only Parley can load those.
 * Under a dialect, comments in it say by which rules each part is to be read.
 */
import { equal, settling } from "../data/equality.ts";
import { isPrimitive, noValue, unknownProcedure } from "../data/errors.ts";
import { gathering } from "../data/lists.ts";
import { compactWord, formatNumber } from "../data/numbers.ts";
import { type PrintStyle, printText, READABLE, textOf } from "../data/printer.ts";
import { quotedWord, readableMember } from "../data/quoting.ts";
import {
  Cons,
  isWord,
  type List,
  listOf,
  LogoArray,
  Table,
  type Value,
  type Word,
} from "../data/values.ts";
import { plain, withoutStandout } from "../data/words.ts";
import { changingText, mapping, type Work } from "../data/work.ts";
import { rulesOf } from "../machine/dialect.ts";
import type { Machine } from "../machine/machine.ts";
import type { Procedure } from "../machine/procedure.ts";
import { isEnd } from "../syntax/line_divider.ts";
import { ListReader } from "../syntax/list_reader.ts";
import { BERKELEY, syntaxLine, type SyntaxRules } from "../syntax/rules.ts";
import { Constructions, needsConstructing } from "./constructions.ts";
import type { Contents } from "./contents.ts";

/** `editing` is exact too, and starts an empty definition for a procedure that is missing. */
export type Purpose = "titles" | "showing" | "saving" | "editing";

const CONTROL_CHARACTER = /([\x00-\x08\x0a-\x1f])/;

/** Beyond these, an expression would be too much for Berkeley Logo's evaluator. */
const DEEPEST_EXPRESSION = 50;
const LONGEST_NUMERIC_EXPRESSION = 1000;

/** Written out, a number beyond 2⁵³ would read back as a long whole number, with those very digits. */
function exactNumeral(number: number): string {
  const short = formatNumber(number);
  return Number(short) === number
    ? short
    : Math.abs(number) > Number.MAX_SAFE_INTEGER
    ? number.toExponential()
    : `${number}`;
}

const EXACT: PrintStyle = { ...READABLE, spellNumber: exactNumeral };

function hasControl(word: Word): boolean {
  return typeof word === "string" && CONTROL_CHARACTER.test(plain(word));
}

function isAwkward(word: Word): boolean {
  return typeof word === "number" ? Number(formatNumber(word)) !== word : hasControl(word);
}

function* partsOf(m: Machine, value: List | LogoArray | Table): Work<Value[]> {
  if (value instanceof Table) return [...value.entries.values()];
  return value instanceof LogoArray ? value.items : yield* gathering(m, value);
}

/** The value must already be known not to be circular. */
function* hasWord(m: Machine, whole: Value, test: (word: Word) => boolean): Work<boolean> {
  const pending = [whole];
  for (let count = 1, value = pending.pop(); value !== undefined; count++, value = pending.pop()) {
    if (!isWord(value)) { for (const part of yield* partsOf(m, value)) pending.push(part); }
    else if (test(value)) return true;
    if (count % 16 === 0 && --m.fuel < 0) yield;
  }
  return false;
}

function* literal(m: Machine, value: Value, style: PrintStyle): Work<string> {
  const datum = typeof value === "string" ? compactWord(value) : value;
  if (typeof datum === "string") return quotedWord(datum);
  return yield* changingText(m, yield* textOf(m, datum, style, true), withoutStandout);
}

function* exactExpression(m: Machine, value: Value, depth = 0): Work<string> {
  if (typeof value === "string" && hasControl(value)) {
    const pieces = plain(value).split(CONTROL_CHARACTER).filter((piece) => piece !== "");
    const spell = (piece: string): string =>
      hasControl(piece) ? `char ${piece.charCodeAt(0)}` : quotedWord(piece);
    return `(word ${(yield* mapping(m, pieces, spell)).join(" ")})`;
  }
  if (--m.fuel < 0) yield;
  const text = yield* literal(m, value, EXACT);
  if (isWord(value) || depth >= DEEPEST_EXPRESSION) return text;
  const parts = yield* partsOf(m, value);
  if (
    !(yield* hasWord(m, value, parts.length > LONGEST_NUMERIC_EXPRESSION ? hasControl : isAwkward))
  ) return text;
  let list = "(list";
  for (const part of parts) list += ` ${yield* exactExpression(m, part, depth + 1)}`;
  return value instanceof LogoArray ? `(listtoarray ${list}) ${value.origin})` : `${list})`;
}

/** The lines of a procedure, as lists, with its title and END. */
export function definitionLines(
  { name, isMacro, signature, lines }: Procedure,
  speaker?: Machine,
): List[] {
  const spoken = (keyword: string): string => speaker?.spoken(keyword) ?? keyword;
  const title = listOf([spoken(isMacro ? ".macro" : "to"), name], signature.toList(":"));
  return [title, ...lines.map((line) => line.list), new Cons(spoken("end"), null)];
}

export function titleOf(m: Machine, procedure: Procedure): string {
  return procedure.typed?.title ?? printText(m, definitionLines(procedure)[0], READABLE);
}

function* canBeTyped(m: Machine, line: List, text: string): Work<boolean> {
  if (
    line === null || isEnd(text, m.wording) ||
    (yield* needsConstructing(m, line)) || (yield* hasWord(m, line, isAwkward))
  ) return false;
  const reader = new ListReader(m, BERKELEY);
  if ((yield* reader.feeding(text)) !== undefined) return false;
  // Arrays are only equal to themselves, so with one in the line, being whole has to be enough.
  return text.includes("{") || (yield* settling(m, equal(m, reader.finish(), line)));
}

function* procedureText(m: Machine, procedure: Procedure, purpose: Purpose): Work<string> {
  const { name, typed, isMacro } = procedure;
  if (purpose === "titles") return `${titleOf(m, procedure)}\n`;
  if (typed !== undefined) return `${[typed.title, ...typed.body].join("\n")}\n\n`;
  // What is saved must load anywhere, so only what is shown may be in another language.
  const lines = definitionLines(procedure, purpose === "showing" ? m : undefined);
  let isExact = purpose === "showing" || !/^[":]/.test(name);
  let text = "";
  for (const [index, line] of lines.entries()) {
    const typed = yield* textOf(m, line, READABLE, false);
    text += `${typed}\n`;
    if (purpose !== "showing" && index < lines.length - 1) {
      isExact &&= yield* canBeTyped(m, line, typed);
    }
    if (--m.fuel < 0) yield;
  }
  if (isExact) return `${text}\n`;
  const verb = isMacro ? ".defmacro" : "Define";
  return `${yield* instruction(m, verb, [name, procedure.toText(m)], true)}\n\n`;
}

/** Gives the line, if any, that must come before text that is spelled by some rules. */
type Announcer = (rules: SyntaxRules) => string;

/** Berkeley Logo's own listings stay unmarked, unless they have a procedure of a dialect's. */
function announcer(m: Machine, isExact: boolean): Announcer {
  let current = rulesOf(m) === BERKELEY ? BERKELEY : undefined;
  return (rules) => isExact && rules !== current ? `${syntaxLine(current = rules)}\n` : "";
}

function* proceduresText(
  m: Machine,
  names: readonly string[],
  purpose: Purpose,
  announce: Announcer,
): Work<string> {
  let text = "";
  let replacesPrimitive = false;
  for (const name of names) {
    const entry = m.registry.find(name);
    replacesPrimitive ||= purpose === "saving" && (entry?.isReserved ?? false);
    text += announce(
      entry?.procedure === undefined ? rulesOf(m) : entry.procedure.typed?.rules ?? BERKELEY,
    );
    if (entry?.procedure !== undefined) text += yield* procedureText(m, entry.procedure, purpose);
    else if (purpose === "editing" && !entry?.isPrimitive) {
      text += `to ${readableMember(name)}\nend\n\n`;
    } else throw entry?.definition === undefined ? unknownProcedure(name, 24) : isPrimitive(name);
    if (--m.fuel < 0) yield;
  }
  if (!replacesPrimitive) return text;
  const restore = m.isOn(m.special.redefine) ? "" : "Erase [[] [redefp]]\n";
  return `Make "redefp "true\n${text}${restore}`;
}

/** A line with a command and its inputs. */
function* instruction(m: Machine, verb: string, inputs: Value[], isExact: boolean): Work<string> {
  const spell = (value: Value): Work<string> =>
    isExact ? exactExpression(m, value) : literal(m, value, READABLE);
  const constructions = new Constructions(m, {
    asInput: spell,
    asMember: (word) => isAwkward(word) ? undefined : withoutStandout(printText(m, word, EXACT)),
  });
  let line = verb;
  for (const input of inputs) {
    const isLiteral = !(yield* needsConstructing(m, input));
    line += ` ${yield* (isLiteral ? spell(input) : constructions.expression(input))}`;
  }
  if (--m.fuel < 0) yield;
  return constructions.around(line);
}

export function* listingOf(m: Machine, contents: Contents, purpose: Purpose): Work<string> {
  const isExact = purpose === "saving" || purpose === "editing";
  const announce = announcer(m, isExact);
  let text = yield* proceduresText(m, contents.procedures, purpose, announce);
  if (contents.variables.length + contents.propertyLists.length > 0) text += announce(BERKELEY);
  for (const name of contents.variables) {
    const value = m.variables.find(name)?.value;
    if (value !== undefined) text += `${yield* instruction(m, "Make", [name, value], isExact)}\n`;
    else if (purpose !== "editing") throw noValue(name);
    else text += `${yield* instruction(m, "; Make", [name], isExact)} ...\n`;
    m.bytesInProgress = text.length;
  }
  for (const name of contents.propertyLists) {
    const list = m.propertyLists.find(name);
    if (--m.fuel < 0) yield;
    if (list === undefined || list.isEmpty) continue;
    if (purpose === "titles") {
      const title = yield* instruction(m, "Plist", [name], isExact);
      text += `${yield* instruction(m, `${title} =`, [yield* list.toList(m)], isExact)}\n`;
      continue;
    }
    // Loading puts each property in front, so an exact listing starts with the oldest.
    const properties = [...list.properties()];
    for (const property of isExact ? properties : properties.reverse()) {
      text += `${yield* instruction(m, "Pprop", [name, property.name, property.value], isExact)}\n`;
      m.bytesInProgress = text.length;
    }
  }
  return text;
}
