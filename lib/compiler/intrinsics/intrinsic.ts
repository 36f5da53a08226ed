import type { Use } from "../../machine/evaluating/use.ts";
import type { Compiler } from "../compiler.ts";
import type { Operand, Shortcut } from "../operand.ts";

/** Writes code in place of a call. It may decline, having written none, with undefined. */
export type CompileCall = (
  c: Compiler,
  inputs: readonly Operand[],
  use: Use,
) => Operand | undefined;

/** What the compiler knows of one primitive. A program means the same without any of it. */
export interface Intrinsic {
  /** JavaScript for the common case, tried before the body when there are at least the usual inputs. */
  readonly inline?: (inputs: readonly Operand[], c: Compiler) => Shortcut;
  readonly compile?: CompileCall;
  /** The primitive may use variables, but `compile` itself sees to the inputs (see inputs.ts). */
  readonly bindsWhenNeeded?: boolean;
}

/** By the first name of Berkeley Logo's primitive. */
export type Intrinsics = Readonly<Record<string, Intrinsic>>;
