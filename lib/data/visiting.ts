/** Going through nested data of every kind, for what writes it out as text. */
import { checkNesting } from "./printer.ts";
import { inTurn } from "./tables.ts";
import { isList, isWord, type List, LogoArray, Table, type Value, type Word } from "./values.ts";
import { type Meter, spendOnMembers, spendOnText } from "./limits.ts";
import type { Work } from "./work.ts";

export type Container = List | LogoArray | Table;

/** A table's members are its keys and values, in turn. `index` counts them from 0. */
export interface Visitor {
  word(word: Word): void;
  open(container: Container): void;
  /** Comes before each member. The whole datum's members are at depth 1. */
  member?(container: Container, index: number, depth: number): void;
  close?(container: Container, count: number, depth: number): void;
}

interface VisitLevel {
  readonly container: Container;
  readonly members: Iterator<Value, undefined>;
  count: number;
}

/** Ordinary data is never this deep, and so never pays for a search for cycles. */
const SUSPICIOUS_DEPTH = 1024;
const VISITS_PER_STEP = 16;

function* along(list: List): Generator<Value, undefined> {
  for (let cell = list; cell !== null; cell = cell.rest) yield cell.first;
}

function membersOf(container: Container): Iterator<Value, undefined> {
  if (container instanceof Table) return inTurn(container);
  return container instanceof LogoArray ? container.items.values() : along(container);
}

/** Visits the parts in the order in which they are written, and fails on circular data. */
export function* visiting(meter: Meter, whole: Value, visitor: Visitor): Work<void> {
  const levels: VisitLevel[] = [];
  for (let value: Value | undefined = whole, visits = 1;; visits++) {
    if (isWord(value)) visitor.word(value);
    else if (value !== undefined) {
      visitor.open(value);
      levels.push({ container: value, members: membersOf(value), count: 0 });
      if (levels.length >= SUSPICIOUS_DEPTH) checkNesting(levels);
    }
    const level = levels[levels.length - 1];
    if (level === undefined) return;
    value = level.members.next().value;
    if (value === undefined) {
      visitor.close?.(level.container, level.count, levels.length);
      levels.pop();
    } else {
      visitor.member?.(level.container, level.count, levels.length);
      level.count++;
      if (level.count > meter.limits.listLength && isList(level.container)) {
        spendOnMembers(meter, level.count);
      }
    }
    // Shared parts can make small data endless to write out, and each visit writes something.
    if (visits > meter.limits.wordLength) spendOnText(meter, visits);
    if (visits % VISITS_PER_STEP === 0) meter.fuel--;
    if (meter.fuel < 0) yield;
  }
}
