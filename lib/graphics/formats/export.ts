/** Image files. Each format's code is loaded on first use. */
import { concatenate, type Host } from "../../host/host.ts";
import type { Drawing, ReadonlyDrawing } from "../drawing.ts";
import { type DrawingWork, runToEnd } from "../work.ts";

export type ImageFormat = "svg" | "png" | "eps";

/** Makes one image file, from a drawing that may still be changing. */
export interface ImageWriter {
  /** It can be left off at any pause, and called again. */
  catchUp(drawing: ReadonlyDrawing): DrawingWork;
  /** The file's bytes, with as much of the drawing as has been caught up with. */
  finish(drawing: ReadonlyDrawing): DrawingWork<Uint8Array[]>;
}

export async function loadWriter(host: Host, format: ImageFormat): Promise<ImageWriter> {
  if (format === "png") return new (await import("./png.ts")).PngWriter(host);
  const { TextWriter } = await import("./text_writer.ts");
  const Format = format === "svg" ? (await import("./svg.ts")).Svg : (await import("./eps.ts")).Eps;
  return new TextWriter(() => new Format());
}

export function* writeImage(
  writer: ImageWriter,
  drawing: ReadonlyDrawing,
): DrawingWork<Uint8Array[]> {
  yield* writer.catchUp(drawing);
  return yield* writer.finish(drawing);
}

/** An image of the drawing as it is at the call. Rejects with the signal's reason. */
export async function exportDrawing(
  host: Host,
  drawing: Drawing,
  format: ImageFormat,
  signal?: AbortSignal,
): Promise<string | Uint8Array> {
  const snapshot = drawing.snapshot();
  const writer = await loadWriter(host, format);
  const bytes = concatenate(await runToEnd(host.clock, writeImage(writer, snapshot), signal));
  return format === "png" ? bytes : new TextDecoder().decode(bytes);
}
