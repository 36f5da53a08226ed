/** Puts the parts of a live terminal together, and answers the signals that come from it. */
import { isEmpty } from "../lib/data/values.ts";
import { Turtle } from "../lib/graphics/turtle.ts";
import { environment, homeFolder, standardError, standardOutput } from "../lib/host/deno/host.ts";
import { ignoringErrors } from "../lib/host/deno/errors.ts";
import { onSignal } from "../lib/host/deno/signals.ts";
import { Pager } from "../lib/io/pager.ts";
import { pause } from "../lib/loading/interaction.ts";
import type { Routine } from "../lib/machine/evaluating/frames.ts";
import type { Machine } from "../lib/machine/machine.ts";
import type { Caller } from "../lib/machine/evaluating/routines.ts";
import { Screen } from "../lib/streams/screen.ts";
import { Editor } from "./editor/editor.ts";
import { TerminalKeyboard } from "./keyboard.ts";
import { TerminalMouse } from "./mouse.ts";
import { page } from "./paging.ts";
import type { Display } from "./picture/display.ts";
import { PlainLines } from "./plain_lines.ts";
import { AnsiScreen, terminalSize } from "./screen.ts";
import { handleSuspension, outputSent } from "./suspension.ts";
import { Tty } from "./tty.ts";

export interface TerminalOptions {
  readonly keepsHistory: boolean;
  readonly showsDrawing: boolean;
}

/** What a shell reports of a program that Ctrl-\ ended. */
const QUIT = 131;

function historyPath(): string | undefined {
  const home = homeFolder();
  return environment("LOGO_HISTORY") ?? (home && `${home}/.logo_history`);
}

/** At least one of standard input and standard output is a terminal. */
export class Terminal {
  readonly screen: Screen;
  readonly tty: Tty | undefined = Deno.stdin.isTerminal() ? new Tty() : undefined;
  readonly #ansi: AnsiScreen | undefined;
  readonly #options: TerminalOptions;
  #keyboard: TerminalKeyboard | undefined;
  #mouse: TerminalMouse | undefined;
  #display: Display | undefined;
  #opening: Promise<void> | undefined;
  /** The first question, which tells a terminal from a program that drives a pty. */
  #probe: Promise<unknown> | undefined;

  constructor(options: TerminalOptions) {
    this.#options = options;
    const isTerminal = Deno.stdout.isTerminal();
    if (isTerminal && environment("TERM") !== "dumb") {
      this.#ansi = new AnsiScreen(terminalSize() && this.tty);
    }
    this.screen = this.#ansi ??
      new Screen(standardOutput, standardError, isTerminal ? "line" : "block");
  }

