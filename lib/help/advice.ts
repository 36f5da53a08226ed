/**
 * Advice on a mistake, from plain facts: the error, its line, and the names that are known.
 *
 * A wrong hint costs a beginner more than none. So each rule asks for evidence on the line itself,
 * the first rule that finds any gives the one hint, and with no evidence there is silence.
 */
import { type FaultData, nestedDefinition } from "../data/errors.ts";
import { describe, IN_MESSAGE } from "../data/printer.ts";
import type { Value } from "../data/values.ts";
import { fold } from "../data/words.ts";
import { dialectHint } from "./dialect_hints.ts";
import type { KnownNames, MistakeFacts } from "./mistakes/facts.ts";
import {
  badInput,
  badTitle,
  notEnoughInputs,
  parenthesizedInputs,
  tooManyInputs,
} from "./mistakes/inputs.ts";
import { lookAlikes, otherAccents } from "./mistakes/look_alikes.ts";
import { Scene } from "./mistakes/scene.ts";
import { unknownName, unknownQuotedName } from "./mistakes/unknown_names.ts";
import { didNotOutput, noValue, unusedValue } from "./mistakes/values.ts";

export type { KnownNames, KnownProcedure, MistakeFacts } from "./mistakes/facts.ts";

const LONGEST_DATUM = 500;

function shown(value: Value | undefined): string {
  return value === undefined ? "" : describe(value, true, { ...IN_MESSAGE, cutAt: LONGEST_DATUM });
}

function hintFor(scene: Scene, data: FaultData): string | undefined {
  const { calledName, procedure } = scene.mistake;
  switch (data.kind) {
    case "unknownProcedure":
      return unknownName(scene, shown(data.name), data.inputTo && fold(data.inputTo));
    case "unknownQuotedName":
      return unknownQuotedName(scene, shown(data.name));
    case "notEnoughInputs":
      return notEnoughInputs(scene, shown(data.name));
    case "tooManyInputs":
      return tooManyInputs(scene, shown(data.name));
    case "crowdedParentheses":
      return tooManyInputs(scene);
    case "strayParenthesis":
      return parenthesizedInputs(scene);
    case "badInput":
      return badInput(scene, calledName, shown(data.datum));
    case "noOutput":
      return didNotOutput(scene, shown(data.producer), data.consumer);
    case "unusedValue":
      return unusedValue(scene, shown(data.value));
    case "noValue":
      return noValue(scene, shown(data.name));
    case "nestedDefinition":
      return procedure && `Is the END of ${procedure} missing above this line?`;
    case "missingEnd":
      return data.lines.length === 1 && /\[\s*[^\s:]/.test(scene.code)
        ? badTitle(scene)
        : undefined;
    case "outsideProcedure":
      return /^stop$/i.test(scene.code)
        ? "Ctrl-C stops a program that is running, and BYE leaves Logo."
        : undefined;
  }
}

export function adviceFor(mistake: MistakeFacts, vocabulary: KnownNames): string[] {
  const { data, detail } = (mistake.fault.code === 23 ? nestedDefinition() : mistake.fault).details;
  const name = data && "name" in data ? shown(data.name) : "";
  const pasted = lookAlikes(mistake, name);
  if (pasted.length > 0) return pasted;
  const scene = new Scene(mistake, vocabulary);
  const hint = detail === undefined && data !== undefined
    ? otherAccents(name, vocabulary) ?? hintFor(scene, data)
    : undefined;
  const foreign = dialectHint(scene, data);
  // A name that another Logo has was not misspelt.
  const isOutweighed = foreign !== undefined && hint?.startsWith("Did you mean");
  return [isOutweighed ? undefined : hint, foreign].filter((one) => one !== undefined);
}
