import { inLine } from "../../lib/compiler/build.ts";
import type { Compiler } from "../../lib/compiler/compiler.ts";
import { NOTHING, type Operand } from "../../lib/compiler/operand.ts";
import {
  badInput,
  CALLED_NAME,
  Fault,
  Halt,
  outsideProcedure,
  THROWN_WITH_MESSAGE,
} from "../../lib/data/errors.ts";
import { toInteger, toNumber, toWord } from "../../lib/data/inputs.ts";
import { Cons, type Value } from "../../lib/data/values.ts";
import { fold } from "../../lib/data/words.ts";
import { pause } from "../../lib/loading/interaction.ts";
import { AT_TOP_LEVEL, CatchFrame } from "../../lib/machine/errors/catching.ts";
import { type Outcome, type Routine, SIGNAL } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import type { Use } from "../../lib/machine/evaluating/use.ts";
import { TOP_LEVEL } from "../../lib/workspace/variables.ts";
import {
  command,
  type Family,
  form,
  type FormBody,
  LIBRARY,
  operation,
  type Options,
  routine,
  suspending,
} from "../declare.ts";

const TICKS_PER_SECOND = 60;

const NO_EFFECT = { when: [], value: "" };

type Compile = NonNullable<Options["compile"]>;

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

/** JavaScript for whether a condition holds. One that is a list is left to the walker. */
export function holds(c: Compiler, condition: Operand): string {
  return c.truth(condition, (test) => c.giveUpIf(test));
}

function branch(c: Compiler, use: Use, test: string, yes: Operand, no?: Operand): Operand {
  return c.choice(use, (finish) => {
    c.inputs.fork(test, () => finish(c.run(yes, use)), () => finish(no ? c.run(no, use) : NOTHING));
  });
}

const compileIf: Compile = (c, [condition, yes, no], use) =>
  condition.type === "list" ? undefined : branch(c, use, holds(c, condition), yes, no);

function test(caller: Caller, condition: Value): Outcome {
  const { m, base } = caller;
  return caller.after(caller.condition(condition), (truth) => {
    if (base === TOP_LEVEL) m.control.test.value = truth === "true";
    else m.variables.bind(m.control.test, truth === "true", base);
    return undefined;
  });
}

const compileTest: Compile = (c, [condition]) => {
  if (c.procedure === undefined || condition.type === "list") return undefined;
  c.code.line(`variables.bind(m.control.test, ${holds(c, condition)}, base);`);
  return NOTHING;
};

function ifTested(outcome: boolean): [FormBody, Options] {
  return [(caller, list) => {
    const { value } = caller.m.control.test;
    if (value === undefined) throw new Fault(25, [CALLED_NAME, " without TEST"]);
    return value === outcome ? caller.runInPlace(list) : undefined;
  }, {
    isControl: true,
    ignoresVariables: true,
    gives: "choice",
    compile(c, [list], use): Operand {
      c.giveUpIf("m.control.test.value === undefined");
      return branch(c, use, `m.control.test.value === ${outcome}`, list);
    },
  }];
}

function output({ m, base }: Caller, value?: Value): Outcome {
  if (base === TOP_LEVEL) throw outsideProcedure();
  if (base === m.control.runresultBase.value) {
    throw new Fault(38, "Can't use OUTPUT or STOP inside RUNRESULT");
  }
  return m.exit(value);
}

const compileOutput: Compile = (c, [value = NOTHING], use) => {
  const { code, procedure } = c;
  if (procedure === undefined) {
    c.giveUpIf(`base === ${TOP_LEVEL} || base === m.control.runresultBase.value`);
    if (c.steps?.hasScope) c.suspend(`m.exit(${value})`);
    else code.line(`return m.exit(${value});`);
  } else {
    if (procedure.isMacro) {
      c.giveUpIf(`typeof ${value} !== "object" || ${value}?.items !== undefined`);
    }
    code.line(`r = ${value}; break body;`);
  }
  return c.unreached(use);
};

const LEAVES: Options = { isControl: true, ignoresVariables: true, compile: compileOutput };

