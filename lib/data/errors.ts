/**
 * Errors. Inside the interpreter a mistake travels as a {@link Fault}: cheap to throw, and ignorant
 * of where it happened. The machine adds the position from its frames, and an error that no CATCH
 * takes leaves it as a {@link LogoError}.
 */
import type { Value } from "./values.ts";

/** For a message: `1 input`, or `2 inputs`. */
export function counted(count: number, thing: string): string {
  return `${count} ${thing}${count === 1 ? "" : "s"}`;
}

/** A datum inside a message, which the machine prints when the error is raised. */
export type Shown = { readonly show: Value } | { readonly print: Value };

/** Stands in a message for the name by which the failing procedure was called. */
export const CALLED_NAME: unique symbol = Symbol("called name");

type MessagePart = string | Shown | typeof CALLED_NAME;

/**
 * What went wrong, as data, for the kinds of fault that hints explain. Where the procedure that
 * failed is not named here, it is the one that was called.
 */
export type FaultData =
  /** `inputTo` is the procedure that the unknown one was to be an input to. */
  | { readonly kind: "unknownProcedure"; readonly name: string; readonly inputTo?: string }
  /** The name was given as a word, to PO or APPLY for example. */
  | { readonly kind: "unknownQuotedName"; readonly name: string }
  | { readonly kind: "notEnoughInputs" | "tooManyInputs" | "noValue"; readonly name: Value }
  | { readonly kind: "badInput"; readonly datum: Value }
  | { readonly kind: "noOutput"; readonly producer: Value; readonly consumer: string }
  /** The checker knows that a value is left over, but not always what it is. */
  | { readonly kind: "unusedValue"; readonly value: Value | undefined }
  /** `lines` are those that were read as the definition, title first, as they were typed. */
  | { readonly kind: "missingEnd"; readonly name: string; readonly lines: readonly string[] }
  | { readonly kind: "strayParenthesis" | "crowdedParentheses" }
  | { readonly kind: "nestedDefinition" | "outsideProcedure" };

interface FaultDetails {
  readonly data?: FaultData;
  /** An explanation for people. It is no part of what ERROR outputs. */
  readonly detail?: string;
  /** The input to replace if ERRACT outputs another. */
  readonly datum?: Value;
  /** Whether ERRACT may supply the value that is missing. */
  readonly lacksValue?: boolean;
  /** What a host procedure threw. */
  readonly cause?: unknown;
}

const NO_DETAILS: FaultDetails = {};

export class Fault {
  readonly parts: readonly MessagePart[];
  /** Overrides the name at the call site, which may be that of APPLY or MAP. */
  calledName: string | undefined;

  constructor(
    readonly code: number,
    message: string | readonly MessagePart[],
    readonly details: FaultDetails = NO_DETAILS,
  ) {
    this.parts = typeof message === "string" ? [message] : message;
  }

  /** No CATCH takes an internal error, or the last word on memory. */
  get isFatal(): boolean {
    return this.code === 0 || this.code === 34;
  }
}

function dislike(datum: Value): MessagePart[] {
  return [CALLED_NAME, " doesn't like ", { show: datum }, " as input"];
}

/** An input of the wrong kind, which ERRACT may replace. */
export function badInput(datum: Value, detail?: string): Fault {
  return new Fault(7, dislike(datum), { data: { kind: "badInput", datum }, datum, detail });
}

/** An input that is wrong in a way that ERRACT cannot repair. */
export function unusableInput(datum: Value, detail?: string): Fault {
  return new Fault(4, dislike(datum), { data: { kind: "badInput", datum }, detail });
}

/** The number of THROW "ERROR with a message, and of what a host procedure throws. */
export const THROWN_WITH_MESSAGE = 35;

export function stackOverflow(detail: string): Fault {
  return new Fault(2, "stack overflow", { detail });
}

export function didNotOutput(producer: Value, consumer: string, lacksValue = true): Fault {
  return new Fault(5, [{ show: producer }, " didn't output to ", { print: consumer }], {
    data: { kind: "noOutput", producer, consumer },
    lacksValue,
  });
}

export function notEnoughInputs(name: Value): Fault {
  return new Fault(6, ["not enough inputs to ", { print: name }], {
    data: { kind: "notEnoughInputs", name },
  });
}

export function tooManyInputs(name: Value): Fault {
  return new Fault(8, ["too many inputs to ", { print: name }], {
    data: { kind: "tooManyInputs", name },
  });
}

export function crowdedParentheses(): Fault {
  return new Fault(8, "too much inside ()'s", { data: { kind: "crowdedParentheses" } });
}

export function strayParenthesis(): Fault {
  return new Fault(12, "unexpected ')'", { data: { kind: "strayParenthesis" } });
}

/** Berkeley Logo numbers this error by whether a user's procedure output the value. */
export function unusedValue(value: Value, fromProcedure: boolean): Fault {
  return new Fault(fromProcedure ? 30 : 9, ["You don't say what to do with ", { show: value }], {
    data: { kind: "unusedValue", value },
  });
}

