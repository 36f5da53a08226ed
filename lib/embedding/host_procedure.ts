import { type Primitive, variadicSuspending } from "../../primitives/declare.ts";
import { Fault, LogoError, messageOf, THROWN_WITH_MESSAGE } from "../data/errors.ts";
import type { Value } from "../data/values.ts";
import type { Outcome } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import { fromJavaScript, type LogoValue, toJavaScript } from "./data.ts";
import { Queue, type Turns } from "./turns.ts";

/**
 * A JavaScript function that Logo can call. It gives its output, or undefined to be a command,
 * and may do so through a promise.
 *
 * @example
 * ```ts
 * import { type HostProcedure, Logo } from "../../mod.ts";
 *
 * const shout: HostProcedure = (word) => `${word}!`.toUpperCase();
 * await using logo = new Logo();
 * logo.define("shout", shout);
 * await logo.run('print shout "hello');
 * ```
 */
export type HostProcedure = (
  ...inputs: LogoValue[]
) => LogoValue | void | Promise<LogoValue | void>;

/**
 * How Logo is to call a host procedure.
 *
 * @example
 * ```ts
 * import { type DefineOptions, Logo } from "../../mod.ts";
 *
 * const anyNumber: DefineOptions = { inputs: 2, minInputs: 1, maxInputs: Infinity };
 * await using logo = new Logo();
 * logo.define("max", (...numbers) => Math.max(...numbers.map(Number)), anyNumber);
 * await logo.run("print (max 3 9 4)");
 * ```
 */
export interface DefineOptions {
  /** The number of inputs without parentheses. By default, the function's `length`. */
  readonly inputs?: number;
  /** The fewest inputs in parentheses. By default, `inputs`. */
  readonly minInputs?: number;
  /** The most inputs in parentheses, or Infinity. By default, `inputs`. */
  readonly maxInputs?: number;
  /** Whether every word comes as a string, even `2026` or `true`. A list is still an array. */
  readonly wordsAsStrings?: boolean;
  /** What HELP says about it. */
  readonly help?: string;
}

const MOST_DECLARED_INPUTS = 1000;

function toFault(error: unknown): Fault {
  if (error instanceof Fault) return error;
  const code = error instanceof LogoError ? error.code : THROWN_WITH_MESSAGE;
  return new Fault(code, messageOf(error).toWellFormed(), { cause: error });
}

function inputNames(least: number, usual: number, most: number): string {
  const counts = most === Infinity ? [least, usual] : [least, usual, most];
  const isCount = (count: number): boolean =>
    Number.isInteger(count) && count <= MOST_DECLARED_INPUTS;
  if (!counts.every(isCount) || !(0 <= least && least <= usual && usual <= most)) {
    throw new RangeError(`Cannot take ${usual} inputs, with at least ${least} and at most ${most}`);
  }
  const fixed = most === Infinity ? least : most;
  const names = Array.from(
    { length: fixed },
    (_, index) => `input${index + 1}${index < least ? "" : "?"}`,
  );
  return [...names, ...most === Infinity ? ["more..."] : []].join(" ");
}

export function hostPrimitive(
  turns: Turns,
  name: string,
  body: HostProcedure,
  options: DefineOptions,
): Primitive {
  const usual = options.inputs ?? body.length;
  const declared = inputNames(options.minInputs ?? usual, usual, options.maxInputs ?? usual);

  function call(m: Machine, inputs: Value[]): Outcome {
    const values = inputs.map((input) => toJavaScript(m, input, options.wordsAsStrings));
    const queue = new Queue(m.execution?.signal ?? turns.outermost.signal);
    const finish = (result: unknown): Outcome => {
      try {
        return result === undefined ? undefined : fromJavaScript(m, result);
      } catch (error) {
        throw toFault(error);
      }
    };
    // What the host does should come after what the program has printed.
    m.streams.screen.flush();
    let result: unknown;
    try {
      result = turns.within(queue, () => body(...values));
    } catch (error) {
      result = Promise.reject(error);
    }
    if (typeof Object(result).then !== "function" && queue.length === 0) {
      queue.isOpen = false;
      return finish(result);
    }
    const settled = Promise.resolve(result).finally(() => queue.drain());
    return m.wait(settled.catch((error) => Promise.reject(toFault(error))), finish);
  }
  const help = options.help ?? "Provided by the program that runs this Logo.";
  return variadicSuspending(name, declared, help, call, { usual, library: true });
}
