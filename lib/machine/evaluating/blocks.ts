/**
 * Lists that are ready to run, and where they are kept.
 *
 * A list is parsed an instruction at a time, as the walker reaches each, and the trees stay with it
 * until a definition changes. A call keeps the lists that are written in it, and the latest other
 * one that it ran. Remembering more costs more than parsing, and is wasted on a list that is run
 * once. So that is paid for out of credit, which is earned far faster when such lists come back.
 * A call whose lists never do runs most of them with no block at all.
 */
import { badInput } from "../../data/errors.ts";
import { Cons, type List, LogoArray, Table, type Value } from "../../data/values.ts";
import { parseWord } from "../../syntax/list_reader.ts";
import { BERKELEY } from "../../syntax/rules.ts";
import type { Machine } from "../machine.ts";
import { type Assumption, type Call, InlineCache, type Node, type Token } from "./names.ts";
import type { Compilable, Unit } from "../tiers/tiers.ts";
import type { Use } from "./use.ts";

/** A place in a list, with the instruction that starts there if it has been parsed. */
export class Instruction {
  node: Node | undefined;
  next: Instruction | undefined;
  /** The registry's count of changes when it was parsed. */
  changes = -1;
  assumptions: Assumption | undefined;
  precedesStop = false;
  /** About how many nodes its tree has, and at least 1. */
  size = 1;

  /** Without a token, this is the start of the list `rest`. */
  constructor(
    readonly token: Token | undefined,
    readonly rest: List,
  ) {}
}

/** A list, for one use. It is also its own first instruction. V8 is slow to make a subclass. */
export class Block implements Instruction, Compilable {
  node: Node | undefined;
  next: Instruction | undefined;
  changes = -1;
  assumptions: Assumption | undefined;
  precedesStop = false;
  size = 1;
  readonly token: undefined;
  runs = 0;
  backOff = 1;
  unit: Unit | undefined;
  isLiteral = false;
  /** Another block of the same call, if this is literal, or else of the same list. */
  sibling: Block | undefined;

  /** `source` is the list `rest`, or the word that it was read from. */
  constructor(
    readonly source: Value,
    readonly rest: List,
    readonly use: Use,
  ) {}
}

const COST_OF_REMEMBERING = 1021;
const CREDIT_FOR_A_HIT = 256;
const MOST_CREDIT = 64 * COST_OF_REMEMBERING;
const MOST_IN_VAIN = 128;
/** A prime, so that it does not keep step with a program's own cycle of lists. */
const LISTS_PER_TRIAL = 13;
const MOST_REMEMBERED_WORDS = 500;
const LONGEST_REMEMBERED_WORD = 1000;
const MOST_BLOCKS_OF_A_LIST = 8;
/** A list that comes as data may be one of thousands that each have a short life. */
const BACK_OFF_FOR_DATA = 64;

/** A call whose lists do not come back would otherwise spend what other calls have earned. */
function priceFor({ cache }: Call): number {
  return cache !== undefined && cache.misses > MOST_IN_VAIN ? MOST_CREDIT : COST_OF_REMEMBERING;
}

export function toInstructionList(m: Machine, value: Value): List {
  if (value instanceof LogoArray || value instanceof Table) throw badInput(value);
  if (typeof value === "number") return new Cons(value, null);
  return typeof value === "string" ? parseWord(m, value, BERKELEY) : value;
}

function isWrittenIn({ inputs }: Call, source: Value): boolean {
  for (let index = 0; index < inputs.length; index++) {
    const input = inputs[index];
    if (input.kind === "constant" && input.value === source) return true;
  }
  return false;
}

export class Blocks {
  readonly #m: Machine;
  readonly #lists = new WeakMap<Cons, Block>();
  readonly #words = new Map<Value, Block>();
  #credit = MOST_CREDIT;

  constructor(m: Machine) {
    this.#m = m;
  }

  /** The block for a list or word that a call runs. Throws if it is neither. */
  of(call: Call, source: Value, use: Use): Block {
    return this.find(call, source, use) ?? this.make(call, source, use);
  }

  find(call: Call, source: Value, use: Use): Block | undefined {
    const { cache } = call;
    const latest = cache?.latest;
    if (latest !== undefined && latest.source === source && latest.use === use) return latest;
    for (let block = cache?.literals; block !== undefined; block = block.sibling) {
      if (block.source === source && block.use === use) return block;
    }
    for (let block = this.#remembered(source); block !== undefined; block = block.sibling) {
      if (block.use !== use) continue;
      if (this.#credit < MOST_CREDIT) this.#credit += CREDIT_FOR_A_HIT;
      const found = call.cache ??= new InlineCache();
      found.misses = 0;
      return found.latest = block;
    }
    if (cache !== undefined) cache.misses++;
    return undefined;
  }

  /** Whether a new list needs no block, as the call's lists do not come back. A few still get one. */
  willRunOnce(call: Call, source: Cons): boolean {
    const misses = call.cache?.misses ?? 0;
    return misses > MOST_IN_VAIN && misses % LISTS_PER_TRIAL !== 0 && !isWrittenIn(call, source);
  }

  make(call: Call, source: Value, use: Use): Block {
    const isFirstRun = call.cache === undefined;
    const cache = call.cache ??= new InlineCache();
    const list = source instanceof Cons ? source : toInstructionList(this.#m, source);
    const block = new Block(source, list, use);
    block.isLiteral = isWrittenIn(call, source);
    if (!block.isLiteral) block.backOff = BACK_OFF_FOR_DATA;
    this.#credit++;
    if (this.#credit >= priceFor(call)) {
      this.#credit -= priceFor(call);
      this.#remember(block);
    } else if (block.isLiteral) {
      block.sibling = cache.literals;
      return cache.literals = block;
    }
    // Lists that are run once, each by the one before, would otherwise keep each other for good.
    if (!isFirstRun) cache.latest = block;
    return block;
  }

  #remembered(source: Value): Block | undefined {
    return typeof source === "object" ? this.#lists.get(source as Cons) : this.#words.get(source);
  }

  #remember(block: Block): void {
    const { source } = block;
    const others = this.#remembered(source);
    let count = 0;
    for (let other = others; other !== undefined; other = other.sibling) count++;
    if (count < MOST_BLOCKS_OF_A_LIST) block.sibling = others;
    if (source instanceof Cons) this.#lists.set(source, block);
    else if (`${source}`.length <= LONGEST_REMEMBERED_WORD) {
      if (this.#words.size >= MOST_REMEMBERED_WORDS) this.#words.clear();
      this.#words.set(source, block);
    }
  }
}
