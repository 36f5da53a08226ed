/** Values on their way between JavaScript and Logo, converted without native recursion. */
import { circular, type Meter, spendOnMembers, spendOnText } from "../data/limits.ts";
import { members } from "../data/lists.ts";
import { compactWord, wordText } from "../data/numbers.ts";
import { isWord, listOf, LogoArray, Table, type Value, type Word } from "../data/values.ts";
import { hasStringMark, plain, withoutStandout } from "../data/words.ts";

/**
 * Logo data as JavaScript sees it. Lists and arrays are arrays, TRUE and FALSE are booleans, and a
 * word is a number if that would print the same, so `7` is a number and `007` a string. A table is a
 * `Map`, and a word that READ.JSON read as a string stays one.
 *
 * @example
 * ```ts
 * import { Logo, type LogoValue } from "../../mod.ts";
 *
 * await using logo = new Logo();
 * const value: LogoValue | undefined = await logo.evaluate("[7 007 true [a]]");
 * console.log(value); // [7, "007", true, ["a"]]
 * ```
 */
export type LogoValue = string | number | boolean | LogoValue[] | Map<string, LogoValue>;

interface Conversion<From, To> {
  /** Undefined for something that has no parts. */
  partsOf(value: From): readonly From[] | undefined;
  leaf(value: From): To;
  join(parts: To[], source: From): To;
  cycle(): unknown;
}

/** Shared parts are converted once, and stay shared. */
function convert<From, To>(whole: From, conversion: Conversion<From, To>): To {
  const root = {
    source: undefined as From | undefined,
    parts: [whole] as readonly From[],
    done: [] as To[],
  };
  const levels = [root];
  const seen = new Map<From | undefined, { result: To } | "open">();
  for (let level = root; root.done.length === 0; level = levels[levels.length - 1]) {
    if (level.done.length === level.parts.length) {
      const result = conversion.join(level.done, level.source as From);
      if (level.source !== null) seen.set(level.source, { result });
      else seen.delete(level.source);
      levels.pop();
      levels[levels.length - 1].done.push(result);
      continue;
    }
    const value = level.parts[level.done.length];
    const known = seen.get(value);
    if (known === "open") throw conversion.cycle();
    const parts = known === undefined ? conversion.partsOf(value) : undefined;
    if (parts === undefined) {
      level.done.push(known === undefined ? conversion.leaf(value) : known.result);
    } else {
      seen.set(value, "open");
      levels.push({ source: value, parts, done: [] });
    }
  }
  return root.done[0];
}

/** The values, under the keys in the same order. */
function mapOf<Part>(parts: readonly Part[], keys: Iterable<string>): Map<string, Part> {
  return new Map(Array.from(keys, (key, index) => [key, parts[index]]));
}

export function toJavaScript(meter: Meter, value: Value, wordsAsStrings = false): LogoValue {
  return convert<Value, LogoValue>(value, {
    partsOf(part): readonly Value[] | undefined {
      if (isWord(part)) return undefined;
      if (part instanceof Table) return [...part.entries.values()];
      return part instanceof LogoArray ? part.items : members(meter, part);
    },
    leaf(word): LogoValue {
      if (wordsAsStrings) return withoutStandout(plain(wordText(word as Word)));
      if (typeof word !== "string") return Number(word) + 0;
      const text = withoutStandout(plain(word));
      if (hasStringMark(word)) return text;
      return /^(true|false)$/i.test(text) ? text.length === 4 : compactWord(text);
    },
    join: (parts, source) => source instanceof Table ? mapOf(parts, source.entries.keys()) : parts,
    cycle: circular,
  });
}

function toKey(key: unknown): string {
  if (typeof key === "string") return key.toWellFormed();
  throw new TypeError(`Cannot pass a Map with a key of type ${typeof key} to Logo: use strings`);
}

/** Throws a TypeError for what Logo has no word or list for. */
export function fromJavaScript(meter: Meter, value: unknown): Value {
  return convert<unknown, Value>(value, {
    partsOf(part): readonly unknown[] | undefined {
      const parts = part instanceof Map ? [...part.values()] : part;
      return Array.isArray(parts) ? (spendOnMembers(meter, parts.length), parts) : undefined;
    },
    leaf(part): Value {
      if (typeof part === "string") return spendOnText(meter, part.length), part.toWellFormed();
      if (typeof part === "boolean") return `${part}`;
      if (typeof part === "number" && Number.isFinite(part)) return part;
      const shown = typeof part === "number" || part == null
        ? `${part}`
        : `a value of type ${typeof part}`;
      throw new TypeError(
        `Cannot pass ${shown} to Logo: use a string, finite number, boolean, array or Map`,
      );
    },
    join: (parts, source) =>
      source instanceof Map
        ? new Table(mapOf(parts, Array.from(source.keys(), toKey)))
        : listOf(parts),
    cycle: () => new TypeError("Cannot pass an array or Map that contains itself to Logo"),
  });
}
