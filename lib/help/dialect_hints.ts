/**
 * Errors that come of a program's having been written for another Logo than the one in use.
 *
 * A flag is named only if it would get past the fault. For a fault of syntax, that is found by
 * reading the line again by the other Logo's rules.
 */
import type { FaultData } from "../data/errors.ts";
import { asNumber } from "../data/numbers.ts";
import { Cons } from "../data/values.ts";
import { fold } from "../data/words.ts";
import { LogoDocument } from "../syntax/document.ts";
import { BERKELEY, JSLOGO } from "../syntax/rules.ts";
import { DIALECT_NAMES, LEFT_OUT } from "./dialect_names.ts";
import { Scene, takesInstructions } from "./mistakes/scene.ts";

/** Everyday words, which say nothing about where a program came from. */
const EVERYDAY =
  /^(up|down|dir|files|light|roll|restore|icon|def|status|yield|machine|zoom|turtle)$/;

/** The name that a fault is about, folded. */
function subjectOf({ mistake }: Scene, data: FaultData): string {
  return fold("name" in data ? `${data.name}` : mistake.calledName);
}

function hasWholeDefinition(text: string): boolean {
  const [first] = LogoDocument.of(text, { rules: JSLOGO }).definitions;
  // An END that belongs to a later title would only hide the mistake.
  return first?.end !== undefined && !first.body.some((line) => /(^|\s)to\s/i.test(line.text));
}

/** Whether ^ or % stands between two operands, outside any quoted word. */
function usesPowerOrRemainder({ mistake, vocabulary }: Scene): boolean {
  const scene = new Scene(mistake, vocabulary, JSLOGO);
  const isOperator = (text: string, at: number): boolean =>
    "^%".includes(text) && scene.isInfix(at) && at > 0 && !scene.isOver(at + 1) &&
    !scene.procedure(scene.at(at - 1))?.arity.usual;
  return scene.find(isOperator) >= 0;
}

function jslogoSyntax(scene: Scene, data: FaultData): string | undefined {
  const name = subjectOf(scene, data);
  const { kind } = data;
  if (kind === "missingEnd") {
    return hasWholeDefinition(data.lines.join("\n"))
      ? "END may share its line with other things only with --dialect jslogo."
      : undefined;
  }
  if (hasWholeDefinition(scene.code)) {
    return "A whole TO ... END fits on one line with --dialect jslogo.";
  }
  if (kind === "unknownProcedure" && name === "end" && scene.length > 1) {
    return "TO and END may share a line with other things with --dialect jslogo.";
  }
  const mayBeOperator = /[%^]/.test(name) || kind === "crowdedParentheses" ||
    kind === "tooManyInputs";
  if (mayBeOperator && usesPowerOrRemainder(scene)) {
    return "^ and % are operators with --dialect jslogo.";
  }
  if (kind === "unusedValue" && data.value instanceof Cons && scene.at(0) === "[") {
    return "An instruction goes on to the next line only with --dialect jslogo.";
  }
  const at = kind === "notEnoughInputs" ? scene.indexOf(name) : -1;
  const { callee, inputs, end } = scene.expressionAt(at);
  return takesInstructions(callee, inputs.length) && end === scene.length
    ? "If its [ is on the next line, move that up, or use --dialect jslogo."
    : undefined;
}

function jslogoInputs(scene: Scene, data: FaultData): string | undefined {
  const name = subjectOf(scene, data);
  if (data.kind === "unknownProcedure" && /^(true|false)$/.test(name)) {
    const isInLoop = scene.find((text) => /\b(while|until)$/.test(text)) >= 0;
    return isInLoop ? "With --dialect jslogo, the test needs no brackets." : undefined;
  }
  if (
    (data.kind === "notEnoughInputs" && /^(settextcolor|settc)$/.test(name)) ||
    (data.kind === "tooManyInputs" && /^(readword|readlist|label)$/.test(name))
  ) return "It takes those inputs with --dialect jslogo.";
  if (data.kind !== "badInput") return undefined;
  const number = asNumber(data.datum);
  if (number !== undefined && /^(if|ifelse|test|and|or|not|while|until)$/.test(name)) {
    return "A number is a condition with --dialect jslogo.";
  }
  if (
    number !== undefined && number > 1 && number % 1 !== 0 && /^(repeat|random|item)$/.test(name)
  ) {
    return "With --dialect jslogo, the fraction is dropped.";
  }
  const hasOperator = name === "for" && scene.find((_, at) => scene.isInfix(at)) >= 0;
  return hasOperator ? "Put each expression in brackets, or use --dialect jslogo." : undefined;
}

function fmslogoHint(scene: Scene, data: FaultData | undefined): string | undefined {
  const name = data ? subjectOf(scene, data) : fold(scene.mistake.calledName);
  if (name === "settextfont") return "It sets the labels' font with --dialect fmslogo.";
  if (data?.kind === "tooManyInputs" && name === "fill") {
    return "FILL takes an input with --dialect fmslogo.";
  }
  const at = data?.kind === "unusedValue" ? scene.indexOf("labelsize") : -1;
  return at >= 0 && /^["[:]/.test(scene.at(at + 1))
    ? "LABELSIZE takes an input with --dialect fmslogo."
    : undefined;
}

/** Whether the fault is about a piece of what would be one word, if bars quoted. */
function needsBars(scene: Scene, data: FaultData): boolean {
  const isPiece = data.kind === "unknownProcedure" || data.kind === "noValue";
  if (!isPiece || !subjectOf(scene, data).includes("|")) return false;
  const { faults } = LogoDocument.of(scene.code, { rules: BERKELEY });
  return faults.length === 0 && /["|:]\S*\|.*\s.*\|/.test(scene.code);
}

function nameHint(name: string): string | undefined {
  const [dialects, subject] = [DIALECT_NAMES.get(name), LEFT_OUT.get(name)];
  if (EVERYDAY.test(name) || !/^\w|[\u2190-\u2193]/.test(name)) return undefined;
  if (dialects !== undefined) return `${name.toUpperCase()} works with --dialect ${dialects}.`;
  return subject && `That is one of FMSLogo's commands for ${subject}, which Parley leaves out.`;
}

export function dialectHint(scene: Scene, data: FaultData | undefined): string | undefined {
  const { name: spoken } = scene.vocabulary.rules;
  const isUnknown = data?.kind === "unknownProcedure" || data?.kind === "unknownQuotedName";
  const named = isUnknown ? nameHint(fold(data.name)) : undefined;
  const forFmslogo = spoken === "fmslogo" ? undefined : fmslogoHint(scene, data);
  if (named || forFmslogo || data === undefined) return named ?? forFmslogo;
  if (spoken !== "jslogo") return jslogoSyntax(scene, data) ?? jslogoInputs(scene, data);
  return needsBars(scene, data) ? "Bars quote a word only without --dialect jslogo." : undefined;
}
