import type { Host } from "../host/host.ts";
import type { Drawing } from "./drawing.ts";

export type ImageFormat = "svg" | "png" | "eps";

/** The contents of an image file. Each renderer is loaded on first use. */
export async function exportDrawing(
  host: Host,
  drawing: Drawing,
  format: ImageFormat,
): Promise<string | Uint8Array> {
  if (format === "svg") return (await import("./svg.ts")).toSvg(drawing);
  if (format === "eps") return (await import("./eps.ts")).toEps(drawing);
  return (await import("./raster.ts")).toPng(host, drawing);
}
