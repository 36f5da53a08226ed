/** Where the executable starts. */
import { exportsOf, loadScript } from "./loading.ts";

Deno.exit(await exportsOf(loadScript()).runCommand(Deno.args));
