/** What the scripts that build the library, the page and the releases have in common. */
import { fromFileUrl, join } from "@std/path";
import { readAsset } from "../lib/host/deno/assets.ts";
import type { Asset } from "../lib/host/host.ts";

export const ROOT: string = fromFileUrl(new URL("..", import.meta.url));
export const DIST: string = join(ROOT, "dist");

/** Runs a program in the project's folder, and gives its output. If it fails, so does the script. */
export async function run(program: string, ...args: string[]): Promise<string> {
  const command = new Deno.Command(program, { args, cwd: ROOT, stderr: "inherit" });
  const { success, code, stdout } = await command.output();
  if (!success) Deno.exit(code);
  return new TextDecoder().decode(stdout);
}

export function deno(...args: string[]): Promise<string> {
  return run(Deno.execPath(), ...args);
}

export async function packedAsset(asset: Asset): Promise<Uint8Array> {
  const bytes = new Blob([await readAsset(asset)]).stream();
  return await new Response(bytes.pipeThrough(new CompressionStream("gzip"))).bytes();
}
