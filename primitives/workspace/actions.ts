/** The ways in which a command is told what part of the workspace to act on. */
import type { Work } from "../../lib/data/work.ts";
import {
  type Contents,
  type Kind,
  namedContents,
  namedOfKind,
  unburiedContents,
} from "../../lib/loading/contents.ts";
import type { Signal } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import type { Fixed, Traits } from "../../lib/machine/primitive.ts";

export type Action = (m: Machine, contents: Contents) => Work<void>;

export const REDEFINES: Traits = { redefines: true };

export function* acting(m: Machine, action: Action, finding: Work<Contents>): Work<void> {
  yield* action(m, yield* finding);
}

export function onInput(action: Action): Fixed<void | Signal> {
  return (m, contents) => m.perform(acting(m, action, namedContents(m, contents)));
}

export function onNames(kind: Kind, action: Action): Fixed<void | Signal> {
  return (m, names) => m.perform(acting(m, action, namedOfKind(m, kind, names)));
}

export function onUnburied(action: Action, kind?: Kind): Fixed<void | Signal> {
  return (m) => m.perform(acting(m, action, unburiedContents(m, kind)));
}
