/** Builds the page for writing Logo into one file, dist/web/index.html. */
import { emptyDir } from "@std/fs";
import { join } from "@std/path";
import { marked } from "npm:marked@18.4.2";
import { withData } from "../lib/command/compile/page.ts";
import { buildPage } from "./pages.ts";
import { DIST, ROOT } from "./tools.ts";

const EXAMPLES = ["flower.lg", "garden.lg", "snake.lg", "paint.lg", "addresses.lg"];

const read = (...path: string[]): string => Deno.readTextFileSync(join(ROOT, ...path));

/** The page has no other pages of the manual to link to. */
function tutorial(): string {
  const text = read("docs", "tutorial.md").replace(/^\|[^]*/m, "").replace(
    /!?\[([^\]\n]*)\]\([\w./#-]+\)/g,
    "$1",
  );
  return marked(text, { async: false });
}

export async function buildStudio(): Promise<string> {
  const page = (await buildPage("studio")).replace("<!-- tutorial -->", tutorial);
  const examples = EXAMPLES.map((name) => [name, read("examples", name).replace(/^#!.*\n/, "")]);
  return await withData(page, { examples: Object.fromEntries(examples) });
}

if (import.meta.main) {
  const path = join(DIST, "web", "index.html");
  await emptyDir(join(DIST, "web"));
  await Deno.writeTextFile(path, await buildStudio());
  console.log(path);
}
