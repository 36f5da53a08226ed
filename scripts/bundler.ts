/**
 * Bundles Parley with Rolldown, for the command, the library and the pages alike.
 *
 * `deno bundle` would do, but for two things. It puts each module that a later `import()` shares in
 * a function that assigns its classes and constants, so that V8 no longer sees them as constant.
 * And it downloads esbuild when it is first used.
 */
import { createRequire, isBuiltin } from "node:module";
import { fromFileUrl, isAbsolute, join, resolve } from "@std/path";
import {
  type InputOptions,
  type OutputChunk,
  type OutputOptions,
  type Plugin,
  rolldown,
} from "npm:rolldown@1.5.1";
import { ASSETS } from "../lib/host/deno/assets.ts";
import { packedAsset, ROOT } from "./tools.ts";

export interface BundleOptions extends OutputOptions {
  /** `browser` also rewrites what Node 20 and Safari cannot parse, such as `using`. */
  readonly platform: "browser" | "node";
  /** Code to take the place of modules, by their paths from the top of the project. */
  readonly replacements?: Readonly<Record<string, string>>;
}

/** `import.meta` is used only where Parley runs from its source. */
const HARMLESS: readonly unknown[] = [
  "EMPTY_IMPORT_META",
  "INEFFECTIVE_DYNAMIC_IMPORT",
  "PLUGIN_TIMINGS",
];

/** Finds packages where Deno does: through deno.json's imports, and in Deno's cache. */
const denoPackages: Plugin = {
  name: "deno-packages",
  async resolveId(specifier, importer, { kind }) {
    const isBare = !specifier.startsWith(".") && !isAbsolute(specifier) && !isBuiltin(specifier);
    if (!isBare || importer === undefined || specifier.startsWith("\0")) return null;
    if (importer.endsWith(".ts")) return await this.resolve(located(specifier), importer, { kind });
    const inNodeModules = await this.resolve(specifier, importer, { kind });
    if (inNodeModules !== null) return inNodeModules;
    // The cache has no node_modules folders. A package with "exports" can name itself from inside.
    const [, name, subpath] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
    const [folder] = createRequire(importer).resolve.paths(name) ?? [];
    return await this.resolve(specifier, join(folder, "package.json"), { kind }) ??
      await this.resolve(folder + subpath, importer, { kind });
  },
};

function located(specifier: string): string {
  return fromFileUrl(import.meta.resolve(specifier));
}

function replacing(replacements: Readonly<Record<string, string>>): Plugin {
  const code = new Map(
    Object.entries(replacements).map(([path, text]) => [resolve(ROOT, path), text]),
  );
  return { name: "replacements", load: (path) => code.get(path) };
}

/** The entry's chunk comes first. It has all that the entry imports, except by `import()`. */
export async function bundle(
  entry: string,
  { platform, replacements = {}, ...output }: BundleOptions,
): Promise<OutputChunk[]> {
  const input: InputOptions = {
    input: resolve(ROOT, entry),
    cwd: ROOT,
    platform,
    tsconfig: false,
    preserveEntrySignatures: "allow-extension",
    transform: { target: platform === "browser" ? "es2022" : "esnext" },
    plugins: [denoPackages, replacing(replacements)],
    onLog(level, log, report): void {
      // An import that is not found is otherwise left for whoever runs the bundle to find.
      if (log.code === "UNRESOLVED_IMPORT") report("error", log);
      else if (!HARMLESS.includes(log.code)) report(level, log);
    },
  };
  await using build = await rolldown(input);
  return (await build.generate(output)).output.filter((file) => file.type === "chunk");
}

/** The same for code that has no files to read, and so carries its assets as text. */
export async function bundleForBrowser(
  entry: string,
  output: OutputOptions = {},
): Promise<OutputChunk[]> {
  const entries = ASSETS.map(async (asset) => [asset, (await packedAsset(asset)).toBase64()]);
  const assets = JSON.stringify(Object.fromEntries(await Promise.all(entries)));
  const replacements = {
    "lib/host/bundled_assets.ts": `export const BUNDLED_ASSETS = ${assets};`,
  };
  return await bundle(entry, { ...output, platform: "browser", replacements });
}
