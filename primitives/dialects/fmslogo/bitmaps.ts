/** FMSLogo's bitmaps. The turtle stands at the bottom left of each. */
import { badInput, Fault } from "../../../lib/data/errors.ts";
import { toBoolean, toInteger, toNumber, toNumbers } from "../../../lib/data/inputs.ts";
import { listOf, type Value } from "../../../lib/data/values.ts";
import { UnreadableImage } from "../../../lib/graphics/formats/unreadable.ts";
import { type Bitmap, bitmapOf, copyOf, mostPixels, paste } from "../../../lib/graphics/bitmaps.ts";
import { OPAQUE, pixelOf } from "../../../lib/graphics/raster/canvas.ts";
import { paintOf } from "../../../lib/graphics/drawing.ts";
import { readBack } from "../../../lib/graphics/flood.ts";
import { active, Turtle } from "../../../lib/graphics/turtle.ts";
import { runOnMachine } from "../../../lib/graphics/work.ts";
import { readFile, writeFile } from "../../../lib/io/channels.ts";
import type { Routine } from "../../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../../lib/machine/machine.ts";
import { type Caller, until } from "../../../lib/machine/evaluating/routines.ts";
import { command, type Family, LIBRARY, operation, type Primitive } from "../../declare.ts";
import { routine, type RoutineBody } from "../../declare.ts";
import { toFileName } from "../../files.ts";
import { Clipboard, toBitmapSize, turtlePixel } from "../clipboard.ts";

const MOST_BITMAPS = 1024;
const LONGEST_GIF_SIDE = 0xffff;

/** How a pasted pixel is combined with the one under it, for modes 1 to 9. */
const MODES: readonly ((over: number, under: number) => number)[] = [
  (over) => over,
  (over, under) => over | under,
  (over, under) => over & under,
  (over, under) => over ^ under,
  (over, under) => over & ~under,
  (over) => ~over,
  (over, under) => ~(over | under),
  (over, under) => ~over | under,
  (_, under) => ~under,
];

class BitmapSettings {
  mode = 1;
  area: readonly number[] | undefined;
}

/** What BITSAVE and GIFSAVE save: left, bottom, right and top. At first it is the whole world. */
function activeArea(m: Machine): readonly number[] {
  const { width, height } = m.state(Turtle).drawing.world;
  const [left, top] = [-(width >> 1), height >> 1];
  return m.state(BitmapSettings).area ?? [left, top - height, left + width, top];
}

function toIntegerUpTo(value: Value, least: number, most: number): number {
  if (toInteger(value, least) > most) throw badInput(value);
  return toInteger(value);
}

function backgroundOf(m: Machine): number {
  return pixelOf(paintOf(m.state(Turtle).drawing.background));
}

function topLeft(m: Machine, height: number): [number, number] {
  const [x, y] = turtlePixel(m);
  return [x, y + height - 1];
}

function* copy(m: Machine, corner: [number, number], size: [number, number]): Routine<Bitmap> {
  m.fuel -= m.scheduler.budget;
  return copyOf(yield* readBack(m), corner, size, backgroundOf(m));
}

function* put(m: Machine, bitmap: Bitmap): Routine<void> {
  yield* runOnMachine(m, paste(active(m), bitmap, ...topLeft(m, bitmap.height)));
  active(m);
}

function* keepCopy({ m }: Caller, width: Value, height: Value): Routine {
  const size = toBitmapSize(m, width, height);
  m.state(Clipboard).keep(yield* copy(m, topLeft(m, size[1]), size));
}

function* cut(caller: Caller, width: Value, height: Value): Routine {
  yield* keepCopy(caller, width, height);
  const [{ m }, bitmap] = [caller, held(caller.m)];
  yield* put(m, { ...bitmap, pixels: bitmap.pixels.slice().fill(backgroundOf(m)) });
}

function held(m: Machine, index = m.state(Clipboard).index): Bitmap {
  const bitmap = m.state(Clipboard).bitmaps.get(index);
  if (bitmap === undefined) throw new Fault(4, `There is no bitmap at index ${index}`);
  m.fuel -= m.scheduler.budget;
  return bitmap;
}

