import { Palette } from "../../lib/data/color.ts";
import { Fault } from "../../lib/data/errors.ts";
import type { Value } from "../../lib/data/values.ts";
import { type ImageFormat, loadWriter, writeImage } from "../../lib/graphics/formats/export.ts";
import { UnreadableImage } from "../../lib/graphics/formats/unreadable.ts";
import { active, Turtle } from "../../lib/graphics/turtle.ts";
import { runOnMachine } from "../../lib/graphics/work.ts";
import type { RandomAccessFile } from "../../lib/host/host.ts";
import { naming, openWhole, writeFile } from "../../lib/io/channels.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import { type Caller, until } from "../../lib/machine/evaluating/routines.ts";
import { detect } from "../../lib/streams/encoding.ts";
import { type Family, LIBRARY, routine, type RoutineBody } from "../declare.ts";
import { toFileName } from "../files.ts";
import { resizeWorld } from "./turtle.ts";

const BYTES_AT_ONCE = 1 << 16;

function exporter(format: ImageFormat): RoutineBody {
  return function* ({ m }, file): Routine {
    const name = toFileName(file);
    const snapshot = m.state(Turtle).drawing.snapshot();
    const writer = yield* until(m, loadWriter(m.host, format));
    yield* writeFile(
      m,
      m.streams.pathOf(name),
      name,
      yield* runOnMachine(m, writeImage(writer, snapshot)),
    );
  };
}

function* savePicture({ m }: Caller, file: Value): Routine {
  const name = toFileName(file);
  const { writePicture } = yield* until(m, import("../../lib/graphics/formats/picture_file.ts"));
  const writing = writePicture(m.state(Turtle).drawing.snapshot(), [...m.state(Palette).changed]);
  yield* writeFile(m, m.streams.pathOf(name), name, yield* runOnMachine(m, writing));
}

function* textOf(file: RandomAccessFile, name: string): Iterable<string> {
  const buffer = new Uint8Array(BYTES_AT_ONCE);
  let decoder: TextDecoder | undefined;
  for (let position = 0;;) {
    const bytes = buffer.subarray(0, naming(name, () => file.read(buffer, position)));
    if (bytes.length === 0) return;
    position += bytes.length;
    decoder ??= new TextDecoder(detect(bytes, bytes.length < buffer.length)?.encoding);
    yield decoder.decode(bytes, { stream: true });
  }
}

function* loadPicture({ m }: Caller, file: Value): Routine {
  const name = toFileName(file);
  const { readPicture } = yield* until(m, import("../../lib/graphics/formats/picture_file.ts"));
  const opened = openWhole(m, m.streams.pathOf(name), name);
  try {
    const reading = readPicture(textOf(opened, name), m.limits.memory);
    const { drawing, palette, world } = yield* runOnMachine(m, reading);
    if (world !== undefined) resizeWorld(m, world);
    active(m).drawing.replace(drawing);
    const { changed } = m.state(Palette);
    changed.clear();
    for (const [number, percentages] of palette) changed.set(number, percentages);
  } catch (error) {
    if (!(error instanceof UnreadableImage)) throw error;
    throw new Fault(18, `I can't load the picture ${name}: ${error.message}`);
  } finally {
    opened.close();
  }
}

export const pictures: Family = {
  title: "Picture files",
  primitives: [
    routine(
      "savepict",
      "file",
      `Saves the drawing, its world and the palette, for LOADPICT.
      ? forward 50 savepict "line.pict show filep "line.pict
      true`,
      savePicture,
      { gives: "nothing" },
    ),
    routine(
      "loadpict",
      "file",
      `Replaces the drawing, its world and the palette with those that SAVEPICT saved.
      ? setpalette 20 [100 50 0] savepict "mine.pict
      ? setpalette 20 [0 0 0] loadpict "mine.pict show palette 20
      [100 50 0]`,
      loadPicture,
      { gives: "nothing" },
    ),
    routine(
      "svgpict",
      "file",
      `Writes the drawing as an SVG image.
      ? forward 50 svgpict "line.svg show filep "line.svg
      true`,
      exporter("svg"),
      { ...LIBRARY, gives: "nothing" },
    ),
    routine(
      "pngpict",
      "file",
      `Writes the drawing as a PNG image.
      ? forward 50 pngpict "line.png show filep "line.png
      true`,
      exporter("png"),
      { ...LIBRARY, gives: "nothing" },
    ),
    routine(
      "epspict",
      "file",
      `Writes the drawing as Encapsulated PostScript, without PENREVERSE's lines.
      ? forward 50 epspict "line.eps show filep "line.eps
      true`,
      exporter("eps"),
      { gives: "nothing" },
    ),
  ],
};
