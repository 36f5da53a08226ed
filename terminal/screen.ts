import type { Color } from "../lib/data/color.ts";
import { STANDOUT_OFF, STANDOUT_ON, withoutStandout } from "../lib/data/words.ts";
import type { Sink } from "../lib/host/host.ts";
import type { TerminalDevice } from "../lib/host/terminal.ts";
import { Cursor } from "../lib/streams/cursor.ts";
import { Screen } from "../lib/streams/screen.ts";
import { type ColorDepth, colorDepth, colorSequence } from "./colors.ts";
import { FrameBuffer } from "./frame_buffer.ts";
import type { Tty } from "./tty.ts";

export const RESET_STYLE = "\x1b[0m";
export const SAVE_CURSOR = "\x1b7";
export const RESTORE_CURSOR = "\x1b8";
/** Setting the scrolling region sends the cursor home, so this puts it back. */
const SCROLL_EVERYWHERE = `${SAVE_CURSOR}\x1b[r${RESTORE_CURSOR}`;
/** Presses, drags and all motion, of which a terminal takes the most that it can; in SGR form. */
const REPORT_MOUSE = "\x1b[?1006h\x1b[?1000h\x1b[?1002h\x1b[?1003h";
const STOP_REPORTING_MOUSE = "\x1b[?1003l\x1b[?1002l\x1b[?1000l\x1b[?1006l";
const SHOW_CURSOR = "\x1b[?25h";
const HIDE_CURSOR = "\x1b[?25l";

