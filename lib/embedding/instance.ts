/** What stands behind the public `Logo` class: a machine, and the rules for calling into it. */
import { loadDialect } from "../../primitives/dialects/mod.ts";
import type { Finding } from "../analysis/findings.ts";
import { Halt, LogoError } from "../data/errors.ts";
import { parseNumber } from "../data/numbers.ts";
import type { Value } from "../data/values.ts";
import type { Drawing } from "../graphics/drawing.ts";
import { exportDrawing, type ImageFormat } from "../graphics/formats/export.ts";
import { Pace } from "../graphics/pace.ts";
import { Turtle } from "../graphics/turtle.ts";
import { toLogoError } from "../help/hints.ts";
import { type Host, HostError } from "../host/host.ts";
import type { MemoryFiles } from "../host/memory_files.ts";
import type { TerminalSize } from "../host/terminal.ts";
import { runSource } from "../loading/loader.ts";
import { execute, type ExecutionOptions, type Task } from "../machine/evaluating/execution.ts";
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import { RaisedError, toLogoFrame, unplaced } from "../machine/errors/raised.ts";
import { applyName } from "../machine/evaluating/templates.ts";
import { untilAborted } from "../streams/input.ts";
import { PipeInput } from "../streams/pipe_input.ts";
import type { EmbeddedTerminal } from "./console.ts";
import { checkedSize } from "./device.ts";
import { fromJavaScript, type LogoValue, toJavaScript } from "./data.ts";
import { type DefineOptions, hostPrimitive, type HostProcedure } from "./host_procedure.ts";
import { createInterpreter } from "./interpreter.ts";
import type { Surroundings } from "./options.ts";
import { stateOf, type TurtleState } from "./picture.ts";
import { Turns } from "./turns.ts";

/**
 * Options for one call. No CATCH in the program can ignore the signal or the step limit.
 *
 * @example
 * ```ts
 * import { Logo, type RunOptions } from "../../mod.ts";
 *
 * const options: RunOptions = { maxSteps: 100_000 };
 * await using logo = new Logo();
 * await logo.run("forever []", options).catch((error) => console.log(error.code)); // 16
 * ```
 */
export interface RunOptions {
  /** Stops the call, which rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Stops the call with error 16 after about this many procedure calls and rounds of loops. */
  readonly maxSteps?: number;
  /** What an error's trace calls the source. */
  readonly file?: string;
}

