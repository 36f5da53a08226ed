/** What the dialects have in common. */
import { type ColorScheme, Palette } from "../../lib/data/color.ts";
import { toWord } from "../../lib/data/inputs.ts";
import type { Value } from "../../lib/data/values.ts";
import { STRIDE, type Work } from "../../lib/data/work.ts";
import { Turtle, type TurtleConventions } from "../../lib/graphics/turtle.ts";
import type { Outcome } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { type Caller, startRoutine } from "../../lib/machine/evaluating/routines.ts";
import type { Primitive } from "../declare.ts";
import { FAMILIES } from "../families.ts";
import { stepsForItems } from "../../lib/data/limits.ts";

const [BLACK, WHITE] = [0, 7];

const BERKELEY = new Map(
  FAMILIES.flatMap((family) => family.primitives)
    .flatMap((primitive) => primitive.names.map((name) => [name, primitive] as const)),
);

export function berkeley(name: string): Primitive {
  const primitive = BERKELEY.get(name);
  if (primitive === undefined) throw new Error(`There is no primitive "${name}"`);
  return primitive;
}

/** Does what Berkeley Logo's primitive of a name does. */
export function asInBerkeley(caller: Caller, name: string, ...inputs: Value[]): Outcome {
  const { body } = berkeley(name);
  if (body.kind === "routine") return startRoutine(caller, body.run(caller, ...inputs));
  if (body.kind === "form") return body.run(caller, ...inputs);
  if (body.kind === "variadic form") return body.run(caller, inputs);
  const result = body.kind === "fixed" ? body.run(caller.m, ...inputs) : body.run(caller.m, inputs);
  return typeof result === "boolean" ? `${result}` : result as Outcome;
}

/** The word that is made of some characters. */
export function* joining(m: Machine, characters: readonly Value[]): Work<string> {
  let word = "";
  for (let start = 0; start < characters.length; start += STRIDE) {
    word += characters.slice(start, start + STRIDE).map(toWord).join("");
    m.fuel -= stepsForItems(STRIDE);
    yield;
  }
  return word;
}

export function wordsOf(text: string): Set<string> {
  return new Set(text.trim().split(/\s+/));
}

/** Both dialects start with a black pen on white, and have no getters or setters. */
export function startBlackOnWhite(
  m: Machine,
  scheme: ColorScheme,
  conventions: TurtleConventions,
): Turtle {
  const [palette, turtle] = [m.state(Palette), m.state(Turtle)];
  m.special.allowGetSet.value = "false";
  palette.scheme = scheme;
  turtle.conventions = conventions;
  turtle.setColor(palette.color(BLACK));
  turtle.drawing.background = palette.color(WHITE);
  return turtle;
}
