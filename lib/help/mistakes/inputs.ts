/** Too few inputs, too many, and the wrong kind. */
import { counted } from "../../data/errors.ts";
import { fold } from "../../data/words.ts";
import {
  assignment,
  forLoop,
  infixLogic,
  PRINTS,
  quotedPhrase,
  quoteIt,
  unbracketedInstructions,
  unquotedName,
} from "./habits.ts";
import { isNumber, type Scene, takesInstructions } from "./scene.ts";

const OTHER_OPERATORS: readonly (readonly [RegExp, string])[] = [
  [/==/, "One = is enough to compare."],
  [/=>/, "Greater or equal is written >=."],
  [/=</, "Less or equal is written <=."],
  [/\*\*/, "For a power: power 2 3"],
  [/(^|\s)\/\/\s*\p{L}|\/\*/u, "A comment starts with a semicolon."],
  [/\+\+|[+-]=/, 'To add to a variable: make "n :n + 1'],
];

export function usageOf(scene: Scene, name: string): string | undefined {
  const procedure = scene.procedure(name);
  if (procedure === undefined) return undefined;
  const { usual } = procedure.arity;
  if (usual === 0) return `${procedure.usage} takes no inputs.`;
  const where = takesInstructions(procedure, usual - 1) ? ", on the same line" : "";
  return `It takes ${counted(usual, "input")}${where}: ${procedure.usage}`;
}

function otherOperator({ code }: Scene): string | undefined {
  return OTHER_OPERATORS.find(([pattern]) => pattern.test(code))?.[1];
}

export function notEnoughInputs(scene: Scene, name: string): string | undefined {
  if (/^[+\-*/=<>]+$/.test(name)) return otherOperator(scene);
  if (fold(name) === "to") return "The procedure's name comes after TO: to square";
  const at = scene.indexOf(name);
  const isPrinted = PRINTS.test(scene.at(at - 1)) && scene.isOver(at + 1);
  const { isOwn, outputs } = scene.procedure(name) ?? {};
  if (isPrinted && isOwn === false && !outputs) return quoteIt(name);
  if (/^(local)?make$/.test(fold(name)) && scene.at(at + 2) === "=" && !scene.isOver(at + 3)) {
    const value = scene.text(scene.expressionAt(at + 3));
    return `MAKE needs no =: ${scene.text({ start: at, end: at + 2 })} ${value}`;
  }
  const call = at < 0 ? "" : scene.text(scene.expressionAt(at));
  const takesTwoNumbers = scene.procedure(name)?.inputs.join(" ") === "x y";
  if (takesTwoNumbers && scene.at(at + 1) === "[") {
    return `Its inputs need no brackets: ${call.replace(/[[\]]/g, "")}`;
  }
  if (takesTwoNumbers && scene.at(at + 2) === "-") {
    return `That subtracts. A negative input has a space before its sign and none after: ${
      call.replace(/\s*-\s*/, " -")
    }`;
  }
  return quotedPhrase(scene, name) ?? unquotedName(scene, name) ?? infixLogic(scene) ??
    (at === 0 ? assignment(scene) : undefined) ?? usageOf(scene, name);
}

/** `setxy (10 20)` and `square()` */
export function parenthesizedInputs(scene: Scene): string | undefined {
  const at = scene.find((text, index) => {
    const usual = scene.procedure(text)?.arity.usual;
    return scene.isBare(index) && scene.at(index + 1) === "(" && usual !== 1 &&
      scene.expressionsFrom(index + 2).length === usual;
  });
  if (at < 0) return undefined;
  const inputs = scene.text({ start: at + 2, end: scene.endFrom(at + 2) });
  return `A call needs no parentheses: ${`${scene.at(at)} ${inputs}`.trim()}`;
}

export function tooManyInputs(scene: Scene, name = ""): string | undefined {
  return unbracketedInstructions(scene) ?? parenthesizedInputs(scene) ?? usageOf(scene, name);
}

export function badTitle(scene: Scene): string | undefined {
  const body = scene.find((text, index) =>
    index > 1 && scene.isBare(index) && scene.procedure(text) !== undefined
  );
  if (body < 0) return undefined;
  const title = scene.text({ start: 0, end: body - Number(scene.at(body - 1) === "[") });
  return `Instructions and END go on lines of their own. The TO line is only: ${title}`;
}

function badList(scene: Scene, receiver: string, datum: string): string | undefined {
  const members = datum.slice(1, -1);
  const input = scene.procedure(receiver)?.inputs[0];
  if (/^(point|place|color)$/.test(input ?? "")) {
    if (members.includes(",")) {
      return `Logo separates things with spaces, not commas: [${members.replace(/\s*,\s*/g, " ")}]`;
    }
    if (/(^| ):|\p{L}.* \d/u.test(members)) {
      return `Nothing in brackets is worked out. To make a list of values: (list ${members})`;
    }
  }
  const at = scene.indexOf(receiver);
  const second = at >= 0 && scene.at(at + 1) === "[" ? scene.expressionAt(at).inputs[1] : undefined;
  if (/^(count|index)$/.test(input ?? "") && second !== undefined && isNumber(scene.text(second))) {
    return `The number comes first: ${receiver} ${scene.text(second)} ${datum}`;
  }
  if (isNumber(members)) return "That is a list with a number in it. FIRST takes the number out.";
  if (receiver === "word" || receiver === "+") return "SENTENCE joins lists.";
}

function badWord(scene: Scene, receiver: string, datum: string): string | undefined {
  const name = fold(datum);
  const isQuoted =
    scene.find((text, index) => text === `"${name}` && !/make$/.test(scene.at(index - 1))) >= 0;
  if (isQuoted && scene.vocabulary.variables.has(name)) {
    return `"${datum} is the word itself. For the variable's value, write :${datum}`;
  }
  const at = scene.indexOf(receiver);
  const input = scene.procedure(receiver)?.inputs[0];
  if (/^(point|place)$/.test(input ?? "") && isNumber(datum) && at >= 0 && !scene.isOver(at + 2)) {
    const [x, y] = scene.expressionsFrom(at + 1).map((expression) => scene.text(expression));
    if (isNumber(y ?? "") && isNumber(x)) {
      return `The two numbers go in a list: ${receiver} [${x} ${y}]`;
    }
  }
  if (input === "condition") {
    return "A condition is TRUE or FALSE, as a comparison such as :n > 0 is.";
  }
  if (receiver === "item" && datum === "0") {
    return "The first member of a list or word is number 1.";
  }
  if (receiver === "+" && isQuoted) {
    return "+ adds numbers. WORD joins words.";
  }
}

export function badInput(scene: Scene, called: string, datum: string): string | undefined {
  const receiver = fold(called);
  if (receiver === "to") return badTitle(scene);
  if (receiver === "?" && scene.at(0) === "?") {
    return "The ? is Logo's prompt. Type only what comes after it.";
  }
  if (receiver === "help") return unquotedName(scene, receiver);
  if (receiver === "for") return forLoop(scene);
  if (datum[0] === "{") return unbracketedInstructions(scene, receiver);
  return datum[0] === "[" ? badList(scene, receiver, datum) : badWord(scene, receiver, datum);
}
