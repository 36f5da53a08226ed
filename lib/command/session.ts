/** One run of the `logo` command, from its options to its exit status. */
import { Halt, LogoError } from "../data/errors.ts";
import { DEFAULT_LIMITS, type Limits } from "../data/limits.ts";
import { compactWord } from "../data/numbers.ts";
import { listOf } from "../data/values.ts";
import { Debugger } from "../debugging/debugger.ts";
import { Profiler } from "../debugging/profiler.ts";
import { createInterpreter } from "../embedding/interpreter.ts";
import type { Recording } from "../graphics/formats/recording.ts";
import { callLines, toShownCall } from "../help/calls.ts";
import { toLogoError } from "../help/hints.ts";
import { denoHost, standardError, standardOutput } from "../host/deno/host.ts";
import { ignoringErrors } from "../host/deno/errors.ts";
import { byteSource, denoFiles } from "../host/deno/files.ts";
import { writeStandardStreamsInBackground } from "../host/deno/output.ts";
import type { Files, Host } from "../host/host.ts";
import { BackPressure, openChannel, writeFile } from "../io/channels.ts";
import { loadFile, runChannel, runSource, Tally } from "../loading/loader.ts";
import { Locations } from "../loading/locations.ts";
import { loadMessages } from "../loading/messages.ts";
import { execute, type ExecutionOptions } from "../machine/evaluating/execution.ts";
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import type { RunningCall } from "../machine/errors/backtrace.ts";
import { RaisedError, unplaced } from "../machine/errors/raised.ts";
import type { Caller } from "../machine/evaluating/routines.ts";
import { untilAborted } from "../streams/input.ts";
import { PipeInput } from "../streams/pipe_input.ts";
import { Screen } from "../streams/screen.ts";
import { COMMAND_LINE_NAMES } from "../workspace/special_variables.ts";
import { loadDialect } from "../../primitives/dialects/mod.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import type { Options } from "./options.ts";
import { formatError } from "../help/report.ts";
import { FAILURE, INTERRUPTED, Stop, Stopper, SUCCESS } from "./signals.ts";
import { type StartupFile, startupFiles, toLoad } from "./startup.ts";

/** The command shares its event loop with nobody, so it gives way only for keys and signals. */
const SLICE_WITH_KEYS = 20;
const SLICE_WITHOUT_KEYS = 80;
/** Milliseconds for which a slow reader is waited for, once Logo has been told to stop. */
const LAST_WAIT = 500;
/** Milliseconds for finishing --picture once the program has been stopped. */
const PICTURE_GRACE = 3000;
/** And then for writing it. */
const WRITING_GRACE = 2000;

function hasProgram({ files, instructions }: Options): boolean {
  return files.length + instructions.length > 0;
}

function goesOn(options: Options): boolean {
  return options.interactive === true || !hasProgram(options);
}

function isTopLevel(error: unknown): boolean {
  return error instanceof Halt && error.reason === "toplevel";
}

function limitsFor({ maxMemory, maxOutput }: Options): Limits {
  const memory = maxMemory === undefined ? DEFAULT_LIMITS.memory : maxMemory * 1e6;
  return { ...DEFAULT_LIMITS, memory, output: maxOutput ?? Infinity };
}

/** Names the flag whose limit has stopped the program, if one has. */
function asStop(failure: unknown, { maxSteps, maxOutput }: Options): unknown {
  if (failure instanceof Halt && failure.reason === "limit") {
    const message = `Stopped: the program wrote more than ${maxOutput} bytes (--max-output)`;
    return new Stop(FAILURE, message);
  }
  if (!(failure instanceof LogoError)) return failure;
  return new Stop(FAILURE, `Stopped: the program took more than ${maxSteps} steps (--max-steps)`);
}

export async function runSession(
  options: Options,
  banner: string,
): Promise<number> {
  writeStandardStreamsInBackground();
  for (const notice of options.notices ?? []) standardError(`logo: ${notice}\n`);
  // These two look at the system, which the sandbox may not.
  const stopper = new Stopper(options.timeout);
  const startup = startupFiles();
  let host = denoHost("inherit");
  let programs: Pick<Files, "open"> = denoFiles;
  if (options.permissions !== undefined) {
    const { enterSandbox } = await import("./confinement.ts");
    [host, programs] = enterSandbox(
      host,
      options.permissions,
      options.packed ? { ...options, files: [] } : options,
      startup,
    );
  }
  if (options.packed !== undefined) {
    const { overlaid } = await import("./compile/overlay.ts");
    host = { ...host, files: overlaid(host.files, options.packed) };
    programs = host.files;
  }
  return await new Session(options, host, { programs, startup }, stopper).run(banner);
}

