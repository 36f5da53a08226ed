/**
 * Sends the page pictures of the drawing as it grows. Painting is done here whenever the machine gives
 * way, so a program can draw no faster than is painted, and the page only ever has an image to show.
 */
import { paintOf } from "../../lib/graphics/drawing.ts";
import { DrawingReader } from "../../lib/graphics/drawing_reader.ts";
import { Pace } from "../../lib/graphics/pace.ts";
import { Turtle } from "../../lib/graphics/turtle.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import type { PictureFrame } from "../messages.ts";
import { paintPiece } from "./canvas.ts";

/** These are in milliseconds. */
const SHORTEST_FRAME = 15;
const SLICE = 20;
const MOST_PIXELS = 4e6;
const MOST_TURTLES_SHOWN = 1000;

function contextOf(canvas: OffscreenCanvas): OffscreenCanvasRenderingContext2D {
  // This keeps the work off the graphics process, which the page needs too.
  return canvas.getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
}

export class Frames {
  readonly #m: Machine;
  readonly #send: (frame: PictureFrame) => void;
  readonly #context = contextOf(new OffscreenCanvas(1, 1));
  #reader = new DrawingReader();
  #background = "";
  #sent = 0;
  #isAwaited = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `scale` is the pixels that a step should have. */
  constructor(m: Machine, readonly scale: number, send: (frame: PictureFrame) => void) {
    this.#m = m;
    this.#send = send;
    m.scheduler.idleHooks.push(() => this.catchUp(m.execution?.signal));
    m.state(Pace).show = (signal) => (this.#sent = -1, this.catchUp(signal));
  }

  async catchUp(signal?: AbortSignal): Promise<void> {
    const m = this.#m;
    if (!m.hasState(Turtle) || m.state(Turtle).changes === this.#sent) return;
    while (m.state(Pace).moment === undefined && !this.#paintSome() && !signal?.aborted) {
      this.#schedule();
      await m.host.clock.nextTurn();
    }
    this.#schedule();
  }

  /** Tells whether it has caught up. */
  #paintSome(): boolean {
    const { drawing } = this.#m.state(Turtle);
    const context = this.#context;
    const background = paintOf(drawing.background);
    // Erasing takes the background's colour, so a new background means starting again.
    if (background !== this.#background) {
      [this.#reader, this.#background] = [new DrawingReader(), background];
    }
    if (this.#reader.restarts(drawing)) {
      const { width, height } = drawing.world;
      const scale = Math.min(this.scale, Math.sqrt(MOST_PIXELS / width / height));
      Object.assign(context.canvas, {
        width: Math.round(width * scale),
        height: Math.round(height * scale),
      });
      context.fillStyle = background;
      context.fillRect(0, 0, context.canvas.width, context.canvas.height);
      context.setTransform(
        scale,
        0,
        0,
        scale,
        ((width >> 1) + 0.5) * scale,
        ((height >> 1) + 0.5) * scale,
      );
    }
    for (const deadline = Date.now() + SLICE; Date.now() < deadline;) {
      const piece = this.#reader.next();
      if (piece === undefined) return true;
      paintPiece(context, piece, background);
      // A canvas puts its work off, and reading from it has that done now.
      if (piece.to - piece.from > 100) context.getImageData(0, 0, 1, 1);
    }
    return false;
  }

  #schedule(): void {
    if (this.#isAwaited || this.#m.state(Turtle).changes === this.#sent) return;
    this.#timer ??= setTimeout(() => (this.#timer = undefined, this.#sendFrame()), SHORTEST_FRAME);
  }

  #sendFrame(): void {
    const turtle = this.#m.state(Turtle);
    const { moment } = this.#m.state(Pace);
    const isWhole = moment !== undefined || this.#paintSome();
    const { canvas } = this.#context;
    const copy = contextOf(new OffscreenCanvas(canvas.width, canvas.height));
    copy.drawImage(canvas, 0, 0);
    copy.setTransform(this.#context.getTransform());
    for (const { pen, x1, y1, x2, y2 } of moment?.lines ?? []) {
      paintPiece(
        copy,
        { mark: { kind: "line", pen, points: [x1, y1, x2, y2] }, from: 0, to: 4 },
        this.#background,
      );
    }
    const turtles = [moment?.pose ?? turtle.pose, ...turtle.others.values()].slice(
      0,
      MOST_TURTLES_SHOWN,
    );
    [this.#sent, this.#isAwaited] = [isWhole ? turtle.changes : -1, true];
    this.#send({
      image: copy.canvas.transferToImageBitmap(),
      world: turtle.drawing.world,
      turtles,
    });
  }

  /** The page has shown the latest frame, and can take another. */
  painted(): void {
    this.#isAwaited = false;
    if (this.#m.hasState(Turtle)) this.#schedule();
  }

  close(): void {
    this.#isAwaited = true;
    clearTimeout(this.#timer);
  }
}
