/**
 * Straight lines on a canvas, in pixels. Each segment is drawn by itself, in a time that depends
 * only on the pixels it covers. A general renderer strokes a path by merging all its outlines, which
 * a turtle's heavily overlapping paths make very slow.
 *
 * Where segments meet, a smoothed edge must not be inked twice, or a curve of tiny steps would come
 * out jagged. So a segment leaves out what the one before it has covered.
 */
import { type Canvas, mix } from "./canvas.ts";

/** Up to this width, the shape of a line's ends does not show. */
const WIDEST_THIN_LINE = 1.5;
/** Beyond this width, filling whole rows is quicker. */
const WIDEST_SWEPT_LINE = 30;

function clampShare(share: number): number {
  return share < 0 ? 0 : share > 1 ? 1 : share;
}

/** A segment with a width, and round or flat ends. */
class ThickSegment {
  readonly length: number;
  /** The direction, as a vector of length 1. */
  readonly dx: number;
  readonly dy: number;
  /** What {@link cut} found. */
  left = 0;
  right = 0;

  constructor(
    readonly x1: number,
    readonly y1: number,
    readonly x2: number,
    readonly y2: number,
    readonly radius: number,
    readonly isRound: boolean,
  ) {
    const length = this.length = Math.sqrt((x2 - x1) ** 2 + (y2 - y1) ** 2);
    this.dx = length > 0 ? (x2 - x1) / length : 1;
    this.dy = length > 0 ? (y2 - y1) / length : 0;
  }

  /** How much it covers of the pixel whose middle is at a point. */
  shareAt(x: number, y: number): number {
    const along = (x - this.x1) * this.dx + (y - this.y1) * this.dy;
    const across = (y - this.y1) * this.dx - (x - this.x1) * this.dy;
    if (!this.isRound) {
      return clampShare(this.radius + 0.5 - Math.abs(across)) *
        clampShare(Math.min(along + 0.5, this.length) - Math.max(along - 0.5, 0));
    }
    const beyond = along < 0 ? along : Math.max(along - this.length, 0);
    const distance = beyond === 0 ? Math.abs(across) : Math.sqrt(beyond * beyond + across * across);
    return clampShare(this.radius + 0.5 - distance);
  }

  /** Finds where a row enters and leaves the segment, grown all round by a margin. */
  cut(y: number, margin: number): void {
    const radius = this.radius + margin;
    const overhang = this.isRound ? 0 : margin;
    const [along, across] = [(y - this.y1) * this.dy, (y - this.y1) * this.dx];
    this.left = -Infinity;
    this.right = Infinity;
    this.#narrow(this.dx, -overhang - along, this.length + overhang - along);
    this.#narrow(this.dy, across - radius, across + radius);
    if (this.left > this.right) {
      this.left = Infinity;
      this.right = -Infinity;
    }
    if (!this.isRound) return;
    this.#widen(this.x1, radius * radius - (y - this.y1) ** 2);
    this.#widen(this.x2, radius * radius - (y - this.y2) ** 2);
  }

  /** Keeps the part of the row where `factor * (x - x1)` is from `least` to `most`. */
  #narrow(factor: number, least: number, most: number): void {
    if (factor !== 0) {
      this.left = Math.max(this.left, this.x1 + (factor > 0 ? least : most) / factor);
      this.right = Math.min(this.right, this.x1 + (factor > 0 ? most : least) / factor);
    } else if (least > 0 || most < 0) this.right = -Infinity;
  }

  #widen(middle: number, squaredReach: number): void {
    if (squaredReach < 0) return;
    const reach = Math.sqrt(squaredReach);
    this.left = Math.min(this.left, middle - reach);
    this.right = Math.max(this.right, middle + reach);
  }
}

/** A segment, seen along the axis that it mostly follows, called u. The other axis is v. */
class MajorAxisLine {
  readonly isSteep: boolean;
  /** The range of u. */
  readonly low: number;
  readonly high: number;
  readonly slope: number;
  /** The v at `low`. */
  readonly start: number;

