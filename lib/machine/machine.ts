/**
 * One interpreter: the workspace, the streams, and the registers that running code works with.
 *
 * The walker and compiled code call each other directly. When a call cannot go on, because the
 * native stack is deep, a promise must be awaited, the time slice is over or something is thrown, it
 * records an {@link Event} and returns {@link SIGNAL}. Each caller in turn saves its frame and
 * returns the signal too, until it reaches the {@link Execution}. That acts on the event with every
 * frame on the heap, and then resumes them one by one. OUTPUT, GOTO and THROW start the same way,
 * but are stopped short by a procedure or CATCH that they meet on the native stack.
 */
import type { Limits } from "../data/limits.ts";
import { asNumber } from "../data/numbers.ts";
import { PLAIN, type PrintStyle, READABLE } from "../data/printer.ts";
import type { Value } from "../data/values.ts";
import { fold } from "../data/words.ts";
import { andThen, type Work } from "../data/work.ts";
import type { Host } from "../host/host.ts";
import type { Keyboard } from "../streams/input.ts";
import type { Screen } from "../streams/screen.ts";
import { Streams } from "../streams/streams.ts";
import { Parser } from "../syntax/parser.ts";
import { BERKELEY_OPERATORS, Lexicon } from "../syntax/tokens.ts";
import { callOf } from "../syntax/tree.ts";
import { NameTable } from "../workspace/name_table.ts";
import { PropertyList } from "../workspace/property_lists.ts";
import { type SpecialVariables, specialVariables } from "../workspace/special_variables.ts";
import { Cell, TOP_LEVEL, Variables } from "../workspace/variables.ts";
import { Blocks } from "./evaluating/blocks.ts";
import type { Dialect } from "./dialect.ts";
import type { Execution } from "./evaluating/execution.ts";
import {
  type Event,
  EXIT,
  type Frame,
  MOST_NATIVE_DEPTH,
  type Outcome,
  type Routine,
  SIGNAL,
  type Signal,
} from "./evaluating/frames.ts";
import { MemoryWatch } from "./limits/memory_watch.ts";
import { type Call, type Callee, Names, type Running } from "./evaluating/names.ts";
import { type Family, Primitive } from "./primitive.ts";
import type { RaisedError } from "./errors/raised.ts";
import { Registry } from "./registry.ts";
import { Caller, routineFrame } from "./evaluating/routines.ts";
import { Scheduler } from "./limits/scheduler.ts";
import type { Position } from "./evaluating/stack.ts";
import { Texts } from "./evaluating/texts.ts";
import { type Compile, RUNS_UNTIL_HOT } from "./tiers/tiers.ts";
import { Tracing } from "./tracing.ts";
import { Wording } from "./wording.ts";

/** How far an iteration tool such as MAP has got. */
export interface Progress {
  /** The value of `#`. */
  readonly position: number;
  /** The value of `?REST` for each slot. */
  readonly rests?: readonly Value[];
}

/** The world that a machine runs in. */
export interface Outside {
  readonly host: Host;
  readonly screen: Screen;
  readonly createKeyboard: (m: Machine) => Keyboard;
  readonly limits: Limits;
  readonly dialect?: Dialect;
  /** Whether it is all that the process does, so that the heap's size tells what it uses. */
  readonly ownsHeap?: boolean;
}

export interface MachineOptions extends Outside {
  readonly families: readonly Family[];
  /** Loads the file of a procedure, if there is one. */
  readonly autoload: (caller: Caller, name: string) => Routine<unknown>;
  readonly compile?: Compile;
}

const UNWIND: Event = { kind: "unwind" };
const TICK: Event = { kind: "tick" };

/** The depth limit is checked when frames go to the heap. This is little enough for any limit. */
const LEAST_NATIVE_DEPTH = 500;

const LONGEST_KEYWORD = 50;

function printLimit(cell: Cell): number {
  const limit = asNumber(cell.value);
  return limit !== undefined && Number.isInteger(limit) && limit >= 0 ? limit : Infinity;
}

export class Machine {
  /** Steps until the scheduler is next consulted. */
  fuel = 0;
  /** Nodes that the walker has run since {@link Scheduler.chargeForWalking}. */
  walked = 0;
  textMade = 0;
  unfinished = 0;
  /** Why the code is suspending, and the frames that it has saved so far. */
  event: Event | undefined;
  readonly saved: Frame[] = [];
  /** The value of the latest OUTPUT. */
  output: Value | undefined;
  execution: Execution | undefined;
  /** Whether code must suspend soon, because some has gone stale or TRACE has something to say. */
  needsAttention = false;
  /** The `depth` beyond which frames go to the heap. */
  readonly mostDepth: number;

