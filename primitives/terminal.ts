import { Palette } from "../lib/data/color.ts";
import { toNumber, toNumbers } from "../lib/data/inputs.ts";
import { PLAIN, textOf } from "../lib/data/printer.ts";
import { listOf, type Value } from "../lib/data/values.ts";
import { STANDOUT_OFF, STANDOUT_ON } from "../lib/data/words.ts";
import { andThen } from "../lib/data/work.ts";
import { waitForInput } from "../lib/io/reading.ts";
import type { Outcome } from "../lib/machine/evaluating/frames.ts";
import type { Machine } from "../lib/machine/machine.ts";
import { STARVED, type Want } from "../lib/streams/input.ts";
import { ADDITION, command, type Family, LIBRARY, operation, suspending } from "./declare.ts";

/** Far beyond any screen, but a margin is still a word of spaces. */
const LARGEST_COORDINATE = 1_000_000;

function toPlace(vector: Value): [number, number] {
  const fits = (n: number): boolean => Number.isInteger(n) && n >= 0 && n <= LARGEST_COORDINATE;
  const [x, y] = toNumbers(vector, 2, fits);
  return [x, y];
}

function isReady(m: Machine, want: Want): Outcome {
  const { input } = m.streams;
  const answer = input.isReady(want);
  if (answer === STARVED) return waitForInput(m, input, want, () => isReady(m, want));
  return answer ? "true" : "false";
}

function cursor(m: Machine): Outcome {
  const { screen } = m.streams;
  const place = (): Value => {
    const { column, row, width } = screen.cursor;
    return listOf([Math.min(column, width - 1) - screen.margins[0], row - screen.margins[1]]);
  };
  const asking = screen.locate();
  return asking === undefined ? place() : m.wait(asking, place);
}

export const terminal: Family = {
  title: "The terminal",
  primitives: [
    suspending(
      "keyp key?",
      "",
      `Outputs TRUE if a key is waiting to be read, and turns echo off. For a file or pipe, it is the opposite of EOFP, and so may wait for a pipe.
      ? until [keyp] [wait 6] print readchar ; press y
      y`,
      (m) => isReady(m, "character"),
      { gives: "value", outputsKeyword: true },
    ),
    suspending(
      "linep line?",
      "",
      `Outputs TRUE if a whole line is waiting to be read. For a file or pipe, it is the opposite of EOFP.
      ? ifelse linep [show readlist] [print [Nothing yet]]
      Nothing yet`,
      (m) => isReady(m, "line"),
      { gives: "value", outputsKeyword: true },
    ),
    command(
      "cleartext ct",
      "",
      `Clears the text from the screen.
      ? cleartext show cursor
      [0 0]`,
      (m) => m.streams.screen.clear(),
    ),
    command(
      "setcursor",
      "place",
      `Moves the cursor to [column row], counted from [0 0] at the top left.
      ? setcursor [10 5] make "place cursor show :place
      [10 5]`,
      (m, place) => m.streams.screen.moveTo(...toPlace(place)),
    ),
    suspending(
      "cursor",
      "",
      `Outputs the cursor's place, as [column row].
      ? type "abc print first cursor
      abc3`,
      cursor,
      { gives: "value" },
    ),
    operation(
      "terminal.size",
      "",
      `Outputs the room that there is for text, as [columns rows]. Without a terminal, it is [80 24].
      ? show terminal.size
      [80 24]`,
      (m) => listOf([...m.streams.screen.size]),
      ADDITION,
    ),
    command(
      "hidecursor",
      "",
      `Hides the text cursor, until SHOWCURSOR, the prompt, or the end of the program.
      ? hidecursor print [No cursor here] showcursor
      No cursor here`,
      (m) => m.streams.screen.showCursor(false),
      ADDITION,
    ),
    command(
      "showcursor",
      "",
      `Shows the text cursor again.
      ? hidecursor showcursor print [It is back]
      It is back`,
      (m) => m.streams.screen.showCursor(true),
      ADDITION,
    ),
    command(
      "setmargins",
      "place",
      `Clears the screen, and shifts all later text so that [column row] is its top left corner.
      ? setmargins [0 2] show cursor
      [0 0]`,
      (m, place) => {
        const { screen } = m.streams;
        screen.margins = toPlace(place);
        screen.clear();
      },
    ),
    command(
      "settextcolor settc",
      "foreground background",
      `Colours later text. Each colour is a number, a name or a list, as for SETPENCOLOR, or [] for the terminal's own.
      ? settextcolor 6 1 print [Yellow on blue]
      Yellow on blue`,
      (m, foreground, background) => {
        const toColor = (color: Value) => color === null ? null : m.state(Palette).toColor(color);
        m.streams.screen.setColors(toColor(foreground), toColor(background));
      },
      LIBRARY,
    ),
    operation(
      "standout",
      "thing",
      `Outputs a word that prints as the input would, in reverse video. Printing it restores the default colours.
      ? print sentence [This is] standout "important
      This is important`,
      (m, thing) =>
        m.perform(
          andThen(textOf(m, thing, PLAIN, false), (text) =>
            m.streams.screen.showsStandout ? STANDOUT_ON + text + STANDOUT_OFF : text),
        ),
    ),
    command(
      "tone",
      "pitch duration",
      `Accepted for old programs. It makes no sound.
      ? tone 440 15 print "quiet
      quiet`,
      (_, pitch, duration) => [pitch, duration].forEach((input) => toNumber(input)),
      ADDITION,
    ),
  ],
};
