/** Reading the drawing back, a pixel to a step, and FILL, which depends on that. */
import type { Routine } from "../machine/evaluating/frames.ts";
import type { Machine } from "../machine/machine.ts";
import { pixelOf } from "./raster/canvas.ts";
import { paintOf } from "./drawing.ts";
import { Raster } from "./raster/raster.ts";
import { Turtle } from "./turtle.ts";
import { wholeView } from "./view.ts";
import { runOnMachine } from "./work.ts";

/** The index of the pixel at a point, in a raster of the whole world. Undefined outside it. */
export function indexAt({ view }: Raster, x: number, y: number): number | undefined {
  const [column, row] = [Math.round(x) + view.width / 2, view.height / 2 - Math.round(y)];
  const isInside = column >= 0 && column < view.width && row >= 0 && row < view.height;
  return isInside ? row * view.width + column : undefined;
}

/** The drawing without smoothing, so that every pixel has the colour of some mark. */
class CrispCopy {
  readonly raster: Raster;
  /** The pixels that a flood has reached. It is all 0 between floods, so a small one is quick. */
  readonly #taken: Uint8Array;

  constructor(m: Machine) {
    const view = wholeView(m.state(Turtle).drawing.world);
    this.raster = new Raster(m.host, view, { isCrisp: true, hasLabels: true });
    this.#taken = new Uint8Array(view.width * view.height);
  }

  bytesHeld(): number {
    return this.raster.bytes + this.#taken.length;
  }

  /**
   * The runs of pixels that are connected to a point, and have its colour. With a `border`, they are
   * those of any colour but that one.
   */
  regionAround(x: number, y: number, border?: number): number[] {
    const [raster, taken] = [this.raster, this.#taken];
    const { width, height } = raster.view;
    const origin = indexAt(raster, x, y);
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
      runs.push(start - rowStart - width / 2, height / 2 - rowStart / width, end - start);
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
      const start = indexAt(raster, runs[run], runs[run + 1]) ?? 0;
      taken.fill(0, start, start + runs[run + 2]);
    }
    return runs;
  }
}

export function* readBack(m: Machine): Routine<Raster> {
  const { raster } = m.state(CrispCopy);
  yield* runOnMachine(m, raster.catchUp(m.state(Turtle).drawing));
  return raster;
}

/** Fills around the turtle, up to any other colour or only up to the pen's. */
export function* flood(m: Machine, stopsAtPen = false): Routine<void> {
  yield* readBack(m);
  const turtle = m.state(Turtle);
  const { x, y, color, floodColor } = turtle;
  const runs = m.state(CrispCopy).regionAround(
    x,
    y,
    stopsAtPen ? pixelOf(paintOf(color)) : undefined,
  );
  const paint = floodColor === undefined ? turtle.ink : paintOf(floodColor);
  if (runs.length > 0) turtle.add({ kind: "region", paint, runs });
  m.fuel -= m.scheduler.budget;
}
