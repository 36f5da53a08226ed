/**
 * Builds the command, which the npm package runs and the executable carries.
 *
 * From source, Deno takes time over each module. So the command becomes one minified script, with
 * the files that it needs from npm compressed beside it. command/loading.ts loads it.
 */
import { gzipSync } from "node:zlib";
import { emptyDir } from "@std/fs";
import { join } from "@std/path";
import { LOADER } from "../lib/command/compile/executable.ts";
import { PLAYER_FILE } from "../lib/command/compile/page.ts";
import { ASSETS, compressedName } from "../lib/host/deno/assets.ts";
import { bundle } from "./bundler.ts";
import { SOURCE } from "./command/loading.ts";
import { licensesOf } from "./licenses.ts";
import { buildPage } from "./pages.ts";
import { packedAsset, ROOT } from "./tools.ts";

const PARTS: string = join(ROOT, "scripts", "command");

/**
 * Each chunk is a CommonJS module in a function of its own, which runs when it is first asked for.
 * A function in parentheses is compiled at once, which saves V8 scanning the first chunk twice.
 */
function joined(chunks: readonly { fileName: string; code: string }[]): string {
  const table = chunks.map(({ fileName, code }, index) => {
    const body = `function (exports, require) {${code}\n}`;
    return `"./${fileName}": ${index === 0 ? `(${body})` : body}`;
  });
  return `"use strict";
(function (chunks) {
  const loaded = {};
  function require(name) {
    if (!(name in chunks)) return process.getBuiltinModule(name);
    if (!(name in loaded)) chunks[name](loaded[name] = {}, require);
    return loaded[name];
  }
  require("./${chunks[0].fileName}");
})({${table.join(",\n")}});\n`;
}

async function buildStarter(name: string, path: string): Promise<void> {
  const [{ code }] = await bundle(join(PARTS, name), { platform: "node", minify: true });
  await Deno.writeTextFile(path, code);
}

/** Gives the licences of what is in it. */
export async function buildCommand(folder: string): Promise<string> {
  await emptyDir(folder);
  const chunks = await bundle(join(PARTS, "start.ts"), {
    platform: "node",
    format: "cjs",
    exports: "named",
    dynamicImportInCjs: false,
    // One character beyond Latin-1 would double the script's size in memory. This cannot escape
    // those in a tagged template, such as `String.raw`.
    minify: { codegen: { asciiOnly: true } },
    replacements: {
      "lib/host/deno/built.ts": 'export const BUILT_FOLDER = new URL(".", Deno.mainModule);',
    },
  });
  await Deno.writeTextFile(join(folder, SOURCE), joined(chunks));
  await buildStarter("loader.ts", join(folder, LOADER));
  for (const asset of ASSETS) {
    await Deno.writeFile(join(folder, compressedName(asset)), await packedAsset(asset));
  }
  await Deno.writeFile(join(folder, PLAYER_FILE), gzipSync(await buildPage("player")));
  return licensesOf(chunks);
}

/**
 * Adds bytecode for this system to a built command. It must come from the very V8, with the very
 * flags, that will use it, so `commandFor` gives the command that runs a module in that way.
 */
export async function rehearse(
  folder: string,
  commandFor: (module: string) => string[] | Promise<string[]>,
): Promise<void> {
  const module: string = join(folder, "rehearsal.js");
  await buildStarter("rehearsal.ts", module);
  // The second starts with the bytecode of the first, and so shows that V8 takes it.
  for (let round = 0; round < 2; round++) {
    const [program, ...args] = await commandFor(module);
    args.push("--no-startup", join(PARTS, "rehearsal.lg"));
    const command = new Deno.Command(program, { args, cwd: folder, stderr: "inherit" });
    if (!(await command.output()).success) throw new Error("The rehearsal failed");
  }
  await Deno.remove(module);
}
