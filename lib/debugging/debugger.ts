/**
 * Breakpoints, and the moves that go on from a pause to the next.
 *
 * While there is either, nothing is compiled and each line is looked at before it runs. A pause is
 * Logo's own PAUSE, and a move ends it as CONTINUE does. A call's *depth* counts the tail calls that
 * have been dropped too, so going over a tail call is like going over any other.
 */
import { CALLED_NAME, Fault } from "../data/errors.ts";
import type { List, Value } from "../data/values.ts";
import { plain } from "../data/words.ts";
import { toShownCall, valueText } from "../help/calls.ts";
import { Pauses, showError, showLines, takeInstructions } from "../loading/interaction.ts";
import { type RunningCall, runningCalls } from "../machine/errors/backtrace.ts";
import type { RaisedError } from "../machine/errors/raised.ts";
import { TailFrame } from "../machine/evaluating/calls.ts";
import type { Frame, Outcome, Routine } from "../machine/evaluating/frames.ts";
import { attempt, Caller, routineFrame, until } from "../machine/evaluating/routines.ts";
import type { Stack } from "../machine/evaluating/stack.ts";
import type { Machine } from "../machine/machine.ts";
import type { Procedure } from "../machine/procedure.ts";
import type { Visit, WatchedLine, Watcher } from "../machine/watching.ts";
import { placeOf } from "../syntax/places.ts";
import { TOP_LEVEL } from "../workspace/variables.ts";
import { excerptAt, type NumberedLine, rowsOf } from "./excerpt.ts";

export type Move = "in" | "over" | "out";

export interface Breakpoint {
  /** The procedure's name, folded. */
  readonly key: string;
  /** Undefined for its entry. */
  readonly line: number | undefined;
  readonly condition: List;
}

/** What is done on arriving: a pause, or STEP's question. `news` says what happened on the way. */
export type Arrival = (caller: Caller, news: readonly string[]) => Routine<void>;

const MOVES = "STEP.OVER, STEP.IN, STEP.OUT and CONTINUE go on. BACKTRACE shows the calls.";

export function stackOf(m: Machine): Stack {
  return m.execution?.stack as Stack;
}

/** The index in the stack at which the innermost pause starts, if there is one. */
export function pauseStart(m: Machine): number | undefined {
  const index = m.state(Pauses).depth > 0 ? stackOf(m).findCatcher("pause") : -1;
  return index < 0 ? undefined : index;
}

/** The number of calls that are under way below an index of the stack. */
export function depthAt(m: Machine, end: number = stackOf(m).frames.length): number {
  const { frames } = stackOf(m);
  let depth = 0;
  for (let index = 0; index < end; index++) {
    const frame = frames[index];
    if (frame.procedure?.name) depth += 1 + (frame instanceof TailFrame ? frame.dropped : 0);
  }
  return depth;
}

export function currentCall(m: Machine, end?: number): RunningCall | undefined {
  return runningCalls(m, stackOf(m), end).next().value?.[0];
}

export class Debugger implements Watcher {
  readonly #m: Machine;
  #breakpoints: readonly Breakpoint[] = [];
  readonly #rows = new WeakMap<Procedure, NumberedLine[]>();
  /** The move that is under way. It ends before a line that is no deeper than this. */
  #goal: { readonly depth: number; readonly arrive: Arrival } | undefined;
  /** While a move is inside a deeper call, nothing is looked at until this is cleared. */
  #isInCall = false;
  #latestMove: Move | undefined;
  #stopsAtErrors = false;
  /** Whether it has the program's attention, so that what is typed meets no breakpoints. */
  #isBusy = false;
  #isWatching = false;
  #hasExplained = false;

  constructor(m: Machine) {
    this.#m = m;
  }

  get breakpoints(): readonly Breakpoint[] {
    return this.#breakpoints;
  }

  set breakpoints(breakpoints: readonly Breakpoint[]) {
    this.#breakpoints = breakpoints;
    this.#update();
  }

  /** Whether it decides where the program next stops, so that STEP need not. */
  get isMoving(): boolean {
    return this.#goal !== undefined || this.#isBusy;
  }

  /** For --debug. */
  start(): void {
    this.#stopsAtErrors = true;
    this.#goal = { depth: Infinity, arrive: this.pause };
    this.#update();
  }

  #update(): void {
    const isWatching = this.#stopsAtErrors || this.#breakpoints.length > 0 ||
      this.#goal !== undefined;
    if (isWatching !== this.#isWatching) this.#m.watching.set(this, this.#isWatching = isWatching);
  }

  mayVisit(): boolean {
    return true;
  }

  visitAtError(error: RaisedError): Visit | undefined {
    if (!this.#stopsAtErrors) return undefined;
    return (caller) => this.#busily(this.#pauseAtError(caller, error));
  }

  visitBefore(line: WatchedLine): Visit | undefined {
    const { source, procedure, place } = line;
    // A body that is one instruction line may start with comments, and is then seen from within.
    if (place === undefined && source.list !== null && placeOf(source.list)?.line) return undefined;
    if (this.#isBusy || procedure?.name === "") return undefined;
    if (procedure === undefined && place === undefined && source.number === undefined) {
      // A line that is typed at the prompt starts afresh.
      this.#goal = undefined;
      return void this.#update();
    }
    const hits = this.#breakpoints.filter((one) => this.#isAt(one, line));
    const mayArrive = this.#goal !== undefined && !this.#isInCall;
    return hits.length > 0 || mayArrive
      ? (caller) => this.#busily(this.#look(caller, hits))
      : undefined;
  }

  #isAt({ key, line }: Breakpoint, { source, offset }: WatchedLine): boolean {
    const procedure = this.#m.registry.find(key)?.procedure;
    if (procedure === undefined) return false;
    if (line === undefined) {
      return source === procedure.lines[0] &&
        offset === (source.list && placeOf(source.list)?.line || 0);
    }
    let rows = this.#rows.get(procedure);
    if (rows === undefined) this.#rows.set(procedure, rows = rowsOf(procedure.lines));
    return rows.some((row) =>
      row.source === source && row.offset === offset && row.number === line
    );
  }

  *#busily(routine: Routine<void>): Routine<void> {
    this.#isBusy = true;
    try {
      yield* routine;
    } finally {
      this.#isBusy = false;
      this.#update();
    }
  }

