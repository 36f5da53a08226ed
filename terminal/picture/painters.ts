/** Three ways to put pixels at the top of a terminal: Braille characters, kitty's protocol, sixels. */
import { bytesOf, type Label } from "../../lib/graphics/drawing.ts";
import type { View } from "../../lib/graphics/view.ts";
import { deflate } from "../../lib/host/deflate.ts";
import { characterWidth } from "../../lib/streams/cursor.ts";
import { type ColorDepth, rgbSequence } from "../colors.ts";
import { moveSequence, RESET_STYLE } from "../screen.ts";

export type PixelSize = readonly [number, number];

/** More pixels than this would only make frames slow. */
const LARGEST: PixelSize = [2000, 1500];

export interface PictureFrame {
  /** Opaque RGBA. */
  readonly pixels: Uint8Array;
  readonly view: View;
  /** The terminal's column at which it starts. */
  readonly column: number;
  readonly background: readonly number[];
  readonly labels: readonly Label[];
}

export interface Painter {
  /** Pixels across and down one character. */
  readonly cell: PixelSize;
  /** The most pixels across and down. */
  readonly largest: PixelSize;
  /** Whether it has only dots. If so, it writes labels as text. */
  readonly isCoarse: boolean;
  /** Takes the picture off the screen, where clearing the text would not. */
  readonly removal: string;
  paint(frame: PictureFrame): string | Promise<string>;
}

/** Each dot's bit in a Braille character, by row and then column. */
const DOT_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

interface BrailleCell {
  readonly text: string;
  readonly color: readonly number[] | undefined;
}

/** A cell has one colour, so it takes the commonest of its dots'. */
function brailleCell(
  { pixels, view, background }: PictureFrame,
  column: number,
  row: number,
): BrailleCell {
  const colors: number[] = [];
  let dots = 0;
  for (const [index, bit] of DOT_BITS.entries()) {
    const start = ((row * 4 + (index >> 1)) * view.width + column * 2 + (index & 1)) * 4;
    if (background.every((byte, channel) => byte === pixels[start + channel])) continue;
    dots |= bit;
    colors.push(pixels[start] << 16 | pixels[start + 1] << 8 | pixels[start + 2]);
  }
  if (dots === 0) return { text: " ", color: undefined };
  const countOf = (color: number): number => colors.filter((other) => other === color).length;
  const color = colors.reduce((best, next) => countOf(next) > countOf(best) ? next : best);
  const text = String.fromCharCode(0x2800 + dots);
  return { text, color: [color >> 16, color >> 8 & 255, color & 255] };
}

function writeLabels(cells: BrailleCell[][], { labels, view }: PictureFrame): void {
  for (const { x, y, text, paint, height } of labels) {
    const row = cells[Math.floor((view.height / 2 - (y + height / 2 - view.y) * view.scale) / 4)];
    let column = Math.round((view.width / 2 + (x - view.x) * view.scale) / 2);
    for (const char of row === undefined ? "" : text) {
      const width = characterWidth(char);
      if (column >= 0 && width > 0 && column + width <= row.length) {
        row[column] = { text: char, color: bytesOf(paint) };
        if (width === 2) row[column + 1] = { text: "", color: undefined };
      }
      column += width;
    }
  }
}

export function braillePainter(depth: ColorDepth): Painter {
  function paint(frame: PictureFrame): string {
    const cells = Array.from(
      { length: frame.view.height / 4 },
      (_, row) =>
        Array.from(
          { length: frame.view.width / 2 },
          (_, column) => brailleCell(frame, column, row),
        ),
    );
    writeLabels(cells, frame);
    let output = RESET_STYLE + rgbSequence(frame.background, "background", depth);
    let current = "";
    for (const [row, line] of cells.entries()) {
      output += moveSequence(frame.column, row);
      for (const { text, color } of line) {
        const sequence = color === undefined ? current : rgbSequence(color, "foreground", depth);
        output += sequence === current ? text : (current = sequence) + text;
      }
    }
    return output;
  }
  return { cell: [2, 4], largest: LARGEST, isCoarse: true, removal: "", paint };
}

const KITTY_IMAGE = "i=7467";
/** In Base64 these make 4096 characters, the most that a chunk may have. */
const KITTY_CHUNK_BYTES = 3072;

export const KITTY_QUERY = `\x1b_G${KITTY_IMAGE},s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\`;

export function kittyPainter(cell: PixelSize): Painter {
  async function paint({ pixels, view, column }: PictureFrame): Promise<string> {
    const bytes = await deflate(pixels);
    const chunks: string[] = [];
    for (let start = 0; start < bytes.length; start += KITTY_CHUNK_BYTES) {
      chunks.push(btoa(String.fromCharCode(...bytes.subarray(start, start + KITTY_CHUNK_BYTES))));
    }
    const size = `s=${view.width},v=${view.height},c=${view.width / cell[0]},r=${
      view.height / cell[1]
    }`;
    // The same image and placement numbers replace the last frame. Nothing is answered or moved.
    // iTerm2 goes by the last chunk's `q`, so each has one.
    const header = `a=T,f=32,o=z,${KITTY_IMAGE},p=1,C=1,${size},`;
    const commands = chunks.map((chunk, index) =>
      `\x1b_G${index === 0 ? header : ""}q=2,m=${Number(index < chunks.length - 1)};${chunk}\x1b\\`
    );
    return moveSequence(column, 0) + commands.join("");
  }
  return {
    cell,
    largest: LARGEST,
    isCoarse: false,
    removal: `\x1b_Ga=d,d=I,${KITTY_IMAGE},q=2\x1b\\`,
    paint,
  };
}

const SIXEL_HEIGHT = 6;
const SIXEL_COLORS = 128;

/** A terminal shows nothing of an image that is over its `limit`, and has only so many `colors`. */
export function sixelPainter(cell: PixelSize, limit = LARGEST, colors = SIXEL_COLORS): Painter {
  const largest: PixelSize = [Math.min(limit[0], LARGEST[0]), Math.min(limit[1], LARGEST[1])];
  const paletteSize = Math.min(Math.max(colors, 2), SIXEL_COLORS);
  async function paint({ pixels, view, column }: PictureFrame): Promise<string> {
    // Once bundled, this package is in strict mode, where the global that it assigns must exist.
    if (!("UPNG" in globalThis)) Object.assign(globalThis, { UPNG: undefined });
    const { image2sixel } = await import("npm:sixel@0.16.0");
    // A last band that is only part full would spill into the text.
    const height = view.height - view.height % SIXEL_HEIGHT;
    return moveSequence(column, 0) +
      image2sixel(pixels.slice(0, view.width * height * 4), view.width, height, paletteSize);
  }
  return { cell, largest, isCoarse: false, removal: "", paint };
}
