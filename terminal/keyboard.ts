/**
 * The keyboard of a terminal. Characters are read as they are typed, with no echo, and lines
 * through a {@link LineSource}: the editor, or the terminal's own line mode.
 */
import { characterFrom } from "../lib/data/words.ts";
import {
  type Keyboard,
  STARVED,
  type Starved,
  untilAborted,
  type Want,
} from "../lib/streams/input.ts";
import type { Screen } from "../lib/streams/screen.ts";
import type { Tty } from "./tty.ts";

export interface LineSource {
  readonly replacesDefinitions?: boolean;
  prompt?(text: string): void;
  /** A line is about to be read, and its prompt is not yet on the screen. */
  prepare?(): void;
  /** Starts taking a line. It is null for Ctrl-D. */
  read(want: Want): Promise<string | null | undefined>;
  /** Gives up the line under way, whose `read` then gives undefined. Returns what it had. */
  cancel(): string;
  /** Like `cancel`, but the next instruction starts with what this one had. */
  setAside?(): void;
  /** Gives up the lines that came with the latest one. May say what they were. */
  abandon?(): string | undefined;
  /** The terminal is about to be used by something else, or has come back. */
  release?(): void;
  reclaim?(): void;
}

/** Time for keys that were typed earlier to come through, once listening starts. */
const SETTLING_TIME = 15;

export class TerminalKeyboard implements Keyboard {
  readonly isInteractive = true;
  lineCount = 0;
  readonly replacesDefinitions: boolean;
  /** What the program is waiting for, if it is. */
  waitingFor: Want | undefined;
  readonly lines: LineSource;

  readonly #tty: Tty;
  readonly #screen: Screen;
  #line: string | null | undefined;
  #reading: Promise<void> | undefined;
  /** What the latest line was asked for as. */
  #wanted: Want | undefined;
  #takesCharacters = false;
  #isPolling = false;

  constructor(tty: Tty, screen: Screen, lines: LineSource) {
    this.#tty = tty;
    this.#screen = screen;
    this.lines = lines;
    this.replacesDefinitions = lines.replacesDefinitions ?? false;
  }

  prompt(text: string): void {
    if (this.lines.prompt === undefined) this.#screen.write(text);
    else this.lines.prompt(text);
  }

  abandonEntry(): string | undefined {
    return this.lines.abandon?.();
  }

  /** Clears the way for instructions that cut in at the prompt. */
  setAside(): void {
    if (this.lines.setAside === undefined || this.#wanted !== "instruction") return;
    this.lines.setAside();
    this.#reading = undefined;
  }

  readLine(): string | null | Starved {
    const line = this.#line;
    this.#isPolling = false;
    if (line === undefined) {
      this.lines.prepare?.();
      return STARVED;
    }
    this.#line = undefined;
    this.lineCount++;
    return line;
  }

  /** Tells whether characters are being taken already. Any line typed so far becomes characters. */
  #turnToCharacters(): boolean {
    this.#screen.flush();
    const finished = this.#line == null ? "" : `${this.#line}\n`;
    const unfinished = this.lines.cancel();
    this.#line = this.#reading = undefined;
    this.#tty.typed = finished + unfinished + this.#tty.typed;
    return this.#takesCharacters && this.#tty.isListening;
  }

  readCharacter(): string | null | Starved {
    const tty = this.#tty;
    this.#isPolling = false;
    if (!this.#turnToCharacters() || tty.typed === "") return tty.hasHungUp ? null : STARVED;
    const char = characterFrom(tty.typed, 0);
    tty.typed = tty.typed.slice(char.length);
    return char;
  }

  peek(): string {
    return this.#tty.typed.slice(0, 32);
  }

  /** In line mode, only the next line or Ctrl-D can tell. */
  atEnd(): boolean | Starved {
    this.#isPolling = false;
    if (this.#takesCharacters) return this.#tty.hasHungUp;
    if (this.#line === undefined) return STARVED;
    if (this.#line !== null) return false;
    // A person can go on typing after Ctrl-D, so it is reported once.
    this.#line = undefined;
    return true;
  }

  isReady(want: Want): boolean | Starved {
    this.#screen.flush();
    if (want === "character" && this.#turnToCharacters()) {
      if (this.#tty.typed === "") this.#tty.poll();
      return this.#tty.typed !== "";
    }
    if (want !== "character" && (this.#line !== undefined || this.#reading !== undefined)) {
      return this.#line !== undefined;
    }
    this.#isPolling = true;
    return STARVED;
  }

  /** Starts taking keys without waiting for one. */
  listen(): void {
    if (this.#reading !== undefined) return;
    this.#takesCharacters = true;
    this.#tty.isListening = true;
    if (this.#tty.typed === "") this.#tty.poll();
  }

  async fill(want: Want, signal: AbortSignal): Promise<void> {
    const settled = new AbortController();
    const timer = this.#isPolling ? setTimeout(() => settled.abort(), SETTLING_TIME) : undefined;
    this.waitingFor = want;
    try {
      await untilAborted(this.#arrival(want, settled.signal), signal);
    } finally {
      clearTimeout(timer);
      settled.abort();
      this.waitingFor = undefined;
    }
  }

  async #arrival(want: Want, signal: AbortSignal): Promise<void> {
    if (want !== "character") return untilAborted(this.#reading ??= this.#takeLine(want), signal);
    this.listen();
    if (this.#tty.typed === "" && !this.#tty.hasHungUp) await this.#tty.arrival(signal);
  }

  async #takeLine(want: Want): Promise<void> {
    this.#takesCharacters = false;
    this.#wanted = want;
    const line = await this.lines.read(want);
    if (line === undefined) return;
    this.#line = line;
    this.#reading = undefined;
  }

  /** Forgets all that has been typed, as an interrupt does. */
  discard(): void {
    this.lines.cancel();
    this.lines.abandon?.();
    this.#line = this.#reading = undefined;
    this.#tty.typed = "";
  }
}
