/** One entry, from its prompt to the Enter that ends it. */
import { documentOptionsOf } from "../../lib/machine/dialect.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { LogoDocument } from "../../lib/syntax/document.ts";
import { isEnd } from "../../lib/syntax/line_divider.ts";
import { type KillRing, TextBuffer } from "./buffer.ts";
import type { History } from "./history.ts";
import { firstMistake, type LineStart, startAfter } from "./outline.ts";
import type { Paste } from "./paste.ts";
import { Recall } from "./recall.ts";

export const INDENT = "  ";

/**
 * A `block` starts at a `?` prompt, and takes as many lines as its definition or instruction needs.
 * The others are single lines: more of an instruction that Logo has begun, or a program's input.
 */
export type EntryKind = "block" | "instruction" | "answer";

export class EditorEntry {
  readonly kind: EntryKind;
  readonly history: History;
  readonly buffer: TextBuffer;
  readonly recall: Recall;
  readonly cancelled = new AbortController();
  readonly #m: Machine;
  /** The latest document, and its lines, each with its newline. */
  #document: LogoDocument | undefined;
  #documentText = "";

  constructor(m: Machine, kind: EntryKind, history: History, killRing: KillRing) {
    this.#m = m;
    this.kind = kind;
    this.history = history;
    this.buffer = new TextBuffer(killRing);
    this.recall = new Recall(history.entries, this.buffer);
  }

  /** Of the text up to an offset. It grows if lines were only added, as they are in a long paste. */
  document(end = this.buffer.text.length): LogoDocument {
    const text = `${this.buffer.text.slice(0, end)}\n`;
    if (this.#document === undefined || !text.startsWith(this.#documentText)) {
      this.#document = new LogoDocument({ ...documentOptionsOf(this.#m), isTyped: true });
      this.#documentText = "";
    }
    for (let start = this.#documentText.length; start < text.length;) {
      const lineEnd = text.indexOf("\n", start);
      this.#document.addLine(text.slice(start, lineEnd), start);
      start = lineEnd + 1;
    }
    this.#documentText = text;
    return this.#document;
  }

  get mistake(): number | undefined {
    return firstMistake(this.#m, this.document());
  }

  /** How a line would start if the one before it ended at an offset. */
  #startAfter(end: number): LineStart {
    return startAfter(end < 0 ? undefined : this.document(end).endings.at(-1));
  }

  get #isOnLastLine(): boolean {
    return this.buffer.lineEnd() === this.buffer.text.length;
  }

  /** Acts on Enter, and tells whether that ended the entry. */
  enter(indents: boolean): boolean {
    const { buffer } = this;
    if (this.kind !== "block") return true;
    const opensLineAbove = buffer.lineStart() > 0 && buffer.before.trim() === "" &&
      buffer.line.trim() !== "";
    if (this.#isOnLastLine && !opensLineAbove) buffer.point = buffer.text.length;
    if (indents && buffer.point === buffer.lineEnd()) this.#outdent();
    const isAtEnd = buffer.point === buffer.text.length;
    if (isAtEnd && (this.document().isComplete || this.mistake !== undefined)) return true;
    if (opensLineAbove) buffer.replace(buffer.point, buffer.point, `\n${buffer.before}`);
    else {
      const depth = indents ? this.#startAfter(buffer.point).depth ?? 0 : 0;
      buffer.replace(buffer.point, buffer.point, `\n${INDENT.repeat(depth)}`);
    }
    return false;
  }

  /** Takes back the indentation that a line was given, if it turns out to close something. */
  #outdent(): void {
    const { buffer } = this;
    const { depth } = this.#startAfter(buffer.lineStart() - 1);
    const code = buffer.line.trimStart();
    if (!depth || buffer.line !== INDENT.repeat(depth) + code) return;
    const levels = code === "" || isEnd(code, this.#m.wording)
      ? 0
      : /^[\])}]/.test(code)
      ? depth - 1
      : depth;
    if (levels === depth) return;
    buffer.replace(buffer.lineStart(), buffer.point, INDENT.repeat(levels) + code);
  }

  /** Takes lines from a paste, and tells whether one of them ended the entry. */
  fillFrom(paste: Paste): boolean {
    const { buffer } = this;
    while (paste.rest !== "") {
      const startsCode = this.kind !== "answer" && buffer.before.trim() === "";
      const text = paste.take(
        startsCode ? this.#startAfter(buffer.lineStart() - 1).prompt : undefined,
      );
      buffer.insert(text.replace(/\n$/, ""));
      if (!text.endsWith("\n")) continue;
      // A definition is taken to its END even after a mistake, so that all of it comes back.
      if (this.kind !== "block" || (this.#isOnLastLine && this.document().isComplete)) return true;
      buffer.insert("\n");
    }
    return false;
  }
}
