/** Makes a web page of a program, by adding it to the page that plays programs. */
import { Buffer } from "node:buffer";
import { gunzipSync, gzipSync } from "node:zlib";
import type { PackedProgram } from "../../embedding/package.ts";
import { ASSETS, readAsset } from "../../host/deno/assets.ts";
import { BUILT_FOLDER } from "../../host/deno/built.ts";

/** The page without its data, compressed, beside a built command. */
export const PLAYER_FILE = "parley-player.html.gz";
const PLACE_FOR_DATA = '<script id="data" type="application/json">';

/** Adds data as JSON, in which no text can end the element or start a comment. */
export async function withData(page: string, data: object): Promise<string> {
  const packing = ASSETS.map(async (
    name,
  ) => [name, Buffer.from(gzipSync(await readAsset(name))).toString("base64")]);
  const json = JSON.stringify({ ...data, assets: Object.fromEntries(await Promise.all(packing)) });
  return page.replace(PLACE_FOR_DATA, () => PLACE_FOR_DATA + json.replaceAll("<", "\\u003c"));
}

async function readPlayer(): Promise<string> {
  if (BUILT_FOLDER !== undefined) {
    return gunzipSync(Deno.readFileSync(new URL(PLAYER_FILE, BUILT_FOLDER))).toString();
  }
  // From the source, it is built now. Naming the builder outright would put the bundler in every build.
  const builder = new URL("../../../scripts/pages.ts", import.meta.url);
  const { buildPage } = await import(builder.href) as {
    buildPage(name: "player"): Promise<string>;
  };
  return await buildPage("player");
}

export async function writePage(program: PackedProgram, output: string): Promise<void> {
  await Deno.writeTextFile(output, await withData(await readPlayer(), { program }));
}
