/**
 * Parses a list into steps, with the evaluator's parser, and goes on after whatever is wrong.
 *
 * Nobody knows how many inputs an unknown procedure takes, so what follows one is *adrift*: it may
 * be an input, or an instruction. Nothing is concluded from the position of such a step, and a list
 * there is taken as data. The next command that is built in must start an instruction, and ends that.
 */
import type { Meter } from "../data/limits.ts";
import { isList, type List, type Value } from "../data/values.ts";
import type { Operators } from "../syntax/operators.ts";
import { Parser } from "../syntax/parser.ts";
import type { Place } from "../syntax/places.ts";
import { Lexicon, type Token } from "../syntax/tokens.ts";
import type { Call, Node } from "../syntax/tree.ts";
import { givesOf, rolesOf } from "./declarations.ts";
import type { Checking, Names } from "./names.ts";
import type { Span } from "./problems.ts";
import {
  CallStep,
  isCall,
  type Occurrence,
  type ParsedLine,
  primitiveOf,
  type Step,
} from "./steps.ts";

/** Trees are walked by native recursion, so nothing deeper is looked at. */
const DEEPEST = 200;

/** Tells of each token that it makes. */
class WatchedLexicon extends Lexicon<Checking> {
  onToken: ((token: Token<Checking>) => void) | undefined;

  override tokensOf(word: string, place: Place | undefined): Token<Checking> | undefined {
    const first = super.tokensOf(word, place);
    for (let token = first; token?.place !== undefined; token = token.next) this.onToken?.(token);
    return first;
  }
}

function isCommand(step: Step): boolean {
  const primitive = primitiveOf(step);
  if (primitive === undefined) return false;
  const gives = givesOf(primitive);
  return gives === "nothing" || gives === "never" || primitive.syntax === "stop" ||
    primitive.outputs !== undefined;
}

/** Whether it is unknown where a step ends. */
function isOpenEnded(step: Step | undefined): boolean {
  if (step === undefined || !isCall(step)) return step?.kind === "gap";
  return step.kind === "unknown" || step.kind === "unclear" || step.inputs.some(isOpenEnded);
}

/**
 * In `if emtyp :x [stop]`, the parser took `:x` for the instructions. But the lists at the end of an
 * instruction can only be those of the control structure, or it would lack inputs.
 */
function reuniteLists(steps: Step[]): void {
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    const primitive = primitiveOf(step);
    if (primitive === undefined || !isCall(step) || !isOpenEnded(step)) continue;
    let end = index + 1;
    while (steps[end]?.kind === "constant" || steps[end]?.kind === "variable") end++;
    const isOver = end === steps.length || isCommand(steps[end]) ||
      primitiveOf(steps[end])?.syntax === "if";
    if (!isOver) continue;
    const parts = [...step.inputs, ...steps.slice(index + 1, end)];
    const roles = rolesOf(primitive, step.inputs.length);
    const lists: Step[] = [];
    while (roles[roles.length - 1 - lists.length] === "instructions") {
      // A second list after IF is likelier to be data than to make it IFELSE.
      if (primitive.syntax === "if" && lists.length > 0) break;
      const last = parts[parts.length - 1];
      if (last.kind !== "constant" || !isList(last.value)) break;
      // In `run build [a b]`, the unknown procedure may give the instructions.
      if (isOpenEnded(step.inputs[roles.length - 1 - lists.length])) break;
      lists.unshift(last);
      last.isAdrift = false;
      parts.pop();
    }
    if (lists.length === 0) continue;
    const kept = step.inputs.length - lists.length;
    step.inputs.splice(kept, lists.length, ...lists);
    const strays = parts.slice(kept);
    for (let offset = 0; offset < strays.length; offset++) {
      steps[index + 1 + offset] = strays[offset];
    }
  }
}

/** Those of the nodes that are inside no other. */
function outermost(nodes: readonly Node<Checking>[]): Node<Checking>[] {
  const inner = new Set<Node<Checking>>();
  for (const waiting = [...nodes]; waiting.length > 0;) {
    const node = waiting.pop();
    for (const input of node !== undefined && "inputs" in node ? node.inputs : []) {
      if (!inner.has(input)) waiting.push(input);
      inner.add(input);
    }
  }
  return nodes.filter((node) => !inner.has(node));
}

export class StepParser {
  /** Set when something is nested too deeply to be looked at. */
  wasTooDeep = false;
  readonly #names: Names;
  readonly #parser: Parser<Checking>;
  #line!: ParsedLine;
  /** The calls in the latest instruction, which are all that is left of it after a mistake. */
  readonly #calls: Call<Checking>[] = [];
  /** Whether the step that is being made has had something unknown in it so far. */
  #isAdrift = false;

