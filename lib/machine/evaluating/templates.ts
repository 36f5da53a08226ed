/** The four forms of template, and how each is applied. */
import { badApply, notEnoughInputs, tooManyInputs, unknownProcedure } from "../../data/errors.ts";
import { members, shortLength } from "../../data/lists.ts";
import { wordText } from "../../data/numbers.ts";
import {
  type Cons,
  isList,
  isWord,
  type List,
  LogoArray,
  Table,
  type Value,
} from "../../data/values.ts";
import { finish, STRIDE } from "../../data/work.ts";
import { callOf } from "../../syntax/tree.ts";
import { inputName } from "../../workspace/signature.ts";
import type { Cell } from "../../workspace/variables.ts";
import type { Machine } from "../machine.ts";
import { Procedure } from "../procedure.ts";
import type { Block } from "./blocks.ts";
import type { Outcome, Routine } from "./frames.ts";
import { type Call, type Callee, InlineCache, type Running } from "./names.ts";
import { type Caller, closing, startRoutine } from "./routines.ts";
import type { Use } from "./use.ts";
import { countFault, perform, performAsStep } from "./walker.ts";

export interface Template {
  readonly source: Value;
  readonly use: Use;
  /** Never throws. An empty template gives nothing, unchecked. */
  apply(caller: Caller, inputs: Value[]): Outcome;
}

/** A list with `?` slots if it has no `cells`, and otherwise `[[names] body]`. */
class ListTemplate implements Template {
  readonly #block: Block;

  constructor(
    caller: Caller,
    readonly source: List,
    readonly use: Use,
    body: List,
    readonly cells?: readonly Cell[],
  ) {
    this.#block = caller.block(body, use.isTail ? use : use.scoped);
  }

  apply(caller: Caller, inputs: Value[]): Outcome {
    const { m } = caller;
    const { variables } = m;
    const { cells } = this;
    // In tail position the bindings can just as well be the procedure's own, which keeps the tail call.
    const { isTail } = this.use;
    const start = isTail ? caller.base : variables.top;
    if (cells === undefined) variables.bind(m.control.slots, inputs, start);
    else {
      if (inputs.length < cells.length) return m.fail(notEnoughInputs(this.source));
      if (inputs.length > cells.length) return m.fail(tooManyInputs(this.source));
      for (let index = 0; index < cells.length; index++) {
        variables.bind(cells[index], inputs[index], start);
      }
    }
    const end = variables.top;
    const outcome = caller.round(this.#block);
    return isTail ? outcome : closing(m, start, end, outcome);
  }
}

class TextTemplate implements Template {
  readonly #call: Call;

  constructor(caller: Caller, readonly source: Cons, readonly use: Use, procedure: Procedure) {
    this.#call = callOf<Running>(caller.node, procedure, caller.node.inputs);
  }

  apply({ m, depth, base }: Caller, inputs: Value[]): Outcome {
    const fault = countFault(this.#call.definition.arity, inputs.length, this.source);
    return fault === undefined
      ? perform(m, this.#call, inputs, this.use, depth, base)
      : m.fail(fault);
  }
}

/** One that takes long to read, which is finished when it is first applied. */
class LongTemplate implements Template {
  #ready: Template | undefined;

  constructor(readonly source: Cons, readonly use: Use) {}

  apply(caller: Caller, inputs: Value[]): Outcome {
    if (this.#ready !== undefined) return this.#ready.apply(caller, inputs);
    const inner = caller.nested();
    return startRoutine(inner, this.#readAndApply(inner, inputs));
  }

  *#readAndApply(caller: Caller, inputs: Value[]): Routine {
    this.#ready = textOrNamedSlots(
      caller,
      this.source,
      this.use,
      yield* caller.m.parsing.texts.reading("", this.source),
    );
    return yield this.#ready.apply(caller, inputs);
  }
}

class NamedTemplate implements Template {
  readonly #name: Callee;
  #call: Call | undefined;

  constructor(m: Machine, readonly source: Value, readonly use: Use, text: string) {
    this.#name = m.parsing.lexicon.symbolOf(text);
  }

  apply(caller: Caller, inputs: Value[]): Outcome {
    const name = this.#name;
    if (name.entry.definition !== undefined && !name.entry.mayHaveFile) {
      return this.#perform(caller, inputs);
    }
    const inner = caller.nested();
    return startRoutine(inner, this.#loadAndPerform(inner, inputs));
  }

  *#loadAndPerform(caller: Caller, inputs: Value[]): Routine {
    yield* caller.m.seek(caller, this.#name);
    return yield this.#perform(caller, inputs);
  }

  #perform({ m, node, depth, base }: Caller, inputs: Value[]): Outcome {
    const { text, entry: { definition } } = this.#name;
    if (definition === undefined) return m.fail(unknownProcedure(text, 24));
    const fault = definition.syntax === "title"
      ? badApply(text)
      : countFault(definition.arity, inputs.length, text);
    if (fault !== undefined) return m.fail(fault);
    if (this.#call?.definition !== definition) {
      this.#call = callOf<Running>({ text, symbol: this.#name, place: node.place }, definition, []);
    }
    // Iteration tools fill one array again and again, and a primitive may keep it.
    const call = this.#call;
    const own = definition instanceof Procedure ? inputs : inputs.slice();
    return performAsStep(m, call, own, this.use, depth, base);
  }
}

function makeTemplate(caller: Caller, source: Value, use: Use): Template {
  const { m } = caller;
  if (source instanceof LogoArray || source instanceof Table) throw badApply(source);
  if (isWord(source)) return new NamedTemplate(m, source, use, wordText(source));
  if (source === null || !isList(source.first) || source.rest === null) {
    return new ListTemplate(caller, source, use, source);
  }
  if (!isList(source.rest.first)) return namedSlots(caller, source, use);
  const known = m.parsing.texts.find(source);
  if (known !== undefined) return new TextTemplate(caller, source, use, known);
  if ((shortLength(m, source) ?? Infinity) > STRIDE) return new LongTemplate(source, use);
  return textOrNamedSlots(caller, source, use, finish(m.parsing.texts.reading("", source)));
}

function textOrNamedSlots(
  caller: Caller,
  source: Cons,
  use: Use,
  procedure: Procedure | undefined,
): Template {
  if (procedure === undefined) return namedSlots(caller, source, use);
  caller.m.parsing.texts.note(source, procedure);
  return new TextTemplate(caller, source, use, procedure);
}

function namedSlots(caller: Caller, source: Cons, use: Use): Template {
  const { m } = caller;
  const cells = members(m, source.first as List).map((input) => {
    const name = inputName(input);
    if (name === undefined) throw badApply(source);
    return m.variables.intern(name);
  });
  return new ListTemplate(caller, source, use, source.rest, cells);
}

/** Readies a value as a template whose result has this use. Throws if it is none. */
export function templateOf(caller: Caller, source: Value, use: Use): Template {
  const isFirstRun = caller.node.cache === undefined;
  const cache = caller.node.cache ??= new InlineCache();
  const { template } = cache;
  const isKnown = template !== undefined && template.source === source && template.use === use &&
    cache.changes === caller.m.registry.changes;
  if (isKnown) return template;
  const made = makeTemplate(caller, source, use);
  // As with blocks, a call that is run once keeps nothing.
  if (isFirstRun) return made;
  cache.template = made;
  cache.changes = caller.m.registry.changes;
  return made;
}

/** Calls a procedure by name, as APPLY does. */
export function applyName(caller: Caller, name: string, inputs: Value[]): Outcome {
  return new NamedTemplate(caller.m, name, caller.use, name).apply(caller, inputs);
}
