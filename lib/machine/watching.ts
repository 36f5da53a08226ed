/**
 * The one way to watch a running program. TRACE, STEP, the debugger and the profiler are each a
 * {@link Watcher}.
 *
 * With none, the walker tests one flag at each call and instruction, and compiled code has nothing
 * extra in it. Any change of watchers outdates all compiled code, so a watcher sees what was running
 * already. The *lines* that it sees are those of procedures, top-level lines, and each further
 * physical line of a list that was written over several, wherever that list is run.
 */
import type { Value } from "../data/values.ts";
import { type Place, placeOf, type SourceLine } from "../syntax/places.ts";
import type { RaisedError } from "./errors/raised.ts";
import type { Instruction } from "./evaluating/blocks.ts";
import type { Outcome, Routine } from "./evaluating/frames.ts";
import { Caller, routineFrame } from "./evaluating/routines.ts";
import type { Machine } from "./machine.ts";
import type { Procedure } from "./procedure.ts";
import { TOP_LEVEL } from "../workspace/variables.ts";

/** A line that is about to run. */
export interface WatchedLine {
  readonly source: SourceLine;
  /** Physical lines from the start of `source`. */
  readonly offset: number;
  /** Only for one of a procedure's own lines. */
  readonly procedure?: Procedure | undefined;
  /** Only for a further line of a list. */
  readonly place?: Place | undefined;
}

/** Never suspends, so compiled code can call it. `base` is that of the running procedure. */
export type Probe = (base: number) => void;

/** Runs while the program waits, with every frame on the heap. */
export type Visit = (caller: Caller) => Routine<void>;

export interface Watcher {
  /** What to do at each call of a procedure, once its inputs are known. */
  probeForCall?(procedure: Procedure): Probe;
  probeForLine?(line: WatchedLine): Probe;
  /** Whether {@link visitBefore} could be wanted in a procedure, or else in a list. That is then not compiled. */
  mayVisit?(procedure: Procedure | undefined): boolean;
  visitBefore?(line: WatchedLine): Visit | undefined;
  /** For an error that nothing is going to catch, before any variable has been lost. */
  visitAtError?(error: RaisedError): Visit | undefined;
}

/** A watcher of the calls of one name. It is given each whole, so none is a tail call. */
export interface CallWrapper {
  wrap(name: string, inputs: readonly Value[], call: () => Outcome): Routine;
}

const ONLY_OPENERS = /(?<=\n[\s[(]*)/y;

/** The line that an instruction starts, if it is the first thing on a further line of a list. */
export function lineStartedBy({ token, rest }: Instruction): WatchedLine | undefined {
  const place = token === undefined ? rest && placeOf(rest) : token.place;
  if (!place || place.line === 0) return undefined;
  ONLY_OPENERS.lastIndex = place.start;
  return ONLY_OPENERS.test(place.source.text ?? "")
    ? { source: place.source, offset: place.line, place }
    : undefined;
}

export class Watching {
  isOn = false;
  readonly #m: Machine;
  #watchers: readonly Watcher[] = [];

  constructor(m: Machine) {
    this.#m = m;
  }

  /** Adds or removes a watcher. It must be called again if what `mayVisit` says has changed. */
  set(watcher: Watcher, isWatching: boolean): void {
    if (!isWatching && !this.#watchers.includes(watcher)) return;
    this.#watchers = this.#watchers.filter((other) => other !== watcher).concat(
      isWatching ? watcher : [],
    );
    this.isOn = this.#watchers.length > 0;
    this.#m.registry.invalidate();
  }

  mayVisit(procedure: Procedure | undefined): boolean {
    return this.#watchers.some((watcher) => watcher.mayVisit?.(procedure));
  }

  probesForCall(procedure: Procedure): Probe[] {
    return this.#watchers.flatMap((watcher) => watcher.probeForCall?.(procedure) ?? []);
  }

  probesForLine(line: WatchedLine): Probe[] {
    return this.#watchers.flatMap((watcher) => watcher.probeForLine?.(line) ?? []);
  }

  /** For the walker. */
  noteCall(procedure: Procedure, base: number): void {
    for (const watcher of this.#watchers) watcher.probeForCall?.(procedure)(base);
  }

  /** For the walker. Tells whether it must suspend, having saved the frame that makes a visit. */
  suspendsBefore(line: WatchedLine, base: number): boolean {
    let visit: Visit | undefined;
    for (const watcher of this.#watchers) {
      watcher.probeForLine?.(line)(base);
      visit ??= watcher.visitBefore?.(line);
    }
    if (visit === undefined) return false;
    const m = this.#m;
    const caller = new Caller(m, 0, TOP_LEVEL);
    m.suspendIn(routineFrame(caller, visit(caller)));
    m.suspendIn({ resume: () => undefined, call: { text: "", place: line.place } });
    m.unwind();
    return true;
  }

  visitAtError(error: RaisedError): Visit | undefined {
    return this.#watchers.map((watcher) => watcher.visitAtError?.(error)).find(Boolean);
  }
}
