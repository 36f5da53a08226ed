/** The walker's running of a list: an instruction at a time, or as compiled code once it is hot. */
import { Cons, type Value } from "../../data/values.ts";
import { STRIDE, TEXT_STRIDE } from "../../data/work.ts";
import { parsingWord } from "../../syntax/list_reader.ts";
import { BERKELEY } from "../../syntax/rules.ts";
import type { Machine } from "../machine.ts";
import { lineStartedBy } from "../watching.ts";
import { type Block, Instruction } from "./blocks.ts";
import { EXIT, type Frame, type Outcome, ROUTINE_DEPTH, SIGNAL } from "./frames.ts";
import type { Call } from "./names.ts";
import { isParsed, prepare } from "./parsing.ts";
import { Caller, startRoutine } from "./routines.ts";
import { Use } from "./use.ts";
import { evaluate } from "./walker.ts";

/** What a compiled list adds to the machine's count of nodes walked. */
const NODES_PER_COMPILED_LIST = 32;

/** Goes on at an instruction of a list. */
export class ListFrame implements Frame {
  constructor(
    readonly m: Machine,
    readonly next: Instruction,
    readonly use: Use,
    readonly base: number,
  ) {}

  get held(): unknown {
    return this.next.rest;
  }

  resume(_: Value | undefined, depth: number): Outcome {
    return runInstructions(this.m, this.next, this.use, depth, this.base);
  }
}

/** The use of an instruction in a list that is run for `use`. */
export function useOf({ next, precedesStop }: Instruction, use: Use): Use {
  if (next === undefined) return use;
  return precedesStop && use.mayEnd ? Use.LAST_STATEMENT : use.before;
}

/** Runs a list from an instruction on. With `isReady`, that one has just been parsed. */
export function runInstructions(
  m: Machine,
  first: Instruction,
  use: Use,
  depth: number,
  base: number,
  isReady = false,
): Outcome {
  for (let instruction = first;; isReady = false) {
    if (!isReady) {
      if (m.fuel < 0 && m.poll(depth)) return m.suspendIn(new ListFrame(m, instruction, use, base));
      if (m.watching.isOn && isVisited(m, instruction, base)) {
        return resumeAfterVisit(m, instruction, use, base);
      }
      if (!isParsed(m, instruction) && prepare(m, instruction, use, depth, base) === SIGNAL) {
        return resumeWhenParsed(m, instruction, use, base);
      }
    }
    if ((m.scheduler.nodesWalked += instruction.size) >= STRIDE) m.scheduler.chargeForWalking();
    const { node, next } = instruction;
    if (node === undefined) return undefined;
    const outcome = evaluate(m, node, useOf(instruction, use), depth, base);
    if (next === undefined) return outcome;
    if (outcome === SIGNAL) {
      return m.event === EXIT ? SIGNAL : m.suspendIn(new ListFrame(m, next, use, base));
    }
    instruction = next;
  }
}

function isVisited(m: Machine, instruction: Instruction, base: number): boolean {
  const line = lineStartedBy(instruction);
  return line !== undefined && m.watching.suspendsBefore(line, base);
}

function resumeAfterVisit(m: Machine, instruction: Instruction, use: Use, base: number): Outcome {
  return m.suspendIn({
    resume: (_, depth) =>
      !isParsed(m, instruction) && prepare(m, instruction, use, depth, base) === SIGNAL
        ? resumeWhenParsed(m, instruction, use, base)
        : runInstructions(m, instruction, use, depth, base, true),
  });
}

function resumeWhenParsed(m: Machine, instruction: Instruction, use: Use, base: number): Outcome {
  return m.suspendIn({
    resume: (_, depth) => runInstructions(m, instruction, use, depth, base, true),
  });
}

/** Runs a block in whichever tier it has reached. An empty one gives nothing, unchecked. */
export function runBlock(m: Machine, block: Block, depth: number, base: number): Outcome {
  const unit = m.tiers.unitOf(block);
  if (unit === undefined) return runInstructions(m, block, block.use, depth, base);
  // Compiled lists that run one another by way of the walker may have no other check.
  if (m.fuel < 0 && m.poll(depth)) return resumeInBlock(m, block, base);
  if ((m.scheduler.nodesWalked += NODES_PER_COMPILED_LIST) >= STRIDE) {
    m.scheduler.chargeForWalking();
  }
  return unit.code(depth + 1, base);
}

/** Runs a block as one step of the program, before which the machine may take its turn. */
export function stepInto(m: Machine, block: Block, depth: number, base: number): Outcome {
  if ((--m.fuel < 0 || depth > m.mostDepth) && m.poll(depth)) return resumeInBlock(m, block, base);
  return runBlock(m, block, depth, base);
}

function resumeInBlock(m: Machine, block: Block, base: number): Outcome {
  return m.suspendIn({ resume: (_, depth) => runBlock(m, block, depth, base), held: block.source });
}

/** Runs a list, or a word as one, for a call. */
export function runList(
  m: Machine,
  call: Call,
  source: Value,
  use: Use,
  depth: number,
  base: number,
): Outcome {
  if (source === null) return undefined;
  const block = m.parsing.blocks.find(call, source, use);
  if (block === undefined) return runNewList(m, call, source, use, depth + 1, base);
  return block.isLiteral ? runBlock(m, block, depth, base) : stepInto(m, block, depth + 1, base);
}

function runNewList(
  m: Machine,
  call: Call,
  source: Value,
  use: Use,
  depth: number,
  base: number,
): Outcome {
  if (typeof source === "string" && source.length > TEXT_STRIDE) {
    return runLongWord(m, call, source, use, depth, base);
  }
  if (source instanceof Cons && m.parsing.blocks.willRunOnce(call, source)) {
    m.fuel--;
    return runInstructions(m, new Instruction(undefined, source), use, depth, base);
  }
  let block: Block;
  try {
    block = m.parsing.blocks.make(call, source, use);
  } catch (error) {
    return m.fail(error);
  }
  return block.isLiteral ? runBlock(m, block, depth, base) : stepInto(m, block, depth, base);
}

function runLongWord(
  m: Machine,
  call: Call,
  word: string,
  use: Use,
  depth: number,
  base: number,
): Outcome {
  const caller = new Caller(m, depth + ROUTINE_DEPTH, base, call, use);
  return caller.after(
    startRoutine(caller, parsingWord(m, word, BERKELEY)),
    (list) => caller.runInPlace(list ?? null),
  );
}
