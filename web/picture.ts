/** Shows the worker's frames, with the turtles over them, and reports the mouse. */
import { DEFAULT_WORLD } from "../lib/graphics/world.ts";
import { type CanvasSize, type PageFrame, type ToWorker, zoomOf } from "./messages.ts";

/** Logo's numbers for a browser's left, middle and right buttons. */
const BUTTONS = [1, 3, 2];
const HOME = { x: 0, y: 0, heading: 0, isShown: true, isDown: true };

const SHELL = new Path2D("M0-10C7-10 9-4 9 1S5 11 0 11-9 6-9 1-7-10 0-10Z");
const LIMBS = new Path2D("M0-9v-6M-7-5l-4-3M7-5l4-3M-6 7l-4 4M6 7l4 4");
const PLATES = new Path2D(
  "M0-5l4 3v5l-4 3-4-3v-5ZM0-5v-5M4-2l4-2M4 3l4 2M0 6v5M-4 3l-4 2M-4-2l-4-2",
);

export class Picture {
  readonly #context: CanvasRenderingContext2D;
  #world = DEFAULT_WORLD;

  constructor(readonly canvas: HTMLCanvasElement, send: (message: ToWorker) => void) {
    this.#context = canvas.getContext("2d") as CanvasRenderingContext2D;
    canvas.onpointermove = (event) => send({ kind: "mouse", ...this.#pointOf(event) });
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      send({ kind: "mouse", ...this.#pointOf(event), press: BUTTONS[event.button] });
    };
    canvas.onpointerup = canvas.onpointercancel = (event) =>
      send({ kind: "mouse", ...this.#pointOf(event), release: true });
    canvas.oncontextmenu = (event) => event.preventDefault();
    this.clear();
  }

  get room(): CanvasSize {
    const { width, height } = this.canvas.getBoundingClientRect();
    return { width: width * devicePixelRatio, height: height * devicePixelRatio };
  }

  /** The page's pixels to a step. */
  get #zoom(): number {
    return zoomOf(this.#world, this.canvas.getBoundingClientRect());
  }

  #pointOf({ clientX, clientY }: PointerEvent): { x: number; y: number } {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    return {
      x: (clientX - left - width / 2) / this.#zoom,
      y: (top + height / 2 - clientY) / this.#zoom,
    };
  }

  clear(): void {
    Object.assign(this.canvas, this.#world = DEFAULT_WORLD);
    this.#context.fillRect(0, 0, this.canvas.width, this.canvas.height);
    this.#drawTurtles([HOME]);
  }

  show({ image, world, turtles }: PageFrame): void {
    const { canvas } = this;
    this.#world = world;
    if (canvas.width !== image.width || canvas.height !== image.height) {
      Object.assign(canvas, { width: image.width, height: image.height });
    }
    this.#context.drawImage(image, 0, 0);
    image.close();
    this.#drawTurtles(turtles);
  }

  #drawTurtles(turtles: PageFrame["turtles"]): void {
    const [context, { width, height }] = [this.#context, this.canvas];
    const scale = width / this.#world.width;
    // On a small screen the turtle stays big enough to see.
    const size = scale * Math.max(0.8 / this.#zoom, 1);
    for (const { x, y, heading } of turtles.filter(({ isShown }) => isShown)) {
      context.save();
      context.setTransform(size, 0, 0, size, width / 2 + x * scale, height / 2 - y * scale);
      context.rotate(heading * Math.PI / 180);
      Object.assign(context, {
        strokeStyle: "#9be8a8",
        fillStyle: "#2fa85a",
        lineWidth: 5,
        lineCap: "round",
      });
      context.stroke(LIMBS);
      context.fill(SHELL);
      Object.assign(context, { strokeStyle: "#0b4d26", lineWidth: 1 });
      context.stroke(PLATES);
      context.stroke(SHELL);
      context.restore();
    }
  }
}
