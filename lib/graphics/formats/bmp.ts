/** BMP files. The libraries for them either need Node's Buffer or drop old pictures' palettes. */
import { type Bitmap, bitmapOf } from "../bitmaps.ts";
import { pixelOfRgb } from "../raster/canvas.ts";
import { checkIntact, checkSize, UnreadableImage } from "./unreadable.ts";

const FILE_HEADER = 14;
const HEADERS = FILE_HEADER + 40;
/** BI_BITFIELDS and BI_ALPHABITFIELDS: uncompressed, with masks where the shortest header ends. */
const WITH_MASKS = [3, 6];

/** Rows are padded to whole words. */
function strideOf(width: number, bitsPerPixel: number): number {
  return Math.ceil(width * bitsPerPixel / 32) * 4;
}

export function toBmp({ width, height, pixels }: Bitmap): Uint8Array {
  const stride = strideOf(width, 24);
  const bytes = new Uint8Array(HEADERS + stride * height);
  const view = new DataView(bytes.buffer);
  bytes.set([0x42, 0x4d]);
  [bytes.length, 0, HEADERS, 40, width, height, 24 << 16 | 1]
    .forEach((field, index) => view.setUint32(2 + 4 * index, field, true));
  for (let row = 0; row < height; row++) {
    let offset = HEADERS + (height - 1 - row) * stride;
    for (const pixel of pixels.subarray(row * width, (row + 1) * width)) {
      bytes[offset++] = pixel >> 16;
      bytes[offset++] = pixel >> 8;
      bytes[offset++] = pixel;
    }
  }
  return bytes;
}

/** Takes the bits of a mask from a pixel, and scales them to a byte. */
function channelOf(mask: number): (pixel: number) => number {
  return (pixel) => mask === 0 ? 0 : Math.round(((pixel & mask) >>> 0) / (mask >>> 0) * 255);
}

export function fromBmp(bytes: Uint8Array, mostPixels: number): Bitmap {
  if (bytes.length < HEADERS || bytes[0] !== 0x42 || bytes[1] !== 0x4d) {
    throw new UnreadableImage("it is not a BMP file");
  }
  const wordAt = (at: number): number =>
    bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24;
  const [start, headerSize, width, signedHeight, compression] = [10, 14, 18, 22, 30].map(wordAt);
  const [bits, height] = [wordAt(28) & 0xffff, Math.abs(signedHeight)];
  const hasMasks = WITH_MASKS.includes(compression);
  const depths = hasMasks ? [16, 32] : compression === 0 ? [1, 4, 8, 16, 24, 32] : [];
  if (headerSize < 40 || !depths.includes(bits)) {
    throw new UnreadableImage("it is compressed, or of a rare kind");
  }
  checkSize(width, height, mostPixels);
  const stride = strideOf(width, bits);
  checkIntact(start >= HEADERS + (hasMasks ? 12 : 0) && start + stride * height <= bytes.length);
  const usualMasks = bits === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff];
  const masks = hasMasks ? [HEADERS, HEADERS + 4, HEADERS + 8].map(wordAt) : usualMasks;
  const [red, green, blue] = masks.map(channelOf);
  return bitmapOf(width, height, (column, row) => {
    let at = start + (signedHeight < 0 ? row : height - 1 - row) * stride + (column * bits >> 3);
    if (bits <= 8) {
      const slot = bytes[at] >> 8 - bits - (column * bits & 7) & (1 << bits) - 1;
      at = FILE_HEADER + headerSize + 4 * slot;
      checkIntact(at + 4 <= start);
    }
    const pixel = wordAt(at);
    return pixelOfRgb(red(pixel) << 16 | green(pixel) << 8 | blue(pixel));
  });
}
