/**
 * Assembles one JavaScript function.
 *
 * It is ordinary structured code that runs from its top, and knows only the common case. Wherever it
 * cannot go on, because a callee has returned the signal or a check has failed, it sets `pc` to the
 * number of that site and runs `break stop`. That hands its temporaries to the unit, which has the
 * walker do the rest (see unit.ts). So it has no way back in, and raises no errors of its own.
 *
 * Users' words never appear in the source. They are reached through the table of constants.
 */
import { Cons, type Value } from "../data/values.ts";
import { Operand, type OperandType } from "./operand.ts";

function literalType(value: Value): OperandType {
  if (typeof value === "string") return "string";
  return value === null || value instanceof Cons ? "list" : "any";
}

export class Emitter {
  /** Temporaries are handed out like a stack, and this is its height. */
  tempsInUse = 0;
  /** The statement that stops the code, or the innermost region of it. */
  stop = "break stop;";
  #tempCount = 0;
  #labelCount = 0;
  readonly #constants = new Map<unknown, string>();
  readonly #lines: string[] = [];

  get constants(): unknown[] {
    return [...this.#constants.keys()];
  }

  /** The name under which generated code sees a value. `role` is only for its readers. */
  constant(value: unknown, role: string): string {
    let name = this.#constants.get(value);
    if (name === undefined) this.#constants.set(value, name = `${role}${this.#constants.size}`);
    return name;
  }

  literal(value: Value): Operand {
    if (typeof value === "number") {
      return new Operand(value < 0 ? `(${value})` : `${value}`, "number", value);
    }
    const js = value === null ? "null" : this.constant(value, "datum");
    return new Operand(js, literalType(value), value);
  }

  temp(type: OperandType = "any"): Operand {
    const index = this.tempsInUse++;
    this.#tempCount = Math.max(this.#tempCount, this.tempsInUse);
    return new Operand(`t${index}`, type, undefined, index);
  }

  /** A new temporary that holds the value of an expression. */
  keep(js: string, type: OperandType = "any"): Operand {
    const temp = this.temp(type);
    if (temp.js !== js) this.line(`${temp.js} = ${js};`);
    return temp;
  }

  line(js: string): void {
    this.#lines.push(js);
  }

  /** Writes a block in braces, and then frees the temporaries that it took. */
  block(head: string, write: () => void): void {
    const firstFree = this.tempsInUse;
    this.line(`${head} {`);
    write();
    this.line("}");
    this.tempsInUse = firstFree;
  }

  when(test: string, yes: () => void, no?: () => void): void {
    this.block(`if (${test})`, yes);
    if (no !== undefined) this.block("else", no);
  }

  /** A block or loop. `write` gets the statement that leaves it. */
  labelled(head: string, write: (leave: string) => void): void {
    const label = `block${this.#labelCount++}`;
    this.block(`${label}: ${head}`, () => write(`break ${label};`));
  }

  /** Writes code whose stops are dealt with by the code after it, which `handOver` starts. */
  region(write: () => void): void {
    const outer = this.stop;
    this.labelled("try", (leave) => {
      this.stop = leave;
      write();
    });
    this.line("catch (error) { m.fail(error); }");
    this.stop = outer;
  }

  /** JavaScript that has the unit deal with a stop. */
  handOver(owed: string): string {
    return `unit.stop(pc, ${owed}, r, [${this.#temps.join(", ")}], depth, base)`;
  }

  get #temps(): string[] {
    return Array.from({ length: this.#tempCount }, (_, index) => `t${index}`);
  }

  /** The body of a function that takes the constants, and gives the compiled function. */
  source(parameters: readonly string[]): string {
    const temps = this.#temps;
    return [
      `"use strict";`,
      // Unlike a `const`, a parameter needs no check that it has been initialised.
      `return (function (${[...this.#constants.values()].join(", ")}) {`,
      // The parentheses have V8 compile it at once, instead of parsing it twice.
      `return (function self(${["depth", "base", ...parameters].join(", ")}) {`,
      // V8 would take an array of `undefined` for one of numbers.
      `let ${["pc = 0", "owed = 0", "r", ...temps.map((temp) => `${temp} = null`)].join(", ")};`,
      // A function with many temporaries takes more of the native stack.
      `depth += ${1 + (temps.length + parameters.length >> 3)};`,
      `stop: if (depth > 0) try {`,
      ...this.#lines,
      `} catch (error) { m.fail(error); }`,
      `return ${this.handOver("owed")};`,
      `});`,
      `})(...constants);`,
    ].join("\n");
  }
}
