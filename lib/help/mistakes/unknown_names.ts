/** "I don't know how to ..." */
import { fold } from "../../data/words.ts";
import type { KnownProcedure } from "./facts.ts";
import { FOREIGN_WORDS } from "./foreign_words.ts";
import {
  assignment,
  bracketThem,
  forLoop,
  PRINTS,
  quotedPhrase,
  quoteIt,
  quoteName,
  splitName,
  takesName,
} from "./habits.ts";
import { isNumber, type Scene } from "./scene.ts";
import { didYouMean } from "./spelling.ts";

/** What built-in procedures call an input that is hardly ever a quoted word. */
const NO_WORD_INPUT =
  /^(instructions|condition|point|numbers?\d?|steps|degrees|count|[xy]|size|limit|sixtieths)$/;

/** The unknown name, and where it is on the line: -1 if it came from a list made elsewhere. */
interface UnknownName {
  readonly typed: string;
  readonly name: string;
  readonly at: number;
  readonly inputTo: string | undefined;
}

function keyword({ code }: Scene, { name }: UnknownName): string | undefined {
  if (name === "end") return "END belongs on a line of its own, after a TO line.";
  if ((name === "true" || name === "false") && /\b(while|until)\b/i.test(code)) {
    return `As a word, it is "${name}. In WHILE and UNTIL, the test goes in brackets.`;
  }
}

function badNumber(scene: Scene, { typed, inputTo }: UnknownName): string | undefined {
  const digits = typed.replace(/o/gi, "0").replace(/[lI]/g, "1");
  if (/\d/.test(typed) && isNumber(digits)) {
    return `That has a letter in place of a digit: ${digits}`;
  }
  if (/^\d+,\d\d?$/.test(typed) && scene.procedure(inputTo ?? "")?.arity.usual === 1) {
    return `A fraction follows a point: ${typed.replace(",", ".")}`;
  }
  if (/^\d{1,3}(,\d{3})+$/.test(typed) && scene.procedure(inputTo ?? "")?.arity.usual === 1) {
    return `A number has no commas: ${typed.replaceAll(",", "")}`;
  }
  if (/^[\d.]*,[\d.,]*$/.test(typed)) return "Logo separates things with spaces, not commas.";
}

function otherOperator(scene: Scene, { name, at }: UnknownName): string | undefined {
  if (name.endsWith("!") && scene.at(at + 1) === "=") return "Not equal is written <>.";
  if (/^[\d.]*\^/.test(name)) return FOREIGN_WORDS.get("pow");
  if (/^[\d.]+%[\d.]+$/.test(name)) return FOREIGN_WORDS.get("mod");
  const joinsNumbers = name === "x" && isNumber(scene.at(at - 1)) && isNumber(scene.at(at + 1));
  if (joinsNumbers || /^\d+x\d+$/.test(name)) return "To multiply, write *.";
}

