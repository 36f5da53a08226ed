import { FAMILIES } from "../../../primitives/families.ts";
import type { Body, Primitive } from "../../machine/primitive.ts";
import { BACKQUOTE } from "./backquote.ts";
import { CHOICES } from "./choices.ts";
import { CONTROL } from "./control.ts";
import { DATA } from "./data.ts";
import type { Intrinsic } from "./intrinsic.ts";
import { ITERATION } from "./iteration.ts";
import { LOOPS } from "./loops.ts";
import { NUMBERS } from "./numbers.ts";
import { VARIABLES } from "./variables.ts";

let byBody: Map<Body, Intrinsic> | undefined;

function table(): Map<Body, Intrinsic> {
  const primitives = FAMILIES.flatMap((family) => family.primitives);
  const all = {
    ...BACKQUOTE,
    ...CHOICES,
    ...CONTROL,
    ...DATA,
    ...ITERATION,
    ...LOOPS,
    ...NUMBERS,
    ...VARIABLES,
  };
  const bodies = new Map(primitives.map(({ names, body }) => [names[0], body]));
  return new Map(
    Object.entries(all).map(([name, intrinsic]) => {
      const body = bodies.get(name);
      if (body === undefined) throw new TypeError(`There is no primitive named ${name}`);
      return [body, intrinsic];
    }),
  );
}

/** It goes with the body, and so with any name that COPYDEF or a dialect gives to that. */
export function intrinsicOf({ body }: Primitive): Intrinsic | undefined {
  return (byBody ??= table()).get(body);
}
