/** Parley as it is installed and imported, away from this checkout and its import map. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { copySync, walkSync } from "@std/fs";
import { join } from "@std/path";
import { readAsset } from "../../lib/host/deno/assets.ts";
import { bundle } from "../../scripts/bundler.ts";
import { licensesOf, runtimeNotices } from "../../scripts/licenses.ts";
import { EXECUTABLE, Folder, ROOT } from "../support/command.ts";

const manifest = (name) => JSON.parse(Deno.readTextFileSync(join(ROOT, name)));

Deno.test("the library works without deno.json's imports", async () => {
  using folder = new Folder({
    "parley/.keep": "",
    "app/deno.json": "{}",
    "app/app.ts":
      'import { Logo } from "../parley/mod.ts";\nawait new Logo().run("pirnt").catch((e) => console.log(e.hints[0]));',
  });
  for (const name of ["deno.json", "package.json", "mod.ts", "lib", "primitives"]) {
    copySync(join(ROOT, name), folder.at(`parley/${name}`));
  }
  // Without Parley's lock file Deno may ask the registry, for which it needs the user's settings.
  const env = Deno.env.toObject();
  const { stdout } = await folder.run([Deno.execPath(), "run", "app/app.ts"], { env });
  assertEquals(stdout, "Did you mean print?\n");
});

Deno.test("package.json has deno.json's version, and the packages that the source names", () => {
  const [npm, deno] = [manifest("package.json"), manifest("deno.json")];
  assertEquals([npm.name, npm.version], [deno.name, deno.version]);
  const named = {};
  for (const folder of ["lib", "primitives", "terminal"]) {
    for (const { path } of walkSync(join(ROOT, folder), { exts: [".ts"] })) {
      for (const [, specifier] of Deno.readTextFileSync(path).matchAll(/"(.+?)"/g)) {
        const full = Object.hasOwn(deno.imports, specifier) ? deno.imports[specifier] : specifier;
        const [, name, version] = /^npm:(.[^@]*)@([^/]+)/.exec(full) ?? [];
        if (name !== undefined) named[name] = version;
      }
    }
  }
  assertEquals(npm.dependencies, { ...npm.dependencies, ...named });
});

Deno.test("everything in the executable has a licence to go with it", async () => {
  const licenses = licensesOf(await bundle("main.ts", { platform: "node" })) + runtimeNotices();
  for (const name of ["@resvg/resvg-wasm", "@fontsource/dejavu-mono", "deno-std", "iobuffer"]) {
    assert(licenses.includes(`\n${name} `), name);
  }
  assertMatch(licenses, /the V8 project authors[^]*UNICODE LICENSE/);
  assertMatch(licenses, /Apache License\s+Version 2.0/);
});

Deno.test("the rasteriser's notice names every crate that left its path in it", async () => {
  const notice = Deno.readTextFileSync(join(ROOT, "scripts/licenses/rasterizer.txt"));
  const binary = new TextDecoder("latin1").decode(await readAsset("rasterizer"));
  const crates = [...binary.matchAll(/registry\/src\/[^/]+\/([\w-]+?)-\d+\.\d+\./g)]
    .map(([, name]) => name);
  assert(crates.includes("tiny-skia"));
  const named = notice.split(/[\s,:]+/);
  assertEquals(crates.filter((name) => !named.includes(name)), []);
});

Deno.test("the lock file names no registry", () => {
  assertEquals(Deno.readTextFileSync(join(ROOT, "deno.lock")).match(/\w+:\/\/.*/g), null);
});

Deno.test(
  "the executable needs no environment and no file beside it",
  { ignore: !EXECUTABLE },
  async () => {
    using folder = new Folder();
    Deno.copyFileSync(EXECUTABLE, folder.at("logo"));
    const program = 'show shell [echo hi] label "x pngpict "a.png pirnt 1';
    const { stdout, stderr } = await folder.run(["/usr/bin/env", "-i", "./logo", "-e", program]);
    assertEquals([stdout, folder.list()], ["[[hi]]\n", ["a.png", "logo"]]);
    assertMatch(stderr, /Did you mean print/);
  },
);