/** What is loaded before any instruction that is typed or piped in. */
interface Loads {
  /** Opens the files that the command line names. */
  readonly programs: Pick<Files, "open">;
  readonly startup: readonly StartupFile[];
}

class Session {
  readonly #m: Machine;
  readonly #options: Options;
  readonly #loads: Loads;
  readonly #stopper: Stopper;
  #terminal: Terminal | undefined;
  #recording: Recording | undefined;
  #profiler: Profiler | undefined;
  #stoppedAt: RunningCall[] = [];
  #status = SUCCESS;

  constructor(
    options: Options,
    host: Host,
    loads: Loads,
    stopper: Stopper,
  ) {
    this.#options = options;
    this.#loads = loads;
    this.#stopper = stopper;
    const m = this.#m = createInterpreter({
      host,
      limits: limitsFor(options),
      ownsHeap: true,
      world: options.world,
      screen: new Screen(standardOutput, standardError, "block"),
      createKeyboard: (m) => new PipeInput(m, byteSource(Deno.stdin)),
    });
    m.scheduler.slice = Deno.stdin.isTerminal() ? SLICE_WITH_KEYS : SLICE_WITHOUT_KEYS;
    if (options.packed !== undefined) Object.assign(m.state(Locations), options.packed.locations);
    const words = listOf(options.commandLine.map((word) => compactWord(word.toWellFormed())));
    for (const name of COMMAND_LINE_NAMES) m.variables.intern(name).value = words;
  }

  async run(banner: string): Promise<number> {
    const m = this.#m;
    const failures: unknown[] = [];
    const attempt = async (step: () => unknown): Promise<void> => {
      try {
        await step();
      } catch (error) {
        failures.push(asStop(error, this.#options));
      }
    };
    await this.#openTerminal();
    m.state(BackPressure);
    if (this.#options.dialect !== undefined) m.speak(await loadDialect(this.#options.dialect));
    await this.#startPicture();
    await attempt(() => this.#runPrograms(banner));
    this.#stoppedAt = [...m.control.stoppedAt];
    const profile = this.#profiler?.finish();
    await attempt(() => m.streams.dispose());
    await attempt(() => this.#terminal?.finish(this.#stopper.signal));
    await attempt(() => this.#writePicture());
    this.#terminal?.lend();
    await attempt(() => this.#drain());
    const stops = new Set<string | undefined>();
    for (const failure of failures) {
      // What stops the program may stop the tidying up too.
      if (failure instanceof Stop && stops.has(failure.message)) continue;
      if (failure instanceof Stop) stops.add(failure.message);
      const status = await this.#report(failure);
      this.#status ||= status;
    }
    if (profile !== undefined) standardError.queue(profile);
    await attempt(() => this.#drain());
    return this.#status;
  }

  async #openTerminal(): Promise<void> {
    const options = this.#options;
    if (!Deno.stdin.isTerminal() && !Deno.stdout.isTerminal()) return;
    const { openTerminal } = await import("./terminal.ts");
    this.#terminal = openTerminal(this.#m, {
      keepsHistory: options.permissions === undefined,
      showsDrawing: options.picture === undefined || (goesOn(options) && Deno.stdin.isTerminal()),
      onInterrupt: () => this.#stopper.interrupt(),
    });
  }

  /** Waits for readers to take all that was written, but not for long after a signal or timeout. */
  async #drain(): Promise<void> {
    const timeout = this.#stopper.signalAfter(LAST_WAIT);
    const failures: unknown[] = [];
    const drain = (): Promise<unknown> | undefined => this.#m.streams.drained();
    // When one stream fails, the others still have to be waited for.
    for (let wait = drain(); wait !== undefined && !timeout.aborted; wait = drain()) {
      await untilAborted(wait, timeout).catch((error) => failures.push(error));
    }
    if (timeout.aborted) writeStandardStreamsInBackground();
    timeout.throwIfAborted();
    if (failures.length > 0) throw failures[0];
  }

  /** Gives the exit status that a failure calls for. */
  async #report(failure: unknown): Promise<number> {
    if (failure instanceof Halt) return failure.status ?? SUCCESS;
    if (failure instanceof Stop) {
      const calls = this.#stoppedAt.splice(0).map(toShownCall);
      const isSilent = failure.status !== INTERRUPTED || calls.length === 0;
      const message = failure.message ?? (isSilent ? undefined : "Stopped by Ctrl-C");
      if (message === undefined) return failure.status;
      const where = calls[0]?.procedure === undefined ? [] : [`  in ${calls[0].procedure}`];
      standardError.queue(
        `${this.#lineBreak}${[message, ...where, ...callLines(calls)].join("\n")}\n`,
      );
      return failure.status;
    }
    const error = failure instanceof RaisedError ? failure : unplaced(failure);
    standardError.queue(this.#lineBreak + formatError(await toLogoError(this.#m, error)));
    return FAILURE;
  }

  get #lineBreak(): string {
    return Deno.stdout.isTerminal() && this.#m.streams.screen.cursor.column > 0 ? "\n" : "";
  }

  get #guards(): ExecutionOptions {
    const stepLimit = (this.#options.maxSteps ?? Infinity) - this.#m.scheduler.stepsTaken;
    return { signal: this.#stopper.signal, stepLimit };
  }

  async #runPrograms(banner: string): Promise<void> {
    const m = this.#m;
    const options = this.#options;
    if (goesOn(options) && m.streams.keyboard.isInteractive && this.#terminal !== undefined) {
      if (!hasProgram(options)) m.streams.screen.write(banner);
      return await this.#prompt(this.#terminal);
    }
    try {
      await execute(m, (caller) => this.#load(caller), this.#guards);
    } catch (error) {
      if (!goesOn(options) || !(isTopLevel(error) || error instanceof RaisedError)) throw error;
      ignoringErrors(() => m.streams.screen.flush());
      this.#status = await this.#report(error);
    }
    if (goesOn(options)) await this.#runPipedInput();
    else if (options.packed === undefined) this.#suggestPrompt();
  }

  /** The first error ends it, as it ends a file. */
  async #runPipedInput(): Promise<void> {
    const source = { input: this.#m.streams.keyboard, file: "stdin" };
    for (;;) {
      try {
        return void await execute(this.#m, (caller) => runSource(caller, source), this.#guards);
      } catch (error) {
        if (!isTopLevel(error)) throw error;
      }
    }
  }

  *#load(caller: Caller): Routine {
    const { m } = caller;
    const { programs, startup } = this.#loads;
    yield* loadMessages(m);
    for (const file of this.#options.skipsStartup ? [] : startup) {
      if (toLoad(m, file)) yield* loadFile(caller, file.path);
    }
    Object.assign(m.state(Tally), new Tally());
    if (this.#options.profile) this.#profiler = new Profiler(m);
    if (this.#options.debug) m.state(Debugger).start();
    for (const file of this.#options.files) {
      yield* runChannel(
        caller,
        yield* openChannel(m, file, file, "read", { files: programs }),
        file,
      );
    }
    for (const text of this.#options.instructions) {
      yield* runSource(caller, { input: PipeInput.ofText(m, text), file: "-e" });
    }
  }

  #suggestPrompt(): void {
    const { definitions, instructions } = this.#m.state(Tally);
    const { files } = this.#options;
    if (definitions === 0 || instructions > 0 || files.length === 0 || !Deno.stderr.isTerminal()) {
      return;
    }
    standardError(
      `That defined procedures but ran nothing. To use them at a prompt, run:\n  logo -i ${
        files.join(" ")
      }\n`,
    );
  }

  async #prompt(terminal: Terminal): Promise<void> {
    const { runPrompt } = await import("./terminal.ts");
    const { Recovery } = await import("./recovery.ts");
    const recovery = new Recovery(this.#m, this.#options.permissions === undefined);
    recovery.offer();
    try {
      await runPrompt(this.#m, terminal, {
        runStep: (step) => step(this.#guards).then(() => this.#stopper.resume()),
        isInterrupt: (reason) => reason instanceof Stop && reason.status === INTERRUPTED,
      }, (caller) => this.#load(caller));
    } finally {
      recovery.keep();
    }
  }

  async #startPicture(): Promise<void> {
    const { picture } = this.#options;
    if (picture === undefined) return;
    const { Recording } = await import("../graphics/formats/recording.ts");
    this.#recording = new Recording(this.#m, picture.format);
  }

  /** The file is the user's own choice, so the sandbox does not apply to it. */
  async #writePicture(): Promise<void> {
    const { picture } = this.#options;
    if (picture === undefined || this.#recording === undefined) return;
    const [m, stopper] = [this.#m, this.#stopper];
    const finishing = this.#recording.finish(stopper.signal, PICTURE_GRACE);
    await untilAborted(finishing, stopper.insistence);
    stopper.insistence.throwIfAborted();
    const { bytes, isWhole } = await finishing;
    // The program is over, and a reader that is slow to take its output must not cost the picture.
    m.scheduler.idleHooks.length = 0;
    await execute(m, () => writeFile(m, picture.path, picture.path, bytes, denoFiles), {
      signal: AbortSignal.any([stopper.signalAfter(WRITING_GRACE), stopper.insistence]),
    });
    if (isWhole) return;
    standardError(
      `${picture.path} lacks the last of the drawing: there was no time to render it\n`,
    );
    stopper.signal.throwIfAborted();
  }
}
