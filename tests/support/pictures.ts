import { decode } from "fast-png";
import { capture } from "./logo.ts";

export async function svgOf(program, options) {
  await using logo = capture(options);
  await logo.run(program);
  return await logo.svg();
}

export async function pathsOf(program, options) {
  return [...(await svgOf(program, options)).matchAll(/ d="([^"]*)"/g)].map((match) => match[1]);
}

/** A function from turtle coordinates to a PNG's colour there, as `red,green,blue`. */
export function colorsIn(png) {
  const { data, width, height, channels } = decode(png);
  return (x, y) => {
    const start = (((height >> 1) - y) * width + (width >> 1) + x) * channels;
    return `${data.subarray(start, start + 3)}`;
  };
}

export async function colorsOf(program, options) {
  await using logo = capture(options);
  await logo.run(`${program}\npngpict "out.png`);
  return colorsIn(logo.readFile("out.png"));
}

export const [BLACK, BLUE, GREEN, RED, CYAN, WHITE] = [
  "0,0,0",
  "0,0,255",
  "0,255,0",
  "255,0,0",
  "0,255,255",
  "255,255,255",
];
