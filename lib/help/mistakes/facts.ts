/** All that advice is made from. None of it needs the program to have run. */
import type { Fault } from "../../data/errors.ts";
import type { SyntaxRules } from "../../syntax/rules.ts";
import type { Arity } from "../../syntax/tree.ts";

export interface MistakeFacts {
  readonly fault: Fault;
  /** The name by which the failing procedure was called. */
  readonly calledName: string;
  /** The line as it was typed. */
  readonly line: string;
  readonly lineNumber?: number;
  /** The procedure that holds the line. */
  readonly procedure?: string;
}

export interface KnownProcedure {
  /** How it is called, such as `sq :n` or `FD steps`. */
  readonly usage: string;
  /** The names of its inputs. */
  readonly inputs: readonly string[];
  readonly arity: Arity;
  readonly isOwn: boolean;
  /** Whether it gives a value, if that is known. */
  readonly outputs: boolean | undefined;
}

/** Names are in small letters. */
export interface KnownNames {
  readonly procedures: ReadonlyMap<string, KnownProcedure>;
  /** Those that the line could use. */
  readonly variables: ReadonlySet<string>;
  /** For each title that is only a line in the body of another procedure, that one's name. */
  readonly swallowedTitles: ReadonlyMap<string, string>;
  readonly rules: SyntaxRules;
}