  /** Undefined if standard input is not the terminal. */
  createKeyboard(m: Machine): TerminalKeyboard | undefined {
    const { tty, screen } = this;
    if (tty === undefined) return undefined;
    const canEdit = this.#ansi !== undefined && terminalSize() !== undefined;
    const source = canEdit && this.#ansi !== undefined
      ? new Editor(m, tty, this.#ansi, this.#options.keepsHistory ? historyPath() : undefined)
      : new PlainLines(tty, screen);
    return this.#keyboard = new TerminalKeyboard(tty, screen, source);
  }

  attach(m: Machine): void {
    m.scheduler.idleHooks.push(() => this.showDrawing(m));
    onSignal("SIGWINCH", () => {
      this.#ansi?.measure();
      this.#display?.update();
    });
    handleSuspension(() => this.#lend());
    for (const crash of ["error", "unhandledrejection"]) {
      addEventListener(crash, () => this.restore());
    }
    const [tty, keyboard, ansi] = [this.tty, this.#keyboard, this.#ansi];
    if (tty === undefined || keyboard === undefined) {
      onSignal("SIGQUIT", () => {
        this.restore();
        outputSent().then(() => Deno.exit(QUIT));
      });
      return;
    }
    keyboard.onReclaim = () => {
      this.#mouse?.releaseButtons();
      this.#display?.invalidate();
    };
    tty.onKeys = (count) => this.#runKeyact(m, keyboard, count);
    m.scheduler.idleHooks.push(() => {
      if (!isEmpty(m.special.keyact.value ?? null) && keyboard.waitingFor === undefined) {
        return keyboard.listen();
      }
    });
    onSignal("SIGQUIT", () => this.#pause(m, keyboard));
    if (ansi === undefined || terminalSize() === undefined) return;
    m.state(Pager).page = (lines) => page(m, tty, ansi, keyboard, lines);
    if (!this.#options.showsDrawing) return;
    this.#mouse = new TerminalMouse(m, tty, ansi, keyboard, {
      show: () => this.showDrawing(m) ?? this.#opening,
      pointAt: (column, row) => this.#display?.pointAt(column, row),
    });
  }

  /** A key that the program is waiting to read is the program's. */
  #runKeyact(m: Machine, keyboard: TerminalKeyboard, count: number): void {
    const keyact = m.special.keyact.value ?? null;
    if (isEmpty(keyact) || keyboard.waitingFor !== undefined || m.execution === undefined) return;
    for (let key = 0; key < count; key++) {
      m.scheduler.interject(function* (caller: Caller): Routine {
        // An earlier run may have read this key too, as with the three characters of an arrow.
        if (keyboard.isReady("character") === true) yield* caller.runCommands(keyact);
      });
    }
  }

  #pause(m: Machine, keyboard: TerminalKeyboard): void {
    if (keyboard.waitingFor === "instruction" || m.execution === undefined || this.tty?.isLent) {
      return;
    }
    keyboard.discard();
    this.screen.write("\n");
    m.scheduler.interject(pause);
  }

  #lend(): () => void {
    const takeBack = this.#keyboard?.lend();
    if (takeBack === undefined) this.#ansi?.release();
    return () => {
      if (takeBack !== undefined) takeBack();
      else {
        this.#ansi?.reclaim();
        this.#display?.invalidate();
      }
      this.#display?.update();
    };
  }

  /** Brings the picture up to date. The code for it is loaded when the turtle first acts. */
  showDrawing(m: Machine): Promise<void> | undefined {
    const screen = this.#ansi;
    this.#display?.update();
    if (this.#opening !== undefined || screen === undefined || !this.#options.showsDrawing) {
      return undefined;
    }
    if (!m.hasState(Turtle) || m.state(Turtle).screenMode === "textscreen" || this.tty?.isLent) {
      return undefined;
    }
    return this.#opening = import("./picture/display.ts").then(async ({ Display }) => {
      this.#display = await Display.open(m, screen, terminalSize() && this.tty);
      this.#display.update();
    });
  }

  /** Nothing here waits for the terminal, which may be far away. */
  async beforePrompt(): Promise<void> {
    const [tty, ansi] = [this.tty, this.#ansi];
    this.#mouse?.rest(false);
    if (tty === undefined || ansi === undefined || terminalSize() === undefined) return;
    await tty.listen();
    if (tty.answers) ansi.startLine();
    this.#probe ??= tty.ask((question) => ansi.send(question)).catch(() => {});
  }

  /** Forgets what was typed before an interrupt. */
  interrupted(): void {
    this.#keyboard?.discard();
    this.#mouse?.rest(true);
    this.#display?.postpone();
    if (this.tty?.answers) this.#ansi?.startLine();
  }

  async finishDrawing(m: Machine, signal: AbortSignal): Promise<void> {
    await Promise.allSettled([this.#probe, this.#mouse?.close()]);
    if (!signal.aborted) await this.showDrawing(m);
    await this.#display?.close(signal);
  }

  /** Restores the terminal's mode and colours. It may have hung up, so nothing here can fail. */
  restore(): void {
    ignoringErrors(() => this.#lend());
  }
}
