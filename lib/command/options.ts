/** The command line. */
import { messageOf } from "../data/errors.ts";
import type { PackedProgram } from "../embedding/package.ts";
import { isWorld, type World, WORLD_SIZES } from "../graphics/world.ts";
import type { Permissions } from "../host/sandbox.ts";
import { loadParseArgs } from "../host/std.ts";
import { type DialectName, isDialectName } from "../../primitives/dialects/mod.ts";
import { GRANTS, sortArguments, SWITCHES, UsageError, VALUE_FLAGS } from "./arguments.ts";

export const USAGE = `Parley: Berkeley Logo for the terminal

Usage:
  logo                        start the prompt, or run what is piped in
  logo FILE... [- WORD...]    run the files; the words are :COMMAND.LINE
  logo -e INSTRUCTIONS        run instructions, after any files
  logo --check FILE...        find the mistakes without running anything
  logo --compile FILE -o NAME make an executable or, as NAME.html, a web page
  logo --test TESTS FILE...   run the tests in a transcript on each program
  logo --lsp                  be a language server for an editor

Options:
  -e, --eval INSTRUCTIONS     may be given more than once
  -f, --file FILE             run a file, whatever its name or first line
  -i, --interactive           afterwards, go on as plain logo does
  --script                    for a #! line: all words after the file are its own
  --dialect NAME              run programs written for jslogo or fmslogo
  --picture FILE              at the end, write the drawing as .svg, .png or .eps
  --world WIDTHxHEIGHT        give the turtle more room, as in --world 1400x900
  --debug                     pause before the first instruction, and at an error
  --profile                   at the end, show where the time went
  --include PATH              with --compile, add a data file or a folder
  --json                      with --check or --test, print the results as JSON
  --model FILE                with --test, require the same drawings as this makes
  --any place,heading,size    with --model, let drawings differ in any of these
  --report FOLDER             with --test, write marks.csv and a page for each
  --no-startup                load no startup.lg
  --timeout SECONDS           stop the program if it runs for longer
  --max-steps N               stop it after N calls and rounds of loops
  --max-memory MB             make it an error to hold more data than this
  --max-output BYTES          stop it if printing, files and pictures come to more
  --sandbox                   deny files, other programs and the environment
  --allow-read[=PATH,...]     use the sandbox, but allow reading
  --allow-write[=PATH,...]    use the sandbox, but allow writing
  --allow-env[=NAME,...]      use the sandbox, but allow GETENV
  --allow-run                 use the sandbox, but allow other programs
  -h, --help                  show this text
  -V, --version               show the version

A script that starts with #! gets the arguments after it. To run other people's
programs, name each with -f, as in: logo --sandbox -f theirs.lg
To write tests, record a session with DRIBBLE, and start each with a comment.
The exit status is 0 or BYE's input, 1 after an error, 2 for bad usage, or 130
if interrupted.
At the prompt, HELP lists the primitives.
`;

export interface Grants extends Permissions {
  /** The environment variables that GETENV may read. */
  readonly env: boolean | readonly string[];
}

export interface Options {
  readonly files: readonly string[];
  readonly commandLine: readonly string[];
  readonly instructions: readonly string[];
  readonly interactive?: boolean;
  readonly help?: boolean;
  readonly version?: boolean;
  readonly check?: boolean;
  readonly compile?: boolean;
  readonly output?: string;
  readonly include?: readonly string[];
  /** Present if this is an executable that --compile made. */
  readonly packed?: PackedProgram;
  readonly debug?: boolean;
  readonly profile?: boolean;
  readonly json?: boolean;
  readonly lsp?: boolean;
  /** The transcript for --test, and the options that go with it. */
  readonly test?: string;
  readonly model?: string;
  readonly any?: string;
  readonly report?: string;
  /** The process that started the language server. */
  readonly editorProcess?: number;
  readonly dialect?: DialectName;
  readonly world?: World;
  readonly picture?: { readonly path: string; readonly format: "svg" | "png" | "eps" };
  readonly skipsStartup?: boolean;
  readonly timeout?: number;
  readonly maxSteps?: number;
  /** In megabytes. */
  readonly maxMemory?: number;
  readonly maxOutput?: number;
  /** Undefined if there is no sandbox. */
  readonly permissions?: Grants;
  /** For standard error, before anything runs. */
  readonly notices?: readonly string[];
}

