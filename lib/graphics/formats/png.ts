import { encode } from "npm:fast-png@8.0.0";
import type { Host } from "../../host/host.ts";
import type { ReadonlyDrawing, World } from "../drawing.ts";
import type { ImageWriter } from "./export.ts";
import { Raster } from "../raster/raster.ts";
import { wholeView } from "../view.ts";
import type { DrawingWork } from "../work.ts";

export class PngWriter implements ImageWriter {
  readonly #raster: Raster;

  constructor(host: Host, world: World) {
    this.#raster = new Raster(host, wholeView(world), { isCrisp: false, hasLabels: true });
  }

  catchUp(drawing: ReadonlyDrawing): DrawingWork {
    return this.#raster.catchUp(drawing);
  }

  *finish({ world }: ReadonlyDrawing): DrawingWork<Uint8Array[]> {
    const data = new Uint8Array(this.#raster.copyPixels().buffer);
    yield;
    return [encode({ ...world, data, channels: 4 })];
  }
}
