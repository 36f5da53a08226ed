/** Builds whole units: procedures, blocks and stretches of loops. */
import { Fault } from "../data/errors.ts";
import type { Block } from "../machine/evaluating/blocks.ts";
import { useOfLine } from "../machine/evaluating/calls.ts";
import { mustLoadAhead } from "../machine/evaluating/parsing.ts";
import type { Machine } from "../machine/machine.ts";
import { Procedure } from "../machine/procedure.ts";
import type { Entry } from "../machine/registry.ts";
import { LoopEntry } from "../machine/tiers/loop_entry.ts";
import type { Unit, UnitSource } from "../machine/tiers/tiers.ts";
import { MOST_ARGUMENTS } from "./calls.ts";
import { Compiler, TooBig } from "./compiler.ts";
import { compileList } from "./expressions.ts";
import type { Operand } from "./operand.ts";
import { CompiledUnit } from "./unit.ts";

function emitProcedure(c: Compiler, procedure: Procedure): string[] {
  const { m, code } = c;
  const { signature, lines } = procedure;
  const cells = signature.cellsIn(m.variables);
  const entries = new Set([0, ...procedure.tags(m.registry).values()]);
  const takesInputs = c.takesInputs = procedure.tags(m.registry).size === 0 &&
    cells.length <= MOST_ARGUMENTS;
  const parameters = takesInputs ? cells.map((_, index) => `input${index}`) : ["line"];
  if (takesInputs) c.inputs.receive(cells, parameters);
  const emitLines = (): void => {
    for (const [index, source] of lines.entries()) {
      const { list } = source;
      if (!takesInputs && entries.has(index)) code.line(`case ${index}:`);
      c.probe(m.watching.probesForLine({ source, offset: 0, procedure }));
      c.inLine(
        procedure,
        index,
        () => compileList(c, list, useOfLine(m, procedure, index)),
      );
    }
  };
  // Only a whole function goes round this loop: for GOTO, or when it calls itself.
  code.block("body: for (;;)", () => {
    if (takesInputs) {
      c.probe(m.watching.probesForCall(procedure));
      c.inputs.bindIfSpecial();
      c.inLine(procedure, -1, () => c.poll(`--m.fuel < 0 || depth > ${m.mostDepth}`));
    }
    if (takesInputs) code.block("", emitLines);
    else code.sealedBlock("switch (line)", emitLines);
    // A macro that gets to its end is in error.
    if (procedure.isMacro) c.inLine(procedure, lines.length - 1, () => c.deoptimiseIf("true"));
    code.line("r = undefined; break;");
  });
  c.inputs.areDeferred = false;
  code.line("if (variables.top !== base) variables.unbind(base);");
  if (c.loopWants === "value" || c.loopWants === "nothing") {
    c.deoptimiseIf(`loopedPc !== 0 && r ${c.loopWants === "value" ? "===" : "!=="} undefined`);
  }
  code.line("return r;");
  return parameters;
}

function emitBlock(c: Compiler, block: Block): string[] {
  c.code.line(`return ${compileList(c, block.rest, block.use)};`);
  return [];
}

function emitLoop(c: Compiler, { node, use, body, test }: LoopEntry): string[] {
  const { code } = c;
  const run = (block: Block): Operand => compileList(c, block.rest, block.use);
  code.labelled("for (;;)", () => {
    const fuel = code.keep("m.fuel");
    run(body);
    // It also ends if a round has refuelled, since V8's best code is only for a fresh call.
    code.line(`if (m.fuel <= 0 || m.fuel > ${fuel}) return undefined;`);
    if (test === undefined) code.line("if (!count.advance()) return undefined;");
    else {
      const truth = c.inCall(
        node,
        [],
        use,
        () =>
          c.continuing(
            (caller, result) => caller.truthOf(result),
            [],
            () => c.truth(run(test.block)),
          ),
      );
      code.line(`if (${truth} === ${test.endsWhen}) return "${test.endsWhen}";`);
    }
    code.line("m.fuel--;");
  });
  return ["count"];
}

/** Gives the parameters. */
function emit(c: Compiler, source: UnitSource): string[] {
  if (source instanceof Procedure) return emitProcedure(c, source);
  return source instanceof LoopEntry ? emitLoop(c, source) : emitBlock(c, source);
}

export function compile(m: Machine, code: UnitSource): Unit | undefined {
  const procedure = code instanceof Procedure ? code : undefined;
  if (m.watching.mayVisit(procedure)) return undefined;
  const c = new Compiler(m, procedure);
  const dependencies = new Map<Entry, number>();
  const { fuel } = m;
  m.parsing.names.onLookUp = (entry) => {
    entry.wasCompiled = true;
    dependencies.set(entry, entry.version);
  };
  try {
    if (procedure !== undefined && mustLoadAhead(m, procedure)) return undefined;
    const parameters = emit(c, code);
    const listing = c.code.finish();
    const { sites, takesInputs, code: { constants } } = c;
    return new CompiledUnit(m, procedure, code, {
      listing,
      parameters,
      inputs: c.inputs.cells,
      constants,
      sites,
      dependencies,
      takesInputs,
    });
  } catch (error) {
    // A page's security policy, or a flag of V8's, may forbid making code.
    if (error instanceof EvalError) m.tiers.compile = undefined;
    else if (!(error instanceof TooBig || error instanceof Fault || error instanceof RangeError)) {
      throw error;
    }
    return undefined;
  } finally {
    m.parsing.names.onLookUp = undefined;
    m.fuel = fuel;
  }
}
