/**
 * What is to become of an expression's result.
 *
 * Every expression is evaluated for a use, and checks its own result against it. IF and its kin pass
 * their use on to the list that they run, which is how a call inside IFELSE inside OUTPUT comes to
 * be a tail call. There is one object for each use, so they are compared by identity.
 */

export type Wants = "nothing" | "value" | "either";

const [VALUE, EITHER_WAY, SEVERAL, MAY_END, TAIL] = [1, 2, 4, 8, 16];

export class Use {
  readonly wants: Wants;
  /** Whether instructions may come before the value in a list that is run for it. */
  readonly allowsInstructions: boolean;
  /** Whether the procedure has no scope open here, so that a call that ends it is a tail call. */
  readonly mayEnd: boolean;
  /** Whether the procedure ends with this, so that a callee may share its variables' stack space. */
  readonly isTail: boolean;
  readonly #flags: number;
  readonly #variants: Use[];

  /** `consumer` is the procedure that wants the value. */
  private constructor(readonly consumer: string, flags: number, variants: Use[]) {
    this.wants = flags & VALUE ? "value" : flags & EITHER_WAY ? "either" : "nothing";
    this.allowsInstructions = (flags & SEVERAL) !== 0;
    this.mayEnd = (flags & MAY_END) !== 0;
    this.isTail = (flags & TAIL) !== 0;
    this.#flags = flags;
    this.#variants = variants;
    variants[flags] = this;
  }

  static inputTo(consumer: string): Use {
    return new Use(consumer, VALUE, []);
  }

  static readonly COMMAND: Use = new Use("", SEVERAL, []);
  /** For a list that may or may not give a value. */
  static readonly EITHER: Use = Use.COMMAND.#with(SEVERAL | EITHER_WAY);
  /** For a line of a procedure, and for its last line. */
  static readonly STATEMENT: Use = Use.COMMAND.#with(SEVERAL | MAY_END);
  static readonly LAST_STATEMENT: Use = Use.COMMAND.#with(SEVERAL | MAY_END | TAIL);

  #with(flags: number): Use {
    return this.#variants[flags] ?? new Use(this.consumer, flags, this.#variants);
  }

  /** The use of the instructions that come before the one with this use. */
  get before(): Use {
    return this.mayEnd ? Use.STATEMENT : Use.COMMAND;
  }

  /** The same, for a list that may have instructions before its value. */
  get lenient(): Use {
    return this.#with(this.#flags | SEVERAL);
  }

  /** The same, inside a scope that must be closed afterwards. */
  get scoped(): Use {
    return this.#with((this.#flags | SEVERAL) & ~(MAY_END | TAIL));
  }

  /** From the use of an ordinary input, that of the input to OUTPUT or .MAYBEOUTPUT. */
  asOutput(wants: "value" | "either", isTail: boolean): Use {
    return this.#with(
      SEVERAL | (wants === "value" ? VALUE : EITHER_WAY) | (isTail ? MAY_END | TAIL : 0),
    );
  }
}
