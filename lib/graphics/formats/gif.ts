/**
 * GIF files. omggif only writes them: given damaged data its reader can loop for ever or print a
 * warning, and gifuct-js fills in what is missing without a word.
 */
import omggif from "npm:omggif@1.0.10";
import type { Bitmap } from "../bitmaps.ts";
import { pixelOfRgb, rgbOfPixel } from "../raster/canvas.ts";
import { checkIntact, checkSize, UnreadableImage } from "./unreadable.ts";

const [EXTENSION, GRAPHIC_CONTROL, IMAGE, TRAILER] = [0x21, 0xf9, 0x2c, 0x3b];
/** The signature and the logical screen's width and height, and those with the screen's flags. */
const [SIZED_HEADER, HEADER] = [10, 13];
const MOST_CODES = 4096;
/** The first row and the step of each pass over an interlaced frame. */
const INTERLACING = [[0, 8], [4, 8], [2, 4], [1, 2]];

interface GifFrame {
  readonly box: readonly [left: number, top: number, width: number, height: number];
  /** The logical screen, enlarged if this frame or an earlier one sticks out of it. */
  readonly screen: readonly [width: number, height: number];
  readonly isInterlaced: boolean;
  readonly palette: Uint8Array;
  readonly transparentSlot: number | undefined;
  /** The size of the first codes, and then the codes in blocks. */
  readonly data: Uint8Array;
}

function* framesOf(bytes: Uint8Array): Generator<GifFrame, void> {
  if (!/^GIF8[79]a$/.test(String.fromCharCode(...bytes.subarray(0, 6)))) {
    throw new UnreadableImage("it is not a GIF file");
  }
  let at = 6;
  const byte = (): number => {
    checkIntact(at < bytes.length);
    return bytes[at++];
  };
  const word = (): number => byte() | byte() << 8;
  const paletteFor = (flags: number): Uint8Array =>
    bytes.subarray(at, at += flags & 0x80 ? 6 << (flags & 7) : 0);
  let screen: GifFrame["screen"] = [word(), word()];
  const [screenFlags] = [byte(), word()];
  const globalPalette = paletteFor(screenFlags);
  let transparentSlot: number | undefined;
  for (let kind = byte(); kind !== TRAILER; kind = byte()) {
    if (kind === EXTENSION) {
      if (byte() === GRAPHIC_CONTROL) {
        transparentSlot = bytes[at + 1] & 1 ? bytes[at + 4] : undefined;
      }
      for (let length; (length = byte()) > 0;) at += length;
      continue;
    }
    checkIntact(kind === IMAGE);
    const [box, flags] = [[word(), word(), word(), word()] as const, byte()];
    const palette = flags & 0x80 ? paletteFor(flags) : globalPalette;
    const start = at++;
    for (let length; (length = byte()) > 0;) at += length;
    screen = [Math.max(screen[0], box[0] + box[2]), Math.max(screen[1], box[1] + box[3])];
    const data = bytes.subarray(start, at);
    yield { box, screen, isInterlaced: (flags & 0x40) !== 0, palette, transparentSlot, data };
  }
}

/** LZW. Every string that gets a code is in the output already, so the table only points there. */
function decompress(data: Uint8Array, count: number): Uint8Array {
  checkIntact(data[0] >= 1 && data[0] <= 11);
  const [clear, slots] = [1 << data[0], new Uint8Array(count)];
  const [starts, ends] = [new Int32Array(MOST_CODES), new Int32Array(MOST_CODES)];
  let [at, blockEnd, bits, bitCount] = [1, 1, 0, 0];
  let [nextCode, codeSize, previous, end] = [clear + 2, data[0] + 1, -1, 0];
  // Even a file that clears the table at every pixel has no more codes than this.
  for (let codesLeft = 2 * count + MOST_CODES; codesLeft > 0; codesLeft--) {
    for (; bitCount < codeSize && at < data.length - 1; bitCount += 8) {
      if (at === blockEnd) blockEnd += data[at++] + 1;
      bits |= data[at++] << bitCount;
    }
    const code = bits & (1 << codeSize) - 1;
    if (bitCount < codeSize || code === clear + 1) break;
    bits >>= codeSize;
    bitCount -= codeSize;
    if (code === clear) {
      [nextCode, codeSize, previous] = [clear + 2, data[0] + 1, -1];
      continue;
    }
    if (previous >= 0 && nextCode < MOST_CODES) {
      starts[nextCode] = previous;
      ends[nextCode++] = end + 1;
      if (nextCode >= 1 << codeSize && nextCode < MOST_CODES) codeSize++;
    }
    checkIntact(code < nextCode && end < count);
    previous = end;
    if (code < clear) slots[end++] = code;
    else for (let from = starts[code]; from < ends[code];) slots[end++] = slots[from++];
  }
  checkIntact(end === count);
  return slots;
}

