import { stepsForScanning } from "../lib/data/limits.ts";
import { rendering } from "../lib/data/printer.ts";
import type { Value } from "../lib/data/values.ts";
import { isDue, type Work } from "../lib/data/work.ts";
import type { Machine } from "../lib/machine/machine.ts";
import type { Family, Primitive } from "../lib/machine/primitive.ts";
import type { Layout } from "../lib/streams/write_buffer.ts";
import { variadicCommand } from "./declare.ts";

/** Writes each thing in the program's print style, a piece at a time if it is long. */
function* printing(m: Machine, things: Value[], { makesLine, brackets }: Layout): Work<void> {
  const style = m.printStyle;
  for (const [index, thing] of things.entries()) {
    if (makesLine && index > 0) m.streams.write(" ");
    for (const piece of yield* rendering(m, thing, style, brackets)) {
      m.streams.write(piece);
      const steps = stepsForScanning(piece.length);
      if (steps > 0 && (m.fuel -= steps) < 0) yield;
    }
    if (isDue(m, index + 1)) yield;
  }
  if (makesLine) m.streams.write("\n");
}

function transmitter(names: string, layout: Layout, help: string): Primitive {
  return variadicCommand(names, "things...", help, (m, things) => {
    // The byte printer does the same for ordinary data, where the stream has a buffer for it.
    if (m.streams.directBufferFor(m.printStyle)?.print(things, layout)) return;
    return m.perform(printing(m, things, layout));
  }, { usual: 1 });
}

export const transmitters: Family = {
  title: "Printing",
  primitives: [
    transmitter(
      "print pr",
      { makesLine: true, brackets: false },
      `Writes the inputs, with spaces between them and a newline after. A list loses its outer brackets.
      ? print [Hello there]
      Hello there`,
    ),
    transmitter(
      "type",
      { makesLine: false, brackets: false },
      `Like PRINT, but adds neither spaces nor a newline. WAIT 0 makes the text appear at once.
      ? type "one type "two print "three
      onetwothree`,
    ),
    transmitter(
      "show",
      { makesLine: true, brackets: true },
      `Like PRINT, but a list keeps its brackets.
      ? show [a [b c]]
      [a [b c]]`,
    ),
  ],
};
