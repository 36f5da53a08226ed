/**
 * A loop that was begun by the walker, or handed back to it, goes on in compiled stretches.
 *
 * A stretch starts at a round's list, and goes round for as long as there is fuel. If its code has to
 * stop, the walker finishes only that round. Either way the loop's own routine comes next, and starts
 * another. So the loop is never left to the walker for good, however often it stops.
 */
import type { Cell } from "../../workspace/variables.ts";
import type { Block } from "../evaluating/blocks.ts";
import type { Outcome } from "../evaluating/frames.ts";
import type { Machine } from "../machine.ts";
import { type Call, Memo } from "../evaluating/names.ts";
import type { Caller } from "../evaluating/routines.ts";
import { type Compilable, type Unit, unitOf } from "./tiers.ts";
import type { Use } from "../evaluating/use.ts";
import { runBlock, runInstructions } from "../evaluating/walker.ts";

/** How far REPEAT or FOR has got. */
export class Count {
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
export interface Test {
  readonly block: Block;
  readonly endsWhen: "true" | "false";
}

/** Without a `test`, its code takes a {@link Count}. */
export class Stretch implements Compilable {
  runs = 0;
  patience: number;
  unit: Unit | undefined;

  constructor(readonly node: Call, readonly use: Use, readonly body: Block, readonly test?: Test) {
    this.patience = Math.max(body.patience, test?.block.patience ?? 1);
  }
}

export function stretchOf({ node, use }: Caller, body: Block, test?: Test): Stretch {
  const memo = node.memo ??= new Memo();
  const { stretch } = memo;
  const isKnown = stretch?.body === body && stretch.test?.block === test?.block;
  return isKnown ? stretch : memo.stretch = new Stretch(node, use, body, test);
}

/** Runs a round, and perhaps more. It gives the test's result, if that came last. */
export function runStretch({ m, depth, base }: Caller, stretch: Stretch, count?: Count): Outcome {
  if ((--m.fuel < 0 || depth > m.mostDepth) && m.poll(depth)) {
    return resumeInStretch(m, stretch, count, base);
  }
  return enter(m, stretch, count, depth, base);
}

function resumeInStretch(
  m: Machine,
  stretch: Stretch,
  count: Count | undefined,
  base: number,
): Outcome {
  return m.suspendIn({ resume: (_, depth) => enter(m, stretch, count, depth, base) });
}

function enter(
  m: Machine,
  stretch: Stretch,
  count: Count | undefined,
  depth: number,
  base: number,
): Outcome {
  const unit = unitOf(m, stretch);
  if (unit !== undefined) return unit.code(depth + 1, base, count);
  const { body } = stretch;
  // A list that came as data may get hot in other loops, of which this stretch knows nothing.
  return body.isLiteral
    ? runInstructions(m, body, body.use, depth, base)
    : runBlock(m, body, depth, base);
}