  /** `onQuoted` is told of each quoted word. */
  constructor(meter: Meter, operators: Operators, names: Names, onQuoted: (word: Value) => void) {
    const lexicon = new WatchedLexicon(operators, names);
    lexicon.onToken = (token) => this.#noteToken(token, onQuoted);
    this.#names = names;
    this.#parser = new Parser(meter, lexicon, {
      definitionOf: (name) => names.definitionOf(name),
      accessed: (name, access) => names.accessed(name, access),
      adapt: (call) => (this.#calls.push(call), call),
    });
  }

  /** Parses a list that is in a line. `depth` is how far in it is. */
  parse(line: ParsedLine, list: List, depth: number): Step[] {
    this.#line = line;
    try {
      return this.#instructions(list, depth);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return [this.#tooDeep(undefined)];
    }
  }

  /** Without a place, it is the start of the line. */
  spanAt(place: Place | undefined, { scope, source } = this.#line): Span {
    return place ? scope.file.spanOf(place) : { line: source.first, column: 0, end: 0 };
  }

  #noteToken(token: Token<Checking>, onQuoted: (word: Value) => void): void {
    const { names, occurrences } = this.#line;
    if (token.kind === "constant") onQuoted(token.value);
    else if (token.kind === "name") names.push(token.symbol);
    if (token.kind === "name" || token.kind === "variable") {
      occurrences?.push({ span: this.spanAt(token.place), symbol: token.symbol, defines: false });
    }
  }

  #instructions(list: List, depth: number): Step[] {
    const parser = this.#parser;
    const steps: Step[] = [];
    let isAdrift = false;
    let wasEverAdrift = false;
    for (parser.start(list); !parser.isAtEnd;) {
      const start = parser.token;
      this.#calls.length = 0;
      const node = parser.instruction();
      const hasFailed = node.kind === "mistake" || node.kind === "unknown";
      for (const piece of hasFailed ? outermost([...this.#calls, node]) : [node]) {
        this.#isAdrift = false;
        const step = this.#toStep(piece, depth);
        const isPart = hasFailed && piece.place !== start.place;
        step.isAdrift = isPart || (isAdrift && !isCommand(step));
        steps.push(step);
      }
      isAdrift = hasFailed || this.#isAdrift || steps[steps.length - 1].isAdrift;
      wasEverAdrift ||= isAdrift;
      const { kind } = parser.token;
      if (parser.token === start || (isAdrift && (kind === ")" || kind === "infix"))) {
        parser.advance();
      }
    }
    if (wasEverAdrift) reuniteLists(steps);
    // An array that has grown by `push` has room for 17, and there is one for every list.
    return steps.slice();
  }

  #tooDeep(place: Place | undefined): Step {
    this.wasTooDeep = this.#isAdrift = true;
    return { kind: "gap", span: this.spanAt(place), isAdrift: true, fault: undefined };
  }

  /** Steps are made in the order of the text, so `#isAdrift` tells of what came before. */
  #toStep(node: Node<Checking>, depth: number): Step {
    const isAdrift = this.#isAdrift;
    if (depth > DEEPEST) return this.#tooDeep(node.place);
    switch (node.kind) {
      case "constant": {
        const span = this.spanAt(node.place);
        return { kind: "constant", span, isAdrift, value: node.value, isUsed: false };
      }
      case "variable":
      case "getter": {
        const { text, place } = node;
        const span = this.spanAt(place);
        const variable = node.kind === "variable" ? node.symbol : node.variable;
        if (node.kind === "getter") this.#relabel(span, variable);
        return { kind: "variable", span, isAdrift, text, variable };
      }
      case "mistake": {
        this.#isAdrift = true;
        const span = this.spanAt(node.culprit ?? node.place);
        return { kind: "gap", span, isAdrift, fault: node.fault };
      }
    }
    const isUnclear = node.kind === "unknown" && this.#names.resolve(node.symbol) === "unclear";
    if (node.kind === "unknown") this.#isAdrift = true;
    // In FD100, the name is only part of its word.
    const isGlued = node.kind === "call" && node.warning !== undefined;
    const { place, text } = node;
    const step = new CallStep(
      isUnclear ? "unclear" : node.kind,
      this.spanAt(place && isGlued ? { ...place, end: place.start + text.length } : place),
      text,
      node.symbol,
      node.kind === "call" ? node.definition.meanings : [],
    );
    step.isAdrift = isAdrift;
    step.inputs = node.inputs.map((input) => this.#toStep(input, depth + 1));
    if (node.kind === "setter") this.#relabel(step.span, node.variable);
    if (node.kind === "call" && node.warning !== undefined) {
      if (!this.#isAdrift) step.warning = node.warning;
      this.#relabel(step.span, node.symbol);
    }
    return step;
  }

  /** For a token that has turned out not to be the name of a procedure as it stands. */
  #relabel(span: Span, symbol: Occurrence["symbol"]): void {
    const { occurrences = [] } = this.#line;
    const index = occurrences.findLastIndex((one) =>
      one.span.line === span.line && one.span.column === span.column
    );
    if (index >= 0) occurrences[index] = { span, symbol, defines: false };
  }
}
