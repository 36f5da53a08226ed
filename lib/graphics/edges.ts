/** Where straight moves meet the sides of a box. */

/** Rounding must not push a turtle that stands on the edge over it. */
const EPSILON = 1e-7;
/** Marks are cut off this far out, where renderers would lose their precision. */
export const CLIP_DISTANCE = 20_000;

export function clamp(value: number, limit: number): number {
  return Math.min(Math.max(value, -limit), limit);
}

export function isWithin(value: number, limit: number): boolean {
  return Math.abs(value) <= limit + EPSILON;
}

/** The share of a move, along one axis, after which it leaves the range from -limit to limit. */
export function exitShare(start: number, change: number, limit: number): number {
  if (isWithin(start + change, limit) || change === 0) return Infinity;
  return Math.max((Math.sign(change) * limit - start) / change, 0);
}

export function wrapped(value: number, limit: number): number {
  if (isWithin(value, limit)) return value;
  const size = 2 * limit;
  return ((value % size + limit) % size + size) % size - limit;
}

/** The shares of a move between which it is within a limit of [0 0] on both axes, if it ever is. */
export function sharesWithin(
  x: number,
  y: number,
  dx: number,
  dy: number,
  limit: number,
): [number, number] | undefined {
  let [enter, leave] = [0, 1];
  for (const [start, change] of [[x, dx], [y, dy]]) {
    const [a, b] = [(-limit - start) / change, (limit - start) / change];
    enter = Math.max(enter, Math.min(a, b));
    leave = Math.min(leave, Math.max(a, b));
  }
  return enter < leave ? [enter, leave] : undefined;
}
