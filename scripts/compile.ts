/**
 * Builds dist/logo, from the built command.
 *
 * `deno compile main.ts` would work, but start slowly: Deno takes time over each module, and copies
 * everything in the executable, whole npm packages included, at each start. An executable for this
 * machine also gets bytecode, from a rehearsal (see command/loading.ts).
 */
import { join } from "@std/path";
import V8_FLAGS from "../bin/v8_flags.cjs";
import { buildCommand, LOADER, rehearse } from "./command.ts";
import { deno, DIST } from "./tools.ts";

const PARTS: string = join(DIST, "parts");
const REHEARSAL: string = join(DIST, "rehearsal.exe");

async function link(module: string, output: string, target: string): Promise<void> {
  const data = [...Deno.readDirSync(PARTS)].filter(({ name }) => !name.endsWith(".js"));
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
    ...data.map(({ name }) => `--include=${join(PARTS, name)}`),
    `--target=${target}`,
    `--output=${output}`,
    module,
  );
}

/** Gives the licences of the packages that are in the executable. */
export async function compile(output: string, target: string = Deno.build.target): Promise<string> {
  const licenses = await buildCommand(PARTS);
  if (target === Deno.build.target) {
    await rehearse(PARTS, (module) => link(module, REHEARSAL, target).then(() => [REHEARSAL]));
    await Deno.remove(REHEARSAL);
  }
  await link(join(PARTS, LOADER), output, target);
  return licenses;
}

if (import.meta.main) await compile(join(DIST, "logo"));
