/** Reading the drawing back, a pixel to a step, and FILL, which depends on that. */
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import { pixelOf } from "./raster/canvas.ts";
import { paintOf } from "./drawing.ts";
import { Raster } from "./raster/raster.ts";
import { Turtle } from "./turtle.ts";
import { runOnMachine } from "./work.ts";

/** The drawing without smoothing, so that every pixel has the colour of some mark. */
class ReadBack {
  raster: Raster | undefined;
  /** The pixels that a flood has reached. It is all 0 between floods, so a small one is quick. */
  #taken = new Uint8Array();

  bytesHeld(): number {
    return (this.raster?.bytes ?? 0) + this.#taken.length;
  }

  /**
   * The runs of pixels that are connected to a point, and have its colour. With a `border`, they are
   * those of any colour but that one.
   */
  regionAround(raster: Raster, x: number, y: number, border?: number): number[] {
    const { width, height } = raster.view;
    if (this.#taken.length !== width * height) this.#taken = new Uint8Array(width * height);
    const taken = this.#taken;
    const origin = raster.indexAt(x, y);
    if (origin === undefined) return [];
    const [color, isWanted] = [border ?? raster.pixelAt(origin), border === undefined];
    const isOpen = (index: number): boolean =>
      taken[index] === 0 && (raster.pixelAt(index) === color) === isWanted;
    const pending = [origin];
    const runs: number[] = [];
    for (let seed = pending.pop(); seed !== undefined; seed = pending.pop()) {
      if (!isOpen(seed)) continue;
      const rowStart = seed - seed % width;
      let start = seed, end = seed + 1;
      while (start > rowStart && isOpen(start - 1)) start--;
      while (end < rowStart + width && isOpen(end)) end++;
      taken.fill(1, start, end);
      runs.push(start - rowStart - (width >> 1), (height >> 1) - rowStart / width, end - start);
      for (const offset of [-width, width]) {
        if (rowStart + offset < 0 || rowStart + offset >= taken.length) continue;
        for (let index = start + offset, wasOpen = false; index < end + offset; index++) {
          const open = isOpen(index);
          if (open && !wasOpen) pending.push(index);
          wasOpen = open;
        }
      }
    }
    for (let run = 0; run < runs.length; run += 3) {
      const start = raster.indexAt(runs[run], runs[run + 1]) ?? 0;
      taken.fill(0, start, start + runs[run + 2]);
    }
    return runs;
  }
}

export function* readBack(m: Machine): Routine<Raster> {
  const [copy, { drawing }] = [m.state(ReadBack), m.state(Turtle)];
  const raster = copy.raster = Raster.ofWorld(m.host, drawing.world, true, copy.raster);
  yield* runOnMachine(m, raster.catchUp(drawing));
  return raster;
}

/** Fills around the turtle, up to any other colour or only up to the pen's. */
export function* flood(m: Machine, stopsAtPen = false): Routine<void> {
  const [raster, turtle] = [yield* readBack(m), m.state(Turtle)];
  const { x, y, color, floodColor } = turtle;
  const border = stopsAtPen ? pixelOf(paintOf(color)) : undefined;
  const runs = m.state(ReadBack).regionAround(raster, x, y, border);
  const paint = floodColor === undefined ? turtle.ink : paintOf(floodColor);
  if (runs.length > 0) turtle.add({ kind: "region", paint, runs });
  m.fuel -= m.scheduler.budget;
}
