/** What the checker learns from a primitive's declaration. primitives/declare.ts has the rules. */
import type { Gives, Primitive } from "../machine/primitive.ts";

/** How an input is run, if it is: `control` is FOR's first input, and `clauses` is CASE's last. */
export type Role = "instructions" | "condition" | "test" | "template" | "control" | "clauses";

const ROLES: ReadonlyMap<string, Role> = new Map([
  ["instructions", "instructions"],
  ["otherwise", "instructions"],
  ["condition", "condition"],
  ["conditions", "condition"],
  ["test", "test"],
  ["template", "template"],
  ["predicate", "template"],
  ["end", "template"],
  ["control", "control"],
  ["clauses", "clauses"],
]);

/** Undefined if it may or may not output. */
export function givesOf({ options, body: { yields } }: Primitive): Gives | undefined {
  if (options.gives !== undefined || yields === "outcome") return options.gives;
  return yields === "nothing" ? "nothing" : "value";
}

/** The declared name of each input of a call that has `count` of them. */
export function inputNames({ inputs }: Primitive, count: number): string[] {
  const declared = inputs.split(" ");
  const names = declared.map((input) => input.replace(/\?$|\.\.\.$/, ""));
  const many = declared.findIndex((input) => input.endsWith("..."));
  if (many < 0) return names.slice(0, count);
  // `more` are like those before them but the first: MAP's data, or CASCADE's templates and starts.
  const repeated = names[many] === "more" ? names.slice(many > 1 ? 1 : 0, many) : [names[many]];
  const more = Array.from(
    { length: count - names.length + 1 },
    (_, index) => repeated[index % repeated.length],
  );
  return [...names.slice(0, many), ...more, ...names.slice(many + 1)].slice(0, count);
}

const NO_ROLES: readonly undefined[] = [];
const knownRoles = new WeakMap<Primitive, (readonly (Role | undefined)[])[]>();

/** Only a routine or a form can run anything. */
export function rolesOf(primitive: Primitive, count: number): readonly (Role | undefined)[] {
  const { kind } = primitive.body;
  if (kind === "fixed" || kind === "variadic") return NO_ROLES;
  let byCount = knownRoles.get(primitive);
  if (byCount === undefined) knownRoles.set(primitive, byCount = []);
  return byCount[count] ??= inputNames(primitive, count).map((name) => ROLES.get(name));
}
