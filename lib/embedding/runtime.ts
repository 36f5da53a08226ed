import { browserRuntime } from "../host/browser/runtime.ts";
import { denoRuntime } from "../host/deno/runtime.ts";
import { nodeRuntime } from "../host/node/runtime.ts";
import type { Runtime } from "../host/runtime.ts";

function detect(): Runtime {
  if ("Deno" in globalThis) return denoRuntime;
  // Bundlers may give a page an imitation of `process`, but not one with a version of Node.
  const { process } = globalThis as { process?: { versions?: { node?: string } } };
  return process?.versions?.node === undefined ? browserRuntime : nodeRuntime;
}

export const runtime: Runtime = detect();
