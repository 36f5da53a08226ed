import type { Machine } from "../lib/machine/machine.ts";
import { type Family, variadicCommand } from "../lib/primitive.ts";
import { printText, showText } from "../lib/printer.ts";
import type { Value } from "../lib/values.ts";

function joined(m: Machine, things: Value[], textOf: typeof showText, separator: string): string {
  const style = m.printStyle;
  let text = "";
  for (let index = 0; index < things.length; index++) {
    if (index > 0) text += separator;
    text += textOf(m, things[index], style);
  }
  return text;
}

const ONE = { usual: 1 };

export const transmitters: Family = {
  title: "Printing",
  primitives: [
    variadicCommand(
      "print pr",
      "things...",
      "Writes the inputs, with spaces between them and a newline after. A list loses its outer brackets.",
      (m, things) => m.streams.write(`${joined(m, things, printText, " ")}\n`),
      ONE,
    ),
    variadicCommand(
      "type",
      "things...",
      "Like PRINT, but adds neither spaces nor a newline. WAIT 0 makes the text appear at once.",
      (m, things) => m.streams.write(joined(m, things, printText, "")),
      ONE,
    ),
    variadicCommand(
      "show",
      "things...",
      "Like PRINT, but a list keeps its brackets.",
      (m, things) => m.streams.write(`${joined(m, things, showText, " ")}\n`),
      ONE,
    ),
  ],
};
