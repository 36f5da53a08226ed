/** Rectangles of pixels, a pixel to a step, which are copied from the drawing and pasted into it. */
import { paintOfPixel } from "./raster/canvas.ts";
import type { Raster } from "./raster/raster.ts";
import type { Turtle } from "./turtle.ts";
import type { DrawingWork } from "./work.ts";

const RUNS_AT_ONCE = 100_000;
const PIXELS_PER_PAUSE = 20_000;

/** Work on one bitmap has no pauses, so it is kept small, unless the world itself is large. */
export function mostPixels({ drawing: { world } }: Turtle): number {
  return Math.max(world.width * world.height, 2_000_000);
}

export interface Bitmap {
  readonly width: number;
  readonly height: number;
  /** Opaque pixels as a canvas has them, row by row from the top. 0 is a hole. */
  readonly pixels: Int32Array;
}

export function bitmapOf(
  width: number,
  height: number,
  pixelAt: (column: number, row: number) => number,
): Bitmap {
  const pixels = new Int32Array(width * height);
  for (let row = 0, index = 0; row < height; row++) {
    for (let column = 0; column < width; column++) pixels[index++] = pixelAt(column, row);
  }
  return { width, height, pixels };
}

/** What is off the edge of the world is `outside`. */
export function copyOf(
  raster: Raster,
  [left, top]: readonly [number, number],
  [width, height]: readonly [number, number],
  outside = 0,
): Bitmap {
  return bitmapOf(width, height, (column, row) => {
    const index = raster.indexAt(left + column, top - row);
    return index === undefined ? outside : raster.pixelAt(index);
  });
}

/** Adds it as regions of one colour each, which every picture format can hold. */
export function* paste(turtle: Turtle, bitmap: Bitmap, left: number, top: number): DrawingWork {
  const { width, height, pixels } = bitmap;
  const { world } = turtle.drawing;
  if (Math.abs(left) > world.width + width || Math.abs(top) > world.height + height) return;
  const regions = new Map<number, number[]>();
  for (let start = 0, due = PIXELS_PER_PAUSE, count = 1; start < pixels.length; count++) {
    const [pixel, column] = [pixels[start], start % width];
    let length = 1;
    while (column + length < width && pixels[start + length] === pixel) length++;
    const runs = regions.get(pixel) ?? [];
    if (pixel !== 0) regions.set(pixel, runs);
    runs.push(left + column, top - (start - column) / width, length);
    start += length;
    // Only what is in the drawing counts towards the memory limit.
    if (start === pixels.length || count % RUNS_AT_ONCE === 0) {
      regions.forEach((runs, pixel) =>
        turtle.add({ kind: "region", paint: paintOfPixel(pixel), runs })
      );
      regions.clear();
    }
    if (start < due) continue;
    due = start + PIXELS_PER_PAUSE;
    yield;
  }
}
