import { messageOf } from "../../data/errors.ts";
import { HostError, ignoringErrors } from "../host.ts";

export { ignoringErrors };

/** Restates an error of Deno's as the system's reason alone, or as the flag that is lacking. */
export function toHostError(error: unknown): HostError {
  if (error instanceof HostError) return error;
  const message = messageOf(error);
  if (error instanceof Deno.errors.NotCapable) {
    const flag = /--allow-\w+/.exec(message)?.[0] ?? "--allow-all";
    const reason = flag === "--allow-all"
      ? "Deno keeps it from a program that lacks any permission"
      : `permission is needed (${flag})`;
    return new HostError("refused", reason);
  }
  const { NotFound, IsADirectory, NotADirectory } = Deno.errors;
  const isAbsent = [NotFound, IsADirectory, NotADirectory].some((kind) => error instanceof kind);
  // Windows ends its reasons with a full stop.
  const reason = message.replace(/\.?\s*\(os error -?\d+\).*/s, "");
  return new HostError(isAbsent ? "absent" : "failed", reason);
}

/** Another program may have left a shared pipe or terminal in non-blocking mode. */
export function meansTryAgain(error: unknown): boolean {
  return error instanceof Deno.errors.WouldBlock || error instanceof Deno.errors.Interrupted;
}

export function translatingErrors<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw toHostError(error);
  }
}

export function rethrow(error: unknown): never {
  throw toHostError(error);
}

/** By kind of permission. Deno keeps each status up to date when the whole kind is revoked. */
const overall = new Map<string, Deno.PermissionStatus>();

export function isGranted(permission: Deno.PermissionDescriptor): boolean {
  // Asking about one path is slow, and Deno remembers every path that it is asked about.
  const { name } = permission;
  const status = overall.get(name) ?? Deno.permissions.querySync({ name });
  overall.set(name, status);
  if (status.state === "granted" && !status.partial) return true;
  return ignoringErrors(() => Deno.permissions.querySync(permission).state) === "granted";
}