function goto({ m, base, name }: Caller, tag: Value): Outcome {
  const event = { kind: "goto", tag: toWord(tag), calledName: name } as const;
  if (base === TOP_LEVEL) throw outsideProcedure();
  return m.signal(event);
}

const compileGoto: Compile = (c, [{ literal }], use) => {
  const { procedure } = c;
  if (procedure === undefined || typeof literal !== "string" || c.steps?.hasScope) return undefined;
  const line = procedure.lineTagged(c.m.registry, literal);
  if (line === undefined) return undefined;
  inLine(c, procedure, line - 1, () => c.poll());
  c.code.line(`line = ${line}; continue body;`);
  return c.unreached(use);
};

/** The tags that mean something to Logo have a spelling in each language. */
function tagKey(m: Machine, tag: string): string {
  return m.wording.keyword(fold(tag));
}

function positionAt(base: number): typeof AT_TOP_LEVEL | undefined {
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

const compileCatch: Compile = (c, [{ literal }, list], use) => {
  if (typeof literal !== "string") return undefined;
  const { m } = c;
  const tag = tagKey(m, literal);
  const line = c.procedure?.lineAt(c.index);
  const position = line && { procedure: c.procedure, line, offset: 0 };
  const hideErract = (): void => {
    if (tag === "error") c.code.line("variables.push(m.special.erract, undefined);");
  };
  return c.contained(
    use,
    () =>
      c.scoped(
        hideErract,
        () => c.run(list, use.scoped),
        (start, end, base) => new CatchFrame(m, tag, start, end, position ?? positionAt(base)),
      ),
  );
};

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
      { gives: "result", isControl: true, compile: (c, [list], use) => c.run(list, use) },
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
      {
        gives: "choice",
        syntax: "if",
        isControl: true,
        ignoresVariables: true,
        compile: compileIf,
      },
    ),
    form(
      "ifelse",
      "condition instructions otherwise",
      `Runs one list or the other, and outputs its value if it has one.
      ? print ifelse 3 > 4 ["yes] ["no]
      no`,
      ifelse,
      { gives: "choice", isControl: true, ignoresVariables: true, compile: compileIf },
    ),
    form(
      "test",
      "condition",
      `Remembers a condition for IFTRUE and IFFALSE, in this procedure and those it calls.
      ? test 3 > 2 iftrue [print "yes]
      yes`,
      test,
      { gives: "nothing", ignoresVariables: true, compile: compileTest },
    ),
    form(
      "iftrue ift",
      "instructions",
      `Runs the instructions if the latest TEST was TRUE.
      ? test 3 > 2 iftrue [print "yes]
      yes`,
      ...ifTested(true),
    ),
    form(
      "iffalse iff",
      "instructions",
      `Runs the instructions if the latest TEST was FALSE.
      ? test 3 > 4 iffalse [print "no]
      no`,
      ...ifTested(false),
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
      {
        ...LEAVES,
        syntax: "stop",
      },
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
      { ...LEAVES, outputs: "value" },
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
      { ...LEAVES, outputs: "either" },
    ),
    form(
      "catch",
      "tag instructions",
      `Runs the instructions until they end or THROW the tag. The tag ERROR catches errors.
      ? catch "error [print 1 / 0] print [Still here]
      Still here`,
      catchTag,
      { gives: "result", isControl: true, compile: compileCatch },
    ),
    suspending(
      "throw",
      "tag value?",
      `Ends the nearest CATCH with that tag, which outputs the value. ERROR raises an error, TOPLEVEL stops the program, and SYSTEM leaves Logo.
      ? print catch "found [repeat 9 [if # * # > 20 [(throw "found #)]]]
      5`,
      throwTo,
      { gives: "never" },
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
      { gives: "never" },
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
      { gives: "never", isControl: true, compile: compileGoto },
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
      { syntax: "tag", inline: () => NO_EFFECT },
    ),
    command(
      "ignore",
      "value",
      `Discards a value.
      ? make "pile [a b] ignore pop "pile show :pile
      [b]`,
      () => {},
      {
        library: true,
        ignoresVariables: true,
        inline: () => NO_EFFECT,
      },
    ),
  ],
};
