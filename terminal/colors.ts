/** Colours as escape sequences, in as many shades as the terminal has. */
import { type Color, toBytes } from "../lib/data/color.ts";
import type { TerminalDevice } from "../lib/host/terminal.ts";

export type ColorDepth = "none" | "basic" | "256" | "direct";
export type ColorLayer = "foreground" | "background";

const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];

export function colorDepth({ variable }: TerminalDevice): ColorDepth {
  if (variable("NO_COLOR")) return "none";
  const term = variable("TERM") ?? "";
  if (/^(truecolor|24bit)$/.test(variable("COLORTERM") ?? "") || /direct|kitty/.test(term)) {
    return "direct";
  }
  if (/^vt\d+$|-(m|mono)$/.test(term)) return "none";
  return term.includes("256") ? "256" : "basic";
}

function nearestOf256(bytes: readonly number[]): number {
  const levels = bytes.map((byte) => byte < 48 ? 0 : byte < 115 ? 1 : Math.floor((byte - 35) / 40));
  const mean = (bytes[0] + bytes[1] + bytes[2]) / 3;
  const grey = Math.min(Math.max(Math.round((mean - 8) / 10), 0), 23);
  const error = (shade: (index: number) => number): number =>
    bytes.reduce((sum, byte, index) => sum + (byte - shade(index)) ** 2, 0);
  if (error(() => 8 + grey * 10) < error((index) => CUBE_LEVELS[levels[index]])) return 232 + grey;
  return 16 + levels[0] * 36 + levels[1] * 6 + levels[2];
}

/** ANSI's eight colours have red as the low bit, where Logo's have blue. */
function nearestOf8([red, green, blue]: readonly number[]): number {
  const threshold = Math.max(Math.max(red, green, blue) * 0.6, 48);
  return Number(red >= threshold) | Number(green >= threshold) << 1 |
    Number(blue >= threshold) << 2;
}

/** `bytes` are red, green and blue. */
export function rgbSequence(
  bytes: readonly number[],
  layer: ColorLayer,
  depth: ColorDepth,
): string {
  const tens = layer === "foreground" ? 3 : 4;
  if (depth === "none") return "";
  if (depth === "basic") return `\x1b[${tens}${nearestOf8(bytes)}m`;
  return depth === "256"
    ? `\x1b[${tens}8;5;${nearestOf256(bytes)}m`
    : `\x1b[${tens}8;2;${bytes.join(";")}m`;
}

/** Colours 0 to 7 are the terminal's own, so that text suits its theme. */
export function colorSequence(color: Color | null, layer: ColorLayer, depth: ColorDepth): string {
  if (color === null) return depth === "none" ? "" : `\x1b[${layer === "foreground" ? 39 : 49}m`;
  const isBasic = depth !== "none" && color.number !== undefined && color.number < 8;
  return rgbSequence(toBytes(color), layer, isBasic ? "basic" : depth);
}
