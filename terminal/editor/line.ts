/** The text being edited, and the Emacs commands on it. */

const CHARACTER_BEFORE = /\P{M}?\p{M}*$/u;
const CHARACTER_AFTER = /^\P{M}?\p{M}*/u;
const WORD_BEFORE = /[\p{L}\p{M}\d]*[^\p{L}\p{M}\d]*$/u;
const WORD_AFTER = /^[^\p{L}\p{M}\d]*[\p{L}\p{M}\d]*/u;
const NONBLANKS_BEFORE = /\S*\s*$/u;

/** Patterns that end in `$` are slow on long text, and no word is longer than this. */
const LOOK_BEHIND = 200;

/** The latest text that was killed. It outlives the line. */
export class Clipboard {
  text = "";
}

export class Line {
  text = "";
  /** The UTF-16 offset of the cursor. */
  point = 0;
  readonly #clipboard: Clipboard;
  readonly #undo: { text: string; point: number }[] = [];
  #previous = "";

  constructor(clipboard: Clipboard) {
    this.#clipboard = clipboard;
  }

  /** Replaces a stretch, and leaves the cursor after the new text. */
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

  #back(pattern: RegExp, from = this.point): number {
    return from -
      (pattern.exec(this.text.slice(Math.max(from - LOOK_BEHIND, 0), from))?.[0].length ?? 0);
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
    const kept = this.#previous === "kill" ? this.#clipboard.text : "";
    const killed = this.text.slice(start, end);
    this.#clipboard.text = start < this.point ? killed + kept : kept + killed;
    this.replace(start, end, "", "kill");
  }

  #transpose(): void {
    const end = this.#forward(CHARACTER_AFTER);
    const middle = this.#back(CHARACTER_BEFORE, end);
    const start = this.#back(CHARACTER_BEFORE, middle);
    this.replace(start, end, this.text.slice(middle, end) + this.text.slice(start, middle));
  }

  /** Keys that mean nothing here are ignored. */
  obey(key: string): void {
    switch (key) {
      case "C-a":
        return this.#move(0);
      case "C-e":
        return this.#move(this.text.length);
      case "C-b":
        return this.#move(this.#back(CHARACTER_BEFORE));
      case "C-f":
        return this.#move(this.#forward(CHARACTER_AFTER));
      case "M-b":
        return this.#move(this.#back(WORD_BEFORE));
      case "M-f":
        return this.#move(this.#forward(WORD_AFTER));
      case "C-h":
        return this.replace(this.#back(CHARACTER_BEFORE), this.point, "");
      case "C-d":
      case "delete":
        return this.replace(this.point, this.#forward(CHARACTER_AFTER), "");
      case "C-k":
        return this.#kill(this.point, this.text.length);
      case "C-u":
        return this.#kill(0, this.point);
      case "C-w":
        return this.#kill(this.#back(NONBLANKS_BEFORE), this.point);
      case "M-C-h":
        return this.#kill(this.#back(WORD_BEFORE), this.point);
      case "M-d":
        return this.#kill(this.point, this.#forward(WORD_AFTER));
      case "C-y":
        return this.replace(this.point, this.point, this.#clipboard.text);
      case "C-t":
        return this.#transpose();
      case "C-_":
        Object.assign(this, this.#undo.pop());
        return this.#move(this.point);
    }
  }
}
