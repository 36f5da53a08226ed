/** The command line. */
import { ignoringErrors, isGranted } from "../../lib/host/deno_errors.ts";
import type { Permissions } from "../../lib/host/sandbox.ts";

export const USAGE = `Parley: Berkeley Logo for the terminal

Usage:
  logo                        start the prompt, or run what is piped in
  logo FILE... [- WORD...]    run the files; the words are :COMMAND.LINE
  logo -e INSTRUCTIONS        run instructions, after any files

Options:
  -e, --eval INSTRUCTIONS     may be given more than once
  -i, --interactive           afterwards, go on as plain logo does
  --picture FILE              at the end, write the drawing as .svg, .png or .eps
  --timeout SECONDS           stop the program if it runs for longer
  --sandbox                   deny files and the shell
  --allow-read[=PATH,...]     use the sandbox, but allow reading
  --allow-write[=PATH,...]    use the sandbox, but allow writing
  --allow-run                 use the sandbox, but allow SHELL and the editor
  -h, --help                  show this text
  -V, --version               show the version

After a file that starts with #!, every argument is for the program.
The exit status is 0, 1 after an error, 2 for bad usage, or 130 if interrupted.
At the prompt, HELP lists the primitives.
`;

export class UsageError extends Error {}

export interface Options {
  readonly files: readonly string[];
  readonly commandLine: readonly string[];
  readonly instructions: readonly string[];
  readonly interactive?: boolean;
  readonly help?: boolean;
  readonly version?: boolean;
  readonly picture?: { readonly path: string; readonly format: "svg" | "png" | "eps" };
  readonly timeout?: number;
  /** Undefined if there is no sandbox. */
  readonly permissions?: Permissions;
}

const TAKES_VALUE = new Map([["-e", "eval"], ["--eval", "eval"], ["--picture", "picture"], [
  "--timeout",
  "timeout",
]]);
const TAKES_PATHS = /^--allow-(read|write)$/;
const SWITCHES = ["interactive", "help", "version", "sandbox", "allow-run"];
/** Stands for every path. No real path has a NUL. */
const EVERYWHERE = "\0";

function startsWithShebang(path: string): boolean {
  return isGranted({ name: "read", path }) && ignoringErrors(() => {
        // Reading a pipe would use up its first bytes.
        if (!Deno.statSync(path).isFile) return false;
        using file = Deno.openSync(path);
        const start = new Uint8Array(2);
        file.readSync(start);
        return String.fromCharCode(...start) === "#!";
      }) === true;
}

/** The system runs an executable script as `logo SCRIPT ARGUMENTS...`, with no `-` between. */
function takesRestAsArguments(path: string, next: string | undefined): boolean {
  if (next === undefined || !startsWithShebang(path)) return false;
  const isExecutable = ((Deno.statSync(path).mode ?? 0) & 0o111) !== 0;
  return isExecutable || !(next.startsWith("-") || next.endsWith(".lg"));
}

/** Sorts the arguments, and joins each flag to its value, which may itself start with a dash. */
function separate(
  args: readonly string[],
): { flags: string[]; files: string[]; commandLine: string[] } {
  const [flags, files, rest]: string[][] = [[], [], [...args]];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === "-" || arg === "--") {
      // The manual's `#!/usr/local/bin/logo -` puts the script after the hyphen.
      const hasProgram = files.length > 0 || flags.some((flag) => flag.startsWith("--eval="));
      if (!hasProgram && rest.length > 0 && startsWithShebang(rest[0])) files.push(rest[0]);
      break;
    }
    const name = TAKES_VALUE.get(arg);
    if (name !== undefined && rest.length === 0) throw new UsageError(`${arg} needs a value`);
    if (name !== undefined) flags.push(`--${name}=${rest.shift()}`);
    else if (arg.startsWith("-")) flags.push(TAKES_PATHS.test(arg) ? `${arg}=${EVERYWHERE}` : arg);
    else if (files.push(arg) === 1 && takesRestAsArguments(arg, rest[0])) {
      if (rest[0] === "-") rest.shift();
      break;
    }
  }
  return { flags, files, commandLine: rest };
}

function toGrant(flag: string, values: readonly string[]): boolean | string[] {
  const paths = values.flatMap((value) => value.split(","));
  if (paths.includes("")) throw new UsageError(`${flag}= needs a path`);
  return paths.includes(EVERYWHERE) || (paths.length > 0 && paths);
}

function toPicture(path: string): Options["picture"] {
  const format = path.slice(path.lastIndexOf(".") + 1).toLowerCase();
  if (path.includes(".") && (format === "svg" || format === "png" || format === "eps")) {
    return { path, format };
  }
  throw new UsageError(`--picture needs a name that ends in .svg, .png or .eps, not "${path}"`);
}

function toSeconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new UsageError(`--timeout needs a positive number of seconds, not "${text}"`);
}

interface Flags {
  readonly eval: string[];
  readonly "allow-read": string[];
  readonly "allow-write": string[];
  readonly "allow-run": boolean;
  readonly sandbox: boolean;
  readonly interactive: boolean;
  readonly help: boolean;
  readonly version: boolean;
  readonly picture?: string;
  readonly timeout?: string;
}

async function parseFlags(flags: string[]): Promise<Flags> {
  const valued = flags.find((flag) => SWITCHES.some((name) => flag.startsWith(`--${name}=`)));
  if (valued !== undefined) throw new UsageError(`${valued.split("=")[0]} takes no value`);
  // `deno install` leaves the import map behind unless it is given --config.
  const { parseArgs } = await import("@std/cli/parse-args")
    .catch(() => import("npm:deno-std@1.3.0/cli/parse_args.js"));
  return parseArgs(flags, {
    boolean: SWITCHES,
    string: ["eval", "allow-read", "allow-write", "picture", "timeout"],
    collect: ["eval", "allow-read", "allow-write"],
    alias: { i: "interactive", h: "help", V: "version" },
    unknown(flag: string): never {
      throw new UsageError(`unknown option ${flag}`);
    },
  });
}

export async function parseOptions(args: readonly string[]): Promise<Options> {
  const { flags: given, files, commandLine } = separate(args);
  if (given.length === 0) return { files, commandLine, instructions: [] };
  const flags = await parseFlags(given);
  const permissions = {
    read: toGrant("--allow-read", flags["allow-read"]),
    write: toGrant("--allow-write", flags["allow-write"]),
    run: flags["allow-run"],
  };
  return {
    files,
    commandLine,
    instructions: flags.eval,
    interactive: flags.interactive,
    help: flags.help,
    version: flags.version,
    picture: flags.picture === undefined ? undefined : toPicture(flags.picture),
    timeout: flags.timeout === undefined ? undefined : toSeconds(flags.timeout),
    permissions: flags.sandbox || Object.values(permissions).some(Boolean)
      ? permissions
      : undefined,
  };
}
