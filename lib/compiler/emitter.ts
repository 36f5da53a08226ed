/**
 * Assembles one JavaScript function.
 *
 * It is ordinary structured code that runs from its top, and knows only the common case. Wherever it
 * cannot go on, because a callee has returned the signal or a check has failed, it sets `pc` to the
 * number of that site and runs `break stop`. That hands its temporaries to the unit, which has the
 * walker do the rest (see unit.ts). So it raises no errors of its own, and has no way back in. What
 * follows a call that is in no loop can, though, be made a function of its own (see listing.ts).
 *
 * Users' words never appear in the source. They are reached through the table of constants.
 */
import { Cons, type Value } from "../data/values.ts";
import { handOver, Listing, type ReentryPoint } from "./listing.ts";
import { Operand, type OperandType } from "./operand.ts";

function literalType(value: Value): OperandType {
  if (typeof value === "string") return "string";
  return value === null || value instanceof Cons ? "list" : "any";
}

export class Emitter {
  /** Temporaries are handed out like a stack, and this is its height. */
  tempsInUse = 0;
  /** The statement that stops the code, or the innermost region of it. */
  bailOut = "break bailOut;";
  /** Whether the innermost block has jumped, or has nothing left to do but end the procedure. */
  isLeaving = false;
  #tempCount = 0;
  #labelCount = 0;
  /** For a mark in the blocks that are open. Undefined if one of them cannot be entered part-way. */
  #opening: string | undefined = "";
  readonly #constants = new Map<unknown, string>();
  readonly #lines: (string | (() => string))[] = [];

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

  /** A line that can be written only when the whole function is known. */
  later(js: () => string): void {
    this.#lines.push(js);
  }

  /** The place after the latest line, unless it is in a loop. */
  mark(): ReentryPoint | undefined {
    const [opening, { tempsInUse }] = [this.#opening, this];
    return opening === undefined ? undefined : { index: this.#lines.length, opening, tempsInUse };
  }

  /** `reopening` takes the place of the head for a reentry that starts inside, if any can. */
  #braces(head: string, reopening: string | undefined, write: () => void): void {
    const [firstFree, opening] = [this.tempsInUse, this.#opening];
    const { isLeaving } = this;
    this.line(`${head} {`);
    this.#opening = opening === undefined || reopening === undefined
      ? undefined
      : `${opening}${reopening} {`;
    write();
    this.line("}");
    this.tempsInUse = firstFree;
    this.#opening = opening;
    this.isLeaving = isLeaving;
  }

  /** Writes a block in braces, and then frees the temporaries that it took. */
  block(head: string, write: () => void): void {
    this.#braces(head, head, write);
  }

  /** The same, for one in which no reentry can start. */
  sealedBlock(head: string, write: () => void): void {
    this.#braces(head, undefined, write);
  }

  when(test: string, yes: () => void, no?: () => void): void {
    this.#braces(`if (${test})`, "if (true)", yes);
    if (no !== undefined) this.#braces("else", "", no);
  }

  /** A block or loop. `write` gets the statement that leaves it. */
  labelled(head: string, write: (leave: string) => void): void {
    const label = `block${this.#labelCount++}`;
    if (head === "") this.block(`${label}:`, () => write(`break ${label};`));
    else this.sealedBlock(`${label}: ${head}`, () => write(`break ${label};`));
  }

  /** Writes code whose stops are dealt with by the code after it, which `handOver` starts. */
  region(write: () => void): void {
    const outer = this.bailOut;
    this.labelled("try", (leave) => {
      this.bailOut = leave;
      write();
    });
    this.line("catch (error) { m.fail(error); }");
    this.bailOut = outer;
  }

  /** JavaScript that has the unit deal with a stop in a region. */
  handOver(): string {
    return handOver("0, 0", this.#tempCount);
  }

  finish(): Listing {
    const lines = this.#lines.map((line) => typeof line === "string" ? line : line());
    const names = [...this.#constants.values()].join(", ");
    return new Listing(lines.join("\n"), names, this.#tempCount);
  }
}
