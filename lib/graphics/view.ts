import type { World } from "./world.ts";

/** The part of the drawing to show, and the image to show it in. */
export interface View {
  /** The point in the middle of the image. */
  readonly x: number;
  readonly y: number;
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  /** Pixels to a step. */
  readonly scale: number;
}

/** A pixel to a step. Whole steps are in the middles of pixels, even along a side that is odd. */
export function wholeView({ width, height }: World): View {
  return { x: width % 2 / 2, y: -(height % 2) / 2, width, height, scale: 1 };
}

/** Where an x falls in the image. The middles of pixels are at whole numbers. */
export function columnOf(view: View, x: number): number {
  return (x - view.x) * view.scale + view.width / 2;
}

export function rowOf(view: View, y: number): number {
  return (view.y - y) * view.scale + view.height / 2;
}
