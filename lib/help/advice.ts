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
import type { Mistake, Vocabulary } from "./mistakes/facts.ts";
import {
  badInput,
  notEnoughInputs,
  parenthesizedInputs,
  tooManyInputs,
} from "./mistakes/inputs.ts";
import { lookAlikes } from "./mistakes/look_alikes.ts";
import { Scene } from "./mistakes/scene.ts";
import { unknownName, unknownQuotedName } from "./mistakes/unknown_names.ts";
import { didNotOutput, noValue, unusedValue } from "./mistakes/values.ts";

export type { KnownProcedure, Mistake, Vocabulary } from "./mistakes/facts.ts";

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
    case "outsideProcedure":
      return /^stop$/i.test(scene.code)
        ? "Ctrl-C stops a program that is running, and BYE leaves Logo."
        : undefined;
  }
}

export function adviceFor(mistake: Mistake, vocabulary: Vocabulary): string[] {
  const { data, detail } = (mistake.fault.code === 23 ? nestedDefinition() : mistake.fault).details;
  const pasted = lookAlikes(mistake, data && "name" in data ? shown(data.name) : "");
  if (pasted.length > 0 || detail !== undefined || data === undefined) return pasted;
  const hint = hintFor(new Scene(mistake, vocabulary), data);
  return hint ? [hint] : [];
}
