/** The rasteriser's WebAssembly and its font, which are files inside npm packages. */
import { ignoringErrors, toHostError } from "./deno_errors.ts";
import { type Asset, HostError } from "./host.ts";

const SPECIFIERS: Record<Asset, string> = {
  rasterizer: "npm:@resvg/resvg-wasm@2.6.2/index_bg.wasm",
  font: "npm:@fontsource/dejavu-mono@5.3.0/files/dejavu-mono-latin-400-normal.woff2",
};

const opened = new Map<Asset, Deno.FsFile | undefined>();

function open(asset: Asset): Deno.FsFile {
  return Deno.openSync(new URL(import.meta.resolve(SPECIFIERS[asset])));
}

/** Lets the assets be read later, when Deno's permission to read has been given up. */
export function openAssetsEarly(): void {
  for (const asset of ["rasterizer", "font"] as const) {
    opened.set(
      asset,
      ignoringErrors(() => open(asset)),
    );
  }
}

export async function readAsset(asset: Asset): Promise<Uint8Array> {
  try {
    const file = opened.get(asset) ?? open(asset);
    opened.delete(asset);
    return await new Response(file.readable).bytes();
  } catch (error) {
    const { kind, message } = toHostError(error);
    throw new HostError(kind, `Parley's own ${asset} file: ${message}`);
  }
}
