/** What TRACE and STEP print, and warnings. */
import { parseNumber } from "../data/numbers.ts";
import { describe } from "../data/printer.ts";
import { quotedWord } from "../data/quoting.ts";
import { Cons, type List, type Value } from "../data/values.ts";
import { plain } from "../data/words.ts";
import { STARVED } from "../streams/input.ts";
import { IFELSE_WARNING } from "../syntax/parser.ts";
import type { Named } from "../workspace/name_table.ts";
import { type Cell, TOP_LEVEL } from "../workspace/variables.ts";
import { type Outcome, type Routine, ROUTINE_DEPTH } from "./evaluating/frames.ts";
import type { Machine } from "./machine.ts";
import type { Call } from "./evaluating/names.ts";
import { whereText } from "./errors/raised.ts";
import { Caller, startRoutine } from "./evaluating/routines.ts";

/** The number of the warning about FD100. */
const MISSING_SPACE = 39;

function quoted(value: Value): string {
  const isQuoted = typeof value === "string" && parseNumber(value) === undefined;
  return isQuoted ? quotedWord(value) : describe(value);
}

/** What lasts of a call when its line is parsed again. */
function subjectOf(call: Call): object {
  const last = call.inputs.at(-1);
  const isIf = call.warning === IFELSE_WARNING && last?.kind === "constant";
  return isIf && last.value instanceof Cons ? last.value : call;
}

export class Tracing {
  readonly #m: Machine;
  /** The number of flags that TRACE and STEP have set on variables and property lists. */
  #watches = 0;
  /** Saying where something happened takes a suspension, so messages wait for the next one. */
  readonly #pending: string[] = [];
  /** The lists that IF has taken as a third input, and the procedures and lines that it has warned of. */
  readonly #excused = new WeakSet<object>();
  #level = 0;

  constructor(m: Machine) {
    this.#m = m;
  }

  /** Whether any variable or property list is traced or stepped. Nothing is compiled meanwhile. */
  get watchesData(): boolean {
    return this.#watches > 0;
  }

  /** Turns TRACE or STEP on or off for a variable or property list. */
  watch(record: Named, flag: "traced" | "stepped", isOn: boolean): void {
    if (record[flag] === isOn) return;
    record[flag] = isOn;
    if (this.#watches === 0) this.#m.registry.invalidate();
    this.#watches += isOn ? 1 : -1;
  }

  /** Notes a MAKE, as it could be typed. */
  noteAssignment(name: string, value: Value): void {
    this.#note(this.#m.wording.say("make", quoted(name), quoted(value)));
  }

  /** The same for a PPROP. */
  noteProperty(inputs: readonly Value[]): void {
    this.#note([this.#m.wording.say("pprop"), ...inputs.map(quoted)].join(" "));
  }

  noteShadowing(cell: Cell): void {
    this.#note(this.#m.wording.say("shadowed", plain(cell.key)));
  }

  #note(text: string): void {
    this.#pending.push(text);
    this.#m.needsAttention = true;
  }

  /** Prints what has been noted. The frames must be on the heap. */
  report(): void {
    const m = this.#m;
    for (const text of this.#pending.splice(0)) {
      m.streams.write(`${text}${whereText(m.position, m.wording)}\n`);
    }
  }

  /** Whether a call has a warning that is yet to be given. */
  mustWarn(call: Call): boolean {
    return call.warning !== undefined && !this.#excused.has(subjectOf(call));
  }

  /** Suspends to give a call's warning. That for IF comes once for a procedure or top-level line. */
  warn(call: Call): Outcome {
    if (!this.mustWarn(call)) return undefined;
    const m = this.#m;
    const print = (): undefined => {
      const { position } = m;
      if (call.warning === IFELSE_WARNING) {
        const owner = position?.procedure ?? position?.line ?? call;
        const isRepeat = this.#excused.has(owner);
        this.#excused.add(owner).add(subjectOf(call));
        if (isRepeat) return;
      }
      const { wording } = m;
      const text = call.warning === IFELSE_WARNING
        ? wording.say("ifelse")
        : wording.message(MISSING_SPACE, plain(call.warning ?? ""));
      m.streams.screen.write(`${text}${whereText(position, wording)}\n`);
    };
    m.suspendIn({ resume: print });
    return m.unwind();
  }

  /** Makes a traced call. It is never a tail call, since its result has to be shown. */
  call(
    depth: number,
    name: string,
    inputs: readonly Value[],
    call: (depth: number) => Outcome,
  ): Outcome {
    const caller = new Caller(this.#m, depth + ROUTINE_DEPTH, TOP_LEVEL);
    return startRoutine(caller, this.#traceCall(caller, plain(name), inputs, call));
  }

  *#traceCall(
    caller: Caller,
    name: string,
    inputs: readonly Value[],
    call: (depth: number) => Outcome,
  ): Routine {
    const { streams, wording } = this.#m;
    const indent = " ".repeat(this.#level);
    streams.write(`${indent}( ${[name, ...inputs.map(quoted)].join(" ")} )\n`);
    this.#level++;
    try {
      const value = yield call(caller.depth);
      const ending = value === undefined
        ? wording.say("stops")
        : `${wording.say("outputs")} ${quoted(value)}`;
      streams.write(`${indent}${name} ${ending}\n`);
      return value;
    } finally {
      this.#level--;
    }
  }

  /** Shows a line of a stepped procedure, and waits for Enter. */
  step(line: List): Outcome {
    const { screen, keyboard } = this.#m.streams;
    try {
      screen.write(describe(line) + (keyboard.isInteractive ? " >>> " : ""));
      return this.#awaitEnter();
    } catch (error) {
      return this.#m.fail(error);
    }
  }

  #awaitEnter(): Outcome {
    const m = this.#m;
    const { keyboard, screen } = m.streams;
    const line = keyboard.readLine();
    if (typeof line === "string") screen.transcript?.write(`${line}\n`);
    if (line !== STARVED) return undefined;
    m.streams.flush();
    return m.wait(keyboard.fill("line", m.scheduler.wakeSignal), () => this.#awaitEnter());
  }
}
