import { badApply, badInput, unusableInput } from "../../lib/data/errors.ts";
import { toInteger } from "../../lib/data/inputs.ts";
import { gathering, members, shortLength } from "../../lib/data/lists.ts";
import { isList, type List, type Value } from "../../lib/data/values.ts";
import { STRIDE } from "../../lib/data/work.ts";
import { type Outcome, type Routine, SIGNAL } from "../../lib/machine/evaluating/frames.ts";
import { type Caller, startRoutine } from "../../lib/machine/evaluating/routines.ts";
import { type Template, templateOf } from "../../lib/machine/evaluating/templates.ts";
import { Use } from "../../lib/machine/evaluating/use.ts";
import { constituents } from "../data/selectors.ts";
import {
  type Family,
  form,
  LIBRARY,
  operation,
  routine,
  type Traits,
  variadicForm,
  type VariadicRoutine,
  variadicRoutine,
} from "../declare.ts";
import { Walk } from "./iteration.ts";

function invoke(caller: Caller, template: Value, inputs: Value[]): Outcome {
  return templateOf(caller, template, caller.use.lenient).apply(caller, inputs);
}

function apply(caller: Caller, template: Value, inputs: Value): Outcome {
  if (!isList(inputs)) throw badApply(inputs);
  const { m } = caller;
  if ((shortLength(m, inputs) ?? Infinity) <= STRIDE) {
    return invoke(caller, template, members(m, inputs));
  }
  return startRoutine(caller, applyToMany(caller, template, inputs));
}

function* applyToMany(caller: Caller, template: Value, inputs: List): Routine {
  const slots = yield* gathering(caller.m, inputs);
  return yield templateOf(caller, template, caller.use.scoped).apply(caller, slots);
}

/** The value of a template, or the signal. */
export function valueOf(caller: Caller, template: Template, inputs: Value[]): Outcome {
  return required(caller, template.apply(caller, inputs));
}

function required(caller: Caller, outcome: Outcome): Outcome {
  return outcome === undefined ? caller.convert(outcome, (value) => value) : outcome;
}

export const ITERATES: Traits = { library: true, isControl: true };

export type Tool = "foreach" | "map" | "map.se" | "filter" | "find";

function iterate(caller: Caller, tool: Tool, source: Value, data: Value[]): Routine {
  const walk = Walk.over(caller.m, data, tool === "map" || tool === "filter");
  caller.bind(caller.m.control.progress, walk);
  return rounds(caller, tool, source, walk);
}

/** Applies a template to each member that is left. `pending` is its result for the current one. */
export function* rounds(
  caller: Caller,
  tool: Tool,
  source: Value,
  walk: Walk,
  pending?: [Value | undefined],
): Routine {
  caller.held = walk;
  let template: Template | undefined;
  for (; pending !== undefined || walk.advance(); pending = undefined) {
    template ??= templateOf(caller, source, tool === "foreach" ? Use.COMMAND : caller.resultUse);
    let outcome = pending === undefined ? template.apply(caller, walk.slots) : pending[0];
    if (tool === "filter" || tool === "find") outcome = caller.truthOf(outcome);
    else if (tool !== "foreach") outcome = required(caller, outcome);
    const value = (outcome === SIGNAL ? yield outcome : outcome) ?? null;

    if (tool === "find" && value === "true") return walk.slots[0];
    if (tool === "filter" && value === "true") walk.add(walk.slots[0]);
    if (tool === "map") walk.add(value);
    if (tool === "map.se" && !walk.addFew(value)) yield* walk.addAll(value as List);
  }
  return tool === "foreach" ? undefined : walk.result;
}

/** Only FOREACH takes its template last. */
function iteration(tool: Tool): VariadicRoutine {
  return tool === "foreach"
    ? (caller, inputs) => iterate(caller, tool, inputs[inputs.length - 1], inputs.slice(0, -1))
    : (caller, inputs) => iterate(caller, tool, inputs[0], inputs.slice(1));
}

/** The state of a running REDUCE. The second slot holds the result so far. */
export class Reduction {
  readonly slots: Value[];

  constructor(readonly waiting: Value[]) {
    const last = waiting.pop() ?? null;
    this.slots = [last, last];
  }

  /** Fills the first slot, and tells whether there was a member for it. */
  advance(): boolean {
    const next = this.waiting.pop();
    if (next !== undefined) this.slots[0] = next;
    return next !== undefined;
  }
}

