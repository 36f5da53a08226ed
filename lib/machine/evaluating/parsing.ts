/**
 * Parses an instruction when its turn comes.
 *
 * That is nearly always one call of the parser. But as in Berkeley Logo, two things happen before
 * the first instruction of a list or procedure runs: files are loaded for the names in all of it
 * that have no definition, and unbalanced parentheses spoil a whole list.
 */
import { Fault } from "../../data/errors.ts";
import { STRIDE } from "../../data/work.ts";
import type { Parser } from "../../syntax/parser.ts";
import type { Machine } from "../machine.ts";
import type { Procedure } from "../procedure.ts";
import type { Entry } from "../registry.ts";
import { Instruction } from "./blocks.ts";
import type { Outcome, Routine } from "./frames.ts";
import { type Callee, type Node, type Running, stillHolds } from "./names.ts";
import { Caller, startRoutine } from "./routines.ts";
import type { Use } from "./use.ts";

const PARENTHESIS_FAULTS = [10, 12];

/** Yields a name whose file must be looked for before it can go on, or just takes a break. */
type FileSearch = Generator<Callee | undefined, void, unknown>;

export function isParsed(m: Machine, instruction: Instruction): boolean {
  return instruction.changes === m.registry.changes &&
    (instruction.assumptions === undefined || stillHolds(m, instruction.assumptions));
}

/** Gives a parser that stands after the instruction. */
function parse(m: Machine, instruction: Instruction): Parser<Running> {
  const { parsing: { names }, registry } = m;
  const parser = m.parsing.newParser();
  names.wanted = names.assumptions = undefined;
  parser.start(instruction.rest, instruction.token);
  const node = instruction.node = parser.isAtEnd ? undefined : parser.instruction();
  if (node !== undefined) instruction.size = parser.size;
  const { token } = parser;
  const isLast = token.kind === "end" || node?.kind === "mistake";
  instruction.next = isLast ? undefined : new Instruction(token, parser.rest);
  instruction.precedesStop = !isLast && token.kind === "name" &&
    names.definitionOf(token.symbol)?.syntax === "stop";
  instruction.assumptions = names.assumptions;
  // A file may turn up for an unknown name at any time, so such a tree is used only once.
  instruction.changes = node !== undefined && parser.unknown !== undefined ? -1 : registry.changes;
  return parser;
}

/** Reads on through a list, and tells whether its parentheses balance. */
function* skim(m: Machine, { token, rest }: Instruction): Generator<Callee | undefined, boolean> {
  const parser = m.parsing.newParser();
  let open = 0;
  let isBalanced = true;
  parser.start(rest, token);
  for (let count = 1; !parser.isAtEnd; count++, parser.advance()) {
    const { token } = parser;
    if (token.kind === "(") open++;
    else if (token.kind === ")" && --open < 0) isBalanced = false;
    const lacksFile = token.kind === "name" && token.symbol.entry.mayHaveFile;
    if (lacksFile) yield token.symbol;
    else if (count % STRIDE === 0) yield undefined;
  }
  return isBalanced && open === 0;
}

/** The fault of a later instruction's parentheses, unless an unknown name comes before it. */
function laterParenthesisFault(parser: Parser<Running>): Node | undefined {
  while (!parser.isAtEnd && parser.unknown === undefined) {
    const node = parser.instruction();
    if (node.kind !== "mistake") continue;
    return PARENTHESIS_FAULTS.includes(node.fault.code) ? node : undefined;
  }
  return undefined;
}

