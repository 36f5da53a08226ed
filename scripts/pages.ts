/** Builds each of the two pages in web/ into one file, which still lacks its data. */
import { createHash } from "node:crypto";
import { join } from "@std/path";
import { bundle } from "./bundler.ts";
import { licensesOf } from "./licenses.ts";
import { ROOT } from "./tools.ts";

const PAGES = {
  player: { html: "player.html", script: "player.ts", styles: ["style.css"] },
  studio: {
    html: "studio/studio.html",
    script: "studio/main.ts",
    styles: ["style.css", "studio/studio.css"],
  },
};
const XTERM_STYLE = "npm:@xterm/xterm@6.0.0/css/xterm.css";

const read = (path: string): string => Deno.readTextFileSync(join(ROOT, "web", path));

/** Inside a script element, HTML gives these a meaning even in a string. */
function inScript(code: string): string {
  return code.replace(/<(?=!--|\/?script)/gi, "\\x3c");
}

/** A page that is opened from the disk may start only a classic worker, so neither is a module. */
async function bundled(entry: string) {
  const [chunk] = await bundle(join("web", entry), {
    platform: "browser",
    format: "iife",
    minify: true,
    codeSplitting: false,
  });
  return chunk;
}

export async function buildPage(name: keyof typeof PAGES): Promise<string> {
  const { html, script, styles } = PAGES[name];
  const chunks = await Promise.all([script, "worker/main.ts"].map(bundled));
  const [main, worker] = chunks.map(({ code }) => inScript(code));
  const hash = createHash("sha256").update(main).digest("base64");
  // Logo's compiler makes code. Nothing may be fetched.
  const policy =
    `default-src 'none'; script-src 'sha256-${hash}' 'unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:`;
  const style = Deno.readTextFileSync(new URL(import.meta.resolve(XTERM_STYLE))) +
    styles.map(read).join("");
  const licenses = licensesOf(chunks);
  const scripts = [
    `<script id="licenses" type="text/plain">\n${inScript(licenses)}</script>`,
    '<script id="data" type="application/json"></script>',
    `<script id="worker" type="text/plain">${worker}</script>`,
    `<script>${main}</script>`,
  ];
  return read(html)
    .replace(
      "<!-- style -->",
      () =>
        `<meta http-equiv="Content-Security-Policy" content="${policy}">\n<style>${style}</style>`,
    )
    .replace("<!-- scripts -->", () => scripts.join("\n"));
}
