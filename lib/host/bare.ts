/** A host with only what every JavaScript runtime has: no disk, programs or environment. */
import { clock } from "./deno/clock.ts";
import { type Asset, type Host, HostError } from "./host.ts";
import { MemoryFiles } from "./memory_files.ts";
import { noPrograms, type Permissions } from "./sandbox.ts";

/** Undefined when Parley runs from its source. */
export async function readBundledAsset(asset: Asset): Promise<Uint8Array | undefined> {
  const base64 = (await import("./bundled_assets.ts")).BUNDLED_ASSETS[asset];
  if (base64 === undefined) return undefined;
  const packed = new Blob([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))]);
  const unpacked = packed.stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(unpacked).arrayBuffer());
}

async function readAsset(asset: Asset): Promise<Uint8Array> {
  const bytes = await readBundledAsset(asset);
  if (bytes !== undefined) return bytes;
  throw new HostError("failed", `Parley's ${asset} is missing: bundle the package, not its source`);
}

export function grantsAny({ read, write, run }: Permissions): boolean {
  return Boolean(read || write || run);
}

/** `whyNoPrograms` is what SHELL fails with. */
export function bareHost(whyNoPrograms: () => HostError): Host {
  return {
    files: new MemoryFiles(0),
    programs: noPrograms(whyNoPrograms),
    clock,
    memory: { used: () => undefined, collect: () => {} },
    asset: readAsset,
    environment: () => undefined,
    readVariable: () => undefined,
  };
}
