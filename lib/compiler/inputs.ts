/**
 * A procedure's inputs stay in its first temporaries for as long as nothing could look them up.
 *
 * Binding a variable, and undoing that, is most of what a small procedure costs. So it is put off
 * until the code calls something that may use a variable by name. Many paths never do: those that
 * call only blind primitives, or procedures whose own inputs hide all of these, as in recursion.
 *
 * The compiler knows at each point which way the inputs are held, and where two paths that differ
 * meet, both bind. If the code stops, the unit binds them before the walker goes on (see unit.ts).
 */
import type { Machine } from "../machine/machine.ts";
import type { Procedure } from "../machine/procedure.ts";
import type { Cell } from "../workspace/variables.ts";
import type { Emitter } from "./emitter.ts";
import type { Operand } from "./operand.ts";

export class Inputs {
  cells: readonly Cell[] = [];
  /** Whether they are unbound at the point that is being compiled. */
  areDeferred = false;
  #temps: readonly Operand[] = [];
  /** Whether the procedure calls itself by starting again. */
  #loops = false;

  constructor(readonly m: Machine, readonly code: Emitter) {}

  /** Takes the function's parameters. No temporary may be in use. */
  receive(cells: readonly Cell[], parameters: readonly string[]): void {
    this.cells = cells;
    this.#temps = parameters.map((parameter) => this.code.keep(parameter));
    this.areDeferred = cells.length > 0;
  }

  /** Blind primitives may read the special variables, and a name that comes twice has one value. */
  bindIfSpecial(): void {
    const special = Object.values(this.m.special);
    const { cells } = this;
    if (cells.some((cell, index) => special.includes(cell) || cells.indexOf(cell) < index)) {
      this.bind();
    }
  }

  /** The temporary that stands for a variable here, if one does. */
  tempFor(cell: Cell): Operand | undefined {
    return this.areDeferred ? this.#temps[this.cells.indexOf(cell)] : undefined;
  }

  /** Whether a call of this procedure could not see any of the inputs. */
  areHiddenBy({ signature }: Procedure): boolean {
    const own = signature.cellsIn(this.m.variables).slice(0, signature.required.length);
    return this.cells.every((cell) => own.includes(cell));
  }

  bind(): void {
    if (!this.areDeferred) return;
    this.areDeferred = false;
    this.code.later(() => this.#binding());
  }

  #binding(): string {
    const temps = this.#temps;
    const cells = this.cells.map((cell) => this.code.constant(cell, "cell"));
    const pairs = cells.map((cell, index) => `${cell}, ${temps[index]}`);
    const two = pairs.length > 1
      ? `variables.bindTwo(${pairs.splice(0, 2).join(", ")}, base);`
      : "";
    const binding = two + pairs.map((pair) => `variables.bind(${pair}, base);`).join("");
    // A suspended frame would otherwise keep the old values alive.
    const forgetting = `${temps.join(" = ")} = null;`;
    if (!this.#loops) return binding + forgetting;
    const setting = cells.map((cell, index) => `${cell}.value = ${temps[index]};`).join("");
    return `if (wasBound) {${setting}} else {wasBound = true; ${binding}}${forgetting}`;
  }

  /** Gives the inputs their values for starting again. */
  renew(values: readonly Operand[]): void {
    this.#loops = true;
    for (const [index, temp] of this.#temps.entries()) {
      this.code.line(`${temp} = ${values[index]};`);
    }
  }

  /** An `if` in which either branch may bind. */
  fork(test: string, yes: () => void, no: () => void): void {
    const { code, areDeferred } = this;
    let isBoundAfter = !areDeferred;
    const branch = (write: () => void) => (): void => {
      this.areDeferred = areDeferred;
      write();
      if (code.isLeaving) return;
      if (this.areDeferred) code.later(() => isBoundAfter ? this.#binding() : "");
      else isBoundAfter = true;
    };
    code.when(test, branch(yes), branch(no));
    this.areDeferred = !isBoundAfter;
  }
}
