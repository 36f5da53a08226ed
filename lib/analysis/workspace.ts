/** What the primitives that take the names of variables, procedures and files do with them. */
import { Cons, isList, isWord, type List, type Value } from "../data/values.ts";
import { fold } from "../data/words.ts";
import type { Primitive, Semantics } from "../machine/primitive.ts";
import { inputNames } from "./declarations.ts";
import type { FolderKind } from "./effects.ts";
import type { LineParser } from "./lines.ts";
import type { ProcedureName } from "./names.ts";
import type { Span } from "./problems.ts";
import { type CallStep, type Step, wordOf } from "./steps.ts";

/** A call by way of a template has no inputs to look at. */
type Handler = (parser: LineParser, call: CallStep) => void;

/** Variables that hold instructions for Logo itself to run. */
const EVENTS = /^(startup|keyact|buttonact|erract)$/;

/** The names in an input that is a word or a list of them. Undefined if it is computed. */
function namesIn(parser: LineParser, input: Step | undefined): [string, Span][] | undefined {
  if (input?.kind !== "constant" || input.isAdrift) return undefined;
  if (isWord(input.value)) return [[`${input.value}`, input.span]];
  return wordsIn(parser, input.value);
}

function wordsIn(parser: LineParser, list: Value): [string, Span][] {
  const words: [string, Span][] = [];
  for (let cell: List = isList(list) ? list : null; cell !== null; cell = cell.rest) {
    if (isWord(cell.first)) words.push([`${cell.first}`, parser.spanOf(cell)]);
  }
  return words;
}

function bindAll(parser: LineParser, input: Step | undefined, isGlobal?: boolean): void {
  const names = namesIn(parser, input);
  if (names === undefined) parser.effects.variables.add(input);
  for (const [name, span] of names ?? []) parser.bind(name, span, isGlobal);
}

function onlyPauses(value: Step | undefined): boolean {
  if (value?.kind !== "constant") return false;
  const list = value.value;
  return !(list instanceof Cons) || (list.rest === null && fold(`${list.first}`) === "pause");
}

/** The inputs are all names, unless one is the value to assign. */
function binding(isGlobal?: boolean): Handler {
  return (parser, call) => {
    const { inputs, primitive } = call;
    const at = primitive ? inputNames(primitive, inputs.length).indexOf("value") : -1;
    const names = inputs.filter((_, index) => index !== at);
    for (const input of names.length > 0 ? names : [undefined]) bindAll(parser, input, isGlobal);
    const [key, value] = [fold(wordOf(names[0]) ?? ""), inputs[at]];
    if (at < 0 || !EVENTS.test(key)) return;
    if (key === "erract" && !onlyPauses(value)) parser.effects.mendsErrors = true;
    if (value.kind === "constant") parser.addEvent(call, value);
    else parser.effects.runsUnseen = true;
  };
}

function usingVariable(isTest: boolean): Handler {
  return (parser, { inputs: [input] }) => {
    for (const [name, span] of namesIn(parser, input) ?? []) {
      const variable = parser.names.variableOf(name);
      variable.isTested ||= isTest;
      parser.mention(span, variable, false);
    }
  };
}

/** The input may be a list of three lists, the first of which has the procedures. */
function namingProcedures(mark?: (name: ProcedureName) => void): Handler {
  return (parser, { inputs: [input] }) => {
    const first = input?.kind === "constant" && input.value instanceof Cons && input.value.first;
    const names = first instanceof Cons ? wordsIn(parser, first) : namesIn(parser, input);
    for (const [text, span] of names ?? []) {
      const name = parser.names.nameOf(text);
      mark?.(name);
      parser.mention(span, name, false);
    }
  };
}

const erasing: Handler = (parser, call) => {
  const { names } = parser;
  names.isStale ||= !names.erases;
  names.erases = true;
  namingProcedures((name) => name.isErased = true)(parser, call);
};

/** Undefined if the name is computed. */
function nameToDefine(parser: LineParser, input: Step | undefined): ProcedureName | undefined {
  const text = wordOf(input);
  if (input === undefined || text === undefined) return void parser.effects.procedures.add(input);
  const name = parser.names.nameOf(text);
  parser.mention(input.span, name, true);
  return name;
}

function markComputed({ names, effects }: LineParser, name: ProcedureName | undefined): void {
  effects.runsUnseen = true;
  if (name === undefined || name.isComputed) return;
  name.isComputed = true;
  names.noteChange(name);
}

function defining(isMacro: boolean): Handler {
  return (parser, { inputs: [input, text] }) => {
    const name = nameToDefine(parser, input);
    const isWritten = text?.kind === "constant" && !text.isAdrift &&
      parser.defineFrom(text, wordOf(input) ?? "", input.span, isMacro);
    if (!isWritten) markComputed(parser, name);
  };
}

const copying: Handler = (parser, { inputs: [input, old] }) => {
  const name = nameToDefine(parser, input);
  const text = wordOf(old);
  if (text === undefined) return markComputed(parser, name);
  const copied = parser.names.nameOf(text);
  copied.wantsFile ||= copied.original === undefined && copied.definitions.length === 0;
  parser.mention(old.span, copied, false);
  if (name === undefined || name.copies.has(copied)) return;
  name.copies.add(copied);
  parser.names.noteChange(name);
};

function loading(isBook: boolean): Handler {
  return ({ effects, scope: { file, owner } }, { inputs: [input] }) => {
    effects.loadsInProcedure ||= owner !== undefined;
    const name = wordOf(input);
    if (name === undefined) effects.loadsUnseen = true;
    else effects.loads.push({ name, isBook, file, span: input.span });
  };
}

function choosingFolder(kind: FolderKind): Handler {
  return ({ effects }, { inputs: [input] }) => {
    const folder = wordOf(input);
    if (folder !== undefined) effects.folders[kind].add(folder);
    else effects.loadsUnseen ||= kind === "library";
  };
}

/** `openwrite [text 100]` makes a variable. */
const openingBuffer: Handler = (parser, { inputs: [input] }) => {
  if (input?.kind !== "constant") return;
  for (const [name, span] of wordsIn(parser, input.value).slice(0, 1)) {
    parser.bind(name, span, true);
  }
};

type Handlers<Trait extends keyof Semantics> = Record<NonNullable<Semantics[Trait]>, Handler>;

const ON_VARIABLE: Handlers<"onVariable"> = {
  sets: binding(true),
  makesLocal: binding(),
  uses: usingVariable(false),
  tests: usingVariable(true),
};

const ON_PROCEDURE: Handlers<"onProcedure"> = {
  defines: defining(false),
  definesMacro: defining(true),
  copies: copying,
  erases: erasing,
  uses: namingProcedures(),
  tests: namingProcedures((name) => name.isTested = true),
};

const ON_FILES: Partial<Handlers<"effect">> = {
  loads: loading(false),
  loadsBook: loading(true),
  edits: ({ effects }) => effects.loadsUnseen = true,
  opensBuffer: openingBuffer,
  setsPrefix: choosingFolder("prefix"),
  setsLibrary: choosingFolder("library"),
  setsBooks: choosingFolder("books"),
};

export function noteEffects(parser: LineParser, call: CallStep, { options }: Primitive): void {
  const { onVariable, onProcedure, effect } = options;
  if (onVariable !== undefined) ON_VARIABLE[onVariable](parser, call);
  if (onProcedure !== undefined) ON_PROCEDURE[onProcedure](parser, call);
  if (effect !== undefined) ON_FILES[effect]?.(parser, call);
}
