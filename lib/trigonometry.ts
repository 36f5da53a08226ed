/** Sine and cosine in degrees, exact at right angles so that a square closes. */

export const DEGREE = Math.PI / 180;

export function sinDegrees(degrees: number): number {
  let angle = Math.abs(degrees) % 360;
  let sign = degrees < 0 ? -1 : 1;
  if (angle > 180) [angle, sign] = [angle - 180, -sign];
  return sign * Math.sin((angle > 90 ? 180 - angle : angle) * DEGREE) + 0;
}

export function cosDegrees(degrees: number): number {
  let angle = Math.abs(degrees) % 360;
  if (angle > 180) angle = 360 - angle;
  if (angle === 90) return 0;
  return angle > 90 ? -Math.cos((180 - angle) * DEGREE) : Math.cos(angle * DEGREE);
}
