/**
 * Every primitive, on huge and heavily shared inputs, must let the machine take its turn. The inputs
 * count how often they are read, and no more than a fixed number of reads may come between turns.
 */
import { assert, assertEquals } from "@std/assert";
import { DEFAULT_LIMITS } from "../../lib/data/limits.ts";
import { Cons, listOf, LogoArray } from "../../lib/data/values.ts";
import { STRIDE, TEXT_STRIDE } from "../../lib/data/work.ts";
import { createInterpreter } from "../../lib/embedding/interpreter.ts";
import { surroundingsFor } from "../../lib/embedding/options.ts";
import { execute } from "../../lib/machine/evaluating/execution.ts";
import { applyName } from "../../lib/machine/evaluating/templates.ts";

const MOST_READS = 24 * STRIDE;
const SIZE = MOST_READS + 2 * STRIDE;
/** A primitive that has taken this many turns has shown that it does. */
const ENOUGH_TURNS = 40;

let reads = 0;

/** .SETFIRST and .SETBF leave it as it is, for the next primitive. */
class CountingCell {
  constructor(first, rest) {
    this.member = first;
    this.next = rest;
  }
  get first() {
    return this.member;
  }
  set first(_) {}
  get rest() {
    reads++;
    return this.next;
  }
  set rest(_) {}
}
Object.setPrototypeOf(CountingCell.prototype, Cons.prototype);

function countingList(length, memberAt) {
  let list = null;
  for (let index = length; index > 0; index--) list = new CountingCell(memberAt(index), list);
  return list;
}

function doubled(levels) {
  let list = countingList(1, () => 1);
  for (let level = 0; level < levels; level++) list = countingList(2, () => list);
  return list;
}

function hugeData() {
  const items = Array.from({ length: SIZE }, (_, index) => index);
  const counted = new Proxy(items, {
    get: (target, key) => (reads++, target[key]),
    set: () => true,
  });
  const pair = listOf([1, 2]);
  return {
    "numbers": countingList(SIZE, (index) => index % 100),
    "lists": countingList(SIZE, () => pair),
    "a shared tree": doubled(40),
    "an array": new LogoArray(counted, 1),
  };
}

function machine() {
  const m = createInterpreter(surroundingsFor({ output: () => {}, limits: DEFAULT_LIMITS }));
  m.scheduler.slice = 0;
  return m;
}

/** Gives the number of turns, and the most reads between two of them. */
async function measure(m, name, inputs) {
  const stop = new AbortController();
  let [turns, most] = [0, 0];
  const turn = () => {
    most = Math.max(most, reads);
    reads = 0;
    if (++turns > ENOUGH_TURNS) stop.abort();
    return Promise.resolve();
  };
  Object.assign(m.host, {
    clock: { ...m.host.clock, nextTurn: turn, sleep: () => Promise.resolve(stop.abort()) },
    memory: { used: () => 0 },
  });
  reads = 0;
  const error = await execute(m, function* (caller) {
    yield applyName(caller, name, inputs);
  }, { signal: stop.signal }).catch((error) => error);
  assert(error?.fault?.code !== 0, `${name}: ${error?.message}`);
  return { turns, most: Math.max(most, reads) };
}

const PRIMITIVES = machine().families.flatMap((family) => family.primitives);

Deno.test("no primitive reads more than a fixed part of a huge input between turns", async () => {
  const [data, twins] = [hugeData(), hugeData()];
  const greedy = [];
  for (const { names: [name], arity } of PRIMITIVES) {
    const m = machine();
    const count = Math.min(Math.max(arity.usual, arity.most > 0 ? 1 : 0), 3);
    for (const [kind, huge] of Object.entries(data)) {
      for (let place = 0; place < count; place++) {
        for (
          const other of count === 1 ? [1] : [1, SIZE - 1, "f", listOf(["?"]), twins[kind]]
        ) {
          const inputs = Array.from(
            { length: count },
            (_, index) => index === place ? huge : other,
          );
          const { most } = await measure(m, name, inputs);
          if (most > MOST_READS) greedy.push(`${name}, with ${kind} as input ${place + 1}`);
        }
      }
    }
  }
  assertEquals([...new Set(greedy)], []);
});

Deno.test("work that reads no list takes turns in proportion to its size", async () => {
  const word = "aB ".repeat(2 * TEXT_STRIDE * 16);
  const cases = [
    ["iseq", 1, SIZE * 5],
    ["split.csv", word, " "],
    ["replace", "a", "b", word],
    ["regex.replace", "a", "b", word],
    ["trim", word, "a"],
    ["pad", word, word.length + 1],
    ["rseq", 0, 1, SIZE * 5],
    ["mdarray", listOf([SIZE * 5, 1])],
    ...[
      "print",
      "type",
      "show",
      "uppercase",
      "lowercase",
      "reverse",
      "parse",
      "runparse",
      "run",
      "remdup",
      "standout",
    ].map((name) => [name, word]),
    ...["equalp", "beforep", "substringp"].map((name) => [name, word, word.toUpperCase()]),
    ...["memberp", "member", "remove"].map((name) => [name, "z", word]),
  ];
  for (const [name, ...inputs] of cases) {
    const { turns } = await measure(machine(), name, inputs);
    assert(turns >= 15, `${name} took ${turns} turns`);
  }
});
