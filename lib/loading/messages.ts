import { Fault } from "../data/errors.ts";
import { readLines } from "../io/reading.ts";
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import { until } from "../machine/evaluating/routines.ts";
import { isPresent, Locations } from "./locations.ts";

/** Far more than a file of messages has, with its comments. */
const MOST_LINES = 2000;

/** Has Logo speak as the `Messages` file in the library folder does, if there is one. */
export function* loadMessages(m: Machine): Routine<void> {
  const { library } = m.state(Locations);
  const path = `${library}/Messages`;
  if (library === undefined || !isPresent(m, path)) return;
  const { translationFrom } = yield* until(m, import("./translation.ts"));
  try {
    m.wording = translationFrom(path, yield* readLines(m, path, MOST_LINES));
    m.registry.invalidate();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    // The file may have that name for some other reason, so the program goes on without it.
    m.streams.screen.writeError(`${error.parts.join("")}\n`);
  }
}
