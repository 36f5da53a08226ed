/**
 * Standard input when it is a terminal: its mode, the keys typed, and its answers to questions.
 *
 * Keys come through Node's `process.stdin`, because pausing that really stops the read. A pending
 * `Deno.stdin.read` cannot be taken back, and would steal keys from the editor or a shell command.
 */
import { ignoringErrors } from "../lib/host/deno/errors.ts";
import { untilAborted } from "../lib/streams/input.ts";

interface KeyStream {
  on(event: string, listener: (chunk: Uint8Array) => void): unknown;
  pause(): unknown;
  resume(): unknown;
}

/** A cursor position, device attributes, graphics limits, a size in pixels, or an answer from kitty. */
const ANSWER = /\x1b\[(?:\d+;\d+R|\?[\d;]*[cS]|[46];\d+;\d+t)|\x1b_G[^\x1b]*\x1b\\/g;
const MOUSE_REPORT = /\x1b\[<(\d+);(-?\d+);(-?\d+)([Mm])/g;
/** The start of a report or an answer, whose end may be in the next chunk. Or just the Escape key. */
const UNFINISHED = /\x1b(?:\[[<?]?[-\d;]*)?$/;
const ESCAPE_PATIENCE = 50;
const ASK_POSITION = "\x1b[6n";

/** A program that drives a pty may never answer, so the first wait is short. */
const FIRST_PATIENCE = 250;
const LATER_PATIENCE = 2000;

const IS_WINDOWS = Deno.build.os === "windows";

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
  /** Whether the terminal answers questions. Undefined until it has been asked one. */
  answers: boolean | undefined;
  onKeys: ((count: number) => void) | undefined;
  onMouse: ((report: MouseReport) => void) | undefined;
  /** Only Windows needs this, since its raw mode has no signals. */
  onInterrupt: (() => void) | undefined;

  readonly #decoder = new TextDecoder();
  #stream: KeyStream | undefined;
  #arrival = Promise.withResolvers<void>();
  #wantsKeys = false;
  #wantsMouse = false;
  /** Reports may still be on their way after the last has been asked for. */
  #hasWantedMouse = false;
  #held = "";
  #holding: ReturnType<typeof setTimeout> | undefined;
  #isRaw = false;
  #isLent = false;
  #questions = 0;
  #positionsOwed = 0;
  #received: string[] = [];
  #followsReturn = false;

  /** Whether keys are being taken one by one, with no echo. */
  get isListening(): boolean {
    return this.#wantsKeys && this.#stream !== undefined;
  }

  async listen(): Promise<void> {
    this.#wantsKeys = true;
    await this.#open();
  }

  stopListening(): void {
    this.#wantsKeys = false;
    this.#apply();
  }

  /** Keeps echo off while the terminal reports the mouse, or the reports would be shown. */
  async expectMouse(isWanted: boolean): Promise<void> {
    this.#wantsMouse = isWanted;
    this.#hasWantedMouse ||= isWanted;
    await this.#open();
  }

  /** While it is lent, the terminal is in its usual mode and nothing here reads it. */
  set isLent(isLent: boolean) {
    this.#isLent = isLent;
    this.#apply();
  }

  get isLent(): boolean {
    return this.#isLent;
  }

  /** Resolves when something more comes, or when the signal aborts. */
  arrival(signal: AbortSignal): Promise<void> {
    return untilAborted(this.#arrival.promise, signal);
  }

  /** Gives the answers to `question`, followed by the cursor's position. Undefined if none come. */
  async ask(send: (text: string) => void, question = ""): Promise<string[] | undefined> {
    if (this.answers === false || this.#isLent) return undefined;
    this.#questions++;
    const patience = new AbortController();
    let timer;
    try {
      await this.#open();
      timer = setTimeout(() => patience.abort(), this.answers ? LATER_PATIENCE : FIRST_PATIENCE);
      if (this.#positionsOwed++ === 0) this.#received = [];
      send(question + ASK_POSITION);
      while (this.#positionsOwed > 0 && !patience.signal.aborted) {
        await this.arrival(patience.signal);
      }
      this.answers = this.#positionsOwed === 0;
      return this.answers ? this.#received : undefined;
    } finally {
      clearTimeout(timer);
      this.#questions--;
      this.#apply();
    }
  }

  async #open(): Promise<void> {
    // The mode changes first, so that nothing is echoed while the module loads.
    this.#apply();
    if (this.#stream !== undefined) return;
    const stream: KeyStream = (await import("node:process")).stdin;
    if (this.#stream !== undefined) return;
    this.#stream = stream;
    stream.on("data", (chunk) => this.receive(chunk));
    for (const event of ["end", "error"]) {
      stream.on(event, () => {
        this.hasHungUp = true;
        this.#announce();
      });
    }
    this.#apply();
  }

  #apply(): void {
    const isRaw = !this.#isLent && (this.#wantsKeys || this.#wantsMouse || this.#questions > 0);
    // With `cbreak`, Ctrl-C, Ctrl-\ and Ctrl-Z are still signals.
    if (isRaw !== this.#isRaw) {
      ignoringErrors(() => Deno.stdin.setRaw(isRaw, { cbreak: !IS_WINDOWS }));
    }
    this.#isRaw = isRaw;
    if (isRaw) this.#stream?.resume();
    else this.#stream?.pause();
  }

  /** Takes bytes that were typed, however they were read. */
  receive(chunk: Uint8Array): void {
    let text = this.#decoder.decode(chunk, { stream: true });
    if (IS_WINDOWS && text.includes("\x03")) return this.onInterrupt?.();
    if (this.#followsReturn && text[0] === "\n") text = text.slice(1);
    this.#followsReturn = text.endsWith("\r");
    text = this.#held + text.replace(/\r\n?/g, "\n");
    clearTimeout(this.#holding);
    const expectsReports = this.#hasWantedMouse || this.#positionsOwed > 0;
    this.#held = expectsReports ? UNFINISHED.exec(text)?.[0] ?? "" : "";
    // No key starts as a mouse report does, so the rest of one is sure to come.
    if (this.#held !== "" && !this.#held.includes("<")) {
      this.#holding = setTimeout(() => {
        const held = this.#held;
        this.#held = "";
        this.#take(held);
      }, ESCAPE_PATIENCE);
    }
    this.#take(text.slice(0, text.length - this.#held.length));
  }

  #take(text: string): void {
    const before = this.typed.length;
    this.typed += !this.#hasWantedMouse
      ? text
      : text.replace(MOUSE_REPORT, (_, code, x, y, end) => {
        this.onMouse?.({ code: Number(code), column: x - 1, row: y - 1, isRelease: end === "m" });
        return "";
      });
    if (text !== "" && this.typed.length === before) return;
    if (this.#positionsOwed > 0) {
      this.typed = this.typed.replace(ANSWER, (answer) => this.#note(answer));
    }
    this.#announce();
    if (this.typed.length > before) this.onKeys?.([...this.typed.slice(before)].length);
  }

  #note(answer: string): "" {
    this.#received.push(answer);
    if (answer.endsWith("R")) {
      this.#positionsOwed--;
      this.answers = true;
    }
    return "";
  }

  #announce(): void {
    this.#arrival.resolve();
    this.#arrival = Promise.withResolvers();
  }
}
