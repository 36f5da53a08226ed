/** What the checker finds, before it is put in the form that users get. */
import type { Fault } from "../data/errors.ts";
import type { TextPosition } from "../syntax/document.ts";
import type { TextSpan } from "../syntax/places.ts";
import type { FindingCode } from "./findings.ts";

/** Part of one line of a file. Lines count from 0, and columns are UTF-16 units from 0. */
export interface Span extends TextPosition {
  readonly end: number;
  /** The whole of what it shows, which may go on over further lines. */
  readonly written?: TextSpan;
}

export interface Problem {
  readonly severity: "error" | "warning";
  readonly code: FindingCode;
  readonly span: Span;
  /** A fault is what running the code would raise, so it has the prompt's wording and hints. */
  readonly cause: Fault | string;
  /** Follows any hints. */
  readonly note?: string | undefined;
  /** The procedure that it is in. */
  readonly procedure?: string | undefined;
}