/** `100rt`, `fd:size` and `50cm` */
function missingSpace(scene: Scene, { typed }: UnknownName): string | undefined {
  const pieces: string[] = typed.match(/[":].+|\d+(?:\.\d+)?|[^\d":]+|./g) ?? [];
  if (pieces.length < 2) return undefined;
  const isPiece = (piece: string): boolean =>
    /^([":].|\d)/.test(piece) || scene.procedure(piece) !== undefined;
  if (pieces.every(isPiece)) return `A space is missing: ${pieces.join(" ")}`;
  const [number, unit] = pieces;
  if (
    pieces.length === 2 && isNumber(number) && /^(\xb0|deg(rees)?|[cm]?m|px|steps)$/i.test(unit)
  ) {
    return `Write the number alone: ${number}`;
  }
}

/** `turtle.fd 10`, `turn right 90` and `repeat 4 times` */
function extraWord(scene: Scene, { typed, name, at }: UnknownName): string | undefined {
  const [, method] = /^(?:t|turtle)\.(.+)/.exec(name) ?? [];
  if (method !== undefined && scene.procedure(method)) return `Write the name alone: ${method}`;
  const followsNumber = /^(degrees|steps|pixels|units|times)$/.test(name) &&
    isNumber(scene.at(at - 1));
  const leadsCall = /^(go|move|turn|walk|call|draw|do|please)$/.test(name) && at >= 0 &&
    scene.procedure(scene.at(at + 1)) !== undefined;
  return followsNumber || leadsCall ? `Leave out the word ${typed}.` : undefined;
}

/** The mistake was in the TO line, which took more or less for the name than was meant. */
function badTitle(scene: Scene, { name, at }: UnknownName): string | undefined {
  const previous = scene.procedure(scene.at(at - 1));
  if (previous?.isOwn && previous.inputs[0] === name) {
    return fold(previous.usage).includes(`:${name}`)
      ? `${name} is only the name of the input. In its place, put the value that it should have.`
      : `A procedure's name is one word. In its TO line, ${name} became an input.`;
  }
  for (const key of scene.vocabulary.procedures.keys()) {
    if (!key.startsWith(`${name}:`) && !key.startsWith(`${name}(`)) continue;
    const inputs = key.slice(name.length).match(/[^:(),]+/g) ?? [];
    return `Its TO line made the name ${key}. That line should start: to ${
      [name, ...inputs].join(" :")
    }`;
  }
}

function variable({ vocabulary }: Scene, { typed }: UnknownName): string | undefined {
  const name = typed.replace(/^\$|:$/, "");
  if (!vocabulary.variables.has(fold(name))) return undefined;
  return `For the variable's value, put a colon before it: :${name}`;
}

/** Whether a procedure could stand where the name does. */
function fits(
  scene: Scene,
  { name, at, inputTo }: UnknownName,
  { arity, outputs }: KnownProcedure,
): boolean {
  if (inputTo !== undefined && outputs === false) return false;
  if (at < 0 || (scene.length === 1 && name.length >= 5)) return true;
  const startsProse = scene.isBare(at + 1) && scene.procedure(scene.at(at + 1)) === undefined;
  if (startsProse && name.length < 5) return false;
  const following = scene.expressionsFrom(at + 1);
  const hasInput = following.length > 0 && !scene.isBare(at + 1);
  return arity.usual === 0 ? inputTo !== undefined || !hasInput : following.length >= arity.usual;
}

function misspelt(scene: Scene, unknown: UnknownName, isOwn: boolean): string | undefined {
  if (/[:!,"]$/.test(unknown.name)) return undefined;
  const names = [...scene.vocabulary.procedures]
    .filter(([, procedure]) => procedure.isOwn === isOwn && fits(scene, unknown, procedure));
  return didYouMean(unknown.name, names.map(([name]) => name));
}

function meantAsText(scene: Scene, { typed, at, inputTo }: UnknownName): string | undefined {
  const end = at < 0 ? at : scene.endFrom(at);
  const isProse = (start: number): boolean =>
    scene.find((text, index) => index >= start && index < end && /^[[(:]|^"./.test(text)) < 0;
  const followsWord = scene.at(at - 1)[0] === '"' &&
    (PRINTS.test(scene.at(at - 2)) || scene.at(at - 3) === "make");
  if (followsWord && isProse(at) && !isNumber(scene.at(at + 1))) {
    return bracketThem(scene.text({ start: at - 1, end }).replace(/^"|\s*"$/g, ""));
  }
  if (inputTo === undefined) return undefined;
  const word = typed.replace(/^'(.*?)'?$/, "$1");
  if (
    PRINTS.test(scene.at(at - 1)) && scene.isBare(at + 1) && isProse(at) &&
    scene.procedure(scene.at(at + 1))?.outputs !== false
  ) {
    return `To print several words, put them in brackets: [${scene.text({ start: at, end })}]`;
  }
  const receiver = scene.procedure(inputTo);
  const wantsNoWord = receiver?.isOwn === false && NO_WORD_INPUT.test(receiver.inputs[0]);
  // With something after it that nothing else would take, it was meant as a procedure.
  const hasInput = receiver?.arity.usual === 1 && !scene.isOver(at + 1) && !scene.isBare(at + 1);
  return wantsNoWord || hasInput ? undefined : quoteIt(word);
}

export function unknownName(scene: Scene, typed: string, inputTo?: string): string | undefined {
  const name = fold(typed);
  const at = scene.indexOf(name);
  const unknown = { typed, name, at, inputTo };
  const isName = takesName(scene, scene.at(at - 1)) && scene.at(at - 1) === inputTo;
  const isPrinted = PRINTS.test(scene.at(at - 1)) && scene.isOver(at + 1);
  const { variables } = scene.vocabulary;
  const swallower = scene.vocabulary.swallowedTitles.get(name);
  if (swallower) {
    return `Its TO line became part of ${swallower}. Is the END of ${swallower} missing?`;
  }
  return quotedPhrase(scene, typed) ??
    keyword(scene, unknown) ??
    (isName ? quoteName(scene, at) : undefined) ??
    (at === 0 ? assignment(scene) : undefined) ??
    (scene.at(at - 1) === "for" ? forLoop(scene) : undefined) ??
    badNumber(scene, unknown) ??
    otherOperator(scene, unknown) ??
    missingSpace(scene, unknown) ??
    splitName(scene, at) ??
    extraWord(scene, unknown) ??
    variable(scene, unknown) ??
    badTitle(scene, unknown) ??
    misspelt(scene, unknown, true) ??
    (inputTo === undefined ? undefined : didYouMean(name, variables, ":")) ??
    (isPrinted || (inputTo !== undefined && scene.isOver(at + 1))
      ? undefined
      : FOREIGN_WORDS.get(name)) ??
    misspelt(scene, unknown, false) ??
    meantAsText(scene, unknown);
}

/** The name was given as a word, to PO or APPLY for example. */
export function unknownQuotedName({ vocabulary }: Scene, typed: string): string | undefined {
  const name = fold(typed);
  if (vocabulary.variables.has(name)) return `That is a variable. For its value, write :${typed}`;
  const names = [...vocabulary.procedures].filter(([, { isOwn }]) => isOwn || name.length >= 4);
  return didYouMean(name, names.map(([key]) => key));
}
