/**
 * The rasteriser's WebAssembly and its font. They are files inside npm packages, except in the
 * built command, which has compressed copies beside its code.
 */
import { BUILT_FOLDER } from "./built.ts";
import { ignoringErrors, toHostError } from "./errors.ts";
import { type Asset, HostError } from "../host.ts";

const SPECIFIERS: Record<Asset, string> = {
  rasterizer: "npm:@resvg/resvg-wasm@2.6.2/index_bg.wasm",
  font: "npm:@fontsource/dejavu-mono@5.3.0/files/dejavu-mono-latin-400-normal.woff2",
};

export const ASSETS: readonly Asset[] = ["rasterizer", "font"];

type AssetReader = () => ReadableStream<Uint8Array>;

const opened = new Map<Asset, AssetReader | undefined>();

export function compressedName(asset: Asset): string {
  return `parley-${asset}.gz`;
}

function open(asset: Asset): AssetReader {
  if (BUILT_FOLDER === undefined) {
    const file = Deno.openSync(new URL(import.meta.resolve(SPECIFIERS[asset])));
    return () => file.readable;
  }
  const file = Deno.openSync(new URL(compressedName(asset), BUILT_FOLDER));
  return () => file.readable.pipeThrough(new DecompressionStream("gzip"));
}

/** Lets the assets be read later, when Deno's permission to read has been given up. */
export function openAssetsEarly(): void {
  for (const asset of ASSETS) opened.set(asset, ignoringErrors(() => open(asset)));
}

export async function readAsset(asset: Asset): Promise<Uint8Array<ArrayBuffer>> {
  try {
    const read = opened.get(asset) ?? open(asset);
    opened.delete(asset);
    return await new Response(read()).bytes();
  } catch (error) {
    const { kind, message } = toHostError(error);
    throw new HostError(kind, `Parley's own ${asset} file: ${message}`);
  }
}
