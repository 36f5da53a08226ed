/**
 * Deno takes ten times as long to make the error for a missing file as to look for the file. That
 * shows in a program that waits for one, or keeps catching an unknown procedure. Node's
 * `existsSync` makes no error, but takes as long to load as a thousand of them do.
 */
import { HostError } from "./host.ts";
import { builtin, hasBuiltins } from "./node_builtins.ts";

const MISSES_UNTIL_LOADING = 1000;
const MOST_REMEMBERED = 100;

/** `existsSync` takes a refusal for absence, so it is asked only where there was none. */
export function quickWhenAbsent<Facts>(
  stat: (path: string) => Facts,
  mayRead: (path: string) => boolean,
): (path: string) => Facts {
  const absences = new Map<string, HostError>();
  let misses = 0;
  let exists: ((path: string) => boolean) | undefined;
  return (path) => {
    const known = absences.get(path);
    if (known !== undefined && mayRead(path) && exists?.(path) === false) throw known;
    try {
      const facts = stat(path);
      absences.delete(path);
      return facts;
    } catch (error) {
      const isAbsent = error instanceof HostError && error.kind === "absent";
      if (isAbsent && ++misses > MISSES_UNTIL_LOADING && hasBuiltins()) {
        exists ??= builtin("fs").existsSync;
        if (absences.size >= MOST_REMEMBERED) absences.clear();
        absences.set(path, error);
      }
      throw error;
    }
  };
}
