/**
 * Moves and scales a figure to lie over another.
 *
 * The middle and size are those of the convex hull's outline. That is the same however the strokes
 * are ordered, divided or retraced, and changes little when they move a little.
 */
import type { Point } from "../../data/trigonometry.ts";
import type { Figure } from "./figure.ts";
import { lengthOf, type Segment } from "./segments.ts";

export interface Outline {
  readonly corners: readonly Point[];
  readonly middle: Point;
  readonly length: number;
}

/** Andrew's monotone chain. */
function hullOf(points: Point[]): Point[] {
  const half = (): Point[] => {
    const chain: Point[] = [];
    for (const point of points) {
      for (; chain.length >= 2; chain.pop()) {
        const [[ax, ay], [bx, by]] = chain.slice(-2);
        if ((bx - ax) * (point[1] - ay) > (by - ay) * (point[0] - ax)) break;
      }
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  points.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const lower = half();
  points.reverse();
  return [...lower, ...half()];
}

/** The figure must not be empty. A flood may cover the whole world, so fills count only alone. */
export function outlineOf(figure: Figure): Outline {
  const layers = [...figure.values()].filter(({ kind }) => kind !== "fills" || figure.size === 1);
  const corners = hullOf(
    layers.flatMap(({ segments }) => segments)
      .flatMap(([x1, y1, x2, y2]): Point[] => [[x1, y1], [x2, y2]]),
  );
  let [x, y, length] = [0, 0, 0];
  for (const [index, corner] of corners.entries()) {
    const next = corners[(index + 1) % corners.length];
    const side = lengthOf([...corner, ...next]);
    x += (corner[0] + next[0]) / 2 * side;
    y += (corner[1] + next[1]) / 2 * side;
    length += side;
  }
  return { corners, length, middle: length === 0 ? corners[0] : [x / length, y / length] };
}

/** Scales and turns about `from`, which is then moved to `to`. The angle is in radians. */
export interface Placing {
  readonly from: Point;
  readonly to: Point;
  readonly scale: number;
  readonly angle: number;
}

export function placeSegment({ from, to, scale, angle }: Placing, segment: Segment): Segment {
  const [cos, sin] = [Math.cos(angle) * scale, Math.sin(angle) * scale];
  const place = (x: number, y: number): Point => [
    to[0] + (x - from[0]) * cos - (y - from[1]) * sin,
    to[1] + (x - from[0]) * sin + (y - from[1]) * cos,
  ];
  return [...place(segment[0], segment[1]), ...place(segment[2], segment[3])];
}

export function placeFigure(placing: Placing, figure: Figure): Figure {
  return new Map([...figure].map(([name, layer]) => [name, {
    ...layer,
    segments: layer.segments.map((segment) => placeSegment(placing, segment)),
    slack: layer.slack * placing.scale,
  }]));
}
