/**
 * Where a program's time goes, by procedure and by line. Code is still compiled while it watches.
 *
 * Each call binds a variable of the profiler's own to a record of where it is. So the machine itself
 * puts the caller's record back, however the call ends, and a tail call takes no room. Time is cut
 * into stretches by calls, returns and new lines. Reading the clock after each would cost more than
 * most of them take, so it is read after a few, chosen at random, and the last is charged for them
 * all. That is fair only to short stretches. So it is also read after one that has used much fuel or
 * has waited, as a slow primitive does, and for a while after any reading that was long in coming.
 */
import { plain } from "../data/words.ts";
import { counted } from "../help/calls.ts";
import { toLogoFrame } from "../machine/errors/raised.ts";
import type { Machine } from "../machine/machine.ts";
import type { Procedure } from "../machine/procedure.ts";
import type { Probe, WatchedLine, Watcher } from "../machine/watching.ts";
import { physicalLineOf, type SourceLine } from "../syntax/places.ts";
import type { Cell } from "../workspace/variables.ts";

/** Times are in milliseconds. */
class ProcedureCost {
  calls = 0;
  own = 0;
  total = 0;
  readonly probe: Probe;

  constructor(readonly name: string, enter: (cost: ProcedureCost, base: number) => void) {
    this.probe = (base) => enter(this, base);
  }
}

class LineCost {
  time = 0;
  procedure: ProcedureCost | undefined;
  readonly probe: Probe;

  constructor(
    readonly source: SourceLine,
    readonly offset: number,
    reach: (cost: LineCost) => void,
  ) {
    this.probe = () => reach(this);
  }
}

/** A set of procedures that are under way together, as a path from the root. Recursion adds nothing to it. */
class CallPath {
  time = 0;
  readonly next = new Map<ProcedureCost, CallPath>();
  latestCallee: ProcedureCost | undefined;
  latestPath: CallPath = this;

  constructor(readonly procedure?: ProcedureCost, readonly outer?: CallPath) {}

  has(procedure: ProcedureCost): boolean {
    return this.procedure === procedure || (this.outer?.has(procedure) ?? false);
  }
}

class Whereabouts {
  line: LineCost | undefined;
  constructor(readonly procedure: ProcedureCost, readonly path: CallPath) {}
}

/** The clock is read after up to this many stretches. */
const MOST_UNTIMED = 31;
/** A stretch that takes so many steps, or a reading that takes so long, is not short. */
const MANY_STEPS = 8;
const LONG_TIME = 0.02;
const TIMED_AFTER_LONG = 16;
/** Beyond this, a call's time counts towards the totals of its callers only. */
const MOST_PATHS = 200_000;
const MOST_PROCEDURES_SHOWN = 25;
const MOST_LINES_SHOWN = 10;

export class Profiler implements Watcher {
  readonly #m: Machine;
  readonly #procedures = new Map<string, ProcedureCost>();
  readonly #lines = new Map<SourceLine, LineCost[]>();
  readonly #paths: CallPath[] = [new CallPath()];
  readonly #topLevel = new ProcedureCost("(top level)", () => {});
  #current = new Whereabouts(this.#topLevel, this.#paths[0]);
  readonly #started = performance.now();
  #readAt = this.#started;
  #fuel = 0;
  #untimed = 0;
  #timed = 0;
  #random = 1;
  readonly #onIdle = (): void => void (this.#untimed = 0);

  /** It starts watching at once. */
  constructor(m: Machine) {
    this.#m = m;
    m.scheduler.idleHooks.push(this.#onIdle);
    m.watching.set(this, true);
  }

  /** The profiler stands in for the cell of its variable, so as to see each change. */
  get value(): Whereabouts {
    return this.#current;
  }

  set value(whereabouts: Whereabouts) {
    this.#endStretch();
    this.#current = whereabouts;
  }

  probeForCall({ name }: Procedure): Probe {
    if (name === "") return () => {};
    let cost = this.#procedures.get(name);
    if (cost === undefined) {
      this.#procedures.set(
        name,
        cost = new ProcedureCost(plain(name), (cost, base) => this.#enter(cost, base)),
      );
    }
    return cost.probe;
  }

  probeForLine({ source, offset }: WatchedLine): Probe {
    let costs = this.#lines.get(source);
    if (costs === undefined) this.#lines.set(source, costs = []);
    return (costs[offset] ??= new LineCost(source, offset, (line) => {
      // Nothing has happened between a call and its first line.
      if (this.#current.line !== undefined) this.#endStretch();
      this.#current.line = line;
    })).probe;
  }

  #enter(procedure: ProcedureCost, base: number): void {
    const { path } = this.#current;
    procedure.calls++;
    if (path.latestCallee !== procedure) {
      path.latestCallee = procedure;
      path.latestPath = path.next.get(procedure) ?? this.#extend(path, procedure);
    }
    this.#m.variables.bind(
      this as unknown as Cell<Whereabouts>,
      new Whereabouts(procedure, path.latestPath),
      base,
    );
  }

