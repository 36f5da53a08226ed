import { messageOf } from "../../data/errors.ts";
import { HostError } from "../host.ts";

export function codeOf(error: unknown): string {
  return `${(error as { code?: unknown }).code}`;
}

/** Restates "ENOENT: no such file or directory, open 'a'" as the system's reason alone. */
export function toHostError(error: unknown): HostError {
  if (error instanceof HostError) return error;
  const code = codeOf(error);
  if (code === "ERR_ACCESS_DENIED") return new HostError("refused", "Node's permission is needed");
  const reason = /^E\w+: ([^,]+)/.exec(messageOf(error))?.[1] ?? messageOf(error);
  const kind = /^(ENOENT|EISDIR|ENOTDIR)$/.test(code) ? "absent" : "failed";
  return new HostError(kind, reason.replace(/^./, (letter) => letter.toUpperCase()));
}

export function rethrow(error: unknown): never {
  throw toHostError(error);
}

/** The same methods, which throw a {@link HostError} in place of Node's errors. */
export function translating<Methods extends object>(methods: Methods): Methods {
  const entries = Object.entries(methods).map(([name, method]) => [name, (...inputs: unknown[]) => {
    try {
      return method(...inputs);
    } catch (error) {
      rethrow(error);
    }
  }]);
  return Object.fromEntries(entries);
}
