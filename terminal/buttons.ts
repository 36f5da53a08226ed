/** What presses of the mouse mean to a program, whether a terminal or a page reports them. */
import { isEmpty } from "../lib/data/values.ts";
import type { Point } from "../lib/data/trigonometry.ts";
import { Mouse } from "../lib/io/mouse.ts";
import type { Routine } from "../lib/machine/evaluating/frames.ts";
import type { Caller } from "../lib/machine/evaluating/routines.ts";
import type { Machine } from "../lib/machine/machine.ts";
import type { TerminalKeyboard } from "./keyboard.ts";

/** A tap can be over before a running program next looks, so it is made to last this long. */
const SHORTEST_PRESS = 50;

export class MouseButtons {
  readonly #m: Machine;
  readonly #mouse: Mouse;
  readonly #keyboard: TerminalKeyboard;
  readonly #held = new Set<number>();
  #pressing: ReturnType<typeof setTimeout> | undefined;

  constructor(m: Machine, keyboard: TerminalKeyboard) {
    this.#m = m;
    this.#mouse = m.state(Mouse);
    this.#keyboard = keyboard;
  }

  get areHeld(): boolean {
    return this.#held.size > 0;
  }

  press(button: number, point: Point): void {
    const [m, mouse, keyboard] = [this.#m, this.#mouse, this.#keyboard];
    const action = m.special.buttonact.value ?? null;
    this.#held.add(button);
    [mouse.button, mouse.clickPlace, mouse.isDown] = [button, point, true];
    if (isEmpty(action) && keyboard.waitingFor === undefined) {
      clearTimeout(this.#pressing);
      this.#pressing = setTimeout(() => {
        this.#pressing = undefined;
        mouse.isDown = this.areHeld;
      }, SHORTEST_PRESS);
    }
    if (isEmpty(action) || m.execution === undefined) return;
    m.scheduler.interject(function* (caller: Caller): Routine {
      // Another press may have come in the same breath.
      [mouse.button, mouse.clickPlace] = [button, point];
      keyboard.setAside();
      yield* caller.runCommands(action);
    });
  }

  /** Without a button, it is all of them. */
  release(button?: number): void {
    if (button === undefined) this.#held.clear();
    else this.#held.delete(button);
    this.#mouse.isDown = this.areHeld || this.#pressing !== undefined;
  }
}
