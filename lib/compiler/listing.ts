/** The finished statements of a unit, and the functions that are made of them. */

/** A place among the statements from which a function can start. */
export interface ReentryPoint {
  /** The number of statements before it. */
  readonly index: number;
  /** Opens the blocks that it is in, with no tests. */
  readonly opening: string;
  readonly tempsInUse: number;
}

function tempNames(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `t${index}`);
}

/** The unit's `stop` takes so many temporaries one by one, and any others in an array. */
const LOOSE_TEMPS = 3;

/** JavaScript that has the unit deal with a stop. */
export function handOver(looped: string, tempCount: number): string {
  const temps = tempNames(tempCount);
  const loose = Array.from({ length: LOOSE_TEMPS }, (_, index) => temps[index] ?? "null");
  const more = tempCount > LOOSE_TEMPS ? `[${temps.slice(LOOSE_TEMPS).join(", ")}]` : "undefined";
  return `unit.bailOut(pc, ${looped}, r, depth, base, ${loose.join(", ")}, ${more})`;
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
  reentry({ index, opening, tempsInUse }: ReentryPoint, pc: number): string {
    const restoring = tempNames(tempsInUse).map((temp, index) =>
      `${temp} = ${index < LOOSE_TEMPS ? `saved${index}` : `more[${index - LOOSE_TEMPS}]`};`
    );
    const rest = this.statements.split("\n").slice(index);
    return this.#source(
      ["result", "saved0", "saved1", "saved2", "more"],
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
      `let pc = 0, loopedPc = 0, loops = 0, wasBound = false, r${temps};`,
      // A function with many temporaries takes more of the native stack.
      `depth += ${1 + (tempCount + parameters.length >> 3)};`,
      // The test is for the WARM_UP_CALLS of unit.ts.
      `bailOut: if (depth > 0) try {`,
      statements,
      `} catch (error) { m.fail(error); }`,
      `return ${handOver("loopedPc, loops", tempCount)};`,
      `});`,
      `})(...constants);`,
    ].join("\n");
  }
}
