/** Builds examples/web into one file, dist/web/index.html. */
import { emptyDir } from "@std/fs";
import { join } from "@std/path";
import { bundleForBrowser } from "./bundler.ts";
import { licensesOf } from "./licenses.ts";
import { DIST, ROOT } from "./tools.ts";

const WEB: string = join(DIST, "web");
const source = (name: string): string => join(ROOT, "examples", "web", name);

const chunks = await bundleForBrowser(source("main.ts"), { minify: true, codeSplitting: false });
// Inside a script element, HTML gives these a meaning even in a string.
const script = chunks[0].code.replace(/<(?=!--|\/?script)/gi, "\\x3c");
const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(script));
const style = await Deno.readTextFile(source("style.css"));
const page = (await Deno.readTextFile(source("index.html")))
  .replace("'self'", `'sha256-${new Uint8Array(digest).toBase64()}'`)
  .replace('<link rel="stylesheet" href="style.css">', () => `<style>${style}</style>`)
  .replace('<script src="main.js">', () => `<script type="module">${script}`);
await emptyDir(WEB);
await Deno.writeTextFile(join(WEB, "index.html"), page);
await Deno.writeTextFile(join(WEB, "LICENSES.txt"), licensesOf(chunks));
console.log(join(WEB, "index.html"));