/** `under`, with `over` laid on it in the current mode, its top left at a column and row. */
function combined(m: Machine, under: Bitmap, over: Bitmap, left: number, top: number): Bitmap {
  const combine = MODES[m.state(BitmapSettings).mode - 1];
  return bitmapOf(under.width, under.height, (column, row) => {
    const [x, y, old] = [column - left, row - top, under.pixels[row * under.width + column]];
    const isCovered = x >= 0 && x < over.width && y >= 0 && y < over.height;
    return isCovered ? OPAQUE | combine(over.pixels[y * over.width + x], old) : old;
  });
}

function* pasteHeld({ m }: Caller): Routine {
  const bitmap = held(m);
  if (m.state(BitmapSettings).mode === 1) return yield* put(m, bitmap);
  const under = yield* copy(m, topLeft(m, bitmap.height), [bitmap.width, bitmap.height]);
  yield* put(m, combined(m, under, bitmap, 0, 0));
}

function pasteToIndex(m: Machine, number: Value, x: Value, y: Value): void {
  const index = toIntegerUpTo(number, 0, MOST_BITMAPS - 1);
  const [over, under] = [held(m), held(m, index)];
  const [left, top] = [
    Math.round(toNumber(x)),
    under.height - over.height - Math.round(toNumber(y)),
  ];
  m.state(Clipboard).bitmaps.set(index, combined(m, under, over, left, top));
}

function fit(m: Machine, newWidth: Value, newHeight: Value): void {
  const [[across, up], { width, height, pixels }] = [toBitmapSize(m, newWidth, newHeight), held(m)];
  m.state(Clipboard).keep(
    bitmapOf(across, up, (column, row) =>
      pixels[
        Math.floor((row + 0.5) * height / up) * width + Math.floor((column + 0.5) * width / across)
      ]),
  );
}

function setArea(m: Machine, area: Value): void {
  const [left, bottom, right, top] = toNumbers(area, 4).map(Math.round);
  if (left >= right || bottom >= top) throw badInput(area);
  m.state(BitmapSettings).area = [left, bottom, right, top];
}

function* copyActiveArea(m: Machine): Routine<Bitmap> {
  const [left, bottom, right, top] = activeArea(m);
  return yield* copy(m, [left, top], toBitmapSize(m, right - left, top - bottom));
}

/** The code for each format is loaded on first use. */
const bmp = () => import("../../../lib/graphics/formats/bmp.ts");
const gif = () => import("../../../lib/graphics/formats/gif.ts");

function decoding<Result>(name: string, decode: () => Result): Result {
  try {
    return decode();
  } catch (error) {
    if (!(error instanceof UnreadableImage)) throw error;
    throw new Fault(18, `I can't load the bitmap ${name}: ${error.message}`);
  }
}

function* load(m: Machine, file: Value, kind: "BMP" | "GIF"): Routine<Bitmap> {
  const name = toFileName(file);
  const bytes = readFile(m, m.streams.pathOf(name), name);
  const decode = kind === "BMP"
    ? (yield* until(m, bmp())).fromBmp
    : (yield* until(m, gif())).fromGif;
  return decoding(name, () => decode(bytes, mostPixels(m.state(Turtle))));
}

/** A command that may have to wait for the drawing to be rendered. */
function action(name: string, inputs: string, help: string, run: RoutineBody): Primitive {
  return routine(name, inputs, help, run, { ...LIBRARY, gives: "nothing" });
}

function loaders(loadName: string, sizeName: string, kind: "BMP" | "GIF"): Primitive[] {
  function* draw({ m }: Caller, file: Value): Routine {
    yield* put(m, yield* load(m, file, kind));
  }
  function* measure({ m }: Caller, file: Value): Routine {
    const { width, height } = yield* load(m, file, kind);
    return listOf([width, height]);
  }
  const sizeHelp = `Outputs a ${kind} file's size, as [width height].`;
  return [
    action(loadName, "file", `Puts a ${kind} file's picture on the drawing.`, draw),
    routine(sizeName, "file", sizeHelp, measure, { ...LIBRARY, gives: "value" }),
  ];
}

