/**
 * Where a program's time goes, by procedure and by line. Code is still compiled while it watches.
 *
 * Each call binds a variable of the profiler's own to a record of where it is. So the machine itself
 * puts the caller's record back, however the call ends, and a tail call takes no room. Time is cut
 * into stretches by calls, returns and new lines, and sampler.ts says what to charge for each.
 */
import { counted } from "../data/errors.ts";
import { plain } from "../data/words.ts";
import { toLogoFrame } from "../machine/errors/raised.ts";
import type { Machine } from "../machine/machine.ts";
import type { Procedure } from "../machine/procedure.ts";
import type { Probe, WatchedLine, Watcher } from "../machine/watching.ts";
import { physicalLineOf, type SourceLine } from "../syntax/places.ts";
import type { Cell } from "../workspace/variables.ts";
import { type Estimated, MOST_ESTIMATE, Sampler } from "./sampler.ts";

/** Times are in milliseconds. */
class ProcedureCost {
  calls = 0;
  own = 0;
  total = 0;
  probe: Probe | undefined;

  constructor(readonly name: string) {}
}

class LineCost implements Estimated {
  time = 0;
  estimate = MOST_ESTIMATE;
  procedure: ProcedureCost | undefined;
  probe: Probe | undefined;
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

/** A stretch that takes more steps than this may be long, whatever its line usually takes. */
const MANY_STEPS = 8;
/** Beyond this, a call's time counts towards the totals of its callers only. */
const MOST_PATHS = 200_000;
const MOST_PROCEDURES_SHOWN = 25;
const MOST_LINES_SHOWN = 10;

export class Profiler implements Watcher {
  readonly #m: Machine;
  readonly #procedures = new Map<string, ProcedureCost>();
  readonly #lines = new Map<SourceLine, LineCost[]>();
  readonly #paths: CallPath[] = [new CallPath()];
  readonly #topLevel = new ProcedureCost("(top level)");
  #current = new Whereabouts(this.#topLevel, this.#paths[0]);
  readonly #sampler = new Sampler();
  #fuel: number;
  #hasWaited = false;
  readonly #onIdle = (): void => void (this.#hasWaited = true);

  /** It starts watching at once. */
  constructor(m: Machine) {
    this.#m = m;
    this.#fuel = m.fuel;
    // The line that is under way is timed, but not listed.
    this.#sampler.start(this.#current.line = new LineCost());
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
    if (whereabouts.line !== undefined) this.#sampler.start(whereabouts.line);
  }

  probeForCall({ name }: Procedure): Probe {
    if (name === "") return () => {};
    const cost = this.#procedures.get(name) ?? new ProcedureCost(plain(name));
    if (cost.probe === undefined) this.#procedures.set(name, cost);
    return cost.probe ??= (base) => this.#enter(cost, base);
  }

  probeForLine({ source, offset }: WatchedLine): Probe {
    let costs = this.#lines.get(source);
    if (costs === undefined) this.#lines.set(source, costs = []);
    const line = costs[offset] ??= new LineCost();
    return line.probe ??= () => {
      this.#endStretch();
      this.#current.line = line;
      this.#sampler.start(line);
    };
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
    const { line } = this.#current;
    // Nothing has happened between a call and its first line.
    if (line === undefined) return;
    const { fuel } = this.#m;
    const steps = this.#fuel - fuel;
    const time = this.#sampler.end(line, steps > MANY_STEPS || steps < 0 || this.#hasWaited);
    this.#fuel = fuel;
    this.#hasWaited = false;
    if (time > 0) this.#charge(time);
  }

  #charge(time: number): void {
    const { procedure, path, line } = this.#current;
    procedure.own += time;
    path.time += time;
    if (line === undefined) return;
    line.time += time;
    line.procedure = procedure;
  }

  /** Stops watching, and gives the report. */
  finish(): string {
    const { scheduler: { idleHooks }, watching } = this.#m;
    this.#endStretch();
    this.#charge(this.#sampler.takeRest());
    watching.set(this, false);
    if (idleHooks.includes(this.#onIdle)) idleHooks.splice(idleHooks.indexOf(this.#onIdle), 1);
    for (const path of this.#paths.toReversed()) {
      (path.procedure ?? this.#topLevel).total += path.time;
      if (path.outer !== undefined) path.outer.time += path.time;
    }
    return [...this.#procedureTable(), "", ...this.#lineTable(), ""].join("\n");
  }

  #share(time: number): string {
    return `${Math.round(100 * time / (this.#topLevel.total || 1))}%`.padStart(5);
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
    const costs = [...this.#lines].flatMap(([source, lines]) =>
      lines.flatMap((cost, offset) => cost.time > 0 ? { ...cost, source, offset } : [])
    ).sort((a, b) => b.time - a.time);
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
