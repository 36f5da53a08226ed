/**
 * One interpreter: its workspace, its streams, and the parts that run code.
 *
 * Each concern is an object of its own, and a family of primitives keeps what it needs through
 * {@link Machine.state}. evaluating/registers.ts says how running code suspends.
 */
import type { Limits } from "../data/limits.ts";
import { asNumber } from "../data/numbers.ts";
import { PLAIN, type PrintStyle, READABLE } from "../data/printer.ts";
import type { Value } from "../data/values.ts";
import { fold } from "../data/words.ts";
import { andThen, type Work } from "../data/work.ts";
import type { Host } from "../host/host.ts";
import type { TerminalInput } from "../host/terminal.ts";
import type { Keyboard } from "../streams/input.ts";
import type { Screen } from "../streams/screen.ts";
import { Streams } from "../streams/streams.ts";
import { NameTable } from "../workspace/name_table.ts";
import { PropertyList } from "../workspace/property_lists.ts";
import { type SpecialVariables, specialVariables } from "../workspace/special_variables.ts";
import { type Cell, TOP_LEVEL, Variables } from "../workspace/variables.ts";
import type { Dialect } from "./dialect.ts";
import { ControlState } from "./evaluating/control_state.ts";
import type { Execution } from "./evaluating/execution.ts";
import type { Routine, Signal } from "./evaluating/frames.ts";
import type { Callee } from "./evaluating/names.ts";
import { ParsingState } from "./evaluating/parsing_state.ts";
import { Registers, TICK } from "./evaluating/registers.ts";
import { Caller, routineFrame } from "./evaluating/routines.ts";
import type { Position } from "./evaluating/stack.ts";
import { MemoryWatch } from "./limits/memory_watch.ts";
import { Scheduler } from "./limits/scheduler.ts";
import type { Family } from "./primitive.ts";
import { Registry } from "./registry.ts";
import { type CompileUnit, Tiers } from "./tiers/tiers.ts";
import { Tracing } from "./tracing.ts";
import { Warnings } from "./warnings.ts";
import { Watching } from "./watching.ts";
import { Wording } from "./wording.ts";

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
  readonly compile?: CompileUnit;
  /** Makes a keyboard of a terminal that a program has opened as a file. */
  readonly openKeyboard: (m: Machine, keys: TerminalInput) => Promise<Keyboard>;
}

const LONGEST_KEYWORD = 50;

function printLimit(cell: Cell): number {
  const limit = asNumber(cell.value);
  return limit !== undefined && Number.isInteger(limit) && limit >= 0 ? limit : Infinity;
}

export class Machine extends Registers {
  // The outside.
  readonly host: Host;
  readonly streams: Streams;
  readonly openKeyboard: MachineOptions["openKeyboard"];

  // The language that it speaks.
  families: readonly Family[];
  dialect: Dialect | undefined;
  wording: Wording = new Wording();

  // The workspace.
  readonly registry: Registry = new Registry(() => this.needsAttention = true);
  readonly variables = new Variables();
  readonly special: SpecialVariables = specialVariables(this.variables);
  readonly propertyLists = new NameTable((key) => new PropertyList(key));

  // Running code.
  parsing: ParsingState;
  readonly control = new ControlState();
  readonly tiers: Tiers;
  readonly scheduler: Scheduler;
  readonly watching: Watching = new Watching(this);
  readonly tracing: Tracing = new Tracing(this);
  readonly warnings: Warnings = new Warnings(this);
  /** The innermost run that is under way. */
  execution: Execution | undefined;

  readonly #states = new Map<unknown, unknown>();
  readonly #autoload: MachineOptions["autoload"];

  constructor(options: MachineOptions) {
    super(options.limits);
    this.host = options.host;
    this.openKeyboard = options.openKeyboard;
    this.#autoload = options.autoload;
    this.families = options.families;
    for (const { primitives } of this.families) {
      for (const primitive of primitives) this.registry.install(primitive);
    }
    this.parsing = new ParsingState(this);
    this.tiers = new Tiers(this, options.compile);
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
    this.parsing = new ParsingState(this);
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
