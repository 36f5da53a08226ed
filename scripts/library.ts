/**
 * Builds mod.ts into dist/library, as JavaScript with types, for Node, browsers and Deno alike. It
 * imports nothing from outside that folder, so it needs neither a bundler nor a file system.
 */
import { emptyDir } from "@std/fs";
import { join, toFileUrl } from "@std/path";
import ts from "typescript";
import { ASSETS, readAsset } from "../lib/host/deno/assets.ts";
import { licensesOf } from "./licenses.ts";
import { bundleWith, ROOT } from "./tools.ts";

export const LIBRARY: string = join(ROOT, "dist", "library");

/** The module that stands in for lib/host/bundled_assets.ts. */
async function bundledAssets(): Promise<string> {
  const entries = ASSETS.map(async (asset) => {
    const bytes = new Blob([await readAsset(asset)]).stream();
    const packed = await new Response(bytes.pipeThrough(new CompressionStream("gzip"))).bytes();
    return [asset, packed.toBase64()];
  });
  const assets = Object.fromEntries(await Promise.all(entries));
  return `export const BUNDLED_ASSETS = ${JSON.stringify(assets)};\n`;
}

/** Rewrites what Node 20 and Safari cannot parse, such as `using`. */
function lowered(code: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
  return ts.transpileModule(code, { compilerOptions }).outputText;
}

/** The statements about one name, in the declaration file that TypeScript makes for a source. */
function declarationOf(program: ts.Program, source: ts.SourceFile, name: string): string {
  let text = "";
  program.emit(source, (_, emitted) => text = emitted, undefined, true);
  const file = ts.createSourceFile("emitted.d.ts", text, ts.ScriptTarget.ESNext);
  const statements = file.statements.filter((statement) =>
    (statement as ts.DeclarationStatement).name?.text === name
  );
  if (statements.length === 0) throw new Error(`Cannot find the declaration of ${name}`);
  return statements.map((statement) => statement.getFullText(file)).join("");
}

/**
 * The declarations of mod.ts's exports, and nothing else. They need no others, because
 * `deno doc --lint` lets no public type mention a private one.
 */
function declarations(): string {
  const entry: string = join(ROOT, "mod.ts");
  const program = ts.createProgram([entry], {
    module: ts.ModuleKind.Preserve,
    target: ts.ScriptTarget.ESNext,
    lib: ["lib.esnext.d.ts"],
    declaration: true,
    noCheck: true,
  });
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(entry);
  const module = source && checker.getSymbolAtLocation(source);
  if (source === undefined || module === undefined) throw new Error("Cannot read mod.ts");
  const texts = checker.getExportsOfModule(module).map((exported) => {
    const isAlias = exported.flags & ts.SymbolFlags.Alias;
    const { name, declarations } = isAlias ? checker.getAliasedSymbol(exported) : exported;
    return declarationOf(program, declarations?.[0].getSourceFile() ?? source, name);
  });
  const body = texts.join("\n").replace(/"[./]+\/mod\.ts"/g, '"@parley/logo"');
  return `/// <reference lib="esnext.disposable" />\n${body}\n`;
}

export async function buildLibrary(): Promise<void> {
  await emptyDir(LIBRARY);
  // This also has Deno fetch the packages that hold the assets.
  await Deno.writeTextFile(join(LIBRARY, "LICENSES.txt"), await licensesOf("mod.ts"));
  const assets: string = join(ROOT, "dist", "bundled_assets.js");
  await Deno.writeTextFile(assets, await bundledAssets());
  const placeholder: URL = toFileUrl(join(ROOT, "lib", "host", "bundled_assets.ts"));
  await bundleWith(
    { [placeholder.href]: toFileUrl(assets) },
    "--code-splitting",
    `--outdir=${LIBRARY}`,
    "mod.ts",
  );
  await Deno.remove(assets);
  for (const { name } of Deno.readDirSync(LIBRARY).filter(({ name }) => name.endsWith(".js"))) {
    const path: string = join(LIBRARY, name);
    await Deno.writeTextFile(path, lowered(await Deno.readTextFile(path)));
  }
  await Deno.writeTextFile(join(LIBRARY, "mod.d.ts"), declarations());
}

if (import.meta.main) await buildLibrary();
