/**
 * Sends the page pictures of the drawing as it grows. Painting is done here whenever the machine gives
 * way, so a program can draw no faster than is painted, and the page only ever has an image to show.
 */
import { paintOf } from "../../lib/graphics/drawing.ts";
import { DrawingReader } from "../../lib/graphics/drawing_reader.ts";
import { Pace } from "../../lib/graphics/pace.ts";
import { Turtle } from "../../lib/graphics/turtle.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { type CanvasSize, type PageFrame, zoomOf } from "../messages.ts";
import { paintPiece, type Surface } from "./canvas.ts";

/** These are in milliseconds. */
const SHORTEST_FRAME = 15;
const SLICE = 20;
/** How much the page may enlarge or shrink an image before it is painted again. */
const MOST_STRETCH = 1.2;
const MOST_PIXELS = 4e6;
const MOST_TURTLES_SHOWN = 1000;

function contextOf(canvas: OffscreenCanvas): OffscreenCanvasRenderingContext2D {
  // This keeps the work off the graphics process, which the page needs too.
  return canvas.getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
}

export class Frames {
  readonly #m: Machine;
  readonly #send: (frame: PageFrame) => void;
  readonly #context = contextOf(new OffscreenCanvas(1, 1));
  #reader = new DrawingReader();
  #room: CanvasSize;
  #surface: Surface = { background: "", thinnest: 0 };
  #sent = 0;
  #isAwaited = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(m: Machine, room: CanvasSize, send: (frame: PageFrame) => void) {
    this.#m = m;
    this.#room = room;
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

  resize(room: CanvasSize): void {
    this.#room = room;
    if (this.#sent === 0) return;
    this.#sent = -1;
    this.#schedule();
  }

  /** Tells whether it has caught up. */
  #paintSome(): boolean {
    const { drawing } = this.#m.state(Turtle);
    const context = this.#context;
    const background = paintOf(drawing.background);
    const zoom = zoomOf(drawing.world, this.#room);
    const change = this.#surface.thinnest * zoom;
    // Erasing takes the background's colour, so a new one means starting again, as a new size does.
    if (background !== this.#surface.background || Math.max(change, 1 / change) > MOST_STRETCH) {
      [this.#reader, this.#surface] = [new DrawingReader(), { background, thinnest: 1 / zoom }];
    }
    if (this.#reader.restarts(drawing)) {
      const { width, height } = drawing.world;
      // A fill shows seams unless a step is a whole number of pixels.
      const scale = Math.min(zoom > MOST_STRETCH ? 2 : 1, Math.sqrt(MOST_PIXELS / width / height));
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
      paintPiece(context, piece, this.#surface);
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
        this.#surface,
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
