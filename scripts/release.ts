/**
 * Builds the executable for each target, and writes their checksums, in dist/release.
 * Deno downloads a runtime for each. Name some targets to build only those.
 */
import { emptyDir } from "@std/fs";
import { join } from "@std/path";
import { bundle, compile, DIST } from "./compile.ts";

const TARGETS = [
  "x86_64-unknown-linux-gnu",
  "aarch64-unknown-linux-gnu",
  "x86_64-apple-darwin",
  "aarch64-apple-darwin",
  "x86_64-pc-windows-msvc",
];

const RELEASE: string = join(DIST, "release");

const unknown = Deno.args.find((target) => !TARGETS.includes(target));
if (unknown !== undefined) {
  console.error(`Unknown target ${unknown}. The targets are:\n${TARGETS.join("\n")}`);
  Deno.exit(2);
}

await emptyDir(RELEASE);
await bundle();
let checksums = "";
for (const target of Deno.args.length > 0 ? Deno.args : TARGETS) {
  const name = `logo-${target}${target.includes("windows") ? ".exe" : ""}`;
  const path: string = join(RELEASE, name);
  await compile(path, target);
  const digest = await crypto.subtle.digest("SHA-256", await Deno.readFile(path));
  checksums += `${new Uint8Array(digest).toHex()}  ${name}\n`;
}
await Deno.writeTextFile(join(RELEASE, "SHA256SUMS"), checksums);
console.log(checksums.trimEnd());
