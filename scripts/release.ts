/**
 * Builds an archive for each target and the web page, and writes their checksums, in dist/release. Each holds the
 * executable and the licences of what is in it. Deno downloads a runtime for each target. Name some
 * targets to build only those.
 */
import { emptyDir } from "@std/fs";
import { join } from "@std/path";
import { zipSync } from "fflate";
import { compile } from "./compile.ts";
import { runtimeNotices } from "./licenses.ts";
import { DIST, run } from "./tools.ts";
import { buildStudio } from "./web.ts";

const TARGETS = [
  "x86_64-unknown-linux-gnu",
  "aarch64-unknown-linux-gnu",
  "x86_64-apple-darwin",
  "aarch64-apple-darwin",
  "x86_64-pc-windows-msvc",
];

const RELEASE: string = join(DIST, "release");
const PAGE = "logo-page.html";
const UNPACKED: string = join(DIST, "unpacked");

/** Gives the archive's name. */
async function buildArchive(target: string): Promise<string> {
  const isWindows = target.includes("windows");
  const name = `logo-${target}`;
  const folder: string = join(UNPACKED, name);
  await emptyDir(folder);
  const licenses = await compile(join(folder, isWindows ? "logo.exe" : "logo"), target);
  await Deno.writeTextFile(join(folder, "LICENSES.txt"), `${licenses}\n${runtimeNotices()}`);
  if (!isWindows) {
    await run("tar", "-czf", join(RELEASE, `${name}.tar.gz`), "-C", UNPACKED, name);
    return `${name}.tar.gz`;
  }
  const files = [...Deno.readDirSync(folder)].map((
    file,
  ) => [`${name}/${file.name}`, Deno.readFileSync(join(folder, file.name))]);
  await Deno.writeFile(join(RELEASE, `${name}.zip`), zipSync(Object.fromEntries(files)));
  return `${name}.zip`;
}

const unknown = Deno.args.find((target) => !TARGETS.includes(target));
if (unknown !== undefined) {
  console.error(`Unknown target ${unknown}. The targets are:\n${TARGETS.join("\n")}`);
  Deno.exit(2);
}

await emptyDir(RELEASE);
let checksums = "";
const built: string[] = [];
for (const target of Deno.args.length > 0 ? Deno.args : TARGETS) {
  built.push(await buildArchive(target));
}
// Each target may be built on a machine of its own, and the page goes with the first.
if (Deno.args.length === 0 || Deno.args.includes(TARGETS[0])) {
  await Deno.writeTextFile(join(RELEASE, PAGE), await buildStudio());
  built.push(PAGE);
}
for (const archive of built) {
  const digest = await crypto.subtle.digest("SHA-256", await Deno.readFile(join(RELEASE, archive)));
  checksums += `${new Uint8Array(digest).toHex()}  ${archive}\n`;
}
await Deno.writeTextFile(join(RELEASE, "SHA256SUMS"), checksums);
console.log(checksums.trimEnd());