function* saveBmp({ m }: Caller, file: Value): Routine {
  const [name, bitmap] = [toFileName(file), yield* copyActiveArea(m)];
  const { toBmp } = yield* until(m, bmp());
  yield* writeFile(m, m.streams.pathOf(name), name, toBmp(bitmap));
}

function* saveGif(
  { m }: Caller,
  file: Value,
  delay: Value = 0,
  appends: Value = "false",
  loop: Value = -1,
  _depth?: Value,
  transparent?: Value,
): Routine {
  if (transparent !== undefined) throw badInput(transparent, "Parley has no see-through colours.");
  const name = toFileName(file);
  const path = m.streams.pathOf(name);
  const repeats = toIntegerUpTo(loop, -1, 0xffff);
  const options = {
    delay: Math.max(toIntegerUpTo(delay, -1, 0xffff), 0),
    loop: repeats < 0 ? undefined : repeats,
    after: toBoolean(appends) && m.host.files.isReadable(path)
      ? readFile(m, path, name)
      : undefined,
  };
  const bitmap = yield* copyActiveArea(m);
  if (Math.max(bitmap.width, bitmap.height) > LONGEST_GIF_SIDE) {
    throw badInput(listOf(activeArea(m)), `A GIF's sides are at most ${LONGEST_GIF_SIDE} pixels.`);
  }
  const { toGif } = yield* until(m, gif());
  yield* writeFile(m, path, name, decoding(name, () => toGif(bitmap, options)));
}

export const bitmaps: Family = {
  title: "FMSLogo's bitmaps",
  primitives: [
    action("bitcopy", "width height", "Copies part of the drawing.", keepCopy),
    action("bitcut", "width height", "Copies part of the drawing, and erases it.", cut),
    action("bitpaste", "", "Pastes the bitmap into the drawing.", pasteHeld),
    command(
      "bitpastetoindex",
      "index x y",
      "Pastes the bitmap into another.",
      pasteToIndex,
      LIBRARY,
    ),
    command("bitfit", "width height", "Stretches the bitmap to a size.", fit, LIBRARY),
    operation("bitsize", "", "Outputs the bitmap's size, as [width height].", (m) => {
      const { width = 0, height = 0 } = m.state(Clipboard).bitmap ?? {};
      return listOf([width, height]);
    }, LIBRARY),
    command("setbitindex", "index", "Chooses which bitmap the others work on.", (m, index) => {
      m.state(Clipboard).index = toIntegerUpTo(index, 0, MOST_BITMAPS - 1);
    }, LIBRARY),
    operation(
      "bitindex",
      "",
      "Outputs the chosen bitmap's number.",
      (m) => m.state(Clipboard).index,
      LIBRARY,
    ),
    command(
      "setbitmode",
      "mode",
      "Chooses how to paste: 1 covers, 2 is OR, 3 AND, 4 XOR, and 5 to 9 also invert.",
      (m, mode) => void (m.state(BitmapSettings).mode = toIntegerUpTo(mode, 1, MODES.length)),
      LIBRARY,
    ),
    operation(
      "bitmode",
      "",
      "Outputs the mode of pasting.",
      (m) => m.state(BitmapSettings).mode,
      LIBRARY,
    ),
    command(
      "setactivearea",
      "area",
      "Makes BITSAVE and GIFSAVE save only [left bottom right top].",
      setArea,
      LIBRARY,
    ),
    operation("activearea", "", "Outputs the area to save.", (m) => listOf(activeArea(m)), LIBRARY),
    action("bitsave", "file depth?", "Writes the drawing as a BMP file, in full colour.", saveBmp),
    action(
      "gifsave",
      "file delay? append? loop? depth? transparent?",
      "Writes the drawing as a GIF file, or appends it as a frame.",
      saveGif,
    ),
    ...loaders("bitload", "bitloadsize", "BMP"),
    ...loaders("gifload", "gifsize", "GIF"),
  ],
};
