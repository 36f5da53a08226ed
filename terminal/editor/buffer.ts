/** The text being edited, which may have several lines, and the Emacs commands on it. */

const WORD_BEFORE = /[\p{L}\p{M}\d]*[^\p{L}\p{M}\d]*$/u;
const WORD_AFTER = /^[^\p{L}\p{M}\d]*[\p{L}\p{M}\d]*/u;
const NONBLANKS_BEFORE = /\S*\s*$/u;

/** Patterns that end in `$` are slow on long text, and no word is longer than this. */
const LOOK_BEHIND = 200;

/** The latest text that was killed. It outlives the entry. */
export class KillRing {
  text = "";
}

let segmenter: Intl.Segmenter | undefined;

/** What a reader takes for single characters, such as a letter with its accents or a joined emoji. */
function graphemes(text: string): Intl.Segments {
  return (segmenter ??= new Intl.Segmenter()).segment(text);
}

export class TextBuffer {
  text = "";
  /** The UTF-16 offset of the cursor. */
  point = 0;
  readonly #killRing: KillRing;
  readonly #undo: { text: string; point: number }[] = [];
  #previous = "";
  /** The column that a run of Up and Down keeps to, across shorter lines. */
  #goal = 0;

  constructor(killRing: KillRing) {
    this.#killRing = killRing;
  }

  /** Replaces a range, and leaves the cursor after the new text. */
  replace(start: number, end: number, text: string, command = "replace"): void {
    const continuesTyping = command === "insert" && this.#previous === "insert" && text !== " ";
    if (!continuesTyping) this.#undo.push({ text: this.text, point: this.point });
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
    this.point = start + text.length;
    this.#previous = command;
  }

  insert(text: string): void {
    this.replace(this.point, this.point, text, "insert");
  }

  lineStart(offset = this.point): number {
    return offset === 0 ? 0 : this.text.lastIndexOf("\n", offset - 1) + 1;
  }

  lineEnd(offset = this.point): number {
    const end = this.text.indexOf("\n", offset);
    return end < 0 ? this.text.length : end;
  }

  /** The line that the cursor is on. */
  get line(): string {
    return this.text.slice(this.lineStart(), this.lineEnd());
  }

  /** That line, up to the cursor. */
  get before(): string {
    return this.text.slice(this.lineStart(), this.point);
  }

  /** Goes to the line above or below, and tells whether there is one. */
  moveVertically(step: -1 | 1): boolean {
    const target = step < 0 ? this.lineStart() - 1 : this.lineEnd() + 1;
    if (target < 0 || target > this.text.length) return false;
    if (this.#previous !== "vertical") this.#goal = [...graphemes(this.before)].length;
    this.point = target;
    this.point = this.lineStart() +
      ([...graphemes(this.line)][this.#goal]?.index ?? this.line.length);
    this.#previous = "vertical";
    return true;
  }

  #characterBefore(offset = this.point): number {
    return graphemes(this.text).containing(offset - 1)?.index ?? 0;
  }

  #characterAfter(): number {
    const found = graphemes(this.text).containing(this.point);
    return found === undefined ? this.point : found.index + found.segment.length;
  }

  /** After the line's indentation or, from there, before it. */
  #home(): number {
    const indented = this.lineEnd() - this.line.trimStart().length;
    return this.point === indented ? this.lineStart() : indented;
  }

  #back(pattern: RegExp): number {
    const before = this.text.slice(Math.max(this.point - LOOK_BEHIND, 0), this.point);
    return this.point - (pattern.exec(before)?.[0].length ?? 0);
  }

  #forward(pattern: RegExp): number {
    return this.point + (pattern.exec(this.text.slice(this.point))?.[0].length ?? 0);
  }

  #move(point: number): void {
    this.point = point;
    this.#previous = "move";
  }

  /** Kills in a row are yanked back together. */
  #kill(start: number, end: number): void {
    if (start === end) return;
    const kept = this.#previous === "kill" ? this.#killRing.text : "";
    const killed = this.text.slice(start, end);
    this.#killRing.text = start < this.point ? killed + kept : kept + killed;
    this.replace(start, end, "", "kill");
  }

  #transpose(): void {
    const end = this.point === this.lineEnd() ? this.point : this.#characterAfter();
    const middle = this.#characterBefore(end);
    const start = this.#characterBefore(middle);
    this.replace(start, end, this.text.slice(middle, end) + this.text.slice(start, middle));
  }

  /** Keys that mean nothing here are ignored. */
  runCommand(key: string): void {
    switch (key) {
      case "C-a":
        return this.#move(this.#home());
      case "C-e":
        return this.#move(this.lineEnd());
      case "M-<":
        return this.#move(0);
      case "M->":
        return this.#move(this.text.length);
      case "C-b":
        return this.#move(this.#characterBefore());
      case "C-f":
        return this.#move(this.#characterAfter());
      case "M-b":
        return this.#move(this.#back(WORD_BEFORE));
      case "M-f":
        return this.#move(this.#forward(WORD_AFTER));
      case "C-h":
        return this.replace(this.#characterBefore(), this.point, "");
      case "C-d":
      case "delete":
        return this.replace(this.point, this.#characterAfter(), "");
      case "C-k":
        return this.#kill(this.point, Math.max(this.lineEnd(), this.#characterAfter()));
      case "C-u":
        return this.#kill(this.lineStart(), this.point);
      case "C-w":
        return this.#kill(this.#back(NONBLANKS_BEFORE), this.point);
      case "M-C-h":
        return this.#kill(this.#back(WORD_BEFORE), this.point);
      case "M-d":
        return this.#kill(this.point, this.#forward(WORD_AFTER));
      case "C-y":
        return this.replace(this.point, this.point, this.#killRing.text);
      case "C-t":
        return this.#transpose();
      case "C-_":
        Object.assign(this, this.#undo.pop());
        return this.#move(this.point);
    }
  }
}
