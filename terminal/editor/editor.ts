/**
 * The line editor. `node:readline` would own the whole row and the stream, and has no search,
 * colouring or bracket matching, so this is written for the purpose. It edits one physical line:
 * Logo's reader decides whether another is needed, and prints the prompt for it.
 */
import type { Machine } from "../../lib/machine/machine.ts";
import type { Want } from "../../lib/streams/input.ts";
import type { LineSource, TypedLine } from "../keyboard.ts";
import { type AnsiScreen, RESET_STYLE } from "../screen.ts";
import type { Tty } from "../tty.ts";
import { commonPrefix, complete, inColumns } from "./completion.ts";
import { highlight } from "./highlight.ts";
import { History } from "./history.ts";
import { firstKey, type Key } from "./keys.ts";
import { Clipboard, Line } from "./line.ts";
import { LineView } from "./view.ts";

const MARK_PASTES = "\x1b[?2004h";
const STOP_MARKING_PASTES = "\x1b[?2004l";
const INDENT = "  ";

/** One line, from its prompt to Enter. */
interface Editing {
  readonly line: Line;
  readonly isInstruction: boolean;
  readonly history: History;
  readonly cancelled: AbortController;
  /** The history's lines as edited so far, and then the new line. */
  readonly drafts: Map<number, string>;
  index: number;
  /** While Ctrl-R is searching. */
  search: { text: string; start: number; hasFailed: boolean } | undefined;
}

/** Control characters would move the cursor. */
function visible(text: string): string {
  return text.replace(/\p{Cc}/gu, (char) => char === "\t" ? " " : "?");
}

export class Editor implements LineSource {
  readonly #m: Machine;
  readonly #tty: Tty;
  readonly #screen: AnsiScreen;
  readonly #view: LineView;
  readonly #historyPath: string | undefined;
  readonly #answers = new History();
  readonly #clipboard = new Clipboard();
  #instructions: History | undefined;
  #editing: Editing | undefined;
  /** The lines of a paste that have yet to be read. */
  #pasted = "";
  #marksPastes = false;

  constructor(m: Machine, tty: Tty, screen: AnsiScreen, historyPath: string | undefined) {
    this.#m = m;
    this.#tty = tty;
    this.#screen = screen;
    this.#view = new LineView(screen);
    this.#historyPath = historyPath;
    screen.onRedraw = () => this.#show();
  }

  /** Turns echo off now, or a key that came right after the prompt would be shown twice. */
  prepare(): void {
    this.#tty.listen();
  }

  async read(want: Want): Promise<TypedLine | undefined> {
    const tty = this.#tty;
    const isInstruction = want === "instruction";
    const history = isInstruction
      ? this.#instructions ??= new History(this.#historyPath)
      : this.#answers;
    const editing: Editing = this.#editing = {
      line: new Line(this.#clipboard),
      isInstruction,
      history,
      cancelled: new AbortController(),
      drafts: new Map(),
      index: history.lines.length,
      search: undefined,
    };
    const { signal } = editing.cancelled;
    await tty.listen();
    while (!signal.aborted) {
      const typed = this.#takeKeys(editing) ??
        (tty.hasHungUp ? { text: null, wasPasted: false } : undefined);
      if (typed !== undefined) return this.#finish(editing, typed);
      this.#markPastes(tty.answers !== false);
      this.#show();
      await tty.arrival(signal);
    }
    return undefined;
  }

  cancel(): string {
    const editing = this.#editing;
    const unread = (editing?.line.text ?? "") + this.#pasted;
    this.#pasted = "";
    if (editing === undefined) return unread;
    this.#editing = undefined;
    editing.cancelled.abort();
    this.#markPastes(false);
    if (editing.line.text !== "") this.#leave(editing);
    return unread;
  }

  release(): void {
    this.#markPastes(false);
  }

  /** After Ctrl-Z and `fg`, the prompt and the line are long gone. */
  reclaim(): void {
    if (this.#editing === undefined) return;
    this.#screen.repeatPrompt();
    this.#markPastes(this.#tty.answers !== false);
  }

  #markPastes(isOn: boolean): void {
    if (isOn !== this.#marksPastes) this.#screen.send(isOn ? MARK_PASTES : STOP_MARKING_PASTES);
    this.#marksPastes = isOn;
  }

  #finish(editing: Editing, typed: TypedLine): TypedLine {
    this.#editing = undefined;
    this.#markPastes(false);
    if (typed.text !== null) {
      this.#leave(editing);
      editing.history.add(typed.text);
    }
    // While more is coming, the terminal's own echo would show it twice.
    if (this.#tty.typed === "" && this.#pasted === "") this.#tty.stopListening();
    return typed;
  }

  #styled({ line, isInstruction }: Editing, point?: number): string {
    const text = visible(line.text);
    if (!isInstruction || !this.#tty.answers) return text;
    const { style, colorDepth } = this.#screen;
    return highlight(this.#m, text, point, RESET_STYLE + style, colorDepth !== "none");
  }

  #leave(editing: Editing): void {
    this.#view.finish(visible(editing.line.text), this.#styled(editing));
  }

  #show(): void {
    if (this.#editing === undefined || this.#tty.isLent) return;
    const { line, search } = this.#editing;
    const label = search && `(${search.hasFailed ? "failed " : ""}search) ${search.text}: `;
    const styled = this.#styled(this.#editing, line.point);
    this.#view.show(
      (label ?? "") + visible(line.text),
      (label ?? "") + styled,
      (label?.length ?? 0) + line.point,
    );
  }

