import { FAMILIES } from "../../primitives/families.ts";
import { compile } from "../compiler/build.ts";
import { Turtle } from "../graphics/turtle.ts";
import type { World } from "../graphics/world.ts";
import { autoload } from "../loading/autoload.ts";
import { Machine, type Outside } from "../machine/machine.ts";

/** A whole interpreter. The command and the `Logo` class both start here. */
export function createInterpreter(outside: Outside & { readonly world?: World }): Machine {
  const m = new Machine({
    ...outside,
    families: FAMILIES,
    autoload,
    compile,
    openKeyboard: async (m, keys) =>
      (await import("../../terminal/controlling.ts")).openKeyboard(m, keys),
  });
  if (outside.world !== undefined) m.state(Turtle).setWorld(outside.world);
  return m;
}
