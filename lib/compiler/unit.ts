/**
 * A compiled function, and what happens when it stops.
 *
 * Code that stops has ended, so it never runs on after a definition has changed under it. The rest
 * of that call is walked (see sites.ts), with one exception. Deep recursion comes back to the same
 * few calls again and again. Each of those gets a reentry: the rest of the unit's code as a function,
 * which is used for as long as the unit is current.
 *
 * A procedure whose inputs are unbound (see inputs.ts) binds them before the walker goes on in it.
 * While it waits for a callee it leaves them so, since the callee's own are already on the stack.
 */
import { Cons, type Value } from "../data/values.ts";
import { TailFrame } from "../machine/evaluating/calls.ts";
import {
  type Activation,
  CALL_DEPTH,
  type Mention,
  type Outcome,
  SIGNAL,
} from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import type { Procedure } from "../machine/procedure.ts";
import type { Entry } from "../machine/registry.ts";
import type { Code, Compilable, Unit } from "../machine/tiers/tiers.ts";
import type { SourceLine } from "../syntax/places.ts";
import type { Cell } from "../workspace/variables.ts";
import type { Listing } from "./listing.ts";
import { follow, type Site, type Temps } from "./sites.ts";

function tempsOf(t0: unknown, t1: unknown, t2: unknown, more: Temps | undefined): unknown[] {
  return more === undefined ? [t0, t1, t2] : [t0, t1, t2, ...more];
}

/** Stands for all the frames of a procedure that is in a call, which keeps deep recursion small. */
class CompiledFrame implements Activation {
  constructor(
    readonly unit: CompiledUnit,
    readonly site: Site,
    readonly base: number,
    public t0: unknown,
    public t1: unknown,
    public t2: unknown,
    public more: Temps | undefined,
  ) {}

  get held(): unknown[] {
    return tempsOf(this.t0, this.t1, this.t2, this.more);
  }

  get procedure(): Procedure {
    return this.unit.procedure as Procedure;
  }

  get index(): number {
    return this.site.index;
  }

  get line(): SourceLine | undefined {
    return this.procedure.lineAt(this.index);
  }

  get unboundInputs(): readonly unknown[] | undefined {
    return this.site.isUnbound ? this.held : undefined;
  }

  get call(): Mention | undefined {
    return this.site.call;
  }

  resume(result: Value | undefined, depth: number): Outcome {
    const { unit, site, base } = this;
    const reentry = unit.reentryOf(site);
    if (reentry !== undefined) {
      return reentry(depth + CALL_DEPTH, base, result, this.t0, this.t1, this.t2, this.more);
    }
    const { held } = this;
    if (site.isUnbound) unit.bindInputs(held, base);
    return follow(unit.m, site, held, result, depth, base);
  }

  expose(): (() => void) | undefined {
    if (!this.site.isUnbound) return undefined;
    const { unit, unit: { m: { variables } }, held } = this;
    const start = variables.top;
    unit.bindInputs(held, start);
    const end = variables.top;
    return () => {
      for (const [index, { value }] of unit.inputs.entries()) {
        if (value !== undefined) held[index] = value;
      }
      [this.t0, this.t1, this.t2, ...this.more] = held;
      variables.closeScope(start, end);
    };
  }

  abandon(): void {
    this.unit.m.variables.unbind(this.base);
  }
}

/**
 * V8 throws optimised code away when that first takes a path that it has never seen, and then mends
 * each of its frames on the stack, which takes 10 µs apiece. So new code is sent straight to its stop,
 * by a depth below zero, until V8 has begun to take notes on it.
 */
const WARM_UP_CALLS = 10;
const WARM_UP_DEPTH = -1e6;

export interface Blueprint {
  readonly listing: Listing;
  readonly parameters: readonly string[];
  readonly inputs: readonly Cell[];
  readonly constants: readonly unknown[];
  readonly sites: readonly Site[];
  /** The version of each entry that the parse relied on. */
  readonly dependencies: ReadonlyMap<Entry, number>;
  readonly takesInputs: boolean;
}

export class CompiledUnit implements Unit {
  readonly code: Code;
  readonly takesInputs: boolean;
  readonly inputs: readonly Cell[];
  generation: number;
  readonly #listing: Listing;
  readonly #constants: readonly unknown[];
  readonly #sites: readonly Site[];
  readonly #dependencies: ReadonlyMap<Entry, number>;
  #epoch: number;
  #provisionalBailOutsLeft: number;