  /** Acts on the keys so far, and gives the line if one of them ended it. */
  #takeKeys(editing: Editing): TypedLine | undefined {
    const tty = this.#tty;
    let typed = this.#pasted === "" ? undefined : this.#paste(editing, this.#pasted);
    for (let next; typed === undefined && (next = firstKey(tty.typed)) !== undefined;) {
      tty.typed = tty.typed.slice(next[1]);
      if (!this.#searchWith(editing, next[0])) typed = this.#press(editing, next[0]);
    }
    return typed;
  }

  #paste({ line }: Editing, text: string): TypedLine | undefined {
    const end = text.indexOf("\n");
    line.insert(end < 0 ? text : text.slice(0, end));
    this.#pasted = end < 0 ? "" : text.slice(end + 1);
    return end < 0 ? undefined : { text: line.text, wasPasted: true };
  }

  #press(editing: Editing, key: Key): TypedLine | undefined {
    const { line } = editing;
    if (key.kind === "paste") return this.#paste(editing, key.text);
    if (key.kind !== "command") return void line.insert(key.text);
    const hasMoreLines = this.#tty.typed.includes("\n");
    if (key.name === "C-j") return { text: line.text, wasPasted: false };
    if (key.name === "C-d" && line.text === "") return { text: null, wasPasted: false };
    // A tab with lines behind it is pasted text, from a terminal that does not mark pastes.
    if (
      key.name === "C-i" && (!editing.isInstruction || (hasMoreLines && /(^|\s)$/.test(line.text)))
    ) line.insert("\t");
    else if (key.name === "C-i") this.#complete(editing);
    else if (key.name === "C-p") this.#recall(editing, editing.index - 1);
    else if (key.name === "C-n") this.#recall(editing, editing.index + 1);
    else if (key.name === "C-r") {
      editing.search = { text: "", start: editing.index, hasFailed: false };
    } else if (key.name === "C-l") this.#screen.redraw(1);
    else line.obey(key.name);
    return undefined;
  }

  #recall(editing: Editing, index: number): void {
    const { line, history, drafts } = editing;
    if (index < 0 || index > history.lines.length) return;
    drafts.set(editing.index, line.text);
    editing.index = index;
    line.replace(0, line.text.length, drafts.get(index) ?? history.lines[index] ?? "");
  }

  /** Tells whether a search took the key. Any that it has no use for ends the search. */
  #searchWith(editing: Editing, key: Key): boolean {
    const { search, history, line } = editing;
    if (search === undefined) return false;
    const name = key.kind === "command" ? key.name : key.kind;
    let end = editing.index + 1;
    if (key.kind === "text") search.text += key.text;
    else if (name === "C-r") end = editing.index;
    else if (name === "C-h") {
      [search.text, end] = [[...search.text].slice(0, -1).join(""), search.start];
    } else {
      if (name === "C-g") this.#recall(editing, search.start);
      editing.search = undefined;
      return name === "C-g";
    }
    const found = history.search(search.text, end);
    search.hasFailed = found < 0;
    if (found < 0) return true;
    this.#recall(editing, found);
    line.point = Math.max(line.text.toLowerCase().indexOf(search.text.toLowerCase()), 0);
    return true;
  }

  #complete(editing: Editing): void {
    const { line } = editing;
    const before = line.text.slice(0, line.point);
    if (/(^|\s)$/.test(before)) return line.insert(INDENT);
    const { start, candidates } = complete(this.#m, before);
    const shared = commonPrefix(candidates);
    if (candidates.length === 1) {
      const needsSpace = !shared.endsWith("/") && line.point === line.text.length;
      line.replace(start, line.point, needsSpace ? `${shared} ` : shared);
    } else if (shared.length > line.point - start) line.replace(start, line.point, shared);
    else if (candidates.length > 1) {
      const prompt = this.#screen.currentLine;
      this.#leave(editing);
      this.#screen.show(`${inColumns(candidates, this.#screen.cursor.width)}\n${prompt}`);
    }
  }
}
