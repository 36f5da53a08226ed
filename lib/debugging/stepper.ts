/** STEP. With piped input it is as in Berkeley Logo. At a terminal, its keys are the debugger's moves. */
import { Halt } from "../data/errors.ts";
import { describe } from "../data/printer.ts";
import { plain } from "../data/words.ts";
import { toShownCall } from "../help/calls.ts";
import { nextKey, nextLine } from "../io/reading.ts";
import { showLines } from "../loading/interaction.ts";
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Caller } from "../machine/evaluating/routines.ts";
import type { Machine } from "../machine/machine.ts";
import type { Procedure } from "../machine/procedure.ts";
import type { Entry } from "../machine/registry.ts";
import type { Visit, WatchedLine, Watcher } from "../machine/watching.ts";
import { type Arrival, currentCall, Debugger, depthAt, type Move } from "./debugger.ts";

const KEYS = "Enter runs the line. I goes in, N over, O out. P pauses, C continues, Q quits.";
const MOVES: Readonly<Record<string, Move>> = { i: "in", n: "over", o: "out" };

export class Stepper implements Watcher {
  readonly #m: Machine;
  #count = 0;
  /** The run in which the keys were last explained, and that in which C was pressed. */
  #explainedIn: unknown;
  #continuedIn: unknown;
  #latestHeading = "";

  constructor(m: Machine) {
    this.#m = m;
  }

  mark(entry: Entry, isOn: boolean): void {
    if (entry.stepped === isOn) return;
    entry.stepped = isOn;
    entry.procedure?.forgetBlocks();
    this.#m.watching.set(this, (this.#count += isOn ? 1 : -1) > 0);
  }

  mayVisit(procedure: Procedure | undefined): boolean {
    return procedure?.entry?.stepped ?? false;
  }

  visitBefore({ procedure, source }: WatchedLine): Visit | undefined {
    const m = this.#m;
    if (!this.mayVisit(procedure)) return undefined;
    if (m.streams.keyboard.isInteractive) {
      const isLeftAlone = m.state(Debugger).isMoving || this.#continuedIn === m.execution;
      return isLeftAlone ? undefined : (caller) => this.#ask(caller, []);
    }
    return function* (): Routine<void> {
      m.streams.screen.write(describe(source.list));
      yield* nextLine(m, m.streams.keyboard);
    };
  }

  readonly #arrive: Arrival = (caller, news) => this.#ask(caller, news);

  *#ask(caller: Caller, news: readonly string[]): Routine<void> {
    const m = this.#m;
    const { screen, keyboard } = m.streams;
    const mover = m.state(Debugger);
    const call = currentCall(m);
    mover.cancelMove();
    if (call?.procedure === undefined) return news.length > 0 ? showLines(m, news) : undefined;
    const { inputs, text } = toShownCall(call);
    const heading = `${plain(call.procedure.name)}, depth ${depthAt(m)}${
      inputs ? `, with ${inputs}` : ""
    }`;
    const isNew = this.#explainedIn !== m.execution;
    const lines = [
      ...news,
      ...isNew ? [KEYS] : [],
      ...isNew || heading !== this.#latestHeading ? [heading] : [],
    ];
    [this.#explainedIn, this.#latestHeading] = [m.execution, heading];
    if (lines.length > 0) showLines(m, lines);
    for (;;) {
      screen.write(`${call.place ? `[${text}]` : describe(call.line.list)} >>> `);
      const key = (yield* nextKey(m, keyboard))?.toLowerCase() ?? "enter";
      screen.write("\n");
      if (key === "enter" || key === " ") return;
      if (Object.hasOwn(MOVES, key)) return mover.move(MOVES[key], this.#arrive);
      if (key === "p") return yield* mover.pause(caller, []);
      if (key === "c") return void (this.#continuedIn = m.execution);
      if (key === "q") throw new Halt("toplevel");
      showLines(m, [KEYS]);
    }
  }
}
