/** Compiles a call whose inputs are ready: to a procedure, a primitive, or else through the walker. */
import type { Value } from "../data/values.ts";
import { callProcedure } from "../machine/evaluating/calls.ts";
import type { Use } from "../machine/evaluating/use.ts";
import { ResultFrame } from "../machine/evaluating/walker.ts";
import type { Machine } from "../machine/machine.ts";
import type { Primitive } from "../machine/primitive.ts";
import { Procedure } from "../machine/procedure.ts";
import type { Entry } from "../machine/registry.ts";
import type { Code } from "../machine/tiers/tiers.ts";
import type { Compiler } from "./compiler.ts";
import { intrinsicOf } from "./intrinsics/table.ts";
import { NOTHING, type Operand, type OperandType, RESULT, valuesOf } from "./operand.ts";
import { Awaited } from "./sites.ts";

/** Longer lists of inputs go in an array, since JavaScript limits the number of arguments. */
export const MOST_ARGUMENTS = 32;

/** The temporaries from `firstFree` up hold the inputs, and are free for the result. */
export function compileCall(c: Compiler, firstFree: number): Operand {
  const { node: { definition, symbol }, inputs } = c.current;
  if (inputs.length > MOST_ARGUMENTS || symbol.entry.wrapper) return c.walked();
  if (!(definition instanceof Procedure)) return compilePrimitiveCall(c, definition, firstFree);
  return definition.isMacro ? c.walked() : compileProcedureCall(c, symbol.entry, definition);
}

export function typeOf({ wants }: Use): OperandType {
  return wants === "value" ? "any" : wants === "either" ? "maybe" : "nothing";
}

class IgnoringVariables extends Set<Primitive> {
  constructor(m: Machine) {
    super(m.families.flatMap((family) => family.ignoresVariables ? family.primitives : []));
  }
}

function compilePrimitiveCall(c: Compiler, primitive: Primitive, firstFree: number): Operand {
  const { m, code, current: { node, inputs, use } } = c;
  const { body, options: traits } = primitive;
  if (m.wording.hasKeywords && primitive.outputsKeyword) return c.walked();
  const intrinsic = intrinsicOf(primitive) ?? {};
  const mayLookUp = !traits.ignoresVariables && !m.state(IgnoringVariables).has(primitive);
  if (mayLookUp && !intrinsic.bindsWhenNeeded) c.inputs.bind();
  const compiled = intrinsic.compile &&
    c.within((_, base) => new ResultFrame(m, node, use, base), () => {
      const result = intrinsic.compile?.(c, inputs, use);
      return result && c.deliver(result, use);
    });
  if (compiled !== undefined) return compiled;
  if (body.kind !== "fixed" && body.kind !== "variadic") return c.walked();

  const list = body.kind === "variadic" ? [`[${inputs.join(", ")}]`] : inputs;
  const call = (): string => `${code.constant(body.run, "run")}(${["m", ...list].join(", ")})`;
  return c.within(
    (temps, base) => new ResultFrame(m, node, use, base, valuesOf(inputs, temps)),
    () => {
      if (body.yields === "outcome") {
        c.suspend(call());
        // A host procedure can define anything.
        c.deoptimiseIf("m.needsAttention");
        return c.deliver(RESULT, use);
      }
      if (traits.redefines) {
        c.suspend(call());
        c.deoptimiseIf("m.needsAttention", NOTHING);
        return c.deliver(NOTHING, use);
      }
      const type = body.yields === "value" ? (traits.numeric ? "number" : "any") : body.yields;
      const shortcut = inputs.length >= primitive.arity.usual
        ? intrinsic.inline?.(inputs, c)
        : undefined;
      const tests = shortcut?.when.filter((test) => test !== true) ?? [false];
      code.tempsInUse = firstFree;
      const result = type === "nothing" ? NOTHING : code.temp(type);
      const assign = (js: string): void =>
        code.line(type === "nothing" ? `${js};` : `${result.js} = ${js};`);
      const quickly = (): void => assign(shortcut?.value ?? "");
      const slowly = (): void => {
        c.suspend(call());
        if (type !== "nothing") assign("r");
      };
      if (tests.length === 0) quickly();
      else if (tests.includes(false)) slowly();
      else code.when(tests.join(" && "), quickly, slowly);
      return c.deliver(result, use);
    },
  );
}

function stubFor(m: Machine, entry: Entry): Code {
  // Code that is current calls only names that still stand for procedures.
  return (depth, base, ...inputs) =>
    callProcedure(m, entry.definition as Procedure, inputs as Value[], depth, base);
}

function compileProcedureCall(c: Compiler, entry: Entry, callee: Procedure): Operand {
  const { m, code, current: { node, inputs, use } } = c;
  entry.stub ??= stubFor(m, entry);
  entry.code ??= entry.stub;
  const givesAll = callee.signature.isFilledBy(inputs.length);
  const target = `${code.constant(entry, "entry")}.${givesAll ? "code" : "stub"}`;
  if (c.inputs.areDeferred && c.inputs.areHiddenBy(callee)) entry.areInputsAssumed = true;
  else c.inputs.bind();
  const awaits = new Awaited({ node, use });
  const pc = c.within(
    (_, base) => new ResultFrame(m, node, use, base, undefined, use.isTail),
    // A tail call ends the procedure's variables.
    () => c.newSite({ awaits, isUnbound: c.inputs.areDeferred && !use.isTail }),
  );
  if (
    use.isTail && callee === c.procedure && givesAll && c.takesInputs &&
    (c.loopWants ??= use.wants) === use.wants
  ) {
    // The check on the result is owed all the same.
    code.when(`${target} === self`, () => {
      c.inputs.renew(inputs);
      code.line(`loopedPc = ${pc}; loops++; continue body;`);
    });
  }
  const isUnusual = {
    nothing: "r !== undefined",
    value: 'typeof r === "symbol" || r === undefined',
    either: 'typeof r === "symbol"',
  }[use.wants];
  const list = ["depth", use.isTail ? "base" : "variables.top", ...inputs].join(", ");
  code.line(`pc = ${pc}; r = ${target}(${list});`);
  awaits.mark = code.mark();
  code.line(`if (${isUnusual}) ${code.bailOut}`);
  code.isLeaving ||= use.isTail;
  return use.wants === "nothing" ? NOTHING : RESULT.withType(typeOf(use));
}
