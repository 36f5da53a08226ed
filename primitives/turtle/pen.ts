import { FIRST_SETTABLE_COLOR, Palette, toColorNumber } from "../../lib/data/color.ts";
import { badInput } from "../../lib/data/errors.ts";
import { toList, toNumber, toNumbers, toWord } from "../../lib/data/inputs.ts";
import { members, shortLength } from "../../lib/data/lists.ts";
import { isList, listOf, type Value } from "../../lib/data/values.ts";
import { fold } from "../../lib/data/words.ts";
import { MOST_DASHES, type PenMode } from "../../lib/graphics/drawing.ts";
import { active, Turtle } from "../../lib/graphics/turtle.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { command, type Family, LIBRARY, operation, predicate, type Primitive } from "../declare.ts";
import { LARGEST_SIZE, toSize } from "./turtle.ts";

const MODES: readonly PenMode[] = ["paint", "erase", "reverse"];
/** Berkeley Logo's pattern for a solid line. */
const SOLID = -1;
const SHORTEST_DASH = 0.5;

export function setColor(m: Machine, color: Value): void {
  m.state(Turtle).setColor(m.state(Palette).toColor(color));
}

export function setSize(m: Machine, size: Value): void {
  const turtle = m.state(Turtle);
  const width = isList(size)
    ? toNumbers(size, 2, (n) => n >= 0 && n <= LARGEST_SIZE)[0]
    : toSize(size);
  if (width !== turtle.pen.width) turtle.pen = { ...turtle.pen, width };
}

function setPattern(m: Machine, pattern: Value): void {
  const lengths: number[] = [];
  for (let cell = toList(pattern); cell !== null; cell = cell.rest) {
    if (lengths.push(toNumber(cell.first)) > MOST_DASHES) {
      throw badInput(pattern, `A pattern has at most ${MOST_DASHES} lengths.`);
    }
  }
  const isSolid = lengths.some((length) => length <= 0);
  if (!isSolid && lengths.some((length) => length < SHORTEST_DASH || length > LARGEST_SIZE)) {
    throw badInput(pattern);
  }
  const turtle = m.state(Turtle);
  turtle.pen = { ...turtle.pen, dashes: isSolid ? [] : lengths };
}

function size(m: Machine): Value {
  const { width } = m.state(Turtle).pen;
  return listOf([width, width]);
}

function pattern(m: Machine): Value {
  const { dashes } = m.state(Turtle).pen;
  return listOf(dashes.length > 0 ? dashes : [SOLID]);
}

export function penColor(m: Machine): Value {
  return m.state(Palette).toValue(m.state(Turtle).color);
}

export function background(m: Machine): Value {
  return m.state(Palette).toValue(m.state(Turtle).drawing.background);
}

function describePen(m: Machine): Value {
  const { isDown, pen } = m.state(Turtle);
  return listOf([isDown ? "pendown" : "penup", pen.mode, size(m), penColor(m), pattern(m)]);
}

function setPen(m: Machine, description: Value): void {
  if (shortLength(m, toList(description)) !== 5) throw badInput(description);
  const parts = members(m, toList(description));
  const [place, modeName] = parts.slice(0, 2).map((word) => m.wording.keyword(fold(toWord(word))));
  const mode = MODES.find((mode) => mode === modeName);
  if (mode === undefined || (place !== "pendown" && place !== "penup")) throw badInput(description);
  setSize(m, parts[2]);
  setColor(m, parts[3]);
  setPattern(m, parts[4]);
  m.state(Turtle).setMode(mode);
  m.state(Turtle).isDown = place === "pendown";
}

function setPalette(m: Machine, slot: Value, color: Value): void {
  const [palette, turtle] = [m.state(Palette), m.state(Turtle)];
  const number = toColorNumber(slot, FIRST_SETTABLE_COLOR);
  const { percentages, number: given } = palette.toColor(color);
  if (given !== undefined) throw badInput(color);
  palette.changed.set(number, percentages);
  if (turtle.color.number === number) turtle.setColor(palette.color(number));
  if (turtle.drawing.background.number === number) {
    active(m).drawing.background = palette.color(number);
  }
}

function mode(names: string, mode: PenMode, help: string): Primitive {
  return command(names, "", help, (m) => m.state(Turtle).setMode(mode));
}

