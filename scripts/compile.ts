/**
 * Builds dist/logo.
 *
 * `deno compile main.ts` would work, but start slowly: Deno takes time over each module, and copies
 * everything in the executable, whole npm packages included, at each start. So the source is first
 * bundled and minified, and the two files that it needs from npm are compressed. An executable for
 * this machine also gets bytecode, from a rehearsal (see executable/loading.ts).
 */
import { emptyDir } from "@std/fs";
import { join } from "@std/path";
import { loadFont } from "../lib/graphics/raster/glyphs.ts";
import { denoHost } from "../lib/host/deno/host.ts";
import { ASSETS, compressedName, readAsset } from "../lib/host/deno/assets.ts";
import { hoistModules } from "./executable/hoisting.ts";
import { BYTECODE, SOURCE } from "./executable/loading.ts";
import { deno, ROOT } from "./tools.ts";

export const DIST: string = join(ROOT, "dist");
const BUNDLE: string = join(DIST, "bundle");
const STARTERS: string = join(ROOT, "scripts", "executable");

const V8_FLAGS = [
  // A large program has hundreds of warm functions. These get them all through the quick optimiser
  // before the slow one, or a collection, takes the background thread.
  "--no-maglev-inlining",
  "--invocation-count-for-turbofan=40000",
  // Copying loops makes both optimisers slower by more than it gains.
  "--no-maglev-loop-peeling",
  "--no-turbo-loop-peeling",
  "--no-turboshaft-loop-unrolling",
  "--initial-old-space-size=64",
  // V8 would start with 1 MB for new objects, and so collect several times in the shortest program.
  // With much more than this, a short program spends longer on touching fresh memory.
  "--min-semi-space-size=4",
  // The first trees that a program makes are kept. V8 would then take all later ones to be lasting.
  "--no-allocation-site-pretenuring",
];

export async function bundle(): Promise<void> {
  await emptyDir(BUNDLE);
  const whole: string = join(BUNDLE, "command.cjs");
  const modules = await deno("bundle", "--quiet", "--format=cjs", "lib/command/command.ts");
  // Inside a function, the bundler leaves declarations as they are.
  await Deno.writeTextFile(whole, `(() => {${hoistModules(modules)}\n})();`);
  const code = await deno("bundle", "--quiet", "--minify", "--format=cjs", whole);
  await Deno.writeTextFile(
    join(BUNDLE, SOURCE),
    `(function (module, require) {"use strict";${code}})`,
  );
  for (const name of ["logo", "rehearsal"]) {
    await deno(
      "bundle",
      "--quiet",
      "--output",
      join(BUNDLE, `${name}.js`),
      join(STARTERS, `${name}.ts`),
    );
  }
  // This has Deno fetch the packages that hold the assets.
  await loadFont(denoHost("null"));
  for (const asset of ASSETS) {
    const bytes = new Blob([await readAsset(asset)]).stream();
    await Deno.writeFile(
      join(BUNDLE, compressedName(asset)),
      bytes.pipeThrough(new CompressionStream("gzip")),
    );
  }
}

async function link(starter: string, output: string, target?: string): Promise<void> {
  await deno(
    "compile",
    "--quiet",
    "--allow-all",
    // A permission that the sandbox has given up is then refused, and never asked for.
    "--no-prompt",
    "--no-code-cache",
    "--no-check",
    "--no-config",
    `--v8-flags=${V8_FLAGS.join(",")}`,
    ...[SOURCE, BYTECODE, ...ASSETS.map(compressedName)].map((file) =>
      `--include=${join(BUNDLE, file)}`
    ),
    ...target === undefined ? [] : [`--target=${target}`],
    `--output=${output}`,
    join(BUNDLE, starter),
  );
}

/** Writes the bytecode. Only an executable has the very flags and V8 that the bytecode must match. */
async function rehearse(): Promise<void> {
  const program: string = join(BUNDLE, "rehearsal.exe");
  await link("rehearsal.js", program);
  const args = [join(BUNDLE, BYTECODE), "--no-startup", join(STARTERS, "rehearsal.lg")];
  const { success } = await new Deno.Command(program, { args, cwd: BUNDLE, stderr: "inherit" })
    .output();
  await Deno.remove(program);
  if (!success) throw new Error("The rehearsal failed");
}

/** Must follow {@link bundle}. */
export async function compile(output: string, target?: string): Promise<void> {
  await Deno.writeFile(join(BUNDLE, BYTECODE), new Uint8Array());
  // The second starts with the bytecode of the first, and so shows that V8 takes it.
  if (target === undefined || target === Deno.build.target) {
    await rehearse();
    await rehearse();
  }
  await link("logo.js", output, target);
}

if (import.meta.main) {
  await bundle();
  await compile(join(DIST, "logo"));
}
