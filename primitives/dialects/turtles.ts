/** The commands for several turtles, which the dialects number differently. */
import { badInput } from "../../lib/data/errors.ts";
import { toBoolean, toNumber } from "../../lib/data/inputs.ts";
import type { Value } from "../../lib/data/values.ts";
import { active } from "../../lib/graphics/turtle.ts";
import { TurtleGroup } from "../../lib/graphics/turtle_group.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import { command, LIBRARY, operation, type Primitive, routine } from "../declare.ts";

const MOST_TURTLES = 100_000;

export function severalTurtles(first: 0 | 1): Primitive[] {
  function toIndex(value: Value): number {
    const index = Math.trunc(toNumber(value)) - first;
    if (index < 0 || index >= MOST_TURTLES) throw badInput(value);
    return index;
  }

  function* ask(caller: Caller, number: Value, instructions: Value): Routine {
    const group = caller.m.state(TurtleGroup);
    const earlier = group.current;
    group.select(toIndex(number));
    try {
      return yield caller.run(instructions);
    } finally {
      group.select(earlier);
      active(caller.m);
    }
  }

  return [
    command(
      "setturtle",
      "number ownpen?",
      `Makes a turtle the one that takes commands. They are numbered from ${first}, and share a pen unless the second input is TRUE.`,
      (m, number, ownsPen?: Value) => {
        active(m);
        m.state(TurtleGroup).select(
          toIndex(number),
          ownsPen === undefined ? ownsPen : toBoolean(ownsPen),
        );
      },
      LIBRARY,
    ),
    routine(
      "ask",
      "number instructions",
      "Has another turtle run the instructions.",
      ask,
      { ...LIBRARY, gives: "result", isControl: true },
    ),
    operation(
      "turtle",
      "",
      "Outputs the number of the turtle that takes commands.",
      (m) => m.state(TurtleGroup).current + first,
      LIBRARY,
    ),
    operation(
      "turtles",
      "",
      "Outputs the highest number that a turtle has.",
      (m) => m.state(TurtleGroup).highest + first,
      LIBRARY,
    ),
  ];
}
