import { badInput } from "../../lib/data/errors.ts";
import { toBoolean, toText } from "../../lib/data/inputs.ts";
import { TextBuilder } from "../../lib/data/text_builder.ts";
import { Cons, type List, ListBuilder, type Value } from "../../lib/data/values.ts";
import { withoutStandout } from "../../lib/data/words.ts";
import { CELL_BYTES, isDue } from "../../lib/data/work.ts";
import type * as Engine from "../../lib/formats/regex.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import { type Caller, until } from "../../lib/machine/evaluating/routines.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { ADDITION, type Family, routine } from "../declare.ts";

const MOST_PATTERNS = 64;
const REFERENCE = /\$(?:(\d)|\{(\w+)\}|\$)/g;

let engine: typeof Engine | undefined;

/** The latest patterns, since a loop uses the same few again and again. */
class Patterns extends Map<string, Engine.Pattern> {
  constructor() {
    super();
  }
}

function* prepare(
  m: Machine,
  source: Value,
  word: Value,
): Routine<{ pattern: Engine.Pattern; search: Engine.Search; text: string }> {
  const [key, text] = [toText(source), withoutStandout(toText(word))];
  const { compile, Search } = engine ??= yield* until(m, import("../../lib/formats/regex.ts"));
  const patterns = m.state(Patterns);
  let pattern = patterns.get(key);
  if (pattern === undefined) {
    if (patterns.size >= MOST_PATTERNS) patterns.clear();
    patterns.set(key, pattern = compile(m, key));
  }
  return { pattern, search: new Search(m, pattern, text), text };
}

function groupsOf(pattern: Engine.Pattern, search: Engine.Search): List {
  let groups: List = null;
  for (let index = pattern.groupCount(); index >= 0; index--) {
    groups = new Cons(search.group(index), groups);
  }
  return groups;
}

function* match(caller: Caller, source: Value, word: Value, all: Value = "false"): Routine {
  const { m } = caller;
  const wantsAll = toBoolean(all);
  const { pattern, search } = yield* prepare(m, source, word);
  if (!wantsAll) return search.next() ? groupsOf(pattern, search) : null;
  const matches = caller.held = new ListBuilder();
  for (let count = 1; search.next(); count++) {
    matches.add(groupsOf(pattern, search));
    if (isDue(m, count, CELL_BYTES) || m.fuel < 0) yield undefined;
  }
  return matches.head;
}

/** Text, and the numbers of the groups to put in it. */
function* partsOf(pattern: Engine.Pattern, replacement: Value): Generator<string | number> {
  const text = toText(replacement);
  let start = 0;
  for (const { 0: reference, 1: digit, 2: braced, index } of text.matchAll(REFERENCE)) {
    const name = digit ?? braced;
    yield text.slice(start, index);
    start = index + reference.length;
    const group = /^\d+$/.test(name) ? Number(name) : pattern.namedGroups()[name];
    if (name === undefined) yield "$";
    else if (group <= pattern.groupCount()) yield group;
    else throw badInput(replacement, `The pattern has no group ${name}. For a dollar, write $$.`);
  }
  yield text.slice(start);
}

function* replace({ m }: Caller, source: Value, replacement: Value, word: Value): Routine {
  const { pattern, search, text } = yield* prepare(m, source, word);
  const parts: (string | number)[] = [];
  for (const part of partsOf(pattern, replacement)) {
    if (isDue(m, parts.push(part))) yield undefined;
  }
  const result = new TextBuilder(m);
  let start = 0;
  for (; search.next(); start = search.end) {
    result.add(text.slice(start, search.start));
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      result.add(typeof part === "string" ? part : search.group(part));
      if (isDue(m, index + 1) || m.fuel < 0) yield undefined;
    }
  }
  result.add(text.slice(start));
  return result.text;
}

export const regex: Family = {
  title: "Regular expressions",
  primitives: [
    routine(
      "regex.match",
      "pattern word all?",
      `Outputs a list of the first match of a pattern in a word and then its groups, or [] if there is none. If a third input is TRUE, outputs such a list for every match. The syntax is RE2's. Between bars, a backslash is typed twice.
      ? show regex.match "|(\\\\w+)@([a-z.]+)| "|write to ada@example.org|
      [ada@example.org ada example.org]
      ? show firsts (regex.match "|[0-9]+| "a1b22 "true)
      [1 22]`,
      match,
      { ...ADDITION, gives: "value" },
    ),
    routine(
      "regex.replace",
      "pattern new word",
      `Outputs a word with new text in place of each match of a pattern. In that text, $1 or \${name} stands for a group, $0 for the match, and $$ for a dollar.
      ? print regex.replace "|(.+), (.+)| "|$2 $1| "|Lovelace, Ada|
      Ada Lovelace`,
      replace,
      { ...ADDITION, gives: "value" },
    ),
  ],
};
