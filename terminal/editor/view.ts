import type { AnsiScreen } from "../screen.ts";
import { type Content, emptyRow, layOut, type Row, type ScreenPlace, visible } from "./layout.ts";

function erasing(columns: number): string {
  return columns > 0 ? `\x1b[${columns}X` : "";
}

/**
 * Shows the entry being edited, after whatever the program printed as a prompt. It touches only its
 * own characters, so a program that has laid out the whole screen can read a line in the middle,
 * and text that is only added is only echoed. Of an entry taller than the screen, it shows the rows
 * around the cursor. The screen's tracked cursor stays at the entry's start until that is finished.
 */
export class EntryView {
  readonly #screen: AnsiScreen;
  #changes = -1;
  #size = "";
  #start = 0;
  #content: Content | undefined;
  /** The rows on the screen, how many more there are above them, and the cursor among them. */
  #rows: Row[] = [];
  #top = 0;
  #at: ScreenPlace = { row: 0, column: 0 };
  #output = "";

  constructor(screen: AnsiScreen) {
    this.#screen = screen;
  }

  show(content: Content, height = this.#screen.cursor.height): void {
    this.#catchUp();
    const { rows, cursor } = layOut(content, this.#start, this.#screen.cursor.width);
    const highest = Math.min(this.#top, cursor.row, rows.length - height);
    const top = this.#top = Math.max(highest, cursor.row - height + 1, 0);
    this.#content = content;
    this.#paint(rows.slice(top, top + height), { row: cursor.row - top, column: cursor.column });
  }

  /** Leaves the whole entry on the screen, and goes to the start of the next line. */
  finish(content: Content): void {
    const { text, leads } = content;
    this.show({ ...content, point: text.length }, Infinity);
    const last = this.#rows[this.#rows.length - 1];
    const indent = " ".repeat(this.#screen.margins[0]);
    this.#screen.send(last.isWrapped && last.end === 0 ? indent : `\n${indent}`);
    const lines = text.split("\n").map((line, index) => visible((leads[index] ?? "") + line));
    this.#screen.noteShown(`${lines.join("\n")}\n${indent}`);
    this.#changes = -1;
  }

  /** Takes the entry and its prompt off the screen. */
  erase(): void {
    this.#catchUp();
    this.#paint([emptyRow(0)], { row: 0, column: 0 });
    this.#screen.forgetLine();
  }

  /** Allows for what has been printed since the last time, and for a change of size. */
  #catchUp(): void {
    const screen = this.#screen;
    screen.flush();
    const { column, width, height } = screen.cursor;
    const size = `${width} ${height}`;
    if (this.#changes !== screen.changes) {
      this.#changes = screen.changes;
      this.#start = column;
      this.#restart(column);
    } else if (size !== this.#size && this.#content !== undefined) {
      // Most terminals wrap their text again, and all stop the cursor at the top.
      const { row } = layOut(this.#content, this.#start, width).cursor;
      const start = row >= height ? 0 : this.#rows[0].start;
      this.#at = { row, column: -1 };
      this.#moveTo({ row: 0, column: start });
      this.#output += "\x1b[J";
      this.#restart(start);
    }
    this.#size = size;
  }

  #restart(column: number): void {
    [this.#rows, this.#top, this.#at] = [[emptyRow(column)], 0, { row: 0, column }];
  }

  #moveTo(place: ScreenPlace): void {
    const down = place.row - this.#at.row;
    if (down !== 0) this.#output += `\x1b[${Math.abs(down)}${down > 0 ? "B" : "A"}`;
    if (place.column !== this.#at.column) this.#output += `\x1b[${place.column + 1}G`;
    this.#at = place;
  }

  #paint(rows: Row[], cursor: ScreenPlace): void {
    const old = this.#rows;
    const differs = ({ styled, start }: Row, index: number): boolean =>
      styled !== old[index]?.styled || start !== old[index].start;
    // A new row is reached by writing the one above it, since the screen may have to scroll.
    const first = Math.min(rows.findIndex(differs), old.length - 1);
    for (
      let index = first, last = rows.findLastIndex(differs);
      index >= 0 && index <= last;
      index++
    ) {
      const row = rows[index];
      if (index === first) this.#rewrite(index, row, old[index]);
      // A terminal does not wrap until it has something to put on the next row.
      else this.#output += row.isWrapped ? row.styled || " \r" : `\n${row.styled}`;
      this.#output += erasing((old[index]?.end ?? 0) - row.end);
      this.#at = { row: index, column: row.end };
    }
    for (let index = rows.length; index < old.length; index++) {
      this.#moveTo({ row: index, column: 0 });
      this.#output += erasing(old[index].end);
    }
    this.#moveTo(cursor);
    this.#rows = rows;
    const output = this.#output;
    this.#output = "";
    if (output !== "") this.#screen.send(output);
  }

  #rewrite(index: number, row: Row, old: Row): void {
    const isExtended = row.start === old.start && row.styled.startsWith(old.styled) &&
      old.end < this.#screen.cursor.width;
    this.#moveTo({ row: index, column: isExtended ? old.end : Math.min(row.start, old.start) });
    // The prompt was written over while the entry was scrolled.
    if (old.start < row.start) {
      this.#output += this.#screen.currentLine.padStart(row.start).slice(-row.start);
    }
    this.#output += isExtended ? row.styled.slice(old.styled.length) : row.styled;
  }
}