  *#look(caller: Caller, hits: readonly Breakpoint[]): Routine<void> {
    const m = this.#m;
    const goal = this.#goal;
    for (const { condition } of hits) {
      if (condition === null || (yield* this.#holds(caller, condition))) {
        return yield* this.pause(caller, []);
      }
    }
    if (goal === undefined || this.#isInCall) return;
    if (depthAt(m) <= goal.depth) return yield* goal.arrive(caller, []);
    this.#isInCall = true;
    const leave = (): void => void (this.#isInCall = false);
    this.#afterCall({ resume: (value) => (leave(), value), abandon: leave }, undefined, false);
  }

  /** A condition that fails is shown, and counts as true. */
  *#holds(caller: Caller, condition: List): Routine<boolean> {
    let holds = true;
    const error = yield* attempt(
      caller,
      (function* (): Routine<void> {
        holds = (yield caller.condition(condition)) === "true";
      })(),
    );
    if (error !== undefined) yield* until(this.#m, showError(this.#m, error));
    return holds;
  }

  /** Has a frame take the result of the innermost call, and so of any that made it as a tail call. */
  #afterCall(frame: Frame, end: number | undefined, isRequired: boolean): void {
    const stack = stackOf(this.#m);
    const call = currentCall(this.#m, end);
    if (call?.procedure === undefined) {
      if (isRequired) throw new Fault(31, ["Can only use ", CALLED_NAME, " inside a procedure"]);
      return frame.abandon?.();
    }
    let { index } = call;
    while (stack.frames[index - 1] instanceof TailFrame) index--;
    stack.insert(index, frame);
  }

  /** Sets out on a move. `end` is the index of the stack below which the program's own frames are. */
  move(move: Move, arrive: Arrival, end?: number): void {
    const m = this.#m;
    const goal = {
      depth: move === "in" ? Infinity : move === "over" ? depthAt(m, end) : -1,
      arrive,
    };
    if (move === "out") this.#awaitResult(goal, end);
    [this.#goal, this.#latestMove, this.#isInCall] = [goal, move, move === "out"];
    this.#update();
  }

  #awaitResult(goal: { readonly arrive: Arrival }, end: number | undefined): void {
    const m = this.#m;
    const name = plain(currentCall(m, end)?.procedure?.name ?? "");
    const caller = new Caller(m, 0, TOP_LEVEL);
    const report = (value: Value | undefined): Routine<void> | undefined => {
      const ending = value === undefined
        ? m.wording.say("stops")
        : `${m.wording.say("outputs")} ${valueText(value)}`;
      const { procedure, line } = currentCall(m) ?? {};
      const news = [`${name} ${ending}`];
      if (procedure !== undefined || line?.number !== undefined) {
        return this.#busily(goal.arrive(caller, news));
      }
      // The caller is a line that was typed, which needs no pause.
      this.cancelMove();
      showLines(m, news);
    };
    this.#afterCall(
      {
        resume: (value) => {
          const arrival = this.#goal === goal ? report(value) : undefined;
          if (arrival === undefined) return value;
          m.suspendIn(routineFrame(caller, arrival));
          m.postpone(value);
          return m.unwind();
        },
        // After a THROW, it is the next line to run that matters.
        abandon: () => void (this.#goal === goal && this.move("in", goal.arrive)),
      },
      end,
      true,
    );
  }

  /** Ends any move, and lets the program run freely. */
  cancelMove(): void {
    this.#goal = undefined;
    this.#update();
  }

  /** Ends the pause that it is typed in, with a move. */
  moveFromPause(move: Move): Outcome {
    const m = this.#m;
    const end = pauseStart(m);
    if (end === undefined) throw new Fault(31, ["Can only use ", CALLED_NAME, " in a pause"]);
    this.move(move, this.pause, end);
    return m.signal({ kind: "throw", tag: "pause", key: "pause", value: undefined });
  }

  readonly pause: Arrival = (caller, news) => this.#pause(caller, news);

  *#pause({ m }: Caller, news: readonly string[]): Routine<void> {
    const call = currentCall(m);
    const latest = this.#goal && this.#latestMove;
    this.#goal = undefined;
    if (call === undefined) return;
    const { procedure, file, inputs } = toShownCall(call);
    const heading = `Paused in ${procedure ?? file ?? "the instruction"}${
      inputs ? ` with ${inputs}` : ""
    }`;
    const { cursor, margins } = (m.streams.screen.flush(), m.streams.screen);
    const fresh = cursor.column > margins[0] ? [""] : [];
    showLines(m, [
      ...fresh,
      ...news,
      heading,
      ...excerptAt(m, call),
      ...this.#hasExplained ? [] : [MOVES],
    ]);
    this.#hasExplained = true;
    yield* takeInstructions(m, call.procedure?.name, latest && (() => this.moveFromPause(latest)));
  }

  *#pauseAtError(caller: Caller, error: RaisedError): Routine<void> {
    yield* until(this.#m, showError(this.#m, error));
    yield* this.#pause(caller, []);
  }
}