function* parseWithFiles(m: Machine, instruction: Instruction, use: Use): FileSearch {
  const { names } = m.parsing;
  let parser: Parser<Running>;
  const isFirst = instruction.token === undefined;
  const tried = new Set<Entry>();
  let isBalanced: boolean | undefined;
  for (;;) {
    parser = parse(m, instruction);
    const name = names.wanted ?? parser.unknown?.symbol;
    const mustSeek = name !== undefined && !tried.has(name.entry);
    if (mustSeek) tried.add(name.entry);
    const mustSkim = isFirst && isBalanced === undefined && instruction.next !== undefined;
    if (!mustSeek && !mustSkim) break;
    // Meanwhile a file may run this same list.
    instruction.changes = -1;
    if (mustSeek) yield name;
    else isBalanced = yield* skim(m, instruction.next as Instruction);
  }
  const { node, next } = instruction;
  if (!isFirst || next === undefined || parser.unknown !== undefined) return;
  let mistake = isBalanced ? undefined : laterParenthesisFault(parser);
  if (mistake === undefined && !use.allowsInstructions) {
    const parts = ["Runlist ", { show: instruction.rest }, " has more than one expression"];
    mistake = {
      kind: "mistake",
      place: node?.place,
      fault: new Fault(43, parts),
      culprit: undefined,
    };
  }
  if (mistake === undefined) return;
  Object.assign(instruction, { node: mistake, next: undefined, changes: -1 });
}

function* loading(caller: Caller, search: FileSearch, first: Callee | undefined): Routine<void> {
  for (let name = first, done: boolean | undefined; !done;) {
    if (name === undefined) yield undefined;
    else yield* caller.m.seek(caller, name);
    const step = search.next();
    name = step.value ?? undefined;
    done = step.done;
  }
}

function drive(m: Machine, search: FileSearch, depth: number, base: number): Outcome {
  const { done, value } = search.next();
  if (done) return undefined;
  const caller = new Caller(m, depth, base);
  return startRoutine(caller, loading(caller, search, value));
}

/** Whether the rest of the list is short, balanced, and has no name to look for. It moves the parser. */
function isPlainAhead(parser: Parser<Running>): boolean {
  let open = 0;
  for (let left = STRIDE; left > 0; left--, parser.advance()) {
    const { token } = parser;
    if (token.kind === "name" ? token.symbol.entry.mayHaveFile : token.kind === ")" && --open < 0) {
      break;
    }
    if (token.kind === "(") open++;
    else if (token.kind === "end") return open === 0;
  }
  return false;
}

/** Tells whether that was all there is to do. */
function parsePlainly(m: Machine, instruction: Instruction, use: Use): boolean {
  const parser = parse(m, instruction);
  const isPlain = m.parsing.names.wanted === undefined && instruction.changes >= 0 &&
    (instruction.next === undefined || instruction.token !== undefined ||
      (use.allowsInstructions && isPlainAhead(parser)));
  if (!isPlain) instruction.changes = -1;
  return isPlain;
}

/** Gives an instruction its tree, which is for use at once. It may suspend. */
export function prepare(
  m: Machine,
  instruction: Instruction,
  use: Use,
  depth: number,
  base: number,
): Outcome {
  try {
    if (parsePlainly(m, instruction, use)) return undefined;
    return drive(m, parseWithFiles(m, instruction, use), depth, base);
  } catch (error) {
    instruction.changes = -1;
    return m.fail(error);
  }
}

/** For the compiler. Tells whether the instruction could be parsed ahead of its turn. */
export function prepareAhead(m: Machine, instruction: Instruction, use: Use): boolean {
  if (parsePlainly(m, instruction, use)) return true;
  return parseWithFiles(m, instruction, use).next().done === true && instruction.changes >= 0;
}

function* skimLines(m: Machine, { lines }: Procedure): FileSearch {
  for (const { list } of lines) yield* skim(m, new Instruction(undefined, list));
}

/** Whether a procedure's first call has files to look for. */
export function mustLoadAhead(m: Machine, procedure: Procedure): boolean {
  return !procedure.wasCalled && !skimLines(m, procedure).next().done;
}

/** Loads the files for all the lines of a procedure. */
export function loadAhead(m: Machine, procedure: Procedure, depth: number, base: number): Outcome {
  try {
    return drive(m, skimLines(m, procedure), depth, base);
  } catch (error) {
    return m.fail(error);
  }
}
