/** What comes from a terminal: keys, mouse reports and answers to queries. It also sets the mode. */
import type { TerminalInput } from "../lib/host/terminal.ts";
import { untilAborted } from "../lib/streams/input.ts";

/** Device attributes, graphics limits, a size in pixels, or an answer from kitty. No key is like these. */
const ANSWER = /\x1b\[(?:\?[\d;]*[cS]|[46];\d+;\d+t)|\x1b_G[^\x1b]*\x1b\\/g;
/** With a cursor position too, which could be F3 with a modifier. */
const ANSWER_OR_POSITION = new RegExp(String.raw`${ANSWER.source}|\x1b\[\d+;\d+R`, "g");
const MOUSE_REPORT = /\x1b\[<(\d+);(-?\d+);(-?\d+)([Mm])/g;
/** An arrow, Home or End, as a terminal in application cursor mode sends it. */
const APPLICATION_KEY = /\x1bO([A-DHF])/g;
/** The start of a key, a report or an answer, whose end may be in the next chunk. Or just Escape. */
const UNFINISHED = /\x1b(?:\[[<?[]?[-\d;]*|O|_(?:G[^\x1b]{0,200}\x1b?)?)?$/;
/** No key starts so, and so the rest is sure to come. */
const STARTS_NO_KEY = /^\x1b(\[[<?]|_G)/;
/** Beyond this, keys that nobody reads are dropped, as a real terminal drops them. */
const MOST_TYPED = 1 << 24;
const ESCAPE_TIMEOUT = 50;
const QUERY_POSITION = "\x1b[6n";

/** A program that drives a pty may never answer, so the first wait is short. */
const FIRST_TIMEOUT = 250;
const LATER_TIMEOUT = 2000;

export interface MouseReport {
  /** The button, with bits for motion, the wheel and the modifier keys. */
  readonly code: number;
  /** Counted from 0. */
  readonly column: number;
  readonly row: number;
  readonly isRelease: boolean;
}

export class Tty {
  /** What has been typed and not yet used. Enter is a newline. */
  typed = "";
  hasHungUp = false;
  /** Whether the terminal answers queries. Undefined until it has been sent one. */
  answers: boolean | undefined;
  onKeys: ((count: number) => void) | undefined;
  onMouse: ((report: MouseReport) => void) | undefined;
  /** For a terminal whose raw mode has no signals, where Ctrl-C and Ctrl-\ come as keys. */
  onInterrupt: (() => void) | undefined;
  onPause: (() => void) | undefined;

  readonly #input: TerminalInput;
  readonly #decoder = new TextDecoder();
  #arrival: Promise<void> | undefined;
  #announceArrival: (() => void) | undefined;
  #wants: "keys" | "line" | undefined;
  #wantsMouse = false;
  /** Reports may still be on their way after the last has been asked for. */
  #hasWantedMouse = false;
  #unfinished = "";
  #unfinishedTimer: ReturnType<typeof setTimeout> | undefined;
  #isLent = false;
  #queries = 0;
  #positionsDue = 0;
  #received: string[] = [];
  #followsReturn = false;

  constructor(input: TerminalInput) {
    this.#input = input;
    input.onData = (bytes) => this.#receive(bytes);
    this.#setMode();
  }

  /** Whether keys are being taken one by one, with no echo. */
  get isListening(): boolean {
    return this.#wants === "keys";
  }

  set isListening(isListening: boolean) {
    this.#wants = isListening ? "keys" : undefined;
    this.#setMode();
  }

  /** Keeps echo off while the terminal reports the mouse, or the reports would be shown. */
  expectMouse(isWanted: boolean): void {
    this.#wantsMouse = isWanted;
    this.#hasWantedMouse ||= isWanted;
    this.#setMode();
    if (isWanted) this.poll();
  }

  /** While it is lent, the terminal is in its usual mode and nothing here reads it. */
  set isLent(isLent: boolean) {
    this.#isLent = isLent;
    this.#setMode();
  }

  /** Makes sure that a key would be noticed. */
  poll(): void {
    this.#input.request?.();
  }

  /** Resolves when something more comes, or when the signal aborts. */
  arrival(signal: AbortSignal): Promise<void> {
    this.poll();
    this.#arrival ??= new Promise((resolve) => this.#announceArrival = resolve);
    return untilAborted(this.#arrival, signal);
  }

  /** The same, but in line mode. For Ctrl-D, nothing is added to what has been typed. */
  arrivalOfLine(signal: AbortSignal): Promise<void> {
    this.#wants = "line";
    this.#setMode();
    return this.arrival(signal);
  }

  /** Gives the answers to `queries`, followed by the cursor's position. Undefined if none come. */
  async query(send: (text: string) => void, queries: string): Promise<string[] | undefined> {
    if (this.answers === false || this.#isLent) return undefined;
    this.#queries++;
    this.#setMode();
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), this.answers ? LATER_TIMEOUT : FIRST_TIMEOUT);
    try {
      if (this.#positionsDue++ === 0) this.#received = [];
      send(queries + QUERY_POSITION);
      while (this.#positionsDue > 0 && !timeout.signal.aborted && !this.hasHungUp) {
        await this.arrival(timeout.signal);
      }
      this.answers = this.#positionsDue === 0;
      return this.answers ? this.#received : undefined;
    } finally {
      clearTimeout(timer);
      this.#queries--;
      this.#setMode();
    }
  }

  #setMode(): void {
    const isRaw = this.isListening || this.#wantsMouse || this.#queries > 0 ||
      this.#input.isAlwaysRaw;
    const mode = isRaw ? "raw" : this.#wants === "line" ? "line" : "off";
    this.#input.setMode(this.#isLent ? "off" : mode);
  }

  #receive(bytes: Uint8Array | null): void {
    // One more read could take a line that is meant for another program.
    if (this.#wants === "line") this.isListening = false;
    if (bytes === null) this.hasHungUp = true;
    let text = this.#decoder.decode(bytes ?? undefined, { stream: true });
    if (text.includes("\x03") && this.onInterrupt !== undefined) return this.onInterrupt();
    if (text.includes("\x1c") && this.onPause !== undefined) return this.onPause();
    if (this.#followsReturn && text[0] === "\n") text = text.slice(1);
    this.#followsReturn = text.endsWith("\r");
    text = this.#unfinished + text.replace(/\r\n?/g, "\n");
    clearTimeout(this.#unfinishedTimer);
    this.#unfinished = this.hasHungUp ? "" : UNFINISHED.exec(text)?.[0] ?? "";
    if (this.#unfinished !== "" && !STARTS_NO_KEY.test(this.#unfinished)) {
      this.#unfinishedTimer = setTimeout(() => {
        const keys = this.#unfinished;
        this.#unfinished = "";
        this.#take(keys);
      }, ESCAPE_TIMEOUT);
    }
    if (this.#unfinished !== "" || this.#wantsMouse) this.poll();
    if (text !== "" && text === this.#unfinished) return;
    this.#take(
      text.slice(0, text.length - this.#unfinished.length).replace(APPLICATION_KEY, "\x1b[$1"),
    );
  }

  #take(text: string): void {
    const before = this.typed.length;
    if (before > MOST_TYPED && !this.hasHungUp) return;
    if (this.#positionsDue === 0 && text !== "" && (text = text.replace(ANSWER, "")) === "") return;
    this.typed += !this.#hasWantedMouse
      ? text
      : text.replace(MOUSE_REPORT, (_, code, x, y, end) => {
        this.onMouse?.({ code: Number(code), column: x - 1, row: y - 1, isRelease: end === "m" });
        return "";
      });
    if (text !== "" && this.typed.length === before) return;
    if (this.#positionsDue > 0) {
      this.typed = this.typed.replace(ANSWER_OR_POSITION, (answer) => this.#note(answer));
    }
    this.#announceArrival?.();
    this.#arrival = undefined;
    if (this.typed.length > before) this.onKeys?.([...this.typed.slice(before)].length);
  }

  #note(answer: string): "" {
    this.#received.push(answer);
    if (answer.endsWith("R")) {
      this.#positionsDue--;
      this.answers = true;
    }
    return "";
  }
}
