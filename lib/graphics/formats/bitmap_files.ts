/** Bitmaps as BMP and GIF files, which FMSLogo's programs save and load. */
import omggif from "npm:omggif@1.0.10";
import { type Bitmap, bitmapOf, MOST_PIXELS } from "../bitmaps.ts";

/** Its message says what is wrong with the file. */
export class UnreadableBitmap extends Error {}

const OPAQUE = 255 << 24;
const BMP_HEADERS = 54;
const GIF_HEADER = 13;
const GIF_TRAILER = 0x3b;

/** Between a pixel and `0xrrggbb`. */
function swapped(color: number): number {
  return (color & 255) << 16 | color & 0xff00 | color >> 16 & 255;
}

function checkSize(width: number, height: number): void {
  if (width < 1 || height < 1) throw new UnreadableBitmap("it is damaged");
  if (width * height > MOST_PIXELS) {
    throw new UnreadableBitmap(`it has more than ${MOST_PIXELS} pixels`);
  }
}

/** Rows are padded to whole words. */
function strideOf(width: number, bitsPerPixel: number): number {
  return Math.ceil(width * bitsPerPixel / 32) * 4;
}

// The BMP libraries either need Node's Buffer or drop the palettes that old pictures have.
export function toBmp({ width, height, pixels }: Bitmap): Uint8Array {
  const stride = strideOf(width, 24);
  const bytes = new Uint8Array(BMP_HEADERS + stride * height);
  const view = new DataView(bytes.buffer);
  bytes.set([0x42, 0x4d]);
  [bytes.length, 0, BMP_HEADERS, 40, width, height, 24 << 16 | 1]
    .forEach((field, index) => view.setUint32(2 + 4 * index, field, true));
  for (let row = 0; row < height; row++) {
    let offset = BMP_HEADERS + (height - 1 - row) * stride;
    for (const pixel of pixels.subarray(row * width, (row + 1) * width)) {
      bytes[offset++] = pixel >> 16;
      bytes[offset++] = pixel >> 8;
      bytes[offset++] = pixel;
    }
  }
  return bytes;
}

export function fromBmp(bytes: Uint8Array): Bitmap {
  if (bytes.length < BMP_HEADERS || bytes[0] !== 0x42 || bytes[1] !== 0x4d) {
    throw new UnreadableBitmap("it is not a BMP file");
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [start, headerSize, width, signedHeight, compression] = [10, 14, 18, 22, 30]
    .map((offset) => view.getInt32(offset, true));
  const [bits, height] = [view.getUint16(28, true), Math.abs(signedHeight)];
  if (
    headerSize < 40 || compression !== (bits === 32 && compression === 3 ? 3 : 0) ||
    ![1, 4, 8, 24, 32].includes(bits)
  ) {
    throw new UnreadableBitmap("it is compressed, or of a rare kind");
  }
  checkSize(width, height);
  const stride = strideOf(width, bits);
  if (start < 0 || start + stride * height > bytes.length) {
    throw new UnreadableBitmap("it is damaged or cut short");
  }
  const colorAt = (at: number): number =>
    OPAQUE | bytes[at] << 16 | bytes[at + 1] << 8 | bytes[at + 2];
  return bitmapOf(width, height, (column, row) => {
    const at = start + (signedHeight < 0 ? row : height - 1 - row) * stride + (column * bits >> 3);
    if (bits > 8) return colorAt(at);
    const slot = bytes[at] >> 8 - bits - (column * bits & 7) & (1 << bits) - 1;
    return colorAt(14 + headerSize + 4 * slot);
  });
}

/** With too many colours, it drops their low bits until few enough are left. */
function paletteOf(pixels: Int32Array): { palette: number[]; slots: Uint8Array } {
  const slots = new Uint8Array(pixels.length);
  for (let mask = 0xff;; mask = mask << 1 & 0xff) {
    const [seen, palette] = [new Map<number, number>(), [] as number[]];
    for (let index = 0; index < pixels.length && palette.length <= 256; index++) {
      const key = pixels[index] & mask * 0x010101;
      let slot = seen.get(key);
      if (slot === undefined) seen.set(key, slot = palette.push(swapped(pixels[index])) - 1);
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
  /** A GIF file to add this frame to. */
  readonly after: Uint8Array | undefined;
}

export function toGif(
  { width, height, pixels }: Bitmap,
  { delay, loop, after }: GifOptions,
): Uint8Array[] {
  if (after !== undefined && (after[0] !== 0x47 || after.at(-1) !== GIF_TRAILER)) {
    throw new UnreadableBitmap("it is not a GIF file");
  }
  const { palette, slots } = paletteOf(pixels);
  const bytes = new Uint8Array(2 * pixels.length + 2000);
  const writer = new omggif.GifWriter(bytes, width, height, { loop: after ? undefined : loop });
  writer.addFrame(0, 0, width, height, slots, { palette, delay });
  const file = bytes.subarray(0, writer.end());
  return after === undefined ? [file] : [after.subarray(0, -1), file.subarray(GIF_HEADER)];
}

/** The first frame. */
export function fromGif(bytes: Uint8Array): Bitmap {
  try {
    const reader = new omggif.GifReader(bytes);
    const { width, height } = reader;
    const frame = reader.frameInfo(0);
    checkSize(width, height);
    checkSize(frame.width, frame.height);
    const pixels = new Int32Array(width * height);
    reader.decodeAndBlitFrameRGBA(0, new Uint8Array(pixels.buffer));
    return { width, height, pixels };
  } catch (error) {
    if (error instanceof UnreadableBitmap) throw error;
    throw new UnreadableBitmap("it is damaged, or is not a GIF file");
  }
}
