/** Contents lists: the names of some procedures, variables and property lists. */
import { badInput } from "../data/errors.ts";
import { toWord } from "../data/inputs.ts";
import { enlisting, gathering, members, shortLength } from "../data/lists.ts";
import { isList, isWord, type List, listOf, type Value } from "../data/values.ts";
import { isDue, mapping, STRIDE, type Work } from "../data/work.ts";
import type { Machine } from "../machine/machine.ts";
import { Entry } from "../machine/registry.ts";
import type { Named, NameTable } from "../workspace/name_table.ts";

export interface Contents {
  readonly procedures: readonly string[];
  readonly variables: readonly string[];
  readonly propertyLists: readonly string[];
}

export type Kind = keyof Contents;

const KINDS: readonly Kind[] = ["procedures", "variables", "propertyLists"];
const NONE: readonly string[] = [];

/** Undefined if there are many. */
function fewNames(m: Machine, names: Value): readonly string[] | undefined {
  if (names === null) return NONE;
  if (!isList(names)) return [toWord(names)];
  if (names.rest === null) return [toWord(names.first)];
  return (shortLength(m, names) ?? Infinity) <= STRIDE ? members(m, names).map(toWord) : undefined;
}

function* manyNames(m: Machine, names: Value): Work<string[]> {
  return yield* mapping(m, yield* gathering(m, names as List), toWord);
}

function only(kind: Kind, names: readonly string[]): Contents {
  return {
    procedures: kind === "procedures" ? names : NONE,
    variables: kind === "variables" ? names : NONE,
    propertyLists: kind === "propertyLists" ? names : NONE,
  };
}

/** Takes a word or a list of words. */
export function* namedOfKind(m: Machine, kind: Kind, names: Value): Work<Contents> {
  return only(kind, fewNames(m, names) ?? (yield* manyNames(m, names)));
}

/** The lists of names in a list with these members. A list of words is that of the procedures. */
function nameLists(value: Value, parts: readonly Value[]): readonly Value[] {
  if (parts.every(isWord)) return [value];
  if (parts.length > KINDS.length || !parts.every(isList)) throw badInput(value);
  return parts;
}

/** Like {@link namedContents}, but undefined if there are many names. */
export function fewContents(m: Machine, value: Value): Contents | undefined {
  if (!isList(value)) return only("procedures", [toWord(value)]);
  if ((shortLength(m, value) ?? Infinity) > STRIDE) return undefined;
  const parts = nameLists(value, members(m, value));
  const procedures = fewNames(m, parts[0]);
  const variables = procedures && fewNames(m, parts.at(1) ?? null);
  const propertyLists = variables && fewNames(m, parts.at(2) ?? null);
  return procedures && variables && propertyLists && { procedures, variables, propertyLists };
}

/** Takes a procedure's name, a list of them, or a list of up to three lists. */
export function* namedContents(m: Machine, value: Value): Work<Contents> {
  const few = fewContents(m, value);
  if (few !== undefined) return few;
  const [procedures, variables = null, propertyLists = null] = nameLists(
    value,
    yield* gathering(m, value as List),
  );
  return {
    procedures: yield* manyNames(m, procedures),
    variables: yield* manyNames(m, variables),
    propertyLists: yield* manyNames(m, propertyLists),
  };
}

/** As a contents list that goes as far as `last`. */
export function* contentsToList(
  m: Machine,
  finding: Work<Contents>,
  last: Kind = "propertyLists",
): Work<List> {
  const contents = yield* finding;
  const lists: List[] = [];
  for (const kind of KINDS.slice(0, KINDS.indexOf(last) + 1)) {
    lists.push(yield* enlisting(m, contents[kind]));
  }
  return listOf(lists);
}

function* keysIn<Thing extends Named>(
  m: Machine,
  table: NameTable<Thing>,
  test: (thing: Thing) => boolean,
): Work<string[]> {
  return (yield* table.selecting(m, test)).map((thing) => thing.key);
}

/** The things in the workspace that pass a test, or those of them that are of one kind. */
export function* select(m: Machine, test: (thing: Named) => boolean, kind?: Kind): Work<Contents> {
  const isWanted = (one: Kind): boolean => (kind ?? one) === one;
  const isProcedure = (entry: Entry): boolean => entry.procedure !== undefined || entry.traced;
  return {
    procedures: isWanted("procedures")
      ? yield* keysIn(m, m.registry, (entry) => isProcedure(entry) && test(entry))
      : NONE,
    variables: isWanted("variables")
      ? yield* keysIn(m, m.variables, (cell) => cell.value !== undefined && test(cell))
      : NONE,
    propertyLists: isWanted("propertyLists")
      ? yield* keysIn(m, m.propertyLists, (list) => !list.isEmpty && test(list))
      : NONE,
  };
}

/** Everything that is not buried, or that part of it which is of one kind. */
export function unburiedContents(m: Machine, kind?: Kind): Work<Contents> {
  return select(
    m,
    (thing) => !thing.buried && !(thing instanceof Entry && thing.procedure === undefined),
    kind,
  );
}

/** Acts on the records that hold the flags of the named things, whether or not those exist. */
export function* forRecords(
  m: Machine,
  contents: Contents,
  action: (record: Named) => void,
): Work<void> {
  const tables = [m.registry, m.variables, m.propertyLists];
  const names = [contents.procedures, contents.variables, contents.propertyLists];
  for (let kind = 0; kind < tables.length; kind++) {
    for (let index = 0; index < names[kind].length;) {
      action(tables[kind].intern(names[kind][index]));
      if (isDue(m, ++index)) yield;
    }
  }
}
