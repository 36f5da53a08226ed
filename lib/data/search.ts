/**
 * Finding one word in another, in linear time. V8's own search takes the product of the two lengths
 * on words such as aaa...b...aaa, and cannot be interrupted, so it is given only small jobs.
 */
import { type Meter, stepsForCopying } from "./limits.ts";
import { unitAt } from "./words.ts";
import { spendOnStride, TEXT_STRIDE, type Work } from "./work.ts";

/** V8 finds a part that is this short in little more than one pass. */
const SHORT_PART = 4;

/** The offset of the first match at or after `from`, or -1. Undefined if finding it may take long. */
export function findNearPart(
  meter: Meter,
  part: string,
  whole: string,
  from = 0,
): number | undefined {
  const rest = whole.length - from;
  if (part.length > SHORT_PART && part.length * rest > TEXT_STRIDE) return undefined;
  const offset = whole.indexOf(part, from);
  meter.fuel -= stepsForCopying(offset < 0 ? rest : offset - from);
  return offset;
}

/** The same for words of any length, by the method of Knuth, Morris and Pratt. */
export function* findingPart(meter: Meter, part: string, whole: string, from = 0): Work<number> {
  const near = findNearPart(meter, part, whole, from);
  if (near !== undefined) return near;
  // For each start of the part, the length of the longest shorter start that it ends in.
  const borders = new Int32Array(part.length + 1);
  let matched = 0;
  const advance = (unit: number): number => {
    while (matched > 0 && unitAt(part, matched) !== unit) matched = borders[matched];
    return unitAt(part, matched) === unit ? ++matched : 0;
  };
  for (let offset = 1; offset < part.length; offset++) {
    borders[offset + 1] = advance(unitAt(part, offset));
    if (offset % TEXT_STRIDE === 0) yield void spendOnStride(meter);
  }
  matched = 0;
  for (let offset = from; offset < whole.length;) {
    if (advance(unitAt(whole, offset++)) === part.length) return offset - matched;
    if (offset % TEXT_STRIDE === 0) yield void spendOnStride(meter);
  }
  return -1;
}