  wording: Wording = new Wording();
  compile: Compile | undefined;
  runsUntilHot = RUNS_UNTIL_HOT;
  /** Attempts at compiling, and the least patience that they have left all code with. */
  unitsMade = 0;
  caution = 1;

  /** What ERROR will output. */
  lastError: RaisedError | undefined;

  readonly repcount = new Cell("repcount", -1);
  readonly test = new Cell<boolean | undefined>("test", undefined);
  readonly slots = new Cell<readonly Value[]>("slots", []);
  readonly progress = new Cell<Progress | undefined>("progress", undefined);
  /** The base of the procedure that the innermost RUNRESULT is in. */
  readonly runresultBase = new Cell("runresult", TOP_LEVEL);

  readonly limits: Limits;
  readonly host: Host;
  families: readonly Family[];
  dialect: Dialect | undefined;
  readonly registry: Registry = new Registry(() => this.needsAttention = true);
  readonly variables = new Variables();
  readonly special: SpecialVariables = specialVariables(this.variables);
  readonly propertyLists = new NameTable((key) => new PropertyList(key));
  readonly streams: Streams;
  readonly scheduler: Scheduler;
  names: Names;
  lexicon: Lexicon<Running>;
  parser: Parser<Running>;
  readonly blocks: Blocks = new Blocks(this);
  readonly texts: Texts = new Texts(this);
  /** Stands for the call of code that the machine itself runs. */
  readonly nowhere: Call;
  readonly tracing: Tracing = new Tracing(this);
  readonly #states = new Map<unknown, unknown>();
  readonly #autoload: MachineOptions["autoload"];

  constructor(options: MachineOptions) {
    this.limits = options.limits;
    this.host = options.host;
    this.compile = options.compile;
    this.#autoload = options.autoload;
    this.mostDepth = Math.min(Math.max(this.limits.depth, LEAST_NATIVE_DEPTH), MOST_NATIVE_DEPTH) |
      0;
    this.families = options.families;
    for (const { primitives } of this.families) {
      for (const primitive of primitives) this.registry.install(primitive);
    }
    this.names = new Names(this);
    this.lexicon = new Lexicon(BERKELEY_OPERATORS, this.names);
    this.parser = new Parser(this, this.lexicon, this.names);
    const nothing = new Primitive("", "", "", {
      kind: "form",
      yields: "outcome",
      run: () => undefined,
    }, {});
    this.nowhere = callOf<Running>(this.lexicon.end, nothing, []);
    this.scheduler = new Scheduler(this, new MemoryWatch(this, options.ownsHeap ?? false));
    this.streams = new Streams(options.screen, options.createKeyboard(this), this.limits.output);
    if (options.dialect !== undefined) this.speak(options.dialect);
  }

  /** Takes on a dialect, which may have been loading since the start. Nothing may have run yet. */
  speak(dialect: Dialect): void {
    this.dialect = dialect;
    this.families = [...this.families, ...dialect.families];
    for (const { primitives } of this.families) {
      for (const primitive of primitives) this.registry.install(primitive, dialect.reserves);
    }
    this.names = new Names(this);
    this.lexicon = new Lexicon(dialect.operators ?? BERKELEY_OPERATORS, this.names);
    this.parser = new Parser(this, this.lexicon, this.names);
    dialect.prepare(this);
  }

  /** This interpreter's one instance of a class, in which a family of primitives keeps its state. */
  state<State>(kind: new (m: Machine) => State): State {
    let state = this.#states.get(kind) as State | undefined;
    if (state === undefined) this.#states.set(kind, state = new kind(this));
    return state;
  }

  hasState(kind: new (m: Machine) => unknown): boolean {
    return this.#states.has(kind);
  }

