import { openChannel } from "../io/channels.ts";
import { nextLine } from "../io/reading.ts";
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
  const lines: string[] = [];
  const channel = yield* openChannel(m, path, path, "read");
  try {
    for (
      let line;
      channel.input && lines.length < MOST_LINES &&
      (line = yield* nextLine(m, channel.input)) !== null;
    ) {
      lines.push(line);
    }
  } finally {
    channel.close();
  }
  m.wording = translationFrom(path, lines);
  m.registry.invalidate();
}
