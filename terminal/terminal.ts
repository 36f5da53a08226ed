/** Puts the parts of a terminal together, and connects them to a machine. */
import { isEmpty } from "../lib/data/values.ts";
import { Pace } from "../lib/graphics/pace.ts";
import { Turtle } from "../lib/graphics/turtle.ts";
import { ignoringErrors } from "../lib/host/host.ts";
import type { TerminalDevice } from "../lib/host/terminal.ts";
import { Pager } from "../lib/io/pager.ts";
import { pause } from "../lib/loading/interaction.ts";
import type { Routine } from "../lib/machine/evaluating/frames.ts";
import type { Caller } from "../lib/machine/evaluating/routines.ts";
import type { Machine } from "../lib/machine/machine.ts";
import type { Want } from "../lib/streams/input.ts";
import { Screen } from "../lib/streams/screen.ts";
import { MouseButtons } from "./buttons.ts";
import { Editor } from "./editor/editor.ts";
import type { HistoryStore } from "./editor/history.ts";
import { TerminalKeyboard } from "./keyboard.ts";
import { TerminalMouse } from "./mouse.ts";
import { page } from "./paging.ts";
import type { Display } from "./picture/display.ts";
import { PlainLines } from "./plain_lines.ts";
import { AnsiScreen } from "./screen.ts";
import { Tty } from "./tty.ts";

export interface TerminalOptions {
  readonly history?: HistoryStore;
  readonly showsDrawing: boolean;
  /** Called for a Ctrl-C that comes as a key, and not as a signal. */
  readonly onInterrupt: () => void;
}

export class Terminal {
  /** Undefined if input is redirected. */
  readonly buttons: MouseButtons | undefined;
  readonly #m: Machine;
  readonly #showsDrawing: boolean;
  /** These two are undefined if input is redirected. */
  readonly #tty: Tty | undefined;
  readonly #keyboard: TerminalKeyboard | undefined;
  /** Undefined if output is redirected, or takes no escape sequences. */
  readonly #screen: AnsiScreen | undefined;
  #mouse: TerminalMouse | undefined;
  #display: Display | undefined;
  #openingDisplay: Promise<void> | undefined;
  /** The first query, which tells a terminal from a program that drives a pty. */
  #probe: Promise<unknown> | undefined;
  #isLent = false;

  /** Takes the place of the machine's screen and keyboard, so nothing may have run yet. */
  constructor(m: Machine, device: TerminalDevice, options: TerminalOptions) {
    const { input, output, errorOutput } = device;
    const tty = this.#tty = input && new Tty(input);
    this.#m = m;
    this.#showsDrawing = options.showsDrawing;
    if (output !== undefined && device.variable("TERM") !== "dumb") {
      this.#screen = new AnsiScreen(device, output, device.size() && tty);
    }
    const screen = this.#screen ??
      (output === undefined ? m.streams.screen : new Screen(output, errorOutput, "line"));
    m.scheduler.idleHooks.push(() => this.#showDrawing());
    if (tty !== undefined) {
      const ansi = device.size() && this.#screen;
      const lines = ansi ? new Editor(m, tty, ansi, options.history) : new PlainLines(tty, screen);
      const keyboard = this.#keyboard = new TerminalKeyboard(tty, screen, lines);
      const buttons = this.buttons = new MouseButtons(m, keyboard);
      tty.onInterrupt = options.onInterrupt;
      if (input?.isAlwaysRaw) tty.onPause = () => this.pause();
      this.#followKeyact(tty, keyboard);
      if (ansi) m.state(Pager).page = (lines) => page(m, tty, ansi, keyboard, lines);
      if (ansi && options.showsDrawing) {
        this.#mouse = new TerminalMouse(m, tty, ansi, buttons, {
          show: () => this.#showDrawing() ?? this.#openingDisplay,
          pointAt: (column, row) => this.#display?.pointAt(column, row),
        });
      }
    }
    if (this.#screen !== undefined && options.showsDrawing) {
      this.#screen.onRowsNeeded = () => this.#display?.update();
      m.state(Pace).show = async (signal) => {
        await (this.#showDrawing() ?? this.#openingDisplay);
        await this.#display?.repaint(signal);
      };
    }
    m.streams.connect(screen, this.#keyboard ?? m.streams.keyboard);
    m.streams.lendTerminal = () => this.lend();
  }

  #followKeyact(tty: Tty, keyboard: TerminalKeyboard): void {
    const m = this.#m;
    // A key that the program is waiting to read is the program's.
    const action = () => keyboard.waitingFor === undefined ? m.special.keyact.value ?? null : null;
    m.scheduler.idleHooks.push(() => isEmpty(action()) ? undefined : keyboard.listen());
    tty.onKeys = (count) => {
      const keyact = action();
      if (isEmpty(keyact) || m.execution === undefined) return;
      for (let key = 0; key < count; key++) {
        m.scheduler.interject(function* (caller: Caller): Routine {
          // An earlier run may have read this key too, as with the three characters of an arrow.
          if (keyboard.isReady("character") === true) yield* caller.runCommands(keyact);
        });
      }
    };
  }

