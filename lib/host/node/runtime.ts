import { Halt } from "../../data/errors.ts";
import { bareHost, grantsAny } from "../bare.ts";
import { memory } from "../deno/memory.ts";
import { diskFiles } from "../disk/files.ts";
import { type Host, HostError, refusal, type Sink } from "../host.ts";
import { builtin, createAsyncContext, hasBuiltins, nodeProcess } from "./builtins.ts";
import { nodeDisk } from "./disk.ts";
import { codeOf, toHostError } from "./errors.ts";
import { nodePrograms } from "./programs.ts";
import { ownTerminal } from "./terminal.ts";
import { realPathOf } from "../disk/real_paths.ts";
import type { Runtime } from "../runtime.ts";
import { confine } from "../sandbox.ts";

function used(): number {
  if (!hasBuiltins()) return nodeProcess().memoryUsage().heapUsed;
  const { used_heap_size, external_memory } = builtin("v8").getHeapStatistics();
  return used_heap_size + external_memory;
}

/** Node sizes its heap by the memory of the machine, or of its container. */
function available(): number | undefined {
  return hasBuiltins() ? builtin("v8").getHeapStatistics().heap_size_limit - used() : undefined;
}

function baseHost(): Host {
  const host = bareHost(() => refusal("run"));
  const { setImmediate } = globalThis as unknown as { setImmediate(then: () => void): void };
  return {
    ...host,
    // Node hands over a thousand messages in a row before it looks at its timers.
    clock: { ...host.clock, nextTurn: () => new Promise((resolve) => setImmediate(resolve)) },
    memory: { used, available, collect: memory.collect },
  };
}

function outputFailure(error: unknown): unknown {
  if (/^(EPIPE|ECONNRESET|ERR_STREAM_DESTROYED)$/.test(codeOf(error))) {
    return new Halt("closed output");
  }
  return new HostError("failed", `standard output: ${toHostError(error).message}`);
}

/** It shares the stream with `console.log`, so that the two stay in order. */
function sinkFor(name: "stdout" | "stderr"): Sink {
  let written: Promise<void> | undefined;
  function write(data: string | Uint8Array): void {
    const stream = nodeProcess()[name];
    written = new Promise((resolve, reject) => {
      stream.write(data, (error) => {
        // An error that has no listener would end the process.
        if (error && stream.listenerCount("error") === 0) stream.once("error", () => {});
        if (error && name === "stdout") reject(outputFailure(error));
        else resolve();
      });
    });
    written.catch(() => {});
  }
  return Object.assign(write, {
    bytes: (bytes: Uint8Array) => write(bytes.slice()),
    drained: () => written,
  });
}

export const nodeRuntime: Runtime = {
  createHost(permissions, variables) {
    if (!grantsAny(permissions)) return baseHost();
    if (!hasBuiltins()) {
      throw new TypeError("Cannot grant permissions before Node 20.16 or 22.3");
    }
    const disk = nodeDisk();
    const host = { ...baseHost(), files: diskFiles(disk), programs: nodePrograms(variables) };
    return confine(host, permissions, (path) => realPathOf(disk, path));
  },
  createSinks: () => [sinkFor("stdout"), sinkFor("stderr")],
  ownTerminal: () =>
    ownTerminal(nodeRuntime.createSinks(), (name) => nodeProcess().env[name] || undefined),
  createAsyncContext,
};
