/**
 * Whether two figures are the same: every part of each must be within a step of the other.
 *
 * Where another place or size is allowed, their outlines say what that is. They cannot say the
 * heading, since a face in a circle has the same outline every way up. So all headings are tried,
 * on a few points of each figure. The best is compared in full, and if that finds a difference, the
 * point joins the others, which rules out that heading and all those that are wrong in the same way.
 */
import { counted } from "../../data/errors.ts";
import type { Point } from "../../data/trigonometry.ts";
import type { Work } from "../../data/work.ts";
import type { Figure, Layer } from "./figure.ts";
import { outlineOf, placeFigure, placeSegment, type Placing } from "./placing.ts";
import { apartFrom, keyOf, lengthOf, Neighbourhood, partOf, type Segment } from "./segments.ts";

/** What may differ from the model. Without `place`, turning and scaling are about [0 0]. */
export interface Freedom {
  readonly place?: boolean;
  readonly heading?: boolean;
  readonly size?: boolean;
}

export interface Comparison {
  readonly model: Figure;
  /** The program's, laid over the model's as well as the freedom allows. */
  readonly drawn: Figure;
  readonly missing: Figure;
  readonly extra: Figure;
  /** Sentences that say how they differ. Undefined if they are the same. */
  readonly complaint: string | undefined;
}

/** In steps. */
const TOLERANCE = 1;
const PROBES_PER_LAYER = 16;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
const MOST_PROBES = 200;
const MOST_HEADINGS = 40_000;
const MOST_LABELS_NAMED = 3;

function reachBetween(one: Layer | undefined, other: Layer | undefined): number {
  return TOLERANCE + Math.max(one?.slack ?? 0, other?.slack ?? 0);
}

/** What stands for a layer in a figure. A flood stops at the strokes, and so short of sharp corners. */
function coverIn(figure: Figure, name: string): readonly Segment[] {
  const layer = figure.get(name);
  if (layer?.kind !== "fills") return layer?.segments ?? [];
  return [...figure.values()].flatMap(({ kind, segments }) => kind === "label" ? [] : segments);
}

/** The model's layers are compared with a whole class's. */
const KEYS = new WeakMap<Layer, ReadonlyMap<string, Segment>>();

function keysOf(layer: Layer | undefined): ReadonlyMap<string, Segment> {
  if (layer === undefined) return new Map();
  const keys = KEYS.get(layer) ?? new Map(layer.segments.map((one) => [keyOf(one), one]));
  KEYS.set(layer, keys);
  return keys;
}

/** The parts of a figure that another lacks. */
function* subtract(figure: Figure, other: Figure): Work<Figure> {
  const rest = new Map<string, Layer>();
  for (const [name, layer] of figure) {
    const others = coverIn(other, name);
    // Most right answers have the model's very strokes, however many cross each other.
    const [own, theirs] = [keysOf(layer), keysOf(other.get(name))];
    const unlike: Segment[] = [];
    own.forEach((segment, key) => theirs.has(key) || unlike.push(segment));
    const segments = yield* apartFrom(unlike, others, reachBetween(layer, other.get(name)));
    if (segments.length > 0) rest.set(name, { ...layer, segments });
    yield;
  }
  return rest;
}

function totalLength({ segments }: Layer): number {
  return segments.reduce((sum, segment) => sum + lengthOf(segment), 0);
}

function partsIn(figure: Figure): string {
  const layers = [...figure.values()];
  const parts = layers.filter(({ kind }) => kind !== "label").map((layer) => {
    const steps = Math.ceil(totalLength(layer));
    if (layer.kind === "fills") return "a filled area";
    return steps === 0 ? "a dot" : `about ${counted(steps, "step")} of line`;
  });
  const labels = layers.filter(({ kind }) => kind === "label");
  for (const { text = "" } of labels.slice(0, MOST_LABELS_NAMED)) {
    parts.push(`the label "${[...text].slice(0, 40).join("")}"`);
  }
  if (labels.length > MOST_LABELS_NAMED) parts.push("more labels");
  return new Intl.ListFormat("en-GB").format(parts);
}

function complaintOf(drawn: Figure, missing: Figure, extra: Figure): string | undefined {
  if (missing.size + extra.size === 0) return undefined;
  if (drawn.size === 0) return "It drew nothing.";
  return [
    ...missing.size > 0 ? [`The drawing lacks ${partsIn(missing)}.`] : [],
    ...extra.size > 0 ? [`It has ${partsIn(extra)} that the model does not.`] : [],
  ].join(" ");
}

function* overlay(model: Figure, drawn: Figure): Work<Comparison> {
  const [missing, extra] = [yield* subtract(model, drawn), yield* subtract(drawn, model)];
  return { model, drawn, missing, extra, complaint: complaintOf(drawn, missing, extra) };
}

function badness({ missing, extra }: Comparison): number {
  return [...missing.values(), ...extra.values()]
    .reduce((sum, layer) => sum + 1 + totalLength(layer) / (layer.kind === "fills" ? 100 : 1), 0);
}

/** A point of one figure, and all that is near the other. `sense` is which way it is to be turned. */
interface HeadingProbe {
  readonly point: Segment;
  readonly near: Neighbourhood;
  readonly sense: 1 | -1;
}