  /** What the states that have a method `bytesHeld` say that they hold. */
  get bytesInStates(): number {
    const states = [...this.#states.values()] as { bytesHeld?(): number }[];
    return states.reduce((bytes, state) => bytes + (state.bytesHeld?.() ?? 0), 0);
  }

  /** Undefined if a value is not TRUE or FALSE, in English or in the wording's language. */
  truthValue(value: Value | undefined): boolean | undefined {
    if (typeof value !== "string" || value.length > LONGEST_KEYWORD) return undefined;
    const keyword = this.wording.keyword(fold(value));
    return keyword === "true" || (keyword === "false" ? false : undefined);
  }

  /** Whether a special variable is TRUE. */
  isOn({ value }: Cell): boolean {
    return value === "true" ||
      (value !== undefined && value !== "false" && this.truthValue(value) === true);
  }

  /** A keyword, such as TRUE, as Logo is to output it. */
  spoken(keyword: string): string {
    return this.isOn(this.variables.intern("usealternatenames"))
      ? this.wording.alternate(keyword)
      : keyword;
  }

  get ignoresCase(): boolean {
    return this.isOn(this.special.caseIgnored);
  }

  get printStyle(): PrintStyle {
    const { printDepthLimit, printWidthLimit, fullPrint } = this.special;
    const style = this.isOn(fullPrint) ? READABLE : PLAIN;
    if (printDepthLimit.value === undefined && printWidthLimit.value === undefined) return style;
    return { ...style, depth: printLimit(printDepthLimit), width: printLimit(printWidthLimit) };
  }

  assign(cell: Cell, value: Value): void {
    cell.value = value;
    if (cell.traced) this.tracing.noteAssignment(cell.key, value);
  }

  /** Looks for the file of a name that has no definition, or one that gives way. */
  *seek(caller: Caller, { text, entry }: Callee): Routine<void> {
    entry.wasSought = true;
    yield* this.#autoload(caller, text);
  }

  /** The instruction that is running. It is only known just after a suspension. */
  get position(): Position | undefined {
    return this.execution?.stack.positions(1)[0];
  }

  /** Called when the fuel runs out or the native stack is deep. Tells whether to suspend. */
  poll(depth: number): boolean {
    if (this.fuel < 0 && this.scheduler.refuel()) this.event = TICK;
    else if (depth > this.mostDepth) this.event = UNWIND;
    return this.event !== undefined;
  }

  signal(event: Event): Signal {
    this.event = event;
    return SIGNAL;
  }

  /** Suspends only to move the frames to the heap. */
  unwind(): Signal {
    return this.signal(UNWIND);
  }

  /** Suspends until a promise settles, and then goes on with `then`. */
  wait<Result>(promise: Promise<Result>, then: (result: Result) => Outcome): Signal {
    let result: Result;
    this.suspendIn({ resume: () => then(result) });
    return this.signal({ kind: "wait", promise: promise.then((value) => void (result = value)) });
  }

  suspendIn(frame: Frame): Signal {
    this.saved.push(frame);
    return SIGNAL;
  }

  /** Saves a result that is ready, for when the machine goes on. */
  postpone(result: Value | undefined): Signal {
    return this.suspendIn({ resume: () => result, held: result });
  }

  /** Raises an error. This is several times quicker than having JavaScript throw it. */
  fail(error: unknown): Signal {
    return this.signal({ kind: "failure", error });
  }

  /** Ends the running procedure. */
  exit(value: Value | undefined): Signal {
    this.output = value;
    return this.signal(EXIT);
  }

  /** For what takes an event on the native stack: drops the frames that have been saved for it. */
  dismiss(): void {
    const { saved } = this;
    this.event = undefined;
    for (let index = 0; index < saved.length; index++) saved[index].abandon?.();
    while (saved.length > 0) saved.pop();
  }

  /** Suspends for {@link needsAttention}, and then goes on with a result. */
  attend(result: Value | undefined): Signal {
    this.postpone(result);
    return this.unwind();
  }

  /** Called with every frame on the heap, when no compiled code is running any more. */
  settle(): void {
    this.needsAttention = false;
    this.tracing.report();
  }

  /** Does work in bulk for a primitive, which returns the outcome. */
  perform<Result extends Value | boolean | void>(work: Work<Result>): Result | Signal {
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (this.fuel >= 0 || !this.scheduler.refuel());
    // What a primitive gives at once is a JavaScript boolean, and what it gives later is a word.
    const rest = andThen<Value | boolean | void, Value | void>(
      work,
      (result) => typeof result === "boolean" ? `${result}` : result,
    );
    this.suspendIn(routineFrame(new Caller(this, 0, TOP_LEVEL), rest));
    return this.signal(TICK);
  }
}
