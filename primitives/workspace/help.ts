import { unknownProcedure } from "../../lib/data/errors.ts";
import { toText } from "../../lib/data/inputs.ts";
import type { Value } from "../../lib/data/values.ts";
import { fold } from "../../lib/data/words.ts";
import { openChannel } from "../../lib/io/channels.ts";
import { Pager } from "../../lib/io/pager.ts";
import { nextLine } from "../../lib/io/reading.ts";
import { titleOf } from "../../lib/loading/listing.ts";
import { isPresent, Locations } from "../../lib/loading/locations.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import type { Procedure } from "../../lib/machine/procedure.ts";
import { type Caller, until } from "../../lib/machine/evaluating/routines.ts";
import { type Family, routine } from "../declare.ts";

function* linesOfFile(m: Machine, path: string): Routine<string[]> {
  const channel = yield* openChannel(m, path, path, "read");
  const lines: string[] = [];
  try {
    for (let line; channel.input && (line = yield* nextLine(m, channel.input)) !== null;) {
      lines.push(line);
    }
    return lines;
  } finally {
    channel.close();
  }
}

function opening(m: Machine, procedure: Procedure): string[] {
  const body = procedure.typed?.body ?? [];
  const start = body.slice(0, body.findIndex((line) => !/^\s*(;|$)/.test(line)));
  return [titleOf(m, procedure), ...start.filter((line) => line.trim() !== ""), ""];
}

function* linesAbout(m: Machine, name: string | undefined): Routine<string[]> {
  if (name !== undefined) {
    const folder = m.state(Locations).help;
    const path = `${folder}/${fold(name)}`;
    if (folder !== undefined && isPresent(m, path)) return yield* linesOfFile(m, path);
    const procedure = m.registry.find(name)?.procedure;
    if (procedure !== undefined) return opening(m, procedure);
  }
  const { Manual } = yield* until(m, import("../../lib/help/manual.ts"));
  if (name === undefined) return new Manual(m).overview();
  const lines = new Manual(m).lookUp(fold(name));
  if (lines === undefined) throw unknownProcedure(name, 24);
  return lines;
}

function* help({ m }: Caller, topic?: Value): Routine {
  const lines = yield* linesAbout(m, topic === undefined ? undefined : toText(topic));
  yield* m.state(Pager).show(lines);
}

export const helping: Family = {
  title: "Help",
  primitives: [
    routine(
      "help",
      "name?",
      `Describes a built-in procedure, a special variable or a topic, such as TURTLE or LOOP. For your own procedure, shows its title and opening comment. With no input, lists what there is.
      ? to greet :name
      >   ; Says hello.
      >   print sentence "Hello :name
      > end
      greet defined
      ? help "greet
      to greet :name
        ; Says hello.
      `,
      help,
      { gives: "nothing", usual: 1, bare: true, onProcedure: "uses" },
    ),
  ],
};
