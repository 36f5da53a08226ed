/**
 * Dynamic scope by shallow binding. A variable's current value is always in its cell, and making
 * it local pushes the old value on one stack.
 *
 * A procedure owns the part of that stack above its `base`. A tail call passes its own base to the
 * callee, so the caller's variables stay visible, and binding a name that is already above the base
 * takes no room. A *scope* is a stretch of the stack that ends before its procedure does, such as
 * FOR's variable. LOCAL may push above an open scope, so closing one can leave a gap to fill.
 */
import type { Value } from "../data/values.ts";
import { Named, NameTable } from "./name_table.ts";

/** The base of instructions that are not inside any procedure. */
export const TOP_LEVEL = -1;

/** A dynamically scoped place. The machine's own state, such as REPCOUNT, uses nameless ones. */
export class Cell<Content = Value | undefined> extends Named {
  /** Whether the name has been that of a local variable. */
  wasLocal = false;
  /** Where on the stack it is bound, if it is still there and has been without a value since. */
  boundAt = 0;
  /** Whether a getter or setter has worked on it. */
  wasAccessed = false;
  /** Whether GLOBAL has made it exist without a value. */
  declared = false;

  constructor(key: string, public value: Content) {
    super(key);
  }
}

const LEAST_ROOM = 256;

/** To search the stack for each of more cells than this could take too long to go uninterrupted. */
export const FEW_CELLS = 256;

export class Variables extends NameTable<Cell> {
  top = 0;
  /** A cell and the value that it is hiding, in turn. V8 is quicker to store where there is room. */
  #stack: unknown[] = Array.from({ length: LEAST_ROOM }, () => null);

  constructor() {
    super((key) => new Cell<Value | undefined>(key, undefined));
  }

  #grow(): unknown[] {
    const stack = this.#stack;
    for (let count = 0; count < LEAST_ROOM; count++) stack.push(null);
    return stack;
  }

  push<Content>(cell: Cell<Content>, value: Content): void {
    const { top } = this;
    const stack = top + 2 > this.#stack.length ? this.#grow() : this.#stack;
    stack[top] = cell;
    stack[top + 1] = cell.value;
    cell.value = value;
    this.top = top + 2;
  }

  /**
   * Makes a cell local to the procedure at `base`, unless it already is, and sets it. This and
   * {@link unbind} run at most calls, and V8's quick optimiser inlines nothing, so they call nothing.
   */
  bind<Content>(cell: Cell<Content>, value: Content, base: number): void {
    const { top } = this;
    const stack = top + 2 > this.#stack.length ? this.#grow() : this.#stack;
    let index = base;
    while (index < top && stack[index] !== cell) index += 2;
    if (index >= top) {
      stack[top] = cell;
      stack[top + 1] = cell.value;
      this.top = top + 2;
    }
    cell.value = value;
  }

  /** The same for cells that are to have no value. One that comes twice does no harm. */
  bindEmpty(cells: readonly Cell[], base: number): void {
    const stack = this.#stack;
    const { top } = this;
    const own = cells.length > FEW_CELLS ? new Set(stack.slice(base, top)) : undefined;
    for (let count = 0; count < cells.length; count++) {
      const cell = cells[count];
      let index = own === undefined ? base : top;
      while (index < top && stack[index] !== cell) index += 2;
      if (index < top || own?.has(cell)) cell.value = undefined;
      else this.push(cell, undefined);
      if (cell.boundAt >= top || stack[cell.boundAt] !== cell) this.#noteEmpty(cell);
    }
  }

  /** The same for two cells, which takes little longer than for one unless this is a tail call. */
  bindTwo(first: Cell, value: Value, second: Cell, other: Value, base: number): void {
    const stack = this.#stack;
    const { top } = this;
    if (base !== top || top + 4 > stack.length) {
      this.bind(first, value, base);
      return this.bind(second, other, base);
    }
    stack[top] = first;
    stack[top + 1] = first.value;
    first.value = value;
    stack[top + 2] = second;
    stack[top + 3] = second.value;
    second.value = other;
    this.top = top + 4;
  }

  unbind(base: number): void {
    const stack = this.#stack;
    for (let index = this.top - 2; index >= base; index -= 2) {
      (stack[index] as Cell<unknown>).value = stack[index + 1];
    }
    this.top = base;
  }

  /** Undoes the bindings from `start` up to `end`, keeping any that LOCAL has made since. */
  closeScope(start: number, end: number): void {
    const { top } = this;
    const stack = this.#stack;
    for (let index = end - 2; index >= start; index -= 2) {
      (stack[index] as Cell<unknown>).value = stack[index + 1];
    }
    for (let index = end; index < top; index += 2) {
      const cell = stack[start + index - end] = stack[index] as Cell;
      stack[start + index - end + 1] = stack[index + 1];
      if (cell.boundAt === index) cell.boundAt -= end - start;
    }
    this.top = start + top - end;
  }

  #isBound(cell: Cell): boolean {
    return cell.boundAt < this.top && this.#stack[cell.boundAt] === cell;
  }

  /** Looks for the binding of a cell that has lost its value, so that {@link exists} need not. */
  #noteEmpty(cell: Cell): void {
    if (!cell.wasLocal || this.#isBound(cell)) return;
    let index = this.top - 2;
    while (index > 0 && this.#stack[index] !== cell) index -= 2;
    cell.boundAt = Math.max(index, 0);
  }

  erase(name: string): void {
    const cell = this.find(name);
    if (cell === undefined) return;
    cell.value = undefined;
    cell.declared = false;
    this.#noteEmpty(cell);
  }

  /** Whether the variable exists, with or without a value. */
  exists(cell: Cell): boolean {
    return cell.value !== undefined || cell.declared || this.#isBound(cell);
  }

  /** Frees the names that have no value and no binding. */
  sweepUnused(): void {
    let bound: Set<unknown> | undefined;
    this.sweep((cell) =>
      this.exists(cell) || cell.wasLocal && (bound ??= this.#boundCells()).has(cell)
    );
  }

  #boundCells(): Set<unknown> {
    const cells = new Set<unknown>();
    for (let index = 0; index < this.top; index += 2) cells.add(this.#stack[index]);
    return cells;
  }

  /** Among their cells, the values that locals hide, and any that {@link trim} has yet to let go of. */
  get hidden(): readonly unknown[] {
    return this.#stack;
  }

  /** Notes, for each cell that is bound from `start` up to `end`, where the value that it had before is. */
  noteHidden(start: number, end: number, into: Map<Cell, number>): void {
    for (let index = end - 2; index >= start; index -= 2) {
      into.set(this.#stack[index] as Cell, index + 1);
    }
  }

  /** Exchanges the values of cells with those that they hide. Doing it again undoes it. */
  exchange(hidden: ReadonlyMap<Cell, number>): void {
    const stack = this.#stack as (Value | undefined)[];
    for (const [cell, index] of hidden) [cell.value, stack[index]] = [stack[index], cell.value];
  }

  /** Lets go of the values that finished procedures left above the top. */
  trim(): void {
    this.#stack.length = this.top;
  }
}
