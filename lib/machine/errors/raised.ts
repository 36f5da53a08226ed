/** An error once it has a message and a position. */
import {
  CALLED_NAME,
  Fault,
  fileSystemError,
  type LogoFrame,
  messageOf,
  stackOverflow,
} from "../../data/errors.ts";
import { outOfSpace } from "../../data/limits.ts";
import { describe, IN_MESSAGE, type PrintStyle, READABLE } from "../../data/printer.ts";
import { type List, listOf } from "../../data/values.ts";
import { plain, withoutStandout } from "../../data/words.ts";
import { HostError } from "../../host/host.ts";
import { physicalLineOf } from "../../syntax/places.ts";
import type { Position } from "../evaluating/stack.ts";
import type { RunningCall } from "./backtrace.ts";
import { Wording } from "../wording.ts";

export const MOST_POSITIONS = 25;

/** Gives Logo's meaning to whatever was thrown in JavaScript. */
export function asFault(error: unknown): Fault {
  if (error instanceof Fault) return error;
  if (error instanceof HostError) return fileSystemError(error.message);
  const message = messageOf(error);
  if (error instanceof RangeError) {
    return /call stack/i.test(message)
      ? stackOverflow("An expression is nested too deeply.")
      : outOfSpace("A word, list or array is too big.");
  }
  return new Fault(0, `Internal error: ${message}`, { detail: "This is a bug in Parley." });
}

/** Where Berkeley Logo says that something happened: nothing at top level. */
export function whereText(position: Position | undefined, wording: Wording): string {
  if (position?.procedure === undefined) return "";
  return wording.say("where", plain(position.procedure.name), describe(position.line.list));
}

export function toLogoFrame({ procedure, line, place }: Position): LogoFrame {
  const { list, text, file, number } = physicalLineOf(place?.source ?? line, place?.line ?? 0);
  return {
    procedure: procedure && plain(procedure.name),
    file,
    line: number,
    text: text?.replace(/^[ \t]+/, "") ??
      describe(list, false, { ...READABLE, cutAt: IN_MESSAGE.cutAt }),
  };
}

export class RaisedError {
  readonly message: string;
  /** The name by which the failing procedure was called. */
  readonly calledName: string;
  /** Advice added by what the error passed through. */
  readonly notes: string[] = [];
  /** For a report. It is empty for an error that a CATCH takes. */
  backtrace: readonly RunningCall[] = [];

  /** `positions` are innermost first. `style` has the program's print limits. */
  constructor(
    readonly fault: Fault,
    calledName: string,
    readonly positions: readonly Position[],
    style: PrintStyle,
    readonly wording: Wording = new Wording(),
  ) {
    this.calledName = fault.calledName ?? calledName;
    let message = "";
    for (const part of fault.parts) {
      if (typeof part === "string") message += part;
      else if (part === CALLED_NAME) message += plain(this.calledName);
      else {
        const isShown = "show" in part;
        message += withoutStandout(describe(isShown ? part.show : part.print, isShown, style));
      }
    }
    this.message = wording.message(fault.code, message);
  }

  /** What ERROR outputs. */
  toList(): List {
    const { procedure, line } = this.positions[0] ?? {};
    const where = procedure === undefined ? [null, null] : [procedure.name, line.list];
    return listOf([this.fault.code, this.message, ...where]);
  }

  get trace(): LogoFrame[] {
    return this.positions.map(toLogoFrame);
  }

  /** As Berkeley Logo prints it at the prompt. */
  toString(): string {
    return this.message + whereText(this.positions[0], this.wording);
  }
}

/** For a failure outside any run, such as in closing a file at the end. */
export function unplaced(error: unknown): RaisedError {
  return new RaisedError(asFault(error), "", [], IN_MESSAGE);
}
