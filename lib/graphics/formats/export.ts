/** Image files. Each format's code is loaded on first use. */
import { concatenate, type Host } from "../../host/host.ts";
import type { Drawing, Sheet } from "../drawing.ts";
import { complete, type DrawingWork } from "../work.ts";

export type ImageFormat = "svg" | "png" | "eps";

/** Makes one image file, from a drawing that may still be changing. */
export interface ImageWriter {
  /** It can be left off at any pause, and called again. */
  catchUp(sheet: Sheet): DrawingWork;
  /** The file's bytes, with as much of the drawing as has been caught up with. */
  finish(sheet: Sheet): DrawingWork<Uint8Array[]>;
}

export async function loadWriter(
  host: Host,
  { world }: Sheet,
  format: ImageFormat,
): Promise<ImageWriter> {
  if (format === "png") return new (await import("./png.ts")).PngWriter(host, world);
  const { TextWriter } = await import("./notation.ts");
  const Format = format === "svg" ? (await import("./svg.ts")).Svg : (await import("./eps.ts")).Eps;
  return new TextWriter(() => new Format());
}

export function* writeImage(writer: ImageWriter, sheet: Sheet): DrawingWork<Uint8Array[]> {
  yield* writer.catchUp(sheet);
  return yield* writer.finish(sheet);
}

/** An image of the drawing as it is at the call. Rejects with the signal's reason. */
export async function exportDrawing(
  host: Host,
  drawing: Drawing,
  format: ImageFormat,
  signal?: AbortSignal,
): Promise<string | Uint8Array> {
  const sheet = drawing.snapshot();
  const writer = await loadWriter(host, sheet, format);
  const bytes = concatenate(await complete(host.clock, writeImage(writer, sheet), signal));
  return format === "png" ? bytes : new TextDecoder().decode(bytes);
}
