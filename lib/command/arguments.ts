/**
 * Sorts the command's arguments into options, files, and words for the program.
 *
 * The system runs `./script a b` as `logo OPTIONS ./script a b`, where the options are those on the
 * script's #! line. Somebody may have typed just that, though, and meant `a` and `b` for Logo. So a
 * file's first line decides nothing where the command could not have come from it, and never takes
 * a guard away. A #! line with --script leaves no doubt.
 */
import { environment } from "../host/deno/host.ts";
import { isGranted } from "../host/deno/errors.ts";
import { ignoringErrors } from "../host/host.ts";

export class UsageError extends Error {}

export interface Arguments {
  /** Each is joined to its value, which may itself start with a dash. */
  readonly flags: readonly string[];
  readonly files: readonly string[];
  readonly commandLine: readonly string[];
  /** Guards among the words of what looks like a #! launch, which may have been meant for Logo. */
  readonly strayGuards: readonly string[];
}

export const VALUE_FLAGS = [
  "eval",
  "dialect",
  "picture",
  "output",
  "include",
  "world",
  "test",
  "model",
  "any",
  "report",
  "timeout",
  "max-memory",
  "max-steps",
  "max-output",
  // Editors that are built on VS Code's client add this to a language server's command.
  "clientProcessId",
] as const;

export const SWITCHES = [
  "interactive",
  "help",
  "version",
  "script",
  "sandbox",
  "allow-run",
  "no-startup",
  "check",
  "compile",
  "debug",
  "profile",
  "json",
  "lsp",
  // Some editors add this to a language server's command.
  "stdio",
] as const;
export const GRANTS = ["allow-read", "allow-write", "allow-env"] as const;

const LONG_FORMS = new Map([["-e", "--eval"], ["-f", "--file"], ["-o", "--output"]]);
const GUARD =
  /^--(sandbox|no-startup|timeout|max-(memory|steps|output)|allow-(read|write|run|env))(=|$)/;
/** After a script these are its own, as they were before Logo had them. */
const LEFT_TO_SCRIPTS = /^--(compile|output|include|debug|profile|test|model|any|report)$/;
export const PROGRAM_NAME = /^[^-].*\.(lg|logo|lgo)$/is;
const LONGEST_FIRST_LINE = 1024;

interface ScriptFile {
  readonly path: string;
  readonly firstLine: string;
  readonly isExecutable: boolean;
}

function readScript(path: string): ScriptFile | undefined {
  if (!isGranted({ name: "read", path })) return undefined;
  return ignoringErrors(() => {
    const { isFile, mode } = Deno.statSync(path);
    // Reading a pipe would use up its first bytes.
    if (!isFile) return undefined;
    using file = Deno.openSync(path);
    const start = new Uint8Array(LONGEST_FIRST_LINE);
    const [firstLine] = new TextDecoder().decode(start.subarray(0, file.readSync(start) ?? 0))
      .split("\n", 1);
    const isExecutable = ((mode ?? 0) & 0o111) !== 0;
    return firstLine.startsWith("#!") ? { path, firstLine, isExecutable } : undefined;
  });
}

