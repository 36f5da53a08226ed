/**
 * Runs the command as it will be run, and then writes the bytecode of every function that was
 * used into the current folder.
 */
import { BYTECODE, loadScript } from "./loading.ts";

const script = loadScript();
if (script.cachedDataRejected) throw new Error("V8 will not take the bytecode that it made");
addEventListener("unload", () => Deno.writeFileSync(BYTECODE, script.createCachedData()));
script.runInThisContext();
