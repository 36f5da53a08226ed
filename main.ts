/**
 * The `logo` command. Run it with `--help` for its options.
 *
 * @module
 */
import { runCommand } from "./lib/command/command.ts";

if (import.meta.main) Deno.exit(await runCommand(Deno.args));
