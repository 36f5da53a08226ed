/** The finished statements of a unit, and the functions that are made of them. */

/** A place among the statements from which a function can start. */
export interface Mark {
  /** The number of statements before it. */
  readonly index: number;
  /** Opens the blocks that it is in, with no tests. */
  readonly opening: string;
}

function tempNames(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `t${index}`);
}

/** JavaScript that has the unit deal with a stop. */
export function handOver(owed: string, tempCount: number): string {
  return `unit.stop(pc, ${owed}, r, [${tempNames(tempCount).join(", ")}], depth, base)`;
}

/** Each source is the body of a function that takes the constants, and gives a compiled function. */
export class Listing {
  constructor(
    /** One to a line. */
    readonly statements: string,
    readonly constantNames: string,
    readonly tempCount: number,
  ) {}

  whole(parameters: readonly string[]): string {
    return this.#source(parameters, this.statements);
  }

  /** Goes on from a mark just after the call at `pc`, given its result and the temporaries. */
  sequel({ index, opening }: Mark, pc: number): string {
    const restoring = tempNames(this.tempCount).map((temp, index) => `${temp} = temps[${index}];`);
    const rest = this.statements.split("\n").slice(index);
    return this.#source(
      ["result", "temps"],
      [`pc = ${pc}; r = result;`, ...restoring, opening, ...rest].join("\n"),
    );
  }

  #source(parameters: readonly string[], statements: string): string {
    const { tempCount } = this;
    // V8 would take an array of `undefined` for one of numbers.
    const temps = tempNames(tempCount).map((temp) => `, ${temp} = null`).join("");
    return [
      `"use strict";`,
      // Unlike a `const`, a parameter needs no check that it has been initialised.
      `return (function (${this.constantNames}) {`,
      // The parentheses have V8 compile it at once, instead of parsing it twice.
      `return (function self(${["depth", "base", ...parameters].join(", ")}) {`,
      `let pc = 0, owed = 0, wasBound = false, r${temps};`,
      // A function with many temporaries takes more of the native stack.
      `depth += ${1 + (tempCount + parameters.length >> 3)};`,
      // The test is for the DRILLS of unit.ts.
      `stop: if (depth > 0) try {`,
      statements,
      `} catch (error) { m.fail(error); }`,
      `return ${handOver("owed", tempCount)};`,
      `});`,
      `})(...constants);`,
    ].join("\n");
  }
}
