/** The outlines of the label font's characters, which resvg reads. It is loaded for the first label. */
import { messageOf } from "../../data/errors.ts";
import { type Host, HostError } from "../../host/host.ts";

/** Closed loops of x and y in turn. The font's size is 1, and y is downwards from the baseline. */
export type GlyphOutline = readonly (readonly number[])[];

/** Gives an outline for each piece of text. */
export type Typeface = (pieces: readonly string[]) => GlyphOutline[];

/** Large enough that resvg rounds nothing away. */
const SIZE = 1000;
const CHORDS_PER_CURVE = 6;
const NUMBER = /-?[\d.]+(?:e[-+]?\d+)?/g;

let loading: Promise<Typeface> | undefined;

/** resvg writes absolute moves, lines and, for a TrueType font, quadratic curves. */
function flatten(path: string): number[][] {
  const loops: number[][] = [];
  for (const [step] of path.matchAll(/[MLQ][^MLQ]*/g)) {
    const numbers = (step.match(NUMBER) ?? []).map((number) => Number(number) / SIZE);
    if (step[0] === "M") loops.push([]);
    const loop = loops[loops.length - 1];
    if (step[0] === "Q") {
      const start = loop.slice(-2);
      for (let chord = 1; chord < CHORDS_PER_CURVE; chord++) {
        const [t, s] = [chord / CHORDS_PER_CURVE, 1 - chord / CHORDS_PER_CURVE];
        loop.push(
          ...start.map((from, axis) =>
            s * s * from + 2 * s * t * numbers[axis] + t * t * numbers[axis + 2]
          ),
        );
      }
    }
    loop.push(...numbers.slice(-2));
  }
  return loops;
}

/** A piece's colour is its number, by which its paths are known again. */
function textElement(piece: string, index: number): string {
  const characters = [...piece].map((char) => `&#${char.codePointAt(0)};`).join("");
  const fill = `#${index.toString(16).padStart(6, "0")}`;
  return `<text fill="${fill}" font-size="${SIZE}" font-family="DejaVu Sans Mono">${characters}</text>`;
}

async function load(host: Host): Promise<Typeface> {
  const { initWasm, Resvg } = await import("npm:@resvg/resvg-wasm@2.6.2");
  // Importing something from the font's package makes Deno fetch it, and `deno compile` include it.
  await import("npm:@fontsource/dejavu-mono@5.3.0/metadata.json", { with: { type: "json" } });
  const fontBuffers = [await host.asset("font")];
  await initWasm(await host.asset("rasterizer")).catch((error: unknown) => {
    throw new HostError("failed", `Labels need WebAssembly: ${messageOf(error)}`);
  });
  return (pieces) => {
    const texts = pieces.map(textElement).join("");
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1">${texts}</svg>`;
    const resvg = new Resvg(svg, { font: { fontBuffers } });
    const paths = resvg.toString().matchAll(/<path fill="#(\w{6})"[^>]* d="([^"]*)"/g);
    resvg.free();
    const outlines = pieces.map((): number[][] => []);
    for (const [, fill, path] of paths) outlines[parseInt(fill, 16)].push(...flatten(path));
    return outlines;
  };
}

export function loadFont(host: Host): Promise<Typeface> {
  return loading ??= load(host).catch((error) => {
    loading = undefined;
    throw error;
  });
}
