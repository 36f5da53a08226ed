/**
 * The turtle's drawing, at the top of the terminal. The interpreter does not know that it is being
 * watched: this looks at the turtle whenever the machine gives way, and paints from a timer, so a
 * slow terminal costs frames and not speed. Only a drawing that outruns rendering holds it back.
 */
import { messageOf } from "../../lib/data/errors.ts";
import { cosDegrees, sinDegrees } from "../../lib/data/trigonometry.ts";
import { Canvas } from "../../lib/graphics/raster/canvas.ts";
import { bytesOf, paintOf } from "../../lib/graphics/drawing.ts";
import { type Moment, Pace } from "../../lib/graphics/pace.ts";
import { Raster } from "../../lib/graphics/raster/raster.ts";
import { Stroke } from "../../lib/graphics/raster/strokes.ts";
import { type Pose, Turtle } from "../../lib/graphics/turtle.ts";
import { columnOf, rowOf, type View } from "../../lib/graphics/view.ts";
import { runWhile, withGrace } from "../../lib/graphics/work.ts";
import { ignoringErrors } from "../../lib/host/host.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { type AnsiScreen, RESTORE_CURSOR, SAVE_CURSOR } from "../screen.ts";
import { choosePainter } from "./capabilities.ts";
import { Framing } from "./framing.ts";
import type { Painter } from "./painters.ts";

const FULLSCREEN_TEXT_ROWS = 2;
const LEAST_TEXT_ROWS = 5;
const MOST_TURTLES_SHOWN = 1000;

/** These are in milliseconds. */
const SHORTEST_FRAME = 30;
const POSTPONEMENT = 100;
/** A frame is shown as it is after this much rendering. */
const RENDERING_TIME = 150;
/** For catching up after the program has been stopped. */
const GRACE = 1000;

/** A triangle that stands on a turtle's place, of the same size on the screen at any scale. */
function drawTurtle(canvas: Canvas, view: View, { x, y, heading }: Pose, size: number): void {
  const corner = (turn: number, reach: number): [number, number] => [
    columnOf(view, x) + size * reach * sinDegrees(heading + turn),
    rowOf(view, y) - size * reach * cosDegrees(heading + turn),
  ];
  const corners = [corner(0, 1), corner(90, 0.45), corner(-90, 0.45)];
  const stroke = new Stroke(canvas, 1);
  corners.forEach((start, index) => stroke.round(...start, ...corners[(index + 1) % 3]));
}

export class Display {
  readonly #m: Machine;
  readonly #turtle: Turtle;
  readonly #screen: AnsiScreen;
  readonly #painter: Painter;
  readonly #framing = new Framing();
  #raster: Raster | undefined;
  /** The terminal's size and the picture's rows, when it was last laid out. */
  #layout = "";
  /** The turtle's count of changes, when it was last shown whole and when it last gave way. */
  #shown = -1;
  #seen = -1;
  /** Whether the latest frame ran out of time. */
  #isLagging = false;
  /** Whether another program may have left the cursor among the picture's rows. */
  #mayBeDisplaced = false;
  #due = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #painting: Promise<void> | undefined;

