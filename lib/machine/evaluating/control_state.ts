import type { Value } from "../../data/values.ts";
import { Cell, TOP_LEVEL } from "../../workspace/variables.ts";
import type { RunningCall } from "../errors/backtrace.ts";
import type { RaisedError } from "../errors/raised.ts";

/** How far an iteration tool such as MAP has got. */
export interface Progress {
  /** The value of `#`. */
  readonly position: number;
  /** The value of `?REST` for each slot. */
  readonly rests?: readonly Value[];
}

/** What control structures keep for the code inside them. The cells are scoped as variables are. */
export class ControlState {
  readonly repcount = new Cell("repcount", -1);
  /** What TEST was last given. */
  readonly test = new Cell<boolean | undefined>("test", undefined);
  /** The values of `?` in the innermost template. */
  readonly slots = new Cell<readonly Value[]>("slots", []);
  readonly progress = new Cell<Progress | undefined>("progress", undefined);
  /** The base of the procedure that the innermost RUNRESULT is in. */
  readonly runresultBase = new Cell("runresult", TOP_LEVEL);
  /** What ERROR will output. */
  lastError: RaisedError | undefined;
  /** Where the latest run was, if a guard or a signal stopped it. */
  stoppedAt: readonly RunningCall[] = [];
}
