/**
 * Pixels, by way of SVG and resvg. This module is loaded only when something needs them.
 *
 * A {@link Raster} keeps up with a drawing by rendering just the new marks, a bounded batch at a
 * time, and laying them over what it has. So following a turtle costs little, and can be
 * interrupted.
 */
import type * as ResvgModule from "npm:@resvg/resvg-wasm@2.6.2";
import type { Host } from "../host/host.ts";
import { bytesOf, type Drawing, HEIGHT, type Mark, type Paint, paintOf, WIDTH } from "./drawing.ts";
import { marksToSvg, toSvg, type View, WHOLE_VIEW } from "./svg.ts";

const POINTS_PER_BATCH = 2000;
/** Without smoothing, a line of one pixel has gaps that FILL would leak through. */
const WATERTIGHT_WIDTH = 1.45;

type Image = ReturnType<InstanceType<typeof ResvgModule.Resvg>["render"]>;

let font: Promise<Uint8Array> | undefined;

export interface Renderer {
  /** Premultiplied RGBA. */
  pixels(svg: string, isCrisp: boolean): Uint8Array;
  png(svg: string): Uint8Array;
}

export async function loadRenderer(host: Host): Promise<Renderer> {
  const { initWasm, Resvg } = await import("npm:@resvg/resvg-wasm@2.6.2");
  // Importing something from the font's package makes Deno fetch it, and `deno compile` include it.
  await import("npm:@fontsource/dejavu-mono@5.3.0/metadata.json", { with: { type: "json" } });
  font ??= host.asset("rasterizer").then(initWasm).then(() => host.asset("font")).catch((error) => {
    font = undefined;
    throw error;
  });
  const fontBuffers = [await font];
  function render<Result>(svg: string, isCrisp: boolean, take: (image: Image) => Result): Result {
    const resvg = new Resvg(svg, {
      font: { fontBuffers: svg.includes("<text") ? fontBuffers : [] },
      shapeRendering: isCrisp ? 1 : 2,
    });
    const image = resvg.render();
    try {
      return take(image);
    } finally {
      image.free();
      resvg.free();
    }
  }
  return {
    pixels: (svg, isCrisp) => render(svg, isCrisp, (image) => image.pixels),
    png: (svg) => render(svg, false, (image) => image.asPng()),
  };
}

export async function toPng(host: Host, drawing: Drawing): Promise<Uint8Array> {
  return (await loadRenderer(host)).png(toSvg(drawing));
}

function reverses(mark: Mark): boolean {
  return mark.kind === "line" && mark.pen.mode === "reverse";
}

/** Lays premultiplied pixels over opaque ones. */
export function composite(under: Uint8Array, over: Uint8Array, mode: "paint" | "reverse"): void {
  for (let start = 0; start < under.length; start += 4) {
    const alpha = over[start + 3];
    if (alpha === 0) continue;
    for (let index = start; index < start + 3; index++) {
      under[index] = mode === "reverse"
        ? Math.abs(under[index] - over[index])
        : over[index] + under[index] * (255 - alpha) / 255;
    }
  }
}

export interface RasterStyle {
  /** No smoothing, so that every pixel has the colour of some mark. */
  readonly isCrisp: boolean;
  readonly hasLabels: boolean;
}

export class Raster {
  /** Opaque RGBA, row by row from the top. */
  readonly pixels: Uint8Array;
  readonly #renderer: Renderer;
  readonly #style: RasterStyle;
  #marks: readonly Mark[] | undefined;
  #background: Paint = "";
  #done = 0;

  constructor(renderer: Renderer, readonly view: View, style: RasterStyle) {
    this.#renderer = renderer;
    this.#style = style;
    this.pixels = new Uint8Array(view.width * view.height * 4);
  }

  /** Renders the next batch of marks, and tells whether that was the last. */
  advance(drawing: Drawing): boolean {
    const { marks } = drawing;
    const background = paintOf(drawing.background);
    drawing.seal();
    if (marks !== this.#marks || background !== this.#background) {
      [this.#marks, this.#background, this.#done] = [marks, background, 0];
      const [pixel] = new Uint32Array(Uint8Array.of(...bytesOf(background), 255).buffer);
      new Uint32Array(this.pixels.buffer).fill(pixel);
    }
    const start = this.#done;
    if (start === marks.length) return true;
    const isReversing = reverses(marks[start]);
    for (let points = 0; points < POINTS_PER_BATCH && this.#done < marks.length; this.#done++) {
      const mark = marks[this.#done];
      if (reverses(mark) !== isReversing) break;
      points += mark.kind === "line" && !isReversing ? mark.points.length / 2 + 2 : 30;
    }
    const batch = marks.slice(start, this.#done).filter((mark) =>
      this.#style.hasLabels || mark.kind !== "label"
    );
    const layer = this.#renderer.pixels(
      marksToSvg(batch, background, this.view, false),
      this.#style.isCrisp,
    );
    composite(this.pixels, layer, isReversing ? "reverse" : "paint");
    return this.#done === marks.length;
  }
}

/** The raster that FILL finds its region in. */
export function boundaryRaster(renderer: Renderer): Raster {
  return new Raster(renderer, { ...WHOLE_VIEW, thinnest: WATERTIGHT_WIDTH }, {
    isCrisp: true,
    hasLabels: true,
  });
}

/** The runs of pixels that have the colour at a point, and are connected to it. */
export function regionAround({ pixels }: Raster, x: number, y: number): number[] {
  const [column, row] = [Math.round(x) + WIDTH / 2, HEIGHT / 2 - Math.round(y)];
  if (column < 0 || column >= WIDTH || row < 0 || row >= HEIGHT) return [];
  const colors = new Uint32Array(pixels.buffer).slice();
  const pending = [row * WIDTH + column];
  const target = colors[pending[0]];
  const runs: number[] = [];
  for (let seed = pending.pop(); seed !== undefined; seed = pending.pop()) {
    if (colors[seed] !== target) continue;
    const rowStart = seed - seed % WIDTH;
    let [start, end] = [seed, seed + 1];
    while (start > rowStart && colors[start - 1] === target) start--;
    while (end < rowStart + WIDTH && colors[end] === target) end++;
    // Every real pixel is opaque, so 0 marks those that are taken.
    colors.fill(0, start, end);
    runs.push(start - rowStart - WIDTH / 2, HEIGHT / 2 - rowStart / WIDTH, end - start);
    for (const offset of [-WIDTH, WIDTH]) {
      for (let index = start + offset; index < end + offset; index++) {
        const startsRun = index === start + offset || colors[index - 1] !== target;
        if (startsRun && colors[index] === target) pending.push(index);
      }
    }
  }
  return runs;
}
