import { markerOf, startSubstitution, substitute } from "../../../primitives/control/backquote.ts";
import { Cons, isList, type List, type Value } from "../../data/values.ts";
import { startRoutine } from "../../machine/evaluating/routines.ts";
import { Use } from "../../machine/evaluating/use.ts";
import type { Compiler, WalkerContinuation } from "../compiler.ts";
import type { Operand } from "../operand.ts";
import type { Intrinsics } from "./intrinsic.ts";

const MOST_COMPILED_MEMBERS = 64;

/** Whether a list is small, and its only marks are plain commas. */
function isSimple(list: List): boolean {
  const pending = [list];
  let room = MOST_COMPILED_MEMBERS;
  while (pending.length > 0) {
    for (let cell = pending.pop() ?? null; cell !== null; cell = cell.rest) {
      if (--room < 0 || cell.first === "`" || (markerOf(cell.first) ?? ",") !== ",") return false;
      if (cell.first instanceof Cons) pending.push(cell.first);
    }
  }
  return true;
}

function compileBackquote(c: Compiler, [input]: readonly Operand[]): Operand | undefined {
  const { code } = c;
  const { literal } = input;
  if (!isList(literal) || !isSimple(literal)) return undefined;
  const values: Operand[] = [];
  const goOn: WalkerContinuation = (caller, result, known) =>
    startRoutine(
      caller,
      substitute(caller, literal, 0, startSubstitution(caller, [...known, result])),
    );
  const evaluate = (expression: Value): Operand =>
    c.continuing(goOn, [...values], () => {
      const value = c.run(code.literal(expression), Use.EITHER);
      if (value.type === "maybe" || value.type === "nothing") {
        c.deoptimiseIf(`${value} === undefined`, value);
      }
      values.push(value);
      return value;
    });

  function copy(list: List): string {
    const parts: string[] = [];
    for (let members = c.membersOf(list), index = 0; index < members.length; index++) {
      const member = members[index];
      if (member instanceof Cons) parts.push(copy(member));
      else if (markerOf(member) === undefined || (member === "," && index + 1 === members.length)) {
        parts.push(`${code.literal(member)}`);
      } else if (member === ",") parts.push(`${evaluate(members[++index])}`);
      else parts.push(`${evaluate(new Cons(`${member}`.slice(1), null))}`);
    }
    return parts.reduceRight((rest, first) => `new Cons(${first}, ${rest})`, "null");
  }
  return code.keep(copy(literal), "list");
}

export const BACKQUOTE: Intrinsics = { "`": { compile: compileBackquote, bindsWhenNeeded: true } };