/** Allows for what `env -S` does to the line. */
function endsWithOptions({ firstLine }: ScriptFile, options: readonly string[]): boolean {
  const bare = (text: string): string => text.replace(/\\_|['"\\\s]/g, "");
  const expanded = firstLine.replace(/\s#.*/, "")
    .replace(/\$\{(\w+)\}/g, (_, name) => environment(name) ?? "");
  return bare(expanded).endsWith(bare(options.join("")));
}

function takesValue(flag: string): boolean {
  return flag === "--file" || VALUE_FLAGS.some((name) => flag === `--${name}`);
}

function isHyphen(arg: string | undefined): boolean {
  return arg === "-" || arg === "--";
}

/** Those before any hyphen, which marks all that follows as words. */
function guardsAmong(words: readonly string[]): string[] {
  const end = words.findIndex(isHyphen);
  return words.slice(0, end < 0 ? undefined : end).flatMap((word, index) => {
    if (!GUARD.test(word)) return [];
    return takesValue(word) ? `${word}=${words[index + 1] ?? ""}` : word;
  });
}

/** Whether it is an option of Logo's, a hyphen, or a name that only a program would have. */
function isForLogo(arg: string): boolean {
  const [flag] = (LONG_FORMS.get(arg) ?? arg).split("=", 1);
  if (LEFT_TO_SCRIPTS.test(flag)) return false;
  return isHyphen(arg) || PROGRAM_NAME.test(arg) || /^-[ihV]+$/.test(arg) || takesValue(flag) ||
    [...SWITCHES, ...GRANTS].some((name) => flag === `--${name}`);
}

/** Whether all the arguments after a script are its words, whatever they look like. */
function takesAll(
  script: ScriptFile,
  before: readonly string[],
  after: readonly string[],
): boolean {
  if (after[0] === "-") return false;
  const hasGuard = guardsAmong(after).length > 0;
  // The system always names a script with a folder.
  const mayBeLaunch = script.isExecutable && script.path.includes("/");
  // Plenty of real scripts have a --check of their own.
  if (!mayBeLaunch && after.includes("--check")) return false;
  if (before.length === 0 && !hasGuard) {
    return script.isExecutable || !(after[0].startsWith("-") || after[0].endsWith(".lg"));
  }
  if (!mayBeLaunch || !endsWithOptions(script, before)) return false;
  const other = hasGuard
    ? after.find((word) => /^(-[ef]|--(eval|file)(=.*)?|[^-].*\.lg)$/s.test(word))
    : undefined;
  if (other === undefined) return true;
  throw new UsageError(
    `${script.path} starts with #!, so it is unclear whom ${other} is for. ` +
      "Put Logo's options first, or put --script on the #! line",
  );
}

export function sortArguments(args: readonly string[]): Arguments {
  const [flags, files]: string[][] = [[], []];
  const withWords = (commandLine: string[], words = commandLine): Arguments => {
    const strayGuards = flags.includes("--script") ? [] : guardsAmong(words);
    return { flags, files, commandLine, strayGuards };
  };
  /** Whether the first file is a script, which gets the rest from the first word that is not Logo's. */
  let mayHaveWords = false;
  for (let index = 0; index < args.length; index++) {
    if (flags.includes("--script") && files.length > 0) return withWords(args.slice(index));
    if (mayHaveWords && !isForLogo(args[index])) return withWords(args.slice(index));
    const arg = LONG_FORMS.get(args[index]) ?? args[index];
    if (isHyphen(arg)) {
      // The manual's `#!/usr/local/bin/logo -` puts the script after the hyphen.
      const commandLine = args.slice(index + 1);
      const hasProgram = files.length > 0 || flags.some((flag) => flag.startsWith("--eval="));
      const script = hasProgram || commandLine.length === 0
        ? undefined
        : readScript(commandLine[0]);
      if (
        script === undefined || (index > 0 && !endsWithOptions(script, args.slice(0, index + 1)))
      ) {
        return withWords(commandLine, []);
      }
      files.push(script.path);
      return withWords(commandLine, commandLine.slice(1));
    }
    if (!arg.startsWith("-")) {
      if (files.push(arg) > 1 || index + 1 === args.length || flags.includes("--script")) continue;
      // Nothing in a program that is being tested or compiled may change how the command is read.
      if (flags.some((flag) => /^--(test=|compile$)/.test(flag))) continue;
      const [script, after] = [readScript(arg), args.slice(index + 1)];
      if (script === undefined) continue;
      if (takesAll(script, args.slice(0, index), after)) return withWords(after);
      // A program that is only checked takes no words.
      mayHaveWords = !args.includes("--check");
      continue;
    }
    if (takesValue(arg) && index + 1 === args.length) {
      throw new UsageError(`${args[index]} needs a value`);
    }
    const flag = takesValue(arg) ? `${arg}=${args[++index]}` : arg;
    if (flag.startsWith("--file=")) files.push(flag.slice("--file=".length));
    else flags.push(flag);
  }
  return withWords([]);
}
