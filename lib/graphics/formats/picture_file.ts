/** SAVEPICT's format, which docs/turtle.md describes. Every later release must read version 1. */
import { JSONParser, TokenType } from "npm:@streamparser/json@0.0.26";
import {
  type Color,
  FIRST_SETTABLE_COLOR,
  PALETTE_SIZE,
  type Percentages,
} from "../../data/color.ts";
import { outOfSpace } from "../../data/limits.ts";
import { SLOT_BYTES } from "../../data/work.ts";
import {
  Drawing,
  type Font,
  type Label,
  LONGEST_LABEL,
  type Mark,
  MOST_DASHES,
  type Paint,
  type Pen,
  type ReadonlyDrawing,
} from "../drawing.ts";
import { inBatches, TextChunks } from "./text_writer.ts";
import { UnreadableImage } from "./unreadable.ts";
import type { DrawingWork } from "../work.ts";
import { DEFAULT_WORLD, isWorld, type World } from "../world.ts";

const FORMAT = "parley-picture";
const VERSION = 1;
const BYTES_PER_PAUSE = 1 << 16;
const NUMBERS_PER_PAUSE = 100_000;
/** Little enough that a mark counts for no more in a file than in a drawing. */
const BYTES_PER_CONTAINER = 32;
const DEEPEST = 100;

type Slots = readonly (readonly [number, Percentages])[];

export interface SavedPicture {
  readonly drawing: Drawing;
  readonly palette: Slots;
  readonly world: World | undefined;
}

function* serialize(mark: Mark): Iterable<string> {
  if (mark.kind === "label") return yield JSON.stringify(mark);
  const [key, numbers] = mark.kind === "region" ? ["runs", mark.runs] : ["points", mark.points];
  yield `${JSON.stringify({ ...mark, [key]: undefined }).slice(0, -1)},"${key}":[`;
  yield* inBatches(numbers, 1, (index) => `${index > 0 ? "," : ""}${numbers[index]}`);
  yield "]}";
}

export function* writePicture(drawing: ReadonlyDrawing, palette: Slots): DrawingWork<Uint8Array[]> {
  const text = new TextChunks();
  let separator = "";
  for (const mark of drawing.marks) {
    for (const part of serialize(mark)) {
      if (text.add(separator + part)) yield;
      separator = "";
    }
    separator = ",";
  }
  const background = {
    number: drawing.background.number,
    percentages: drawing.background.percentages,
  };
  const world = drawing.world === DEFAULT_WORLD ? undefined : drawing.world;
  const head = JSON.stringify({ format: FORMAT, version: VERSION, world, background, palette });
  return text.between(`${head.slice(0, -1)},"marks":[`, "]}\n");
}

function check(passes: boolean, what: string): asserts passes {
  if (!passes) throw new UnreadableImage(`it is damaged (${what} is not valid)`);
}

function fields(value: unknown, what: string): Record<string, unknown> {
  check(typeof value === "object" && value !== null, what);
  return value as Record<string, unknown>;
}

function numberIn(value: unknown, what: string, least = -1e9, most = 1e9): number {
  check(typeof value === "number" && value >= least && value <= most, what);
  return value;
}

function arrayOf(value: unknown, what: string, most: number): unknown[] {
  check(Array.isArray(value) && value.length <= most, what);
  return value;
}

function* readNumbers(value: unknown, what: string, groupsOf: number): DrawingWork<number[]> {
  check(Array.isArray(value) && value.length % groupsOf === 0, what);
  for (let index = 0; index < value.length; index++) {
    numberIn(value[index], "a coordinate");
    if ((index + 1) % NUMBERS_PER_PAUSE === 0) yield;
  }
  return value;
}

