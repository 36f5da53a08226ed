import { assert, assertEquals } from "@std/assert";
import { walkSync } from "@std/fs";
import { dirname, join, relative } from "@std/path";
import { ROOT } from "./support/command.ts";

/** From the ground up, as docs/architecture.md has them. */
const FLOORS = [
  "lib/data",
  "lib/host",
  "lib/syntax",
  "lib/streams",
  "lib/formats",
  "lib/workspace",
  "lib/machine",
  "lib/io",
  "lib/help",
  "lib/loading",
  "lib/debugging",
  "lib/graphics",
  "primitives",
  "lib/compiler",
  "lib/analysis",
  "terminal",
  "lib/embedding",
  "lib/testing",
  "lib/command",
];

const inProject = (path) => relative(ROOT, path).replaceAll("\\", "/");
const floorOf = (file) => FLOORS.findIndex((floor) => file.startsWith(`${floor}/`));

/** Pairs of a module's path in the project and its text. */
function modulesIn(...folders) {
  return folders.flatMap((folder) => [...walkSync(join(ROOT, folder), { exts: [".ts"] })])
    .map(({ path }) => [inProject(path), Deno.readTextFileSync(path)]);
}

/** Pairs of a module and one that it imports: for its types too, and on first use too. */
const IMPORTS = modulesIn("lib", "primitives", "terminal").flatMap(([file, text]) => {
  const code = text.replace(/\/\*\*.*?\*\//gs, "");
  return [...code.matchAll(/(?:from |import\(\s*)"(\.[^"]+\.ts)"/g)]
    .map(([, target]) => [file, inProject(join(ROOT, dirname(file), target))]);
});

Deno.test("every module is on a floor, and imports from none above its own", () => {
  assert(IMPORTS.length > 1000);
  const wrong = IMPORTS.filter(([from, to]) => floorOf(to) < 0 || floorOf(from) < floorOf(to));
  assertEquals(wrong, []);
});

Deno.test("terminal/ uses neither Deno nor Node, nor their forms of the host", () => {
  const modules = modulesIn("terminal");
  assert(modules.length > 20);
  const uses = /\b(Deno|process)\.\w|(from |import\()"(node:|.*\/host\/(deno|node)\/)/;
  assertEquals(modules.filter(([, code]) => uses.test(code)).map(([file]) => file), []);
});

Deno.test("a family that is declared to ignore variables has nothing to do with them", () => {
  const ignoring = modulesIn("primitives")
    .filter(([, code]) => /^ {2}ignoresVariables: true,\n {2}primitives:/m.test(code));
  assert(ignoring.length >= 8);
  const wrong = ignoring.filter(([, code]) => /\bm\.(variables|assign)\b/.test(code));
  assertEquals(wrong.map(([file]) => file), []);
});

Deno.test("each type has a name of its own", () => {
  // This one gives the tree's general types again, as the running machine has them.
  const skipped = "lib/machine/evaluating/names.ts";
  const names = modulesIn("lib", "primitives", "terminal", "web")
    .filter(([file]) => file !== skipped)
    .flatMap(([, code]) => [...code.matchAll(/^(?:export )?(?:class|interface|type) (\w+)/gm)])
    .map(([, name]) => name);
  assert(names.length > 400);
  assertEquals(names.filter((name, index) => names.indexOf(name) < index), []);
});
