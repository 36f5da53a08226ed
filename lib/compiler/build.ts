/** Builds whole units: procedures and blocks. */
import { Fault } from "../data/errors.ts";
import type { Block } from "../machine/blocks.ts";
import { ProcedureFrame, useOfLine } from "../machine/calls.ts";
import type { Machine } from "../machine/machine.ts";
import { mustLoadAhead } from "../machine/parsing.ts";
import { Procedure } from "../machine/procedure.ts";
import type { Entry } from "../machine/registry.ts";
import type { Unit } from "../machine/tiers.ts";
import { MOST_ARGUMENTS } from "./calls.ts";
import { Compiler, TooBig } from "./compiler.ts";
import { CompiledUnit } from "./unit.ts";

/** Compiles something in a procedure, after which the walker would go on from line `index + 1`. */
export function inLine(c: Compiler, procedure: Procedure, index: number, write: () => void): void {
  const outer = { steps: c.steps, index: c.index };
  Object.assign(c, { steps: undefined, index });
  c.within((_, base) => new ProcedureFrame(c.m, procedure, index, base), write);
  Object.assign(c, outer);
}

/** Gives the parameters. */
function emitProcedure(c: Compiler, procedure: Procedure): string[] {
  const { m, code } = c;
  const { signature, lines } = procedure;
  const cells = signature.cellsIn(m.variables);
  const entries = new Set([0, ...procedure.tags(m.registry).values()]);
  const takesInputs = c.takesInputs = procedure.tags(m.registry).size === 0 &&
    cells.length === signature.required.length && cells.length <= MOST_ARGUMENTS;
  const parameters = takesInputs ? cells.map((_, index) => `input${index}`) : ["line"];
  const pairs = cells.map((cell, index) => `${code.constant(cell, "cell")}, input${index}`);
  if (takesInputs && pairs.length > 1) {
    code.line(`variables.bindTwo(${pairs.splice(0, 2).join(", ")}, base);`);
  }
  if (takesInputs) { for (const pair of pairs) code.line(`variables.bind(${pair}, base);`); }
  // Only a whole function goes round this loop: for GOTO, or when it calls itself.
  code.block("body: for (;;)", "body: for (;;)", () => {
    if (takesInputs) {
      inLine(c, procedure, -1, () => c.poll(`--m.fuel < 0 || depth > ${m.mostDepth}`));
    }
    code.block(takesInputs ? "" : "switch (line)", takesInputs ? "" : undefined, () => {
      for (const [index, { list, places }] of lines.entries()) {
        if (!takesInputs && entries.has(index)) code.line(`case ${index}:`);
        inLine(c, procedure, index, () => c.list(list, places, useOfLine(m, procedure, index)));
      }
    });
    // A macro that gets to its end is in error.
    if (procedure.isMacro) inLine(c, procedure, lines.length - 1, () => c.stopIf("true"));
    code.line("r = undefined; break;");
  });
  code.line("variables.unbind(base);");
  if (c.owes === "value" || c.owes === "nothing") {
    c.stopIf(`owed !== 0 && r ${c.owes === "value" ? "===" : "!=="} undefined`);
  }
  code.line("return r;");
  return parameters;
}

function emitBlock(c: Compiler, block: Block): string[] {
  c.code.line(`return ${c.list(block.rest, block.places, block.use)};`);
  return [];
}

/** Nothing that is being stepped, or while data is being watched, is compiled. */
export function compile(m: Machine, code: Procedure | Block): Unit | undefined {
  const procedure = code instanceof Procedure ? code : undefined;
  if (m.tracing.watchesData || procedure?.entry?.stepped) return undefined;
  const c = new Compiler(m, procedure);
  const dependencies = new Map<Entry, number>();
  const { fuel } = m;
  m.names.onLookUp = (entry) => {
    entry.wasCompiled = true;
    dependencies.set(entry, entry.version);
  };
  try {
    if (procedure !== undefined && mustLoadAhead(m, procedure)) return undefined;
    const parameters = code instanceof Procedure ? emitProcedure(c, code) : emitBlock(c, code);
    const { sites, takesInputs, code: { constants } } = c;
    return new CompiledUnit(m, procedure, code, {
      listing: c.code.finish(),
      parameters,
      constants,
      sites,
      dependencies,
      takesInputs,
    });
  } catch (error) {
    // A page's security policy, or a flag of V8's, may forbid making code.
    if (error instanceof EvalError) m.compile = undefined;
    else if (!(error instanceof TooBig || error instanceof Fault || error instanceof RangeError)) {
      throw error;
    }
    return undefined;
  } finally {
    m.names.onLookUp = undefined;
    m.fuel = fuel;
  }
}