function readPaint(value: unknown): Paint {
  check(typeof value === "string" && /^#[0-9a-f]{6}$/.test(value), "a colour");
  return value;
}

function readPercentages(value: unknown): Percentages {
  const shares = arrayOf(value, "a colour", 3);
  const share = (index: number): number => numberIn(shares[index], "a colour", 0, 100);
  return [share(0), share(1), share(2)];
}

function readSlot(value: unknown, least: number): number {
  check(Number.isInteger(value), "a colour number");
  return numberIn(value, "a colour number", least, PALETTE_SIZE - 1);
}

function readBackground(value: unknown): Color {
  const { number, percentages } = fields(value, "the background");
  return {
    number: number === undefined ? undefined : readSlot(number, 0),
    percentages: readPercentages(percentages),
  };
}

function readWorld(value: unknown): World {
  const { width, height } = fields(value, "the world");
  const world = { width: numberIn(width, "the world"), height: numberIn(height, "the world") };
  check(isWorld(world), "the world");
  return world;
}

function readPen(value: unknown): Pen {
  const { paint, width, mode, dashes } = fields(value, "a pen");
  check(mode === "paint" || mode === "erase" || mode === "reverse", "a pen mode");
  check(Array.isArray(dashes), "a pen pattern");
  return {
    paint: readPaint(paint),
    width: numberIn(width, "a pen size", 0),
    mode,
    dashes: dashes.slice(0, MOST_DASHES).map((length) => numberIn(length, "a pen pattern", 0)),
  };
}

function readText(value: unknown, what: string): string {
  check(typeof value === "string", what);
  return value.slice(0, 2 * LONGEST_LABEL).toWellFormed();
}

function readFont(value: unknown): Font {
  const { family, isBold, isItalic, stretch } = fields(value, "a font");
  check(typeof isBold === "boolean" && typeof isItalic === "boolean", "a font");
  return {
    family: readText(family, "a font"),
    isBold,
    isItalic,
    ...stretch === undefined ? {} : { stretch: numberIn(stretch, "a font", 0) },
  };
}

function readLabel({ paint, x, y, height, text, angle, font }: Record<string, unknown>): Label {
  return {
    kind: "label",
    paint: readPaint(paint),
    x: numberIn(x, "a coordinate"),
    y: numberIn(y, "a coordinate"),
    height: numberIn(height, "a label", 0),
    text: readText(text, "a label"),
    ...angle === undefined ? {} : { angle: numberIn(angle, "a label") },
    ...font === undefined ? {} : { font: readFont(font) },
  };
}

function* readMark(value: unknown): DrawingWork<Mark> {
  const mark = fields(value, "a mark");
  const { kind, pen, paint, runs, rule } = mark;
  if (kind === "label") return readLabel(mark);
  if (kind === "region") {
    return { kind, paint: readPaint(paint), runs: yield* readNumbers(runs, "a region", 3) };
  }
  check(kind === "line" || kind === "polygon", "a mark");
  const points = yield* readNumbers(mark.points, "a list of points", 2);
  check(points.length > 0, "a list of points");
  if (kind === "line") return { kind, pen: readPen(pen), points };
  check(rule === undefined || rule === "nonzero", "a polygon's rule");
  return { kind, paint: readPaint(paint), points, ...rule && { rule } };
}

/** `JSON.parse` could be neither interrupted nor kept within the memory limit. */
function* parse(texts: Iterable<string>, mostBytes: number): DrawingWork<unknown> {
  const parser = new JSONParser({ paths: ["$"] });
  let parsed: unknown;
  let [isOurs, bytes, depth, tokenLength] = [false, 0, 0, 0];
  parser.onValue = ({ value }) => parsed = value;
  parser.onToken = ({ token }) => {
    const opens = token === TokenType.LEFT_BRACKET || token === TokenType.LEFT_BRACE;
    if (token === TokenType.RIGHT_BRACKET || token === TokenType.RIGHT_BRACE) depth--;
    if (opens) depth++;
    bytes += opens ? BYTES_PER_CONTAINER : token === TokenType.COMMA ? SLOT_BYTES : 0;
    tokenLength = 0;
  };
  for (const text of texts) {
    if (depth > DEEPEST) break;
    if (bytes + tokenLength * SLOT_BYTES > mostBytes) throw outOfSpace("The picture is too big.");
    tokenLength += text.length;
    isOurs ||= text.includes(FORMAT);
    try {
      parser.write(text);
    } catch {
      parsed = undefined;
      break;
    }
    yield;
  }
  if (parsed === undefined && isOurs) throw new UnreadableImage("it is damaged or cut short");
  return parsed;
}

/** Takes the file's text in pieces of moderate length. */
export function* readPicture(
  texts: Iterable<string>,
  mostBytes: number,
): DrawingWork<SavedPicture> {
  const parsed = yield* parse(texts, mostBytes);
  const { format, version, world, background, palette, marks } = fields(Object(parsed), "the file");
  if (format !== FORMAT) throw new UnreadableImage("it was not written by Parley's SAVEPICT");
  if (numberIn(version, "the version", 1) > VERSION) {
    throw new UnreadableImage(`it has format version ${version}, which needs a newer Parley`);
  }
  const drawing = new Drawing();
  drawing.background = readBackground(background);
  const slots = arrayOf(palette, "the palette", PALETTE_SIZE).map((entry) => {
    const [slot, color] = arrayOf(entry, "the palette", 2);
    return [readSlot(slot, FIRST_SETTABLE_COLOR), readPercentages(color)] as const;
  });
  let checked = 0;
  for (const mark of arrayOf(marks, "the list of marks", Infinity)) {
    drawing.add(yield* readMark(mark));
    if (drawing.bytes - checked < BYTES_PER_PAUSE) continue;
    checked = drawing.bytes;
    yield;
  }
  return { drawing, palette: slots, world: world === undefined ? world : readWorld(world) };
}
