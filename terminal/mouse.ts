/**
 * The mouse of a terminal. While it is reported, the terminal cannot select text, so that lasts only
 * from a program's asking until it is over, and only while there is a picture to point at.
 */
import { isEmpty } from "../lib/data/values.ts";
import { active, Turtle } from "../lib/graphics/turtle.ts";
import type { Point } from "../lib/data/trigonometry.ts";
import { Mouse } from "../lib/io/mouse.ts";
import type { Machine } from "../lib/machine/machine.ts";
import type { MouseButtons } from "./buttons.ts";
import type { AnsiScreen } from "./screen.ts";
import type { MouseReport, Tty } from "./tty.ts";

/** Logo's numbers for the terminal's left, middle and right buttons. */
const BUTTONS = [1, 3, 2];
const BUTTON_BITS = 3;
const MOTION = 32;
const WHEEL_AND_EXTRA_BUTTONS = 64 | 128;

export interface PictureArea {
  show(): Promise<void> | undefined;
  pointAt(column: number, row: number): Point | undefined;
}

export class TerminalMouse {
  readonly #m: Machine;
  readonly #mouse: Mouse;
  readonly #tty: Tty;
  readonly #screen: AnsiScreen;
  readonly #buttons: MouseButtons;
  readonly #picture: PictureArea;
  #isOn = false;
  #hadAction = false;

  constructor(
    m: Machine,
    tty: Tty,
    screen: AnsiScreen,
    buttons: MouseButtons,
    picture: PictureArea,
  ) {
    this.#m = m;
    this.#mouse = m.state(Mouse);
    this.#tty = tty;
    this.#screen = screen;
    this.#buttons = buttons;
    this.#picture = picture;
    this.#mouse.request = () => this.#isOn && this.#hasPicture ? undefined : this.#start();
    tty.onMouse = (report) => this.#receive(report);
    m.scheduler.idleHooks.push(() => this.#follow());
  }

  get #hasPicture(): boolean {
    return this.#m.hasState(Turtle) && this.#m.state(Turtle).screenMode !== "textscreen";
  }

  get #hasAction(): boolean {
    return !isEmpty(this.#m.special.buttonact.value ?? null);
  }

  /** Setting BUTTONACT is asking too. Emptying it for a while, as its own instructions may, is no end. */
  #follow(): Promise<void> | undefined {
    const isNew = this.#hasAction && !this.#hadAction;
    this.#hadAction = this.#hasAction;
    if (!this.#isOn && (isNew || (this.#hasAction && this.#hasPicture))) return this.#start();
    if (!this.#hasPicture) this.#stop();
  }

  async #start(): Promise<void> {
    active(this.#m);
    this.#isOn = true;
    await this.#picture.show();
    if (this.#isOn) this.#tty.expectMouse(true);
    this.#screen.reportsMouse = this.#isOn;
  }

  #stop(): void {
    if (!this.#isOn) return;
    this.#isOn = this.#mouse.wasAskedAtTopLevel = this.#screen.reportsMouse = false;
    this.#tty.expectMouse(false);
    this.#buttons.release();
  }

  atPrompt(wasInterrupted: boolean): void {
    if (!this.#hasAction && (wasInterrupted || !this.#mouse.wasAskedAtTopLevel)) this.#stop();
  }

  /** Waits for the reports that are on their way, which the shell would take for typing. */
  async close(): Promise<void> {
    if (!this.#isOn) return;
    this.#screen.reportsMouse = false;
    await this.#screen.locate();
    this.#stop();
  }

  #receive({ code, column, row, isRelease }: MouseReport): void {
    const point = this.#pointAt(column, row);
    if (!this.#isOn || point === undefined || (code & WHEEL_AND_EXTRA_BUTTONS) !== 0) return;
    const isInside = row < this.#screen.reserved;
    const button: number | undefined = BUTTONS[code & BUTTON_BITS];
    if (isInside || this.#buttons.areHeld) this.#mouse.place = point;
    if (button === undefined || isRelease) this.#buttons.release(button);
    else if (isInside && (code & MOTION) === 0) this.#buttons.press(button, point);
  }

  /** A cell is many steps wide, so fractions of one would mean nothing. */
  #pointAt(column: number, row: number): Point | undefined {
    const point = this.#picture.pointAt(column, row);
    if (point === undefined) return undefined;
    const { scrunch } = this.#m.state(Turtle);
    const [x, y] = point.map((value, axis) =>
      Math.round(value * scrunch[axis]) / scrunch[axis] + 0
    );
    return [x, y];
  }
}
