import { type Family, type Variadic, variadicCommand } from "../lib/primitive.ts";
import { writeValue } from "../lib/printer.ts";

function transmit(separator: string, ending: string, brackets: boolean): Variadic<void> {
  return (m, things) => {
    const { output } = m.streams;
    const style = m.printStyle;
    for (let index = 0; index < things.length; index++) {
      if (index > 0 && separator !== "") output.write(separator);
      writeValue(m, output, things[index], style, brackets);
    }
    if (ending !== "") output.write(ending);
  };
}

const ONE = { usual: 1 };

export const transmitters: Family = {
  title: "Printing",
  primitives: [
    variadicCommand(
      "print pr",
      "things...",
      "Writes the inputs, with spaces between them and a newline after. A list loses its outer brackets.",
      transmit(" ", "\n", false),
      ONE,
    ),
    variadicCommand(
      "type",
      "things...",
      "Like PRINT, but adds neither spaces nor a newline. WAIT 0 makes the text appear at once.",
      transmit("", "", false),
      ONE,
    ),
    variadicCommand(
      "show",
      "things...",
      "Like PRINT, but a list keeps its brackets.",
      transmit(" ", "\n", true),
      ONE,
    ),
  ],
};
