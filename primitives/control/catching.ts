/** CATCH and THROW, and PAUSE, which CONTINUE ends as if by a throw. */
import { Fault, Halt, THROWN_WITH_MESSAGE } from "../../lib/data/errors.ts";
import { toWord } from "../../lib/data/inputs.ts";
import type { Value } from "../../lib/data/values.ts";
import { fold } from "../../lib/data/words.ts";
import { pause } from "../../lib/loading/interaction.ts";
import { AT_TOP_LEVEL, CatchFrame } from "../../lib/machine/errors/catching.ts";
import { type Outcome, SIGNAL } from "../../lib/machine/evaluating/frames.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import type { Primitive } from "../../lib/machine/primitive.ts";
import { TOP_LEVEL } from "../../lib/workspace/variables.ts";
import { form, operation, routine, suspending } from "../declare.ts";

/** The tags that mean something to Logo have a spelling in each language. */
export function tagKey(m: Machine, tag: string): string {
  return m.wording.keyword(fold(tag));
}

export function positionAt(base: number): typeof AT_TOP_LEVEL | undefined {
  return base === TOP_LEVEL ? AT_TOP_LEVEL : undefined;
}

function catchTag(caller: Caller, name: Value, list: Value): Outcome {
  const { m, m: { variables } } = caller;
  const tag = tagKey(m, toWord(name));
  const start = variables.top;
  if (tag === "error") variables.push(m.special.erract, undefined);
  const frame = new CatchFrame(m, tag, start, variables.top, positionAt(caller.base));
  const outcome = caller.run(list, caller.use.scoped);
  return outcome === SIGNAL ? frame.intercept() : frame.resume(outcome);
}

function throwTo(m: Machine, name: Value, value?: Value): Outcome {
  const tag = toWord(name);
  const key = tagKey(m, tag);
  if (key === "system") throw new Halt("bye");
  if (key !== "error") return m.signal({ kind: "throw", tag, key, value });
  return m.fail(
    value === undefined
      ? new Fault(21, 'Throw "Error')
      : new Fault(THROWN_WITH_MESSAGE, [{ print: value }]),
  );
}

function takeError(m: Machine): Value {
  const error = m.control.lastError;
  m.control.lastError = undefined;
  return error?.toList() ?? null;
}

export const catchers: readonly Primitive[] = [
  form(
    "catch",
    "tag instructions",
    `Runs the instructions until they end or THROW the tag. The tag ERROR catches errors.
      ? catch "error [print 1 / 0] print [Still here]
      Still here`,
    catchTag,
    { gives: "result", isControl: true, effect: "catches" },
  ),
  suspending(
    "throw",
    "tag value?",
    `Ends the nearest CATCH with that tag, which outputs the value. ERROR raises an error, TOPLEVEL stops the program, and SYSTEM leaves Logo.
      ? print catch "found [repeat 9 [if # * # > 20 [(throw "found #)]]]
      5`,
    throwTo,
    { gives: "never", effect: "throws" },
  ),
  operation(
    "error",
    "",
    `Outputs [number message procedure line] for the error just caught, once. Otherwise outputs [].
      ? catch "error [print :nothing] print item 2 error
      nothing has no value`,
    takeError,
  ),
  routine(
    "pause",
    "",
    `Runs instructions from the keyboard, with the current variables, until CONTINUE.
      ? to half :n
      >   pause print :n / 2
      > end
      half defined
      ? half 8
      Pausing...
      half? make "n 10 continue
      5`,
    pause,
  ),
  suspending(
    "continue co",
    "value?",
    `Ends a pause. PAUSE outputs the value, if one is given.
      ? print 1 + pause
      Pausing...
      ? continue 41
      42`,
    (m, value?: Value) => m.signal({ kind: "throw", tag: "pause", key: "pause", value }),
    { gives: "never", usual: 1, bare: true },
  ),
];
