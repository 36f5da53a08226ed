/** A terminal under test, with xterm.js as its screen. Logo is at its other end. */
import xterm from "@xterm/headless";

export interface TerminalOptions {
  columns?: number;
  rows?: number;
  env?: Record<string, string>;
  files?: Record<string, string>;
  /** False makes it like a program that drives a pty, and answers no questions. */
  answers?: boolean;
  /** Holds the answers back until `answer` is called, as a slow line would. */
  isSlow?: boolean;
  /** Extra answers, sent when the output matches. */
  replies?: [RegExp, string][];
}

/** Only a failing test waits this long. */
const PATIENCE = Number(Deno.env.get("TEST_PATIENCE") ?? 30_000);

export abstract class TestTerminal {
  readonly screen: xterm.Terminal;
  /** Every byte that was written, as text. */
  output = "";
  #owed = "";
  readonly #replies: [RegExp, string][];

  constructor({ columns = 80, rows = 24, answers = true, isSlow, replies = [] }: TerminalOptions) {
    this.screen = new xterm.Terminal({
      cols: columns || 80,
      rows: rows || 24,
      allowProposedApi: true,
    });
    this.#replies = replies;
    if (answers) {
      this.screen.onData((answer: string) => isSlow ? this.#owed += answer : this.type(answer));
    }
  }

  abstract type(keys: string | Uint8Array): void;

  protected async receive(text: string): Promise<void> {
    for (const [question, answer] of this.#replies) if (question.test(text)) this.type(answer);
    await new Promise<void>((resolve) => this.screen.write(text, resolve));
    this.output += text;
  }

  get showsCursor(): boolean {
    return this.output.lastIndexOf("\x1b[?25l") <= this.output.lastIndexOf("\x1b[?25h");
  }

  answer(): void {
    this.type(this.#owed);
    this.#owed = "";
  }

  paste(text: string): void {
    this.type(`\x1b[200~${text}\x1b[201~`);
  }

  /** Types a line, and waits for the prompt that follows it. */
  async enter(line: string, prompt = "?"): Promise<void> {
    const start = this.output.length;
    // A picture that opens redraws the old prompt. The editor has the entry once it stops pasting.
    const taken = prompt === "?" && this.screen.modes.bracketedPasteMode ? "\x1b[?2004l" : "";
    this.type(`${line}\r`);
    await this.until(() => {
      const end = this.output.indexOf(taken, start);
      return end >= 0 && this.output.includes("\n", end) && this.isAt(prompt);
    }, `${prompt} after ${line}`);
  }

  get lines(): string[] {
    const buffer = this.screen.buffer.active;
    return Array.from(
      { length: this.screen.rows },
      (_, row) => buffer.getLine(buffer.baseY + row)?.translateToString().trimEnd() ?? "",
    );
  }

  get text(): string {
    return this.lines.join("\n").trimEnd();
  }

  get cursor(): [number, number] {
    return [this.screen.buffer.active.cursorX, this.screen.buffer.active.cursorY];
  }

  get reportsMouse(): boolean {
    return this.screen.modes.mouseTrackingMode !== "none";
  }

  cell(column: number, row: number): xterm.IBufferCell {
    const buffer = this.screen.buffer.active;
    const cell = buffer.getLine(buffer.baseY + row)?.getCell(column);
    if (cell === undefined) throw new Error(`No cell at ${column}, ${row}`);
    return cell;
  }

  /** The first cell of the last place where some text is shown. */
  cellOf(text: string): xterm.IBufferCell {
    const row = this.lines.findLastIndex((line) => line.includes(text));
    return this.cell(this.lines[row]?.lastIndexOf(text), row);
  }

  isAt(line: string): boolean {
    return this.lines[this.cursor[1]] === line;
  }

  async until(test: () => boolean, what: string): Promise<void> {
    for (const deadline = Date.now() + PATIENCE; !test();) {
      if (Date.now() > deadline) throw new Error(`Never saw ${what}. The screen is:\n${this.text}`);
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
  }

  shows(text: string | RegExp): Promise<void> {
    return this.until(
      () => typeof text === "string" ? this.text.includes(text) : text.test(this.text),
      `${text}`,
    );
  }

  /** Waits until the screen ends with these lines, in which `█` stands before the cursor. */
  async endsWith(...lines: string[]): Promise<void> {
    const marked = (): string => {
      const [column, row] = this.cursor;
      const buffer = this.screen.buffer.active;
      const line = buffer.getLine(buffer.baseY + row);
      const [before, after] = [
        line?.translateToString(false, 0, column),
        line?.translateToString(false, column),
      ];
      return this.lines.with(row, `${before}█${after}`.trimEnd()).join("\n").trimEnd();
    };
    const ending = `\n${lines.join("\n")}`;
    await this.until(() => `\n${marked()}`.endsWith(ending), ending).catch((error) => {
      throw new Error(`${error.message}\nThe cursor is at ${this.cursor}`);
    });
  }

  /** Waits until the cursor is on a line that reads so. */
  prompted(line = "?"): Promise<void> {
    return this.until(() => this.isAt(line), `the line ${line}`);
  }
}