/** The first frame, on the logical screen. */
export function fromGif(bytes: Uint8Array, mostPixels: number): Bitmap {
  const [frame] = framesOf(bytes);
  checkIntact(frame !== undefined);
  const { box: [left, top, across, down], screen: [width, height], palette } = frame;
  checkIntact(across * down > 0);
  checkSize(width, height, mostPixels);
  const [slots, pixels] = [decompress(frame.data, across * down), new Int32Array(width * height)];
  let index = 0;
  for (const [firstRow, step] of frame.isInterlaced ? INTERLACING : [[0, 1]]) {
    for (let row = firstRow; row < down; row += step) {
      for (let column = 0; column < across; column++, index++) {
        if (slots[index] === frame.transparentSlot) continue;
        const at = 3 * slots[index];
        checkIntact(at < palette.length);
        const rgb = palette[at] << 16 | palette[at + 1] << 8 | palette[at + 2];
        pixels[(top + row) * width + left + column] = pixelOfRgb(rgb);
      }
    }
  }
  return { width, height, pixels };
}

/** With too many colours, it drops their low bits until few enough are left. */
function paletteOf(pixels: Int32Array): { palette: number[]; slots: Uint8Array } {
  const slots = new Uint8Array(pixels.length);
  for (let mask = 0xff;; mask = mask << 1 & 0xff) {
    const [seen, palette] = [new Map<number, number>(), [] as number[]];
    for (let index = 0; index < pixels.length && palette.length <= 256; index++) {
      const key = pixels[index] & mask * 0x010101;
      let slot = seen.get(key);
      if (slot === undefined) seen.set(key, slot = palette.push(rgbOfPixel(pixels[index])) - 1);
      slots[index] = slot;
    }
    if (palette.length > 256) continue;
    while (palette.length < 256) palette.push(0);
    return { palette, slots };
  }
}

export interface GifOptions {
  /** Hundredths of a second. */
  readonly delay: number;
  /** Repetitions, with 0 for ever. */
  readonly loop: number | undefined;
  /** A GIF file to add this frame to. Its logical screen grows to hold every frame. */
  readonly after: Uint8Array | undefined;
}

export function toGif(bitmap: Bitmap, { delay, loop, after }: GifOptions): Uint8Array[] {
  let { width, height } = bitmap;
  for (const { screen } of after === undefined ? [] : framesOf(after)) {
    [width, height] = [Math.max(width, screen[0]), Math.max(height, screen[1])];
  }
  checkIntact(after === undefined || (after.at(-1) === TRAILER && (width | height) <= 0xffff));
  const { palette, slots } = paletteOf(bitmap.pixels);
  const bytes = new Uint8Array(2 * slots.length + 2000);
  const writer = new omggif.GifWriter(bytes, width, height, { loop: after ? undefined : loop });
  writer.addFrame(0, 0, bitmap.width, bitmap.height, slots, { palette, delay });
  const file = bytes.subarray(0, writer.end());
  if (after === undefined) return [file];
  return [file.subarray(0, SIZED_HEADER), after.subarray(SIZED_HEADER, -1), file.subarray(HEADER)];
}