const LISTS = ["eval", "include", ...GRANTS] as const;
/** Stands for every path or name. No real one has a NUL. */
const EVERYTHING = "\0";

type Flags =
  & Record<typeof SWITCHES[number], boolean>
  & Record<typeof LISTS[number], string[]>
  & Partial<Record<Exclude<typeof VALUE_FLAGS[number], "eval" | "include">, string>>;

function toGrant(flags: Flags, name: typeof GRANTS[number]): boolean | string[] {
  const items = flags[name].flatMap((value) => value.split(","));
  if (items.includes("")) {
    throw new UsageError(`--${name}= needs a ${name === "allow-env" ? "name" : "path"}`);
  }
  return items.includes(EVERYTHING) || (items.length > 0 && items);
}

function toPicture(path: string): Options["picture"] {
  const format = path.slice(path.lastIndexOf(".") + 1).toLowerCase();
  if (path.includes(".") && (format === "svg" || format === "png" || format === "eps")) {
    return { path, format };
  }
  throw new UsageError(`--picture needs a name that ends in .svg, .png or .eps, not "${path}"`);
}

function toWorld(text: string): World {
  const [, width, height] = (/^(\d+)[x×](\d+)$/i.exec(text) ?? []).map(Number);
  if (isWorld({ width, height })) return { width, height };
  throw new UsageError(`--world needs a size such as 1400x900 (${WORLD_SIZES}), not "${text}"`);
}

function toDialect(name: string | undefined): DialectName | undefined {
  if (name === undefined || isDialectName(name)) return name;
  throw new UsageError(`--dialect is jslogo or fmslogo (which covers MSWLogo), not "${name}"`);
}

function toAmount(name: string, text: string | undefined, unit: string): number | undefined {
  if (text === undefined || Number(text) > 0) return text === undefined ? text : Number(text);
  throw new UsageError(`--${name} needs a positive number of ${unit}, not "${text}"`);
}

function toCount(name: string, text: string | undefined, unit: string): number | undefined {
  if (text === undefined) return undefined;
  if (text.trim() !== "" && Number.isInteger(Number(text)) && Number(text) >= 0) {
    return Number(text);
  }
  throw new UsageError(`--${name} needs a whole number of ${unit}, not "${text}"`);
}

async function parseFlags(given: readonly string[]): Promise<Flags> {
  const valued = given.find((flag) => SWITCHES.some((name) => flag.startsWith(`--${name}=`)));
  if (valued !== undefined) throw new UsageError(`${valued.split("=")[0]} takes no value`);
  const flags = given.map((flag) =>
    GRANTS.some((name) => flag === `--${name}`) ? `${flag}=${EVERYTHING}` : flag
  );
  return (await loadParseArgs<Flags>())(flags, {
    boolean: SWITCHES,
    string: [...VALUE_FLAGS, ...GRANTS],
    collect: LISTS,
    alias: { i: "interactive", h: "help", V: "version" },
    unknown(flag: string): never {
      throw new UsageError(`unknown option ${flag}`);
    },
  });
}

/** Each of these takes the place of running the program. */
const MODES = ["check", "lsp", "test", "compile"] as const;
const ONLY_FOR_RUNNING = ["interactive", "picture", "debug", "profile"] as const;
/** The flags that mean something only in some modes. */
const GOES_WITH: readonly (readonly [readonly (keyof Flags)[], readonly (keyof Flags)[]])[] = [
  [["json"], ["check", "test"]],
  [["model", "any", "report"], ["test"]],
  [["output", "include"], ["compile"]],
  [["stdio", "clientProcessId"], ["lsp"]],
];

