import { badInput, Fault, isPrimitive, unknownProcedure } from "../../lib/data/errors.ts";
import { toList, toWord } from "../../lib/data/inputs.ts";
import { listOf, type Value } from "../../lib/data/values.ts";
import type { Work } from "../../lib/data/work.ts";
import { changeableEntry, readDefinition, toProcedureName } from "../../lib/loading/definitions.ts";
import { definitionLines, titleOf } from "../../lib/loading/listing.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { Procedure } from "../../lib/machine/procedure.ts";
import type { Definition } from "../../lib/machine/registry.ts";
import { command, type Family, operation, predicate, type Primitive, routine } from "../declare.ts";

/** The parser passes the members after the keyword. */
export function titleForm(keyword: string, help: string, isMacro: boolean): Primitive {
  return routine(keyword, "name inputs...", help, ({ m, base, name }, title) => {
    if (base >= 0) throw new Fault(23, "Can't use TO inside a procedure");
    return readDefinition(
      m,
      name,
      toList(title),
      isMacro,
    );
  }, { syntax: "title", isControl: true });
}

export function definer(keyword: string, help: string, isMacro: boolean): Primitive {
  function* defining(m: Machine, word: Value, text: Value): Work<void> {
    const name = toProcedureName(word);
    changeableEntry(m, name);
    const procedure = yield* m.parsing.texts.reading(name, text, isMacro);
    if (procedure === undefined) throw badInput(text);
    m.registry.define(changeableEntry(m, name), procedure);
  }
  return command(
    keyword,
    "name text",
    help,
    (m, name, text) => m.perform(defining(m, name, text)),
    { redefines: true, onProcedure: isMacro ? "definesMacro" : "defines" },
  );
}

function definitionOf(m: Machine, name: Value): Definition | undefined {
  return m.registry.find(toWord(name))?.definition;
}

function userProcedure(m: Machine, name: Value): Procedure {
  const definition = definitionOf(m, name);
  if (definition === undefined) throw unknownProcedure(toWord(name), 24);
  if (!(definition instanceof Procedure)) throw isPrimitive(name);
  return definition;
}

/** Loads the procedure's file if need be. */
function* findDefinition(caller: Caller, name: Value): Routine<Definition | undefined> {
  const symbol = caller.m.parsing.lexicon.symbolOf(toWord(name));
  if (symbol.entry.definition === undefined || symbol.entry.mayHaveFile) {
    yield* caller.m.seek(caller, symbol);
  }
  return definitionOf(caller.m, name);
}

function* copydef(caller: Caller, newName: Value, oldName: Value): Routine {
  const { m } = caller;
  const name = toProcedureName(newName);
  const original = yield* findDefinition(caller, oldName);
  if (original === undefined) throw unknownProcedure(toWord(oldName), 13);
  const entry = changeableEntry(m, name);
  if (!(original instanceof Procedure)) return m.registry.define(entry, original);
  const { signature, lines, isMacro, typed } = original;
  const renamed = typed &&
    { ...typed, title: titleOf(m, new Procedure(name, signature, [], isMacro)) };
  m.registry.define(entry, new Procedure(name, signature, lines, isMacro, renamed));
}

function* arity(caller: Caller, name: Value): Routine {
  const definition = yield* findDefinition(caller, name);
  if (definition === undefined) throw unknownProcedure(toWord(name), 24);
  const { least, usual, most } = definition.arity;
  return listOf([least, usual, most === Infinity ? -1 : most]);
}

function isProcedureName(m: Machine, name: Value): boolean {
  return m.registry.find(toWord(name))?.isDefined ?? false;
}

function isPrimitiveName(m: Machine, name: Value): boolean {
  return m.registry.find(toWord(name))?.isPrimitive ?? false;
}

export const procedures: Family = {
  title: "Procedures",
  primitives: [
    titleForm(
      "to",
      `Defines a procedure from the lines that follow, up to END. Inputs are :required, [:optional default] and [:rest], and a last number is how many it takes without parentheses.
      ? to greet :name
      >   print sentence "Hello :name
      > end
      greet defined
      ? greet "Ada
      Hello Ada`,
      false,
    ),
    definer(
      "define",
      `Defines a procedure from a list: first a list of its inputs, then a list for each line.
      ? define "double [[n] [output 2 * :n]]
      ? print double 21
      42`,
      false,
    ),
    operation(
      "text",
      "name",
      `Outputs a procedure in the form that DEFINE takes.
      ? define "double [[n] [output 2 * :n]]
      ? show text "double
      [[n] [output 2 * :n]]`,
      (m, name) => userProcedure(m, name).toText(m),
      { onProcedure: "uses" },
    ),
    operation(
      "fulltext",
      "name",
      `Outputs a procedure's lines as they were typed, from TO to END.
      ? to hi
      > print "hi ; short
      > end
      hi defined
      ? foreach fulltext "hi "print
      to hi
      print "hi ; short
      end`,
      (m, name) => {
        const procedure = userProcedure(m, name);
        const { typed } = procedure;
        return listOf(
          typed === undefined ? definitionLines(procedure, m) : [typed.title, ...typed.body],
        );
      },
      { onProcedure: "uses" },
    ),
    routine(
      "copydef",
      "new old",
      `Gives a new name the definition of an old one, which may be a primitive.
      ? copydef "say "print
      ? say "hello
      hello`,
      copydef,
      { gives: "nothing", onProcedure: "copies" },
    ),
    routine(
      "arity",
      "name",
      `Outputs the least, usual and greatest number of inputs. -1 means any number.
      ? show arity "sum
      [0 2 -1]`,
      arity,
      { gives: "value", onProcedure: "uses" },
    ),
    predicate(
      "procedurep procedure?",
      "name",
      `Outputs TRUE if the name is that of any procedure, except those that Parley has added to Berkeley Logo.
      ? show procedurep "print
      true`,
      isProcedureName,
      { onProcedure: "tests" },
    ),
    predicate(
      "primitivep primitive?",
      "name",
      `Outputs TRUE if the name is that of a primitive.
      ? show primitivep "print
      true`,
      isPrimitiveName,
      { onProcedure: "tests" },
    ),
    predicate(
      "definedp defined?",
      "name",
      `Outputs TRUE if the name is that of a procedure of the program's, or of Berkeley Logo's library.
      ? define "hi [[] [print "hi]] show definedp "hi
      true`,
      (m, name) => isProcedureName(m, name) && !isPrimitiveName(m, name),
      { onProcedure: "tests" },
    ),
  ],
};
