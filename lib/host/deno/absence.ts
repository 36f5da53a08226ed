/**
 * Deno takes ten times as long to make the error for a missing file as to look for the file. That
 * shows in a program that waits for one, or keeps catching an unknown procedure. Node's
 * `existsSync` makes no error, but takes as long to load as a thousand of them do.
 */
import { HostError } from "../host.ts";
import { builtin, hasBuiltins } from "../node/builtins.ts";

const MISSES_UNTIL_LOADING = 1000;
const MOST_REMEMBERED = 100;

export class Absences {
  readonly #known = new Map<string, HostError>();
  #misses = 0;
  #exists: ((path: string) => boolean) | undefined;

  constructor(readonly mayRead: (path: string) => boolean) {}

  /** `existsSync` takes a refusal for absence, so it is asked only where there was none. */
  persists(path: string): boolean {
    return this.#known.has(path) && this.mayRead(path) && this.#exists?.(path) === false;
  }

  /** Gives what `stat` finds at a path, and notes it if that is nothing. */
  look<Facts>(path: string, stat: (path: string) => Facts): Facts {
    const known = this.#known;
    if (this.persists(path)) throw known.get(path);
    try {
      const facts = stat(path);
      known.delete(path);
      return facts;
    } catch (error) {
      const isAbsent = error instanceof HostError && error.kind === "absent";
      if (isAbsent && ++this.#misses > MISSES_UNTIL_LOADING && hasBuiltins()) {
        this.#exists ??= builtin("fs").existsSync;
        if (known.size >= MOST_REMEMBERED) known.clear();
        known.set(path, error);
      }
      throw error;
    }
  }
}
