/** One run of a program, on an embedded terminal whose other end is the page. */
import { analyze } from "../../lib/analysis/check.ts";
import { decodeSource } from "../../lib/analysis/source.ts";
import { Halt, LogoError, messageOf } from "../../lib/data/errors.ts";
import type { EmbeddedTerminal } from "../../lib/embedding/console.ts";
import type { Instance } from "../../lib/embedding/instance.ts";
import type { PackedProgram } from "../../lib/embedding/package.ts";
import { active, Turtle } from "../../lib/graphics/turtle.ts";
import { formatError } from "../../lib/help/report.ts";
import type { TerminalSize } from "../../lib/host/terminal.ts";
import { Mouse } from "../../lib/io/mouse.ts";
import { loadFile, runSource } from "../../lib/loading/loader.ts";
import { Locations } from "../../lib/loading/locations.ts";
import { loadMessages } from "../../lib/loading/messages.ts";
import type { Task } from "../../lib/machine/evaluating/execution.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import { attempt, type Caller } from "../../lib/machine/evaluating/routines.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { untilAborted } from "../../lib/streams/input.ts";
import { PipeInput } from "../../lib/streams/pipe_input.ts";
import { mouse } from "../../primitives/turtle/mouse.ts";
import { pen } from "../../primitives/turtle/pen.ts";
import { shapes } from "../../primitives/turtle/shapes.ts";
import { turtle } from "../../primitives/turtle/turtle.ts";
import type { Activity, CanvasSize, Needs, PageJob, RunEnding, ToWorker } from "../messages.ts";
import { Frames } from "./frames.ts";
import { createInstance, files, post, reportChanges } from "./host.ts";

/** A program waits while the page has this many characters still to show. */
const MOST_UNSHOWN = 50_000;
const PAGE_LIMITS = { depth: 1_000_000, memory: 200e6 };
const DRAWING_NAMES = [turtle, pen, shapes, mouse].flatMap(({ primitives }) =>
  primitives.flatMap(({ names }) => names)
);

export class Run {
  readonly instance: Instance;
  readonly #run: number;
  readonly #job: PageJob;
  readonly #closing = new AbortController();
  readonly #sized = Promise.withResolvers<void>();
  #room: CanvasSize = { width: 0, height: 0 };
  #keys!: ReadableStreamDefaultController<string>;
  #parts: { m: Machine; terminal: EmbeddedTerminal | undefined } | undefined;
  #frames: Frames | undefined;
  #unsent = "";
  #unshown = 0;
  #onShown: (() => void) | undefined;
  #onEdited: ((text: string | undefined) => void) | undefined;
  #activity: Activity | undefined;
  /** Until the program begins there is nothing to interrupt, so a Stop has to be kept for it. */
  #stage: "starting" | "starting, then stopping" | "begun" = "starting";

