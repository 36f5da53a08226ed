/**
 * Node's own modules, reached without `import`, so that one build of the library loads everywhere
 * and gives a bundler nothing to resolve.
 */
import type * as asyncHooks from "node:async_hooks";
import type * as childProcess from "node:child_process";
import type * as fs from "node:fs";
import type * as os from "node:os";
import type process from "node:process";
import type * as v8 from "node:v8";
import type * as zlib from "node:zlib";
import type { AsyncContext } from "../runtime.ts";

interface Builtins {
  "async_hooks": typeof asyncHooks;
  "child_process": typeof childProcess;
  fs: typeof fs;
  os: typeof os;
  v8: typeof v8;
  zlib: typeof zlib;
}

/** Only for use in Node and Deno. */
export function nodeProcess(): typeof process {
  return (globalThis as unknown as { process: typeof process }).process;
}

/** Node has had this since 20.16 and 22.3. */
export function hasBuiltins(): boolean {
  return "getBuiltinModule" in (nodeProcess() ?? {});
}

export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  return nodeProcess().getBuiltinModule(`node:${name}`) as Builtins[Name];
}

export function createAsyncContext<Store>(): AsyncContext<Store> | undefined {
  return hasBuiltins() ? new (builtin("async_hooks").AsyncLocalStorage)() : undefined;
}
