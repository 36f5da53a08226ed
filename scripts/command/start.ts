/** Where the built command starts. It is a script, and so cannot wait as main.ts does. */
import { runCommand } from "../../lib/command/command.ts";

runCommand(Deno.args).then(Deno.exit);
