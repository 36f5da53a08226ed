/**
 * Pixels, and the ways to change one. A pixel is a word whose bytes, from the lowest, are red,
 * green, blue and opacity, with the colours multiplied by the opacity. The background is left
 * transparent, so that SETBACKGROUND does not call for everything to be drawn again.
 */
import { type Paint, paintOfRgb, type PenMode } from "../drawing.ts";

/** Pixels touched between pauses: a few milliseconds' worth. */
const COST_PER_PAUSE = 200_000;

export const OPAQUE = 255 << 24;

/** A pixel's colour as `0xrrggbb`. */
export function rgbOfPixel(pixel: number): number {
  return (pixel & 255) << 16 | pixel & 0xff00 | pixel >> 16 & 255;
}

export function pixelOfRgb(rgb: number): number {
  return OPAQUE | rgbOfPixel(rgb);
}

export function pixelOf(paint: Paint): number {
  return pixelOfRgb(parseInt(paint.slice(1), 16));
}

export function paintOfPixel(pixel: number): Paint {
  return paintOfRgb(rgbOfPixel(pixel));
}

/** Takes `share` 256ths of one pixel and the rest of the other, two channels to a multiplication. */
export function mix(under: number, over: number, share: number): number {
  const rest = 256 - share;
  const even = Math.imul(under & 0xff00ff, rest) + Math.imul(over & 0xff00ff, share) + 0x800080;
  const odd = Math.imul(under >>> 8 & 0xff00ff, rest) + Math.imul(over >>> 8 & 0xff00ff, share) +
    0x800080;
  return even >>> 8 & 0xff00ff | odd & 0xff00ff00;
}

/** What a pixel looks like in front of an opaque one. */
export function inFrontOf(pixel: number, behind: number): number {
  const opacity = pixel >>> 24;
  if (opacity === 255) return pixel;
  if (opacity === 0) return behind;
  let result = OPAQUE;
  for (let shift = 0; shift < 24; shift += 8) {
    const showing = (behind >> shift & 255) * (255 - opacity) / 255;
    result |= Math.min((pixel >> shift & 255) + showing + 0.5, 255) << shift;
  }
  return result;
}

function difference(one: number, other: number): number {
  let result = OPAQUE;
  for (let shift = 0; shift < 24; shift += 8) {
    result |= Math.abs((one >> shift & 255) - (other >> shift & 255)) << shift;
  }
  return result;
}

export class Canvas {
  /** What a reversing pen finds behind transparent pixels. */
  background = 0;
  /** Roughly, the pixels touched since the last pause. */
  cost = 0;
  /** The pixel that is being drawn with. */
  ink = 0;
  isReversing = false;
  readonly #isAlwaysCrisp: boolean;

  /** The pixels go row by row from the top. */
  constructor(
    readonly width: number,
    readonly height: number,
    isCrisp: boolean,
    readonly pixels: Int32Array = new Int32Array(width * height),
  ) {
    this.#isAlwaysCrisp = isCrisp;
  }

  /** Whether a pixel is changed wholly or not at all. Smoothed edges could not be reversed twice. */
  get isCrisp(): boolean {
    return this.#isAlwaysCrisp || this.isReversing;
  }

  /** Tells whether it is time for a pause, and takes it that one follows. */
  needsPause(): boolean {
    if (this.cost < COST_PER_PAUSE) return false;
    this.cost = 0;
    return true;
  }

  setInk(paint: Paint, mode: PenMode = "paint"): void {
    this.ink = mode === "erase" ? 0 : pixelOf(paint);
    this.isReversing = mode === "reverse";
  }

  /** Inks a share of a pixel or, when crisp, all of it if the share is a half or more. */
  cover(index: number, share: number): void {
    if (!this.isCrisp) {
      this.pixels[index] = mix(this.pixels[index], this.ink, share * 256 + 0.5 | 0);
    } else if (share >= 0.5) this.set(index);
  }

  set(index: number): void {
    const { pixels } = this;
    pixels[index] = this.isReversing
      ? difference(inFrontOf(pixels[index], this.background), this.ink)
      : this.ink;
  }

  /** Inks the pixels from one index up to another. */
  fill(start: number, end: number): void {
    if (this.isReversing || end - start < 32) {
      for (let index = start; index < end; index++) this.set(index);
      this.cost += Math.max(end - start, 0);
    } else {
      this.pixels.fill(this.ink, start, end);
      this.cost += end - start >> 3;
    }
  }
}
