/** Asks the terminal what it can show. */
import type { AnsiScreen } from "../screen.ts";
import {
  braillePainter,
  KITTY_QUERY,
  kittyPainter,
  type Painter,
  type PixelSize,
  sixelPainter,
} from "./painters.ts";

/** The size of a character in pixels, and the device attributes. */
const QUERIES = "\x1b[16t\x1b[c";
/** XTSMGRAPHICS: the number of colours, the largest image, and the room that there is for one. */
const SIXEL_QUERIES = "\x1b[?1;1;0S\x1b[?2;4;0S\x1b[?2;1;0S";

const SMALL_CELL: PixelSize = [8, 16];

export async function choosePainter(screen: AnsiScreen): Promise<Painter> {
  const ask = async (queries: string): Promise<string> =>
    (await screen.query(queries) ?? []).join(" ");
  // A multiplexer would take kitty's query for a new title, and tmux offers sixels whatever the
  // terminal outside it can show.
  const { variable } = screen.device;
  if (/^(tmux|screen)/.test(variable("TERM") ?? "") || variable("TMUX")) {
    return braillePainter(screen.colorDepth);
  }
  const answers = await ask(KITTY_QUERY + QUERIES);
  const [height, width] = /\[6;([1-9]\d*);([1-9]\d*)t/.exec(answers)?.slice(1).map(Number) ?? [];
  // Kitty scales the image to its rows, so it needs only the cells' shape.
  if (/_G[^;]*;OK/.test(answers)) {
    return kittyPainter(width ? [10, Math.round(10 * height / width)] : SMALL_CELL);
  }
  if (!/\[\?(\d+;)+4[;c]/.test(answers)) return braillePainter(screen.colorDepth);

  // Only now, since a terminal without sixels may take these for orders to scroll.
  const limits = await ask(SIXEL_QUERIES);
  const colors = /\[\?1;0;(\d+)S/.exec(limits)?.[1];
  const sizes = [...limits.matchAll(/\[\?2;0;([1-9]\d*);([1-9]\d*)S/g)]
    .map(([, across, down]): PixelSize => [Number(across), Number(down)]);
  const cell: PixelSize = width ? [width, height] : guessCell(screen, sizes[0], sizes.at(-1));
  return sixelPainter(cell, sizes[0], colors === undefined ? undefined : Number(colors));
}

/** The room for an image is the whole window, along any axis on which that is under the limit. */
function guessCell(
  screen: AnsiScreen,
  limit: PixelSize | undefined,
  room: PixelSize | undefined,
): PixelSize {
  if (limit === undefined || room === undefined) return SMALL_CELL;
  const [width, height] = [screen.cursor.width, screen.rows].map((cells, axis) =>
    room[axis] < limit[axis] ? Math.floor(room[axis] / cells) : 0
  );
  if (width === 0 && height === 0) return SMALL_CELL;
  return [width || Math.ceil(height / 2), height || width * 2];
}
