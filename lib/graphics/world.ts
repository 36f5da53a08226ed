/** The size of the turtle's world, which is centred on [0 0]. A step is a pixel of the PNG. */
export interface World {
  readonly width: number;
  readonly height: number;
}

export const DEFAULT_WORLD: World = { width: 800, height: 600 };

const SHORTEST_SIDE = 10;
const LONGEST_SIDE = 10_000;
/** FILL and the image files hold every pixel in memory, and encode them in one go. */
const LARGEST_AREA = 16_000_000;

export const WORLD_SIZES = "whole numbers from 10 to 10000, with a product of at most 16 million";

export function isWorld({ width, height }: World): boolean {
  return width * height <= LARGEST_AREA &&
    [width, height].every((n) => Number.isInteger(n) && n >= SHORTEST_SIDE && n <= LONGEST_SIDE);
}
