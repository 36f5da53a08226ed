import type { Compiler } from "../lib/compiler/compiler.ts";
import type { Operand } from "../lib/compiler/operand.ts";
import { PLAIN, type PrintStyle, quickText, READABLE, rendering } from "../lib/data/printer.ts";
import { readableMember } from "../lib/data/quoting.ts";
import { isList, type Value } from "../lib/data/values.ts";
import { isDue, TEXT_STRIDE, type Work } from "../lib/data/work.ts";
import type { Signal } from "../lib/machine/evaluating/frames.ts";
import type { Machine } from "../lib/machine/machine.ts";
import { phraseOf } from "../lib/streams/plain_text.ts";
import { type Family, type Primitive, variadicCommand } from "./declare.ts";
import { stepsForScanning } from "../lib/data/limits.ts";

const FEW = 16;

/** A long word is left as it is, since the buffer will not take it anyway. */
function readableIfShort(word: string): string {
  return word.length > TEXT_STRIDE ? word : readableMember(word);
}

/** `makesLine` is false for TYPE, and `brackets` is true for SHOW. */
function transmit(
  m: Machine,
  things: Value[],
  makesLine: boolean,
  brackets: boolean,
): void | Signal {
  const style = m.printStyle;
  const isReadable = style === READABLE;
  const buffer = m.streams.directBufferFor(isReadable ? PLAIN : style);
  const isAdded = buffer?.begin(makesLine, isReadable ? readableIfShort : undefined) &&
    things.every((thing, index) => buffer.add(thing, makesLine && index > 0, brackets));
  if (isAdded) return buffer?.commit(makesLine);
  const texts = things.length > FEW
    ? undefined
    : things.map((one) => quickText(one, style, brackets));
  if (texts === undefined || texts.includes(undefined)) {
    return m.perform(inSteps(m, things, style, makesLine, brackets));
  }
  m.streams.write(makesLine ? `${texts.join(" ")}\n` : texts.join(""));
}

function* inSteps(
  m: Machine,
  things: Value[],
  style: PrintStyle,
  makesLine: boolean,
  brackets: boolean,
): Work<void> {
  for (let index = 0; index < things.length; index++) {
    if (makesLine && index > 0) m.streams.write(" ");
    for (const piece of yield* rendering(m, things[index], style, brackets)) {
      m.streams.write(piece);
      if ((m.fuel -= stepsForScanning(piece.length)) < 0) yield;
    }
    if (isDue(m, index + 1)) yield;
  }
  if (makesLine) m.streams.write("\n");
}

function relyOn(c: Compiler, value: Value): void {
  if (isList(value)) { for (const member of c.membersOf(value)) relyOn(c, member); }
}

/** JavaScript that adds an input to the buffer in `r`. A constant is spelled out only once. */
function addition(c: Compiler, thing: Operand, followsSpace: boolean, brackets: boolean): string {
  const { literal } = thing;
  const phrase = literal === undefined ? undefined : phraseOf(literal, brackets);
  if (phrase === undefined) return `r.add(${thing}, ${followsSpace}, ${brackets})`;
  relyOn(c, literal ?? null);
  return `r.addPhrase(${c.code.constant(phrase, "phrase")}, ${followsSpace})`;
}

function transmitter(
  names: string,
  makesLine: boolean,
  brackets: boolean,
  help: string,
): Primitive {
  return variadicCommand(
    names,
    "things...",
    help,
    (m, things) => transmit(m, things, makesLine, brackets),
    {
      usual: 1,
      // The same short cut, without an array for the inputs.
      inline: (things, c) => ({
        when: [
          "(r = m.streams.directBufferFor(m.printStyle)) !== undefined",
          `r.begin(${makesLine})`,
          ...things.map((thing, index) => addition(c, thing, makesLine && index > 0, brackets)),
        ],
        value: `r.commit(${makesLine})`,
      }),
    },
  );
}

export const transmitters: Family = {
  title: "Printing",
  primitives: [
    transmitter(
      "print pr",
      true,
      false,
      `Writes the inputs, with spaces between them and a newline after. A list loses its outer brackets.
      ? print [Hello there]
      Hello there`,
    ),
    transmitter(
      "type",
      false,
      false,
      `Like PRINT, but adds neither spaces nor a newline. WAIT 0 makes the text appear at once.
      ? type "one type "two print "three
      onetwothree`,
    ),
    transmitter(
      "show",
      true,
      true,
      `Like PRINT, but a list keeps its brackets.
      ? show [a [b c]]
      [a [b c]]`,
    ),
  ],
};
