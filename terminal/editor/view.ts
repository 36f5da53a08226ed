import { Cursor } from "../../lib/streams/cursor.ts";
import type { AnsiScreen } from "../screen.ts";

/**
 * Shows the line being edited, after whatever the program printed as a prompt. It touches only its
 * own characters, so a program that has laid out the whole screen can read a line in the middle.
 * The screen's tracked cursor stays at the start of the line until that is finished.
 */
export class LineView {
  readonly #screen: AnsiScreen;
  #changes = -1;
  #startColumn = 0;
  #text = "";
  #styled = "";
  #point = 0;

  constructor(screen: AnsiScreen) {
    this.#screen = screen;
  }

  /** Where some text ends, in rows from the start of the line. */
  #endOf(text: string): { column: number; row: number; isAtEdge: boolean } {
    const cursor = new Cursor(this.#screen.cursor.width);
    cursor.column = this.#startColumn;
    cursor.advance(text);
    const isAtEdge = cursor.column >= cursor.width;
    return isAtEdge
      ? { column: 0, row: cursor.row + 1, isAtEdge }
      : { column: cursor.column, row: cursor.row, isAtEdge };
  }

  #move(from: string, to: string): string {
    const [start, end] = [this.#endOf(from), this.#endOf(to)];
    const up = start.row > end.row ? `\x1b[${start.row - end.row}A` : "";
    return start.column === end.column ? up : `${up}\x1b[${end.column + 1}G`;
  }

  /** `styled` is `text` with escape sequences. */
  show(text: string, styled: string, point: number): void {
    const screen = this.#screen;
    screen.flush();
    if (this.#changes !== screen.changes) {
      this.#changes = screen.changes;
      this.#startColumn = screen.cursor.column;
      this.#text = this.#styled = "";
      this.#point = 0;
    }
    let output: string;
    let written = text;
    if (this.#point === this.#text.length && styled.startsWith(this.#styled)) {
      output = styled.slice(this.#styled.length);
    } else {
      const [old, next] = [this.#endOf(this.#text), this.#endOf(text)];
      const blanks = " ".repeat(
        Math.max((old.row - next.row) * screen.cursor.width + old.column - next.column, 0),
      );
      written += blanks;
      output = this.#move(this.#text.slice(0, this.#point), "") + styled + blanks;
    }
    // A terminal does not wrap until it has something to put on the next row.
    if (output !== "" && this.#endOf(written).isAtEdge) output += " \r";
    screen.send(output + this.#move(written, text.slice(0, point)));
    [this.#text, this.#styled, this.#point] = [text, styled, point];
  }

  /** Leaves the line on the screen, and goes to the start of the next. */
  finish(text: string, styled: string): void {
    this.show(text, styled, text.length);
    const indent = " ".repeat(this.#screen.margins[0]);
    const hasWrapped = text !== "" && this.#endOf(text).isAtEdge;
    this.#screen.send(hasWrapped ? indent : `\n${indent}`);
    this.#screen.noteShown(`${text}\n${indent}`);
    this.#changes = -1;
  }
}
