/**
 * The editor at the prompt. `node:readline` would own the whole row and the stream, and has no
 * blocks, search, colouring or bracket matching, so this is written for the purpose.
 *
 * A definition or an unfinished instruction is edited as one entry. Logo's reader still takes a
 * line at a time, as from any other source, so a finished entry's later lines wait here, and the
 * prompts that Logo gives for them go only to the dribble file.
 */
import type { Machine } from "../../lib/machine/machine.ts";
import type { Want } from "../../lib/streams/input.ts";
import type { LineSource } from "../keyboard.ts";
import { type AnsiScreen, RESET_STYLE } from "../screen.ts";
import type { Tty } from "../tty.ts";
import { KillRing } from "./buffer.ts";
import { commonPrefix, complete, inColumns } from "./completion.ts";
import { EditorEntry, INDENT } from "./entry.ts";
import { highlight } from "./highlight.ts";
import { History, type HistoryStore } from "./history.ts";
import { firstKey, type Key } from "./keys.ts";
import type { Content } from "./layout.ts";
import { startAfter } from "./outline.ts";
import { Paste } from "./paste.ts";
import { EntryView } from "./view.ts";

const MARK_PASTES = "\x1b[?2004h";
const STOP_MARKING_PASTES = "\x1b[?2004l";

type EntryEnding = "entered" | "end of input";

interface Draft {
  readonly text: string;
  readonly point: number;
}

export class Editor implements LineSource {
  readonly replacesDefinitions = true;
  readonly #m: Machine;
  readonly #tty: Tty;
  readonly #screen: AnsiScreen;
  readonly #view: EntryView;
  readonly #historyStore: HistoryStore | undefined;
  readonly #answers = new History();
  readonly #killRing = new KillRing();
  #instructions: History | undefined;
  #entry: EditorEntry | undefined;
  #prompt = "";
  #isPromptErased = false;
  #paste = new Paste();
  #marksPastes = false;
  /** The latest block that was entered, and those of its lines that Logo has yet to read. */
  #entered: EditorEntry | undefined;
  #unread: (string | null)[] = [];
  /** What the next block starts with. */
  #draft: Draft | undefined;

  constructor(m: Machine, tty: Tty, screen: AnsiScreen, historyStore: HistoryStore | undefined) {
    this.#m = m;
    this.#tty = tty;
    this.#screen = screen;
    this.#view = new EntryView(screen);
    this.#historyStore = historyStore;
    screen.onRedraw = () => this.#show();
  }

