/**
 * Finds the problems in a program that has been parsed.
 *
 * An error is what must fail if it is reached. Where something that cannot be seen could make it
 * work, or the program is ready for it to fail, it is a warning, whose note gives that reason.
 */
import {
  didNotOutput,
  Fault,
  isPrimitive,
  nestedDefinition,
  noValue,
  outsideProcedure,
  unknownProcedure,
  unusableInput,
  unusedValue,
} from "../data/errors.ts";
import { fold, plain } from "../data/words.ts";
import type { Work } from "../data/work.ts";
import { parseHelp } from "../help/description.ts";
import { definesProcedure, Primitive } from "../machine/primitive.ts";
import { countFault } from "../machine/evaluating/walker.ts";
import { Doubts } from "./doubts.ts";
import type { FindingCode } from "./findings.ts";
import { ESCAPES, FINISHES, Flow, NOTHING, OUTPUTS, STOPS, UNSEEN, VALUE } from "./flow.ts";
import { isOwn, type Meaning } from "./names.ts";
import type { Problem, Span } from "./problems.ts";
import type { Program } from "./program.ts";
import type { OwnProcedure, SourceFile } from "./source.ts";
import {
  type CallStep,
  effectOf,
  type GapStep,
  isCall,
  type ParsedLine,
  type Step,
  type VariableStep,
  wordOf,
} from "./steps.ts";

/** What is wanted of a step. A call wants a value. */
type Wanted = "nothing" | "either" | CallStep;

const NOT_ENOUGH_INPUTS = 6;
const COUNT_FAULTS = [NOT_ENOUGH_INPUTS, 8];

function calledBy({ text }: CallStep, fault: Fault): Fault {
  fault.calledName = text;
  return fault;
}

export class Rules {
  readonly problems = new Map<SourceFile, Problem[]>();
  readonly #program: Program;
  readonly #flow: Flow;
  readonly #doubts: Doubts;
  #line!: ParsedLine;
  #scope!: ParsedLine["scope"];
  /** The calls whose lists the current step is in. */
  readonly #enclosing: CallStep[] = [];
  #isUnreached = false;
  #tags: ReadonlySet<string> = new Set();

  constructor(program: Program) {
    this.#program = program;
    this.#flow = new Flow(program);
    this.#doubts = new Doubts(program);
    for (const file of program.files) {
      this.problems.set(file, file.problems.map((problem) => this.#weigh(file, problem)));
    }
    for (const [file, problem] of program.failedLoads) this.problems.get(file)?.push(problem);
  }

  *apply(): Work<void> {
    const { topLevel, procedures } = this.#program;
    yield* this.#flow.trace();
    for (const line of topLevel) {
      this.#isUnreached = false;
      this.#enter(line);
      this.#sequence(line.steps, "nothing");
      yield;
    }
    for (const [definition, { title, lines }] of procedures) {
      this.#isUnreached = false;
      this.#tags = new Set(lines.flatMap(({ steps }) => tagOf(steps[0]) ?? []));
      this.#enter(title);
      this.#definition(definition);
      for (const step of title.steps) this.#step(step, "either");
      for (const line of lines) {
        this.#isUnreached &&= tagOf(line.steps[0]) === undefined;
        this.#enter(line);
        this.#sequence(line.steps, "nothing");
      }
      yield;
    }
    for (const [{ name, file }, { span }] of this.#flow.endlessCalls()) {
      const cause = `${plain(name)} has no way out of its recursion`;
      const note = "Nothing stops it before this call. Is a stop rule missing, or too late?";
      this.problems.get(file)?.push({
        severity: "warning",
        code: "endless-recursion",
        span,
        cause,
        note,
      });
    }
    this.#excuseAfterBye();
  }

  /** Notes may follow a program in its file. */
  #excuseAfterBye(): void {
    const ended = new Set<SourceFile>();
    for (const { steps, scope: { file } } of this.#program.topLevel) {
      const bye = steps.find((step) => effectOf(step) === "exits");
      if (bye === undefined || ended.has(file)) continue;
      ended.add(file);
      const excused = this.problems.get(file)?.map((problem): Problem =>
        problem.span.line > bye.span.line
          ? { ...problem, severity: "warning", note: "It comes after BYE." }
          : problem
      );
      this.problems.set(file, excused ?? []);
    }
  }

  /** LOAD may be inside a CATCH, and a missing END may show only when its procedure is called. */
  #weigh(file: SourceFile, problem: Problem): Problem {
    const owner = file.definitions.find(({ span }) => span === problem.span);
    const note = this.#doubts.aboutUnit(file) ?? (owner && this.#doubts.aboutUnit(owner));
    return note === undefined ? problem : { ...problem, severity: "warning", note };
  }