/** Finds the headings at which one figure may lie on another, which is already in its place. */
class HeadingSearch {
  readonly #pivot: Point;
  readonly #probes: HeadingProbe[] = [];
  /** By heading, how many probes miss. */
  readonly #misses: Uint16Array;

  constructor(pivot: Point, radius: number) {
    this.#pivot = pivot;
    // From one to the next, no point moves more than half the tolerance. Whole degrees are included.
    const degrees = Math.ceil(2 * Math.PI * radius / (TOLERANCE / 2) / 360) || 1;
    this.#misses = new Uint16Array(Math.min(360 * degrees, MOST_HEADINGS));
  }

  get isExhausted(): boolean {
    return !this.#misses.includes(0) || this.#probes.length >= MOST_PROBES;
  }

  turning(angle: number): Placing {
    return { from: this.#pivot, to: this.#pivot, scale: 1, angle };
  }

  #angleOf(index: number): number {
    return 2 * Math.PI * index / this.#misses.length;
  }

  *add(probe: HeadingProbe): Work<void> {
    this.#probes.push(probe);
    for (let index = 0; index < this.#misses.length; index++) {
      const point = placeSegment(this.turning(this.#angleOf(index) * probe.sense), probe.point);
      if (probe.near.outside(point).length > 0) this.#misses[index]++;
    }
    yield;
  }

  /** The middle of the first run of headings with the fewest misses. */
  get best(): number {
    const misses = this.#misses;
    const least = misses.reduce((least, count) => Math.min(least, count));
    let [first, last] = [misses.indexOf(least), misses.indexOf(least)];
    while (last - first < misses.length && misses[(last + 1) % misses.length] === least) last++;
    while (last - first < misses.length && misses.at(first - 1) === least) first--;
    return this.#angleOf((first + last) >> 1);
  }
}

/** A figure may have thousands of labels, and a few are enough to probe with. */
function firstLayers(figure: Figure): [string, Layer][] {
  return [...figure].slice(0, 3);
}

function middleOf(segment: Segment): Segment {
  return partOf(segment, 0.5, 0.5);
}

/** `drawn` has its place and size already. Gives a match, or else the nearest thing found. */
function* overlayTurned(model: Figure, drawn: Figure, pivot: Point): Work<Comparison> {
  const radius = outlineOf(model).corners
    .reduce((most, corner) => Math.max(most, lengthOf([...pivot, ...corner])), 0);
  const search = new HeadingSearch(pivot, radius);
  const nears = new Map<string, Neighbourhood>();
  function* probe(name: string, point: Segment, sense: 1 | -1): Work<void> {
    const [other, key] = [sense > 0 ? model : drawn, `${sense} ${name}`];
    const reach = reachBetween(model.get(name), drawn.get(name));
    const near = nears.get(key) ?? (yield* Neighbourhood.of(coverIn(other, name), reach));
    nears.set(key, near);
    yield* search.add({ point, near, sense });
  }
  for (const [name, { segments }] of firstLayers(model)) {
    for (let count = 0; count < PROBES_PER_LAYER; count++) {
      // Uneven shares keep a symmetrical figure from fitting at a wrong heading.
      const share = (count + 1) * GOLDEN_RATIO % 1;
      const segment = segments[Math.floor(count * segments.length / PROBES_PER_LAYER)];
      yield* probe(name, partOf(segment, share, share), -1);
    }
  }
  let nearest: Comparison | undefined;
  do {
    const angle = search.best;
    const found = yield* overlay(model, placeFigure(search.turning(angle), drawn));
    if (nearest === undefined || badness(found) < badness(nearest)) nearest = found;
    if (found.complaint === undefined) break;
    for (const [name, { segments }] of firstLayers(found.missing)) {
      yield* probe(name, middleOf(segments[0]), -1);
    }
    for (const [name, { segments }] of firstLayers(found.extra)) {
      yield* probe(name, placeSegment(search.turning(-angle), middleOf(segments[0])), 1);
    }
  } while (!search.isExhausted);
  return nearest;
}

export function* compareFigures(model: Figure, drawn: Figure, freedom: Freedom): Work<Comparison> {
  const plain = yield* overlay(model, drawn);
  const isFree = freedom.place || freedom.heading || freedom.size;
  if (plain.complaint === undefined || !isFree || model.size === 0 || drawn.size === 0) {
    return plain;
  }
  const [wanted, own] = [outlineOf(model), outlineOf(drawn)];
  const home: Point = [0, 0];
  const [from, to] = freedom.place ? [own.middle, wanted.middle] : [home, home];
  const canScale = freedom.size && Math.min(wanted.length, own.length) > TOLERANCE;
  const scale = canScale ? wanted.length / own.length : 1;
  const placed = placeFigure({ from, to, scale, angle: 0 }, drawn);
  const found = [plain, yield* overlay(model, placed)];
  if (freedom.heading && found[1].complaint !== undefined) {
    found.push(yield* overlayTurned(model, placed, to));
  }
  return found.reduce((best, one) => badness(one) < badness(best) ? one : best);
}