const STANDOUT_MARK = new RegExp(`[${STANDOUT_ON}]|[${STANDOUT_OFF}]`, "gu");
/** What `clear` prints. Passed on as it is, it would leave the cursor under a picture. */
const CLEAR_ALL = /\x1b\[H\x1b\[2?J|\x1b\[2J\x1b\[H/g;
const REMEMBERED_TEXT = 8192;

/** Counted from 0. */
export function moveSequence(column: number, row: number): string {
  return `\x1b[${row + 1};${column + 1}H`;
}

/** The screen of a terminal that takes ANSI sequences. The top rows may be a picture's. */
export class AnsiScreen extends Screen {
  readonly device: TerminalDevice;
  readonly colorDepth: ColorDepth;
  /** The sequence for the colours that SETTEXTCOLOR chose. */
  style = "";
  rows = 24;
  /** Rows above the text. */
  reserved = 0;
  /** Goes up whenever text is printed or moved, which displaces a line that is being edited. */
  changes = 0;
  /** Called when the text has been drawn afresh. */
  onRedraw: (() => void) | undefined;
  /** Whether another program has the terminal. */
  isReleased = false;
  /** The rows that a picture must leave, and who is told when that changes. */
  rowsNeeded = 0;
  onRowsNeeded: (() => void) | undefined;
  readonly #frames: FrameBuffer;
  readonly #tty: Tty | undefined;
  /** The latest text, for drawing again when the layout changes. */
  #recent = "";
  #reportsMouse = false;
  #showsCursor = true;

  /** Without a `tty`, the terminal cannot be asked where its cursor is. */
  constructor(device: TerminalDevice, output: Sink, tty: Tty | undefined) {
    const frames = new FrameBuffer(output);
    super(frames.sink, device.errorOutput, "line");
    this.device = device;
    this.colorDepth = colorDepth(device);
    this.#frames = frames;
    this.#tty = tty;
    this.measure();
  }

  override get showsStandout(): boolean {
    return true;
  }

  measure(): void {
    const { columns, rows } = this.device.size() ?? { columns: 80, rows: 24 };
    this.rows = rows;
    this.cursor.width = columns;
    this.cursor.height = Math.max(rows - this.reserved, 1);
    this.cursor.column = Math.min(this.cursor.column, columns);
    this.cursor.row = Math.min(this.cursor.row, this.cursor.height - 1);
  }

  override get size(): readonly [number, number] {
    this.measure();
    return [this.cursor.width, this.cursor.height];
  }

  /** The rows that a text takes, with those that wrap. */
  rowsOf(text: string): number {
    const end = new Cursor(this.cursor.width);
    end.advance(" ".repeat(this.margins[0]) + text);
    return end.row + 1;
  }

  override makeRoomFor(text: string): void {
    const before = this.rowsNeeded;
    this.rowsNeeded = text === "" ? 0 : Math.max(this.rowsOf(text), before);
    if (this.rowsNeeded !== before) this.onRowsNeeded?.();
  }

  override present(): void {
    this.#frames.present();
  }

  override writeError(text: string): void {
    this.flush();
    this.present();
    super.writeError(text);
  }

  override showCursor(isShown: boolean): void {
    if (isShown !== this.#showsCursor) this.send(isShown ? SHOW_CURSOR : HIDE_CURSOR);
    this.#showsCursor = isShown;
  }

  /** Sends text that is neither tracked nor dribbled. */
  send(text: string): void {
    this.flush();
    this.#frames.sink(text);
  }

  /** Prints text that is not dribbled. */
  show(text: string): void {
    this.send(text);
    this.noteShown(text);
    this.changes++;
  }

  /** What has been printed since the last newline. */
  get currentLine(): string {
    return this.#recent.slice(this.#recent.lastIndexOf("\n") + 1);
  }

  /** Prints the current line again, after another program has had the terminal. */
  repeatPrompt(): void {
    this.cursor.column = 0;
    this.cursor.advance(this.currentLine);
    this.send(`\r\x1b[K${this.currentLine}`);
    this.changes++;
    this.onRedraw?.();
  }

  /** Accounts for the current line's having been erased. */
  forgetLine(): void {
    this.#recent = this.#recent.slice(0, this.#recent.length - this.currentLine.length);
    this.cursor.column = 0;
    this.changes++;
  }

  /**
   * Makes sure that a line which seems empty is so, after ^C or another program's output, with no
   * need to ask. A row's worth of spaces wraps only if something stood before them.
   */
  startLine(): void {
    this.flush();
    const { column, width } = this.cursor;
    if (column > this.margins[0]) return;
    this.send(`${" ".repeat(width - column)}\r\x1b[K${" ".repeat(column)}`);
  }

  set reportsMouse(isOn: boolean) {
    if (isOn !== this.#reportsMouse) this.send(isOn ? REPORT_MOUSE : STOP_REPORTING_MOUSE);
    this.#reportsMouse = isOn;
  }

  /** Accounts for text that reached the screen some other way, such as by being typed. */
  noteShown(text: string): void {
    this.cursor.advance(text);
    this.#remember(text);
  }

  #remember(text: string): void {
    const cleared = text.lastIndexOf(this.#clearText);
    this.#recent = cleared < 0 ? this.#recent + text : text.slice(cleared + this.#clearText.length);
    if (this.#recent.length > REMEMBERED_TEXT * 2) {
      this.#recent = this.#recent.slice(-REMEMBERED_TEXT);
    }
  }

  protected override render(text: string): string {
    this.changes++;
    if (this.reserved > 0 && text.includes("\x1b")) text = text.replace(CLEAR_ALL, this.#clearText);
    this.#remember(withoutStandout(text));
    if (text.isWellFormed()) return text;
    this.style = "";
    return text.replace(STANDOUT_MARK, (mark) => mark === STANDOUT_ON ? "\x1b[0;7m" : RESET_STYLE);
  }

  override moveTo(x: number, y: number): void {
    super.moveTo(x, y);
    this.#frames.begin(x + y === 0 && this.#recent !== "");
    this.changes++;
    this.#recent = "";
    this.send(moveSequence(this.cursor.column, this.cursor.row + this.reserved));
  }

  override clear(): void {
    this.flush();
    this.#frames.begin(true);
    this.#recent = "";
    this.send(this.#clearText);
    super.clear();
  }

  get #clearText(): string {
    return this.reserved === 0 ? "\x1b[H\x1b[2J" : `${moveSequence(0, this.reserved)}\x1b[J`;
  }

  get canQuery(): boolean {
    return this.#tty !== undefined;
  }

  /** As {@link Tty.query}. */
  async query(queries = ""): Promise<string[] | undefined> {
    return await this.#tty?.query((text) => (this.send(text), this.present()), queries);
  }

  override locate(): Promise<void> | undefined {
    this.flush();
    this.measure();
    if (this.#tty === undefined || this.#tty.answers === false) return undefined;
    return this.query().then((answers) => {
      const [row, column] = answers?.at(-1)?.match(/\d+/g)?.map(Number) ?? [];
      if (column === undefined) return;
      this.cursor.row = Math.max(row - 1 - this.reserved, 0);
      const isAboutToWrap = this.cursor.column === this.cursor.width && column >= this.cursor.width;
      if (!isAboutToWrap) this.cursor.column = column - 1;
    });
  }

  override setColors(foreground: Color | null, background?: Color | null): void {
    this.flush();
    this.style = colorSequence(foreground, "foreground", this.colorDepth) +
      (background === undefined ? "" : colorSequence(background, "background", this.colorDepth));
    this.send(this.style);
  }

  /** Clears the text, and shows its last lines again. */
  redraw(lineCount: number): void {
    this.flush();
    const text = this.#recent.split("\n").slice(-lineCount).join("\n");
    this.send(this.#clearText + text);
    this.cursor.column = this.cursor.row = 0;
    this.cursor.advance(text);
    this.changes++;
    this.onRedraw?.();
  }

  /** Keeps some rows at the top for a picture, and makes the text scroll below them. */
  reserve(rows: number): void {
    // What is on the screen goes into the scrollback, instead of under the picture.
    if (this.reserved === 0) this.send("\n".repeat(this.rows));
    this.reserved = rows;
    this.measure();
    this.send(`\x1b[r\x1b[H\x1b[2J${this.#region}`);
    this.redraw(this.cursor.height);
  }

  get #region(): string {
    return this.reserved === 0 ? "" : `\x1b[${this.reserved + 1};${this.rows}r`;
  }

  /** Leaves the terminal as other programs expect it. */
  release(): void {
    this.isReleased = true;
    this.flush();
    if (this.#reportsMouse) this.send(STOP_REPORTING_MOUSE);
    if (this.reserved > 0) this.send(SCROLL_EVERYWHERE);
    if (this.style !== "") this.send(RESET_STYLE);
    if (!this.#showsCursor) this.send(SHOW_CURSOR);
    this.present();
  }

  reclaim(): void {
    this.isReleased = false;
    this.measure();
    if (this.#reportsMouse) this.send(REPORT_MOUSE);
    if (!this.#showsCursor) this.send(HIDE_CURSOR);
    this.send((this.reserved > 0 ? SAVE_CURSOR + this.#region + RESTORE_CURSOR : "") + this.style);
  }
}