  constructor(run: number, job: PageJob) {
    [this.#run, this.#job] = [run, job];
    const { dialect, world, maxMemory, maxOutput } = "packed" in job
      ? job.packed
      : job as Partial<PackedProgram>;
    this.instance = createInstance({
      input: new ReadableStream<string>({ start: (keys) => void (this.#keys = keys) }),
      output: (text) => this.#write(text),
      terminal: { columns: 80, rows: 24 },
      env: { COLORTERM: "truecolor" },
      limits: { ...PAGE_LIMITS, ...maxMemory && { memory: maxMemory * 1e6 }, output: maxOutput },
      dialect,
      world,
    }, "packed" in job ? undefined : (text) => this.#edit(text));
  }

  async start(): Promise<void> {
    const job = this.#job;
    const { m } = this.#parts = await this.instance.parts();
    if ("packed" in job) Object.assign(m.state(Locations), job.packed.locations);
    post({ kind: "needs", run: this.#run, needs: await this.#needs(m) });
    await this.#sized.promise;
    this.#closing.signal.throwIfAborted();
    this.#frames = new Frames(
      m,
      this.#room,
      (frame) => post({ kind: "frame", run: this.#run, frame }, [frame.image]),
    );
    m.state(Mouse).request = () => void (m.state(Turtle).changes === 0 && active(m));
    m.scheduler.idleHooks.push(() => this.#whenIdle(m));
    if ("packed" in job) await this.#play(job.packed);
    else await this.#prompt((caller) => this.#runText(caller, job.name, job.text));
    m.streams.dispose();
    await this.#frames.catchUp();
    reportChanges();
    this.#report("ended");
  }

  /** A page has no shell to go back to, so BYE brings the prompt again. */
  async #prompt(first: Task): Promise<void> {
    for (let task: Task | undefined = first; !this.#closing.signal.aborted; task = undefined) {
      await this.instance.prompt({}, task);
    }
  }

  async #needs(m: Machine): Promise<Needs> {
    const job = this.#job;
    const sources = "packed" in job
      ? job.packed.programs.map((path) => ({
        path,
        text: decodeSource(files.contents(path) ?? new Uint8Array()),
      }))
      : [{ path: job.name, text: job.text }];
    const { names } = (await analyze(m, sources, { signal: this.#closing.signal })).program;
    const uses = (key: string): boolean => {
      const name = names.procedures.find(key);
      return name !== undefined && name.wasParsed && !name.isDefined;
    };
    return { drawing: DRAWING_NAMES.some(uses), cursor: uses("setcursor") };
  }

  *#runText(caller: Caller, file: string, text: string): Routine {
    let [ending, line]: [RunEnding, number?] = ["stopped"];
    try {
      this.#begin();
      const error = yield* attempt(
        caller,
        runSource(caller, { input: PipeInput.ofText(caller.m, text), file }),
      );
      [ending, line] = [
        error ? "failed" : "finished",
        error?.trace.find((frame) => frame.file === file)?.line,
      ];
      if (error !== undefined) throw error;
    } finally {
      // A run that ends with BYE or THROW "TOPLEVEL has not been stopped.
      const wasStopped = ending === "stopped" && caller.m.execution?.signal.aborted;
      this.#end(ending === "stopped" && !wasStopped ? "finished" : ending, line);
    }
  }

  async #play({ programs, instructions, timeout, maxSteps }: PackedProgram): Promise<void> {
    const signal = timeout === undefined ? undefined : AbortSignal.timeout(timeout * 1000);
    const begin = () => this.#begin();
    try {
      await this.instance.runTask(function* (caller): Routine {
        begin();
        yield* loadMessages(caller.m);
        for (const path of programs) yield* loadFile(caller, path);
        for (const text of instructions) {
          yield* runSource(caller, { input: PipeInput.ofText(caller.m, text), file: "-e" });
        }
      }, { signal, maxSteps });
      this.#end("finished");
    } catch (error) {
      const isError = error instanceof LogoError;
      const text = isError
        ? formatError(error)
        : signal?.aborted
        ? `Stopped after ${timeout} s\n`
        : "";
      this.#write(text && `\n${text}`.replaceAll("\n", "\r\n"));
      this.#end(isError ? "failed" : "stopped");
    }
  }

  #begin(): void {
    const isStopping = this.#stage === "starting, then stopping";
    this.#stage = "begun";
    if (isStopping) this.#stop();
  }

  #stop(): void {
    if (this.#stage === "begun") this.#parts?.terminal?.interrupt();
    else this.#stage = "starting, then stopping";
  }

  #end(ending: RunEnding, line?: number): void {
    // Keys that were meant for a game must not become an instruction.
    this.#parts?.terminal?.terminal.discardKeys();
    post({ kind: "ending", run: this.#run, ending, line });
  }

  #report(activity: Activity): void {
    if (activity !== this.#activity) {
      post({ kind: "activity", run: this.#run, activity: this.#activity = activity });
    }
  }

  #whenIdle(m: Machine): Promise<void> | undefined {
    const wanted = this.#parts?.terminal?.terminal.waitingFor;
    const wasAsking = this.#activity === "asking";
    this.#report(
      wanted === "instruction" ? "ready" : wanted !== undefined || wasAsking ? "asking" : "running",
    );
    if (this.#unshown < MOST_UNSHOWN || m.execution === undefined) return undefined;
    return untilAborted(
      new Promise<void>((resolve) => this.#onShown = resolve),
      m.execution.signal,
    );
  }

  #write(text: string): void {
    if (this.#unsent === "") queueMicrotask(() => this.#send());
    this.#unsent += text;
    if ((this.#unshown += text.length) > MOST_UNSHOWN) this.#parts?.m.scheduler.endSlice();
  }

  #send(): void {
    if (this.#unsent !== "") post({ kind: "output", run: this.#run, text: this.#unsent });
    this.#unsent = "";
  }

  #edit(text: string): Promise<string | undefined> {
    post({ kind: "edit", run: this.#run, text });
    return new Promise((resolve) => this.#onEdited = resolve);
  }

  resize(size: TerminalSize, room: CanvasSize): void {
    this.instance.resize(size);
    this.#room = room;
    this.#frames?.resize(room);
    this.#sized.resolve();
  }

  receive(message: ToWorker): void {
    const { m, terminal } = this.#parts ?? {};
    if (message.kind === "keys") this.#keys.enqueue(message.text);
    else if (message.kind === "stop") this.#stop();
    else if (message.kind === "painted") this.#frames?.painted();
    else if (message.kind === "edited") this.#onEdited?.(message.text);
    else if (message.kind === "shown" && (this.#unshown -= message.count) < MOST_UNSHOWN) {
      this.#onShown?.();
    } else if (message.kind === "mouse" && m !== undefined) {
      const [across, up] = m.state(Turtle).scrunch;
      const point = m.state(Mouse).place = [
        Math.round(message.x) / across + 0,
        Math.round(message.y) / up + 0,
      ];
      if (message.press !== undefined) terminal?.terminal.buttons?.press(message.press, point);
      if (message.release) terminal?.terminal.buttons?.release();
    }
  }

  /** For a failure that is no error of the program's. */
  fail(error: unknown): void {
    if (this.#closing.signal.aborted) return;
    this.#write(`\r\n${messageOf(error instanceof Halt ? error.cause : error)}\r\n`);
    this.#end("failed");
    this.#report("ended");
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.#sized.resolve();
    this.#frames?.close();
    await this.instance.close().catch(() => {});
    reportChanges();
  }
}
