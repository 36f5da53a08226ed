/**
 * jslogo's truth is a number, and its WHILE, AND and OR take expressions that they evaluate when
 * they please. Calls are rewritten as they are parsed, so that Berkeley Logo's own control
 * structures do the work, with their tail calls and their compiled forms:
 *
 *     print :a < 3        →  print bit(:a < 3)
 *     if :a [...]         →  if .truth :a [...]
 *     while :a < 3 [...]  →  while [.truth (:a < 3)] [...]
 *
 * and `.truth bit(x)` is simply x.
 */
import { toBoolean, toNumber } from "../../../lib/data/inputs.ts";
import { asNumber } from "../../../lib/data/numbers.ts";
import { Cons, isList, ListBuilder, type Value } from "../../../lib/data/values.ts";
import type { Call, Node, Running } from "../../../lib/machine/evaluating/names.ts";
import { Primitive } from "../../../lib/machine/primitive.ts";
import { JSLOGO } from "../../../lib/syntax/rules.ts";
import { constant } from "../../../lib/syntax/tokens.ts";
import { callOf } from "../../../lib/syntax/tree.ts";
import { operation } from "../../declare.ts";

/** Whatever is neither a number nor a truth is left for the control structure to complain of. */
function asTruth(value: Value): Value {
  const number = asNumber(value);
  return number === undefined ? value : `${number !== 0}`;
}

export function toTruth(condition: Value): Value {
  return `${toBoolean(asTruth(condition))}`;
}

export const TRUTH: Primitive = operation(
  ".truth",
  "condition",
  "Outputs the word FALSE for 0, and TRUE for any other number.",
  (_, condition) => asTruth(condition),
);

const BIT = operation("", "truth", "", (_, truth) => truth === "true" ? 1 : 0, { numeric: true });

const ROUNDS = operation("", "count", "", (_, count) => Math.max(Math.floor(toNumber(count)), 0));

function wrapped(call: Call, wrapper: Primitive, input: Node): Node {
  return callOf<Running>(call, wrapper, [input]);
}

function isWrapper(node: Node): node is Call {
  return node.kind === "call" &&
    (node.definition === BIT || node.definition === ROUNDS || node.definition === TRUTH);
}

/** Adds members that parse as the node did. */
function spell(node: Node, list: ListBuilder): void {
  if (node.kind === "mistake") return;
  if (node.kind === "variable") list.add(`:${node.text}`);
  else if (node.kind === "constant") {
    list.add(typeof node.value === "string" ? `"${node.value}` : node.value);
  } else if (isWrapper(node)) spell(node.inputs[0], list);
  else {
    const isInfix = JSLOGO.operators.precedence.has(node.text) && node.inputs.length === 2;
    list.add("(");
    if (!isInfix) list.add(node.text);
    for (const [index, input] of node.inputs.entries()) {
      if (isInfix && index === 1) list.add(node.text);
      spell(input, list);
    }
    list.add(")");
  }
}

/** A list that gives the truth of an input, each time that it is run. */
function delayed(input: Node): Node {
  const [name] = TRUTH.names;
  if (input.kind === "constant" && isList(input.value)) {
    const isDone = input.value === null || input.value.first === name;
    return isDone ? input : constant(new Cons(name, input.value), input.place);
  }
  const list = new ListBuilder();
  list.add(name);
  spell(input, list);
  return constant(list.head, input.place);
}

function tested(call: Call, input: Node): Node {
  if (input.kind === "call" && input.definition === BIT) return input.inputs[0];
  if (input.kind === "constant" && isList(input.value)) return delayed(input);
  return wrapped(call, TRUTH, input);
}

function counted(call: Call, input: Node): Node {
  const count = input.kind === "constant" ? input.value : undefined;
  const isWhole = typeof count === "number" && Number.isInteger(count) && count >= 0;
  return isWhole ? input : wrapped(call, ROUNDS, input);
}

function withInputs(call: Call, change: (input: Node, index: number) => Node): Call {
  return callOf<Running>(call, call.definition, call.inputs.map(change), call.warning);
}

export function adapt(call: Call): Node {
  const { definition } = call;
  if (!(definition instanceof Primitive)) return call;
  const changing = (at: number, change: (call: Call, input: Node) => Node): Call =>
    withInputs(call, (input, index) => index === at ? change(call, input) : input);
  switch (definition.names[0]) {
    case ".truth":
      return tested(call, call.inputs[0]);
    case "if":
    case "ifelse":
    case "test":
      return changing(0, tested);
    case "not":
      return wrapped(call, BIT, changing(0, tested));
    case "and":
    case "or":
      return wrapped(
        call,
        BIT,
        withInputs(call, (input, index) => index === 0 ? tested(call, input) : delayed(input)),
      );
    case "while":
    case "until":
      return changing(0, (_, input) => delayed(input));
    case "do.while":
    case "do.until":
      return changing(1, (_, input) => delayed(input));
    case "repeat":
      return changing(0, counted);
    default: {
      const isPredicate = definition.body.yields === "boolean" ||
        definition.names.some((name) => /\w\?$/.test(name));
      return isPredicate ? wrapped(call, BIT, call) : call;
    }
  }
}
