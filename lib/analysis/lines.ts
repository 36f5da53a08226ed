/** Parses a line to the bottom: the lists that its calls run, and what those calls do to names. */
import { isElse } from "../../primitives/control/choices.ts";
import { Fault } from "../data/errors.ts";
import type { Meter } from "../data/limits.ts";
import { members } from "../data/lists.ts";
import { asNumber } from "../data/numbers.ts";
import { Cons, isList, isWord, type List } from "../data/values.ts";
import type { Machine } from "../machine/machine.ts";
import type { Primitive } from "../machine/primitive.ts";
import { rulesOf } from "../machine/dialect.ts";
import { PlacedCell, placeOf } from "../syntax/places.ts";
import { inputName, Signature } from "../workspace/signature.ts";
import { givesOf, type Role, rolesOf } from "./declarations.ts";
import type { Effects } from "./effects.ts";
import type { Names, ProcedureName, Scope, VariableName } from "./names.ts";
import { StepParser } from "./parsing.ts";
import type { Span } from "./problems.ts";
import type { InstructionLine, OwnProcedure } from "./source.ts";
import {
  CallStep,
  type ConstantStep,
  isCall,
  type ParsedLine,
  primitiveOf,
  type RunList,
  type Step,
  truthOf,
} from "./steps.ts";
import { noteEffects } from "./workspace.ts";

/** What is wanted of the instructions and the templates of a primitive. */
function wantsOf(primitive: Primitive, role: Role): RunList["wants"] {
  const gives = givesOf(primitive);
  if (role === "condition" || role === "test") return "value";
  if (gives === "result" || gives === "choice") return "result";
  if (gives === "nothing" || gives === "never") return "nothing";
  return gives === "value" && role === "template" ? "value" : "either";
}

/** How many inputs a call gives to its template, where that is plain. */
function slotsOf({ primitive, inputs }: CallStep): number | undefined {
  const slots = primitive?.options.slots;
  if (slots !== "members") return slots === "inputs" ? inputs.length - 1 : slots;
  const list = inputs[1].kind === "constant" ? inputs[1].value : undefined;
  let count = 0;
  for (let cell = list; cell instanceof Cons; cell = cell.rest) count++;
  return isList(list) && !inputs[1].isAdrift ? count : undefined;
}

export class LineParser {
  readonly names: Names;
  readonly effects: Effects;
  readonly #meter: Meter;
  readonly #parser: StepParser;
  readonly #texts: Map<Cons, OwnProcedure>;
  readonly #keepsOccurrences: boolean;
  #line!: ParsedLine;
  #depth = 0;
  #mayHaveLostCalls = false;

