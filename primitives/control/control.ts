import { badInput, CALLED_NAME, Fault, Halt, outsideProcedure } from "../../lib/data/errors.ts";
import { toInteger, toNumber, toWord } from "../../lib/data/inputs.ts";
import { Cons, type Value } from "../../lib/data/values.ts";
import type { Outcome, Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { TOP_LEVEL } from "../../lib/workspace/variables.ts";
import {
  command,
  type Family,
  form,
  type FormBody,
  LIBRARY,
  operation,
  routine,
  suspending,
} from "../declare.ts";
import { catchers } from "./catching.ts";

const TICKS_PER_SECOND = 60;

function* runresult(caller: Caller, list: Value): Routine {
  caller.bind(caller.m.control.runresultBase, caller.base);
  const value = yield caller.run(list);
  return value === undefined ? null : new Cons(value, null);
}

function ifelse(caller: Caller, condition: Value, yes: Value, no: Value = null): Outcome {
  return condition === "true" || condition === "false"
    ? caller.runInPlace(condition === "true" ? yes : no)
    : ifelseInFull(caller, condition, yes, no);
}

function ifelseInFull(caller: Caller, condition: Value, yes: Value, no: Value): Outcome {
  return caller.after(
    caller.condition(condition),
    (truth) => caller.runInPlace(truth === "true" ? yes : no),
  );
}

function test(caller: Caller, condition: Value): Outcome {
  const { m, base } = caller;
  return caller.after(caller.condition(condition), (truth) => {
    if (base === TOP_LEVEL) m.control.test.value = truth === "true";
    else m.variables.bind(m.control.test, truth === "true", base);
    return undefined;
  });
}

function ifTested(outcome: boolean): FormBody {
  return (caller, list) => {
    const { value } = caller.m.control.test;
    if (value === undefined) throw new Fault(25, [CALLED_NAME, " without TEST"]);
    return value === outcome ? caller.runInPlace(list) : undefined;
  };
}

function output({ m, base }: Caller, value?: Value): Outcome {
  if (base === TOP_LEVEL) throw outsideProcedure();
  if (base === m.control.runresultBase.value) {
    throw new Fault(38, "Can't use OUTPUT or STOP inside RUNRESULT");
  }
  return m.exit(value);
}

function goto({ m, base, name }: Caller, tag: Value): Outcome {
  const event = { kind: "goto", tag: toWord(tag), calledName: name } as const;
  if (base === TOP_LEVEL) throw outsideProcedure();
  return m.signal(event);
}

function sleepUntil(m: Machine, deadline: number): Outcome {
  const { clock } = m.host;
  const left = deadline - clock.now();
  if (left <= 0) return undefined;
  return m.wait(clock.sleep(left, m.scheduler.wakeSignal), () => sleepUntil(m, deadline));
}

function wait(m: Machine, time: Value): Outcome {
  const ticks = toNumber(time);
  if (ticks < 0) throw badInput(time);
  m.streams.flush();
  return sleepUntil(m, m.host.clock.now() + ticks * 1000 / TICKS_PER_SECOND);
}

function bye(_: Machine, input?: Value): never {
  const status = input === undefined ? undefined : toInteger(input, 0);
  if (status !== undefined && status > 255) throw badInput(status, "A status is at most 255.");
  throw new Halt("bye", undefined, status);
}

export const control: Family = {
  title: "Control",
  primitives: [
    form(
      "run",
      "instructions",
      `Runs a list, or a word as one, and outputs its value if it has one.
      ? run sentence "print [2 + 3]
      5`,
      (caller, list) => caller.runInPlace(list),
      { gives: "result", isControl: true },
    ),
    routine(
      "runresult",
      "instructions",
      `Runs a list, and outputs a list of its value, or [] if it has none.
      ? show runresult [2 + 3]
      [5]`,
      runresult,
      { gives: "value", isControl: true },
    ),
    form(
      "if",
      "condition instructions otherwise?",
      `Runs the instructions if the condition is TRUE. With a third input, acts as IFELSE.
      ? if 3 > 2 [print "bigger]
      bigger`,
      ifelse,
      { gives: "choice", syntax: "if", isControl: true },
    ),
    form(
      "ifelse",
      "condition instructions otherwise",
      `Runs one list or the other, and outputs its value if it has one.
      ? print ifelse 3 > 4 ["yes] ["no]
      no`,
      ifelse,
      { gives: "choice", isControl: true },
    ),
    form(
      "test",
      "condition",
      `Remembers a condition for IFTRUE and IFFALSE, in this procedure and those it calls.
      ? test 3 > 2 iftrue [print "yes]
      yes`,
      test,
      { gives: "nothing" },
    ),
    form(
      "iftrue ift",
      "instructions",
      `Runs the instructions if the latest TEST was TRUE.
      ? test 3 > 2 iftrue [print "yes]
      yes`,
      ifTested(true),
      { gives: "choice", isControl: true, effect: "runsIfTrue" },
    ),
    form(
      "iffalse iff",
      "instructions",
      `Runs the instructions if the latest TEST was FALSE.
      ? test 3 > 4 iffalse [print "no]
      no`,
      ifTested(false),
      { gives: "choice", isControl: true, effect: "runsIfFalse" },
    ),
    form(
      "stop",
      "",
      `Ends the running procedure, with no output.
      ? to down :n
      >   if :n = 0 [stop]
      >   print :n down :n - 1
      > end
      down defined
      ? down 2
      2
      1`,
      output,
      { isControl: true, syntax: "stop" },
    ),
    form(
      "output op",
      "value",
      `Ends the running procedure, which outputs the value.
      ? to double :n
      >   output 2 * :n
      > end
      double defined
      ? print double 21
      42`,
      output,
      { isControl: true, outputs: "value" },
    ),
    form(
      ".maybeoutput",
      "expression",
      `Acts as OUTPUT if the expression has a value, and as STOP if not.
      ? to do :job
      >   .maybeoutput run :job
      > end
      do defined
      ? do [print do [2 + 3]]
      5`,
      output,
      { isControl: true, outputs: "either" },
    ),
    ...catchers,
    suspending(
      "wait",
      "sixtieths",
      `Shows any waiting text, and does nothing for that many sixtieths of a second.
      ? type "Ready... wait 6 print "go
      Ready...go`,
      wait,
      { gives: "nothing" },
    ),
    operation(
      "time",
      "",
      `Outputs the whole seconds since the start of 1970.
      ? make "start time show time - :start < 60
      true`,
      (m) => Math.floor(m.host.clock.now() / 1000),
      LIBRARY,
    ),
    command(
      "bye",
      "status?",
      `Leaves Logo. An input, from 0 to 255, becomes the exit status.
      ? bye`,
      bye,
      { gives: "never", effect: "exits" },
    ),
    form(
      "goto",
      "tag",
      `Goes on from the line of this procedure that starts with that TAG.
      ? to skip
      >   goto "here print "skipped
      >   tag "here print "landed
      > end
      skip defined
      ? skip
      landed`,
      goto,
      { gives: "never", isControl: true, effect: "jumps" },
    ),
    command(
      "tag",
      "word",
      `Marks a line for GOTO. The word must be written with a quotation mark.
      ? to skip
      >   goto "here print "skipped
      >   tag "here print "landed
      > end
      skip defined
      ? skip
      landed`,
      () => {},
      { syntax: "tag" },
    ),
    command(
      "ignore",
      "value",
      `Discards a value.
      ? make "pile [a b] ignore pop "pile show :pile
      [b]`,
      () => {},
      { ...LIBRARY, ignoresVariables: true },
    ),
  ],
};
