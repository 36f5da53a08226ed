/**
 * Loads the command inside the executable, with the bytecode that its build left there.
 *
 * Parsing the source, and compiling each function at its first call, take about 30 ms of every run.
 * Deno's own cache would save some of that, but it has a fixed name in the shared temporary folder,
 * where anyone could plant code. Only a script can be given a cache of one's own, so the command is
 * bundled as one. V8 ignores a cache that was made by another version or with other flags.
 */
import { constants, Script } from "node:vm";
import type * as command from "../../lib/command/command.ts";

export const SOURCE = "command.txt";
export const BYTECODE = "command.bytecode";

export function loadScript(): Script {
  const bytecode = Deno.readFileSync(new URL(BYTECODE, Deno.mainModule));
  return new Script(Deno.readTextFileSync(new URL(SOURCE, Deno.mainModule)), {
    filename: Deno.mainModule,
    importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
    cachedData: bytecode.length === 0 ? undefined : bytecode,
  });
}

/** The script's value is a function with a CommonJS module for its body. */
export function exportsOf(script: Script): typeof command {
  const module = { exports: {} };
  script.runInThisContext()(module, (name: string) => process.getBuiltinModule(name));
  return module.exports as typeof command;
}
