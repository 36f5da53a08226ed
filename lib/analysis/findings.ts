/** The kind of a {@link Finding}. Later releases may add more. */
export type FindingCode =
  | "syntax"
  | "bad-definition"
  | "unknown-procedure"
  | "input-count"
  | "unused-value"
  | "no-output"
  | "misplaced"
  | "no-tag"
  | "left-out"
  | "unknown-variable"
  | "some-paths"
  | "unreachable"
  | "endless-recursion"
  | "defined-twice"
  | "assumption"
  | "wrong-folder"
  | "not-checked";

/**
 * A mistake that was found without running the program.
 *
 * @example
 * ```ts
 * import { type Finding, Logo } from "../../mod.ts";
 *
 * await using logo = new Logo();
 * const findings: Finding[] = await logo.check("repeat 4 [fd 50 rihgt 90]");
 * console.log(findings[0].column, findings[0].hints); // 17 ["Did you mean right?"]
 * ```
 */
export interface Finding {
  /** The file, by the path that it was given or loaded by. */
  readonly file: string;
  /** The line's number, counting from 1. */
  readonly line: number;
  /** Where it starts in the line, counting characters (code points) from 1. */
  readonly column: number;
  /** The column just after it. */
  readonly endColumn: number;
  /** An error is sure to fail if it is reached. */
  readonly severity: "error" | "warning";
  /** Its kind. */
  readonly code: FindingCode;
  /** What is wrong, in Berkeley Logo's wording where that has one. */
  readonly message: string;
  /** Sentences that explain the cause or suggest a fix. */
  readonly hints: readonly string[];
  /** The text of the line. */
  readonly text: string;
}
