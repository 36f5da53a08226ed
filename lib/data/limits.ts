import { Fault } from "./errors.ts";

/**
 * Bounds that turn a runaway program into a Logo error.
 *
 * @example
 * ```ts
 * import { Logo, type Limits } from "../../mod.ts";
 *
 * const limits: Partial<Limits> = { depth: 10_000, listLength: 100_000 };
 * await using logo = new Logo({ limits });
 * ```
 */
export interface Limits {
  /** Unfinished procedure calls and instruction lists. Passing it is error 2. */
  depth: number;
  /** Members of one list or array, and levels of nesting. Passing it is error 1. */
  listLength: number;
  /** UTF-16 units in one word, line, printed value or SHELL output. Passing it is error 1. */
  wordLength: number;
  /** Bytes of data that the program may hold. Passing it is error 1. */
  memory: number;
  /** Bytes printed and written to files and pictures, together. Passing it stops the program. */
  output: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  depth: 4_000_000,
  listLength: 10_000_000,
  wordLength: 64_000_000,
  memory: 600_000_000,
  output: Infinity,
};

/** What code that handles data in bulk needs of the machine. */
export interface Meter {
  readonly limits: Limits;
  /** Steps left until the machine next looks at the clock. */
  fuel: number;
  /** The characters of all the words that have been made, which is the most that any can hold. */
  textMade?: number;
  /** Bytes that the latest work in bulk had built when it last gave way. */
  bytesInProgress?: number;
}

/** Shorter words cost too little to account for. */
export const LONG_WORD = 256;

/** Work in bulk is charged in steps of fuel, each of which takes about as long as a call does. */
export const ITEMS_PER_STEP = 64;
// As powers of two, since a division that is not exact makes V8 work in floating point.
const ITEMS_SHIFT = Math.log2(ITEMS_PER_STEP) | 0;
const SCANNING_SHIFT = 8;
const COPYING_SHIFT = 10;

/** The fuel for going through so many members of a list or array. */
export function stepsForItems(count: number): number {
  return count >> ITEMS_SHIFT;
}

/** The fuel for looking at so many UTF-16 units one by one. */
export function stepsForScanning(length: number): number {
  return length >> SCANNING_SHIFT;
}

/** The fuel for so many units that V8 copies or compares by itself. */
export function stepsForCopying(length: number): number {
  return length >> COPYING_SHIFT;
}

/** Joining words is quick, since V8 copies them only at the first look: long ones get a discount. */
const MOST_STEPS_AT_FULL_PRICE = 64;
const JOINING_DISCOUNT = 64;

/** {@link noteScan} charges for whole blocks of this many units, so ordinary words are free. */
const SCANNED_BLOCK = 131_072;
const STEPS_PER_SCANNED_BLOCK = 16;

export function outOfSpace(detail: string): Fault {
  return new Fault(1, "out of space", { detail });
}

export function circular(): Fault {
  return outOfSpace("A list, array or table contains itself.");
}

/** Accounts for work on `count` members, so that slow steps do not put off an interrupt. */
export function spendOnMembers(meter: Meter, count: number): void {
  const limit = meter.limits.listLength;
  if (count > limit) throw outOfSpace(`A list is circular, or has more than ${limit} members.`);
  meter.fuel -= stepsForItems(count);
}

export function spendOnText(meter: Meter, length: number): void {
  const limit = meter.limits.wordLength;
  if (length > limit) throw outOfSpace(`A word or line has more than ${limit} characters.`);
  if (length < LONG_WORD) return;
  const steps = stepsForCopying(length);
  meter.fuel -= Math.min(steps, MOST_STEPS_AT_FULL_PRICE) + (steps / JOINING_DISCOUNT | 0);
  meter.textMade = (meter.textMade ?? 0) + length;
}

/** Whoever is running, for {@link noteScan}. */
let running: Meter | undefined;

export function setRunning(meter: Meter | undefined): void {
  running = meter;
}

/**
 * Accounts for going through a very long word in one go. Any input may be folded, compared or read
 * as a number, in places that have no meter at hand, and a loop of those must still give way.
 */
export function noteScan(length: number): void {
  if (running !== undefined) running.fuel -= (length / SCANNED_BLOCK | 0) * STEPS_PER_SCANNED_BLOCK;
}