  /** What the program is waiting to read, if anything. */
  get waitingFor(): Want | undefined {
    return this.#keyboard?.waitingFor;
  }

  discardKeys(): void {
    this.#keyboard?.discard();
  }

  resized(): void {
    this.#screen?.measure();
    this.#display?.update();
  }

  /** Acts on Ctrl-\. */
  pause(): void {
    const [m, keyboard] = [this.#m, this.#keyboard];
    if (keyboard?.waitingFor === "instruction" || m.execution === undefined || this.#isLent) return;
    keyboard?.discard();
    m.streams.screen.write("\n");
    m.scheduler.interject(pause);
  }

  /** Leaves the terminal as other programs expect it, until the returned function is called. */
  lend(): () => void {
    if (this.#isLent) return () => {};
    this.#isLent = true;
    // It may have hung up, and its mode is to be restored whatever can be written to it.
    ignoringErrors(() => this.#keyboard?.lines.release?.());
    ignoringErrors(() => this.#screen?.release());
    if (this.#tty !== undefined) this.#tty.isLent = true;
    return () => {
      this.#isLent = false;
      if (this.#tty !== undefined) this.#tty.isLent = false;
      this.#screen?.reclaim();
      this.buttons?.release();
      this.#display?.invalidate();
      this.#keyboard?.lines.reclaim?.();
      this.#display?.update();
    };
  }

  /** Brings the picture up to date. The code for it is loaded when the turtle first acts. */
  #showDrawing(): Promise<void> | undefined {
    const [m, screen] = [this.#m, this.#screen];
    this.#display?.update();
    if (this.#openingDisplay || !screen || !this.#showsDrawing || this.#isLent) return undefined;
    if (!m.hasState(Turtle) || m.state(Turtle).screenMode === "textscreen") return undefined;
    return this.#openingDisplay = import("./picture/display.ts").then(async ({ Display }) => {
      this.#display = await Display.open(m, screen);
      this.#display.update();
    });
  }

  /** Nothing here waits for the terminal, which may be far away. */
  beforePrompt(): void {
    const [tty, screen] = [this.#tty, this.#screen];
    this.#mouse?.atPrompt(false);
    screen?.showCursor(true);
    if (tty === undefined || !screen?.canQuery) return;
    tty.isListening = true;
    if (tty.answers) screen.startLine();
    this.#probe ??= screen.query().catch(() => {});
  }

  /** Forgets what was typed before an interrupt. */
  interrupted(): void {
    this.#keyboard?.discard();
    this.#mouse?.atPrompt(true);
    this.#display?.postpone();
    if (this.#tty?.answers) this.#screen?.startLine();
  }

  /** Waits for the answers that the terminal owes, and for the picture to be complete. */
  async finish(signal: AbortSignal): Promise<void> {
    await Promise.allSettled([this.#probe, this.#mouse?.close()]);
    if (!signal.aborted) await this.#showDrawing();
    await this.#m.state(Pace).play(signal);
    await this.#display?.catchUp(signal);
  }

  /** Stops all that goes on in the background. */
  close(): void {
    this.lend();
    this.#display?.postpone();
  }
}
