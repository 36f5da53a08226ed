/** What the library needs from whichever of Deno, Node or a browser it finds itself in. */
import type { Host, Sink } from "./host.ts";
import type { OwnTerminal } from "./node/terminal.ts";
import type { Permissions } from "./sandbox.ts";

/** The part of Node's AsyncLocalStorage that is needed. */
export interface AsyncContext<Store> {
  getStore(): Store | undefined;
  run<Result>(store: Store, action: () => Result): Result;
}

export type EnvironmentVariables = Readonly<Record<string, string>>;

export interface Runtime {
  /**
   * The system, as far as the permissions grant it. Child processes get the extra `variables`.
   * Throws a TypeError if the permissions grant something that is not there.
   */
  createHost(permissions: Permissions, variables: EnvironmentVariables): Host;
  createSinks(): [output: Sink, errors: Sink];
  /** A browser has none. */
  ownTerminal?(): OwnTerminal;
  /** Undefined if this runtime cannot follow a chain of promises. */
  createAsyncContext<Store>(): AsyncContext<Store> | undefined;
}
