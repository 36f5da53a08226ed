/**
 * Loads the built command, with the bytecode that its build left beside it.
 *
 * Parsing the source, and compiling each function at its first call, take much of a short run, and
 * more still if Deno loads it as a module. Deno's own cache would save some of that, but for an
 * executable it has a fixed name in the shared temporary folder, where anyone could plant code. Only
 * a script can be given a cache of one's own, so the command is bundled as one. V8 ignores a cache
 * that was made by another version or with other flags, but does not check the system.
 */
import { Script } from "node:vm";
import { ignoringErrors } from "../../lib/host/host.ts";

export const SOURCE = "command.txt";
export const BYTECODE = `command.${Deno.build.target}.bytecode`;

export function loadScript(): Script {
  return new Script(Deno.readTextFileSync(new URL(SOURCE, Deno.mainModule)), {
    filename: Deno.mainModule,
    cachedData: ignoringErrors(() => Deno.readFileSync(new URL(BYTECODE, Deno.mainModule))),
  });
}