export function noValue(name: Value, lacksValue = false): Fault {
  return new Fault(11, [{ show: name }, " has no value"], {
    data: { kind: "noValue", name },
    lacksValue,
  });
}

// The two spaces are Berkeley's, and programs compare this text.
export function unknownProcedure(
  name: string,
  code: 13 | 24,
  { inputTo, ...details }: FaultDetails & { readonly inputTo?: string } = {},
): Fault {
  return new Fault(code, ["I don't know how  to ", { print: name }], {
    ...details,
    data: code === 13
      ? { kind: "unknownProcedure", name, inputTo }
      : { kind: "unknownQuotedName", name },
  });
}

/** `where` may give the line of the title. */
export function missingEnd(name: string, lines: readonly string[], where = ""): Fault {
  return new Fault(33, `The definition of ${name}${where} has no END`, {
    data: { kind: "missingEnd", name, lines },
  });
}

export function nestedDefinition(): Fault {
  return new Fault(23, "Can't use TO inside a procedure", { data: { kind: "nestedDefinition" } });
}

export function fileSystemError(reason: string): Fault {
  return new Fault(18, `File system error: ${reason}`);
}

export function isPrimitive(name: Value): Fault {
  return new Fault(22, [{ print: name }, " is a primitive"]);
}

export function outsideProcedure(): Fault {
  return new Fault(31, ["Can only use ", CALLED_NAME, " inside a procedure"], {
    data: { kind: "outsideProcedure" },
  });
}

export function badExpansion(value: Value | undefined): Fault {
  const shown = value === undefined ? "nothing" : { show: value };
  return new Fault(29, ["Macro returned ", shown, " instead of a list"]);
}

export function badApply(datum: Value): Fault {
  return new Fault(32, ["APPLY doesn't like ", { show: datum }, " as input"]);
}

/**
 * An instruction that was under way when an error happened.
 *
 * @example
 * ```ts
 * import { Logo, LogoError, type LogoFrame } from "../../mod.ts";
 *
 * await using logo = new Logo();
 * const trace: readonly LogoFrame[] = await logo.run("print 1\nprint :x").then(
 *   () => [],
 *   (error: LogoError) => error.trace,
 * );
 * console.log(trace[0].line, trace[0].text); // 2 print :x
 * ```
 */
export interface LogoFrame {
  /** The procedure that holds the instruction; undefined at top level. */
  readonly procedure: string | undefined;
  /** The file that the instruction was read from, if any. */
  readonly file: string | undefined;
  /** The line's number, counting from 1; undefined for a procedure made with DEFINE. */
  readonly line: number | undefined;
  /** The text of that line. */
  readonly text: string;
}

/**
 * A Logo error that the program did not catch. Its `message` has Berkeley Logo's wording.
 * `JSON.stringify` and `postMessage` keep its name, message, code, trace and hints.
 *
 * @example
 * ```ts
 * import { Logo, LogoError } from "../../mod.ts";
 *
 * await using logo = new Logo();
 * try {
 *   await logo.run("print first []");
 * } catch (error) {
 *   if (!(error instanceof LogoError)) throw error;
 *   console.log(error.code, error.message); // 7 first doesn't like [] as input
 * }
 * ```
 */
export class LogoError extends Error {
  /** Always `"LogoError"`. */
  override readonly name: string = "LogoError";
  /** The error's number, as the first member of what ERROR outputs. */
  readonly code: number;
  /** The failing instruction and those that called it, innermost first. Long traces are cut. */
  readonly trace: readonly LogoFrame[];
  /** Sentences that explain the cause or suggest a fix. */
  readonly hints: readonly string[];

  /** Makes an error. A host procedure may throw one to choose the number that ERROR reports. */
  constructor(
    code: number,
    message: string,
    options: { trace?: readonly LogoFrame[]; hints?: readonly string[]; cause?: unknown } = {},
  ) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.code = code;
    this.trace = options.trace ?? [];
    this.hints = options.hints ?? [];
    // Of a native error, JSON keeps no message and a Worker sends nothing else. So this gives an
    // ordinary object with the same prototype and fields.
    const { stack, ...fields } = Object.getOwnPropertyDescriptors(this as Error);
    return Object.create(new.target.prototype, {
      ...fields,
      message: { value: this.message, enumerable: true, writable: true, configurable: true },
      stack: { value: stack && this.stack, writable: true, configurable: true },
    });
  }
}

/** Ends a run for a reason that no CATCH sees and that is not the program's mistake. */
export class Halt {
  /**
   * With `host failed`, the `cause` is what an embedder's stream or callback threw, and with
   * `limit` it is a {@link LogoError}. The `status` is BYE's input.
   */
  constructor(
    readonly reason: "bye" | "toplevel" | "closed output" | "host failed" | "limit",
    readonly cause?: unknown,
    readonly status?: number,
  ) {}
}

/** JavaScript can throw any value, not only an Error. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