  #extend(path: CallPath, procedure: ProcedureCost): CallPath {
    if (this.#paths.length >= MOST_PATHS) return path;
    const next = path.has(procedure) ? path : new CallPath(procedure, path);
    if (next !== path) this.#paths.push(next);
    path.next.set(procedure, next);
    return next;
  }

  #endStretch(): void {
    const { fuel } = this.#m;
    const steps = this.#fuel - fuel;
    this.#fuel = fuel;
    if (--this.#untimed < 0 || steps > MANY_STEPS || steps < 0) this.#readClock();
  }

  #readClock(): void {
    const now = performance.now();
    const time = now - this.#readAt;
    const { procedure, path, line } = this.#current;
    this.#readAt = now;
    procedure.own += time;
    path.time += time;
    if (line !== undefined) line.time += time;
    if (line !== undefined) line.procedure = procedure;
    if (time > LONG_TIME) this.#timed = TIMED_AFTER_LONG;
    this.#random = Math.imul(this.#random, 1664525) + 1013904223 | 0;
    this.#untimed = this.#timed-- > 0 ? 0 : this.#random >>> 16 & MOST_UNTIMED;
  }

  /** Stops watching, and gives the report. */
  finish(): string {
    const { scheduler: { idleHooks }, watching } = this.#m;
    this.#readClock();
    watching.set(this, false);
    if (idleHooks.includes(this.#onIdle)) idleHooks.splice(idleHooks.indexOf(this.#onIdle), 1);
    for (const path of this.#paths.toReversed()) {
      (path.procedure ?? this.#topLevel).total += path.time;
      if (path.outer !== undefined) path.outer.time += path.time;
    }
    return [...this.#procedureTable(), "", ...this.#lineTable(), ""].join("\n");
  }

  #share(time: number): string {
    return `${Math.round(100 * time / (this.#readAt - this.#started))}%`.padStart(5);
  }

  #procedureTable(): string[] {
    const costs = [this.#topLevel, ...this.#procedures.values()].filter((cost) =>
      cost.calls > 0 || cost === this.#topLevel
    )
      .sort((a, b) => b.own - a.own);
    const rows = costs.slice(0, MOST_PROCEDURES_SHOWN).map(({ name, calls, own, total }) =>
      `${`${calls || ""}`.padStart(10)}${seconds(own)}${this.#share(own)}${
        seconds(Math.max(total, own))
      }  ${name}`
    );
    const rest = costs.length - rows.length;
    return [
      "     calls    own s       total s  procedure",
      ...rows,
      ...rest > 0 ? [`  and ${counted(rest, "cheaper procedure")}`] : [],
    ];
  }

  #lineTable(): string[] {
    const costs = [...this.#lines.values()].flat().filter(({ time }) => time > 0).sort((a, b) =>
      b.time - a.time
    );
    const rows = costs.slice(0, MOST_LINES_SHOWN).map(({ source, offset, time, procedure }) => {
      const { file, line, text } = toLogoFrame({
        procedure: undefined,
        line: physicalLineOf(source, offset),
      });
      const where = [procedure !== this.#topLevel && procedure?.name, file && `${file}:${line}`]
        .filter(Boolean);
      return `${seconds(time)}${this.#share(time)}  ${[...where, ""].join(": ")}${
        text.slice(0, 60).toWellFormed()
      }`;
    });
    return ["    own s       line", ...rows];
  }
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3).padStart(9);
}
