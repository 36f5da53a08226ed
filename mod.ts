/**
 * Parley: Berkeley Logo as a library, for Deno, Node and browsers. See docs/embedding.md.
 *
 * @example
 * ```ts
 * import { Logo } from "./mod.ts";
 *
 * await using logo = new Logo({ input: "a [b]\n", output: (text) => console.log(text) });
 * await logo.run("show readlist");
 * logo.define("later", (n) => Promise.resolve(Number(n) + 1));
 * console.log(await logo.evaluate("map [later ?] [1 2]")); // [2, 3]
 * ```
 *
 * @module
 */
import type { Finding, FindingCode } from "./lib/analysis/findings.ts";
import type { LogoValue } from "./lib/embedding/data.ts";
import type { DefineOptions, HostProcedure } from "./lib/embedding/host_procedure.ts";
import { Instance, type RunOptions } from "./lib/embedding/instance.ts";
import { type LogoOptions, surroundingsFor } from "./lib/embedding/options.ts";
import { type DrawnLine, linesOf, type TurtleState } from "./lib/embedding/picture.ts";
import { toBytes } from "./lib/embedding/streams.ts";

export { LogoError, type LogoFrame } from "./lib/data/errors.ts";
export type { Permissions } from "./lib/host/sandbox.ts";
export type { Limits } from "./lib/data/limits.ts";
export type { DialectName } from "./primitives/dialects/mod.ts";
export type { DrawingLayer } from "./lib/embedding/layers.ts";
export type {
  DefineOptions,
  DrawnLine,
  Finding,
  FindingCode,
  HostProcedure,
  LogoOptions,
  LogoValue,
  RunOptions,
  TurtleState,
};

/**
 * A Logo interpreter with a workspace of its own. Until it is granted more, its files are in memory
 * and it has no shell or keyboard.
 *
 * Calls that overlap run one after another, in order. A call from inside a host procedure runs at
 * once, and sees the variables of the Logo procedure that is waiting for it. A call rejects with a
 * {@link LogoError} or with its signal's reason, and the interpreter stays usable either way.
 *
 * @example
 * ```ts
 * import { Logo } from "./mod.ts";
 *
 * await using logo = new Logo();
 * await logo.run("to double :n\noutput 2 * :n\nend");
 * console.log(await logo.call("double", 21)); // 42
 * ```
 */
export class Logo implements AsyncDisposable {
  readonly #instance: Instance;

  /** Makes an interpreter with an empty workspace. */
  constructor(options: LogoOptions = {}) {
    this.#instance = new Instance(surroundingsFor(options));
  }

  /** Runs instructions and definitions, as LOAD would. BYE ends just this call. */
  async run(source: string, options: RunOptions = {}): Promise<void> {
    await this.#instance.runSource(source, "nothing", options);
  }

  /** Like {@link Logo.run}, but the source may end with an expression, whose value is the result. */
  evaluate(source: string, options: RunOptions = {}): Promise<LogoValue | undefined> {
    return this.#instance.runSource(source, "either", options);
  }

  /**
   * Calls a procedure, and gives its output if it has one. The inputs are data, and are never read
   * as source. An array is one input, a list, and a Map is a table. Options may follow the last
   * input.
   */
  async call(
    name: string,
    ...inputs: LogoValue[] | [...LogoValue[], RunOptions]
  ): Promise<LogoValue | undefined> {
    const last = inputs.at(-1);
    const hasOptions = typeof last === "object" && last !== null && !Array.isArray(last) &&
      !(last instanceof Map);
    const values = inputs.slice(0, hasOptions ? -1 : undefined).map((input) =>
      this.#instance.toValue(input)
    );
    return await this.#instance.call(name, values, hasOptions ? last : {});
  }

  /**
   * Runs the prompt, with its editing, hints and help, until BYE or Ctrl-D. It needs the option
   * `terminal`. Ctrl-C stops an instruction, and so does `maxSteps`, which is for each one.
   */
  prompt(options: Omit<RunOptions, "file"> = {}): Promise<void> {
    return this.#instance.prompt(options);
  }

  /** Reports a new size for the terminal that the option `terminal` described. */
  resize(size: { readonly columns: number; readonly rows: number }): void {
    this.#instance.resize(size);
  }

  /** If BYE ended the latest call, its status: 0 unless it was given one. Otherwise undefined. */
  get exitStatus(): number | undefined {
    return this.#instance.exitStatus;
  }

  /**
   * Finds the mistakes in a source, as `logo --check` does, and runs none of it. It knows what this
   * interpreter has defined so far, and follows LOAD into the files that it may read.
   */
  check(source: string, options: Omit<RunOptions, "maxSteps"> = {}): Promise<Finding[]> {
    return this.#instance.check(source, options);
  }

  /** With `wordsAsStrings`, a procedure that takes only words may declare its inputs as strings. */
  define(
    name: string,
    procedure: (...inputs: string[]) => ReturnType<HostProcedure>,
    options: DefineOptions & { readonly wordsAsStrings: true },
  ): void;
  /**
   * Makes a JavaScript function into a Logo procedure. What it throws becomes a Logo error, which
   * CATCH can take. It may replace a procedure or a library procedure, but not a primitive.
   */
  define(name: string, procedure: HostProcedure, options?: DefineOptions): void;
  define(
    name: string,
    procedure: (...inputs: never[]) => unknown,
    options: DefineOptions = {},
  ): void {
    this.#instance.define(name, procedure as HostProcedure, options);
  }

  /** Creates or replaces a file in memory. Text is stored as UTF-8. */
  writeFile(path: string, contents: string | Uint8Array): void {
    this.#instance.memoryFiles.replace(path, toBytes(contents));
  }

  /** Gives the bytes of a file in memory, or undefined if there is none. */
  readFile(path: string): Uint8Array | undefined {
    return this.#instance.memoryFiles.contents(path);
  }

  /** Gives a file in memory as UTF-8 text, or undefined if there is none. */
  readTextFile(path: string): string | undefined {
    const bytes = this.readFile(path);
    return bytes && new TextDecoder().decode(bytes);
  }

  /** Gives the paths of the files in memory, in order. */
  listFiles(): string[] {
    return this.#instance.memoryFiles.paths();
  }

  /** Gives what the turtle has drawn so far, as an SVG document. */
  svg(options: Pick<RunOptions, "signal"> = {}): Promise<string> {
    return this.#instance.image("svg", options.signal) as Promise<string>;
  }

  /** Gives what the turtle has drawn so far, as the bytes of a PNG file. */
  png(options: Pick<RunOptions, "signal"> = {}): Promise<Uint8Array<ArrayBuffer>> {
    return this.#instance.image("png", options.signal) as Promise<Uint8Array<ArrayBuffer>>;
  }

  /** Gives the lines drawn since the screen was last cleared, in order, without fills or labels. */
  lines(): DrawnLine[] {
    return linesOf(this.#instance.picture.drawing);
  }

  /** Gives the turtle's place, heading and pen, as they are now. */
  turtle(): TurtleState {
    return this.#instance.picture.turtle;
  }

  /**
   * Stops anything that is running, closes Logo's files and frees the workspace. The files in
   * memory, the drawing and the turtle can still be read.
   */
  close(): Promise<void> {
    return this.#instance.close();
  }

  /** The same as {@link Logo.close}, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
