/** The names that a workspace knows, as advice needs them. */
import { printText } from "../data/printer.ts";
import { fold, plain } from "../data/words.ts";
import { rulesOf } from "../machine/dialect.ts";
import type { Machine } from "../machine/machine.ts";
import { type Gives, Primitive, type Yield } from "../machine/primitive.ts";
import { Procedure } from "../machine/procedure.ts";
import { LogoDocument } from "../syntax/document.ts";
import type { KnownNames, KnownProcedure } from "./mistakes/facts.ts";
import { usageLine } from "./usage.ts";

const OUTPUTS: Partial<Record<Gives | Yield, boolean>> = {
  value: true,
  boolean: true,
  nothing: false,
  never: false,
};

export function knownPrimitive(primitive: Primitive, name: string): KnownProcedure {
  const { body, options, arity } = primitive;
  return {
    usage: usageLine(primitive, name),
    inputs: primitive.inputs.match(/\w+/g) ?? [],
    arity,
    isOwn: false,
    outputs: OUTPUTS[options.gives ?? body.yields],
  };
}

function knownProcedure({ name, signature, arity, typed }: Procedure, m: Machine): KnownProcedure {
  const title = typed?.title.replace(/^\s*\S+\s+|\s*;.*/g, "") ??
    `${plain(name)} ${printText(m, signature.toList(":"))}`;
  return {
    usage: title.trim(),
    inputs: signature.names.map(fold),
    arity,
    isOwn: true,
    outputs: undefined,
  };
}

/** The names that a procedure's text makes local, or gives to a loop. */
function localsOf(m: Machine, { typed }: Procedure): string[] {
  if (typed === undefined) return [];
  const { lexemes } = LogoDocument.of(typed.body.join("\n"), { rules: typed.rules });
  return lexemes.flatMap(({ kind, word }, index) => {
    const called = kind === "name" ? m.registry.find(word)?.definition : undefined;
    if (!(called instanceof Primitive)) return [];
    const [input, first] = lexemes.slice(index + 1, index + 3);
    if (called.inputs.startsWith("control") && input?.kind === "[") return first?.word ?? [];
    if (called.options.onVariable !== "makesLocal") return [];
    if (input?.kind === "quoted") return input.word.slice(1);
    const end = input?.kind === "[" ? lexemes.indexOf(input.partner ?? input, index) : 0;
    return lexemes.slice(index + 2, end).map(({ word }) => word);
  });
}

/** The locals of the procedures that were `running` are gone by now, so their text is searched. */
export function vocabularyOf(m: Machine, running: readonly string[]): KnownNames {
  const procedures = new Map<string, KnownProcedure>();
  const swallowedTitles = new Map<string, string>();
  for (const { key, definition } of m.registry.all()) {
    if (definition instanceof Primitive) procedures.set(key, knownPrimitive(definition, key));
    if (!(definition instanceof Procedure)) continue;
    procedures.set(key, knownProcedure(definition, m));
    for (const { list } of definition.lines) {
      const name = m.registry.syntaxOf(list?.first) === "title" ? list?.rest?.first : undefined;
      if (typeof name === "string") swallowedTitles.set(fold(name), plain(definition.name));
    }
  }
  const globals = m.variables.select((cell) => cell.value !== undefined && !cell.buried);
  const locals = [...new Set(running)].flatMap((name) => {
    const procedure = m.registry.find(name)?.procedure;
    return procedure ? [...procedure.signature.names, ...localsOf(m, procedure)].map(fold) : [];
  });
  const variables = new Set([...globals.map((cell) => cell.key), ...locals]);
  return { procedures, variables, swallowedTitles, rules: rulesOf(m) };
}