export const pen: Family = {
  title: "The pen",
  ignoresVariables: true,
  primitives: [
    command(
      "pendown pd",
      "",
      `Makes the turtle draw as it moves.
      ? penup forward 20 pendown show pendownp
      true`,
      (m) => void (m.state(Turtle).isDown = true),
    ),
    command(
      "penup pu",
      "",
      `Makes the turtle move without drawing.
      ? penup forward 20 show pendownp
      false`,
      (m) => void (m.state(Turtle).isDown = false),
    ),
    mode(
      "penpaint ppt",
      "paint",
      `Puts the pen down, to draw in its colour.
      ? penerase penpaint show penmode
      paint`,
    ),
    mode(
      "penerase pe",
      "erase",
      `Puts the pen down, to erase.
      ? forward 50 penerase back 25 show penmode
      erase`,
    ),
    mode(
      "penreverse px",
      "reverse",
      `Puts the pen down, to invert what it passes over. Passing twice undoes that.
      ? penreverse forward 50 back 50 show penmode
      reverse`,
    ),
    command(
      "setpencolor setpc",
      "color",
      `Takes a CSS colour's name, "#rrggbb, [red green blue] in percent, or a number: 0 black, 1 blue, 2 green, 3 cyan, 4 red, 5 magenta, 6 yellow, 7 white, 8 brown, 9 tan, 10 forest, 11 aqua, 12 salmon, 13 purple, 14 orange, 15 grey.
      ? setpencolor 4 forward 50 show pencolor
      4`,
      setColor,
    ),
    command(
      "setpalette",
      "number color",
      `Makes a number from 8 to 255 stand for a colour.
      ? setpalette 20 [100 50 0] show palette 20
      [100 50 0]`,
      setPalette,
    ),
    command(
      "setpensize",
      "size",
      `Sets the width of lines. Of a list of two numbers, the first is used.
      ? setpensize 5 forward 50 show pensize
      [5 5]`,
      setSize,
    ),
    command(
      "setpenpattern",
      "lengths",
      `Makes lines dashed, with lengths drawn and skipped in turn. The input [] makes them solid.
      ? setpenpattern [8 4] forward 50 show penpattern
      [8 4]`,
      setPattern,
    ),
    command(
      "setpen",
      "description",
      `Restores the pen from a list that PEN output.
      ? make "old pen setpensize 9 setpen :old show pensize
      [1 1]`,
      setPen,
      LIBRARY,
    ),
    command(
      "setbackground setbg",
      "color",
      `Sets the colour behind the drawing, as SETPENCOLOR takes it.
      ? setbackground 1 show background
      1`,
      (m, color) => {
        const taken = m.state(Palette).toColor(color);
        active(m).drawing.background = taken;
      },
    ),
    predicate(
      "pendownp pendown?",
      "",
      `Outputs TRUE if the pen is down.
      ? show pendownp
      true`,
      (m) => m.state(Turtle).isDown,
    ),
    operation(
      "penmode",
      "",
      `Outputs PAINT, ERASE or REVERSE.
      ? show penmode
      paint`,
      (m) => m.state(Turtle).pen.mode,
      { outputsKeyword: true },
    ),
    operation(
      "pencolor pc",
      "",
      `Outputs the pen's colour, as it was set.
      ? setpencolor [100 50 0] show pencolor
      [100 50 0]`,
      penColor,
    ),
    operation(
      "palette",
      "number",
      `Outputs the colour that a number stands for, as [red green blue].
      ? show palette 4
      [100 0 0]`,
      (m, number) => {
        const palette = m.state(Palette);
        return palette.toValue({ percentages: palette.color(toColorNumber(number)).percentages });
      },
    ),
    operation(
      "pensize",
      "",
      `Outputs the width of lines, twice, in a list.
      ? show pensize
      [1 1]`,
      size,
    ),
    operation(
      "penpattern",
      "",
      `Outputs the pen's dashes, or [-1] for a solid line.
      ? show penpattern
      [-1]`,
      pattern,
    ),
    operation(
      "pen",
      "",
      `Outputs the pen's position, mode, size, colour and pattern, for SETPEN.
      ? show pen
      [pendown paint [1 1] 7 [-1]]`,
      describePen,
      LIBRARY,
    ),
    operation(
      "background bg",
      "",
      `Outputs the colour behind the drawing, as it was set.
      ? show background
      0`,
      background,
    ),
  ],
};
