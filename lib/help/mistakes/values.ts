/** A value that is left over, or that is not there. */
import { fold } from "../../data/words.ts";
import {
  assignment,
  infixLogic,
  quotedPhrase,
  splitName,
  takesName,
  unbracketedInstructions,
  unquotedName,
} from "./habits.ts";
import { usageOf } from "./inputs.ts";
import { type Expression, isNumber, type Scene, takesInstructions } from "./scene.ts";
import { didYouMean } from "./spelling.ts";

/** Whether an instruction is only a value, and could be the one that was left over. */
function mayGive(scene: Scene, instruction: Expression, value: string): boolean {
  const first = scene.at(instruction.start);
  if (first === "(") return scene.procedure(scene.at(instruction.start + 1))?.outputs !== false;
  if (scene.isBare(instruction.start)) {
    return scene.procedure(first)?.outputs ?? scene.vocabulary.variables.has(first);
  }
  const text = scene.text(instruction);
  return !isNumber(text) || Number(text) === Number(value);
}

/** The first such instruction, and the one before it. They may be inside a loop. */
function findStray(
  scene: Scene,
  start: number,
  value: string,
): [Expression, Expression?] | undefined {
  const instructions = scene.expressionsFrom(start);
  for (const [index, instruction] of instructions.entries()) {
    if (mayGive(scene, instruction, value)) return [instruction, instructions[index - 1]];
    for (const [place, { start }] of instruction.inputs.entries()) {
      if (!takesInstructions(instruction.callee, place) || scene.at(start) !== "[") continue;
      const stray = findStray(scene, start + 1, value);
      if (stray !== undefined) return stray;
    }
  }
}

/** The innermost call at the end of an instruction that could take more inputs. */
function roomyCall(call: Expression | undefined): Expression | undefined {
  if (call?.callee === undefined) return undefined;
  const isRoomy = call.callee.arity.most > call.inputs.length;
  return roomyCall(call.inputs.at(-1)) ?? (isRoomy ? call : undefined);
}

/** The value follows a call that already has its inputs. */
function extraInput(scene: Scene, stray: Expression, previous: Expression): string | undefined {
  const [before, first] = [scene.at(stray.start - 1), scene.at(stray.start)];
  if (first[0] === "-") return "To subtract, put a space after the minus sign too.";
  if (scene.touches(stray.start)) {
    if (first === "(" && isNumber(before)) return "To multiply, write *.";
    if (first === "[" && before[0] === ":") return `ITEM picks a member: item 1 ${before}`;
  }
  // A quotation mark on its own was meant to end a sentence.
  if (before === '"') return undefined;
  const extras = scene.expressionsFrom(stray.start);
  const count = extras.findIndex(({ start }) => scene.isBare(start));
  const { end } = extras[(count < 0 ? extras.length : count) - 1];
  const roomy = roomyCall(previous);
  if (roomy !== undefined && scene.at(roomy.start) !== "if") {
    const call = scene.text({ start: roomy.start, end });
    return `For more inputs than usual, put parentheses around the call: (${call})`;
  }
  if (previous.callee?.inputs[0] === "color" && count < 0 && extras.length === 2) {
    return `Red, green and blue go in a list, each from 0 to 100: ${
      scene.at(previous.start)
    } [100 50 0]`;
  }
  return usageOf(scene, scene.at(previous.start));
}

export function unusedValue(scene: Scene, value: string): string | undefined {
  const phrase = quotedPhrase(scene, value);
  if (phrase !== undefined) return phrase;
  const [stray, previous] = findStray(scene, 0, value) ?? [];
  const isInside = scene.mistake.procedure !== undefined;
  const advise = (text: string): string =>
    isInside
      ? `To make it the procedure's value, use OUTPUT: output ${text}`
      : `To see a value, use PRINT: print ${text}`;
  if (stray === undefined) {
    const [only, ...others] = scene.expressionsFrom(0);
    return only?.callee?.isOwn && others.length === 0 ? advise(scene.code) : undefined;
  }
  const first = scene.at(stray.start);
  if (first === "#") return "A comment starts with a semicolon.";
  if (first[0] === '"' && previous === undefined && scene.procedure(value)?.isOwn) {
    return `To run a procedure, leave out the quotation mark: ${value}`;
  }
  if (first === "[" && scene.procedure(scene.at(stray.start + 1))?.outputs === false) {
    return "Instructions in brackets belong to an IF, IFELSE or REPEAT, on the same line.";
  }
  const meant = /^(true|false)$/.test(value) ? assignment(scene, scene.text(stray)) : undefined;
  if (meant !== undefined) return meant;
  if (scene.isBare(stray.start)) return splitName(scene, stray.start) ?? advise(scene.text(stray));
  const isSimple = stray.end - stray.start === 1 || "-([".includes(first[0]);
  const showsVariable = first[0] === ":" && /make$/.test(scene.at(previous?.start ?? -1));
  if (previous === undefined || !isSimple || showsVariable) return advise(scene.text(stray));
  return extraInput(scene, stray, previous);
}

export function didNotOutput(scene: Scene, producer: string, consumer: string): string | undefined {
  const habit = unquotedName(scene, producer) ?? infixLogic(scene) ??
    unbracketedInstructions(scene, consumer);
  const procedure = scene.procedure(producer);
  if (habit !== undefined || procedure === undefined) return habit;
  if (procedure.isOwn) {
    return `${producer} ended without OUTPUT, which is how a procedure gives a value.`;
  }
  const usage = scene.procedure(consumer)?.usage;
  if (procedure.outputs !== false || usage === undefined) return undefined;
  return `${producer.toUpperCase()} is a command, and gives no value. Is an input missing? ${usage}`;
}

export function noValue(scene: Scene, typed: string): string | undefined {
  const name = fold(typed);
  const at = scene.indexOf(`:${name}`);
  const { procedures, variables } = scene.vocabulary;
  if (name === "||" && scene.indexOf(":") >= 0) {
    return "No space goes between a colon and the name.";
  }
  const meant = at === 0 ? assignment(scene) : undefined;
  if (meant !== undefined) return meant;
  if (/^(local|(local)?make)$/.test(scene.at(at - 1)) && takesName(scene, scene.at(at - 1))) {
    return `To name a variable, use a quotation mark: ${scene.at(at - 1)} "${typed}`;
  }
  if (variables.has(`${name},`)) return "In the TO line, only spaces go between the inputs.";
  if (name.endsWith(",")) return "Logo separates things with spaces, not commas.";
  if (variables.has(name)) return undefined;
  if (procedures.get(name)?.outputs && procedures.get(name)?.arity.usual === 0) {
    return `${name.toUpperCase()} is a procedure, so it needs no colon.`;
  }
  const misspelt = didYouMean(name, variables, ":");
  if (misspelt !== undefined || scene.mistake.procedure !== undefined) return misspelt;
  const owners = [...procedures].filter(([, { isOwn, inputs }]) => isOwn && inputs.includes(name))
    .map(([key]) => key);
  if (owners.includes(scene.at(at - 1))) {
    return `${name} is only the name of the input. In its place, put the value that it should have.`;
  }
  return owners.length === 1
    ? `It is an input of ${owners[0]}, and has a value only while that runs.`
    : undefined;
}