function* reduce(caller: Caller, source: Value, data: Value): Routine {
  const waiting = yield* constituents(caller.m, data);
  if (waiting.length === 0) throw badInput(data);
  return yield* reducing(caller, source, new Reduction(waiting));
}

/** `pending` is the template's result for the slots as they are. */
export function* reducing(
  caller: Caller,
  source: Value,
  reduction: Reduction,
  pending?: [Value | undefined],
): Routine {
  const { slots } = reduction;
  caller.held = [reduction.waiting, slots];
  let template: Template | undefined;
  for (; pending !== undefined || reduction.advance(); pending = undefined) {
    template ??= templateOf(caller, source, caller.resultUse);
    const outcome = required(caller, pending ? pending[0] : template.apply(caller, slots));
    slots[1] = (outcome === SIGNAL ? yield outcome : outcome) ?? null;
  }
  return slots[1];
}

function numbered(values: readonly Value[] | undefined, which: Value): Value {
  const value = values?.[toInteger(which) - 1];
  if (value === undefined) throw unusableInput(which);
  return value;
}

export const templates: Family = {
  title: "Templates",
  primitives: [
    form(
      "apply",
      "template inputs",
      `Runs a template on a list of inputs. A template is a procedure's name, a list with ? slots, [[names] body], or a procedure's TEXT.
      ? print apply "sum [1 2 3]
      6`,
      apply,
      { gives: "result", isControl: true, slots: "members" },
    ),
    variadicForm(
      "invoke",
      "template inputs...",
      `Like APPLY, with the inputs given one by one.
      ? print invoke [? * ?] 7
      49`,
      (caller, inputs) => invoke(caller, inputs[0], inputs.slice(1)),
      { ...ITERATES, gives: "result", usual: 2, slots: "inputs" },
    ),
    variadicRoutine(
      "foreach",
      "data more... template",
      `Runs the template for each member of a list or word, or of several side by side.
      ? foreach [Ada Bob] [print sentence "Hello ?]
      Hello Ada
      Hello Bob`,
      iteration("foreach"),
      { ...ITERATES, gives: "nothing", slots: "inputs" },
    ),
    variadicRoutine(
      "map",
      "template data more...",
      `Outputs the template's value for each member, as a list or word like the data.
      ? show map [? * ?] [1 2 3]
      [1 4 9]`,
      iteration("map"),
      { ...ITERATES, gives: "value", slots: "inputs" },
    ),
    variadicRoutine(
      "map.se",
      "template data more...",
      `Like MAP, but joins the values as SENTENCE does.
      ? show map.se [list ? ?] [a b]
      [a a b b]`,
      iteration("map.se"),
      { ...ITERATES, gives: "value", slots: "inputs" },
    ),
    variadicRoutine(
      "filter",
      "template data",
      `Outputs the members for which the template gives TRUE.
      ? show filter [? > 2] [1 4 2 5]
      [4 5]`,
      iteration("filter"),
      { ...ITERATES, gives: "value", slots: "inputs" },
    ),
    variadicRoutine(
      "find",
      "template data",
      `Outputs the first member for which the template gives TRUE, or [].
      ? show find [? > 2] [1 4 2 5]
      4`,
      iteration("find"),
      { ...ITERATES, gives: "value", slots: "inputs" },
    ),
    routine(
      "reduce",
      "template data",
      `Combines the members two at a time with the template, starting from the right.
      ? print reduce "product [2 3 4]
      24`,
      reduce,
      { ...ITERATES, gives: "value", slots: 2 },
    ),
    operation(
      "?",
      "which?",
      `In a template, outputs the first input. ?2 is short for (? 2), the second.
      ? show (map [word ?1 ?2] [a b] [x y])
      [ax by]`,
      (m, which = 1) => numbered(m.control.slots.value, which),
    ),
    operation(
      "?rest",
      "which?",
      `In a template, outputs the members after the current one.
      ? foreach [a b] [show ?rest]
      [b]
      []`,
      (m, which = 1) => numbered(m.control.progress.value?.rests, which),
      LIBRARY,
    ),
    operation(
      "#",
      "",
      `In a template, outputs the position of the current member. Elsewhere, outputs REPCOUNT.
      ? show map [word # ?] [a b c]
      [1a 2b 3c]`,
      (m) => m.control.progress.value?.position ?? m.control.repcount.value,
      { library: true, numeric: true },
    ),
  ],
};