function checkMode(flags: Flags): void {
  const isGiven = (name: keyof Flags): boolean =>
    [flags[name] ?? false].flat().some((value) => value !== false);
  for (const [names, modes] of GOES_WITH) {
    const stray = modes.some(isGiven) ? undefined : names.find(isGiven);
    if (stray !== undefined) throw new UsageError(`--${stray} goes with --${modes.join(" or --")}`);
  }
  const [mode, other] = [...MODES, ...ONLY_FOR_RUNNING].filter(isGiven)
    .filter((name) => !(flags.compile && name === "picture"));
  if (MODES.some(isGiven) && other !== undefined) {
    throw new UsageError(`--${mode} cannot be used with --${other}`);
  }
}

type Settings = Omit<Options, "files" | "commandLine">;

async function toSettings(given: readonly string[]): Promise<Settings> {
  if (given.length === 0) return { instructions: [] };
  const flags = await parseFlags(given);
  checkMode(flags);
  const permissions = {
    read: toGrant(flags, "allow-read"),
    write: toGrant(flags, "allow-write"),
    env: toGrant(flags, "allow-env"),
    run: flags["allow-run"],
  };
  return {
    instructions: flags.eval,
    interactive: flags.interactive,
    help: flags.help,
    version: flags.version,
    check: flags.check,
    compile: flags.compile,
    output: flags.output,
    include: flags.include,
    debug: flags.debug,
    profile: flags.profile,
    json: flags.json,
    lsp: flags.lsp,
    test: flags.test,
    model: flags.model,
    any: flags.any,
    report: flags.report,
    editorProcess: Number(flags.clientProcessId) || undefined,
    dialect: toDialect(flags.dialect),
    world: flags.world === undefined ? undefined : toWorld(flags.world),
    picture: flags.picture === undefined ? undefined : toPicture(flags.picture),
    skipsStartup: flags["no-startup"] || undefined,
    timeout: toAmount("timeout", flags.timeout, "seconds"),
    maxSteps: toCount("max-steps", flags["max-steps"], "steps"),
    maxMemory: toAmount("max-memory", flags["max-memory"], "megabytes"),
    maxOutput: toCount("max-output", flags["max-output"], "bytes"),
    permissions: flags.sandbox || Object.values(permissions).some(Boolean)
      ? permissions
      : undefined,
  };
}

/** Adds the guards that stand among a script's words. They can only tighten its own. */
async function withStrayGuards(own: Settings, guards: readonly string[]): Promise<Settings> {
  const notices: string[] = [];
  const usable: string[] = [];
  for (const guard of guards) {
    await toSettings([guard]).then(
      () => usable.push(guard),
      (error) => notices.push(`${messageOf(error)}, so it is left to the script`),
    );
  }
  const stray = await toSettings(usable);
  if (own.permissions !== undefined && stray.permissions !== undefined) {
    throw new UsageError(
      "a sandbox is set up before the script and after it. " +
        "If the words after it are its own, put --script on its #! line",
    );
  }
  const least = (name: "timeout" | "maxSteps" | "maxMemory" | "maxOutput"): number | undefined =>
    stray[name] === undefined ? own[name] : Math.min(stray[name], own[name] ?? Infinity);
  return {
    ...own,
    notices,
    skipsStartup: own.skipsStartup ?? stray.skipsStartup,
    timeout: least("timeout"),
    maxSteps: least("maxSteps"),
    maxMemory: least("maxMemory"),
    maxOutput: least("maxOutput"),
    permissions: stray.permissions ?? own.permissions,
  };
}

export async function parseOptions(args: readonly string[]): Promise<Options> {
  const { flags, files, commandLine, strayGuards } = sortArguments(args);
  const own = await toSettings(flags);
  return { files, commandLine, ...await withStrayGuards(own, strayGuards) };
}
