/** Builds what the npm package has beside the source: the library and the command. */
import { join } from "@std/path";
import V8_FLAGS from "../bin/v8_flags.cjs";
import { buildCommand, rehearse } from "./command.ts";
import { buildLibrary } from "./library.ts";
import { DIST } from "./tools.ts";

const COMMAND: string = join(DIST, "command");

await buildLibrary();
await Deno.writeTextFile(join(COMMAND, "LICENSES.txt"), await buildCommand(COMMAND));
const flags = `--v8-flags=${V8_FLAGS.join(",")}`;
await rehearse(COMMAND, (module) => [Deno.execPath(), "run", "-A", "--no-config", flags, module]);
