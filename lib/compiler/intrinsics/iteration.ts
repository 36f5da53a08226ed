/** MAP and its kin, where the template is written in the call. */
import { Walk } from "../../../primitives/control/iteration.ts";
import { reducing, Reduction, rounds, type Tool } from "../../../primitives/control/templates.ts";
import { members, shortLength } from "../../data/lists.ts";
import { Cons, type Value } from "../../data/values.ts";
import { STRIDE } from "../../data/work.ts";
import type { Routine } from "../../machine/evaluating/frames.ts";
import { type Caller, startRoutine } from "../../machine/evaluating/routines.ts";
import { Use } from "../../machine/evaluating/use.ts";
import type { Machine } from "../../machine/machine.ts";
import type { Compiler, WalkerContinuation } from "../compiler.ts";
import { isNumber, NOTHING, type Operand, type Shortcut, testIsList } from "../operand.ts";
import { type OpenTemplate, templateInPlace } from "../templates.ts";
import type { Intrinsic, Intrinsics } from "./intrinsic.ts";

/**
 * Compiles a round of a tool, and the look at the clock after it. If either stops, `goOn` takes over
 * with the template and the tool's state, and with the round's result if that was pending.
 */
function compileRoundOf<State>(
  c: Compiler,
  scope: OpenTemplate,
  operands: [template: Operand, state: Operand],
  goOn: (caller: Caller, source: Value, state: State, pending?: [Value | undefined]) => Routine,
  round: () => void,
): void {
  const from = (isPending: boolean): WalkerContinuation => (caller, result, [source, state]) =>
    startRoutine(caller, goOn(caller, source, state as State, isPending ? [result] : undefined));
  c.continuing(from(true), operands, () => scope.around(round));
  c.continuing(from(false), operands, () => scope.around(() => c.poll()));
}

/** For a template that is written in the call, and one list. */
function compileRounds(
  c: Compiler,
  tool: Tool,
  template: Operand,
  data: Operand,
  use: Use,
): Operand | undefined {
  const { code } = c;
  const open = templateInPlace(c, template, 1);
  if (open === undefined) return undefined;
  const result = tool === "foreach" ? NOTHING : code.temp();

  function compileRound(scope: OpenTemplate, walk: Operand, leave: string): void {
    const member = code.keep(`${walk}.slots[0] = r.first`);
    const value = scope.apply([member], tool === "foreach" ? Use.COMMAND : c.resultUse);
    if (tool === "filter") code.line(`if (${c.truth(value)}) ${walk}.add(${member});`);
    if (tool === "find") code.line(`if (${c.truth(value)}) { ${result} = ${member}; ${leave} }`);
    if (tool === "map" || tool === "map.se") c.deliver(value, c.resultUse);
    if (tool === "map") code.line(`${walk}.add(${value});`);
    if (tool === "map.se") c.deoptimiseIf(`!${walk}.addFew(${value})`, value);
  }
  const compileWalk = (): void => {
    const walk = code.keep(`new ${code.constant(Walk, "Walk")}(m, ${data})`);
    c.scoped(() => code.line(`variables.push(m.control.progress, ${walk});`), () => {
      const scope = open(`${walk}.slots`);
      code.labelled("for (;;)", (leave) => {
        const ending = result === NOTHING ? "" : `${result} = ${walk}.head;`;
        code.line(`if ((r = ${walk}.rest) === null) { ${ending} ${leave} }`);
        code.line(`${walk}.rest = r.rest; ${walk}.position++;`);
        compileRoundOf<Walk>(
          c,
          scope,
          [template, walk],
          (caller, ...rest) => rounds(caller, tool, ...rest),
          () => compileRound(scope, walk, leave),
        );
      });
      scope.close();
      return NOTHING;
    });
  };
  return c.choice(use, (finish) =>
    code.when(`${testIsList(data)}`, () => {
      compileWalk();
      finish(result);
    }, () => finish(c.walked())));
}

function iteration(tool: Tool): Intrinsic {
  const [templateAt, dataAt] = tool === "foreach" ? [1, 0] : [0, 1];
  return {
    compile: (c, inputs, use) =>
      inputs.length === 2
        ? compileRounds(c, tool, inputs[templateAt], inputs[dataAt], use)
        : undefined,
  };
}

function shortReduction(m: Machine, data: Value): Reduction | undefined {
  const isShort = data instanceof Cons && (shortLength(m, data) ?? Infinity) <= STRIDE;
  return isShort ? new Reduction(members(m, data)) : undefined;
}

function compileReduce(
  c: Compiler,
  [template, data]: readonly Operand[],
  use: Use,
): Operand | undefined {
  const { code } = c;
  const open = templateInPlace(c, template, 2);
  if (open === undefined) return undefined;
  const state = code.keep(`${code.constant(shortReduction, "start")}(m, ${data})`);
  const compileRound = (scope: OpenTemplate): void =>
    compileRoundOf(c, scope, [template, state], reducing, () => {
      const inputs = [0, 1].map((index) => code.keep(`${state}.slots[${index}]`));
      const value = c.deliver(scope.apply(inputs, c.resultUse), c.resultUse);
      code.line(`${state}.slots[1] = ${value};`);
    });
  return c.choice(use, (finish) =>
    code.when(`${state} !== undefined`, () => {
      const scope = open(`${state}.slots`);
      code.labelled(`while (${state}.advance())`, () => compileRound(scope));
      scope.close();
      finish(code.keep(`${state}.slots[1]`));
    }, () => finish(c.walked())));
}

function slotInline(inputs: readonly Operand[], c: Compiler): Shortcut {
  const which = inputs.at(0);
  const number = which === undefined ? 1 : which.literal;
  const known = typeof number === "number" ? c.slots?.[number - 1] : undefined;
  if (known !== undefined) return { when: [], value: `${known}` };
  const found = `(r = m.control.slots.value[${which ?? 1} - 1]) !== undefined`;
  return { when: [which === undefined || isNumber(which), found], value: "r" };
}

export const ITERATION: Intrinsics = {
  foreach: iteration("foreach"),
  map: iteration("map"),
  "map.se": iteration("map.se"),
  filter: iteration("filter"),
  find: iteration("find"),
  reduce: { compile: compileReduce },
  "?": { inline: slotInline },
};