const ONE_NAME = /^[^\s()[\]{}+\-*/=<>;|\\":][^\s()[\]{}+\-*/=<>;|\\]*$/;

/** All that is dropped at closing. */
interface Interpreter {
  readonly m: Machine;
  readonly surroundings: Surroundings;
}

/** What can still be asked for after closing. */
interface TurtlePicture {
  readonly drawing: Drawing;
  readonly turtle: TurtleState;
}

/** What one call does with the machine. */
type CallJob = (m: Machine, guards: ExecutionOptions) => Promise<Value | undefined>;

function running(program: Task): CallJob {
  return (m, guards) => execute(m, program, guards);
}

function checkedSource(source: unknown): string {
  if (typeof source === "string") return source;
  throw new TypeError(`The source must be a string, not ${typeof source}`);
}

function pictureOf(m: Machine): TurtlePicture {
  const turtle = m.state(Turtle);
  return { drawing: turtle.drawing, turtle: stateOf(turtle) };
}

/** Waits until the embedder has taken what was printed and drawn. */
async function deliver({ m, surroundings }: Interpreter, signal: AbortSignal): Promise<void> {
  await untilAborted(Promise.all([m.streams.drained(), surroundings.errorsDrained()]), signal);
  await surroundings.layers?.catchUp(m.state(Turtle), signal);
}

async function forHost(m: Machine, failure: unknown): Promise<unknown> {
  if (failure instanceof Halt && failure.reason !== "limit") return failure.cause;
  const error = failure instanceof Halt ? failure.cause : failure;
  // An error holds the objects in its stack, so one from inside the machine would keep that alive.
  if (error instanceof LogoError) {
    const trace = error.trace.length > 0 ? error.trace : m.control.stoppedAt.map(toLogoFrame);
    return new LogoError(error.code, error.message, {
      hints: error.hints,
      cause: error.cause,
      trace,
    });
  }
  return await toLogoError(m, error instanceof RaisedError ? error : unplaced(error));
}

export class Instance {
  /** What BYE was given, if it ended the latest call. */
  exitStatus: number | undefined;
  #state: Interpreter | TurtlePicture;
  readonly #host: Host;
  readonly #memoryFiles: MemoryFiles | undefined;
  readonly #closing = new AbortController();
  readonly #turns = new Turns(this.#closing.signal);
  #terminal: EmbeddedTerminal | undefined;
  /** Present until the dialect and the terminal have loaded. If they cannot, every call fails. */
  #loading: Promise<void> | undefined;
  #closed: Promise<void> | undefined;

  constructor(surroundings: Surroundings) {
    const m = createInterpreter(surroundings);
    this.#state = { m, surroundings };
    this.#host = surroundings.host;
    this.#memoryFiles = surroundings.memoryFiles;
    m.scheduler.idleHooks.push(() => {
      if (this.#terminal === undefined) m.streams.screen.flush();
      return deliver({ m, surroundings }, m.execution?.signal ?? this.#closing.signal);
    });
    if (surroundings.layers !== undefined) m.state(Pace).show = () => {};
    if (surroundings.dialectName === undefined && surroundings.device === undefined) return;
    this.#loading = this.#load(m, surroundings);
    this.#loading.catch(() => {});
  }

  async #load(m: Machine, { dialectName, device, drawsElsewhere }: Surroundings): Promise<void> {
    if (dialectName !== undefined) m.speak(await loadDialect(dialectName));
    if (device !== undefined) {
      const { EmbeddedTerminal } = await import("./console.ts");
      this.#closing.signal.throwIfAborted();
      this.#terminal = new EmbeddedTerminal(m, device, !drawsElsewhere);
    }
    this.#loading = undefined;
  }

  /** For Parley's own page, which has a mouse and a Stop button outside the terminal. */
  async parts(): Promise<{ m: Machine; terminal: EmbeddedTerminal | undefined }> {
    await this.#loading;
    return { m: this.#interpreter.m, terminal: this.#terminal };
  }

  /** Runs a program of the page's, to its end. */
  async runTask(program: Task, options: RunOptions): Promise<void> {
    await this.#schedule(running(program), options);
  }

  resize(size: TerminalSize): void {
    if (!("m" in this.#state)) return;
    const { device } = this.#state.surroundings;
    if (device === undefined || "watch" in device) {
      throw new TypeError('Only a Logo whose option "terminal" is a size can be resized');
    }
    device.currentSize = checkedSize(size);
    this.#terminal?.terminal.resized();
  }

  /** `first` is run as if it were the first instruction typed. */
  async prompt(options: RunOptions, first?: Task): Promise<void> {
    await this.#schedule((_, guards) => {
      if (this.#terminal !== undefined) {
        return this.#terminal.prompt(guards, first).then(() => undefined);
      }
      throw new Halt("host failed", new TypeError('The prompt needs the option "terminal"'));
    }, options);
  }

  get #interpreter(): Interpreter {
    if ("m" in this.#state) return this.#state;
    throw this.#closing.signal.reason;
  }

  get picture(): TurtlePicture {
    return "m" in this.#state ? pictureOf(this.#state.m) : this.#state;
  }

  get memoryFiles(): MemoryFiles {
    if (this.#memoryFiles !== undefined) return this.#memoryFiles;
    throw new TypeError("This Logo's files are on the disk, not in memory");
  }

  toValue(input: unknown): Value {
    try {
      return fromJavaScript(this.#interpreter.m, input);
    } catch (error) {
      throw error instanceof Error
        ? error
        : new RangeError("An input is longer than the limits allow");
    }
  }

  async runSource(
    source: string,
    mode: "nothing" | "either",
    options: RunOptions,
  ): Promise<LogoValue | undefined> {
    checkedSource(source);
    const program: Task = (caller) =>
      runSource(caller, { input: PipeInput.ofText(caller.m, source), file: options.file }, mode);
    return await this.#schedule(running(program), options);
  }

  call(name: string, inputs: Value[], options: RunOptions): Promise<LogoValue | undefined> {
    return this.#schedule(
      running(function* (caller): Routine {
        return yield applyName(caller, name.toWellFormed(), inputs);
      }),
      options,
    );
  }

  async check(source: string, { file = "", signal }: RunOptions): Promise<Finding[]> {
    const sources = [{ path: file, text: checkedSource(source) }];
    return await this.#inTurn(signal, async (signal) => {
      const { analyze } = await import("../analysis/check.ts");
      return (await analyze(this.#interpreter.m, sources, { signal })).findings;
    });
  }

  define(name: string, procedure: HostProcedure, options: DefineOptions): void {
    if (!ONE_NAME.test(name) || !name.isWellFormed() || parseNumber(name) !== undefined) {
      throw new TypeError(`Cannot use ${JSON.stringify(name)} as the name of a Logo procedure`);
    }
    if (typeof procedure !== "function") {
      throw new TypeError(`The procedure "${name}" must be a function`);
    }
    if (!("m" in this.#state)) return;
    const { registry } = this.#state.m;
    const entry = registry.intern(name);
    if (entry.isPrimitive) throw new TypeError(`Cannot redefine the primitive "${name}"`);
    registry.define(entry, entry.library = hostPrimitive(this.#turns, name, procedure, options));
  }

  async image(format: ImageFormat, signal?: AbortSignal): Promise<string | Uint8Array> {
    if (this.#loading !== undefined) await this.#loading;
    try {
      return await exportDrawing(this.#host, this.picture.drawing, format, signal);
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      throw new Error(`Cannot make the picture: ${error.message}`, { cause: error });
    }
  }

  close(): Promise<void> {
    return this.#closed ??= (async (): Promise<void> => {
      const { m, surroundings } = this.#interpreter;
      this.#closing.abort(new Error("This Logo has been closed"));
      await this.#turns.outermost.idle;
      try {
        m.streams.dispose();
      } catch (error) {
        throw await forHost(m, error);
      } finally {
        this.#terminal?.close();
        this.#terminal = undefined;
        this.#state = pictureOf(m);
        surroundings.release();
      }
    })();
  }

  #schedule(
    job: CallJob,
    { signal, maxSteps = Infinity }: RunOptions,
  ): Promise<LogoValue | undefined> {
    if (!(maxSteps >= 0)) return Promise.reject(new RangeError(`Cannot take ${maxSteps} steps`));
    return this.#inTurn(signal, (signal) => this.#run(job, signal, Math.floor(maxSteps)));
  }

  #inTurn<Result>(
    own: AbortSignal | undefined,
    job: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    return this.#turns.current.add(async (signal) => {
      if (this.#loading !== undefined) await untilAborted(this.#loading, signal);
      signal.throwIfAborted();
      return await job(signal);
    }, own);
  }

  async #run(
    job: CallJob,
    signal: AbortSignal,
    stepLimit: number,
  ): Promise<LogoValue | undefined> {
    const interpreter = this.#interpreter;
    const { m } = interpreter;
    const start = async (signal: AbortSignal) => await job(m, { signal, stepLimit });
    const terminal = m.execution === undefined ? this.#terminal : undefined;
    const [outcome] = await Promise.allSettled([terminal?.during(signal, start) ?? start(signal)]);
    const ending = outcome.status === "rejected" ? outcome.reason : undefined;
    try {
      m.streams.flush();
      await m.state(Pace).play(signal);
      await deliver(interpreter, signal);
      if (outcome.status === "rejected") throw ending;
      return outcome.value === undefined ? undefined : toJavaScript(m, outcome.value);
    } catch (error) {
      if (signal.aborted && error === signal.reason) throw error;
      const isFailure = !(error instanceof Halt) || error.reason === "host failed" ||
        error.reason === "limit";
      if (isFailure) throw await forHost(m, error);
      return undefined;
    } finally {
      const saidBye = ending instanceof Halt && ending.reason === "bye";
      this.exitStatus = saidBye ? ending.status ?? 0 : undefined;
    }
  }
}