  /** `texts` has the definitions that have been made from lists, which outlast this parser. */
  constructor(
    m: Machine,
    names: Names,
    effects: Effects,
    texts: Map<Cons, OwnProcedure>,
    keepsOccurrences: boolean,
  ) {
    const { operators } = rulesOf(m);
    this.names = names;
    this.effects = effects;
    this.#meter = { limits: m.limits, fuel: 0 };
    this.#parser = new StepParser(
      this.#meter,
      operators,
      names,
      (word) => effects.noteQuoted(word),
    );
    this.#texts = texts;
    this.#keepsOccurrences = keepsOccurrences;
  }

  get scope(): Scope {
    return this.names.scope ?? this.#line.scope;
  }

  parse(source: InstructionLine, scope: Scope): ParsedLine {
    const line = this.#start(source, scope);
    return this.#finish(line, this.#steps(source.list));
  }

  /** The inputs of a definition. Its steps are the defaults of those that are optional. */
  parseTitle(definition: OwnProcedure): ParsedLine {
    const { file, title, span, name } = definition;
    const line = this.#start(title, { file, line: span.line, owner: definition });
    if (name !== "" && definition.form === "title") {
      this.mention(span, this.names.nameOf(name), true);
    }
    const steps: Step[] = [];
    for (let cell = title.list; cell !== null && definition.signature; cell = cell.rest) {
      const input = cell.first instanceof Cons ? cell.first : cell;
      if (asNumber(input.first) === undefined) this.bindMember(input);
      if (input !== cell) steps.push(...this.#steps(input.rest).slice(0, 1));
    }
    return this.#finish(line, steps);
  }

  #start(source: InstructionLine, scope: Scope): ParsedLine {
    this.names.scope = scope;
    this.#parser.wasTooDeep = false;
    return this.#line = {
      source,
      scope,
      steps: [],
      names: [],
      occurrences: this.#keepsOccurrences ? [] : undefined,
      isTooDeep: false,
    };
  }

  #finish(line: ParsedLine, steps: Step[]): ParsedLine {
    if (this.#mayHaveLostCalls) { for (const { key } of line.names) this.effects.noteDefiner(key); }
    this.#mayHaveLostCalls = false;
    line.steps = steps;
    line.names = line.names.slice();
    line.isTooDeep = this.#parser.wasTooDeep;
    return line;
  }

  mention(span: Span, symbol: ProcedureName | VariableName, defines: boolean): void {
    this.#line.occurrences?.push({ span, symbol, defines });
  }

  /** Where a word in a list is. */
  spanOf(cell: Cons): Span {
    return this.#parser.spanAt(placeOf(cell), this.#line);
  }

  bind(name: string, span: Span, isGlobal = this.scope.owner === undefined): void {
    this.names.bind(name, isGlobal);
    this.mention(span, this.names.variableOf(name), true);
  }

  bindMember(cell: Cons): void {
    const name = inputName(cell.first);
    if (name !== undefined) this.bind(name, this.spanOf(cell));
  }

  /** Takes a list that is put aside to be run at some other time. */
  addEvent(call: CallStep, input: ConstantStep): void {
    if (!isList(input.value)) return;
    const { scope } = this;
    input.isUsed = true;
    this.names.scope = { ...scope, owner: "event" };
    call.addBlock("either", this.#steps(input.value), true);
    this.names.scope = scope;
  }

  /** Takes a list such as DEFINE does. Undefined if it is no such list. */
  defineFrom(
    input: ConstantStep,
    name: string,
    span: Span,
    isMacro: boolean,
  ): OwnProcedure | undefined {
    const text = input.value;
    if (!(text instanceof Cons)) return undefined;
    let definition = this.#texts.get(text);
    if (definition === undefined) {
      const lists = members(this.#meter, text);
      if (!lists.every(isList)) return undefined;
      const { source, scope: { file } } = this.#line;
      const [title, ...lines] = lists.map((list) => ({ ...source, list }));
      const signature = this.#signatureOf(title.list);
      const lastLine = span.line;
      definition = { form: "text", name, file, span, title, signature, isMacro, lines, lastLine };
      this.#texts.set(text, definition);
      file.definitions.push(definition);
      this.names.define(definition);
    }
    input.isUsed = true;
    return definition;
  }

  #signatureOf(inputs: List): Signature | undefined {
    try {
      return new Signature(this.#meter, inputs);
    } catch (error) {
      if (error instanceof Fault) return undefined;
      throw error;
    }
  }

  #steps(list: List): Step[] {
    const steps = this.#parser.parse(this.#line, list, this.#depth);
    for (const step of steps) this.#complete(step);
    return steps;
  }

  #complete(step: Step): void {
    if (step.kind === "constant" && !step.isUsed && typeof step.value === "object") {
      this.effects.noteData(step.value);
    }
    if (!isCall(step)) {
      this.effects.hasGaps ||= step.kind === "gap";
      return;
    }
    this.#depth++;
    const primitive = primitiveOf(step);
    if (primitive !== undefined) {
      this.#addBlocks(step, primitive);
      noteEffects(this, step, primitive);
    } else if (
      step.kind === "unclear" || step.meanings.some((one) => "isMacro" in one && one.isMacro)
    ) {
      this.effects.runsUnseen = true;
    }
    // The calls around it may have been lost, and a DEFINE among them.
    if (step.kind === "unclear" && step.isAdrift) this.#mayHaveLostCalls = true;
    for (const input of step.inputs) this.#complete(input);
    this.#depth--;
  }

  #addBlocks(call: CallStep, primitive: Primitive): void {
    const roles = rolesOf(primitive, call.inputs.length);
    for (let index = 0; index < roles.length; index++) {
      const role = roles[index];
      if (role === undefined) continue;
      const input = call.inputs[index];
      const wants = wantsOf(primitive, role);
      if (
        index === 1 && roles[0] === "condition" && role === "instructions" &&
        truthOf(call.inputs[0]) === false
      ) {
        // This is how a comment of many lines is written.
        call.addBlock(wants, undefined);
      } else if (
        input.kind === "constant" && !input.isAdrift && this.#addLiteral(call, input, role, wants)
      ) {
        input.isUsed = true;
      } else if (role === "control") this.effects.variables.add();
      else if (role !== "condition") {
        this.effects.runsUnseen = true;
        if (role !== "test") call.addBlock(wants, undefined);
      }
    }
    call.isExhaustive ||= roles.indexOf("instructions") !== roles.lastIndexOf("instructions");
  }

  /** Tells whether the input is of a form that can be looked into. */
  #addLiteral(call: CallStep, input: ConstantStep, role: Role, wants: RunList["wants"]): boolean {
    const { value } = input;
    // A number of rounds may stand in place of a template.
    if (role === "template" && asNumber(value) !== undefined) return true;
    if (role === "template" && typeof value === "string") {
      call.addBlock(wants, [this.#namedTemplate(call, value, input.span)]);
      return true;
    }
    if (!isList(value)) return false;
    if (role === "control") this.#addControl(call, value);
    else if (role === "clauses") this.#addClauses(call, value, wants);
    else {
      const steps = role === "template"
        ? this.#listTemplate(call, input, value)
        : this.#steps(value);
      call.addBlock(wants, steps);
    }
    return true;
  }

  #namedTemplate(call: CallStep, text: string, span: Span): Step {
    const name = this.names.nameOf(text);
    const found = this.names.resolve(name);
    this.#line.names.push(name);
    this.mention(span, name, false);
    const step = typeof found === "object"
      ? new CallStep("call", span, text, name, found.meanings)
      : new CallStep(found ?? "unknown", span, text, name, []);
    step.template = { slots: slotsOf(call) };
    const { primitive } = step;
    if (primitive === undefined) return step;
    // Its inputs are all computed.
    noteEffects(this, step, primitive);
    if (rolesOf(primitive, primitive.arity.usual).some((role) => role && role !== "condition")) {
      this.effects.runsUnseen = true;
      step.addBlock("either", undefined);
    }
    return step;
  }

  #listTemplate(call: CallStep, input: ConstantStep, list: List): Step[] {
    if (list === null || !isList(list.first) || list.rest === null) return this.#steps(list);
    const definition = this.defineFrom(input, "", input.span, false);
    if (definition !== undefined) {
      const step = new CallStep("call", input.span, "the template", undefined, [definition]);
      step.template = { slots: slotsOf(call) };
      return [step];
    }
    for (let cell = list.first; cell !== null; cell = cell.rest) this.bindMember(cell);
    return this.#steps(list.rest);
  }

  /** The steps of a member of a list that is run by itself, whether it is a list or a word. */
  #memberSteps(cell: Cons): Step[] {
    if (isList(cell.first)) return this.#steps(cell.first);
    const place = placeOf(cell);
    return this.#steps(place ? new PlacedCell(cell.first, place) : new Cons(cell.first, null));
  }

  #addControl(call: CallStep, control: List): void {
    if (control === null || !isWord(control.first)) return;
    this.bindMember(control);
    // Berkeley Logo's FOR runs each member by itself. Other loops take whole expressions.
    if (call.primitive?.options.effect === "runsEachMember") {
      for (let cell = control.rest; cell !== null; cell = cell.rest) {
        call.addBlock("value", this.#memberSteps(cell));
      }
    } else {
      for (const step of this.#steps(control.rest)) {
        call.addBlock("value", [step]);
      }
    }
  }

  /** With nothing to compare them with, the clauses start with tests. */
  #addClauses(call: CallStep, clauses: List, wants: RunList["wants"]): void {
    for (let cell = clauses; cell !== null; cell = cell.rest) {
      const clause = cell.first;
      if (!(clause instanceof Cons)) continue;
      if (isElse(clause.first)) call.isExhaustive = true;
      else if (call.inputs.length > 1) this.effects.noteData(clause.first);
      else call.addBlock("value", this.#memberSteps(clause));
      call.addBlock(wants, this.#steps(clause.rest));
    }
  }
}
