/** Variables and property lists whose names are written in the call. */
import { markedLocal } from "../../../primitives/workspace/variables.ts";
import { wordText } from "../../data/numbers.ts";
import { isList, isWord, type Value, type Word } from "../../data/values.ts";
import { type Cell, TOP_LEVEL } from "../../workspace/variables.ts";
import type { Compiler } from "../compiler.ts";
import { NOTHING, type Operand } from "../operand.ts";
import type { Intrinsics } from "./intrinsic.ts";

/** Where generated code has a variable's value. */
function placeOf(c: Compiler, name: Word): string {
  const cell = c.m.variables.intern(wordText(name));
  return c.inputs.tempFor(cell)?.js ?? `${c.code.constant(cell, "cell")}.value`;
}

function compileAssignment(c: Compiler, { literal }: Operand, value: Operand): Operand | undefined {
  if (!isWord(literal)) return void c.inputs.bind();
  c.code.line(`${placeOf(c, literal)} = ${value};`);
  return NOTHING;
}

/** Has the walker make the call if it is outside any procedure. */
function cellsToBind(c: Compiler, names: (Value | undefined)[]): Cell[] | undefined {
  if (!names.every(isWord)) return undefined;
  if (c.procedure === undefined) c.walkCallIf(`base === ${TOP_LEVEL}`);
  const cells = names.map((name) => markedLocal(c.m, c.m.variables.intern(wordText(name))));
  if (cells.some((cell) => c.inputs.tempFor(cell))) c.inputs.bind();
  return cells;
}

function compileBinding({ code }: Compiler, cell: Cell, value: Operand): Operand {
  code.line(`variables.bind(${code.constant(cell, "cell")}, ${value}, base);`);
  return NOTHING;
}

function compileLocalmake(c: Compiler, [name, value]: readonly Operand[]): Operand | undefined {
  const cells = cellsToBind(c, [name.literal]);
  return cells && compileBinding(c, cells[0], value);
}

function compileLocal(c: Compiler, inputs: readonly Operand[]): Operand | undefined {
  const names = inputs.flatMap(({ literal }) => isList(literal) ? c.membersOf(literal) : [literal]);
  const cells = cellsToBind(c, names);
  if (cells === undefined) return undefined;
  c.code.line(`variables.bindEmpty(${c.code.constant(cells, "cells")}, base);`);
  return NOTHING;
}

function compileNamep(c: Compiler, [{ literal }]: readonly Operand[]): Operand | undefined {
  if (!isWord(literal)) return void c.inputs.bind();
  return c.code.keep(`${placeOf(c, literal)} !== undefined`, "boolean");
}

/** With the list's name known now, it need not be looked up each time. */
function compileGprop(c: Compiler, [{ literal }, name]: readonly Operand[]): Operand | undefined {
  if (!isWord(literal)) return undefined;
  const list = c.code.constant(c.m.propertyLists.intern(wordText(literal)), "plist");
  c.walkCallIf(`typeof ${name} === "object"`);
  return c.code.keep(`${list}.get(${name}, m.ignoresCase)`);
}

export const VARIABLES: Intrinsics = {
  make: { compile: (c, [name, value]) => compileAssignment(c, name, value), bindsWhenNeeded: true },
  name: { compile: (c, [value, name]) => compileAssignment(c, name, value) },
  local: { compile: compileLocal, bindsWhenNeeded: true },
  localmake: { compile: compileLocalmake, bindsWhenNeeded: true },
  namep: { compile: compileNamep, bindsWhenNeeded: true },
  gprop: { compile: compileGprop },
};
