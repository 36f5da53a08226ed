import { badInput } from "../../lib/data/errors.ts";
import { toList, toWord } from "../../lib/data/inputs.ts";
import { enlisting, gathering } from "../../lib/data/lists.ts";
import { Cons, isWord, listOf, type Value } from "../../lib/data/values.ts";
import { callProcedure } from "../../lib/machine/evaluating/calls.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import { countFault } from "../../lib/machine/evaluating/walker.ts";
import { backquote } from "./backquote.ts";
import { type Family, LIBRARY, predicate, routine } from "../declare.ts";
import { definer, titleForm } from "../workspace/procedures.ts";

function* macroexpand(caller: Caller, expression: Value): Routine {
  const { m } = caller;
  const name = toList(expression)?.first;
  const rest = yield* gathering(m, toList(expression)?.rest ?? null);
  const macro = isWord(name) ? m.registry.find(toWord(name))?.procedure : undefined;
  if (!macro?.isMacro) throw badInput(expression, "It does not start with a macro.");
  const inputs = yield* gathering(
    m,
    toList(
      yield* caller.evaluate(listOf(["(", "list"], yield* enlisting(m, rest, new Cons(")", null)))),
    ),
  );
  const fault = countFault(macro.arity, inputs.length, macro.name);
  if (fault !== undefined) throw fault;
  return yield callProcedure(m, macro, inputs, caller.depth, m.variables.top);
}

export const macros: Family = {
  title: "Macros",
  primitives: [
    titleForm(
      ".macro",
      `Like TO, but the list that the procedure outputs is run in place of its call.
      ? .macro twice :job
      >   output sentence :job :job
      > end
      twice defined
      ? twice [print "hi]
      hi
      hi`,
      true,
    ),
    definer(
      ".defmacro",
      `Like DEFINE, but makes a macro.
      ? .defmacro "twice [[job] [output sentence :job :job]]
      ? twice [print "hi]
      hi
      hi`,
      true,
    ),
    predicate(
      "macrop macro?",
      "name",
      `Outputs TRUE if the name is that of a macro.
      ? .defmacro "nothing [[] [output []]] show macrop "nothing
      true`,
      (m, name) => m.registry.find(toWord(name))?.procedure?.isMacro ?? false,
      { onProcedure: "tests" },
    ),
    routine(
      "macroexpand",
      "expression",
      `Outputs the list that a call of a macro stands for, without running it.
      ? .defmacro "twice [[job] [output sentence :job :job]]
      ? show macroexpand [twice [fd 10]]
      [fd 10 fd 10]`,
      macroexpand,
      { ...LIBRARY, gives: "value" },
    ),
    routine(
      "`",
      "list",
      `Outputs a copy of the list with each ,[expression] replaced by its value. After ,@ the members are spliced in, and after ", or :, the value joins that mark.
      ? show \`[one ,[1 + 1] ,@[list 3 4]]
      [one 2 3 4]`,
      backquote,
      { ...LIBRARY, gives: "value" },
    ),
  ],
};
