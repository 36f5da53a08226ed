/**
 * Builds dist/logo, from the built command.
 *
 * `deno compile main.ts` would work, but start slowly: Deno takes time over each module, and copies
 * everything in the executable, whole npm packages included, at each start. An executable for this
 * machine also gets bytecode, from a rehearsal (see command/loading.ts).
 */
import { join } from "@std/path";
import { compileFlags, LOADER } from "../lib/command/compile/executable.ts";
import { buildCommand, rehearse } from "./command.ts";
import { deno, DIST } from "./tools.ts";

const PARTS: string = join(DIST, "parts");
const REHEARSAL: string = join(DIST, "rehearsal.exe");

async function link(module: string, output: string, target: string): Promise<void> {
  const data = [...Deno.readDirSync(PARTS)].filter(({ name }) => !name.endsWith(".js"));
  const flags = compileFlags(data.map(({ name }) => join(PARTS, name)));
  await deno(...flags, `--target=${target}`, `--output=${output}`, module);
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
