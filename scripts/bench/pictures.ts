/**
 * How long heavy drawings take to become files, with the whole command timed.
 *
 *     deno run -A scripts/bench/pictures.ts [EXECUTABLE]
 */
import { fromFileUrl, join } from "@std/path";

const MAIN: string = fromFileUrl(new URL("../../main.ts", import.meta.url));
const LOGO = Deno.args.length > 0 ? Deno.args : [Deno.execPath(), "run", "-q", "-A", MAIN];

/** Segments of 300 steps, each of which crosses thousands of the others. */
function star(count: number, each = ""): string {
  return `pu setxy -150 -150 pd repeat ${count} [${each} fd 300 rt 91.3]`;
}

const MILLION = star(1_000_000);
const ENDLESS = "forever [fd 300 rt 91.3]";

/** A name, the file that must appear, and the command's arguments. */
const CASES: readonly (readonly [string, string, ...string[]])[] = [
  ["250,000 segments to PNG", "a.png", "--picture=a.png", "-e", star(250_000)],
  ["1,000,000 to PNG", "a.png", "--picture=a.png", "-e", MILLION],
  [
    "  each in a new colour",
    "a.png",
    "--picture=a.png",
    "-e",
    star(1e6, "setpc modulo repcount 7"),
  ],
  ["  5 steps wide", "a.png", "--picture=a.png", "-e", `setpensize 5 ${MILLION}`],
  ["1,000,000 to SVG", "a.svg", "--picture=a.svg", "-e", MILLION],
  ["1,000,000 to EPS", "a.eps", "--picture=a.eps", "-e", MILLION],
  ["1,000,000 to SAVEPICT", "a", "-e", `${MILLION} savepict "a`],
  ["1,000,000, then FILL, to SVG", "a.svg", "--picture=a.svg", "-e", `${MILLION} pu home fill`],
  ["Endless, --timeout 2, to PNG", "a.png", "--picture=a.png", "--timeout=2", "-e", ENDLESS],
  ["Endless, --timeout 2, to SVG", "a.svg", "--picture=a.svg", "--timeout=2", "-e", ENDLESS],
];

for (const [name, file, ...args] of CASES) {
  const cwd = await Deno.makeTempDir();
  try {
    const started = performance.now();
    const { code, stderr } = await new Deno.Command(LOGO[0], {
      args: [...LOGO.slice(1), ...args],
      cwd,
    }).output();
    const seconds = (performance.now() - started) / 1000;
    const complaint = new TextDecoder().decode(stderr);
    const isRight = args.includes(ENDLESS)
      ? /^Stopped.*\n {2}at .*\n$/.test(complaint)
      : code === 0;
    if (!isRight) throw new Error(`${name}: ${complaint}`);
    const megabytes = (await Deno.stat(join(cwd, file))).size / 1e6;
    console.log(
      `${name.padEnd(32)}${seconds.toFixed(1).padStart(6)} s${megabytes.toFixed(1).padStart(8)} MB`,
    );
  } finally {
    await Deno.remove(cwd, { recursive: true });
  }
}
