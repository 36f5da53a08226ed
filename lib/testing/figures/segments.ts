/** Straight segments, and finding the parts of one that no other comes near. */
import type { Work } from "../../data/work.ts";

/** A point is a segment whose ends are the same. */
export type Segment = readonly [x1: number, y1: number, x2: number, y2: number];

/** A stretch of a segment, as shares of the way from its start to its end. */
type Stretch = readonly [from: number, to: number];

/** Work on segments pauses after so many. */
export const SEGMENTS_AT_ONCE = 256;

const MOST_CELLS_ACROSS = 128;
/** In steps. */
const SMALLEST_CELL = 4;
/** A stretch that is a smaller share than this is only a rounding error. */
const NEGLIGIBLE = 1e-9;

export function lengthOf([x1, y1, x2, y2]: Segment): number {
  return Math.hypot(x2 - x1, y2 - y1);
}

export function partOf([x1, y1, x2, y2]: Segment, from: number, to: number): Segment {
  const [dx, dy] = [x2 - x1, y2 - y1];
  return [x1 + dx * from, y1 + dy * from, x1 + dx * to, y1 + dy * to];
}

/** The smallest box that holds them, as its diagonal. */
export function boundsOf(segments: Iterable<Segment>): Segment {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x1, y1, x2, y2] of segments) {
    left = Math.min(left, x1, x2);
    right = Math.max(right, x1, x2);
    bottom = Math.min(bottom, y1, y2);
    top = Math.max(top, y1, y2);
  }
  return left > right ? [0, 0, 0, 0] : [left, bottom, right, top];
}

/** The same for a segment whichever way it runs, to a thousandth of a step. */
export function keyOf(segment: Segment): string {
  const x1 = Math.round(segment[0] * 1000), y1 = Math.round(segment[1] * 1000);
  const x2 = Math.round(segment[2] * 1000), y2 = Math.round(segment[3] * 1000);
  return x1 < x2 || (x1 === x2 && y1 < y2) ? `${x1} ${y1} ${x2} ${y2}` : `${x2} ${y2} ${x1} ${y1}`;
}

/** The shares at which `start + share * change` lies between two values. */
function between(start: number, change: number, least: number, most: number): Stretch {
  if (Math.abs(change) < NEGLIGIBLE) return start >= least && start <= most ? [0, 1] : [1, 0];
  const [a, b] = [(least - start) / change, (most - start) / change];
  return a < b ? [a, b] : [b, a];
}

/**
 * The stretch of a segment's line that is within `reach` of another segment. That region is a
 * rectangle with a disc at each end. It is convex, so there is one stretch, which may be empty.
 */
function stretchNear(segment: Segment, other: Segment, reach: number): Stretch {
  const dx = segment[2] - segment[0], dy = segment[3] - segment[1];
  const squared = dx * dx + dy * dy;
  let from = Infinity, to = -Infinity;
  for (let end = 0; end < 4; end += 2) {
    const x = segment[0] - other[end], y = segment[1] - other[end + 1];
    const excess = x * x + y * y - reach * reach;
    if (squared < NEGLIGIBLE) {
      if (excess <= 0) return [0, 1];
      continue;
    }
    const middle = -(x * dx + y * dy) / squared;
    const half = Math.sqrt(middle * middle - excess / squared);
    if (half >= 0) [from, to] = [Math.min(from, middle - half), Math.max(to, middle + half)];
  }
  const length = lengthOf(other);
  if (length < NEGLIGIBLE) return [from, to];
  const ux = (other[2] - other[0]) / length, uy = (other[3] - other[1]) / length;
  const x = segment[0] - other[0], y = segment[1] - other[1];
  const along = between(x * ux + y * uy, dx * ux + dy * uy, 0, length);
  const across = between(x * uy - y * ux, dx * uy - dy * ux, -reach, reach);
  const enter = Math.max(along[0], across[0]), leave = Math.min(along[1], across[1]);
  return enter <= leave ? [Math.min(from, enter), Math.max(to, leave)] : [from, to];
}

function without(stretches: Stretch[], [from, to]: Stretch): Stretch[] {
  if (from > to || stretches.every(([start, end]) => to <= start || from >= end)) return stretches;
  return stretches
    .flatMap((
      [start, end],
    ): Stretch[] => [[start, Math.min(end, from)], [Math.max(start, to), end]])
    .filter(([start, end]) => end - start > NEGLIGIBLE);
}

/** All that lies within a distance of some segments. They are kept by the cells of a grid. */
export class Neighbourhood {
  readonly #reach: number;
  readonly #cellSize: number;
  readonly #cells = new Map<number, Segment[]>();

  private constructor(segments: readonly Segment[], reach: number) {
    const [left, bottom, right, top] = boundsOf(segments);
    const across = Math.min(Math.sqrt(segments.length) * 2, MOST_CELLS_ACROSS);
    this.#reach = reach;
    this.#cellSize = Math.max(
      4 * reach,
      SMALLEST_CELL,
      Math.hypot(right - left, top - bottom) / (across || 1),
    );
  }

  static *of(segments: readonly Segment[], reach: number): Work<Neighbourhood> {
    const near = new Neighbourhood(segments, reach);
    for (const [index, segment] of segments.entries()) {
      for (const key of near.#keysAlong(segment, reach)) {
        const cell = near.#cells.get(key);
        if (cell === undefined) near.#cells.set(key, [segment]);
        else cell.push(segment);
      }
      if (index % SEGMENTS_AT_ONCE === 0) yield;
    }
    return near;
  }

  /** The cells that come within `margin` of a segment, and a few more. */
  #keysAlong(segment: Segment, margin: number): Set<number> {
    const size = this.#cellSize;
    const keys = new Set<number>();
    const pieces = Math.ceil(lengthOf(segment) / size) || 1;
    for (let piece = 0; piece < pieces; piece++) {
      const [x1, y1, x2, y2] = partOf(segment, piece / pieces, (piece + 1) / pieces);
      const right = (Math.max(x1, x2) + margin) / size, top = (Math.max(y1, y2) + margin) / size;
      for (let x = Math.floor((Math.min(x1, x2) - margin) / size); x <= right; x++) {
        for (let y = Math.floor((Math.min(y1, y2) - margin) / size); y <= top; y++) {
          // Cells far apart may share a key, which costs only time.
          keys.add(x * 4096 + y);
        }
      }
    }
    return keys;
  }

  /** The parts of a segment that are outside. */
  outside(segment: Segment): Segment[] {
    let left: Stretch[] = [[0, 1]];
    for (const key of this.#keysAlong(segment, 0)) {
      for (const other of this.#cells.get(key) ?? []) {
        left = without(left, stretchNear(segment, other, this.#reach));
        if (left.length === 0) return [];
      }
    }
    return left.map(([from, to]) => partOf(segment, from, to));
  }
}

/** The parts of some segments that are further than `reach` from all the others. */
export function* apartFrom(
  segments: readonly Segment[],
  others: readonly Segment[],
  reach: number,
): Work<readonly Segment[]> {
  if (segments.length === 0 || others.length === 0) return segments;
  const near = yield* Neighbourhood.of(others, reach);
  const parts: Segment[] = [];
  for (const segment of segments) {
    for (const part of near.outside(segment)) parts.push(part);
    yield;
  }
  return parts;
}
