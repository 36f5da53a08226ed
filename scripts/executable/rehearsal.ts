/**
 * Runs the command as the executable will, and then writes the bytecode of every function that was
 * used. Its first argument is the file for that, and the others are the command's.
 */
import { exportsOf, loadScript } from "./loading.ts";

const [output, ...args] = Deno.args;
const script = loadScript();
if (script.cachedDataRejected) throw new Error("V8 will not take the bytecode that it made");
const status = await exportsOf(script).runCommand(args);
Deno.writeFileSync(output, script.createCachedData());
Deno.exit(status);
