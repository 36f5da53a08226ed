/** Contents lists: the names of some procedures, variables and property lists. */
import { badInput } from "../data/errors.ts";
import { toWord } from "../data/inputs.ts";
import { enlisting, gathering } from "../data/lists.ts";
import { isList, isWord, type List, listOf, type Value } from "../data/values.ts";
import { isDue, mapping, type Work } from "../data/work.ts";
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

/** Takes a word or a list of words. */
function* namesIn(m: Machine, names: Value): Work<string[]> {
  return yield* mapping(m, isList(names) ? yield* gathering(m, names) : [names], toWord);
}

export function* namedOfKind(m: Machine, kind: Kind, names: Value): Work<Contents> {
  return {
    procedures: NONE,
    variables: NONE,
    propertyLists: NONE,
    [kind]: yield* namesIn(m, names),
  };
}

/** Takes a procedure's name, a list of them, or a list of up to three lists. */
export function* namedContents(m: Machine, value: Value): Work<Contents> {
  const parts = isList(value) ? yield* gathering(m, value) : [];
  if (parts.every(isWord)) return yield* namedOfKind(m, "procedures", value);
  if (parts.length > KINDS.length || !parts.every(isList)) throw badInput(value);
  const [procedures, variables = null, propertyLists = null] = parts;
  return {
    procedures: yield* namesIn(m, procedures),
    variables: yield* namesIn(m, variables),
    propertyLists: yield* namesIn(m, propertyLists),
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
      action(tables[kind].obtain(names[kind][index]));
      if (isDue(m, ++index)) yield;
    }
  }
}
