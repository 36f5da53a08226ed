import { ignoringErrors, isGranted } from "./errors.ts";
import type { Memory } from "../host.ts";

const MORE_THAN_ANY_MEMORY = 2 ** 52;

/** What a process takes beside its heap: the runtime, its threads' stacks, and young objects. */
const OVERHEAD = 250e6;

let systemCap: number | undefined;

function readSystemFile(path: string): string {
  return isGranted({ name: "read", path }) && ignoringErrors(() => Deno.readTextFileSync(path)) ||
    "";
}

/**
 * Notes the caps that Linux has put on the process, by `ulimit` or a control group. A sandbox must
 * call this before it gives up reading.
 */
export function noteMemoryCaps(): number {
  if (systemCap !== undefined || Deno.build.os !== "linux") return systemCap ?? Infinity;
  const figure = (pattern: RegExp, path: string): number =>
    Number(pattern.exec(readSystemFile(path))?.[1] ?? Infinity);
  // `ulimit -d` also counts the hundreds of megabytes that the runtime has reserved and not touched.
  const data = figure(/^Max data size +(\d+)/m, "/proc/self/limits");
  const caps = [
    data === Infinity
      ? data
      : data - figure(/^VmData:\s+(\d+)/m, "/proc/self/status") * 1024 + used(),
  ];
  const groups = readSystemFile("/proc/self/cgroup");
  const [, older] = /^\d+:memory:(.*)$/m.exec(groups) ?? [];
  const [root, file] = older === undefined
    ? ["", "memory.max"]
    : ["/memory", "memory.limit_in_bytes"];
  const folders = (older ?? /^0::(.*)$/m.exec(groups)?.[1] ?? "").split("/");
  for (; folders.length > 0; folders.pop()) {
    const cap = figure(/^(\d+)/, `/sys/fs/cgroup${root}${folders.join("/")}/${file}`);
    caps.push(Math.max(cap - OVERHEAD, cap / 4));
  }
  return systemCap = Math.min(...caps.filter((cap) => cap > 0));
}

function used(): number {
  const { heapUsed, external } = Deno.memoryUsage();
  return heapUsed + external;
}

/** V8 sizes its heap by the machine's memory. */
function available(): number {
  const statistics = ignoringErrors(() => process.getBuiltinModule("node:v8").getHeapStatistics());
  return Math.min(statistics?.heap_size_limit ?? Infinity, noteMemoryCaps()) -
    used();
}

export const memory: Memory = {
  used,
  available,
  // There is no call for this without a V8 flag. But V8 collects all that it can, compiled code
  // included, before it gives up on a buffer.
  collect: () => void ignoringErrors(() => new ArrayBuffer(MORE_THAN_ANY_MEMORY)),
};
