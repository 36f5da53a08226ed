/** A bitmap or saved picture that cannot be loaded. The message says what is wrong with the file. */
export class UnreadableImage extends Error {}

export function checkIntact(isIntact: boolean): asserts isIntact {
  if (!isIntact) throw new UnreadableImage("it is damaged or cut short");
}

export function checkSize(width: number, height: number, mostPixels: number): void {
  checkIntact(width > 0 && height > 0);
  if (width * height <= mostPixels) return;
  throw new UnreadableImage(`it has more than ${mostPixels} pixels`);
}
