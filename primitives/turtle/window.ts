/** Berkeley Logo's commands for its own window. Programs may define their own of these names. */
import { CALLED_NAME, Fault } from "../../lib/data/errors.ts";
import { command, type Family, LIBRARY, type Primitive } from "../declare.ts";

const REASON = "the terminal chooses the font";

function unavailable(names: string, inputs: string, call: string): Primitive {
  const help = `An error in Parley, where ${REASON}.
  ? ${call}
  ${call.split(" ")[0]} needs a window: ${REASON}`;
  return command(names, inputs, help, () => {
    throw new Fault(28, [CALLED_NAME, ` needs a window: ${REASON}`]);
  }, { ...LIBRARY, gives: "error" });
}

export const window: Family = {
  title: "Needing a window",
  primitives: [
    unavailable("increasefont decreasefont", "", "increasefont"),
    unavailable("settextsize", "height", "settextsize 14"),
    unavailable("setfont settextfont", "name", 'setfont "Courier'),
    unavailable("textsize font", "", "textsize"),
  ],
};
