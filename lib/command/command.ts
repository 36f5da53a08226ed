/** The whole command, which main.ts and the executable each start. */
import manifest from "../../deno.json" with { type: "json" };
import { Halt, messageOf } from "../data/errors.ts";
import { standardError, standardOutput } from "../host/deno/host.ts";
import { UsageError } from "./arguments.ts";
import { readPayload } from "./compile/payload.ts";
import { type Options, parseOptions, USAGE } from "./options.ts";
import { runSession } from "./session.ts";
import { BAD_USAGE, FAILURE, SUCCESS } from "./signals.ts";

const VERSION = `Parley ${manifest.version}`;
const BANNER = `${VERSION}, a Berkeley Logo. Type HELP for help, or BYE to leave.\n`;

async function run(options: Options): Promise<number> {
  if (options.compile) return await (await import("./compile/command.ts")).runCompile(options);
  if (options.check) {
    const { runCheck } = await import("./check/command.ts");
    return await runCheck(options, options.json === true);
  }
  if (options.test !== undefined) {
    const { runTests } = await import("./test/command.ts");
    return await runTests(options.test, options);
  }
  if (!options.lsp) return await runSession(options, BANNER);
  const { runServer } = await import("./lsp/server.ts");
  return await runServer(options, manifest.version);
}

/** Gives the exit status. */
export async function runCommand(args: readonly string[]): Promise<number> {
  // Nobody is shown one, and gathering it is most of the cost of finding that a file is missing.
  Error.stackTraceLimit = 0;
  try {
    const packed = readPayload();
    const options: Options = packed === undefined
      ? await parseOptions(args)
      : { ...packed, packed, files: packed.programs, commandLine: args, skipsStartup: true };
    if (!options.help && !options.version) return await run(options);
    standardOutput(options.help ? USAGE : `${VERSION}\n`);
    return SUCCESS;
  } catch (error) {
    // The reader has gone, as after `head`.
    if (error instanceof Halt) return SUCCESS;
    const isUsage = error instanceof UsageError;
    standardError(
      `logo: ${messageOf(error)}\n${isUsage ? "For the options, run: logo --help\n" : ""}`,
    );
    await standardError.drained();
    return isUsage ? BAD_USAGE : FAILURE;
  }
}
