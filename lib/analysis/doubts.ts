/** Reasons why code that looks sure to fail may be part of a program that works. */
import { Primitive } from "../machine/primitive.ts";
import { Catches, type CodeUnit } from "./catches.ts";
import type { ProcedureName } from "./names.ts";
import type { Program } from "./program.ts";

import { type CallStep, catchesErrors, type ParsedLine, visit } from "./steps.ts";

export class Doubts {
  readonly #program: Program;
  readonly #byLine = new Map<ParsedLine, string | undefined>();
  #catches: Catches | undefined;

  constructor(program: Program) {
    this.#program = program;
  }

  /** Why a name that stands for nothing may stand for something when it is reached. */
  aboutName(name: ProcedureName, mayBeVariable: boolean): string | undefined {
    const { effects, names } = this.#program;
    const { key, isTested } = name;
    if (effects.loadsUnseen) return "It may be in a file that could not be checked.";
    if (effects.definesUnseen) return "The program may define it, by a name that it computes.";
    if (isTested) return "The program may call it only where it is defined.";
    if (mayBeVariable && effects.loadsInProcedure && names.mayBeVariable(name)) {
      return "It may stand for a variable of the procedure that loads this file.";
    }
    const mayAccess = effects.mayMake(key) ||
      (key.startsWith("set") && effects.mayMake(key.slice(3)));
    return mayAccess && mayBeVariable
      ? "It may stand for a variable, whose name the program computes."
      : undefined;
  }

  /** Why no error in the lists that some calls run is sure. */
  aboutLists(calls: readonly CallStep[]): string | undefined {
    if (calls.some(catchesErrors)) {
      return 'The program may expect that, since it is inside CATCH "ERROR.';
    }
    let asksWhere = false;
    visit(calls.flatMap(({ inputs }) => inputs), (step) => {
      asksWhere ||= step.kind === "variable" && /^logo(platform|version)$/.test(step.variable.key);
    });
    return asksWhere
      ? "It may be meant for another Logo, since the program asks which this is."
      : undefined;
  }

  /** Why no error in a procedure, or at the top level of a file, is sure. */
  aboutUnit(unit: CodeUnit): string | undefined {
    const catches = this.#catches ??= new Catches(this.#program);
    if (catches.isCaught(unit)) {
      return 'The program may expect that, since it runs this only inside CATCH "ERROR.';
    }
    const isKept = "form" in unit && unit.form === "text" && !catches.isCalled(unit);
    return isKept ? "The program may only keep this text, since nothing calls it." : undefined;
  }

  /** The same for a line. */
  aboutLine(line: ParsedLine): string | undefined {
    if (!this.#byLine.has(line)) this.#byLine.set(line, this.#findDoubt(line));
    return this.#byLine.get(line);
  }

  #findDoubt({ scope: { owner, file }, names }: ParsedLine): string | undefined {
    if (this.#program.effects.mendsErrors) return "ERRACT may deal with that.";
    const changed = names.find((name) => this.#mayChange(name));
    if (changed !== undefined) return `The program may give ${changed.key} another meaning.`;
    return this.aboutUnit(typeof owner === "object" ? owner : file);
  }

  #mayChange(name: ProcedureName): boolean {
    const { effects, names } = this.#program;
    if (names.isProtected(name)) return false;
    const isLibrary = name.original instanceof Primitive && name.definitions.length === 0;
    return effects.mayDefine(name.key) || (isLibrary && effects.loadsUnseen);
  }
}
