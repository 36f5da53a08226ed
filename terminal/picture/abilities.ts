/** Asks the terminal what it can show. */
import { environment } from "../../lib/host/deno/host.ts";
import type { AnsiScreen } from "../screen.ts";
import type { Tty } from "../tty.ts";
import {
  braillePainter,
  KITTY_QUESTION,
  kittyPainter,
  type Painter,
  sixelPainter,
  type Size,
} from "./painters.ts";

/** The size of a character in pixels, and the device attributes. */
const QUESTIONS = "\x1b[16t\x1b[c";
/** XTSMGRAPHICS: the number of colours, the largest image, and the room that there is for one. */
const SIXEL_QUESTIONS = "\x1b[?1;1;0S\x1b[?2;4;0S\x1b[?2;1;0S";

const SMALL_CELL: Size = [8, 16];

export async function choosePainter(screen: AnsiScreen, tty: Tty | undefined): Promise<Painter> {
  const ask = async (questions: string): Promise<string> =>
    (await tty?.ask((text) => screen.send(text), questions) ?? []).join(" ");
  // A multiplexer would take kitty's question for a new title.
  const isMultiplexed = /^(tmux|screen)/.test(environment("TERM") ?? "");
  const answers = await ask((isMultiplexed ? "" : KITTY_QUESTION) + QUESTIONS);
  const [height, width] = /\[6;([1-9]\d*);([1-9]\d*)t/.exec(answers)?.slice(1).map(Number) ?? [];
  // Kitty scales the image to its rows, so it needs only the cells' shape.
  if (/_G[^;]*;OK/.test(answers)) {
    return kittyPainter(width ? [10, Math.round(10 * height / width)] : SMALL_CELL);
  }
  if (!/\[\?(\d+;)+4[;c]/.test(answers)) return braillePainter(screen.colorDepth);

  // Only now, since a terminal without sixels may take these for orders to scroll.
  const limits = await ask(SIXEL_QUESTIONS);
  const colors = /\[\?1;0;(\d+)S/.exec(limits)?.[1];
  const sizes = [...limits.matchAll(/\[\?2;0;([1-9]\d*);([1-9]\d*)S/g)]
    .map(([, across, down]): Size => [Number(across), Number(down)]);
  const cell: Size = width ? [width, height] : guessCell(screen, sizes[0], sizes.at(-1));
  return sixelPainter(cell, sizes[0], colors === undefined ? undefined : Number(colors));
}

/** The room for an image is the whole window, along any axis on which that is under the limit. */
function guessCell(screen: AnsiScreen, limit: Size | undefined, room: Size | undefined): Size {
  if (limit === undefined || room === undefined) return SMALL_CELL;
  const [width, height] = [screen.cursor.width, screen.rows].map((cells, axis) =>
    room[axis] < limit[axis] ? Math.floor(room[axis] / cells) : 0
  );
  if (width === 0 && height === 0) return SMALL_CELL;
  return [width || Math.ceil(height / 2), height || width * 2];
}