  #enter(line: ParsedLine): void {
    this.#line = line;
    this.#scope = line.scope;
    if (!line.isTooDeep) return;
    const span = { line: line.source.first, column: 0, end: 0 };
    this.#warn("not-checked", span, "Some of this line is nested too deeply to be checked");
  }

  #report(problem: Omit<Problem, "procedure">): void {
    const { file, owner } = this.#scope;
    const procedure = typeof owner === "object" ? plain(owner.name) : undefined;
    this.problems.get(file)?.push({ ...problem, procedure });
  }

  #warn(code: FindingCode, span: Span, cause: Fault | string, note?: string): void {
    this.#report({ severity: "warning", code, span, cause, note });
  }

  #fail(code: FindingCode, span: Span, cause: Fault, note?: string): void {
    const excuse = this.#isUnreached
      ? "It is never reached."
      : this.#doubts.aboutLists(this.#enclosing) ?? this.#doubts.aboutLine(this.#line);
    const severity = excuse === undefined ? "error" : "warning";
    this.#report({ severity, code, span, cause, note: excuse ?? note });
  }

  #definition(definition: OwnProcedure): void {
    const { name: text, span, form, isMacro } = definition;
    if (text === "") return;
    const { names } = this.#program;
    const name = names.nameOf(text);
    if (form === "title" && names.isProtected(name)) {
      const detail = "It is a primitive. Choose another name.";
      const fault = new Fault(15, [{ print: text }, " is already defined"], { detail });
      return this.#fail("bad-definition", span, fault);
    }
    const first = name.definitions.find((one) => one.form === "title" && !one.file.isLibrary);
    if (form === "title" && first !== undefined && first !== definition && !name.isErased) {
      const where = first.file === definition.file ? "" : ` of ${first.file.path}`;
      const note = `It is also defined on line ${first.span.line + 1}${where}.`;
      this.#warn("defined-twice", span, `${plain(text)} is defined twice`, note);
    }
    const endings = this.#flow.endingsOf(definition);
    if (endings & OUTPUTS && endings & (NOTHING | STOPS) && !(endings & UNSEEN) && !isMacro) {
      const note = endings & NOTHING ? "It can reach its END without OUTPUT." : "It can also STOP.";
      this.#warn("some-paths", span, `${plain(text)} outputs on some paths only`, note);
    }
  }

  #sequence(steps: readonly Step[], want: Wanted): void {
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      if (!this.#isUnreached && this.#scope.owner !== undefined && this.#flow.unreached.has(step)) {
        const note = "The procedure has ended before it, with STOP or OUTPUT.";
        this.#warn("unreachable", step.span, "This is never reached", note);
        this.#isUnreached = true;
      }
      // What is adrift after a step may be its inputs, which would make it the last.
      const isLast = index === steps.length - 1;
      const isUnsure = this.#isUnreached || (want !== "nothing" && steps[index + 1]?.isAdrift);
      this.#step(step, isUnsure ? "either" : isLast ? want : "nothing");
    }
  }

  #step(step: Step, wanted: Wanted): void {
    const want = step.isAdrift || this.#line.source.isBroken ? "either" : wanted;
    if (step.kind === "gap") return this.#gap(step);
    if (step.kind === "variable") this.#variable(step);
    if (isCall(step)) return this.#call(step, want);
    if (want !== "nothing") return;
    const fault = step.kind === "constant"
      ? unusedValue(step.value, false)
      : leftOver(`:${plain(step.text)}`);
    this.#fail("unused-value", step.span, fault);
  }

  #gap({ fault, span, isAdrift }: GapStep): void {
    if (fault === undefined || this.#line.source.isBroken) return;
    // Only a lack of inputs does not depend on what came before.
    if (isAdrift && fault.code !== NOT_ENOUGH_INPUTS) return;
    this.#fail(COUNT_FAULTS.includes(fault.code) ? "input-count" : "syntax", span, fault);
  }

  #variable({ variable, text, span }: VariableStep): void {
    const { names, effects } = this.#program;
    // CROSSMAP binds :1 and :2.
    if (names.couldFind(variable, this.#scope) || /^\d+$/.test(text)) return;
    if (effects.mayMake(variable.key) || effects.loadsUnseen) return;
    if (effects.hasGaps && effects.mentions.has(variable.key)) return;
    this.#warn("unknown-variable", span, noValue(text));
  }

  #call(step: CallStep, want: Wanted): void {
    if (step.kind === "unknown") this.#unknown(step, want);
    else if (step.kind === "unclear") this.#leftOut(step);
    else this.#result(step, want);
    if (step.warning !== undefined) this.#warn("assumption", step.span, plain(step.warning));
    if (step.template?.slots !== undefined) this.#slots(step, step.template.slots);
    this.#reach(step);
    const { primitive } = step;
    if (primitive !== undefined) this.#place(step, primitive);
    const takesEither = step.kind === "unclear" || primitive?.outputs === "either";
    for (const input of step.inputs) this.#step(input, takesEither ? "either" : step);
    if (step.blocks.length > 0) this.#blocks(step, want);
  }

  #blocks(step: CallStep, want: Wanted): void {
    const scope = this.#scope;
    const isUnreached = this.#isUnreached;
    this.#enclosing.push(step);
    // THROW may give CATCH its value.
    const isThrown = want !== "nothing" && effectOf(step) === "catches";
    const result = passesOn(step, want) && !isThrown ? want : "either";
    for (const { wants, steps = [], isEvent } of step.blocks) {
      if (isEvent) this.#scope = { ...scope, owner: "event" };
      this.#sequence(steps, wants === "result" ? result : wants === "value" ? step : wants);
      this.#scope = scope;
      this.#isUnreached = isUnreached;
    }
    this.#enclosing.pop();
  }

  #unknown({ name, text, span, template }: CallStep, want: Wanted): void {
    const { effects } = this.#program;
    if (name === undefined) return;
    // A template's name is a mention of itself, which is no evidence.
    if (template ? effects.procedures.resemble(name.key) : effects.mayDefine(name.key)) return;
    const inputTo = typeof want === "object" ? want.text : undefined;
    const later = name.definitions[0];
    const detail = later &&
      `It is not defined until line ${later.span.line + 1}. Put this line after that.`;
    const fault = unknownProcedure(text, template ? 24 : 13, { inputTo, detail });
    const doubt = this.#doubts.aboutName(name, template === undefined);
    if (doubt !== undefined) return this.#warn("unknown-procedure", span, fault, doubt);
    const file = `${name.key}.lg`;
    const isHidden = later === undefined && !this.#program.m.host.files.mayRead(file);
    const note = isHidden ? `Looking for it in ${file} needs --allow-read.` : undefined;
    this.#fail("unknown-procedure", span, fault, note);
  }

  #leftOut({ name, text, span }: CallStep): void {
    const { original } = name ?? {};
    if (!(original instanceof Primitive) || original.options.gives !== "error") return;
    if (name === undefined || name.isDefined || this.#program.names.mayBeVariable(name)) return;
    const detail = parseHelp(original.help).meaning;
    this.#fail("left-out", span, new Fault(28, ["Can't use ", { print: text }], { detail }));
  }

  #result(step: CallStep, want: Wanted): void {
    const { endings, text, span } = step;
    if (want === "either" || passesOn(step, want)) return;
    if (want !== "nothing" && endings === STOPS && step.primitive?.syntax === "stop") {
      const note = "Its input ends the procedure first. Is an input missing?";
      return this.#warn("unreachable", span, `${plain(want.text)} is never called`, note);
    }
    if (
      want === "nothing" && (endings & FINISHES) === FINISHES && step.kind === "call" &&
      step.meanings.every(this.#isSeen)
    ) {
      const fault = leftOver(`the output of ${plain(text)}`);
      return this.#warn("unused-value", span, fault, `That is so whenever ${plain(text)} outputs.`);
    }
    if ((endings & FINISHES) !== (want === "nothing" ? VALUE : NOTHING)) return;
    const [code, fault]: [FindingCode, Fault] = want === "nothing"
      ? ["unused-value", leftOver(`the output of ${plain(text)}`)]
      : ["no-output", didNotOutput(text, want.text)];
    if (!(endings & (STOPS | OUTPUTS | ESCAPES | UNSEEN))) return this.#fail(code, span, fault);
    this.#warn(code, span, fault, `That is so unless ${plain(text)} leaves by another way.`);
  }

  /** Whether every way in which a procedure can end is known. */
  readonly #isSeen = (meaning: Meaning): boolean =>
    isOwn(meaning) && !meaning.isMacro && !(this.#flow.endingsOf(meaning) & UNSEEN);

  /** Warns once of a file that was found where Logo will not look. */
  #reach({ name, span, inputs: [input] }: CallStep): void {
    const { origins, options } = this.#program;
    const file = (name && origins.get(name)) ?? (input && origins.get(input.span));
    if (!file?.isOutOfReach || options.isForEditor) return;
    file.isOutOfReach = false;
    const note = "Logo looks in the current folder, so run the program from its own.";
    this.#warn("wrong-folder", span, `Logo will not find ${file.path} from here`, note);
  }

  #slots({ meanings, text, span }: CallStep, count: number): void {
    const faults = meanings.map((meaning) => {
      const arity = isOwn(meaning) ? meaning.signature?.arity : meaning.arity;
      return arity && countFault(arity, count, text);
    });
    const [fault] = faults;
    if (fault !== undefined && faults.every(Boolean)) this.#fail("input-count", span, fault);
  }

  /** Some primitives work only in some places, or on some names. */
  #place(step: CallStep, { syntax, outputs, options }: Primitive): void {
    const { owner } = this.#scope;
    const isGoto = options.effect === "jumps";
    const defined = definesProcedure(options) ? wordOf(step.inputs[0]) : undefined;
    if (
      defined !== undefined && this.#program.names.isProtected(this.#program.names.nameOf(defined))
    ) {
      this.#fail("bad-definition", step.inputs[0].span, isPrimitive(defined));
    }
    if (owner === undefined && (syntax === "stop" || outputs !== undefined || isGoto)) {
      this.#fail("misplaced", step.span, calledBy(step, outsideProcedure()));
    }
    if (typeof owner !== "object") return;
    if (syntax === "title") {
      this.#fail("misplaced", step.span, nestedDefinition());
    }
    const tag = isGoto ? wordOf(step.inputs[0]) : undefined;
    if (tag === undefined || this.#tags.has(fold(tag))) return;
    const detail = `No line of this procedure starts with: tag "${plain(tag)}`;
    this.#fail("no-tag", step.inputs[0].span, calledBy(step, unusableInput(tag, detail)));
  }
}

/** Whether a call's result is checked in the lists that it runs. An IF that can give none is not. */
function passesOn(step: CallStep, want: Wanted): boolean {
  if (!step.blocks.some(({ wants }) => wants === "result")) return false;
  const mayRunNone = step.primitive?.options.gives === "choice" && !step.isExhaustive;
  return want === "nothing" || !mayRunNone || (step.endings & VALUE) !== 0;
}

function leftOver(description: string): Fault {
  return new Fault(9, `You don't say what to do with ${description}`, {
    data: { kind: "unusedValue", value: undefined },
  });
}

function tagOf(step: Step | undefined): string | undefined {
  if (step === undefined || !isCall(step) || step.primitive?.syntax !== "tag") return undefined;
  const tag = wordOf(step.inputs[0]);
  return tag && fold(tag);
}
