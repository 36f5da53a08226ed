import { encode } from "npm:fast-png@8.0.0";
import type { Host } from "../../host/host.ts";
import type { ReadonlyDrawing } from "../drawing.ts";
import type { ImageWriter } from "./export.ts";
import { Raster } from "../raster/raster.ts";
import type { DrawingWork } from "../work.ts";

export class PngWriter implements ImageWriter {
  #raster: Raster | undefined;

  constructor(readonly host: Host) {}

  #rasterFor({ world }: ReadonlyDrawing): Raster {
    return this.#raster = Raster.ofWorld(this.host, world, false, this.#raster);
  }

  catchUp(drawing: ReadonlyDrawing): DrawingWork {
    return this.#rasterFor(drawing).catchUp(drawing);
  }

  *finish(drawing: ReadonlyDrawing): DrawingWork<Uint8Array[]> {
    const data = new Uint8Array(this.#rasterFor(drawing).copyPixels().buffer);
    yield;
    return [encode({ ...drawing.world, data, channels: 4 })];
  }
}
