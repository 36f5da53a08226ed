/**
 * Builds mod.ts into dist/library, as JavaScript with types, for Node, browsers and Deno alike. It
 * imports nothing from outside that folder, so it needs neither a bundler nor a file system.
 */
import { emptyDir } from "@std/fs";
import { join } from "@std/path";
import ts from "typescript";
import { bundleForBrowser } from "./bundler.ts";
import { licensesOf } from "./licenses.ts";
import { DIST, ROOT } from "./tools.ts";

const LIBRARY: string = join(DIST, "library");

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
  const chunks = await bundleForBrowser("mod.ts");
  for (const { fileName, code } of chunks) await Deno.writeTextFile(join(LIBRARY, fileName), code);
  await Deno.writeTextFile(join(LIBRARY, "LICENSES.txt"), licensesOf(chunks));
  await Deno.writeTextFile(join(LIBRARY, "mod.d.ts"), declarations());
}
