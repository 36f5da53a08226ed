/** Several turtles. The one that takes commands is the {@link Turtle}; the others wait in it. */
import type { Color } from "../data/color.ts";
import type { Machine } from "../machine/machine.ts";
import type { Pen } from "./drawing.ts";
import { type Pose, Turtle } from "./turtle.ts";

interface PenState {
  readonly pen: Pen;
  readonly color: Color;
}

const AT_HOME: Pose = { x: 0, y: 0, heading: 0, isShown: true, isDown: true };

export class TurtleGroup {
  /** Turtles are counted from 0. */
  current = 0;
  highest = 0;
  readonly #turtle: Turtle;
  /** Turtles that are not here share one pen. The current turtle's entry is out of date. */
  readonly #ownPens = new Map<number, PenState>();
  readonly #firstPen: PenState;
  #sharedPen: PenState;

  /** The pen as it is now is what a turtle gets for its own. */
  constructor(m: Machine) {
    const { pen, color } = this.#turtle = m.state(Turtle);
    this.#firstPen = this.#sharedPen = { pen, color };
  }

  get hasOwnPen(): boolean {
    return this.#ownPens.has(this.current);
  }

  /** `ownsPen` also goes for the turtles between the highest so far and this one. */
  select(index: number, ownsPen?: boolean): void {
    const turtle = this.#turtle;
    const state = { pen: turtle.pen, color: turtle.color };
    if (this.hasOwnPen) this.#ownPens.set(this.current, state);
    else this.#sharedPen = state;
    if (index !== this.current) {
      turtle.others.set(this.current, turtle.pose);
      turtle.pose = turtle.others.get(index) ?? AT_HOME;
      turtle.others.delete(index);
    }
    if (ownsPen === false) this.#ownPens.delete(index);
    for (let one = Math.min(this.highest + 1, index); ownsPen && one <= index; one++) {
      if (!this.#ownPens.has(one)) this.#ownPens.set(one, this.#firstPen);
    }
    this.current = index;
    this.highest = Math.max(this.highest, index);
    Object.assign(turtle, this.#ownPens.get(index) ?? this.#sharedPen);
  }

  /** Removes the other turtles, and makes the current one number 0. */
  removeOthers(): void {
    this.#turtle.others.clear();
    this.#ownPens.clear();
    this.current = this.highest = 0;
  }
}