  prompt(text: string): void {
    [this.#prompt, this.#isPromptErased] = [text, false];
    if (this.#unread.length > 0) this.#screen.transcript?.write(text);
    else this.#screen.write(text);
  }

  /** Turns echo off now, or a key that came right after the prompt would be shown twice. */
  prepare(): void {
    this.#tty.isListening = true;
  }

  async read(want: Want): Promise<string | null | undefined> {
    if (want === "instruction" && this.#unread.length > 0) return this.#nextLine();
    const tty = this.#tty;
    const entry = this.#entry = this.#begin(want);
    const { signal } = entry.cancelled;
    tty.isListening = true;
    while (!signal.aborted) {
      const ending = this.#takeKeys(entry);
      if (ending !== undefined) return this.#finish(entry, ending);
      if (tty.hasHungUp) return this.#finish(entry, "end of input");
      this.#markPastes(true);
      this.#show();
      await tty.arrival(signal);
    }
    return undefined;
  }

  #begin(want: Want): EditorEntry {
    if (want !== "instruction") {
      return new EditorEntry(this.#m, "answer", this.#answers, this.#killRing);
    }
    this.#screen.showCursor(true);
    const history = this.#instructions ??= new History(this.#historyStore);
    const kind = this.#prompt.endsWith("? ") ? "block" : "instruction";
    const entry = new EditorEntry(this.#m, kind, history, this.#killRing);
    if (this.#isPromptErased) {
      this.#screen.flush();
      this.#screen.show((this.#screen.cursor.column > 0 ? "\n" : "") + this.#prompt);
    }
    Object.assign(entry.buffer, this.#draft);
    [this.#draft, this.#entered, this.#isPromptErased] = [undefined, undefined, false];
    return entry;
  }

  #finish(entry: EditorEntry, ending: EntryEnding): string | null {
    const { text } = entry.buffer;
    this.#close(entry, ending === "entered" || text !== "");
    entry.history.add(ending === "entered" ? text : text.trimEnd());
    if (entry.kind === "answer") return this.#handOver(ending === "entered" ? text : null);
    this.#unread = text.split("\n");
    if (ending === "entered") this.#entered = entry;
    // After a hang-up, nothing that was not entered may run.
    else this.#unread.splice(this.#tty.hasHungUp ? 0 : -1, Infinity, null);
    return this.#nextLine();
  }

  #nextLine(): string | null {
    return this.#handOver(this.#unread.shift() ?? null);
  }

  #handOver(line: string | null): string | null {
    // While more is coming, the terminal's own echo would show it twice.
    const isLast = this.#tty.typed === "" && this.#paste.rest === "" && this.#unread.length === 0;
    if (isLast) this.#tty.isListening = false;
    return line;
  }

  #close(entry: EditorEntry, staysOnScreen: boolean): void {
    this.#entry = undefined;
    entry.cancelled.abort();
    this.#markPastes(false);
    if (staysOnScreen) this.#view.finish(this.#content(entry, false));
  }

  cancel(): string {
    const entry = this.#entry;
    const text = entry?.buffer.text ?? "";
    const unread = text + this.#paste.rest;
    this.#paste.rest = "";
    if (entry === undefined) return unread;
    this.#close(entry, text !== "");
    if (text.includes("\n")) entry.history.add(text.trimEnd());
    return unread;
  }

  abandon(): string | undefined {
    const entry = this.#entered;
    const lines = entry?.buffer.text.split("\n") ?? [];
    const read = lines.slice(0, lines.length - this.#unread.length);
    const stoppedAt = read.length < lines.length ? read.join("\n").length : undefined;
    const point = entry?.mistake ?? stoppedAt;
    // Keys that were typed ahead were not meant for it. It is in the history all the same.
    if (lines.length > 1 && point !== undefined && this.#tty.typed === "") {
      this.#draft = { text: lines.join("\n"), point };
    }
    const hadMore = this.#paste.rest.trim() !== "";
    [this.#entered, this.#unread, this.#paste.rest] = [undefined, [], ""];
    return hadMore ? "The rest of the paste was not run." : undefined;
  }

  setAside(): void {
    const entry = this.#entry;
    if (entry === undefined) return;
    this.#draft = { text: entry.buffer.text, point: entry.buffer.point };
    this.#close(entry, false);
    this.#view.erase();
    this.#isPromptErased = true;
  }

  /** The shell's prompt must not land in the middle of a block. */
  release(): void {
    this.#markPastes(false);
    const entry = this.#entry;
    if (entry === undefined) return;
    this.#view.show({ ...this.#content(entry, false), point: entry.buffer.text.length });
  }

  /** After Ctrl-Z and `fg`, the prompt and the entry are long gone. */
  reclaim(): void {
    if (this.#entry === undefined) return;
    this.#screen.repeatPrompt();
    this.#markPastes(true);
  }

  /** A program that drives a pty answers no queries, and wants its lines back as it sent them. */
  get #isPerson(): boolean {
    return this.#tty.answers === true;
  }

  #markPastes(isWanted: boolean): void {
    const isOn = isWanted && this.#isPerson;
    if (isOn !== this.#marksPastes) this.#screen.send(isOn ? MARK_PASTES : STOP_MARKING_PASTES);
    this.#marksPastes = isOn;
  }

  #content(entry: EditorEntry, isEditing: boolean): Content {
    const { text, point } = entry.buffer;
    const { style, colorDepth, margins } = this.#screen;
    const margin = " ".repeat(margins[0]);
    const endings = entry.kind !== "answer" && text.includes("\n") ? entry.document().endings : [];
    const leads = ["", ...endings.map((ending) => margin + startAfter(ending).prompt)];
    const label = isEditing ? entry.recall.label : undefined;
    if (label !== undefined) leads[text.slice(0, point).split("\n").length - 1] += label;
    const styles = entry.kind !== "answer" && this.#isPerson
      ? highlight(this.#m, text, isEditing ? point : undefined, colorDepth !== "none")
      : [];
    return { text, point, leads, styles, plain: RESET_STYLE + style };
  }

  #show(): void {
    if (this.#entry === undefined || this.#screen.isReleased) return;
    this.#view.show(this.#content(this.#entry, true));
  }

  /** Acts on the keys so far, until one of them ends the entry. */
  #takeKeys(entry: EditorEntry): EntryEnding | undefined {
    const tty = this.#tty;
    for (;;) {
      if (entry.fillFrom(this.#paste)) return "entered";
      const [key, length] = firstKey(tty.typed) ?? [];
      if (key === undefined) return undefined;
      tty.typed = tty.typed.slice(length);
      const ending = entry.recall.searchWith(key) ? undefined : this.#press(entry, key);
      if (ending !== undefined) return ending;
    }
  }

  #press(entry: EditorEntry, key: Key): EntryEnding | undefined {
    const { buffer, recall } = entry;
    if (key.kind === "paste") return void (this.#paste = new Paste(key.text));
    if (key.kind !== "command") return void buffer.insert(key.text);
    switch (key.name) {
      case "C-j":
        // A paste that the terminal does not mark brings its own indentation.
        return entry.enter(this.#isPerson && !/^[ \t]/.test(this.#tty.typed))
          ? "entered"
          : undefined;
      case "M-C-j":
        buffer.point = buffer.text.length;
        return entry.enter(this.#isPerson) ? "entered" : undefined;
      case "C-i":
        return void this.#tab(entry);
      case "C-p":
      case "C-n": {
        const step = key.name === "C-p" ? -1 : 1;
        return void (buffer.moveVertically(step) || recall.step(step));
      }
      case "M-p":
      case "M-n":
        return void recall.step(key.name === "M-p" ? -1 : 1);
      case "C-r":
        return void recall.startSearch();
      case "C-l":
        return void this.#screen.redraw(1);
    }
    const isOnNewLine = buffer.lineStart() > 0 && buffer.point === buffer.text.length &&
      buffer.line.trim() === "";
    if (key.name === "C-d" && (buffer.text === "" || isOnNewLine)) return "end of input";
    buffer.runCommand(key.name);
  }

  #tab(entry: EditorEntry): void {
    const { buffer } = entry;
    const followsSpace = /(^|\s)$/.test(buffer.before);
    // A tab with lines behind it is pasted text, from a terminal that does not mark pastes.
    if (entry.kind === "answer" || (followsSpace && this.#tty.typed.includes("\n"))) {
      return buffer.insert("\t");
    }
    if (followsSpace) return buffer.insert(INDENT);
    const { start, candidates } = complete(this.#m, buffer.before);
    const from = buffer.lineStart() + start;
    const shared = commonPrefix(candidates);
    if (candidates.length === 1) {
      const needsSpace = !shared.endsWith("/") && buffer.point === buffer.lineEnd();
      buffer.replace(from, buffer.point, needsSpace ? `${shared} ` : shared);
    } else if (shared.length > buffer.point - from) buffer.replace(from, buffer.point, shared);
    else if (candidates.length > 1) {
      const prompt = this.#screen.currentLine;
      this.#view.finish(this.#content(entry, false));
      this.#screen.show(`${inColumns(candidates, this.#screen.cursor.width)}\n${prompt}`);
    }
  }
}