  constructor(x1: number, y1: number, x2: number, y2: number) {
    const isSteep = this.isSteep = Math.abs(y2 - y1) > Math.abs(x2 - x1);
    const u1 = isSteep ? y1 : x1, u2 = isSteep ? y2 : x2;
    const v1 = isSteep ? x1 : y1, v2 = isSteep ? x2 : y2;
    this.low = Math.min(u1, u2);
    this.high = Math.max(u1, u2);
    this.slope = u1 === u2 ? 0 : (v2 - v1) / (u2 - u1);
    this.start = u1 < u2 ? v1 : v2;
  }

  at(u: number): number {
    return this.start + (u - this.low) * this.slope;
  }

  /** How far a line of some radius reaches along v. */
  reach(radius: number): number {
    return radius * Math.sqrt(1 + this.slope * this.slope);
  }

  /**
   * Inks to a `reach` on both sides, for each whole u from `first` to `last`. This is where a large
   * drawing's time goes, so it works in integers, in which a pixel is 1 << 16.
   */
  sweep(canvas: Canvas, first: number, last: number, reach: number): void {
    const { pixels, ink, width, height, isCrisp, isReversing } = canvas;
    const uStride = this.isSteep ? width : 1, vStride = this.isSteep ? 1 : width;
    const vSize = this.isSteep ? width : height;
    first = Math.max(first, 0);
    const count = Math.min(last, (this.isSteep ? height : width) - 1) - first + 1 | 0;
    canvas.cost += 10;
    if (count <= 0 || Math.abs(this.at(first) - vSize / 2) > vSize / 2 + count + reach) return;
    canvas.cost += count * Math.ceil(reach + 1);
    const thickness = Math.round(2 * reach * 0x10000) | 0;
    const step = Math.round(this.slope * 0x10000) | 0;
    const limit = vSize << 16;
    const grain = isCrisp ? ~0xffff : ~0;
    let edge = Math.round((this.at(first) + (isCrisp ? 1 : 0.5) - reach) * 0x10000) | 0;
    for (let left = count, origin = first * uStride | 0; left > 0; left--) {
      let start = edge & grain, end = edge + thickness & grain;
      if (start < 0) start = 0;
      if (end > limit) end = limit;
      let index = origin + Math.imul(start >> 16, vStride) | 0;
      edge = edge + step | 0;
      origin = origin + uStride | 0;
      if (start >= end) continue;
      if ((start & 0xffff) !== 0) {
        const stop = Math.min((start | 0xffff) + 1, end);
        if (pixels[index] !== ink) pixels[index] = mix(pixels[index], ink, stop - start >> 8);
        start = stop;
        index = index + vStride | 0;
      }
      for (; end - start >= 0x10000; start = start + 0x10000 | 0, index = index + vStride | 0) {
        if (isReversing) canvas.set(index);
        else pixels[index] = ink;
      }
      if (start < end && pixels[index] !== ink) {
        pixels[index] = mix(pixels[index], ink, end - start >> 8);
      }
    }
  }
}

/** Draws the segments of one line, in order. */
export class Stroke {
  readonly #canvas: Canvas;
  readonly #radius: number;
  #previousThick: ThickSegment | undefined;
  /** The axis and direction that the previous thin segment mostly ran along. */
  #previousWay = 0;

  constructor(canvas: Canvas, width: number) {
    this.#canvas = canvas;
    this.#radius = width / 2;
  }

