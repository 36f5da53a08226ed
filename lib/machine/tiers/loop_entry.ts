/**
 * A loop that was begun by the walker, or handed back to it, goes on in compiled stretches.
 *
 * A loop starts at a round's list, and goes round for as long as there is fuel. If its code has to
 * stop, the walker finishes only that round. Either way the loop's own routine comes next, and starts
 * another. So the loop is never left to the walker for good, however often it stops.
 */
import type { Cell } from "../../workspace/variables.ts";
import type { Block } from "../evaluating/blocks.ts";
import type { Outcome } from "../evaluating/frames.ts";
import { runBlock, runInstructions } from "../evaluating/instructions.ts";
import { type Call, InlineCache } from "../evaluating/names.ts";
import type { Caller } from "../evaluating/routines.ts";
import type { Use } from "../evaluating/use.ts";
import type { Machine } from "../machine.ts";
import type { Compilable, Unit } from "./tiers.ts";

/** How far REPEAT or FOR has got. */
export class LoopCounter {
  /** `upcoming` is the value of the cell for the next round. */
  constructor(
    readonly cell: Cell<unknown>,
    public upcoming: number,
    readonly limit: number,
    readonly step: number,
  ) {}

  /** Sets the cell for another round, and tells whether there is one. */
  advance(): boolean {
    const { upcoming, step } = this;
    if (step < 0 ? upcoming < this.limit : upcoming > this.limit) return false;
    this.cell.value = upcoming;
    this.upcoming = upcoming + step;
    return true;
  }
}

/** What WHILE and its kin do between rounds. */
export interface LoopTest {
  readonly block: Block;
  readonly endsWhen: "true" | "false";
}

/** Without a `test`, its code takes a {@link LoopCounter}. */
export class LoopEntry implements Compilable {
  runs = 0;
  backOff: number;
  unit: Unit | undefined;

  constructor(
    readonly node: Call,
    readonly use: Use,
    readonly body: Block,
    readonly test?: LoopTest,
  ) {
    this.backOff = Math.max(body.backOff, test?.block.backOff ?? 1);
  }
}

export function loopEntryOf({ node, use }: Caller, body: Block, test?: LoopTest): LoopEntry {
  const cache = node.cache ??= new InlineCache();
  const { loop } = cache;
  const isKnown = loop?.body === body && loop.test?.block === test?.block;
  return isKnown ? loop : cache.loop = new LoopEntry(node, use, body, test);
}

/** Runs a round, and perhaps more. It gives the test's result, if that came last. */
export function enterLoop(
  { m, depth, base }: Caller,
  loop: LoopEntry,
  count?: LoopCounter,
): Outcome {
  if ((--m.fuel < 0 || depth > m.mostDepth) && m.poll(depth)) {
    return resumeInLoop(m, loop, count, base);
  }
  return enter(m, loop, count, depth, base);
}

function resumeInLoop(
  m: Machine,
  loop: LoopEntry,
  count: LoopCounter | undefined,
  base: number,
): Outcome {
  return m.suspendIn({ resume: (_, depth) => enter(m, loop, count, depth, base) });
}

function enter(
  m: Machine,
  loop: LoopEntry,
  count: LoopCounter | undefined,
  depth: number,
  base: number,
): Outcome {
  const unit = m.tiers.unitOf(loop);
  if (unit !== undefined) return unit.code(depth + 1, base, count);
  const { body } = loop;
  // A list that came as data may get hot in other loops, of which this loop knows nothing.
  return body.isLiteral
    ? runInstructions(m, body, body.use, depth, base)
    : runBlock(m, body, depth, base);
}
