/** Gathers the licences that must travel with anything that has other people's code built in. */
import { existsSync } from "@std/fs";
import { dirname, isAbsolute, join } from "@std/path";
import { ROOT } from "./tools.ts";

interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly repository?: string | { readonly url: string };
}

/** These packages have no licence file of their own. */
const KEPT_HERE: Readonly<Record<string, readonly string[]>> = {
  "@resvg/resvg-wasm": ["MPL-2.0.txt", "rasterizer.txt", "Apache-2.0.txt"],
  "deno-std": ["deno.txt"],
  omggif: ["omggif.txt"],
};

function keptHere(file: string): string {
  return join(ROOT, "scripts", "licenses", file);
}

function notice(title: string, source: string, paths: readonly string[]): string {
  const rule = "=".repeat(80);
  const texts = paths.map((path) => Deno.readTextFileSync(path).trimEnd());
  return `${rule}\n${title}\nSource: ${source}\n${rule}\n\n${texts.join("\n\n")}\n`;
}

function manifestIn(folder: string): Manifest {
  const path: string = join(folder, "package.json");
  return existsSync(path) ? JSON.parse(Deno.readTextFileSync(path)) : {};
}

/** Some packages have lesser manifests, without a version, in their folders. */
function packageFolderOf(path: string): string {
  const folder: string = dirname(path);
  if (folder === path) throw new Error("A bundled file is in no package");
  return manifestIn(folder).version === undefined ? packageFolderOf(folder) : folder;
}

function packageNotice(folder: string): string {
  const { name = "", version, repository = `npm:${name}` } = manifestIn(folder);
  const own = [...Deno.readDirSync(folder)].find((file) => /^licen[cs]e/i.test(file.name));
  if (own === undefined && !(name in KEPT_HERE)) throw new Error(`${name} has no licence file`);
  const paths = own === undefined ? KEPT_HERE[name].map(keptHere) : [join(folder, own.name)];
  const source = typeof repository === "string" ? repository : repository.url;
  return notice(`${name} ${version}`, source, paths);
}

/** For an executable, after its packages' licences, among which are the long ones that it cites. */
export function runtimeNotices(): string {
  return notice(
    "Deno",
    "https://github.com/denoland/deno",
    ["deno.txt", "runtime.txt"].map(keptHere),
  );
}

/** Parley's licence, and that of every package that has a module in a bundle. */
export function licensesOf(chunks: readonly { readonly moduleIds: readonly string[] }[]): string {
  const paths = chunks.flatMap(({ moduleIds }) => moduleIds).filter((id) => isAbsolute(id));
  const folders = [...new Set(paths.map(packageFolderOf))];
  const others = folders.filter((folder) => manifestIn(folder).name !== manifestIn(ROOT).name);
  return [Deno.readTextFileSync(join(ROOT, "LICENSE")), ...others.map(packageNotice).sort()].join(
    "\n",
  );
}
