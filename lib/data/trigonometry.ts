/**
 * Sine and cosine in degrees. Working within 45 degrees of an axis makes right angles exact, so that
 * a square closes, and gives the last digit that Berkeley Logo prints.
 */

export const DEGREE = Math.PI / 180;

export function sinDegrees(degrees: number): number {
  const turned = Math.abs(degrees) % 360;
  const sign = degrees < 0 === turned > 180 ? 1 : -1;
  const half = turned % 180;
  const acute = Math.min(half, 180 - half);
  return sign * (acute > 45 ? Math.cos((90 - acute) * DEGREE) : Math.sin(acute * DEGREE)) + 0;
}

export function cosDegrees(degrees: number): number {
  return sinDegrees(90 - degrees);
}

/** In turtle coordinates. */
export type Point = readonly [x: number, y: number];
