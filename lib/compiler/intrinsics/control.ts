/** Conditions, and the ways out of a procedure or list. */
import { positionAt, tagKey } from "../../../primitives/control/catching.ts";
import { CatchFrame } from "../../machine/errors/catching.ts";
import type { Use } from "../../machine/evaluating/use.ts";
import { TOP_LEVEL } from "../../workspace/variables.ts";
import type { Compiler } from "../compiler.ts";
import { NOTHING, type Operand } from "../operand.ts";
import type { CompileCall, Intrinsic, Intrinsics } from "./intrinsic.ts";

const NO_EFFECT: Intrinsic = { inline: () => ({ when: [], value: "" }) };

/** JavaScript for whether a condition holds. One that is a list is left to the walker. */
export function holds(c: Compiler, condition: Operand): string {
  return c.truth(condition, (test) => c.walkCallIf(test));
}

function branch(c: Compiler, use: Use, test: string, yes: Operand, no?: Operand): Operand {
  return c.choice(use, (finish) => {
    c.inputs.fork(test, () => finish(c.run(yes, use)), () => finish(no ? c.run(no, use) : NOTHING));
  });
}

const compileIf: CompileCall = (c, [condition, yes, no], use) =>
  condition.type === "list" ? undefined : branch(c, use, holds(c, condition), yes, no);

const compileTest: CompileCall = (c, [condition]) => {
  if (c.procedure === undefined || condition.type === "list") return undefined;
  c.code.line(`variables.bind(m.control.test, ${holds(c, condition)}, base);`);
  return NOTHING;
};

function ifTested(outcome: boolean): CompileCall {
  return (c, [list], use) => {
    c.walkCallIf("m.control.test.value === undefined");
    return branch(c, use, `m.control.test.value === ${outcome}`, list);
  };
}

const compileOutput: CompileCall = (c, [value = NOTHING], use) => {
  const { code, procedure } = c;
  if (procedure === undefined) {
    c.walkCallIf(`base === ${TOP_LEVEL} || base === m.control.runresultBase.value`);
    if (c.frames?.hasScope) c.suspend(`m.exit(${value})`);
    else code.line(`return m.exit(${value});`);
  } else {
    if (procedure.isMacro) {
      c.walkCallIf(`typeof ${value} !== "object" || ${value}?.items !== undefined`);
    }
    code.line(`r = ${value}; break body;`);
  }
  return c.unreached(use);
};

const compileGoto: CompileCall = (c, [{ literal }], use) => {
  const { procedure } = c;
  if (procedure === undefined || typeof literal !== "string" || c.frames?.hasScope) {
    return undefined;
  }
  const line = procedure.lineTagged(c.m.registry, literal);
  if (line === undefined) return undefined;
  c.inLine(procedure, line - 1, () => c.poll());
  c.code.line(`line = ${line}; continue body;`);
  return c.unreached(use);
};

const compileCatch: CompileCall = (c, [{ literal }, list], use) => {
  if (typeof literal !== "string") return undefined;
  const { m } = c;
  const tag = tagKey(m, literal);
  const line = c.procedure?.lineAt(c.index);
  const position = line && { procedure: c.procedure, line, offset: 0 };
  const hideErract = (): void => {
    if (tag === "error") c.code.line("variables.push(m.special.erract, undefined);");
  };
  return c.contained(
    use,
    () =>
      c.scoped(
        hideErract,
        () => c.run(list, use.scoped),
        (start, end, base) => new CatchFrame(m, tag, start, end, position ?? positionAt(base)),
      ),
  );
};

export const CONTROL: Intrinsics = {
  run: { compile: (c, [list], use) => c.run(list, use) },
  if: { compile: compileIf, bindsWhenNeeded: true },
  ifelse: { compile: compileIf, bindsWhenNeeded: true },
  test: { compile: compileTest, bindsWhenNeeded: true },
  iftrue: { compile: ifTested(true), bindsWhenNeeded: true },
  iffalse: { compile: ifTested(false), bindsWhenNeeded: true },
  stop: { compile: compileOutput, bindsWhenNeeded: true },
  output: { compile: compileOutput, bindsWhenNeeded: true },
  ".maybeoutput": { compile: compileOutput, bindsWhenNeeded: true },
  catch: { compile: compileCatch },
  goto: { compile: compileGoto },
  tag: NO_EFFECT,
  ignore: NO_EFFECT,
};
