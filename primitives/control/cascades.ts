import { badInput, CALLED_NAME, Fault } from "../../lib/data/errors.ts";
import { toList } from "../../lib/data/inputs.ts";
import { gathering } from "../../lib/data/lists.ts";
import { asNumber } from "../../lib/data/numbers.ts";
import { isEmpty, ListBuilder, roomFor, type Value } from "../../lib/data/values.ts";
import { isDue, mapping } from "../../lib/data/work.ts";
import { type Routine, SIGNAL } from "../../lib/machine/evaluating/frames.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import { type Template, templateOf } from "../../lib/machine/evaluating/templates.ts";
import { Cell } from "../../lib/workspace/variables.ts";
import {
  type Family,
  type Fixed,
  LIBRARY,
  operation,
  routine,
  variadicRoutine,
} from "../declare.ts";
import { constituents } from "../data/selectors.ts";
import { ITERATES, valueOf } from "./templates.ts";

/** Readies a template when it is first needed. */
function lazily(caller: Caller, source: Value): () => Template {
  let template: Template | undefined;
  return () => template ??= templateOf(caller, source, caller.resultUse);
}

function* crossmap(caller: Caller, inputs: readonly Value[]): Routine {
  const { m } = caller;
  const source = inputs[0];
  const data = inputs.slice(1);
  const template = lazily(caller, source);
  const choices: Value[][] = [];
  for (const one of data.length === 1 ? yield* gathering(m, toList(data[0])) : data) {
    if (isDue(m, choices.push(yield* constituents(m, one)))) yield undefined;
  }
  // The first edition of the books wrote :1 for ?1.
  let number = 0;
  const cells = yield* mapping(m, choices, () => m.variables.intern(`${++number}`));
  for (const cell of cells) caller.bind(cell, undefined);
  const results = caller.held = new ListBuilder();
  const indices = choices.map(() => 0);
  for (let turning = choices.some((list) => list.length === 0) ? -1 : 0; turning >= 0;) {
    const slots = choices.map((list, slot) => cells[slot].value = list[indices[slot]]);
    results.add((yield valueOf(caller, template(), slots)) ?? null);
    for (turning = choices.length - 1; turning >= 0; turning--) {
      if (++indices[turning] < choices[turning].length) break;
      indices[turning] = 0;
    }
  }
  return results.head;
}

/** The first input is a number of rounds, or a template. */
function* cascade(caller: Caller, inputs: readonly Value[]): Routine {
  const end = inputs[0];
  const pairs = inputs.slice(1);
  const rounds = asNumber(end);
  if (rounds !== undefined && rounds < 0) throw badInput(end);
  const count = pairs.length >> 1;
  // Each is readied when it is first needed.
  const templates = new Array<Template | undefined>(count);
  let test: Template | undefined;
  let slots = roomFor(count);
  for (let index = 0; index < count; index++) slots[index] = pairs[index * 2 + 1];
  const progress = { position: 1 };
  caller.bind(caller.m.control.progress, progress);
  for (; rounds === undefined || progress.position <= rounds; progress.position++) {
    if (rounds === undefined) {
      test ??= templateOf(caller, end, caller.resultUse);
      const truth = caller.truthOf(test.apply(caller, slots));
      if ((truth === SIGNAL ? yield truth : truth) === "true") break;
    }
    const next = caller.held = roomFor(count);
    for (let index = 0; index < count; index++) {
      const template = templates[index] ??= templateOf(caller, pairs[index * 2], caller.resultUse);
      const outcome = valueOf(caller, template, slots);
      next[index] = (outcome === SIGNAL ? yield outcome : outcome) ?? null;
    }
    slots = next;
  }
  if (pairs.length === count * 2) return slots[0];
  return yield valueOf(caller, templateOf(caller, pairs[count * 2], caller.resultUse), slots);
}

class Baskets {
  readonly current = new Cell<{ in: Value; out: Value } | undefined>("baskets", undefined);
}

function* transfer(caller: Caller, limit: Value, source: Value, inbasket: Value): Routine {
  const { m } = caller;
  const waiting = yield* constituents(m, inbasket);
  const baskets: { in: Value; out: Value } = caller.held = { in: null, out: null };
  caller.bind(m.state(Baskets).current, baskets);
  const [isDone, step] = [lazily(caller, limit), lazily(caller, source)];
  for (const member of waiting) {
    const slots = [baskets.in = member, baskets.out];
    if (!isEmpty(limit) && (yield caller.truthOf(isDone().apply(caller, slots))) === "true") break;
    baskets.out = (yield valueOf(caller, step(), slots)) ?? null;
  }
  return baskets.out;
}

function basket(which: "in" | "out"): Fixed<Value> {
  return (m) => {
    const baskets = m.state(Baskets).current.value;
    if (baskets === undefined) {
      throw new Fault(31, ["Can only use ", CALLED_NAME, " inside TRANSFER"]);
    }
    return baskets[which];
  };
}

export const cascades: Family = {
  title: "More iteration tools",
  primitives: [
    variadicRoutine(
      "crossmap",
      "template data more...",
      `Outputs the template's value for every combination of members. One data input is taken as a list of the lists.
      ? show (crossmap "word [a b] [1 2])
      [a1 a2 b1 b2]`,
      crossmap,
      { ...LIBRARY, gives: "value" },
    ),
    variadicRoutine(
      "cascade",
      "end template start more...",
      `Feeds a template its own value, a number of times or until the end template gives TRUE. More templates and starts run side by side, and an odd last one makes the output.
      ? print cascade 5 [? * 2] 1
      32`,
      cascade,
      { ...ITERATES, gives: "value" },
    ),
    variadicRoutine(
      "cascade.2",
      "end template start more...",
      `CASCADE with two templates and two starts.
      ? print cascade.2 10 [?2] 0 [?1 + ?2] 1
      55`,
      cascade,
      { ...ITERATES, gives: "value", usual: 5 },
    ),
    routine(
      "transfer",
      "end template inbasket",
      `For each member ?IN, makes the template's value the next ?OUT, starting from []. Stops early if the end template, unless it is [], gives TRUE.
      ? show transfer [] [fput ?in ?out] [a b c]
      [c b a]`,
      transfer,
      { ...LIBRARY, gives: "value" },
    ),
    operation(
      "?in",
      "",
      `In TRANSFER, outputs the current member.
      ? show transfer [] [lput ?in * 2 ?out] [1 2 3]
      [2 4 6]`,
      basket("in"),
      LIBRARY,
    ),
    operation(
      "?out",
      "",
      `In TRANSFER, outputs the result so far.
      ? show transfer [(count ?out) = 2] [lput ?in ?out] [a b c]
      [a b]`,
      basket("out"),
      LIBRARY,
    ),
  ],
};