  /** A segment with round ends, which starts where the previous one ended. */
  round(x1: number, y1: number, x2: number, y2: number): void {
    const canvas = this.#canvas;
    const line = new MajorAxisLine(x1, y1, x2, y2);
    if (this.#radius * 2 > WIDEST_THIN_LINE) {
      const segment = new ThickSegment(x1, y1, x2, y2, this.#radius, true);
      this.#thick(segment, line, canvas.isCrisp ? undefined : this.#previousThick);
      this.#previousThick = segment;
    } else if (canvas.isCrisp) {
      // With both ends inked, the segments of a figure leave no gap for FILL to leak through.
      this.#dot(x1, y1);
      if (!canvas.isReversing) this.#dot(x2, y2);
      this.#thinAndCrisp(line);
    } else {
      const way = line.isSteep ? (y2 < y1 ? -2 : 2) : (x2 < x1 ? -1 : 1);
      const goesOn = way === this.#previousWay;
      const first = Math.round(line.low) + (goesOn && way > 0 ? 1 : 0);
      const last = Math.round(line.high) - (goesOn && way < 0 ? 1 : 0);
      line.sweep(canvas, first, last, line.reach(this.#radius));
      this.#previousWay = way;
    }
  }

  /** A segment with flat ends, which covers the same pixels whichever way it is drawn. */
  flat(x1: number, y1: number, x2: number, y2: number): void {
    if (x1 > x2 || (x1 === x2 && y1 > y2)) return this.flat(x2, y2, x1, y1);
    const line = new MajorAxisLine(x1, y1, x2, y2);
    if (this.#canvas.isCrisp && this.#radius * 2 <= WIDEST_THIN_LINE) this.#thinAndCrisp(line);
    else this.#thick(new ThickSegment(x1, y1, x2, y2, this.#radius, false), line, undefined);
  }

  #thinAndCrisp(line: MajorAxisLine): void {
    line.sweep(this.#canvas, Math.ceil(line.low), Math.ceil(line.high) - 1, 0.5);
  }

  #dot(x: number, y: number): void {
    const canvas = this.#canvas;
    const column = Math.round(x), row = Math.round(y);
    if (column >= 0 && column < canvas.width && row >= 0 && row < canvas.height) {
      canvas.set(row * canvas.width + column);
    }
  }

  /** A long line is swept, but for its ends. */
  #thick(segment: ThickSegment, line: MajorAxisLine, previous: ThickSegment | undefined): void {
    const margin = segment.radius + 1;
    const first = Math.ceil(line.low + margin * Math.abs(line.slope) + 1);
    const last = Math.floor(line.high - margin * Math.abs(line.slope) - 1);
    const reach = line.reach(segment.radius);
    const paintBetween = (from: number, to: number): void => {
      const a = line.at(Math.max(from, line.low)), b = line.at(Math.min(to, line.high));
      const low = Math.min(a, b) - reach - 1, high = Math.max(a, b) + reach + 1;
      if (line.isSteep) this.#paint(segment, previous, low, high, from, to);
      else this.#paint(segment, previous, from, to, low, high);
    };
    if (last <= first || segment.radius * 2 > WIDEST_SWEPT_LINE) {
      return paintBetween(line.low - margin, line.high + margin);
    }
    paintBetween(line.low - margin, first - 1);
    line.sweep(this.#canvas, first, last, reach);
    paintBetween(last + 1, line.high + margin);
  }

  /** Inks the part of a segment that is in a box, row by row. */
  #paint(
    segment: ThickSegment,
    previous: ThickSegment | undefined,
    left: number,
    right: number,
    top: number,
    bottom: number,
  ): void {
    const canvas = this.#canvas;
    const { width, height } = canvas;
    for (let y = Math.max(Math.ceil(top), 0) | 0; y <= bottom && y < height; y++) {
      canvas.cost += 10;
      segment.cut(y, 0.5);
      const first = Math.max(Math.ceil(Math.max(segment.left, left)), 0);
      const last = Math.min(Math.floor(Math.min(segment.right, right)), width - 1);
      if (first > last) continue;
      segment.cut(y, -0.5);
      const solidStart = Math.max(Math.ceil(segment.left), first);
      const solidEnd = Math.min(Math.floor(segment.right), last) + 1;
      for (let x = first | 0; x <= last; x++) {
        if (x === solidStart && x < solidEnd) {
          canvas.fill(y * width + x, y * width + solidEnd);
          x = solidEnd - 1 | 0;
          continue;
        }
        const share = segment.shareAt(x, y);
        const done = previous === undefined ? 0 : previous.shareAt(x, y);
        if (share > done) canvas.cover(y * width + x, (share - done) / (1 - done));
        canvas.cost += 2;
      }
    }
  }
}