  private constructor(m: Machine, screen: AnsiScreen, painter: Painter) {
    this.#m = m;
    this.#turtle = m.state(Turtle);
    this.#screen = screen;
    this.#painter = painter;
    m.scheduler.idleHooks.push(() => this.#throttle());
  }

  static async open(m: Machine, screen: AnsiScreen): Promise<Display> {
    return new Display(m, screen, await choosePainter(screen));
  }

  get #wantedRows(): number {
    const { rows } = this.#screen;
    const { screenMode } = this.#turtle;
    if (screenMode === "textscreen") return 0;
    const text = screenMode === "fullscreen"
      ? FULLSCREEN_TEXT_ROWS
      : Math.max(rows >> 2, LEAST_TEXT_ROWS);
    return Math.max(rows - Math.max(text, this.#screen.rowsNeeded), 0);
  }

  /** For when something else has drawn on the terminal. */
  invalidate(): void {
    this.#shown = -1;
    this.#mayBeDisplaced = true;
  }

  /** Keeps the next frame out of the way of something more urgent. */
  postpone(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#due = Date.now() + POSTPONEMENT;
  }

  #layOut(): void {
    const screen = this.#screen;
    const rows = this.#wantedRows;
    const layout = rows === 0 ? "" : `${screen.cursor.width} ${screen.rows} ${rows}`;
    if (layout === this.#layout) return;
    this.#layout = layout;
    screen.send(this.#painter.removal);
    screen.reserve(rows);
    this.#shown = -1;
  }

  get #isBehind(): boolean {
    return this.#screen.reserved > 0 && this.#shown !== this.#turtle.changes &&
      !this.#screen.isReleased;
  }

  /** Changes the layout at once if need be, and sees to it that a frame will follow. */
  update(): void {
    if (this.#screen.isReleased) return;
    this.#layOut();
    if (!this.#isBehind || this.#timer !== undefined || this.#painting !== undefined) return;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.#painting = this.#paint().then(() => {
        this.#painting = undefined;
        this.update();
      }).catch((error: unknown) => this.#giveUp(error));
    }, Math.max(this.#due - Date.now(), 0));
  }

  /** A terminal that has gone away is noticed by whatever next prints or reads. */
  #giveUp(error: unknown): void {
    this.#isLagging = false;
    ignoringErrors(() => this.#screen.show(`\nThe picture cannot be shown: ${messageOf(error)}\n`));
  }

  /** Makes a program that draws faster than can be rendered wait, or it would be hours ahead. */
  async #throttle(): Promise<void> {
    const { changes } = this.#turtle;
    const signal = this.#m.execution?.signal;
    if (changes === this.#seen || signal === undefined) return;
    this.#seen = changes;
    while (this.#isLagging && this.#isBehind && !signal.aborted) {
      await this.#m.host.clock.sleep(SHORTEST_FRAME, signal);
    }
  }

  /** Paints until the picture is complete, or for a moment more once the signal aborts. */
  async catchUp(signal: AbortSignal): Promise<void> {
    await this.#painting;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const mayGoOn = withGrace(this.#m.host.clock, signal, GRACE);
    try {
      this.#layOut();
      while (this.#isBehind && mayGoOn()) await this.#paint();
    } catch (error) {
      // The signal may be that the terminal has hung up.
      if (!signal.aborted) throw error;
    }
  }

  /** The same, though the drawing may not have changed, for a turtle that is on its way. */
  repaint(signal: AbortSignal): Promise<void> {
    this.#shown = -1;
    return this.catchUp(signal);
  }

  /** What the picture shows at present, and the column at which it starts. */
  #place(): { view: View; column: number } {
    const { cell, largest } = this.#painter;
    const { cursor, reserved } = this.#screen;
    const [columns, rows] = [cursor.width, reserved].map((cells, axis) =>
      Math.max(Math.min(cells, Math.floor(largest[axis] / cell[axis])), 1)
    );
    const view = this.#framing.viewFor(this.#turtle, columns * cell[0], rows * cell[1]);
    return { view, column: cursor.width - columns >> 1 };
  }

  /** The middle of any cell of the terminal, as SETPOS would take it. Undefined with no picture. */
  pointAt(column: number, row: number): [number, number] | undefined {
    if (this.#screen.reserved === 0) return undefined;
    const { view, column: start } = this.#place();
    const [[width, height], { scrunch }] = [this.#painter.cell, this.#turtle];
    const across = (column - start + 0.5) * width - 0.5 - view.width / 2;
    const down = (row + 0.5) * height - 0.5 - view.height / 2;
    return [(view.x + across / view.scale) / scrunch[0], (view.y - down / view.scale) / scrunch[1]];
  }

  /** Puts the text back below the picture, if the screen has been cleared behind Logo's back. */
  async #recover(): Promise<void> {
    const screen = this.#screen;
    this.#mayBeDisplaced = false;
    const position = (await screen.query())?.at(-1);
    if (!(Number(position?.match(/\d+/)) <= screen.reserved)) return;
    this.#layout = "";
    this.#layOut();
  }

  #withTurtles(raster: Raster, moment: Moment | undefined): Uint8Array {
    const [turtle, { view }, { isCoarse }] = [this.#turtle, raster, this.#painter];
    const canvas = new Canvas(view.width, view.height, isCoarse, raster.copyPixels());
    for (const { pen, x1, y1, x2, y2 } of moment?.lines ?? []) {
      canvas.setInk(pen.paint);
      new Stroke(canvas, Math.max(pen.width * view.scale, 1))
        .round(columnOf(view, x1), rowOf(view, y1), columnOf(view, x2), rowOf(view, y2));
    }
    canvas.setInk(paintOf(turtle.color));
    for (
      const pose of [moment?.pose ?? turtle, ...turtle.others.values()].slice(0, MOST_TURTLES_SHOWN)
    ) {
      if (pose.isShown) drawTurtle(canvas, view, pose, isCoarse ? 7 : 18);
    }
    return new Uint8Array(canvas.pixels.buffer);
  }

  async #paint(): Promise<void> {
    if (this.#isBehind && this.#mayBeDisplaced) await this.#recover();
    if (!this.#isBehind) return;
    const [{ host }, painter, screen] = [this.#m, this.#painter, this.#screen];
    const { drawing, changes } = this.#turtle;
    const [deadline, layout] = [Date.now() + RENDERING_TIME, this.#layout];
    const { moment } = this.#m.state(Pace);
    const { view: fitting, column } = this.#place();
    // The picture is reframed only once a slow turtle has arrived.
    const old = this.#raster?.view;
    const view = moment && old?.width === fitting.width && old.height === fitting.height
      ? old
      : fitting;
    const { isSettled, labels } = this.#framing;
    const style = { isCrisp: painter.isCoarse, hasLabels: !painter.isCoarse };
    const isNew = this.#raster?.view !== view;
    const raster = this.#raster = (isNew ? undefined : this.#raster) ??
      new Raster(host, view, style);
    // The drawing already has the line along which a slow turtle is still going.
    const isWhole = (moment !== undefined && !isNew) ||
      await runWhile(host.clock, raster.catchUp(drawing), () => Date.now() < deadline) !==
        undefined;
    this.#isLagging = !isWhole || !isSettled;
    const rendered = Date.now();

    const background = bytesOf(paintOf(drawing.background));
    const pixels = this.#withTurtles(raster, moment);
    const output = await painter.paint({ pixels, view, column, background, labels });
    if (layout !== this.#layout || this.#screen.isReleased) return;
    screen.send(SAVE_CURSOR + output + RESTORE_CURSOR);
    if (this.#isLagging) return;
    this.#shown = changes;
    this.#due = Date.now() + Math.max(SHORTEST_FRAME, Date.now() - rendered);
  }
}
