import { badInput } from "../../lib/data/errors.ts";
import { toNumber } from "../../lib/data/inputs.ts";
import { listOf, type Value } from "../../lib/data/values.ts";
import { type Bitmap, mostPixels } from "../../lib/graphics/bitmaps.ts";
import { Turtle } from "../../lib/graphics/turtle.ts";
import type { Machine } from "../../lib/machine/machine.ts";

/** The bitmaps that have been copied, by number. */
export class Clipboard {
  readonly bitmaps = new Map<number, Bitmap>();
  index = 0;

  get bitmap(): Bitmap | undefined {
    return this.bitmaps.get(this.index);
  }

  keep(bitmap: Bitmap): void {
    this.bitmaps.set(this.index, bitmap);
  }

  bytesHeld(): number {
    return [...this.bitmaps.values()].reduce((sum, { pixels }) => sum + pixels.byteLength, 0);
  }
}

export function toBitmapSize(m: Machine, width: Value, height: Value): [number, number] {
  const [across, up] = [Math.round(toNumber(width)), Math.round(toNumber(height))];
  if (across < 0 || up < 0) throw badInput(across < 0 ? width : height);
  const most = mostPixels(m.state(Turtle));
  if (Math.max(across, 1) * Math.max(up, 1) > most) {
    throw badInput(listOf([width, height]), `A bitmap has at most ${most} pixels.`);
  }
  return [across, up];
}

/** The whole step that the turtle stands on. */
export function turtlePixel(m: Machine): [number, number] {
  const { x, y } = m.state(Turtle);
  return [Math.round(x), Math.round(y)];
}
