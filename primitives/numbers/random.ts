import { unusableInput } from "../../lib/data/errors.ts";
import { toInteger } from "../../lib/data/inputs.ts";
import { listOf, type Value } from "../../lib/data/values.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { command, type Family, operation } from "../declare.ts";

/**
 * A counter passed through MurmurHash3's finaliser, since `Math.random` takes no seed.
 * Programs may rely on the sequence after RERANDOM, so it must not change.
 */
class Generator {
  state = Math.random() * 2 ** 32 | 0;

  #nextBits(): number {
    let bits = this.state = this.state + 0x9e3779b9 | 0;
    bits = Math.imul(bits ^ bits >>> 16, 0x85ebca6b);
    bits = Math.imul(bits ^ bits >>> 13, 0xc2b2ae35);
    return bits ^ bits >>> 16;
  }

  /** At least 0 and less than 1, with 53 random bits. */
  next(): number {
    return ((this.#nextBits() >>> 5) * 2 ** 26 + (this.#nextBits() >>> 6)) / 2 ** 53;
  }
}

export function seedRandom(m: Machine, seed: number): void {
  m.state(Generator).state = seed | 0;
}

export function randomBelow(m: Machine, limit: number): number {
  return Math.floor(m.state(Generator).next() * limit);
}

function randomInteger(m: Machine, first: Value, last?: Value): number {
  const start = last === undefined ? 0 : toInteger(first);
  const range = last === undefined ? toInteger(first) : toInteger(last) - start + 1;
  if (!(range >= 1 && range < Infinity)) {
    throw unusableInput(last === undefined ? first : listOf([first, last]));
  }
  return start + randomBelow(m, range);
}

export const random: Family = {
  title: "Random numbers",
  ignoresVariables: true,
  primitives: [
    operation(
      "random",
      "limit last?",
      `Outputs a random integer from 0 up to but not including the limit. With two inputs, one from the first to the last.
      ? rerandom print 1 + random 6 ; a throw of a die
      4`,
      randomInteger,
      { numeric: true },
    ),
    command(
      "rerandom",
      "seed?",
      `Restarts RANDOM on a sequence that is the same for the same seed.
      ? rerandom make "draw random 1000
      ? rerandom show :draw = random 1000
      true`,
      (m, seed = 0) => seedRandom(m, toInteger(seed)),
    ),
  ],
};