  constructor(
    readonly m: Machine,
    readonly procedure: Procedure | undefined,
    { backOff }: Compilable,
    blueprint: Blueprint,
  ) {
    this.takesInputs = blueprint.takesInputs;
    this.generation = m.registry.generation;
    this.#listing = blueprint.listing;
    this.inputs = blueprint.inputs;
    this.#constants = blueprint.constants;
    this.#sites = blueprint.sites;
    this.#dependencies = blueprint.dependencies;
    this.#epoch = m.registry.epoch;
    this.#provisionalBailOutsLeft = (m.tiers.runsUntilHot + 1) * backOff;
    this.code = this.#create(blueprint.listing.whole(blueprint.parameters));
  }

  #create(source: string): Code {
    const { m } = this;
    const create = new Function("m", "unit", "variables", "Cons", "constants", source);
    const code: Code = create(m, this, m.variables, Cons, this.#constants);
    for (let count = 0; count < WARM_UP_CALLS; count++) code(WARM_UP_DEPTH, 0);
    return code;
  }

  /** Counts a return to a call that was suspended, and gives the code to go on with if there is any. */
  reentryOf(site: Site): Code | undefined {
    const { m } = this;
    const { awaits } = site;
    if (awaits?.mark === undefined) return undefined;
    if (this.generation !== m.registry.generation && !this.isCurrent()) return undefined;
    if (awaits.reentry !== undefined) return awaits.reentry;
    if (++awaits.resumptions <= m.tiers.runsUntilHot) return undefined;
    const source = this.#listing.reentry(awaits.mark, this.#sites.indexOf(site));
    return awaits.reentry = this.#create(source);
  }

  bindInputs(temps: Temps, base: number): void {
    const cells = this.inputs;
    for (let index = 0; index < cells.length; index++) {
      this.m.variables.bind(cells[index], temps[index] as Value, base);
    }
  }

  isCurrent(): boolean {
    const { registry } = this.m;
    if (this.#epoch !== registry.epoch) return false;
    for (const [entry, version] of this.#dependencies) {
      if (entry.version !== version) return false;
    }
    this.generation = registry.generation;
    return true;
  }

  /** For the code. `loopedPc` is the site of a call of itself that it has made into a loop, or 0, and `loops` counts those calls. */
  bailOut(
    pc: number,
    loopedPc: number,
    loops: number,
    result: Value | undefined,
    depth: number,
    base: number,
    t0: unknown,
    t1: unknown,
    t2: unknown,
    more: Temps | undefined,
  ): Outcome {
    // Only one of the WARM_UP_CALLS has such a depth.
    if (depth <= 0) return undefined;
    const { m } = this;
    const site = this.#sites[pc];
    if (site.isProvisional && --this.#provisionalBailOutsLeft === 0) {
      this.#epoch = -1;
      m.registry.reconsiderUnits();
    }
    if (m.event === undefined && m.needsAttention) m.attend(result);
    let outcome: Outcome;
    if (this.#savesOneFrame(site)) {
      const tail = this.#tailFrame(site, base);
      if (tail !== undefined && site.holdsInputs) {
        tail.inputs = tempsOf(t0, t1, t2, more).slice(0, this.inputs.length);
      }
      outcome = m.suspendIn(tail ?? new CompiledFrame(this, site, base, t0, t1, t2, more));
    } else {
      const temps = tempsOf(t0, t1, t2, more);
      if (site.isUnbound) this.bindInputs(temps, base);
      outcome = follow(m, site, temps, m.event === undefined ? result : SIGNAL, depth, base);
    }
    const check = loopedPc === 0 ? undefined : this.#tailFrame(this.#sites[loopedPc], base);
    if (check === undefined) return outcome;
    check.dropped = loops - 1;
    return outcome === SIGNAL ? m.suspendIn(check) : check.resume(outcome);
  }

  /** Whether the code is suspending in a call, with no step that needs a frame of its own. */
  #savesOneFrame({ awaits, frames }: Site): boolean {
    const { event } = this.m;
    if (event === undefined || awaits === undefined || this.procedure === undefined) return false;
    // OUTPUT or GOTO in a list is for this procedure.
    return !frames?.hasScope &&
      (awaits.procedureCall !== undefined || event.kind === "unwind" || event.kind === "tick");
  }

  #tailFrame({ awaits, index, call }: Site, base: number): TailFrame | undefined {
    const { m, procedure } = this;
    const made = awaits?.procedureCall;
    if (procedure === undefined || !made?.use.isTail) return undefined;
    return new TailFrame(m, procedure, index, base, made.node, made.use, call ?? made.node);
  }
}
