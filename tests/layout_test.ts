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

/** Pairs of a module and one that it imports: for its types too, and on first use too. */
const IMPORTS = ["lib", "primitives", "terminal"].flatMap((top) =>
  [...walkSync(join(ROOT, top), { exts: [".ts"] })].flatMap(({ path }) => {
    const code = Deno.readTextFileSync(path).replace(/\/\*\*.*?\*\//gs, "");
    return [...code.matchAll(/(?:from |import\(\s*)"(\.[^"]+\.ts)"/g)]
      .map(([, target]) => [inProject(path), inProject(join(dirname(path), target))]);
  })
);

Deno.test("every module is on a floor, and imports from none above its own", () => {
  assert(IMPORTS.length > 1000);
  const wrong = IMPORTS.filter(([from, to]) => floorOf(to) < 0 || floorOf(from) < floorOf(to));
  assertEquals(wrong, []);
});

Deno.test("terminal/ uses neither Deno nor Node, nor their forms of the host", () => {
  const modules = [...walkSync(join(ROOT, "terminal"), { exts: [".ts"] })].map(({ path }) => path);
  assert(modules.length > 20);
  const uses = /\b(Deno|process)\.\w|(from |import\()"(node:|.*\/host\/(deno|node)\/)/;
  assertEquals(modules.filter((path) => uses.test(Deno.readTextFileSync(path))), []);
});

Deno.test("a family that is declared to ignore variables has nothing to do with them", () => {
  const ignoring = [...walkSync(join(ROOT, "primitives"), { exts: [".ts"] })]
    .map(({ path }) => [inProject(path), Deno.readTextFileSync(path)])
    .filter(([, code]) => /^ {2}ignoresVariables: true,\n {2}primitives:/m.test(code));
  assert(ignoring.length >= 8);
  const wrong = ignoring.filter(([, code]) => /\bm\.(variables|assign)\b/.test(code));
  assertEquals(wrong.map(([file]) => file), []);
});

Deno.test("each type has a name of its own", () => {
  // This one gives the tree's general types again, as the running machine has them.
  const skip = [/evaluating.names\.ts$/];
  const names = ["lib", "primitives", "terminal", "web"].flatMap((top) =>
    [...walkSync(join(ROOT, top), { exts: [".ts"], skip })].flatMap(({ path }) =>
      [...Deno.readTextFileSync(path).matchAll(/^(?:export )?(?:class|interface|type) (\w+)/gm)]
        .map(([, name]) => name)
    )
  );
  assert(names.length > 400);
  assertEquals(names.filter((name, index) => names.indexOf(name) < index), []);
});
