/** Environment variables. Nothing here prompts for a permission unless a program asks for one. */
import { isGranted, toHostError } from "./errors.ts";
import { HostError, ignoringErrors } from "../host.ts";
import { IS_WINDOWS } from "../std.ts";

let remembered: Map<string, string> | undefined;

/** Windows takes capital and small letters in a name as the same. */
export function variableKey(name: string): string {
  return IS_WINDOWS ? name.toUpperCase() : name;
}

/** Lets the variables be read later, when Deno's permission to do so has been given up. */
export function rememberEnvironment(): void {
  const entries = Object.entries(Deno.env.toObject());
  remembered = new Map(entries.map(([name, value]) => [variableKey(name), value]));
}

export function readVariable(name: string): string | undefined {
  if (remembered !== undefined) return remembered.get(variableKey(name));
  if (!/^[^=\0]+$/.test(name)) return undefined;
  try {
    return Deno.env.get(name);
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw toHostError(error);
    throw new HostError("failed", "Its value is not valid Unicode");
  }
}

export function environment(name: string): string | undefined {
  if (remembered === undefined && !isGranted({ name: "env", variable: name })) return undefined;
  return ignoringErrors(() => readVariable(name)) || undefined;
}

export function homeFolder(): string | undefined {
  return environment("HOME") ?? environment("USERPROFILE");
}

/** One of those that describe the terminal. */
export function terminalVariable(name: string): string | undefined {
  if (name === "NO_COLOR") return Deno.noColor ? "1" : undefined;
  if (name === "COLORTERM" && IS_WINDOWS) return "truecolor";
  return environment(name);
}
