import type { Value } from "../data/values.ts";
import type { DocumentOptions } from "../syntax/document.ts";
import { BERKELEY, type SyntaxRules } from "../syntax/rules.ts";
import type { Machine } from "./machine.ts";
import type { Call, Node } from "./evaluating/names.ts";
import type { Family } from "./primitive.ts";

/** How another Logo differs from Berkeley's. */
export interface Dialect {
  readonly name: string;
  /** Primitives that add names, or take the place of Berkeley Logo's. */
  readonly families: readonly Family[];
  /** How the file of a procedure ends, if that is not in `.lg`. Both are looked for. */
  readonly extension?: string;
  /** If this is false of a primitive's name, programs may define their own. */
  readonly reserves: (name: string) => boolean;
  readonly syntax: SyntaxRules;
  /** Applied to each call as it is parsed. */
  readonly adapt?: (call: Call) => Node;
  /** Gives the word `true` or `false` for a condition, or throws. */
  readonly toTruth?: (condition: Value) => Value;
  /** Called once, before anything runs. */
  readonly prepare: (m: Machine) => void;
}

export function rulesOf({ dialect }: Machine): SyntaxRules {
  return dialect?.syntax ?? BERKELEY;
}

/** For a document that is read as a machine would read it. */
export function documentOptionsOf(m: Machine): DocumentOptions {
  return { rules: rulesOf(m), translation: m.wording };
}
